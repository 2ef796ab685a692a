//! Small tools that know nothing of models or formats.
//!
//! [`console`] and [`progress`] talk to the user. [`text`], [`digits`] and [`json`] read and write the pieces that
//! files are made of, and [`result`] is the error type.

pub mod console;
pub mod digits;
pub mod json;
pub mod progress;
pub mod result;
pub mod text;
