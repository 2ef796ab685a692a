//! The `self-test` command: it runs each kind of work on the adapter, checks and times it, and prints a report.
//!
//! The work is on [`batches`] of primitives and on [`solids`], whose geometry comes from [`inputs`]. Each gives a
//! [`trial`].

mod batches;
mod inputs;
mod solids;
mod trial;

use crate::support::console::say;
use crate::support::result::CliResult;
use std::env::consts::{ARCH, OS};
use trial::Trial;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Clipper, VertexLayout};

type Work = fn(&Gpu, &Clipper) -> CliResult<Trial>;

const KINDS: [(&str, Work); 12] = [
    ("triangles", batches::triangles),
    ("indexed mesh", batches::indexed),
    ("prepared mesh", batches::prepared),
    ("high precision", batches::high_precision),
    ("cutaway", batches::cutaway),
    ("lines", batches::lines),
    ("points", batches::points),
    ("polygons", batches::polygons),
    ("scene", solids::scene),
    ("live caps", solids::live_caps),
    ("real caps", solids::real_caps),
    ("drawing", solids::drawing),
];

pub fn run() -> CliResult<()> {
    let gpu = Gpu::new()?;
    let info = gpu.device().adapter_info();
    say(format!("wgpu-clip {} on {OS} ({ARCH})", env!("CARGO_PKG_VERSION")))?;
    say(format!("{} ({:?}; {} {})\n", gpu.name(), info.device_type, info.driver, info.driver_info))?;
    say(format!("{:<16}{:>10}{:>10}{:>11}  result", "work", "first ms", "then ms", "primitives"))?;
    let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
    let mut failed_count: usize = 0;
    for (name, work) in KINDS {
        // A failure of one kind does not stop the others, whose results help to find its cause.
        let (figures, fault): (String, Option<String>) = match work(&gpu, &clipper) {
            Ok(Trial { first_ms, median_ms, primitive_count, fault }) => {
                (format!("{first_ms:>10.0}{median_ms:>10.2}{primitive_count:>11}"), fault)
            }
            Err(error) => (String::new(), Some(error.to_string())),
        };
        failed_count += usize::from(fault.is_some());
        say(format!(
            "{name:<16}{figures:>31}  {}",
            fault.map_or("passed".to_owned(), |fault| format!("FAILED: {fault}"))
        ))?;
    }
    say("\nThe first run compiles the shaders. Please send us all of this report, whether it passed or not.")?;
    if failed_count == 0 {
        Ok(())
    } else {
        Err(format!("{failed_count} of {} kinds of work failed", KINDS.len()).into())
    }
}
