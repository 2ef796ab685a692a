//! Draws the caps of a cut solid through the stencil buffer, from the chords alone.

use super::AppendBuffer;
use super::device::{buffer, guarded};
use super::output_buffers::OutputBuffers;
use super::owned::{Owned, keep};
use super::params::Range;
use super::receipt::Receipt;
use super::staging::Staging;
use super::verdict::Verdict;
use super::wgsl::CAPS_WGSL;
use crate::planes::Planes;
use crate::{Error, Result, Volume};
use bytemuck::{Pod, Zeroable};
use wgpu::{CompareFunction, StencilOperation};

/// `Cap` in `caps.wgsl`, padded to an offset that every device can bind.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Cap {
    pub(super) to_clip: [[f32; 4]; 4],
    pub(super) color: [f32; 4],
    pub(super) others: [[f32; 4]; 14],
    pub(super) slot: u32,
    pad: [u32; 51],
}

const CAP_BYTES: u64 = size_of::<Cap>() as u64;

/// Makes a cut solid look solid, holes included, with no read-back.
///
/// It draws three triangles for each segment of the cut, and none for the rest of the mesh. The mesh
/// must be closed, and clipped with [`Options::with_live_caps`](crate::Options::with_live_caps).
/// The stencil buffer must be zero where the caps fall, and is zero again afterwards.
#[derive(Debug)]
pub struct CapPainter {
    device: wgpu::Device,
    /// Count the windings, fill where they are not zero, and reset what the fill discarded.
    pipelines: [wgpu::RenderPipeline; 3],
    layout: wgpu::BindGroupLayout,
    verdict: Verdict,
    uniforms: Owned<wgpu::Buffer>,
    staging: Staging,
    /// The last update that is known to have run, and those after it.
    frames: Vec<Frame>,
}

#[derive(Debug)]
struct Frame {
    bindings: wgpu::BindGroup,
    buffers: OutputBuffers,
    plane_count: u32,
    receipt: Receipt,
}

impl CapPainter {
    /// A painter for render passes with one colour target and this depth-stencil format.
    /// `depth_compare` is the test that the rest of the scene uses.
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
        let label = Some("wgpu_clip::caps");
        let ((layout, pipelines), verdict) = Verdict::watch(device, || {
            let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label,
                source: wgpu::ShaderSource::Wgsl(CAPS_WGSL.into()),
            });
            let layout = bind_group_layout(device);
            let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label,
                bind_group_layouts: &[Some(&layout)],
                immediate_size: 0,
            });
            let pipeline = |covers: bool, front: StencilOperation, back: StencilOperation| -> wgpu::RenderPipeline {
                let compare = if covers { CompareFunction::NotEqual } else { CompareFunction::Always };
                let face = |op: StencilOperation| wgpu::StencilFaceState {
                    compare,
                    fail_op: op,
                    depth_fail_op: op,
                    pass_op: op,
                };
                let write_mask = if covers { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
                let compilation_options = wgpu::PipelineCompilationOptions::default;
                device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                    label,
                    layout: Some(&pipeline_layout),
                    vertex: wgpu::VertexState {
                        module: &module,
                        entry_point: None,
                        compilation_options: compilation_options(),
                        buffers: &[],
                    },
                    primitive: wgpu::PrimitiveState::default(),
                    depth_stencil: Some(wgpu::DepthStencilState {
                        format: depth_stencil_format,
                        depth_write_enabled: Some(covers),
                        depth_compare: Some(if covers { depth_compare } else { CompareFunction::Always }),
                        stencil: wgpu::StencilState {
                            front: face(front),
                            back: face(back),
                            read_mask: 255,
                            write_mask: 255,
                        },
                        bias: wgpu::DepthBiasState::default(),
                    }),
                    multisample: wgpu::MultisampleState { count: sample_count, ..Default::default() },
                    fragment: Some(wgpu::FragmentState {
                        module: &module,
                        entry_point: Some(if covers { "cover" } else { "count" }),
                        compilation_options: compilation_options(),
                        targets: &[Some(wgpu::ColorTargetState { format: color_format, blend: None, write_mask })],
                    }),
                    multiview_mask: None,
                    cache: None,
                })
            };
            use StencilOperation::{DecrementWrap, IncrementWrap, Zero};
            let pipelines = [
                pipeline(false, IncrementWrap, DecrementWrap),
                pipeline(true, Zero, Zero),
                pipeline(false, Zero, Zero),
            ];
            (layout, pipelines)
        })?;
        let uniforms = buffer(
            device,
            "wgpu_clip::caps",
            14 * CAP_BYTES,
            wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
        )?;
        let staging = Staging::new(device)?;
        Ok(Self { device: device.clone(), pipelines, layout, verdict, uniforms, staging, frames: Vec::new() })
    }

    /// Records the settings of the next [`Self::draw`], before its render pass begins.
    ///
    /// `volume` is the one that `kept` was clipped to. `to_clip` takes input positions to the pass's
    /// clip space. `color` gets each plane's outward unit normal, so it can do the lighting.
    pub fn update(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        kept: &AppendBuffer,
        volume: &Volume,
        to_clip: [[f32; 4]; 4],
        color: impl Fn([f32; 3]) -> [f32; 4],
    ) -> Result<()> {
        kept.check_for_caps(&self.device)?;
        self.verdict.check().and(self.uniforms.check())?;
        let planes = Planes::convex(volume, "use a `CapRenderer`")?.list;
        let mut caps = [Cap { slot: u32::MAX, ..Cap::zeroed() }; 14];
        for (slot, (cap, &[a, b, c, _])) in caps.iter_mut().zip(&planes).enumerate() {
            let length = a.hypot(b).hypot(c).max(f32::MIN_POSITIVE);
            (cap.to_clip, cap.color, cap.slot) = (to_clip, color([a, b, c].map(|n| -n / length)), slot as u32);
            cap.others[..planes.len()].copy_from_slice(&planes);
            // A repeat of the cap's own plane would discard half of it, by rounding.
            cap.others.iter_mut().filter(|other| **other == planes[slot]).for_each(|other| *other = [0.0; 4]);
        }
        let uniform =
            wgpu::BufferBinding { buffer: &self.uniforms, offset: 0, size: std::num::NonZeroU64::new(CAP_BYTES) };
        let entries = [
            wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::Buffer(uniform) },
            wgpu::BindGroupEntry { binding: 1, resource: kept.buffers.chords.as_entire_binding() },
        ];
        let descriptor =
            wgpu::BindGroupDescriptor { label: Some("wgpu_clip::caps"), layout: &self.layout, entries: &entries };
        let bindings = guarded(&self.device, || self.device.create_bind_group(&descriptor))?;
        let (staging, receipt) = self.staging.upload(encoder, bytemuck::cast_slice(&caps))?;
        encoder.copy_buffer_to_buffer(&staging, 0, &self.uniforms, 0, self.uniforms.size());
        encoder.on_submitted_work_done(keep(|| self.uniforms.clone()));

        self.frames.retain(|frame| !frame.receipt.has_failed());
        self.frames.drain(..self.last_known());
        self.frames.push(Frame { bindings, buffers: kept.buffers.clone(), plane_count: planes.len() as u32, receipt });
        Ok(())
    }

    fn last_known(&self) -> usize {
        self.frames.iter().rposition(|frame| frame.receipt.has_run()).unwrap_or(0)
    }

    /// Draws the caps. This sets the pass's pipeline, bind group 0 and stencil reference.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        let possible = || self.frames[self.last_known()..].iter().filter(|frame| !frame.receipt.has_failed());
        let Some(frame) = possible().next_back() else { return };
        // Any of them may be the last that runs. A slot that it has no plane in draws nothing.
        let plane_count: u32 = possible().map(|frame| frame.plane_count).max().unwrap_or(0);
        pass.on_submitted_work_done(keep(|| (self.uniforms.clone(), frame.buffers.clone())));
        // Vulkan wants a reference for every stencil test, and wgpu sets it only under a pipeline that compares.
        pass.set_pipeline(&self.pipelines[1]);
        pass.set_stencil_reference(0);
        for slot in 0..plane_count {
            pass.set_bind_group(0, &frame.bindings, &[slot * CAP_BYTES as u32]);
            // With one plane the fill discards nothing, so it resets the stencil itself.
            for pipeline in &self.pipelines[..if plane_count == 1 { 2 } else { 3 }] {
                pass.set_pipeline(pipeline);
                pass.draw_indirect(&frame.buffers.ranges, std::mem::offset_of!(Range, draw_caps) as u64);
            }
        }
    }
}

fn bind_group_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entry =
        |binding: u32, visibility: wgpu::ShaderStages, ty: wgpu::BufferBindingType| wgpu::BindGroupLayoutEntry {
            binding,
            visibility,
            ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset: binding == 0, min_binding_size: None },
            count: None,
        };
    let entries = [
        entry(0, wgpu::ShaderStages::VERTEX_FRAGMENT, wgpu::BufferBindingType::Uniform),
        entry(1, wgpu::ShaderStages::VERTEX, wgpu::BufferBindingType::Storage { read_only: true }),
    ];
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("wgpu_clip::caps"),
        entries: &entries,
    })
}
