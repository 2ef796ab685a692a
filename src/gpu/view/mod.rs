//! Draws a capped section of a scene, with the least that an app has to write.
//!
//! [`section_view`] owns everything. It keeps the [`cut`] up to date, and draws the [`surfaces`], the live caps and the
//! [`outline`]. The first and the last get their camera and their instances through [`shading`].

pub(crate) mod cut;
pub(crate) mod outline;
pub(crate) mod section_view;
pub(crate) mod shading;
pub(crate) mod surfaces;
