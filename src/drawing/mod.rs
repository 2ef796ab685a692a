//! Drawings: the visible parts of edges and faces, as geometry.
//!
//! ```
//! use wgpu_clip::drawing::{self, Camera, Figure, Settings, Tracer};
//! use wgpu_clip::{Mesh, VertexLayout, harness::Gpu};
//!
//! let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
//! let tetrahedron = Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
//! let figure = Figure::from_mesh(&VertexLayout::xyz(12, 0), &tetrahedron, &Settings::new())?;
//! let camera = Camera::orthographic([-1.0, -1.0, -1.0], [0.0, 0.0, 1.0]);
//!
//! let gpu = Gpu::new()?;
//! let segments = Tracer::new(gpu.device())?.trace_blocking(gpu.queue(), &figure, &camera)?;
//! assert_eq!(segments.len(), 3); // the slanted face hides the other three edges
//! assert!(drawing::check(&figure, &camera, &segments)?.passed());
//! # Ok::<(), wgpu_clip::Error>(())
//! ```
//!
//! A [`Figure`] is a mesh or a scene, cut and capped, with the edges that may be drawn. It does not depend on the
//! [`Camera`]. A [`Tracer`] finds what a camera sees of those edges, in compute shaders, and [`reference`](fn@reference)
//! does so on the CPU. [`ink`] joins the segments into strokes for a page. [`faces`] finds the visible polygons.

mod camera;
mod check;
mod edges;
mod faces;
mod figure;
mod gpu;
mod ink;
mod intersections;
mod reference;
mod screen;
mod segment;
mod settings;
mod view;

pub use camera::Camera;
pub use check::check;
pub use faces::{Face, caps, faces};
pub use figure::Figure;
pub use gpu::{SegmentBuffer, SegmentStats, Tracer};
pub use ink::{Ink, Pen, Stroke, ink};
pub use reference::reference;
pub use segment::{EdgeKind, Segment};
pub use settings::Settings;

#[cfg(test)]
pub(crate) use gpu::stage_sources;
