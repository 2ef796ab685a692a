//! Wavefront OBJ. Positions are shared across seams, so a closed mesh is closed by its indices too.

use super::{Shortest, distinct};
use crate::model::{LINES, Model, TRIANGLES, Vertex};
use std::io::{Result, Write};

/// Writes the distinct values, and returns each vertex's number among them.
fn write_list<const N: usize>(
    out: &mut dyn Write,
    keyword: &str,
    items: impl Iterator<Item = [f32; N]>,
) -> Result<Vec<u32>> {
    let (values, indices) = distinct(items);
    for value in values {
        write!(out, "{keyword}")?;
        value.iter().try_for_each(|&number| write!(out, " {}", Shortest(number)))?;
        writeln!(out)?;
    }
    Ok(indices)
}

pub fn write(model: &Model, name: &str, out: &mut dyn Write) -> Result<()> {
    // Anything else could end the line, continue it or start a comment.
    let name: String = name.chars().map(|c| if c.is_alphanumeric() || "-._".contains(c) { c } else { '_' }).collect();
    writeln!(out, "# wgpu-clip\no {name}")?;
    let vertices = |wanted: bool| model.vertices.iter().filter(move |_| wanted);
    let with_color = |&Vertex { position: [x, y, z], color: [r, g, b, _], .. }: &Vertex| [x, y, z, r, g, b];
    let positions = match model.has.colors {
        true => write_list(out, "v", vertices(true).map(with_color))?,
        false => write_list(out, "v", vertices(true).map(|vertex| vertex.position))?,
    };
    let uvs = write_list(out, "vt", vertices(model.has.uvs).map(|vertex| model.uv(vertex, false)))?;
    let normals = write_list(out, "vn", vertices(model.has.normals).map(|vertex| vertex.normal))?;

    for (kind, keyword) in ["p", "l", "f"].into_iter().enumerate().rev() {
        for primitive in model.indices[kind].chunks(kind + 1) {
            write!(out, "{keyword}")?;
            for i in primitive.iter().map(|&index| index as usize) {
                write!(out, " {}", positions[i] + 1)?;
                match (uvs.get(i).filter(|_| kind >= LINES), normals.get(i).filter(|_| kind == TRIANGLES)) {
                    (Some(uv), Some(normal)) => write!(out, "/{}/{}", uv + 1, normal + 1)?,
                    (Some(uv), None) => write!(out, "/{}", uv + 1)?,
                    (None, Some(normal)) => write!(out, "//{}", normal + 1)?,
                    (None, None) => {}
                }
            }
            writeln!(out)?;
        }
    }
    Ok(())
}
