//! The part of the report that is about caps: their size, what was bridged, and why a cut stays open.

use crate::cut::notes::OpenCuts;
use crate::cut::section::Section;
use crate::model::measure::Measures;
use crate::support::console::counted;
use serde_json::{Value, json};

pub struct Caps<'a> {
    pub section: &'a Section,
    pub measures: Measures,
    pub open_edge_count: usize,
}

impl Caps<'_> {
    pub fn to_json(&self) -> Value {
        let open = OpenCuts::new(self.section);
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
