//! Fills the regions of an outline with triangles.
//!
//! [`coplanar`] takes out what the mesh's own faces cover. [`triangulate`] fills the rest from an [`arrangement`] of
//! its edges, with new points at their [`crossings`]. [`splits`] then splits the surface to match those points.

pub(crate) mod arrangement;
pub(crate) mod coplanar;
pub(crate) mod crossings;
pub(crate) mod splits;
pub(crate) mod triangulate;
