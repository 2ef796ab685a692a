//! Checks what happens if `decide` and `write` disagree about a polygon, as a driver's division could make them.

use crate::gpu::clipper::Clipper;
use crate::gpu::pipeline::cache::Pipeline;
use crate::gpu::pipeline::settings::{PlaneSet, Reads};
use crate::gpu::pipeline::stages::Stage;
use crate::harness::headless::Gpu;
use crate::input::mesh::Mesh;
use crate::input::options::{Options, RESTART, Topology};
use crate::output::clipped::Clipped;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// Every fifth triangle is counted wrongly.
const FAULTY: u32 = 5;

/// Clips with a `decide` stage that applies `fault` to what is `kept` of each faulty triangle.
fn clip_with(gpu: &Gpu, mesh: &Mesh, fault: &str) -> Clipped {
    let options = Options::new().with_topology(Topology::PolygonList).with_source_ids(true).with_outlines(true);
    let clipper = Clipper::with_options(gpu.device(), &VertexLayout::xyzw(16, 0), options).unwrap();
    let settings = clipper.settings(PlaneSet::ClipSpace, Reads::Indices);
    let source = Stage::Decide.source(settings);
    let sound = "let kept = cut_polygon();";
    let faulty = format!("var kept = cut_polygon(); if source.primitive.source % {FAULTY}u == 0u {{ {fault} }}");
    assert_eq!(source.matches(sound).count(), 1);
    let planted = Pipeline::new((gpu.device(), None), Stage::Decide, source.replace(sound, &faulty)).unwrap();
    clipper.shared.pipelines.compiled.lock().unwrap().insert((Stage::Decide, settings), planted);
    clipper.clip_blocking(gpu.queue(), mesh, &Volume::clip_space()).unwrap()
}

fn triangles_of(result: &Clipped, source: u32) -> Vec<Vec<[f32; 4]>> {
    result.primitives().filter(|own| own.source() == Some(source)).map(|own| own.positions().collect()).collect()
}

#[test]
fn a_piece_that_is_counted_wrongly_stays_valid_and_in_its_place_and_is_reported() {
    let gpu = Gpu::new().unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut coordinate = || 6.0 * random.f32() - 3.0;
    let vertices: Vec<[f32; 4]> = (0..900).map(|_| [coordinate(), coordinate(), 0.5, 1.0]).collect();
    let indices: Vec<u32> = (0..300).flat_map(|k| [3 * k, 3 * k + 1, 3 * k + 2, RESTART]).collect();
    let mesh = Mesh::new(&vertices).with_indices(&indices);
    let sound = clip_with(&gpu, &mesh, "");
    assert_eq!(sound.stats().inconsistent, 0);

    for fault in [
        "kept.corner_count += u32(kept.corner_count > 0u);",
        "kept.corner_count -= u32(kept.corner_count > 3u);",
        "kept.cut_edges = 1u;",
        "kept = Piece(5u, 31u, CLIPPED);",
    ] {
        let result = clip_with(&gpu, &mesh, fault);
        let mut changed = 0;
        for source in 0..300 {
            let [found, expected] = [&result, &sound].map(|result| triangles_of(result, source));
            let cuts = |result: &Clipped| {
                result.outline().iter().filter(|cut| cut.source == source).copied().collect::<Vec<_>>()
            };
            let is_same = found == expected && cuts(&result) == cuts(&sound);
            changed += u32::from(!is_same);
            assert!(is_same || source % FAULTY == 0, "{fault} changed triangle {source}");
            let has_no_area = |triangle: &Vec<[f32; 4]>| triangle[1] == triangle[2];
            assert!(found.iter().all(|triangle| expected.contains(triangle) || has_no_area(triangle)), "{fault}");
            assert!(found.iter().flatten().all(|&[x, y, z, w]| x.abs().max(y.abs()).max(z) <= w && w > 0.0), "{fault}");
            assert!(
                cuts(&result).iter().all(|cut| cuts(&sound).contains(cut) || cut.ends[0] == cut.ends[1]),
                "{fault}"
            );
        }
        assert!(result.primitives().map(|triangle| triangle.source()).is_sorted());
        assert!(changed > 10 && result.stats().inconsistent == changed, "{fault}: {changed}, {:?}", result.stats());
    }
}
