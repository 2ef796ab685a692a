//! The painter, which records each plane's uniforms and draws its cap.

use super::pipelines::{LABEL, Pipelines, Target};
use crate::error::{Error, Result};
use crate::gpu::device::buffers::buffer;
use crate::gpu::device::error_scope::{ErrorScope, guarded};
use crate::gpu::device::owned::{Owned, keep};
use crate::gpu::device::shader;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::output::buffers::OutputBuffers;
use crate::gpu::pipeline::params::RangeRecord;
use crate::gpu::sync::fence::Fence;
use crate::gpu::sync::staging::Staging;
use crate::volume::builder::{MAX_PLANES, Volume};
use crate::volume::planes::Planes;
use bytemuck::{Pod, Zeroable};
use std::num::NonZeroU64;
use wgpu::CompareFunction;

/// The uniforms of one plane's cap, padded to an offset that every device can bind. This is `Cap` in `stencil.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Cap {
    pub(crate) to_clip: [[f32; 4]; 4],
    pub(crate) color: [f32; 4],
    pub(crate) others: [[f32; 4]; MAX_PLANES],
    pub(crate) plane_index: u32,
    pad: [u32; 51],
}

const NO_PLANE: u32 = u32::MAX;
const CAP_BYTES: u64 = size_of::<Cap>() as u64;

impl Cap {
    fn new(
        planes: &[[f32; 4]],
        plane_index: usize,
        to_clip: [[f32; 4]; 4],
        color: impl Fn([f32; 3]) -> [f32; 4],
    ) -> Self {
        let own @ [a, b, c, _] = planes[plane_index];
        let length: f32 = a.hypot(b).hypot(c).max(f32::MIN_POSITIVE);
        let outward: [f32; 3] = [a, b, c].map(|n| -n / length);
        // A repeat of the cap's own plane would discard half of the cap, by rounding.
        let other = |index: usize| planes.get(index).copied().filter(|&plane| plane != own).unwrap_or_default();
        let others: [[f32; 4]; MAX_PLANES] = std::array::from_fn(other);
        Self { to_clip, color: color(outward), others, plane_index: plane_index as u32, ..Self::zeroed() }
    }
}

/// Makes a cut solid look solid, holes included, with no read-back.
///
/// It draws three triangles for each segment of the cut, and none for the rest of the mesh. The mesh
/// must be closed, and clipped with [`Options::with_live_caps`](crate::Options::with_live_caps).
/// The stencil buffer must be zero where the caps fall, and is zero again afterwards.
#[derive(Debug)]
pub struct CapPainter {
    device: wgpu::Device,
    pipelines: Pipelines,
    error_scope: ErrorScope,
    uniforms: Owned<wgpu::Buffer>,
    staging: Staging,
    /// The last update that is known to have run, and the updates after it.
    frames: Vec<Frame>,
}

#[derive(Debug)]
struct Frame {
    bindings: wgpu::BindGroup,
    buffers: OutputBuffers,
    plane_count: u32,
    fence: Fence,
}

impl CapPainter {
    /// A painter for render passes with one colour target and this depth-stencil format.
    /// `depth_compare` is the test that the rest of the scene uses.
    ///
    /// # Errors
    ///
    /// Fails if the format lacks depth or stencil, or if the device refuses a pipeline.
    pub fn new(
        device: &wgpu::Device,
        color_format: wgpu::TextureFormat,
        depth_stencil_format: wgpu::TextureFormat,
        depth_compare: CompareFunction,
        sample_count: u32,
    ) -> Result<Self> {
        if !depth_stencil_format.is_combined_depth_stencil_format() {
            return Err(Error::Options(format!(
                "caps need depth and stencil, not {depth_stencil_format:?}; use `Depth24PlusStencil8`, or a `CapRenderer`"
            )));
        }
        let target = Target { color_format, depth_stencil_format, depth_compare, sample_count };
        let (pipelines, error_scope) = ErrorScope::watch(device, || Pipelines::new(device, target))?;
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let uniforms = buffer(device, LABEL, MAX_PLANES as u64 * CAP_BYTES, usage)?;
        let staging = Staging::new(device)?;
        Ok(Self { device: device.clone(), pipelines, error_scope, uniforms, staging, frames: Vec::new() })
    }

    /// Records the settings of the next [`Self::draw`], before its render pass begins.
    ///
    /// `volume` is the one that `kept` was clipped to. `to_clip` takes input positions to the pass's
    /// clip space. `color` gets each plane's outward unit normal, so it can do the lighting.
    ///
    /// # Errors
    ///
    /// Fails if `kept` was made without live caps or on another device, or if the volume has a cutaway.
    pub fn update(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        kept: &AppendBuffer,
        volume: &Volume,
        to_clip: [[f32; 4]; 4],
        color: impl Fn([f32; 3]) -> [f32; 4],
    ) -> Result<()> {
        kept.check_for_caps(&self.device)?;
        self.error_scope.check().and(self.uniforms.check())?;
        let planes: Vec<[f32; 4]> = Planes::convex(volume, "use a `CapRenderer`")?.list;
        let mut caps = [Cap { plane_index: NO_PLANE, ..Cap::zeroed() }; MAX_PLANES];
        for (plane_index, cap) in caps.iter_mut().take(planes.len()).enumerate() {
            *cap = Cap::new(&planes, plane_index, to_clip, &color);
        }
        let one_cap = wgpu::BufferBinding { buffer: &self.uniforms, offset: 0, size: NonZeroU64::new(CAP_BYTES) };
        let resources = [wgpu::BindingResource::Buffer(one_cap), kept.buffers.chords.as_entire_binding()];
        let bindings =
            guarded(&self.device, || shader::bind_group(&self.device, LABEL, &self.pipelines.layout, resources))?;
        let (staging, fence) = self.staging.upload(encoder, bytemuck::cast_slice(&caps), 0)?;
        encoder.copy_buffer_to_buffer(&staging, 0, &self.uniforms, 0, self.uniforms.size());
        encoder.on_submitted_work_done(keep(|| self.uniforms.clone()));

        self.frames.retain(|frame| !frame.fence.has_failed());
        self.frames.drain(..self.last_known());
        self.frames.push(Frame { bindings, buffers: kept.buffers.clone(), plane_count: planes.len() as u32, fence });
        Ok(())
    }

    fn last_known(&self) -> usize {
        self.frames.iter().rposition(|frame| frame.fence.has_run()).unwrap_or(0)
    }

    /// Draws the caps. This sets the pass's pipeline, bind group 0 and stencil reference.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        let possible = || self.frames[self.last_known()..].iter().filter(|frame| !frame.fence.has_failed());
        let Some(frame) = possible().next_back() else { return };
        // Any of these updates may be the last that runs. A plane that an update lacks draws nothing.
        let plane_count: u32 = possible().map(|frame| frame.plane_count).max().unwrap_or(0);
        pass.on_submitted_work_done(keep(|| (self.uniforms.clone(), frame.buffers.clone())));
        // Vulkan wants a reference for every stencil test, and wgpu sets it only under a pipeline that compares.
        pass.set_pipeline(&self.pipelines.fill);
        pass.set_stencil_reference(0);
        // With one plane the fill discards nothing, so it leaves nothing to reset.
        let Pipelines { count, fill, reset, .. } = &self.pipelines;
        let draws: &[&wgpu::RenderPipeline] = if plane_count == 1 { &[count, fill] } else { &[count, fill, reset] };
        for plane_index in 0..plane_count {
            pass.set_bind_group(0, &frame.bindings, &[plane_index * CAP_BYTES as u32]);
            for pipeline in draws {
                pass.set_pipeline(pipeline);
                pass.draw_indirect(&frame.buffers.ranges, std::mem::offset_of!(RangeRecord, draw_caps) as u64);
            }
        }
    }
}
