//! Writes a drawing as OBJ, in the world: the visible segments as they were traced, and the visible faces as triangles.

use super::trace::Drawing;
use crate::support::digits::Coordinate;
use crate::support::text::single_line_name;
use glam::DVec2;
use std::collections::BTreeMap;
use std::io::{Result, Write};
use wgpu_clip::drawing::{Face, Segment};

pub fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    let mut parts: BTreeMap<u32, (Vec<&Segment>, Vec<&Face>)> = BTreeMap::new();
    for segment in drawing.segments.iter().filter(|segment| !segment.is_hidden) {
        parts.entry(segment.instance).or_default().0.push(segment);
    }
    for face in drawing.faces.iter().filter(|_| drawing.request.fills_faces) {
        parts.entry(face.instance).or_default().1.push(face);
    }

    writeln!(out, "# wgpu-clip")?;
    let mut vertex_count: usize = 0;
    // This returns the number of the first vertex that it writes.
    let mut write_vertices = |points: &[[f32; 3]], out: &mut dyn Write| -> Result<usize> {
        let origin = drawing.subject.origin;
        for point in points {
            let [x, y, z] =
                [0, 1, 2].map(|axis| Coordinate { value: origin[axis] + f64::from(point[axis]), origin: origin[axis] });
            writeln!(out, "v {x} {y} {z}")?;
        }
        vertex_count += points.len();
        Ok(vertex_count - points.len() + 1)
    };
    for (instance, (segments, faces)) in parts {
        writeln!(out, "o {}", single_line_name(&drawing.subject.name_of(instance)))?;
        for segment in segments {
            let first: usize = write_vertices(&segment.ends, out)?;
            writeln!(out, "l {first} {}", first + 1)?;
        }
        for face in faces {
            let first: usize = write_vertices(&face.loops.concat(), out)?;
            for [a, b, c] in triangulate(&drawing.on_page(face)) {
                writeln!(out, "f {} {} {}", first + a, first + b, first + c)?;
            }
        }
    }
    Ok(())
}

/// Counter-clockwise triangles for an outline and its holes, by the places of their points in all loops together.
pub fn triangulate(loops: &[Vec<DVec2>]) -> Vec<[usize; 3]> {
    let points: Vec<DVec2> = loops.concat();
    let mut holes: Vec<usize> = Vec::new();
    for ring in &loops[..loops.len() - 1] {
        holes.push(holes.last().unwrap_or(&0) + ring.len());
    }
    let mut corners: Vec<usize> = Vec::new();
    earcut::Earcut::new().earcut(points.iter().map(DVec2::to_array), &holes, &mut corners);
    let wound = |&[a, b, c]: &[usize; 3]| {
        if (points[b] - points[a]).perp_dot(points[c] - points[a]) < 0.0 { [a, c, b] } else { [a, b, c] }
    };
    corners.as_chunks().0.iter().map(wound).collect()
}
