//! Migrates the output's vertices from earlier generations of their buffer to the newest.

use super::vertices::Reservation;
use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::binding_limit;
use crate::gpu::pipeline::bindings::Binding;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::settings::Settings;
use crate::gpu::pipeline::stages::Stage;
use std::num::NonZeroU64;

/// One dispatch copies at most this much, so that no invocation loops for long.
const WINDOW_BYTES: u64 = 128 << 20;

/// The dispatches of one migration, each with its indirect arguments.
pub(crate) struct Migration(Vec<(BoundStage, wgpu::Buffer)>);

impl Migration {
    pub(crate) fn new(clipper: &Clipper, reservation: &Reservation, params: &wgpu::Buffer) -> Result<Self> {
        let mut dispatches: Vec<(BoundStage, wgpu::Buffer)> = Vec::new();
        for earlier in &reservation.to_migrate {
            let window_bytes: u64 = 1 << WINDOW_BYTES.min(binding_limit(&clipper.shared.device)).ilog2();
            for offset in (0..earlier.vertices.size()).step_by(window_bytes as usize) {
                let size = NonZeroU64::new(window_bytes.min(earlier.vertices.size() - offset));
                let window = |buffer| wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size });
                let bound = clipper.bind_stage(Stage::Migrate, Settings::default(), |binding, _| match binding {
                    Binding::Vertices => window(&earlier.vertices),
                    Binding::OutVertices => window(&reservation.target.vertices),
                    _ => params.as_entire_binding(),
                })?;
                dispatches.push((bound, (*earlier.arguments).clone()));
            }
        }
        Ok(Self(dispatches))
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn stages(&self) -> impl Iterator<Item = &BoundStage> {
        self.0.iter().map(|(stage, _)| stage)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        if self.is_empty() {
            return;
        }
        let descriptor = wgpu::ComputePassDescriptor { label: Some("wgpu_clip::migrate"), timestamp_writes: None };
        let mut pass = encoder.begin_compute_pass(&descriptor);
        for (bound, arguments) in &self.0 {
            bound.set(&mut pass);
            pass.dispatch_workgroups_indirect(arguments, 0);
        }
    }
}
