//! Hidden-line drawings of a model, and the files that they are written to.
//!
//! A [`request`] holds the [`projection`] and the settings. [`subject`] makes the library's figure of the model, and
//! [`trace`] finds what is visible. [`file`](mod@file) writes that as [`obj`], or lays it out on a [`sheet`] for
//! [`svg`] and [`dxf`]. [`outline`] writes the section that `clip --outline` asks for.

mod dxf;
pub mod file;
mod obj;
pub mod outline;
pub mod projection;
pub mod request;
mod sheet;
pub mod subject;
mod svg;
pub mod trace;
