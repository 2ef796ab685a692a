//! Draws one view of a sketch.

use super::sketch::{Painted, Sketch};
use crate::cut::camera::Camera;
use crate::model::submesh::Kind;
use crate::support::result::CliResult;
use glam::{Mat4, Vec3, Vec4};
use wgpu_clip::harness::{Blend, Gpu, Layer, Picture};
use wgpu_clip::{Format, Interpolation, Mesh, VertexLayout};

const HEIGHT: u32 = 560;
/// A multiple of 2 and 3 that keeps each buffer well under the default limit.
const VERTICES_IN_A_LAYER: usize = 6 << 20;

/// Draws `solid`, with the triangles of `ghost` showing faintly behind it.
pub fn draw(gpu: &Gpu, camera: Camera, solid: &Sketch, ghost: &[Painted]) -> CliResult<Picture> {
    let size: [u32; 2] = [(HEIGHT as f32 * camera.aspect.clamp(0.25, 4.0)) as u32, HEIGHT];
    let layout = VertexLayout::xyz(16, 0).with_attribute(12, Format::Unorm8x4, Interpolation::Perspective);
    let layers_of = |vertices, kind: Kind, matrix: Mat4| -> Vec<Layer> {
        let layer =
            |part| Layer::mesh(Mesh::new(part), &layout, kind.topology()).with_matrix(matrix.to_cols_array_2d());
        <[Painted]>::chunks(vertices, VERTICES_IN_A_LAYER).map(layer).collect()
    };
    let matrix: Mat4 = camera.matrix(solid.origin);
    let faint = layers_of(ghost, Kind::Triangles, matrix).into_iter();
    let mut layers: Vec<Layer> =
        faint.map(|layer| layer.with_blend(Blend::Over).with_tint([0.8, 0.85, 1.0, 0.07])).collect();
    layers.extend(layers_of(&solid.vertices[Kind::Triangles], Kind::Triangles, matrix));

    // Lines and points are thickened by drawing them four times, and pulled a little toward the eye.
    let nearer: Mat4 = Camera { near: camera.near * 1.003, ..camera }.matrix(solid.origin);
    for kind in [Kind::Lines, Kind::Points] {
        for [x, y] in [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]] {
            let shift = Mat4::from_translation(Vec3::new(x / size[0] as f32, y / size[1] as f32, 0.0));
            layers.extend(layers_of(&solid.vertices[kind], kind, shift * nearer));
        }
    }
    Ok(halved_over_sky(&gpu.render(size.map(|length| 2 * length), &layers)?, size))
}

fn halved_over_sky(large: &Picture, size: [u32; 2]) -> Picture {
    Picture::from_fn(size, |x, y| {
        let sample = |(dx, dy): (u32, u32)| Vec4::from(large.pixel(2 * x + dx, 2 * y + dy).map(f32::from));
        let mean: Vec4 = [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().map(sample).sum::<Vec4>() / 4.0;
        let sky: Vec3 = Vec3::new(16.0, 19.0, 28.0).lerp(Vec3::new(30.0, 36.0, 52.0), y as f32 / size[1] as f32);
        (mean.truncate() + sky * (1.0 - mean.w / 255.0)).extend(255.0).to_array().map(|channel| channel.round() as u8)
    })
}
