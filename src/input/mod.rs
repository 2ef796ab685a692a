//! What an app hands to a clipper from CPU memory, on the GPU or on the CPU alike.
//!
//! [`options`] says what to clip and what to emit, and [`working_layout`] derives the vertex layouts that follow from
//! that. A [`mesh`] is vertices and indices, and a [`scene`] places each mesh any number of times, as an
//! [`instance`].

pub(crate) mod instance;
pub(crate) mod mesh;
pub(crate) mod options;
pub(crate) mod scene;
pub(crate) mod working_layout;
