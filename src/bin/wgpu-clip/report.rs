//! What `clip` prints.

use crate::model::{KIND_NAMES, LINES, Model, POINTS, TRIANGLES, area_vector};
use crate::{Outcome, json, say};
use glam::Vec3;
use serde_json::json;
use wgpu_clip::Stats;

pub struct Caps {
    pub triangle_count: usize,
    pub area: f64,
    pub uncapped_count: usize,
    pub open_edge_count: usize,
}

pub struct Report<'a> {
    pub file: String,
    pub adapter: String,
    pub stats: [Stats; 3],
    pub kept: &'a Model,
    pub caps: Option<Caps>,
    pub milliseconds: f64,
    /// Whether the check passed, and its words.
    pub check: Option<(bool, String)>,
    pub notes: Vec<String>,
}

pub fn counts(stats: Stats) -> String {
    let Stats { input, accepted, clipped, rejected, invalid, needed, .. } = stats;
    format!("{input} in: {accepted} inside, {clipped} cut, {rejected} outside, {invalid} invalid; {needed} out")
}

/// The directed edges that have no opposite between the same two positions.
pub fn open_edge_count(model: &Model) -> usize {
    let key = |position: Vec3| (position + 0.0).to_array().map(f32::to_bits);
    let edges = model.triangles().map(|triangle| triangle.map(key)).flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
    let mut edges: Vec<([[u32; 3]; 2], i8)> = edges.map(|(a, b)| ([a.min(b), a.max(b)], a.cmp(&b) as i8)).collect();
    edges.sort_unstable();
    edges
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| same.iter().map(|edge| isize::from(edge.1)).sum::<isize>().unsigned_abs())
        .sum()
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
            let caps = self.caps.as_ref().map(|caps| {
                let volume = (caps.open_edge_count == 0).then_some(volume);
                json!({"triangles": caps.triangle_count, "area": caps.area, "uncapped": caps.uncapped_count, "open_edges": caps.open_edge_count, "volume": volume})
            });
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
                "caps": caps,
                "time_ms": self.milliseconds,
                "check": self.check.as_ref().map(|(passed, detail)| json!({"passed": passed, "detail": detail})),
                "notes": self.notes,
            }));
        }
        let mut rows: Vec<(&str, String)> = vec![("adapter", self.adapter.clone())];
        let present = (0..3).rev().filter(|&kind| kind == TRIANGLES || self.stats[kind].input > 0);
        rows.extend(present.map(|kind| (KIND_NAMES[kind], counts(self.stats[kind]))));
        if let Some(Caps { triangle_count, area, uncapped_count, open_edge_count }) = self.caps {
            rows.push((
                "caps",
                format!(
                    "{triangle_count} triangles of area {}; {uncapped_count} cuts could not be capped",
                    area as f32
                ),
            ));
            rows.push((
                "solid",
                if open_edge_count == 0 {
                    format!("closed, of volume {}", volume as f32)
                } else {
                    format!("{open_edge_count} open edges")
                },
            ));
        }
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
