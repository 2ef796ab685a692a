//! Cuts the surface of a mesh by one plane after another.
//!
//! [`seams`] sets each plane's margin, [`band`] picks the triangles that touch a plane, and [`solids`] finds which
//! belong together. [`slice`](mod@slice) cuts them by one plane, with [`snap`] to keep the result a manifold.
//! [`cutaway`] subtracts the solid that a cutaway's planes leave.

pub(crate) mod band;
pub(crate) mod cutaway;
pub(crate) mod seams;
pub(crate) mod slice;
pub(crate) mod snap;
pub(crate) mod solids;
