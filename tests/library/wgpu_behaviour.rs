//! Holds the two undocumented behaviours of wgpu that `src/gpu/sync/fence.rs` leans on. CI runs this on both versions.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::sync::mpsc;
use wgpu_clip::harness::Gpu;

#[test]
fn an_open_encoder_has_a_hash_of_its_own_that_recording_and_moving_leave_alone() {
    let gpu = Gpu::new().unwrap();
    let (buffer, hasher) = (gpu.buffer(&[1_u32; 4]).unwrap(), RandomState::new());
    let open = || gpu.device().create_command_encoder(&Default::default());
    let encoders: Vec<_> = (0..100).map(|_| open()).collect();
    let hashes: Vec<u64> = encoders.iter().map(|encoder| hasher.hash_one(encoder)).collect();
    assert_eq!(hashes.iter().collect::<HashSet<_>>().len(), hashes.len());
    for (mut encoder, hash) in encoders.into_iter().map(Box::new).zip(hashes) {
        encoder.clear_buffer(&buffer, 0, None);
        drop(encoder.begin_compute_pass(&Default::default()));
        assert_eq!(hasher.hash_one(&*encoder), hash);
    }
}

#[test]
fn mapping_a_mapped_buffer_on_submit_calls_back_within_the_submission_and_raises_no_error() {
    let gpu = Gpu::new().unwrap();
    let probe = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 128,
        usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: true,
    });
    let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
    // The second round shows that the buffer is still mapped, and so can be used again.
    for _ in 0..2 {
        let (sender, calls) = mpsc::channel();
        let encoder = gpu.device().create_command_encoder(&Default::default());
        encoder.map_buffer_on_submit(&probe, wgpu::MapMode::Write, .., move |result| sender.send(result).unwrap());
        let commands = encoder.finish();
        assert!(calls.try_recv().is_err(), "the callback ran before the submission");
        gpu.queue().submit([commands]);
        assert!(calls.try_recv().expect("the callback did not run within the submission").is_err());
    }
    assert!(pollster::block_on(scope.pop()).is_none());
}
