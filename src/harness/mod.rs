//! A headless device, offscreen drawing and picture comparison, for tests and tools.

// `headless` opens a device. `render` draws each `layer`, once it is a `bound_layer`, to a `picture`. `comparison`
// uses those to show that clipping has not changed what is seen.

pub(crate) mod bound_layer;
pub(crate) mod comparison;
pub(crate) mod headless;
pub(crate) mod layer;
pub(crate) mod picture;
pub(crate) mod render;

pub use comparison::Comparison;
pub use headless::{Gpu, adapters};
pub use layer::{Blend, Layer};
pub use picture::Picture;
