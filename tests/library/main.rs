//! The library, through its public API. A test that needs an adapter fails without one.

mod awaiting;
mod buffers;
mod checker;
mod compiling;
mod conformance;
mod contract;
mod engine_buffers;
mod errors;
mod formats;
mod frames;
mod functions;
mod hostile;
mod large;
mod outlines;
mod planar;
mod precision;
mod prepared;
mod primitives;
mod rational;
mod rough;
mod scene_caps;
mod scene_frames;
mod scenes;
mod section;
mod support;
