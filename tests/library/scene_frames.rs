//! A scene that changes from frame to frame, some of which never run.

use crate::support::model::{FAILURES, Fate, Forgiving};
use crate::support::scenes::{self, Painter, placement};
use crate::support::solids::Shape;
use crate::support::*;
use fastrand::Rng;
use wgpu_clip::*;

fn change(scene: &mut Scene, mesh_count: &mut u32, random: &mut Rng) {
    let numbers: Vec<u32> = scene.instances().map(|(number, _)| number).collect();
    let result = match (random.u8(..12), random.choice(numbers)) {
        (0, _) => {
            *mesh_count = 1 + scene.add_mesh(&Shape::torus(0.4, random.u32(3..30)).mesh());
            Ok(())
        }
        (1, Some(number)) => scene.remove_instance(number),
        (2, Some(number)) => scene.set_hidden(number, random.bool()),
        (3, Some(number)) => scene.set_exempt(number, random.bool()),
        (4..7, Some(number)) => scene.set_matrix(number, placement(random)),
        _ => scene.add_instance(random.u32(..*mesh_count), placement(random)).map(drop),
    };
    result.unwrap();
}

#[test]
fn after_any_changes_and_failures_the_output_is_that_of_the_last_frame_that_ran() {
    let harness = new_gpu();
    let gpu = Forgiving::new(harness.device(), harness.queue());
    let clipper = Clipper::with_options(&gpu.device, &world(), tagged().with_outlines(true)).unwrap();
    let workload = Workload::planes(1).with_scenes();
    clipper.compile(&gpu.queue, &workload).unwrap();
    let pipeline_count = || gpu.device.get_internal_counters().hal.compute_pipelines.read();
    let compiled = pipeline_count();
    let volume = Volume::everything().with_plane([-0.8, -0.3, -0.5, 0.2]);
    for seed in 0..caps::rounds(6) as u64 {
        let (mut random, mut scene, mut mesh_count) = (Rng::with_seed(seed), scenes::of_solids(0, 0), 5);
        let mut kept = clipper.scene_buffer(&scene, 30_000).unwrap();
        let painter = Painter::new(&harness, &kept, false);
        let mut shown = scene.clone();
        for frame in 0..16 {
            let fate = if random.bool() { Fate::Runs } else { FAILURES[random.usize(..3)] };
            gpu.frame(fate, |encoder| {
                for _ in 0..random.usize(1..3) {
                    (0..random.usize(..6)).for_each(|_| change(&mut scene, &mut mesh_count, &mut random));
                    clipper.record_scene(encoder, &scene, &volume, &mut kept).unwrap();
                }
            });
            if fate == Fate::Runs {
                shown = scene.clone();
            }
            if random.u8(..3) == 0 || frame == 15 {
                let found = harness.read(|encoder| kept.read(encoder)).unwrap();
                let mut fresh = clipper.scene_buffer(&shown, 30_000).unwrap();
                harness.run(|encoder| clipper.record_scene(encoder, &shown, &volume, &mut fresh)).unwrap();
                assert!(found == harness.read(|encoder| fresh.read(encoder)).unwrap(), "seed {seed}, frame {frame}");
                let [ours, expected] = [&kept, &fresh].map(|each| painter.draw(&harness, each));
                assert_alike(&format!("scene-frames-{seed}"), &ours, &expected, 0, 2);
            }
        }
    }
    assert_eq!(pipeline_count(), compiled);

    // Moving, hiding, adding and removing create nothing, once the buffers are large enough.
    let mut scene = scenes::of_solids(100, 1);
    let mut kept = clipper.scene_buffer(&scene, 30_000).unwrap();
    let live = || {
        let counters = gpu.device.get_internal_counters().hal;
        [counters.buffers.read(), counters.textures.read()]
    };
    for frame in 0..6 {
        let (number, &instance) = scene.instances().nth(10 * frame).unwrap();
        scene.remove_instance(number).unwrap();
        let number = scene.add_instance(instance.mesh, instance.matrix).unwrap();
        scene.set_hidden(number, frame % 2 == 0).unwrap();
        let before = live();
        harness
            .run(|encoder| {
                clipper.record_scene(encoder, &scene, &volume, &mut kept)?;
                assert!(frame < 2 || live() == before, "frame {frame}");
                Ok(())
            })
            .unwrap();
    }
}
