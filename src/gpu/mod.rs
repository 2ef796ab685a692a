//! Clips in compute shaders. Each line of this table imports only from the lines above it.
//!
//! | Module | Holds |
//! |---|---|
//! | [`device`] | wgpu's resources, created so that a failure is an error value |
//! | [`sync`] | Fences, staging buffers and read-backs |
//! | [`pipeline`] | The stages, their settings and their shaders |
//! | [`clipper`] | A vertex layout, its options and its pipelines |
//! | [`output`] | The append buffer, which is drawn or read back |
//! | [`input`] | Batches and prepared meshes |
//! | [`record`] | `Clipper::record`, which plans a batch and encodes its stages |
//! | [`scene`], [`caps`] | Many instances in one recording; the caps that close a cut |
//! | [`view`] | A scene that is cut, capped and drawn by one type |
//! | [`blocking`] | Calls that upload, submit and wait |

pub(crate) mod blocking;
pub(crate) mod caps;
pub(crate) mod clipper;
pub(crate) mod device;
pub(crate) mod input;
pub(crate) mod output;
pub(crate) mod pipeline;
pub(crate) mod record;
pub(crate) mod scene;
pub(crate) mod sync;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod view;
