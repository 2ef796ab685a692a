//! The geometry of the self-test, which is the same on every machine.

use glam::{Vec2, Vec3};
use std::f32::consts::TAU;
use wgpu_clip::{Format, Interpolation, Mesh, VertexLayout};

/// A position with w, and four more floats.
pub type Vertex = [[f32; 4]; 2];

pub fn layout() -> VertexLayout {
    VertexLayout::xyzw(32, 0).with_attribute(16, Format::Float32x4, Interpolation::Perspective)
}

/// Vertices all round the clip-space frustum and behind the eye. Some are exactly on its planes, and some are invalid.
pub fn scattered(count: u32) -> Vec<Vertex> {
    let vertex = |number: u32| -> Vertex {
        let hash = |salt: u32| (0..3).fold(8 * number + salt, |bits, _| (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d));
        let [x, y, z, w] = [1, 2, 3, 4].map(|salt| (hash(salt) >> 8) as f32 / (1 << 24) as f32);
        let position: [f32; 4] = [6.0 * x - 3.0, 6.0 * y - 3.0, 3.0 * z - 1.0, 2.0 * w - 0.25];
        let position: [f32; 4] = match number / 6 % 100 {
            0..10 => position.map(f32::round),
            10 => [f32::NAN, y, z, w],
            _ => position,
        };
        [position, [x, y, z, w]]
    };
    (0..count).map(vertex).collect()
}

/// A ring round the z axis.
pub struct Torus {
    pub positions: Vec<[f32; 3]>,
    pub indices: Vec<u32>,
}

impl Torus {
    pub const RADIUS: f32 = 0.6;
    pub const TUBE_RADIUS: f32 = 0.25;

    /// Makes a torus with this many steps round each of its two circles.
    pub fn new(steps: u32) -> Self {
        let cells = || (0..steps).flat_map(|row| (0..steps).map(move |column| (row, column)));
        let position = |(row, column): (u32, u32)| -> [f32; 3] {
            let [around, across] = [column, row].map(|step| Vec2::from_angle(TAU * step as f32 / steps as f32));
            (around * (Self::RADIUS + Self::TUBE_RADIUS * across.x)).extend(Self::TUBE_RADIUS * across.y).into()
        };
        let quad = |(row, column): (u32, u32)| {
            let corner = |(down, right): (u32, u32)| (row + down) % steps * steps + (column + right) % steps;
            [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)].map(corner)
        };
        Self { positions: cells().map(position).collect(), indices: cells().flat_map(quad).collect() }
    }

    pub fn mesh(&self) -> Mesh<'_> {
        Mesh::new(&self.positions).with_indices(&self.indices)
    }

    pub fn triangle_count(&self) -> usize {
        self.indices.len() / 3
    }

    /// The vertices in clip space, where the frustum cuts the torus on each side.
    pub fn in_clip_space(&self) -> Vec<Vertex> {
        let vertex = |&position: &[f32; 3]| {
            let Vec3 { x, y, z } = position.into();
            [[1.5 * x, 1.5 * y, 0.5 + 2.5 * z, 1.0 + 0.2 * x], [x, y, z, 1.0]]
        };
        self.positions.iter().map(vertex).collect()
    }

    /// Half the width of the ring in which a plane at this height cuts the torus.
    pub fn half_width_at(height: f32) -> f32 {
        (Self::TUBE_RADIUS.powi(2) - height.powi(2)).sqrt()
    }
}
