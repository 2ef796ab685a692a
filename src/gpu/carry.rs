//! Carries the output's vertices over from earlier [generations](super::generations) of their buffer.

use super::Clipper;
use super::bind::Bound;
use super::bindings::Binding;
use super::device::binding_limit;
use super::settings::Settings;
use super::stages::Stage;
use super::vertex_store::Reservation;
use crate::Result;
use std::num::NonZeroU64;

/// The most that one dispatch copies, so that no invocation loops for long.
const WINDOW_BYTES: u64 = 128 << 20;

/// Dispatches, each with its indirect arguments.
pub(super) struct Carry(Vec<(Bound, wgpu::Buffer)>);

impl Carry {
    pub(super) fn new(clipper: &Clipper, reservation: &Reservation, params: &wgpu::Buffer) -> Result<Self> {
        let mut dispatches: Vec<(Bound, wgpu::Buffer)> = Vec::new();
        for earlier in &reservation.to_carry {
            let window_bytes: u64 = 1 << WINDOW_BYTES.min(binding_limit(&clipper.shared.device)).ilog2();
            for offset in (0..earlier.vertices.size()).step_by(window_bytes as usize) {
                let size = NonZeroU64::new(window_bytes.min(earlier.vertices.size() - offset));
                let window = |buffer| wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size });
                let bound = Bound::with(clipper, Stage::Carry, Settings::default(), |binding, _| match binding {
                    Binding::Vertices => window(&earlier.vertices),
                    Binding::OutVertices => window(&reservation.target.vertices),
                    _ => params.as_entire_binding(),
                })?;
                dispatches.push((bound, (*earlier.arguments).clone()));
            }
        }
        Ok(Self(dispatches))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        if self.is_empty() {
            return;
        }
        let descriptor = wgpu::ComputePassDescriptor { label: Some("wgpu_clip::carry"), timestamp_writes: None };
        let mut pass = encoder.begin_compute_pass(&descriptor);
        for (bound, arguments) in &self.0 {
            bound.set(&mut pass);
            pass.dispatch_workgroups_indirect(arguments, 0);
        }
    }
}
