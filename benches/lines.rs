//! The three segment clippers of `planar`, on 1,000 segments of each kind: `cargo bench --bench lines`.

use criterion::Criterion;
use std::hint::black_box;
use wgpu_clip::planar::{Point, Rect, cohen_sutherland, liang_barsky, nicholl_lee_nicholl};

type Clip = fn([Point; 2], &Rect) -> wgpu_clip::Result<Option<[Point; 2]>>;

fn main() -> wgpu_clip::Result<()> {
    let mut criterion = Criterion::default().configure_from_args();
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
        let segments: Vec<[Point; 2]> = (0..1000).map(segment).collect();
        let mut group = criterion.benchmark_group(kind);
        for (name, clip) in algorithms {
            let kept =
                || segments.iter().filter(|&&segment| matches!(black_box(clip(segment, &window)), Ok(Some(_)))).count();
            group.bench_function(name, |bencher| bencher.iter(kept));
        }
    }
    criterion.final_summary();
    Ok(())
}
