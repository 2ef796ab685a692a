//! Binary PLY, little-endian.

use crate::model::{LINES, Model, TRIANGLES};
use std::io::{Result, Write};

pub fn write(model: &Model, out: &mut dyn Write) -> Result<()> {
    let has = model.has;
    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment wgpu-clip\nelement vertex {}", model.vertices.len())?;
    let groups = [
        (true, "float", "x y z"),
        (has.normals, "float", "nx ny nz"),
        (has.uvs, "float", "s t"),
        (has.colors, "uchar", "red green blue alpha"),
    ];
    for (_, scalar, names) in groups.into_iter().filter(|group| group.0) {
        names.split(' ').try_for_each(|name| writeln!(out, "property {scalar} {name}"))?;
    }
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices", model.count(TRIANGLES))?;
    if model.count(LINES) > 0 {
        writeln!(out, "element edge {}\nproperty int vertex1\nproperty int vertex2", model.count(LINES))?;
    }
    writeln!(out, "end_header")?;

    for vertex in &model.vertices {
        let floats: [(bool, &[f32]); 3] =
            [(true, &vertex.position), (has.normals, &vertex.normal), (has.uvs, &model.uv(vertex, false))];
        floats
            .iter()
            .filter(|part| part.0)
            .flat_map(|part| part.1)
            .try_for_each(|float| out.write_all(&float.to_le_bytes()))?;
        if has.colors {
            out.write_all(&vertex.color.map(|channel| (255.0 * channel).round() as u8))?;
        }
    }
    for triangle in model.indices[TRIANGLES].as_chunks::<3>().0 {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    model.indices[LINES].iter().try_for_each(|index| out.write_all(&index.to_le_bytes()))
}
