//! The three segment clippers of `planar`, on 1,000 segments of each kind: `cargo bench --bench lines`.

#[path = "support/report.rs"]
mod report;

use report::{Report, Result};
use std::hint::black_box;
use std::time::Instant;
use wgpu_clip::planar::{Point, Rect, cohen_sutherland, liang_barsky, nicholl_lee_nicholl};

type Clip = fn([Point; 2], &Rect) -> wgpu_clip::Result<Option<[Point; 2]>>;

const SEGMENT_COUNT: u32 = 1000;
const ROUNDS: usize = 20_001;

fn main() -> Result<()> {
    let mut report = Report::new("the CPU")?;
    let window = Rect::new([-1.0; 2], [1.0; 2])?;
    let algorithms: [(&str, Clip); 3] = [
        ("cohen-sutherland", cohen_sutherland),
        ("liang-barsky", liang_barsky),
        ("nicholl-lee-nicholl", nicholl_lee_nicholl),
    ];
    // How far the starts are spread, and how long the segments are.
    for (kind, spread, length) in [("inside", 0.9, 0.1), ("mostly-outside", 10.0, 0.5), ("crossing", 3.0, 6.0)] {
        let mut random = fastrand::Rng::with_seed(1);
        let mut near = |center: Point, reach: f64| center.map(|c| c + reach * (2.0 * random.f64() - 1.0));
        let segment = |_| {
            let start = near([0.0; 2], spread);
            [start, near(start, length)]
        };
        let segments: Vec<[Point; 2]> = (0..SEGMENT_COUNT).map(segment).collect();
        for (name, clip) in algorithms {
            let time_all = |_| -> f64 {
                let start = Instant::now();
                segments.iter().for_each(|&segment| drop(black_box(clip(segment, &window))));
                start.elapsed().as_secs_f64()
            };
            let mut seconds: Vec<f64> = (0..ROUNDS).map(time_all).collect();
            seconds.sort_by(f64::total_cmp);
            report.add(kind, name, 1e3 * seconds[ROUNDS / 2], Default::default());
        }
    }
    report.finish()
}
