//! What `clip` prints.

use crate::arguments::Clip;
use crate::caps::Caps;
use crate::cut::Findings;
use crate::kept::{Kept, Share};
use crate::measure::Survey;
use crate::model::{Bounds, Kind};
use crate::write::Coordinate;
use crate::{Outcome, json, say};
use glam::DVec3;
use serde_json::{Value, json};
use wgpu_clip::Stats;

type Row = (&'static str, String);

/// One side of the cut.
pub struct Side<'m> {
    pub kept: Kept<'m>,
    pub findings: Findings,
    survey: Survey,
}

impl<'m> Side<'m> {
    pub fn new((kept, findings): (Kept<'m>, Findings)) -> Self {
        Self { survey: Survey::new(&kept), kept, findings }
    }

    fn caps(&self, are_wanted: bool) -> Option<Caps<'_>> {
        let section = self.findings.section.as_ref().filter(|_| are_wanted)?;
        Some(Caps { section, measures: self.survey.total, open_edge_count: self.survey.open_edge_count(&self.kept) })
    }

    fn to_json(&self, has_caps: bool) -> Value {
        let Self { kept, findings, survey } = self;
        let Bounds { least, most } = survey.bounds;
        json!({
            "stats": json::stats(findings.stats[Kind::Triangles].0),
            "line_stats": json::stats(findings.stats[Kind::Lines].0),
            "point_stats": json::stats(findings.stats[Kind::Points].0),
            "triangles": kept.count(Kind::Triangles),
            "lines": kept.count(Kind::Lines),
            "points": kept.count(Kind::Points),
            "area": survey.total.area,
            "bounds": (!survey.bounds.is_empty()).then_some([least.to_array(), most.to_array()]),
            "caps": self.caps(has_caps).map(|caps| caps.to_json()),
            "parts": (0..kept.shares.len()).map(|part| self.part_to_json(part)).collect::<Value>(),
        })
    }

    fn part_to_json(&self, part: usize) -> Value {
        let model = self.kept.model;
        let measures = self.survey.parts[part];
        let state: &str = match self.kept.shares[part] {
            Share::Whole => "whole",
            Share::Cut(_) => "cut",
            Share::Removed => "removed",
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
        let Self { kept, findings, survey } = self;
        let present = Kind::ALL.into_iter().filter(|&kind| kind == Kind::Triangles || findings.stats[kind].0.input > 0);
        let mut rows: Vec<Row> = present.map(|kind| (kind.name(), counts(findings.stats[kind].0))).collect();
        if kept.shares.len() > 1 {
            let whole: usize = kept.shares.iter().filter(|share| matches!(share, Share::Whole)).count();
            let cut: usize = kept.shares.iter().filter(|share| matches!(share, Share::Cut(_))).count();
            rows.push(("parts", format!("{whole} whole, {cut} cut, {} removed", kept.shares.len() - whole - cut)));
        }
        rows.extend(self.caps(has_caps).iter().flat_map(Caps::rows));
        rows.push(("area", (survey.total.area as f32).to_string()));
        if !survey.bounds.is_empty() {
            rows.push((
                "bounds",
                format!("{} to {}", self.digits(survey.bounds.least), self.digits(survey.bounds.most)),
            ));
        }
        rows
    }

    fn digits(&self, point: DVec3) -> String {
        let nearest = |axis: usize| {
            let origins = self.kept.model.sites.iter().map(|site| site.origin[axis]);
            origins.min_by(|a, b| (a - point[axis]).abs().total_cmp(&(b - point[axis]).abs())).unwrap_or(0.0)
        };
        let [x, y, z] = [0, 1, 2].map(|axis| Coordinate { value: point[axis], origin: nearest(axis) });
        format!("[{x}, {y}, {z}]")
    }
}

pub struct Report<'a> {
    pub arguments: &'a Clip,
    pub adapter: String,
    /// What is kept, and then the rest if that was asked for.
    pub sides: &'a [Side<'a>],
    pub notes: Vec<String>,
}

impl Report<'_> {
    fn checks(&self) -> impl Iterator<Item = &(Kind, wgpu_clip::Report)> {
        self.sides.iter().flat_map(|side| &side.findings.checks)
    }

    pub fn passed(&self) -> bool {
        self.checks().all(|(_, report)| report.passed())
    }

    fn verdicts(&self) -> String {
        let verdicts: Vec<String> = self.checks().map(|(kind, report)| format!("{}: {report}", kind.name())).collect();
        if verdicts.is_empty() { "there is nothing to check".to_owned() } else { verdicts.join("; ") }
    }

    pub fn print(&self) -> Outcome<()> {
        print_notes(&self.notes);
        let Clip { cap, check, .. } = *self.arguments;
        let milliseconds: f64 = self.sides.iter().map(|side| side.findings.time.as_secs_f64() * 1e3).sum();
        if self.arguments.json {
            let mut object: Value = self.sides[0].to_json(cap);
            object["file"] = self.arguments.mesh.display().to_string().into();
            object["adapter"] = self.adapter.clone().into();
            object["rest"] = self.sides.get(1).map(|rest| rest.to_json(cap)).into();
            object["time_ms"] = milliseconds.into();
            object["check"] = check.then(|| json!({"passed": self.passed(), "detail": self.verdicts()})).into();
            object["notes"] = self.notes.clone().into();
            return say(object);
        }
        let mut rows: Vec<Row> = vec![("adapter", self.adapter.clone())];
        rows.extend(self.sides[0].rows(cap));
        if let Some(Side { kept, survey, .. }) = self.sides.get(1) {
            let volume: String =
                survey.total.volume.map_or_else(String::new, |volume| format!(" and volume {}", volume as f32));
            rows.push((
                "rest",
                format!("{} triangles, of area {}{volume}", kept.count(Kind::Triangles), survey.total.area as f32),
            ));
        }
        rows.push(("time", format!("{milliseconds:.0} ms, with shader compilation and transfers")));
        if check {
            rows.push(("check", format!("{}: {}", if self.passed() { "passed" } else { "FAILED" }, self.verdicts())));
        }
        print_rows(&rows)
    }
}

pub fn print_notes(notes: &[String]) {
    for note in notes {
        eprintln!("note: {note}");
    }
}

pub fn print_rows(rows: &[Row]) -> Outcome<()> {
    rows.iter().try_for_each(|(name, value)| say(format!("{name:<10} {value}")))
}

pub fn counts(stats: Stats) -> String {
    let Stats { input, accepted, clipped, rejected, invalid, needed, .. } = stats;
    format!("{input} in: {accepted} inside, {clipped} cut, {rejected} outside, {invalid} invalid; {needed} out")
}
