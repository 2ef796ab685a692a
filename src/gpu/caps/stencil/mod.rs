//! Draws the caps of a cut solid through the stencil buffer, with a triangle fan over the chords.
//!
//! The [`painter`] draws each plane's cap with the three [`pipelines`].

pub(crate) mod painter;
pub(crate) mod pipelines;
