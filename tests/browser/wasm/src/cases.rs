//! Clipping and capping.

use crate::file::{self, Job};
use crate::model::{Fate, Forgiving};
use wgpu_clip::*;

const FILES: [&str; 3] = [
    include_str!("../../../cases/triangles.json"),
    include_str!("../../../cases/primitives.json"),
    include_str!("../../../cases/precision.json"),
];

/// Returns how many clips that took.
pub async fn the_shared_cases_pass_the_checker(gpu: &Forgiving) -> usize {
    let first = Clipper::new(&gpu.device, &VertexLayout::xyzw(16, 0)).unwrap();
    let mut clip_count = 0;
    for text in FILES {
        let cases: Vec<serde_json::Value> = serde_json::from_str(text).unwrap();
        crate::log(&format!("{} cases", cases.len()));
        for (job, case) in file::parse(text).unwrap().0.iter().zip(cases) {
            // Polygons can neither be prepared nor clipped in high precision.
            let is_polygons = case["topology"] == "polygon-list";
            for precision in [Precision::Fast, Precision::High].into_iter().take(if is_polygons { 1 } else { 2 }) {
                let clipper = first.reconfigured(&job.layout, job.options.with_precision(precision)).unwrap();
                let mut results = vec![clipper.clip_async(&gpu.queue, &job.mesh(), &job.volume).await.unwrap()];
                if !is_polygons {
                    results.push(clip_prepared(gpu, &clipper, job).await);
                }
                for result in results {
                    let report = check(&job.layout, &job.mesh(), &job.volume, &result).unwrap();
                    assert!(report.passed(), "{}, {precision:?}: {report}", case["name"]);
                    assert_eq!(result.stats().invalid, case["expect"]["invalid"], "{}", case["name"]);
                    clip_count += 1;
                }
            }
        }
    }
    assert!(clip_count > 100);
    clip_count
}

async fn clip_prepared(gpu: &Forgiving, clipper: &Clipper, job: &Job) -> Clipped {
    let mesh = clipper.prepare(&gpu.queue, &job.mesh(), Grouping::ByLocation).unwrap();
    let mut kept =
        clipper.append_buffer(Capacity::worst_case(job.options, &job.volume, job.primitive_count() as u32)).unwrap();
    gpu.frame(Fate::Runs, |encoder| clipper.record(encoder, &(&mesh).into(), &job.volume, &mut kept)).unwrap();
    gpu.read(&kept).await.unwrap()
}

pub async fn a_cut_is_capped_as_on_the_cpu(gpu: &Forgiving) {
    let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
    let tetrahedron = Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
    let (layout, tip) = (VertexLayout::xyz(12, 0), Volume::everything().with_plane([0.0, 0.0, 1.0, -0.5]));
    let clipper = Clipper::new(&gpu.device, &layout).unwrap();
    let solid = section::Capper::new().cap_async(&clipper, &gpu.queue, &tetrahedron, &tip).await.unwrap();
    assert!(
        solid.caps()[0].area == 0.125 && solid == section::cap(&layout, Options::new(), &tetrahedron, &tip).unwrap()
    );
}

pub async fn a_scene_passes_the_checker(gpu: &Forgiving) {
    let mut scene = Scene::new();
    let sail = scene.add_mesh(&Mesh::new(&[
        [0_f32, 0., 0.],
        [2., 0., 0.],
        [0., 1., 0.],
        [0., 1., 0.],
        [1., 1., 0.],
        [0., 2., 0.],
    ]));
    for (x, width) in [(0.0, 1.0), (3.0, 1.0), (6.0, 1.0), (5.0, -1.0)] {
        scene.add_instance(sail, [[width, 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [x, 0., 0., 1.]]).unwrap();
    }
    let (layout, volume) = (VertexLayout::xyz(12, 0), Volume::everything().with_plane([-1.0, 0.0, 0.0, 4.0]));
    let clipper = Clipper::with_options(&gpu.device, &layout, Options::new().with_source_ids(true)).unwrap();
    let kept = clipper.clip_scene_async(&gpu.queue, &scene, &volume).await.unwrap();
    assert!(
        kept.whole() == [0] && kept.cut().len() == 2 && check_scene(&layout, &scene, &volume, &kept).unwrap().passed()
    );
}
