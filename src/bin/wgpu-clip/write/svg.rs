//! A section as SVG, seen from the side that was cut away. One unit is one millimetre.

use super::Shortest;
use glam::{DVec2, DVec3, Vec3};
use std::io::{Result, Write};
use wgpu_clip::section::Contour;

/// The loops of `filled` are painted, and `open` is only drawn.
pub fn write(
    filled: &[Contour],
    open: &[Contour],
    [a, b, c, _]: [f32; 4],
    name: &str,
    out: &mut dyn Write,
) -> Result<()> {
    // Up is y for a cut across z, and otherwise z. SVG's y runs down the page.
    let toward_viewer = -Vec3::new(a, b, c).as_dvec3().normalize_or(DVec3::Z);
    let up = if toward_viewer.abs().max_position() == 2 { DVec3::Y } else { DVec3::Z };
    let right = up.cross(toward_viewer).normalize();
    let flatten = |&point: &[f32; 3]| {
        DVec2::from([right, right.cross(toward_viewer)].map(|axis| axis.dot(Vec3::from(point).as_dvec3())))
    };

    let points = filled.iter().chain(open).flat_map(|contour| &contour.points).map(flatten);
    let [least, most] = points
        .map(|p| [p, p])
        .reduce(|[least, most], [p, _]| [least.min(p), most.max(p)])
        .unwrap_or([DVec2::ZERO, DVec2::ONE]);
    let stroke = (most - least).max_element() / 500.0;
    let pair = |p: DVec2| [Shortest(p.x as f32 + 0.0), Shortest(p.y as f32 + 0.0)];
    let ([x, y], [width, height]) = (pair(least - stroke), pair(most - least + 2.0 * stroke));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="{x} {y} {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escape(name))?;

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
            writeln!(out, "{}", if contour.closed { "Z" } else { "" })?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</svg>")
}

fn escape(text: &str) -> String {
    let allowed: String =
        text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect();
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
