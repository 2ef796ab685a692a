//! `cargo test --release --test soak -- COUNT SEED`: clips seeded primitives of every hard kind, and checks each.

use fastrand::Rng;
use std::collections::BTreeMap;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Clipper, Format, Interpolation, Mesh, Options, Precision, Topology, VertexLayout, Volume};

/// A position in clip space, and one attribute.
type Vertex = [f32; 5];

const PRIMITIVES_IN_A_BATCH: u64 = 20_000;

fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

fn point(random: &mut Rng) -> [f32; 4] {
    [(-3.0, 3.0), (-3.0, 3.0), (-1.0, 2.0), (-0.25, 1.75)].map(|(low, high)| between(random, low, high))
}

fn corners(random: &mut Rng) -> [[f32; 4]; 3] {
    let plain = [(); 3].map(|()| point(random));
    let shrunk = |size: f32| plain.map(|corner| std::array::from_fn(|i| plain[0][i] + size * corner[i]));
    match random.u8(..20) {
        // Scattered, with sizes from a thirtieth of the window to larger than it.
        0..11 => shrunk(10_f32.powf(between(random, -2.0, 0.0))),
        // Tied: on planes, and through their edges and corners.
        11..13 => plain.map(|corner| corner.map(|c| (1.5 * c).round())),
        // Vast.
        13..15 => {
            let reach = 10_f32.powf(between(random, 0.0, 12.0));
            plain.map(|[x, y, z, _]| [x * reach, y * reach, z, 1.0])
        }
        // Tiny, and some of those astride a plane.
        15..19 => {
            let shift = if random.u8(..4) == 0 { plain[0][3] - plain[0][0] } else { 0.0 };
            shrunk(10_f32.powf(between(random, -8.0, -3.0))).map(|[x, y, z, w]| [x + shift, y, z, w])
        }
        // Invalid.
        _ => {
            let mut broken = plain;
            broken[0][random.usize(..4)] = [f32::NAN, f32::INFINITY, f32::MIN, 2e36][random.usize(..4)];
            broken
        }
    }
}

struct Batch {
    /// What it is counted under.
    kind: String,
    options: Options,
    volume: Volume,
    vertices: Vec<Vertex>,
}

impl Batch {
    fn new(random: &mut Rng, count: u64) -> Self {
        let (topology, corner_count) = match random.u8(..10) {
            0..7 => (Topology::TriangleList, 3),
            7..9 => (Topology::LineList, 2),
            _ => (Topology::PointList, 1),
        };
        let precision = if random.u8(..10) == 0 { Precision::High } else { Precision::Fast };
        let is_whole = random.bool();
        let mut plane = || {
            let plane =
                [(-2.0, 2.0), (-2.0, 2.0), (-1.0, 1.0), (0.0, 2.5)].map(|(low, high)| between(random, low, high));
            if is_whole { plane.map(f32::round) } else { plane }
        };
        let [first, second, third] = [plane(), plane(), plane()];
        let (shape, volume) = match random.u8(..10) {
            0..5 => ("frustum", Volume::clip_space()),
            5..8 => ("frustum and planes", Volume::clip_space().with_plane(first).with_plane(second).with_plane(third)),
            _ => (
                "cutaway",
                Volume::clip_space().with_cutaway(Volume::everything().with_plane(first).with_plane(second)),
            ),
        };
        let mut vertices = Vec::new();
        for _ in 0..count {
            vertices
                .extend(corners(random).into_iter().take(corner_count).map(|[x, y, z, w]| [x, y, z, w, random.f32()]));
        }
        let options = Options::new().with_topology(topology).with_precision(precision).with_source_ids(true);
        Self { kind: format!("{topology:?}, {precision:?}, {shape}"), options, volume, vertices }
    }
}

fn main() -> ExitCode {
    let numbers: Vec<u64> =
        std::env::args().skip(1).map(|word| word.parse().expect("give a count and a seed")).collect();
    let [count, seed] = numbers[..] else { panic!("give a count and a seed") };
    let gpu = Gpu::new().unwrap();
    let layout = VertexLayout::xyzw(20, 0).with_attribute(16, Format::Float32, Interpolation::Perspective);
    let first = Clipper::new(gpu.device(), &layout).unwrap();
    let next_batch = AtomicU64::new(0);
    // For each kind of batch: the primitives that were checked, and the mismatches.
    let totals: Mutex<BTreeMap<String, [u64; 2]>> = Mutex::default();
    let work = || {
        for number in std::iter::repeat_with(|| next_batch.fetch_add(1, Ordering::Relaxed)) {
            let Some(left @ 1..) = count.checked_sub(number * PRIMITIVES_IN_A_BATCH) else { break };
            let batch = Batch::new(&mut Rng::with_seed(seed << 32 | number), left.min(PRIMITIVES_IN_A_BATCH));
            let mesh = Mesh::new(&batch.vertices);
            let kept = first
                .reconfigured(&layout, batch.options)
                .unwrap()
                .clip_blocking(gpu.queue(), &mesh, &batch.volume)
                .unwrap();
            let report = wgpu_clip::check(&layout, &mesh, &batch.volume, &kept).unwrap();
            if !report.passed() {
                println!(
                    "seed {seed}, batch {number} ({}; {:?}): {report}",
                    batch.kind,
                    batch.volume.planes().unwrap()
                );
            }
            let mut totals = totals.lock().unwrap();
            let [checked, wrong] = totals.entry(batch.kind).or_default();
            *checked += u64::from(report.checked);
            *wrong += u64::from(report.mismatch_count + kept.stats().inconsistent);
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });

    let totals = totals.into_inner().unwrap();
    for (kind, [checked, wrong]) in &totals {
        println!("{kind:<42} {checked:>10} checked, {wrong} wrong");
    }
    let [checked, wrong] = [0, 1].map(|column| totals.values().map(|row| row[column]).sum::<u64>());
    println!("{}: {checked} checked, {wrong} wrong", gpu.name());
    if checked == count && wrong == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
