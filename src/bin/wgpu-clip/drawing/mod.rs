//! Hidden-line drawings of a model, and the files that they are written to.
//!
//! A [`request`] holds the [`projection`], the [`scale`], the [`paper`] and the settings. [`subject`] makes the
//! library's figure of the model, and [`trace`] finds what is visible. [`layout`] puts that on a [`sheet`], with each
//! part's [`hatch`] and [`names`]. [`file`](mod@file) writes the sheet as [`svg`] or [`dxf`], or the drawing itself as
//! [`obj`]. [`outline`] writes the section that `clip --outline` asks for.

mod dxf;
pub mod file;
mod hatch;
pub mod layout;
mod names;
mod obj;
pub mod outline;
pub mod paper;
pub mod projection;
pub mod request;
pub mod scale;
pub mod sheet;
pub mod subject;
mod svg;
pub mod trace;
