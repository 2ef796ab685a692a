//! Tells the user which gaps were bridged, and why a cut stays open.

use super::findings::Findings;
use super::section::Section;
use crate::model::scene_graph::Model;
use crate::support::console::counted;
use wgpu_clip::section::Opening;

/// The cuts that stay open, by their reason.
#[derive(Default)]
pub struct OpenCuts {
    pub sheets: usize,
    pub gaps: usize,
    widest_gap: f64,
    pub other_sides: usize,
}

impl OpenCuts {
    pub fn new(section: &Section) -> Self {
        let mut open = Self::default();
        for contour in &section.uncapped {
            match contour.opening {
                Some(Opening::Gap(width)) => {
                    open.gaps += 1;
                    open.widest_gap = open.widest_gap.max(width);
                }
                Some(Opening::OtherSideOpen) => open.other_sides += 1,
                _ => open.sheets += 1,
            }
        }
        open
    }
}

fn section_notes(section: &Section) -> Vec<String> {
    let mut notes: Vec<String> = Vec::new();
    let open = OpenCuts::new(section);
    for (count, reason) in [
        (open.sheets, "the surface there is a sheet, or too open to enclose a solid".to_owned()),
        (open.gaps, format!("the mesh has gaps there of up to {}, which is past --max-gap", width(open.widest_gap))),
        (open.other_sides, "the other side of the same wall is open, and a cap would fill a cavity".to_owned()),
    ] {
        if count > 0 {
            notes.push(format!("{} could not be capped, because {reason}", counted(count, "cut")));
        }
    }
    if section.gap_count > 0 {
        let gaps = counted(section.gap_count, "gap");
        let widest = width(section.widest_gap);
        notes.push(format!("bridged {gaps} in the section, of which the widest is {widest}; --max-gap sets a limit"));
    }
    notes
}

fn width(width: f64) -> String {
    if (1e-4..1e7).contains(&width) { (width as f32).to_string() } else { format!("{width:.2e}") }
}

pub fn notes_on(model: &Model, findings: &Findings) -> Vec<String> {
    let mut notes: Vec<String> = model.notes.clone();
    notes.extend(findings.section.iter().flat_map(section_notes));
    notes
}
