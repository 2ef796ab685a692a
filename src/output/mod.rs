//! What a clipper gives back in CPU memory, on the GPU or on the CPU alike.
//!
//! [`clipped`] is the geometry of one mesh, and [`clipped_scene`] that of a scene. [`stats`] counts what became of the
//! input, and says what [`capacity`] the output needs.

pub(crate) mod capacity;
pub(crate) mod clipped;
pub(crate) mod clipped_scene;
pub(crate) mod stats;
