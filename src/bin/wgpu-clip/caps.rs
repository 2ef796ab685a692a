//! What the report says about caps: their size, what was bridged, and why a cut stays open.

use crate::model::Model;
use glam::Vec3;
use serde_json::{Value, json};
use wgpu_clip::section::{Capped, Opening};

pub struct Caps<'a> {
    section: &'a Capped,
    open_edge_count: usize,
}

impl<'a> Caps<'a> {
    /// `kept` holds the triangles of `section`.
    pub fn new(section: &'a Capped, kept: &Model) -> Self {
        Self { section, open_edge_count: open_edge_count(kept) }
    }

    fn triangle_count(&self) -> usize {
        self.section.caps().iter().map(|cap| cap.triangles.len()).sum()
    }

    fn area(&self) -> f64 {
        self.section.caps().iter().map(|cap| cap.area).sum::<f64>() + 0.0
    }

    pub fn to_json(&self, volume: f64) -> Value {
        let open = Open::new(self.section);
        json!({
            "triangles": self.triangle_count(),
            "area": self.area(),
            "gaps": self.section.gap_count(),
            "widest_gap": self.section.widest_gap(),
            "uncapped": self.section.uncapped().len(),
            "uncapped_because": {"sheet": open.sheets, "gap": open.gaps, "other_side_open": open.other_sides},
            "open_edges": self.open_edge_count,
            "volume": (self.open_edge_count == 0).then_some(volume),
        })
    }

    pub fn rows(&self, volume: f64) -> [(&'static str, String); 2] {
        let caps = format!(
            "{} triangles of area {}; {} bridged; {} could not be capped",
            self.triangle_count(),
            self.area() as f32,
            counted(self.section.gap_count(), "gap"),
            counted(self.section.uncapped().len(), "cut"),
        );
        let solid = match self.open_edge_count {
            0 => format!("closed, of volume {}", volume as f32),
            count => counted(count, "open edge"),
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
    fn new(section: &Capped) -> Self {
        let mut open = Self::default();
        for contour in section.uncapped() {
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

pub fn notes(section: &Capped) -> Vec<String> {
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
    if section.gap_count() > 0 {
        let (gaps, widest) = (counted(section.gap_count(), "gap"), width(section.widest_gap()));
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

/// The directed edges that have no opposite between the same two positions.
fn open_edge_count(model: &Model) -> usize {
    let key = |position: Vec3| (position + 0.0).to_array().map(f32::to_bits);
    let edges = model.triangles().map(|triangle| triangle.map(key)).flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
    let mut edges: Vec<([[u32; 3]; 2], i8)> = edges.map(|(a, b)| ([a.min(b), a.max(b)], a.cmp(&b) as i8)).collect();
    edges.sort_unstable();
    edges
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| same.iter().map(|edge| isize::from(edge.1)).sum::<isize>().unsigned_abs())
        .sum()
}
