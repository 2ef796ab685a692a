//! What `draw` prints. Lengths and areas are in the model's units, before overlaps are merged.

use crate::commands::arguments::Draw;
use crate::drawing::scale::ratio_text;
use crate::drawing::sheet::Sheet;
use crate::drawing::trace::Drawing;
use crate::support::console::{print_notes, print_rows, say};
use crate::support::result::CliResult;
use glam::{DVec2, Vec3};
use serde_json::{Value, json};
use wgpu_clip::Report;
use wgpu_clip::drawing::{Face, Segment};

#[derive(Default)]
struct Lines {
    count: usize,
    length: f64,
    projected_length: f64,
}

impl Lines {
    fn of(drawing: &Drawing, are_hidden: bool) -> Self {
        let mut lines = Self::default();
        for &Segment { ends: [start, end], .. } in
            drawing.segments.iter().filter(|segment| segment.is_hidden == are_hidden)
        {
            lines.count += 1;
            lines.length += Vec3::from(start).as_dvec3().distance(Vec3::from(end).as_dvec3());
            lines.projected_length += drawing.project(start).distance(drawing.project(end));
        }
        lines
    }

    fn to_json(&self) -> Value {
        json!({"segments": self.count, "length": self.length, "projected_length": self.projected_length})
    }

    fn to_text(&self) -> String {
        format!("{} segments, of length {}", self.count, self.length as f32)
    }
}

/// The area of some faces on the page.
fn area<'a>(drawing: &Drawing, faces: impl Iterator<Item = &'a Face>) -> f64 {
    let of_ring = |ring: Vec<DVec2>| {
        ring.windows(2).map(|pair| (pair[0] - ring[0]).perp_dot(pair[1] - ring[0]) / 2.0).sum::<f64>()
    };
    faces.flat_map(|face| drawing.on_page(face)).map(of_ring).sum::<f64>() + 0.0
}

pub fn size_text(sheet: &Sheet) -> String {
    let four_digits = |length: f64| format!("{length:.3e}").parse::<f64>().unwrap_or(length);
    format!("{} x {} mm", four_digits(sheet.size().x), four_digits(sheet.size().y))
}

pub fn print(
    arguments: &Draw,
    adapter: &str,
    drawing: &Drawing,
    sheet: &Sheet,
    check_result: Option<&Report>,
) -> CliResult<()> {
    print_notes(&drawing.notes);
    let visible = Lines::of(drawing, false);
    let hidden = Lines::of(drawing, true);
    let face_area: f64 = area(drawing, drawing.faces.iter());
    let cap_area: f64 = area(drawing, drawing.faces.iter().filter(|face| face.is_cap));
    let triangle_count: usize = drawing.subject.figure.triangle_count();
    let milliseconds: f64 = drawing.time.as_secs_f64() * 1e3;
    let scale: String = ratio_text(sheet.millimetres_per_unit / drawing.request.unit.millimetres());
    if arguments.json {
        return say(json!({
            "file": arguments.mesh.display().to_string(),
            "adapter": adapter,
            "triangles": triangle_count,
            "visible": visible.to_json(),
            "hidden": arguments.hidden.then(|| hidden.to_json()),
            "faces": arguments.faces.then(|| json!({"count": drawing.faces.len(), "projected_area": face_area})),
            "hatched_area": cap_area,
            "page": {
                "width_mm": sheet.size().x as f32,
                "height_mm": sheet.size().y as f32,
                "scale": scale,
                "mm_per_unit": sheet.millimetres_per_unit,
            },
            "tolerance": drawing.subject.tolerance,
            "time_ms": milliseconds,
            "check": check_result.map(|report| json!({"passed": report.passed(), "detail": report.to_string()})),
            "notes": drawing.notes,
        }));
    }
    let mut rows: Vec<(&str, String)> = vec![
        ("adapter", adapter.to_owned()),
        ("triangles", triangle_count.to_string()),
        ("visible", visible.to_text()),
    ];
    if arguments.hidden {
        rows.push(("hidden", hidden.to_text()));
    }
    if arguments.faces {
        rows.push(("faces", format!("{}, of projected area {}", drawing.faces.len(), face_area as f32)));
    }
    if cap_area > 0.0 {
        rows.push(("hatched", format!("a projected area of {}", cap_area as f32)));
    }
    rows.push(("page", format!("{}, at {scale}", size_text(sheet))));
    rows.push(("time", format!("{milliseconds:.0} ms, with shader compilation and transfers")));
    if let Some(report) = check_result {
        rows.push(("check", format!("{}: {report}", if report.passed() { "passed" } else { "FAILED" })));
    }
    print_rows(&rows)
}
