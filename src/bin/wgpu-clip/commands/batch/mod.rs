//! The `batch` command: it clips each batch of a JSON [`file`](mod@file), and prints the results as JSON.

mod file;

use crate::cut::backend::{Backend, BackendKind};
use crate::formats::input::{read_file, read_stream};
use crate::support::console::say;
use crate::support::result::CliResult;
use crate::support::{json, text};
use file::Job;
use serde_json::Value;
use std::path::Path;
use wgpu_clip::{Batch, Capacity, Clipped, Primitive};

const MAX_FILE_BYTES: u64 = 256 << 20;

pub fn run(path: &Path, kind: BackendKind) -> CliResult<()> {
    let is_standard_input = path == Path::new("-");
    let name = if is_standard_input { "standard input".to_owned() } else { path.display().to_string() };
    let bytes = if is_standard_input {
        read_stream(std::io::stdin().lock(), MAX_FILE_BYTES)
    } else {
        read_file(path, MAX_FILE_BYTES)
    };
    let parsed = bytes.and_then(|bytes| file::parse(&text::decode(&bytes)));
    let (jobs, is_array) = parsed.map_err(|error| format!("{name}: {error}"))?;

    let backend = Backend::new(kind)?;
    let result = |(i, job): (usize, &Job)| clip(&backend, job).map_err(|error| format!("{name}: batch {i}: {error}"));
    let results: Vec<String> = jobs.iter().enumerate().map(result).collect::<Result<_, _>>()?;
    say(if is_array { format!("[{}]", results.join(",\n")) } else { results.concat() })
}

fn clip(backend: &Backend, job: &Job) -> CliResult<String> {
    let mut kept = backend.clip(&job.layout, job.options, &job.mesh(), &job.volume, job.primitive_count())?;
    let capacity = job.capacity.unwrap_or(u64::MAX).min(kept.stats().needed.into()) as u32;
    let overflowed = capacity < kept.stats().needed;
    if overflowed {
        kept = clip_into(backend, job, Capacity::from(capacity))?.unwrap_or(kept);
    }
    let show = |primitive: Primitive| -> String {
        let positions: Value = primitive.positions().map(|position| json::numbers(&position)).collect();
        let attribute = |(i, &width): (usize, &usize)| -> Value {
            primitive.attribute(i).map(|value| json::numbers(&value[..width])).collect()
        };
        let attributes: Value = job.attribute_widths.iter().enumerate().map(attribute).collect();
        format!(r#"{{"source":{},"positions":{positions},"attributes":{attributes}}}"#, primitive.source().unwrap_or(0))
    };
    let primitives: Vec<String> = kept.primitives().take(capacity as usize).map(show).collect();
    let mut stats = kept.stats();
    stats.overflowed |= overflowed;
    Ok(format!(r#"{{"primitives":[{}],"stats":{}}}"#, primitives.join(",\n"), json::stats(stats)))
}

/// Replays an overflow as an app would meet it. The CPU has no buffer to overflow.
fn clip_into(backend: &Backend, job: &Job, capacity: Capacity) -> CliResult<Option<Clipped>> {
    let Backend::Gpu(gpu, clipper) = backend else { return Ok(None) };
    let clipper = clipper.reconfigured(&job.layout, job.options)?;
    let vertices = gpu.buffer(&job.floats)?;
    let indices = gpu.buffer(job.indices.as_deref().unwrap_or_default())?;
    let mut batch = Batch::new(&vertices, job.vertex_count as u32);
    if let Some(count) = job.indices.as_ref().map(Vec::len) {
        batch = batch.with_indices(&indices, wgpu_clip::wgpu::IndexFormat::Uint32, count as u32);
    }
    let mut kept = clipper.append_buffer(capacity)?;
    let mut ranges = gpu.read(|encoder| {
        clipper.record(encoder, &batch, &job.volume, &mut kept)?;
        kept.read(encoder)
    })?;
    Ok(ranges.pop())
}
