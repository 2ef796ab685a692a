//! Migrates the output's vertices from earlier generations of their buffer to the newest.

use super::vertices::Reservation;
use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::binding_limit;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::settings::Settings;
use crate::gpu::pipeline::stages::Stage;
use std::num::NonZeroU64;
use std::sync::Arc;

/// One dispatch copies at most this much, so that no invocation loops for long.
const WINDOW_BYTES: u64 = 128 << 20;

/// Binds the dispatches of one migration, each with its indirect arguments.
pub(crate) fn migration(
    clipper: &Clipper,
    reservation: &Reservation,
    params: &wgpu::Buffer,
) -> Result<Vec<(Arc<BoundStage>, wgpu::Buffer)>> {
    let mut dispatches: Vec<(Arc<BoundStage>, wgpu::Buffer)> = Vec::new();
    for earlier in &reservation.to_migrate {
        let window_bytes: u64 = 1 << WINDOW_BYTES.min(binding_limit(&clipper.shared.device)).ilog2();
        for offset in (0..earlier.vertices.size()).step_by(window_bytes as usize) {
            let size = NonZeroU64::new(window_bytes.min(earlier.vertices.size() - offset));
            let window = |buffer| wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size });
            let bound = clipper.bind_stage(Stage::Migrate, Settings::default(), |name| match name {
                "vertices" => window(&earlier.vertices),
                "out_vertices" => window(&reservation.target.vertices),
                _ => params.as_entire_binding(),
            })?;
            dispatches.push((bound, (*earlier.arguments).clone()));
        }
    }
    Ok(dispatches)
}
