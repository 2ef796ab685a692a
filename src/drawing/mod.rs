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

// `figure` prepares the triangles and edges, and `view` turns a camera into numbers. `gpu` and `reference` each find
// the `segment`s from those two, and `check` judges them. `ink` and `faces` make what goes on a page, with the
// help of `polygon`.

pub(crate) mod check;
pub(crate) mod faces;
pub(crate) mod figure;
pub(crate) mod gpu;
pub(crate) mod ink;
pub(crate) mod polygon;
pub(crate) mod reference;
pub(crate) mod segment;
pub(crate) mod view;

pub use check::{check, check_ink};
pub use faces::{Face, caps, faces};
pub use figure::Figure;
pub use figure::settings::Settings;
pub use gpu::buffer::{SegmentBuffer, SegmentStats};
pub use gpu::tracer::Tracer;
pub use ink::mark::Pen;
pub use ink::{Ink, Stroke, ink};
pub use reference::reference;
pub use segment::{EdgeKind, Segment};
pub use view::camera::Camera;
