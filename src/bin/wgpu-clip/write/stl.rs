//! Binary STL.

use crate::model::{Model, TRIANGLES, area_vector};
use std::io::{Result, Write};

pub fn write(model: &Model, out: &mut dyn Write) -> Result<()> {
    write!(out, "{:<80}", "wgpu-clip")?;
    out.write_all(&(model.count(TRIANGLES) as u32).to_le_bytes())?;
    for triangle @ [a, b, c] in model.triangles() {
        let vectors = [area_vector(triangle).normalize_or_zero().as_vec3(), a, b, c];
        out.write_all(vectors.map(|vector| vector.to_array().map(f32::to_le_bytes)).as_flattened().as_flattened())?;
        out.write_all(&[0, 0])?;
    }
    Ok(())
}
