//! What the viewer shows.

use crate::support::{self, Outcome, Vertex};
use glam::Vec3;

/// A hollow ring, whose section has holes.
pub fn built_in() -> (Vec<Vertex>, Vec<u32>) {
    let ((mut vertices, mut indices), (inner, inner_indices)) = (support::ring(0.45), support::ring(0.22));
    indices.extend(inner_indices.iter().rev().map(|i| i + vertices.len() as u32));
    vertices.extend(inner.iter().map(|&[position, normal]| [position, normal.map(|c| -c)]));
    (vertices, indices)
}

/// A binary STL, moved and scaled to fit the view. `wgpu-clip clip MESH -o OUT.stl` makes one of any mesh.
pub fn read_stl(path: &str) -> Outcome<(Vec<Vertex>, Vec<u32>)> {
    let bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let facets = bytes.get(84..).unwrap_or_default().as_chunks::<50>().0;
    if facets.is_empty() || bytes[80..84] != (facets.len() as u32).to_le_bytes() {
        return Err(format!("{path} is no binary STL; `wgpu-clip clip {path} -o OUT.stl` converts it").into());
    }
    let corner = |facet: &[u8; 50], k: usize| {
        Vec3::from([0, 1, 2].map(|i| f32::from_le_bytes(facet.as_chunks().0[3 + 3 * k + i])))
    };
    let triangles: Vec<[Vec3; 3]> = facets.iter().map(|facet| [0, 1, 2].map(|k| corner(facet, k))).collect();
    let (least, most) =
        triangles.iter().flatten().fold((Vec3::MAX, Vec3::MIN), |(least, most), &p| (least.min(p), most.max(p)));
    let fit = |p: Vec3| (p - least.midpoint(most)) * 3.2 / least.distance(most);
    let vertices = triangles
        .iter()
        .flat_map(|&[a, b, c]| [a, b, c].map(|p| [fit(p).into(), (b - a).cross(c - a).normalize_or(Vec3::Y).into()]));
    Ok((vertices.collect(), (0..3 * triangles.len() as u32).collect()))
}
