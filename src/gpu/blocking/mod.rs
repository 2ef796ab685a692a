//! Calls that take CPU memory and return CPU memory. They are the only part of the engine that submits and waits.
//!
//! [`mesh`] clips one mesh, in parts from the [`splitter`] if it is too large for the device. [`scene`] clips a scene.

pub(crate) mod mesh;
pub(crate) mod scene;
pub(crate) mod splitter;
