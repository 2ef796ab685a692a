//! What the report says about caps: their size, what was bridged, and why a cut stays open.

use crate::cut::Section;
use crate::measure::Measures;
use serde_json::{Value, json};
use wgpu_clip::section::Opening;

pub struct Caps<'a> {
    pub section: &'a Section,
    pub measures: Measures,
    pub open_edge_count: usize,
}

impl Caps<'_> {
    pub fn to_json(&self) -> Value {
        let open = Open::new(self.section);
        json!({
            "triangles": self.measures.cap_count,
            "area": self.measures.cap_area,
            "gaps": self.section.gap_count,
            "widest_gap": self.section.widest_gap,
            "uncapped": self.section.uncapped.len(),
            "uncapped_because": {"sheet": open.sheets, "gap": open.gaps, "other_side_open": open.other_sides},
            "open_edges": self.open_edge_count,
            "volume": self.measures.volume,
        })
    }

    pub fn rows(&self) -> [(&'static str, String); 2] {
        let caps: String = format!(
            "{} triangles of area {}; {} bridged; {} could not be capped",
            self.measures.cap_count,
            self.measures.cap_area as f32,
            counted(self.section.gap_count, "gap"),
            counted(self.section.uncapped.len(), "cut"),
        );
        let solid: String = match self.measures.volume {
            Some(volume) => format!("closed, of volume {}", volume as f32),
            None => counted(self.open_edge_count, "open edge"),
        };
        [("caps", caps), ("solid", solid)]
    }
}

/// The cuts that stay open, by their reason.
#[derive(Default)]
struct Open {
    sheets: usize,
    gaps: usize,
    widest_gap: f64,
    other_sides: usize,
}

impl Open {
    fn new(section: &Section) -> Self {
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

pub fn notes(section: &Section) -> Vec<String> {
    let mut notes: Vec<String> = Vec::new();
    let open = Open::new(section);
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

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn width(width: f64) -> String {
    if (1e-4..1e7).contains(&width) { (width as f32).to_string() } else { format!("{width:.2e}") }
}
