//! Clips all instances of a scene in one recording.

mod buffer;
mod instances;
mod meshes;
mod readback;
mod record;
mod seating;
mod shelf;
mod slices;

pub use buffer::SceneBuffer;
pub(super) use instances::InstanceBuffers;
pub(super) use record::SceneInput;
#[cfg(test)]
pub(super) use seating::Record;
pub(super) use seating::Totals;

/// See `input.wgsl`.
pub(super) const LOCAL_SHIFT: u32 = 24;
/// The words of `DrawIndexedIndirectArgs`.
pub(super) const DRAW_WORDS: u32 = 5;
