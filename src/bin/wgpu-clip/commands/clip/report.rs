//! What `clip` prints.

use super::caps_report::Caps;
use crate::commands::arguments::Clip;
use crate::cut::findings::{Check, Findings};
use crate::model::bounds::Bounds;
use crate::model::kept::{Kept, PartState};
use crate::model::measure::Measurements;
use crate::model::submesh::Kind;
use crate::support::console::{Row, describe_stats, print_notes, print_rows, say};
use crate::support::digits::Coordinate;
use crate::support::json;
use crate::support::result::CliResult;
use glam::DVec3;
use serde_json::{Value, json};

/// One side of the cut.
pub struct Side<'m> {
    pub kept: Kept<'m>,
    pub findings: Findings,
    measurements: Measurements,
}

impl<'m> Side<'m> {
    pub fn new((kept, findings): (Kept<'m>, Findings)) -> Self {
        Self { measurements: Measurements::new(&kept), kept, findings }
    }

    fn caps(&self, are_wanted: bool) -> Option<Caps<'_>> {
        let section = self.findings.section.as_ref().filter(|_| are_wanted)?;
        Some(Caps {
            section,
            measures: self.measurements.total,
            open_edge_count: self.measurements.open_edge_count(&self.kept),
        })
    }

    fn to_json(&self, has_caps: bool) -> Value {
        let Self { kept, findings, measurements } = self;
        let Bounds { min, max } = measurements.bounds;
        json!({
            "stats": json::stats(findings.stats[Kind::Triangles]),
            "line_stats": json::stats(findings.stats[Kind::Lines]),
            "point_stats": json::stats(findings.stats[Kind::Points]),
            "triangles": kept.count(Kind::Triangles),
            "lines": kept.count(Kind::Lines),
            "points": kept.count(Kind::Points),
            "area": measurements.total.area,
            "bounds": (!measurements.bounds.is_empty()).then_some([min.to_array(), max.to_array()]),
            "caps": self.caps(has_caps).map(|caps| caps.to_json()),
            "parts": (0..kept.states.len()).map(|part| self.part_to_json(part)).collect::<Value>(),
        })
    }

    fn part_to_json(&self, part: usize) -> Value {
        let model = self.kept.model;
        let measures = self.measurements.parts[part];
        let state: &str = match self.kept.states[part] {
            PartState::Whole => "whole",
            PartState::Cut(_) => "cut",
            PartState::Removed => "removed",
        };
        json!({
            "name": model.name_of(&model.parts[part]),
            "state": state,
            "area": measures.area,
            "cap_area": measures.cap_area,
            "volume": measures.volume,
        })
    }

    fn rows(&self, has_caps: bool) -> Vec<Row> {
        let Self { kept, findings, measurements } = self;
        let present = Kind::ALL.into_iter().filter(|&kind| kind == Kind::Triangles || findings.stats[kind].input > 0);
        let mut rows: Vec<Row> = present.map(|kind| (kind.name(), describe_stats(findings.stats[kind]))).collect();
        if kept.states.len() > 1 {
            let whole: usize = kept.states.iter().filter(|state| matches!(state, PartState::Whole)).count();
            let cut: usize = kept.states.iter().filter(|state| matches!(state, PartState::Cut(_))).count();
            rows.push(("parts", format!("{whole} whole, {cut} cut, {} removed", kept.states.len() - whole - cut)));
        }
        rows.extend(self.caps(has_caps).iter().flat_map(Caps::rows));
        rows.push(("area", (measurements.total.area as f32).to_string()));
        if !measurements.bounds.is_empty() {
            rows.push((
                "bounds",
                format!("{} to {}", self.digits(measurements.bounds.min), self.digits(measurements.bounds.max)),
            ));
        }
        rows
    }

    fn digits(&self, point: DVec3) -> String {
        let nearest = |axis: usize| {
            let origins = self.kept.model.groups.iter().map(|group| group.origin[axis]);
            origins.min_by(|a, b| (a - point[axis]).abs().total_cmp(&(b - point[axis]).abs())).unwrap_or(0.0)
        };
        let [x, y, z] = [0, 1, 2].map(|axis| Coordinate { value: point[axis], origin: nearest(axis) });
        format!("[{x}, {y}, {z}]")
    }
}

pub struct Report<'a> {
    pub arguments: &'a Clip,
    pub adapter: String,
    /// The side that is kept, and then the rest if that was asked for.
    pub sides: &'a [Side<'a>],
    pub notes: Vec<String>,
}

impl Report<'_> {
    fn checks(&self) -> impl Iterator<Item = &Check> {
        self.sides.iter().flat_map(|side| &side.findings.checks)
    }

    pub fn passed(&self) -> bool {
        self.checks().all(|check| check.passed)
    }

    fn check_results(&self) -> String {
        let check_results: Vec<String> =
            self.checks().map(|check| format!("{}: {}", check.kind.name(), check.detail)).collect();
        if check_results.is_empty() { "there is nothing to check".to_owned() } else { check_results.join("; ") }
    }

    pub fn print(&self) -> CliResult<()> {
        print_notes(&self.notes);
        let Clip { cap, check, .. } = *self.arguments;
        let milliseconds: f64 = self.sides.iter().map(|side| side.findings.time.as_secs_f64() * 1e3).sum();
        if self.arguments.json {
            let mut object: Value = self.sides[0].to_json(cap);
            object["file"] = self.arguments.mesh.display().to_string().into();
            object["adapter"] = self.adapter.clone().into();
            object["rest"] = self.sides.get(1).map(|rest| rest.to_json(cap)).into();
            object["time_ms"] = milliseconds.into();
            object["check"] = check.then(|| json!({"passed": self.passed(), "detail": self.check_results()})).into();
            object["notes"] = self.notes.clone().into();
            return say(object);
        }
        let mut rows: Vec<Row> = vec![("adapter", self.adapter.clone())];
        rows.extend(self.sides[0].rows(cap));
        if let Some(Side { kept, measurements, .. }) = self.sides.get(1) {
            let volume: String =
                measurements.total.volume.map_or_else(String::new, |volume| format!(" and volume {}", volume as f32));
            rows.push((
                "rest",
                format!(
                    "{} triangles, of area {}{volume}",
                    kept.count(Kind::Triangles),
                    measurements.total.area as f32
                ),
            ));
        }
        rows.push(("time", format!("{milliseconds:.0} ms, with shader compilation and transfers")));
        if check {
            rows.push((
                "check",
                format!("{}: {}", if self.passed() { "passed" } else { "FAILED" }, self.check_results()),
            ));
        }
        print_rows(&rows)
    }
}
