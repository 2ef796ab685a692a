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

fn nudged(random: &mut Rng, value: f32) -> f32 {
    (0..random.u8(..4)).fold(value, |value, _| if random.bool() { value.next_up() } else { value.next_down() })
}

/// Moves a point to within a few ulp of a plane, along the axis that needs the least movement.
fn grazing(random: &mut Rng, mut point: [f32; 4], plane: [f32; 4]) -> [f32; 4] {
    let axis: usize = (0..4).max_by(|&a, &b| plane[a].abs().total_cmp(&plane[b].abs())).unwrap_or(0);
    let others: f64 = (0..4).filter(|&i| i != axis).map(|i| f64::from(plane[i]) * f64::from(point[i])).sum();
    if plane[axis] != 0.0 {
        point[axis] = nudged(random, (-others / f64::from(plane[axis])) as f32);
    }
    point
}

/// A plane that differs from `plane` by anything from an ulp to a thousandth.
fn nearly(random: &mut Rng, plane: [f32; 4]) -> [f32; 4] {
    let change: f32 = 10_f32.powf(between(random, -9.0, -3.0));
    plane.map(|c| nudged(random, c) + change * between(random, -1.0, 1.0))
}

fn corners(random: &mut Rng, planes: &[(u32, [f32; 4])]) -> [[f32; 4]; 3] {
    let plain = [(); 3].map(|()| point(random));
    let shrunk = |size: f32| plain.map(|corner| std::array::from_fn(|i| plain[0][i] + size * corner[i]));
    match random.u8(..20) {
        // Scattered, with sizes from a thirtieth of the window to larger than it.
        0..7 => shrunk(10_f32.powf(between(random, -2.0, 0.0))),
        // A few ulp from one plane or two, with some corners or with all.
        7..11 => {
            let chosen = [(); 2].map(|()| planes[random.usize(..planes.len())].1);
            plain.map(|corner| chosen[..random.usize(..=2)].iter().fold(corner, |p, &plane| grazing(random, p, plane)))
        }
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
            0..2 => ("frustum", Volume::clip_space()),
            2..4 => {
                let rows = [[1.0, 0.1, 0.2, 0.0], [-0.1, 1.0, 0.1, 0.1], [0.2, -0.1, 1.0, 0.0], [0.0, 0.1, 0.1, 1.0]];
                ("camera", Volume::from_matrix(rows.map(|row| row.map(|c| c + between(random, -0.1, 0.1)))))
            }
            4..6 => {
                let sides = Volume::clip_space().planes().unwrap();
                let mut twin = |_| {
                    let plane = if random.bool() { first } else { sides[random.usize(..sides.len())].1 };
                    let sign: f32 = if random.u8(..24) == 0 { -1.0 } else { 1.0 };
                    nearly(random, plane.map(|c| sign * c))
                };
                ("nearly parallel planes", (0..8).map(&mut twin).fold(Volume::clip_space(), Volume::with_plane))
            }
            6 => {
                let wedge = [first, nearly(random, first), second, nearly(random, [1.0, 0.0, 0.0, 1.0])];
                let cutaway = wedge.into_iter().fold(Volume::everything(), Volume::with_plane);
                (
                    "nearly parallel cutaway",
                    Volume::clip_space().with_plane(nearly(random, second)).with_cutaway(cutaway),
                )
            }
            7..9 => ("frustum and planes", Volume::clip_space().with_plane(first).with_plane(second).with_plane(third)),
            _ => (
                "cutaway",
                Volume::clip_space().with_cutaway(Volume::everything().with_plane(first).with_plane(second)),
            ),
        };
        let planes = volume.planes().unwrap();
        let mut vertices = Vec::new();
        for _ in 0..count {
            vertices.extend(
                corners(random, &planes).into_iter().take(corner_count).map(|[x, y, z, w]| [x, y, z, w, random.f32()]),
            );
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
                let corner_count: usize = batch.vertices.len() / report.checked as usize;
                let first =
                    report.mismatches[0].source.and_then(|k| batch.vertices.chunks(corner_count).nth(k as usize));
                println!("its vertices: {first:?}");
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
        println!("{kind:<48} {checked:>10} checked, {wrong} wrong");
    }
    let [checked, wrong] = [0, 1].map(|column| totals.values().map(|row| row[column]).sum::<u64>());
    println!("{}: {checked} checked, {wrong} wrong", gpu.name());
    if checked == count && wrong == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
