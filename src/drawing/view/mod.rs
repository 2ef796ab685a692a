//! A figure as one camera sees it.
//!
//! [`space`] fits the [`camera`] to a figure, which gives view space. [`screen`] puts the triangles there, with an
//! index for the work that the CPU does.

pub(crate) mod camera;
pub(crate) mod screen;
pub(crate) mod space;
