//! The library, through its public API. A test that needs an adapter fails without one.

mod awaiting;
mod buffers;
mod checker;
mod compiling;
mod conformance;
mod contract;
mod errors;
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
mod section;
mod support;
