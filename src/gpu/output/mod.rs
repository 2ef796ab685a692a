//! The append buffer: where a recording writes, and what an app draws.
//!
//! [`append_buffer`] is the public type, with the draws. It owns the fixed [`buffers`], the [`scratch`] memory, and the
//! [`vertices`], which grow. Within the vertices, [`allocator`] places the copy of each batch, [`upload_cache`] skips a
//! copy that is there already, and [`migration`] moves them to a larger buffer. [`readback`] copies the output to the
//! CPU, and [`cap_planes`] knows whether it can have caps.

pub(crate) mod allocator;
pub(crate) mod append_buffer;
pub(crate) mod buffers;
pub(crate) mod cap_planes;
pub(crate) mod migration;
pub(crate) mod readback;
pub(crate) mod scratch;
pub(crate) mod upload_cache;
pub(crate) mod vertices;
