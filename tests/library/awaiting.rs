//! The async forms, on an executor that knows nothing of wgpu.

use crate::support::random::{self, Kind};
use crate::support::solids::Shape;
use crate::support::*;
use pollster::block_on;
use wgpu_clip::*;

fn sendable<T: Send>(future: T) -> T {
    future
}

#[test]
fn clipping_and_capping_give_what_the_blocking_forms_do() {
    let (torus, clipper) = (Shape::torus(0.4, 20), clipper(&world(), tagged()));
    let (mesh, volume) = (torus.mesh(), Volume::everything().with_plane([0.3, 1.0, 0.2, 0.1]));
    let clipped = block_on(sendable(clipper.clip_async(GPU.queue(), &mesh, &volume))).unwrap();
    assert!(clipped.stats().clipped > 20 && clipped == on_gpu(&world(), tagged(), &mesh, &volume));
    let capped = block_on(sendable(section::Capper::new().cap_async(&clipper, GPU.queue(), &mesh, &volume))).unwrap();
    assert!(
        capped.caps().len() == 2 && capped == section::cap_blocking(&clipper, GPU.queue(), &mesh, &volume).unwrap()
    );
    let mut scene = Scene::new();
    let ring = scene.add_mesh(&mesh);
    scene.add_instance(ring, glam::Mat4::IDENTITY.to_cols_array_2d()).unwrap();
    let capper = section::Capper::new();
    let parts = block_on(sendable(capper.cap_scene_async(&clipper, GPU.queue(), &scene, &volume))).unwrap();
    assert_eq!(parts.cut()[0].caps().len(), 2);
    assert_eq!(parts, capper.cap_scene_blocking(&clipper, GPU.queue(), &scene, &volume).unwrap());
    let bad = volume.with_plane([f32::NAN; 4]);
    assert!(matches!(block_on(clipper.clip_async(GPU.queue(), &mesh, &bad)), Err(Error::Volume(_))));
}

#[test]
fn a_read_back_can_be_awaited_before_it_is_submitted_and_with_nobody_polling() {
    let kept =
        record(&clipper(&rich(), tagged()), &random::triangles(Kind::Uniform, 10, 2), &Volume::clip_space(), 100);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    let [mut awaited, mut abandoned] = [(); 2].map(|()| kept.read_stats(&mut encoder).unwrap());
    for pending in [&mut awaited, &mut abandoned] {
        assert!(
            std::pin::pin!(pending).poll(&mut std::task::Context::from_waker(std::task::Waker::noop())).is_pending()
        );
    }
    drop(abandoned);
    GPU.queue().submit([encoder.finish()]);
    assert_eq!(block_on(&mut awaited).unwrap()[0].input, 10);
    assert!(block_on(awaited).unwrap_err().to_string().contains("taken already"));
}
