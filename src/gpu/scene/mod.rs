//! Clips all instances of a scene in one recording.
//!
//! [`buffer`] is the public type, with the draws. It keeps the [`meshes`] in [`growable`] arrays, and the
//! [`instance_table`], which it uploads to the [`instance_buffers`]. [`record`] brings those up to date and records the
//! stages, and [`readback`] copies the result to the CPU.

pub(crate) mod buffer;
pub(crate) mod growable;
pub(crate) mod instance_buffers;
pub(crate) mod instance_table;
pub(crate) mod meshes;
pub(crate) mod readback;
pub(crate) mod record;
