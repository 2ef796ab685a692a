//! Frames that are dropped, or whose submission is rejected.

use crate::support::model::{self, FAILURES, Fate, Forgiving, Work, holds};
use crate::support::solids::Shape;
use crate::support::*;
use pollster::block_on;
use wgpu_clip::harness::{Gpu, Layer};
use wgpu_clip::*;

struct Rig {
    harness: Gpu,
    gpu: Forgiving,
    clipper: Clipper,
}

impl Rig {
    fn new(limits: wgpu::Limits) -> Self {
        let harness = Gpu::with_requirements(wgpu::Features::empty(), limits).unwrap();
        let clipper = Clipper::with_options(harness.device(), &world(), tagged()).unwrap();
        Self { gpu: Forgiving::new(harness.device(), harness.queue()), clipper, harness }
    }

    fn work(&self, triangle_count: u32, is_prepared: bool) -> Work {
        block_on(Work::new(&self.gpu, &self.clipper, triangle_count, is_prepared))
    }

    fn output(&self) -> AppendBuffer {
        self.clipper.append_buffer(Capacity::from(4000).with_vertices(4000)).unwrap()
    }

    fn holds(&self, kept: &AppendBuffer, expected: &[&Work]) -> bool {
        holds(&block_on(self.gpu.read(kept)).unwrap(), expected)
    }
}

static RIG: Shared<Rig> = Shared::new(|| Rig::new(wgpu::Limits::default()));

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn random_frames_agree_with_a_plain_model() {
    block_on(model::run(&RIG.gpu, 0..caps::rounds(60) as u64));
}

#[test]
fn a_prepared_mesh_is_whole_after_its_first_frame_fails() {
    let work = RIG.work(20, true);
    for fate in FAILURES {
        let mut kept = RIG.output();
        RIG.gpu.frame(fate, |encoder| work.record(encoder, &mut kept));
        assert!(RIG.holds(&kept, &[]));
        for _ in 0..3 {
            RIG.gpu.frame(Fate::Runs, |encoder| work.record(encoder, &mut kept));
            assert!(RIG.holds(&kept, &[&work]), "{fate:?}");
        }
    }
}

#[test]
fn the_draw_and_the_raw_buffers_are_those_of_the_last_frame_that_ran() {
    let (small, large) = (RIG.work(3, false), RIG.work(300, false));
    let picture = |kept: &AppendBuffer| RIG.harness.render([64, 64], &[Layer::clipped(kept)]).unwrap();
    for fate in FAILURES.into_iter().chain([Fate::Runs]) {
        for grow in [Work::record, Work::append] {
            let mut kept = RIG.output();
            RIG.gpu.frame(Fate::Runs, |encoder| small.record(encoder, &mut kept));
            let (before, vertices) = (picture(&kept), kept.vertex_buffer().clone());
            RIG.gpu.frame(fate, |encoder| grow(&large, encoder, &mut kept));
            // The first is drawn before the host can know the fate of a submission.
            let after = [picture(&kept), picture(&kept)];
            assert!(before.covered_count() > 20 && after[0] == after[1], "{fate:?}");
            assert_eq!(
                (after[0] == before, *kept.vertex_buffer() == vertices),
                (fate != Fate::Runs, fate != Fate::Runs)
            );
        }
    }
}

#[test]
fn frames_that_run_keep_one_layout_and_stop_growing() {
    let works = [RIG.work(30, false), RIG.work(40, true), RIG.work(50, false)];
    let mut kept = RIG.output();
    let mut frames = Vec::new();
    for _ in 0..6 {
        RIG.gpu.frame(Fate::Runs, |encoder| {
            works[0].record(encoder, &mut kept);
            works[1..].iter().for_each(|work| work.append(encoder, &mut kept));
        });
        assert!(format!("{kept:?}").starts_with("AppendBuffer"));
        frames.push((RIG.harness.read_buffer(kept.index_buffer()).unwrap(), kept.output_bytes()));
    }
    assert!(frames.iter().all(|frame| frame.0 == frames[0].0) && frames[1..].iter().all(|frame| *frame == frames[1]));

    // Here the `append` cannot count on the `record`, so it keeps clear of the last frame's vertices.
    for _ in 0..20 {
        RIG.gpu.frame(Fate::Runs, |encoder| works[0].record(encoder, &mut kept));
        RIG.gpu.frame(Fate::Runs, |encoder| works[2].append(encoder, &mut kept));
        assert!(RIG.holds(&kept, &[&works[0], &works[2]]));
    }
    assert!(kept.output_bytes() <= frames[1].1 + 2 * 120 * 36);
}

#[test]
fn an_append_that_has_to_count_on_a_recording_that_then_fails_is_an_error_until_the_next_record() {
    let rig = Rig::new(wgpu::Limits { max_buffer_size: 1 << 16, ..Default::default() });
    let (small, large) = (rig.work(10, false), rig.work(400, false));
    let mut kept = rig.clipper.append_buffer(Capacity::from(3000).with_vertices(3100)).unwrap();
    rig.gpu.frame(Fate::Runs, |encoder| large.record(encoder, &mut kept));
    // There is no room for a second large batch beside the first.
    let mut first = rig.gpu.device.create_command_encoder(&Default::default());
    small.record(&mut first, &mut kept);
    rig.gpu.frame(Fate::Runs, |second| {
        large.append(second, &mut kept);
        drop(first);
    });
    assert!(block_on(rig.gpu.read(&kept)).unwrap_err().to_string().contains("a recording that never ran"));
    assert_eq!(rig.harness.read_buffer(kept.indirect_buffer()).unwrap()[0], 0);
    rig.gpu.frame(Fate::Runs, |encoder| small.record(encoder, &mut kept));
    assert!(rig.holds(&kept, &[&small]) && rig.gpu.errors() == 0);
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn live_caps_are_those_of_the_last_frame_that_ran() {
    let (solid, gpu) = (Shape::octahedron(), &RIG.harness);
    let clipper = RIG.clipper.reconfigured(&world(), Options::new().with_live_caps(true)).unwrap();
    let prepared = clipper.prepare(gpu.queue(), &solid.mesh(), Grouping::InOrder).unwrap();
    let one = Volume::everything().with_plane([0.0, 0.0, -1.0, 0.2]);
    let two = Volume::everything().with_plane([-1.0, 0.0, -1.0, 0.1]).with_plane([1.0, 0.0, -1.0, 0.1]);
    let (mut kept, mut painter) = (clipper.append_buffer(100).unwrap(), gpu.cap_painter().unwrap());
    let mut show = |fate: Fate, volume: &Volume| {
        RIG.gpu.frame(fate, |encoder| {
            clipper.record(encoder, &(&prepared).into(), volume, &mut kept).unwrap();
            painter.update(encoder, &kept, volume, camera([0.0, 0.3, 3.0], [0.0; 3]), |_| [1.0; 4]).unwrap();
        });
        gpu.render([64, 64], &[Layer::caps(&painter)]).unwrap()
    };
    for (shown, lost) in [(&two, &one), (&one, &two)] {
        let before = show(Fate::Runs, shown);
        assert!(before.covered_count() > 100);
        for fate in FAILURES {
            assert!(show(fate, lost) == before, "{fate:?}");
        }
    }
}
