//! The `wgpu-clip` command. `docs/command-line.md` is its manual.
//!
//! Each subcommand starts in [`commands`] or [`viewer`]. It reads a [`model`] with [`formats`], hands that to [`cut`]
//! or [`drawing`], and writes the result with [`formats`] or [`preview`]. All of them use [`support`].

mod commands;
mod cut;
mod drawing;
mod formats;
mod model;
mod preview;
mod support;
#[cfg(feature = "viewer")]
mod viewer;

use clap::Parser;
use commands::arguments::{Arguments, Command};
use commands::{adapters, batch, clip, demo, draw, self_test};
use std::process::ExitCode;

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Demo { png } => demo::run(&png),
        Command::Clip(arguments) => clip::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        #[cfg(feature = "viewer")]
        Command::View { mesh } => viewer::run(mesh),
        #[cfg(not(feature = "viewer"))]
        Command::View { .. } => Err("this build has no window; install it again with `--features viewer`".into()),
        Command::Batch { file, backend } => batch::run(&file, backend),
        Command::Adapters => adapters::run(),
        Command::SelfTest => self_test::run(),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
