//! What `clip` prints.

use crate::caps::Caps;
use crate::model::{KIND_NAMES, LINES, Model, POINTS, TRIANGLES, area_vector};
use crate::{Outcome, json, say};
use glam::Vec3;
use serde_json::json;
use wgpu_clip::Stats;

pub struct Report<'a> {
    pub file: String,
    pub adapter: String,
    pub stats: [Stats; 3],
    pub kept: &'a Model,
    pub caps: Option<Caps<'a>>,
    pub milliseconds: f64,
    /// Whether the check passed, and its words.
    pub check: Option<(bool, String)>,
    pub notes: Vec<String>,
}

pub fn counts(stats: Stats) -> String {
    let Stats { input, accepted, clipped, rejected, invalid, needed, .. } = stats;
    format!("{input} in: {accepted} inside, {clipped} cut, {rejected} outside, {invalid} invalid; {needed} out")
}

impl Report<'_> {
    pub fn print(&self, as_json: bool) -> Outcome<()> {
        self.notes.iter().for_each(|note| eprintln!("note: {note}"));
        let (kept, bounds) = (self.kept, self.kept.bounds());
        let area = kept.triangles().map(|triangle| area_vector(triangle).length()).sum::<f64>() + 0.0;
        let origin = bounds.map_or(Vec3::ZERO, |[least, _]| least).as_dvec3();
        let volume = kept
            .triangles()
            .map(|triangle| area_vector(triangle).dot(triangle[0].as_dvec3() - origin) / 3.0)
            .sum::<f64>()
            + 0.0;
        if as_json {
            return say(json!({
                "file": self.file,
                "adapter": self.adapter,
                "stats": json::stats(self.stats[TRIANGLES]),
                "line_stats": json::stats(self.stats[LINES]),
                "point_stats": json::stats(self.stats[POINTS]),
                "triangles": kept.count(TRIANGLES),
                "lines": kept.count(LINES),
                "points": kept.count(POINTS),
                "area": area,
                "bounds": bounds.map(|corners| corners.map(|corner| json::numbers(&corner.to_array()))),
                "caps": self.caps.as_ref().map(|caps| caps.to_json(volume)),
                "time_ms": self.milliseconds,
                "check": self.check.as_ref().map(|(passed, detail)| json!({"passed": passed, "detail": detail})),
                "notes": self.notes,
            }));
        }
        let mut rows: Vec<(&str, String)> = vec![("adapter", self.adapter.clone())];
        let present = (0..3).rev().filter(|&kind| kind == TRIANGLES || self.stats[kind].input > 0);
        rows.extend(present.map(|kind| (KIND_NAMES[kind], counts(self.stats[kind]))));
        rows.extend(self.caps.iter().flat_map(|caps| caps.rows(volume)));
        rows.push(("area", (area as f32).to_string()));
        rows.extend(bounds.map(|[least, most]| ("bounds", format!("{least} to {most}"))));
        rows.push(("time", format!("{:.0} ms, with shader compilation and transfers", self.milliseconds)));
        rows.extend(
            self.check
                .as_ref()
                .map(|(passed, detail)| ("check", format!("{}: {detail}", if *passed { "passed" } else { "FAILED" }))),
        );
        rows.iter().try_for_each(|(name, value)| say(format!("{name:<10} {value}")))
    }
}
