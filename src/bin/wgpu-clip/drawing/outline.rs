//! Writes the section through one plane as SVG or DXF, seen from the side that was cut away.

use super::dxf;
use super::sheet::{Layers, Part, Sheet, bounds};
use crate::cut::camera::usable_up;
use crate::cut::cap_vertices::cap_axes;
use crate::cut::section::{Loop, Section};
use crate::support::digits::Shortest;
use crate::support::text::escape_xml;
use glam::{DVec2, DVec3};
use std::io::{Result, Write};
use wgpu_clip::drawing::Pen;

/// How a section goes onto the page.
pub struct OutlineView {
    /// The direction from the section toward the viewer.
    pub outward: DVec3,
    /// With none, the page has the axes of the caps' UVs.
    pub up: Option<DVec3>,
    pub millimetres_per_unit: f64,
    /// The tolerance of the model's own digits.
    pub tolerance: f64,
}

/// A section on the page, in millimetres with y up. A closed polyline repeats its first point at the end.
pub struct Outline {
    filled: Vec<Vec<DVec2>>,
    /// The cuts that stay open.
    open: Vec<Vec<DVec2>>,
    /// The point of the world that the page counts from, since viewers work in `f32`, and its place on the page.
    origin: DVec3,
    offset: DVec2,
}

impl Outline {
    pub fn new(section: &Section, view: &OutlineView) -> Self {
        let outward: DVec3 = view.outward.normalize_or(DVec3::Z);
        let axes: [DVec3; 2] = view.up.map_or(cap_axes(outward), |up| {
            let right: DVec3 = usable_up(up.as_vec3(), outward.as_vec3()).as_dvec3().cross(outward).normalize();
            [right, outward.cross(right)]
        });
        let project = |vector: DVec3| DVec2::from(axes.map(|axis| axis.dot(vector))) * view.millimetres_per_unit;
        let origin: DVec3 = section.origin.unwrap_or_default();
        let flatten = |Loop { points, is_closed, .. }: &Loop| {
            let reach: f64 = points.iter().map(|point| point.distance(origin)).fold(0.0, f64::max);
            let tolerance: f64 = view.tolerance.max(2.0 * f64::from(f32::EPSILON) * reach);
            let on_page: Vec<DVec2> = points.iter().map(|&point| project(point - origin)).collect();
            corners_of(on_page, *is_closed, tolerance * view.millimetres_per_unit)
        };
        let [filled, open] = [&section.outline, &section.uncapped].map(|loops| loops.iter().map(flatten).collect());
        Self { filled, open, origin, offset: project(origin) }
    }

    fn bounds(&self) -> [DVec2; 2] {
        bounds(self.filled.iter().chain(&self.open).flatten().copied())
    }

    /// Writes lines of no width, as a cutter wants them. The cuts that stay open are on a layer of their own.
    pub fn write_dxf(&self, out: &mut dyn Write) -> Result<()> {
        let kinds = [(Pen::Cut, self.filled.clone()), (Pen::Visible, self.open.clone())];
        let part =
            Part { strokes: kinds.into_iter().filter(|(_, lines)| !lines.is_empty()).collect(), ..Part::default() };
        let [min, max] = self.bounds();
        dxf::write(
            &Sheet { parts: vec![part], layers: Layers::Kind, min, max, offset: self.offset, ..Sheet::default() },
            out,
        )
    }

    /// Fills the closed loops, and only strokes the cuts that stay open.
    pub fn write_svg(&self, name: &str, out: &mut dyn Write) -> Result<()> {
        let [min, max] = self.bounds();
        let stroke: f64 = (max - min).max_element() / 500.0;
        let pair = |x: f64, y: f64| [Shortest(x as f32 + 0.0), Shortest(y as f32 + 0.0)];
        // SVG's y runs down the page.
        let [x, y] = pair(min.x - stroke, -max.y - stroke);
        let [width, height] = pair(max.x - min.x + 2.0 * stroke, max.y - min.y + 2.0 * stroke);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" "#)?;
        writeln!(out, r#"viewBox="{x} {y} {width} {height}">"#)?;
        writeln!(out, "<title>{}</title>", escape_xml(name))?;
        if self.origin != DVec3::ZERO {
            writeln!(out, "<desc>Measured from {}</desc>", self.origin)?;
        }

        // All loops are one path, so that the holes are holes. They run against their outer loops.
        for (polylines, fill) in [(&self.filled, "#e8833a"), (&self.open, "none")] {
            if polylines.is_empty() {
                continue;
            }
            write!(out, r#"<path fill="{fill}" fill-rule="nonzero" stroke="black" "#)?;
            write!(out, r#"stroke-width="{}" stroke-linejoin="round" d=""#, stroke as f32)?;
            for points in polylines {
                let is_closed: bool = points.len() > 1 && points.first() == points.last();
                for (i, point) in points[..points.len() - usize::from(is_closed)].iter().enumerate() {
                    let [x, y] = pair(point.x, -point.y);
                    write!(out, "{} {x} {y} ", if i == 0 { 'M' } else { 'L' })?;
                }
                writeln!(out, "{}", if is_closed { "Z" } else { "" })?;
            }
            writeln!(out, r#""/>"#)?;
        }
        writeln!(out, "</svg>")
    }
}

/// Drops the points that are within the tolerance of a straight run, by the sleeve fitting of Zhao and Saalfeld (1997).
fn corners_of(mut points: Vec<DVec2>, is_closed: bool, tolerance: f64) -> Vec<DVec2> {
    let Some(&first) = points.first() else { return points };
    if is_closed {
        // A loop must start at a corner, and the point that is farthest from another is one.
        let farthest =
            (0..points.len()).max_by(|&a, &b| points[a].distance(first).total_cmp(&points[b].distance(first)));
        points.rotate_left(farthest.unwrap_or(0));
        points.push(points[0]);
    }
    let mut corners: Vec<DVec2> = vec![points[0]];
    let mut sleeve = Sleeve::default();
    for pair in points.windows(2) {
        if !sleeve.extend(pair[1] - corners[corners.len() - 1], tolerance) {
            corners.push(pair[0]);
            sleeve = Sleeve::default();
            sleeve.extend(pair[1] - pair[0], tolerance);
        }
    }
    corners.extend(points.last());
    // A loop that is all within the tolerance of a line keeps its shape.
    if is_closed && corners.len() < 4 { points } else { corners }
}

/// The directions in which a run from a corner passes within the tolerance of all its points so far.
#[derive(Default)]
struct Sleeve {
    /// The first direction, and the least and the greatest angle from that.
    cone: Option<(DVec2, f64, f64)>,
    length: f64,
}

impl Sleeve {
    /// Extends the run to a point that is measured from its corner, unless that would bend it or turn it back.
    fn extend(&mut self, point: DVec2, tolerance: f64) -> bool {
        let length: f64 = point.length();
        if length <= tolerance {
            return self.cone.is_none();
        }
        let (axis, min, max) = self.cone.unwrap_or((point, f64::MIN, f64::MAX));
        let angle: f64 = axis.perp_dot(point).atan2(axis.dot(point));
        let fits: bool = (min..=max).contains(&angle) && length >= self.length - tolerance;
        self.cone = Some((axis, min.max(angle - tolerance / length), max.min(angle + tolerance / length)));
        self.length = self.length.max(length);
        fits
    }
}
