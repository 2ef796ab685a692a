//! What a recording reads.
//!
//! A [`batch`] names the app's own buffers, or a [`prepared`] mesh, whose BVH [`clusters`] builds. [`geometry`] reduces
//! either to one interleaved vertex buffer and its indices, with a [`gather`] pass where the app's buffers need one.
//! [`scene`] is what the stages read beside that for a scene.

pub(crate) mod batch;
pub(crate) mod clusters;
pub(crate) mod gather;
pub(crate) mod geometry;
pub(crate) mod prepared;
pub(crate) mod scene;
