//! The `wgpu-clip` command. `docs/command-line.md` is its manual.

mod arguments;
mod backend;
mod batch;
mod camera;
mod caps;
mod clip;
mod cut;
mod demo;
mod draw;
mod json;
mod kept;
mod measure;
mod model;
mod preview;
mod progress;
mod read;
mod region;
mod report;
#[cfg(feature = "viewer")]
mod view;
mod write;

use arguments::{Arguments, Command};
use clap::Parser;
use std::io::Write;
use std::process::ExitCode;

/// An error is a message for the user.
type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Prints a line. A reader that has gone away, as `head` does, is no failure.
fn say(line: impl std::fmt::Display) -> Outcome<()> {
    match writeln!(std::io::stdout().lock(), "{line}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(format!("standard output: {error}").into()),
        _ => Ok(()),
    }
}

fn adapters() -> Outcome<()> {
    let all = wgpu_clip::harness::adapters();
    let chosen = wgpu_clip::harness::Gpu::new().map(|gpu| gpu.device().adapter_info());
    for info in all {
        let mark = if chosen.as_ref().is_ok_and(|chosen| (&chosen.name, chosen.backend) == (&info.name, info.backend)) {
            '*'
        } else {
            ' '
        };
        say(format!(
            "{mark} {} on {:?} ({:?}; {} {})",
            info.name, info.backend, info.device_type, info.driver, info.driver_info
        ))?;
    }
    Ok(chosen.map(drop)?)
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Demo { png } => demo::run(&png),
        Command::Clip(arguments) => clip::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        #[cfg(feature = "viewer")]
        Command::View { mesh } => view::run(mesh),
        #[cfg(not(feature = "viewer"))]
        Command::View { .. } => Err("this build has no window; install it again with `--features viewer`".into()),
        Command::Batch { file, backend } => batch::run(&file, backend),
        Command::Adapters => adapters(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
