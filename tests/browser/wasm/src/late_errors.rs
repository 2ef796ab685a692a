//! A browser reports an error only after the call that caused it has returned.

use crate::model::{Fate, Forgiving};
use crate::refuse_next;
use wgpu_clip::*;

const TRIANGLE: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 0.5, 0.0]];

fn left_of_one() -> Volume {
    Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0])
}

#[track_caller]
fn assert_says<T>(result: Result<T>, words: &str) {
    let message = result.err().unwrap_or_else(|| panic!("it should fail for {words}")).to_string();
    assert!(message.contains(words), "{message:?} should mention {words:?}");
}

pub async fn what_the_device_refuses_is_reported_and_made_again(gpu: &Forgiving) {
    let triangles = TRIANGLE.repeat(500);
    let vertices = gpu.buffer(bytemuck::cast_slice(&triangles));
    for label in ["wgpu_clip::emit", "wgpu_clip::work", "wgpu_clip::vertices"] {
        let clipper = Clipper::new(&gpu.device, &VertexLayout::xyz(12, 0)).unwrap();
        let mut kept = clipper.append_buffer(1000).unwrap();
        let mut frame = || {
            gpu.frame(Fate::Runs, |encoder| {
                clipper.record(encoder, &Batch::new(&vertices, 1500), &left_of_one(), &mut kept)?;
                kept.read_stats(encoder)
            })
        };
        refuse_next(label);
        assert_says(frame().unwrap().await, "rejected");
        gpu.settle().await;
        assert_says(frame(), label);
        assert_eq!(frame().unwrap().await.unwrap()[0].needed, 1000, "{label}");
    }

    let (clipper, mesh) = (Clipper::new(&gpu.device, &VertexLayout::xyz(12, 0)).unwrap(), Mesh::new(&triangles));
    for label in ["wgpu_clip::emit", "wgpu_clip::input", "wgpu_clip::indices", "wgpu_clip::read"] {
        refuse_next(label);
        assert_says(clipper.clip_async(&gpu.queue, &mesh, &left_of_one()).await, label);
        assert_eq!(clipper.clip_async(&gpu.queue, &mesh, &left_of_one()).await.unwrap().primitives().len(), 1000);
    }
}

pub async fn a_refused_output_or_mesh_is_an_error_from_then_on(gpu: &Forgiving) {
    let clipper = Clipper::new(&gpu.device, &VertexLayout::xyz(12, 0)).unwrap();
    for label in ["wgpu_clip::indices", "wgpu_clip::prepared::bounds"] {
        refuse_next(label);
        let mesh = clipper.prepare(&gpu.queue, &Mesh::new(&TRIANGLE), Grouping::InOrder).unwrap();
        let mut kept = clipper.append_buffer(10).unwrap();
        gpu.settle().await;
        for _ in 0..2 {
            assert_says(
                gpu.frame(Fate::Runs, |encoder| clipper.record(encoder, &(&mesh).into(), &left_of_one(), &mut kept)),
                label,
            );
        }
    }
}

pub async fn a_bad_buffer_of_the_apps_goes_to_its_error_handler(gpu: &Forgiving) {
    let clipper = Clipper::new(&gpu.device, &VertexLayout::xyz(12, 0)).unwrap();
    let mut kept = clipper.append_buffer(10).unwrap();
    for is_destroyed in [true, false] {
        let vertices = gpu.buffer(bytemuck::cast_slice(&TRIANGLE));
        if is_destroyed {
            vertices.destroy();
        }
        gpu.settle().await;
        let errors_before = gpu.errors();
        gpu.frame(Fate::Runs, |encoder| clipper.record(encoder, &Batch::new(&vertices, 3), &left_of_one(), &mut kept))
            .unwrap();
        let primitive_count = gpu.read(&kept).await.unwrap().primitives().len();
        gpu.settle().await;
        assert_eq!((gpu.errors() > errors_before, primitive_count), (is_destroyed, if is_destroyed { 0 } else { 2 }));
    }
}
