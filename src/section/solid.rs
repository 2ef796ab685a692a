//! Cuts a solid by one plane after another, and closes each cut before the next.
//!
//! A later plane then cuts earlier caps like any other face. That is all it takes to get the edges and
//! corners of a box, even one that is wholly inside the solid.

use super::chain::Chain;
use super::{Contour, triangulate};
use crate::planes::{Planes, determinant, dot, widen};
use crate::ring::edges;
use crate::{Clipped, Error, Mesh, Options, Result, Space, VertexLayout, Volume, reference};

/// Where a triangle of a [`Capped`] solid came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// All or part of this input primitive.
    Surface(u32),
    /// The cap on the plane with this id. Its vertices are its own, and all zero but for their positions.
    Cap(u32),
}

/// A cut solid with its caps: a triangle list in the input's layout.
///
/// If the input is closed and consistently wound, so is this: each edge has an opposite with the same bits.
#[derive(Clone, Debug, PartialEq)]
pub struct Capped {
    words: Vec<u32>,
    indices: Vec<u32>,
    origins: Vec<Origin>,
    uncapped: Vec<Contour>,
}

impl Capped {
    /// The vertices. Some may be unused.
    pub fn vertex_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    /// Three indices for each triangle.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The vertices and indices, as input to something else.
    pub fn as_mesh(&self) -> Mesh<'_> {
        Mesh::new(&self.words).with_indices(&self.indices)
    }

    /// Where each triangle came from.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The cuts that could not be capped because the mesh is open there. Each is as its own plane left
    /// it, so it may reach past a later plane.
    pub fn uncapped(&self) -> &[Contour] {
        &self.uncapped
    }
}

/// Cuts and caps a solid on the CPU. Of the options, the topology and the precision apply.
///
/// A face that lies in a plane stays if its solid is on the kept side, and goes otherwise.
pub fn cap(layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> Result<Capped> {
    cap_with(layout, options, mesh, volume, |options, mesh, volume| reference::clip(layout, options, mesh, volume))
}

/// As [`cap`], with the cutting done by [`Clipper::clip_blocking`](crate::Clipper::clip_blocking).
#[cfg(not(target_arch = "wasm32"))]
pub fn cap_blocking(clipper: &crate::Clipper, queue: &wgpu::Queue, mesh: &Mesh, volume: &Volume) -> Result<Capped> {
    let clip = |options: Options, mesh: &Mesh, volume: &Volume| {
        clipper.reconfigured(&clipper.layout, options)?.clip_blocking(queue, mesh, volume)
    };
    cap_with(&clipper.layout, clipper.options, mesh, volume, clip)
}

fn cap_with(
    layout: &VertexLayout,
    given: Options,
    mesh: &Mesh,
    volume: &Volume,
    clip: impl Fn(Options, &Mesh, &Volume) -> Result<Clipped>,
) -> Result<Capped> {
    if layout.has_w() || given.topology.corner_count() != 3 {
        return Err(Error::Options(
            "caps need triangles or polygons with three-float positions; use `VertexLayout::xyz`".into(),
        ));
    }
    let planes = Planes::new(volume, Space::Input)?;
    let options = Options::new().with_precision(given.precision).with_source_ids(true).with_outlines(true);

    // A clip with no planes lists the valid triangles, whatever the topology.
    let listed = reference::clip(
        layout,
        Options::new().with_topology(given.topology).with_source_ids(true),
        mesh,
        &Volume::everything(),
    )?;
    let outward = orientation(&listed);
    let origins = listed.sources.iter().map(|&source| Origin::Surface(source)).collect();
    let mut solid = Capped { words: listed.words, indices: listed.indices, origins, uncapped: Vec::new() };
    for (&id, &plane) in planes.ids.iter().zip(&planes.list) {
        let cut = clip(options, &solid.as_mesh(), &Volume::everything().with_plane(plane))?;
        solid = close(cut, solid, id, plane, outward)?;
    }
    Ok(solid)
}

fn corners(triangle: &crate::Primitive) -> [[f32; 3]; 3] {
    let mut positions = triangle.positions().map(|[x, y, z, _]| [x, y, z]);
    [(); 3].map(|()| positions.next().unwrap_or_default())
}

/// The determinant of `first` and the two edges from a triangle's first corner.
fn with_edges(first: [f64; 3], [a, b, c]: [[f32; 3]; 3]) -> f64 {
    let from_a = |p: [f32; 3]| [0, 1, 2].map(|i| f64::from(p[i]) - f64::from(a[i]));
    determinant([first, from_a(b), from_a(c)])
}

/// 1 if the faces are counter-clockwise from outside, and -1 if the mesh is inside out.
fn orientation(mesh: &Clipped) -> f64 {
    let origin = mesh.primitives().next().map_or([0.0; 3], |first| corners(&first)[0]);
    let volume = |triangle: [[f32; 3]; 3]| {
        with_edges([0, 1, 2].map(|i| f64::from(triangle[0][i]) - f64::from(origin[i])), triangle)
    };
    if mesh.primitives().map(|triangle| volume(corners(&triangle))).sum::<f64>() < 0.0 { -1.0 } else { 1.0 }
}

/// Whether a face lies in the plane with its solid on the side that is cut away. A cap would double it.
fn is_skin(triangle: [[f32; 3]; 3], plane: [f64; 4], outward: f64) -> bool {
    let is_on_plane = |[x, y, z]: [f32; 3]| {
        let position = widen([x, y, z, 1.0]);
        dot(plane, position).abs() <= f64::from(f32::EPSILON) * dot(plane.map(f64::abs), position.map(f64::abs))
    };
    plane[..3] != [0.0; 3]
        && triangle.into_iter().all(is_on_plane)
        && outward * with_edges([plane[0], plane[1], plane[2]], triangle) >= 0.0
}

/// Caps `cut`, which is `before` clipped by one plane.
fn close(cut: Clipped, before: Capped, id: u32, plane: [f32; 4], outward: f64) -> Result<Capped> {
    let mut rim = Chain::default();
    for [from, to] in cut.outline.iter().map(|segment| segment.ends.map(|[x, y, z, _]| [x, y, z])) {
        rim.add(to, from);
    }
    let (mut indices, mut origins): (Vec<u32>, Vec<Origin>) = (Vec::new(), Vec::new());
    for ((triangle, own), &source) in cut.primitives().zip(cut.indices.chunks(3)).zip(&cut.sources) {
        let [a, b, c] = corners(&triangle);
        if is_skin([a, b, c], widen(plane), outward) {
            edges(&[a, b, c]).for_each(|(from, to)| rim.add(from, to));
        } else if a != b && b != c && c != a {
            indices.extend(own);
            origins.push(before.origins[source as usize]);
        }
    }

    let (loops, paths) = rim.trace();
    let (first, layout, mut words, mut uncapped) = (cut.vertex_count(), cut.layout, cut.words, before.uncapped);
    uncapped.extend(paths.iter().map(|path| Contour {
        plane: id,
        points: rim.points_of(path).into_iter().rev().collect(),
        closed: false,
    }));
    for &[x, y, z] in &rim.points {
        let start = words.len();
        words.resize(start + layout.stride_words(), 0);
        layout.position.store(&mut words[start..], [x, y, z, 1.0]);
    }
    for triangle in triangulate::fill(&mut rim, &loops, [plane[0], plane[1], plane[2]])? {
        indices.extend(triangle.map(|point| (first + point) as u32));
        origins.push(Origin::Cap(id));
    }
    Ok(Capped { words, indices, origins, uncapped })
}
