//! Writes binary STL. All caps come last.

use crate::model::kept::Kept;
use crate::model::submesh::{Kind, area_vector};
use std::io::{Result, Write};

pub fn write(kept: &Kept, out: &mut dyn Write) -> Result<()> {
    write!(out, "{:<80}", "wgpu-clip")?;
    out.write_all(&(kept.count(Kind::Triangles) as u32).to_le_bytes())?;
    for are_caps in [false, true] {
        for placed in kept.placed() {
            for corners in placed.surface_or_caps(are_caps) {
                let [a, b, c] = corners.map(|vertex| placed.position(vertex));
                let vectors = [area_vector([a, b, c]).normalize_or_zero(), a, b, c];
                let floats: [[[u8; 4]; 3]; 4] = vectors.map(|vector| vector.as_vec3().to_array().map(f32::to_le_bytes));
                out.write_all(floats.as_flattened().as_flattened())?;
                out.write_all(&[0, 0])?;
            }
        }
    }
    Ok(())
}
