//! A figure as one camera sees it.
//!
//! [`space`] fits the [`camera`] to a figure, which gives view space. [`selection`] chooses the edges to draw there.
//! A [`facet`] is a triangle in that space, and [`screen`] indexes them all for the work that the CPU does.

pub(crate) mod camera;
pub(crate) mod facet;
pub(crate) mod screen;
pub(crate) mod selection;
pub(crate) mod space;
