//! The subcommands that run in a terminal.
//!
//! [`arguments`] declares all flags, and [`region_flags`] interprets those that `clip` and `draw` share. Each other
//! module is one subcommand, and starts at its `run`.

pub mod adapters;
pub mod arguments;
pub mod batch;
pub mod clip;
pub mod demo;
pub mod draw;
mod region_flags;
pub mod self_test;
