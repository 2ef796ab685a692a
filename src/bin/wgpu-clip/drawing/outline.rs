//! Writes a section as SVG, seen from the side that was cut away. One unit is one millimetre.

use crate::cut::cap_vertices::cap_axes;
use crate::cut::section::Section;
use crate::support::digits::Shortest;
use crate::support::text::escape_xml;
use glam::{DVec2, DVec3};
use std::io::{Result, Write};

/// Fills the closed loops, and only strokes the cuts that stay open. Viewers work in `f32`, so the page's coordinates
/// count from the section's origin.
pub fn write(section: &Section, outward: DVec3, name: &str, out: &mut dyn Write) -> Result<()> {
    let Section { outline: filled, uncapped: open, .. } = section;
    let origin: DVec3 = section.origin.unwrap_or_default();
    // SVG's y runs down the page.
    let [right, up] = cap_axes(outward.normalize_or(DVec3::Z));
    let flatten = |&point: &DVec3| DVec2::new(right.dot(point - origin), -up.dot(point - origin));

    let points = filled.iter().chain(open).flat_map(|contour| &contour.points).map(flatten);
    let [min, max] = points
        .map(|p| [p, p])
        .reduce(|[min, max], [p, _]| [min.min(p), max.max(p)])
        .unwrap_or([DVec2::ZERO, DVec2::ONE]);
    let stroke = (max - min).max_element() / 500.0;
    let pair = |p: DVec2| [Shortest(p.x as f32 + 0.0), Shortest(p.y as f32 + 0.0)];
    let [x, y] = pair(min - stroke);
    let [width, height] = pair(max - min + 2.0 * stroke);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="{x} {y} {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escape_xml(name))?;
    if origin != DVec3::ZERO {
        writeln!(out, "<desc>Measured from {origin}</desc>")?;
    }

    // All loops are one path, so that the holes are holes. They run against their outer loops.
    for (contours, fill) in [(filled, "#e8833a"), (open, "none")] {
        if contours.is_empty() {
            continue;
        }
        write!(
            out,
            r#"<path fill="{fill}" fill-rule="nonzero" stroke="black" stroke-width="{}" stroke-linejoin="round" d=""#,
            stroke as f32
        )?;
        for contour in contours {
            for (i, [x, y]) in contour.points.iter().map(flatten).map(pair).enumerate() {
                write!(out, "{} {x} {y} ", if i == 0 { 'M' } else { 'L' })?;
            }
            writeln!(out, "{}", if contour.is_closed { "Z" } else { "" })?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</svg>")
}
