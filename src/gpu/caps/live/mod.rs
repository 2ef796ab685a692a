//! Draws caps with no stencil buffer. `shaders/caps/live/section.wgsl` explains the method.
//!
//! [`caps`] sorts the chords into an [`index`], and holds a [`style`] for each part. The [`renderer`] draws from that
//! index in a [`pass`], and [`open`] reads back the sections that have holes. [`sources`] joins the shaders of both.

pub(crate) mod caps;
pub(crate) mod index;
pub(crate) mod open;
pub(crate) mod pass;
pub(crate) mod renderer;
pub(crate) mod sources;
pub(crate) mod style;
