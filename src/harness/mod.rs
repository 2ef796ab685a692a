//! A headless device, offscreen drawing and picture comparison, for tests and tools.

mod bound_layer;
mod comparison;
mod headless;
mod layer;
mod picture;
mod render;

pub use comparison::Comparison;
pub use headless::{Gpu, adapters};
pub use layer::{Blend, Layer};
pub use picture::Picture;
