//! Compiling ahead, and the app's pipeline cache.

use crate::support::random::{self, Kind};
use crate::support::*;
use wgpu_clip::*;

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn after_compiling_on_another_thread_no_recording_of_the_workload_compiles() {
    let gpu = new_gpu();
    let clipper = Clipper::with_options(gpu.device(), &bare(), tagged()).unwrap();
    let workload = Workload::planes(7).with_indexed_batches().with_unindexed_batches().with_many_volumes();
    std::thread::scope(|scope| scope.spawn(|| clipper.clone().compile(gpu.queue(), &workload)).join())
        .unwrap()
        .unwrap();
    let pipeline_count = || gpu.device().get_internal_counters().hal.compute_pipelines.read();
    let compiled = pipeline_count();

    let vertices: Vec<Position> = random::triangles(Kind::Uniform, 50_000, 1).iter().map(random::position).collect();
    let indices: Vec<u32> = (0..150_000).collect();
    let (vertex_buffer, index_buffer) = (gpu.buffer(&vertices).unwrap(), gpu.buffer(&indices).unwrap());
    let few = Mesh::new(&vertices[..300]);
    let prepared = clipper.prepare(gpu.queue(), &few, Grouping::InOrder).unwrap();
    let unindexed = Batch::new(&vertex_buffer, 150_000);
    let indexed = unindexed.clone().with_indices(&index_buffer, wgpu::IndexFormat::Uint32, 150_000);
    let volumes = [
        Volume::everything().with_plane([1.0, 0.0, 0.0, 0.0]),
        Volume::clip_space(),
        Volume::from_box([-1.0; 3], [2.0; 3]),
        Volume::clip_space().with_plane([1.0, 0.0, 0.0, 0.0]),
    ];
    let mut kept = clipper.append_buffer(1000).unwrap();
    for volume in &volumes {
        for batch in [unindexed.clone(), indexed.clone(), indexed.clone().with_range(0..0)] {
            gpu.run(|encoder| clipper.record(encoder, &batch, volume, &mut kept)).unwrap();
        }
        for batch in [unindexed.clone().with_range(0..300), indexed.clone().with_range(0..300), (&prepared).into()] {
            gpu.run(|encoder| clipper.record(encoder, &batch, volume, &mut kept)).unwrap();
            assert_checks(&bare(), &few, volume, &gpu.read(|encoder| kept.read(encoder)).unwrap()[0]);
        }
    }
    let mut ranges = clipper.append_buffer_with_ranges(1000, 4).unwrap();
    gpu.run(|encoder| clipper.record(encoder, &(&prepared).into(), &volumes, &mut ranges)).unwrap();
    assert_eq!(pipeline_count(), compiled);

    clipper.compile(gpu.queue(), &Workload::clip_space().with_prepared_meshes()).unwrap();
    assert!(pipeline_count() > compiled);
}

#[test]
fn a_workload_that_cannot_be_recorded_is_refused() {
    let polygons = clipper(&bare(), tagged().with_topology(Topology::PolygonList));
    for (workload, words) in [
        (Workload::planes(6), "names no batches"),
        (Workload::planes(15).with_indexed_batches(), "limit is 14"),
        (Workload::clip_space().with_prepared_meshes(), "cannot be prepared"),
    ] {
        assert!(polygons.compile(GPU.queue(), &workload).unwrap_err().to_string().contains(words));
    }
}
