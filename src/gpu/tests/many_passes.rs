//! Thousands of appends in one submission, with and without Metal's limit on passes.

use crate::gpu::clipper::Clipper;
use crate::gpu::input::batch::Batch;
use crate::gpu::sync::pass_budget::{MAX_METAL_PASSES, PassBudget};
use crate::harness::headless::Gpu;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use std::sync::Arc;

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn five_thousand_appends_work_or_ask_for_a_submission_and_then_go_on() {
    const APPENDS: u32 = 5000;
    let gpu = Gpu::new().unwrap();
    let vertices = gpu.buffer(&[[0.0_f32, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 0.5, 0.0]]).unwrap();
    let (batch, volume) = (Batch::new(&vertices, 3), Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0]));
    for backend in [gpu.device().adapter_info().backend, wgpu::Backend::Metal] {
        let mut clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0)).unwrap();
        Arc::get_mut(&mut clipper.shared).unwrap().staging.pass_budget = PassBudget::for_backend(backend);
        let mut kept = clipper.append_buffer(2 * APPENDS).unwrap();
        // What is recorded into an encoder that is dropped no longer counts.
        let mut dropped = gpu.device().create_command_encoder(&Default::default());
        (0..100).for_each(|_| clipper.append(&mut dropped, &batch, &volume, &mut kept).unwrap());
        drop(dropped);

        let mut appends_in_each = vec![0];
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        while appends_in_each.iter().sum::<u32>() < APPENDS {
            match clipper.append(&mut encoder, &batch, &volume, &mut kept) {
                Ok(()) => *appends_in_each.last_mut().unwrap() += 1,
                Err(error) => {
                    assert!(
                        error.to_string().contains("submit the encoder") && appends_in_each.last() > Some(&0),
                        "{error}"
                    );
                    gpu.queue().submit([encoder.finish()]);
                    encoder = gpu.device().create_command_encoder(&Default::default());
                    appends_in_each.push(0);
                }
            }
        }
        gpu.queue().submit([encoder.finish()]);
        let stats = gpu.read(|encoder| kept.read_stats(encoder)).unwrap()[0];
        assert_eq!((stats.input, stats.needed, stats.overflowed), (APPENDS, 2 * APPENDS, false));
        let most = if backend == wgpu::Backend::Metal { MAX_METAL_PASSES as u32 } else { APPENDS };
        assert!((most / 3..=most).contains(&appends_in_each[0]), "{backend:?}: {appends_in_each:?}");
    }
}
