//! Closed meshes, counter-clockwise from outside.

use std::f32::consts::TAU;
use wgpu_clip::Mesh;

#[derive(Clone, Default)]
pub struct Shape {
    pub points: Vec<[f32; 3]>,
    pub indices: Vec<u32>,
}

impl Shape {
    pub fn mesh(&self) -> Mesh<'_> {
        Mesh::new(&self.points).with_indices(&self.indices)
    }

    /// Triangles that share no index.
    pub fn soup(triangles: impl IntoIterator<Item = [[f32; 3]; 3]>) -> Self {
        let points: Vec<[f32; 3]> = triangles.into_iter().flatten().collect();
        Self { indices: (0..points.len() as u32).collect(), points }
    }

    pub fn triangles(&self) -> impl Iterator<Item = [[f32; 3]; 3]> {
        self.indices.as_chunks::<3>().0.iter().map(|corners| corners.map(|i| self.points[i as usize]))
    }

    pub fn corners(&self) -> Vec<Vec<super::Position>> {
        self.triangles().map(|triangle| triangle.map(|[x, y, z]| [x, y, z, 1.0]).to_vec()).collect()
    }

    /// Each triangle in four.
    pub fn subdivided(&self) -> Self {
        let middle = |p: [f32; 3], q: [f32; 3]| [0, 1, 2].map(|axis| (p[axis] + q[axis]) / 2.0);
        Self::soup(self.triangles().flat_map(|[a, b, c]| {
            let [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
            [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
        }))
    }

    pub fn cuboid(least: [f32; 3], most: [f32; 3]) -> Self {
        let points =
            (0..8).map(|i| [0, 1, 2].map(|axis| if i >> axis & 1 == 0 { least[axis] } else { most[axis] })).collect();
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        Self { points, indices: faces.iter().flat_map(|&[a, b, c, d]| [a, b, c, a, c, d]).collect() }
    }

    pub fn octahedron() -> Self {
        let points = vec![
            [1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            [-1.0, 0.0, 0.0],
            [0.0, -1.0, 0.0],
            [0.0, 0.0, 1.0],
            [0.0, 0.0, -1.0],
        ];
        Self { points, indices: (0..4).flat_map(|i| [i, (i + 1) % 4, 4, (i + 1) % 4, i, 5]).collect() }
    }

    /// A ring round the z axis, of radius 1. Its seams repeat their vertices, as UV seams do.
    pub fn torus(thickness: f32, steps: u32) -> Self {
        let point = |i: u32| {
            let [u, v] = [i % (steps + 1), i / (steps + 1)].map(|step| TAU * (step % steps) as f32 / steps as f32);
            [(1.0 + thickness * v.cos()) * u.cos(), (1.0 + thickness * v.cos()) * u.sin(), thickness * v.sin()]
        };
        let quad = |q: u32| [0, 1, steps + 2, 0, steps + 2, steps + 1].map(|step| q + q / steps + step);
        Self {
            points: (0..(steps + 1).pow(2)).map(point).collect(),
            indices: (0..steps * steps).flat_map(quad).collect(),
        }
    }

    pub fn inside_out(mut self) -> Self {
        self.indices.reverse();
        self
    }

    pub fn and(mut self, other: Self) -> Self {
        self.indices.extend(other.indices.iter().map(|i| i + self.points.len() as u32));
        self.points.extend(other.points);
        self
    }

    pub fn mapped(mut self, mut change: impl FnMut([f32; 3]) -> [f32; 3]) -> Self {
        self.points.iter_mut().for_each(|point| *point = change(*point));
        self
    }
}
