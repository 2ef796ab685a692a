//! The comparison benchmark. `docs/performance.md` describes its scenes and contenders.
//!
//! `cargo bench --bench compare -- [--json] [--against=FILE] [--only=CONTENDER,...] [SCENE...]`

mod assemblies;
mod baselines;
mod cap_drawing;
mod library;
#[path = "../support/report.rs"]
mod report;
mod scenes;
mod studies;

use baselines::{Driver, Retrofire, Shader};
use library::{Library, Preparation, Reference, Uploaded};
use report::{Report, Result};
use scenes::{Scene, Space};
use serde_json::Value;
use std::time::{Duration, Instant};
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Options, Order, Precision};

type Contenders<'a> = Vec<(&'static str, Box<dyn Contender + 'a>)>;

const DEFAULT_SCENES: [&str; 12] = [
    "mixed",
    "inside",
    "window",
    "storm",
    "shuffled",
    "decals",
    "cutaway",
    "growth",
    "parts",
    "cap-drawing",
    "instances",
    "start-up",
];
/// A measurement goes on until it has both this many rounds and `MIN_TIME`.
const MIN_ROUNDS: usize = 11;
const MIN_TIME: Duration = Duration::from_secs(3);

trait Contender {
    /// Does the timed work, from the start of recording until a drawable result is complete.
    fn run(&mut self) -> Result<()>;

    /// Returns the area that the last run kept, or `None` if the contender leaves no clipped triangles to look at.
    fn kept_area(&self) -> Result<Option<f64>> {
        Ok(None)
    }

    /// Returns the sizes of the scratch memory and of the output.
    fn memory_bytes(&self) -> Option<[u64; 2]> {
        None
    }

    /// Returns the part of a run that the CPU spends recording.
    fn recording_ms(&self) -> Option<f64> {
        None
    }
}

struct Row {
    contender: &'static str,
    median_ms: f64,
    area: Option<f64>,
    memory_bytes: Option<[u64; 2]>,
    recording_ms: Option<f64>,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Times the contenders in turn, in a new order each round. A slow spell of the machine then falls on all of them,
/// and none always runs in the caches that one other has left.
fn measure(mut contenders: Contenders) -> Result<Vec<Row>> {
    for _ in 0..2 {
        contenders.iter_mut().try_for_each(|(_, contender)| contender.run())?;
    }
    let mut times: Vec<Vec<f64>> = vec![Vec::new(); contenders.len()];
    let (began, mut random) = (Instant::now(), fastrand::Rng::with_seed(1));
    while times.first().is_some_and(|times| times.len() < MIN_ROUNDS || began.elapsed() < MIN_TIME) {
        let mut turns: Vec<_> = contenders.iter_mut().zip(&mut times).collect();
        random.shuffle(&mut turns);
        for ((_, contender), times) in turns {
            let start = Instant::now();
            contender.run()?;
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    let row = |((name, contender), times): ((&'static str, Box<dyn Contender>), Vec<f64>)| -> Result<Row> {
        Ok(Row {
            contender: name,
            median_ms: median(times),
            area: contender.kept_area()?,
            memory_bytes: contender.memory_bytes(),
            recording_ms: contender.recording_ms(),
        })
    };
    contenders.into_iter().zip(times).map(row).collect()
}

fn require_area(row: &Row, expected: f64) -> Result<()> {
    match row.area {
        Some(area) if (area - expected).abs() > 1e-4 * expected || area.is_nan() => {
            Err(format!("{} keeps an area of {area}, and should keep {expected}", row.contender).into())
        }
        _ => Ok(()),
    }
}

fn compare(gpu: &Gpu, scene: &Scene, only: Option<&str>) -> Result<Vec<Row>> {
    let (input, world) = (Uploaded::new(gpu, scene, Space::Clip)?, Uploaded::new(gpu, scene, Space::World)?);
    let options = Options::new();
    let mut contenders: Contenders = vec![
        ("flat", Box::new(Library::flat(&world, options)?)),
        ("clip-space", Box::new(Library::flat(&input, options)?)),
        ("flat-any-order", Box::new(Library::flat(&world, options.with_order(Order::Any))?)),
        ("prepared", Box::new(Library::prepared(&world, scene, options)?)),
        ("prepared-outlines", Box::new(Library::prepared(&world, scene, options.with_outlines(true))?)),
        ("high", Box::new(Library::flat(&world, options.with_precision(Precision::High))?)),
        ("textbook", Box::new(Shader::textbook(&input))),
        ("gather", Box::new(Shader::gather(&input))),
        ("driver", Box::new(Driver::new(&input))),
        ("retrofire", Box::new(Retrofire::new(scene))),
        ("reference", Box::new(Reference(scene, None))),
    ];
    let is_wanted = |name: &str| only.is_none_or(|only| only.split(',').any(|wanted| wanted == name));
    contenders.retain(|(name, _)| is_wanted(name));
    let mut rows: Vec<Row> = measure(contenders)?;
    // Preparing takes no turns with the others, which would pay for freeing what it allocates.
    if is_wanted("prepare") {
        rows.extend(measure(vec![("prepare", Box::new(Preparation::new(gpu, scene)?))])?);
    }
    let expected = rows.iter().rev().find_map(|row| row.area).unwrap_or(0.0);
    rows.iter().try_for_each(|row| require_area(row, expected))?;
    Ok(rows)
}

fn print(report: &mut Report, scene: &str, rows: &[Row]) {
    for &Row { contender, median_ms, memory_bytes, recording_ms, .. } in rows {
        let sizes =
            ["scratch_bytes", "output_bytes"].into_iter().zip(memory_bytes.into_iter().flatten().map(Value::from));
        let details = sizes.chain(recording_ms.map(|ms| ("recording_ms", ms.into())));
        report.add(scene, contender, median_ms, details.map(|(key, value)| (key.to_owned(), value)).collect());
    }
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let value_of = |flag: &str| arguments.iter().find_map(|argument| argument.strip_prefix(flag));
    let gpu = Gpu::new()?;
    if let Some(contender) = value_of(studies::COLD_START_FLAG) {
        return studies::cold_start(&gpu, contender);
    }
    let mut report = Report::new(&gpu.name())?;
    let named: Vec<&str> =
        arguments.iter().map(String::as_str).filter(|argument| !argument.starts_with("--")).collect();
    for &name in if named.is_empty() { &DEFAULT_SCENES[..] } else { &named } {
        let rows = match name {
            "decals" => studies::decals(&gpu)?,
            "cutaway" => studies::cutaway(&gpu)?,
            "growth" => studies::growth(&gpu)?,
            "parts" => assemblies::parts(&gpu)?,
            "cap-drawing" => cap_drawing::run(&gpu)?,
            "instances" => assemblies::instances(&gpu)?,
            "start-up" => studies::start_up()?,
            "huge" => studies::huge(&gpu)?,
            _ => compare(&gpu, &Scene::named(name)?, value_of("--only="))?,
        };
        print(&mut report, name, &rows);
    }
    report.finish()
}
