//! The scenes that the contenders clip.

use crate::Result;
use glam::{Mat4, Vec3, Vec4};
use wgpu_clip::{Format, Interpolation, Mesh, VertexLayout};

/// A vertex holds a homogeneous position and four more floats.
pub type Vertex = [[f32; 4]; 2];

pub fn layout() -> VertexLayout {
    VertexLayout::xyzw(32, 0).with_attribute(16, Format::Float32x4, Interpolation::Perspective)
}

/// The space of the positions that a contender is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    /// The positions are as apps have them, with a camera's matrix still to be applied.
    World,
    /// The positions are in clip space, as the rivals need them.
    Clip,
}

pub struct Scene {
    /// The vertices in clip space.
    pub vertices: Vec<Vertex>,
    /// The vertices in the world, from where `camera` takes them to clip space.
    pub world_vertices: Vec<Vertex>,
    pub camera: Mat4,
    pub indices: Option<Vec<u32>>,
}

/// Makes a perspective camera, none of whose planes lies along an axis.
fn camera_on(center: Vec3, radius: f32, near: f32) -> Mat4 {
    let view = glam::camera::rh::view::look_at_mat4(center + Vec3::new(0.6, 0.2, 0.3) * radius, center, Vec3::Y);
    glam::camera::rh::proj::directx::perspective(0.8, 1.0, near, 4.0 * radius) * view
}

impl Scene {
    /// Makes a built-in scene, or reads a mesh file.
    pub fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "mixed" => Self::grid(1024, 1.5),
            "inside" => Self::grid(1024, 0.9),
            "window" => Self::grid(1024, 10.0),
            "shuffled" => Self::grid(1024, 10.0).shuffled(),
            "storm" => Self::storm(),
            path => Self::from_file(path)?,
        })
    }

    fn from_clip_space(vertices: Vec<Vertex>, indices: Option<Vec<u32>>) -> Self {
        let camera: Mat4 = camera_on(Vec3::ZERO, 1.0, 0.5);
        let to_world = camera.as_dmat4().inverse();
        let in_world =
            |&[position, value]: &Vertex| [(to_world * Vec4::from(position).as_dvec4()).as_vec4().into(), value];
        Self { world_vertices: vertices.iter().map(in_world).collect(), vertices, camera, indices }
    }

    /// Makes a grid of `columns` by half as many quads, from `-reach` to `reach`.
    pub fn grid(columns: u32, reach: f32) -> Self {
        let rows = columns / 2;
        let vertex = |i: u32| -> Vertex {
            let (u, v) = ((i % (columns + 1)) as f32 / columns as f32, (i / (columns + 1)) as f32 / rows as f32);
            [[reach * (2.0 * u - 1.0), reach * (2.0 * v - 1.0), 0.5, 1.0], [u, v, 0.0, 1.0]]
        };
        let quad = |q: u32| [0, 1, columns + 2, 0, columns + 2, columns + 1].map(|step| q + q / columns + step);
        let vertices = (0..(columns + 1) * (rows + 1)).map(vertex).collect();
        Self::from_clip_space(vertices, Some((0..columns * rows).flat_map(quad).collect()))
    }

    fn shuffled(mut self) -> Self {
        if let Some(indices) = &mut self.indices {
            fastrand::Rng::with_seed(1).shuffle(indices.as_chunks_mut::<3>().0);
        }
        self
    }

    fn storm() -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let ranges: [[(f32, f32); 4]; 2] = [[(-3.0, 3.0), (-3.0, 3.0), (-1.0, 2.0), (-0.25, 1.75)], [(0.0, 1.0); 4]];
        let vertex = |_| ranges.map(|part| part.map(|(low, high)| low + (high - low) * random.f32()));
        Self::from_clip_space((0..3 * 131_072).map(vertex).collect(), None)
    }

    /// The command line reads the file. A camera on the edge of its bounds looks at their centre.
    fn from_file(path: &str) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let obj = folder.path().join("mesh.obj");
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_wgpu-clip"));
        let converted = command.args(["clip", path, "--backend", "cpu", "-o"]).arg(&obj).output()?;
        if !converted.status.success() {
            return Err(
                format!("{path} is no scene, and no mesh: {}", String::from_utf8_lossy(&converted.stderr)).into()
            );
        }
        let (mut points, mut indices): (Vec<Vec3>, Vec<u32>) = (Vec::new(), Vec::new());
        for line in std::fs::read_to_string(obj)?.lines() {
            let words: Vec<&str> = line.split(' ').map(|word| word.split('/').next().unwrap_or(word)).collect();
            match words[..] {
                ["v", x, y, z, ..] => points.push(Vec3::new(x.parse()?, y.parse()?, z.parse()?)),
                ["f", a, b, c] => indices.extend([a.parse::<u32>()? - 1, b.parse::<u32>()? - 1, c.parse::<u32>()? - 1]),
                _ => {}
            }
        }
        let (least, most) = points.iter().fold((Vec3::MAX, Vec3::MIN), |(least, most), &p| (least.min(p), most.max(p)));
        let (center, radius) = ((least + most) / 2.0, (most - least).length() / 2.0);
        let camera: Mat4 = camera_on(center, radius, radius / 100.0);
        let world_vertices: Vec<Vertex> = points.iter().map(|point| [point.extend(1.0).into(); 2]).collect();
        let in_clip_space = |&[position, value]: &Vertex| [(camera * Vec4::from(position)).into(), value];
        let vertices: Vec<Vertex> = world_vertices.iter().map(in_clip_space).collect();
        Ok(Self { vertices, world_vertices, camera, indices: Some(indices) })
    }

    pub fn vertices_in(&self, space: Space) -> &[Vertex] {
        if space == Space::World { &self.world_vertices } else { &self.vertices }
    }

    pub fn mesh(&self, space: Space) -> Mesh<'_> {
        let mesh = Mesh::new(self.vertices_in(space));
        self.indices.as_ref().map_or(mesh.clone(), |indices| mesh.with_indices(indices))
    }

    pub fn triangle_count(&self) -> u32 {
        self.indices.as_ref().map_or(self.vertices.len(), Vec::len) as u32 / 3
    }
}

/// Returns the area of clip-space triangles on the screen, by which contenders are compared.
pub fn screen_area(triangles: impl Iterator<Item = [[f32; 4]; 3]>) -> f64 {
    let area = |corners: [[f32; 4]; 3]| -> f64 {
        let [a, b, c] = corners.map(|p| [0, 1].map(|i| f64::from(p[i]) / f64::from(p[3])));
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0
    };
    triangles.map(area).sum()
}
