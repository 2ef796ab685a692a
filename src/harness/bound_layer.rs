//! A layer with its pipeline and its buffers, ready to draw.

use super::headless::Gpu;
use super::layer::{Blend, Geometry, Layer};
use crate::error::Result;
use crate::gpu::caps::stencil::painter::CapPainter;
use crate::gpu::device::buffers::filled_buffer;
use crate::gpu::device::error_scope::guarded;
use crate::gpu::device::render_pipeline::{RenderSetup, depth_test};
use crate::gpu::device::shader;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::pipeline::sources::wgsl;
use crate::input::mesh::MeshView;
use crate::input::options::Topology;
use crate::vertex::attribute::Attribute;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::MAX_PLANES;
use crate::volume::planes::Planes;
use wgpu::{BufferUsages, PrimitiveTopology, VertexFormat};

const LABEL: &str = "wgpu_clip::harness::layer";

/// The uniforms of a layer. This is `Layer` in `harness_layer.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
struct Uniforms {
    to_clip: [[f32; 4]; 4],
    tint: [f32; 4],
    mask: [[f32; 4]; MAX_PLANES],
    coloring: u32,
    mask_count: u32,
    pad: [u32; 2],
}

pub(crate) enum BoundLayer<'a> {
    Mesh { shading: Shading, vertices: wgpu::Buffer, indices: wgpu::Buffer, index_count: u32 },
    Clipped(Shading, &'a AppendBuffer),
    Outline(Shading, &'a AppendBuffer),
    Caps(&'a CapPainter),
}

impl<'a> BoundLayer<'a> {
    pub(crate) fn new(gpu: &Gpu, layer: &Layer<'a>) -> Result<Self> {
        let shading = |layout: &VertexLayout, topology: Topology| Shading::new(gpu, layer, layout, topology);
        Ok(match layer.geometry {
            Geometry::Mesh(ref mesh, layout, topology) => {
                let view: MeshView = mesh.view(layout, topology)?;
                let indices: Vec<u32> = drawable_indices(&view);
                Self::Mesh {
                    shading: shading(layout, topology)?,
                    vertices: gpu.buffer(&view.words)?,
                    indices: gpu.buffer(&indices)?,
                    index_count: indices.len() as u32,
                }
            }
            Geometry::Clipped(kept) => Self::Clipped(shading(&kept.layout(), kept.options.topology)?, kept),
            Geometry::Outline(kept) => {
                let layout = VertexLayout::xyzw(kept.outline_vertex_bytes() as u32, 0);
                Self::Outline(shading(&layout, Topology::LineList)?, kept)
            }
            Geometry::Caps(painter) => Self::Caps(painter),
        })
    }

    pub(crate) fn draw(&self, pass: &mut wgpu::RenderPass) {
        match self {
            Self::Mesh { shading, vertices, indices, index_count } => {
                shading.set(pass);
                pass.set_vertex_buffer(0, vertices.slice(..));
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..*index_count, 0, 0..1);
            }
            Self::Clipped(shading, kept) => {
                shading.set(pass);
                kept.draw(pass);
            }
            Self::Outline(shading, kept) => {
                shading.set(pass);
                kept.draw_outline(pass);
            }
            Self::Caps(painter) => painter.draw(pass),
        }
    }
}

/// The valid primitives as a list. A polygon becomes a fan.
fn drawable_indices(view: &MeshView) -> Vec<u32> {
    let mut indices: Vec<u32> = Vec::new();
    view.for_each_primitive(|corners| match corners {
        _ if !view.is_valid(corners) => {}
        [pivot, rim @ ..] if rim.len() > 2 => {
            indices.extend(rim.windows(2).flat_map(|pair| [*pivot, pair[0], pair[1]]))
        }
        _ => indices.extend(corners),
    });
    indices
}

pub(crate) struct Shading {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
}

impl Shading {
    fn new(gpu: &Gpu, layer: &Layer, layout: &VertexLayout, topology: Topology) -> Result<Self> {
        let device: &wgpu::Device = gpu.device();
        let mask: Vec<[f32; 4]> = Planes::convex(&layer.mask, "draw the clipped mesh instead")?.list;
        let uniforms = Uniforms {
            to_clip: layer.to_clip,
            tint: layer.tint,
            mask: std::array::from_fn(|index| mask.get(index).copied().unwrap_or_default()),
            coloring: layout.attributes.first().map_or(0, |color| 1 + color.interpolation as u32),
            mask_count: mask.len() as u32,
            pad: [0; 2],
        };
        let uniforms =
            filled_buffer(device, gpu.queue(), LABEL, bytemuck::cast_slice(&[uniforms]), BufferUsages::UNIFORM)?;
        guarded(device, || {
            let pipeline: wgpu::RenderPipeline = compile(device, layout, topology, layer.blend);
            let bindings =
                shader::bind_group(device, LABEL, &pipeline.get_bind_group_layout(0), [uniforms.as_entire_binding()]);
            Self { pipeline, bindings }
        })
    }

    fn set(&self, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
    }
}

/// The shader takes floats, so an integer shows as its bytes.
fn as_floats(shader_location: u32, part: &Attribute) -> wgpu::VertexAttribute {
    let format: VertexFormat = match part.format.size_bytes() {
        _ if !part.format.is_integer() => part.format.to_wgpu(),
        4.. => VertexFormat::Unorm8x4,
        _ => VertexFormat::Unorm8,
    };
    wgpu::VertexAttribute { format, offset: part.offset_bytes.into(), shader_location }
}

fn blend_state(blend: Blend) -> Option<wgpu::BlendState> {
    let one = wgpu::BlendFactor::One;
    let add = wgpu::BlendComponent { src_factor: one, dst_factor: one, operation: wgpu::BlendOperation::Add };
    match blend {
        Blend::Opaque => None,
        Blend::Add => Some(wgpu::BlendState { color: add, alpha: add }),
        Blend::Over => Some(wgpu::BlendState::ALPHA_BLENDING),
    }
}

fn compile(device: &wgpu::Device, layout: &VertexLayout, topology: Topology, blend: Blend) -> wgpu::RenderPipeline {
    // GL cannot promise that the first vertex provokes.
    let provoking = if device.adapter_info().backend == wgpu::Backend::Gl { "flat, either" } else { "flat, first" };
    let source: &str = wgsl!("common/max_planes", "harness_layer");
    let module = &shader::module(device, LABEL, &source.replace("flat, first", provoking));
    let color: &Attribute = layout.attributes.first().unwrap_or(&layout.position);
    let vertices = wgpu::VertexBufferLayout {
        array_stride: layout.stride_bytes().into(),
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &[as_floats(0, &layout.position), as_floats(1, color)],
    };
    let topology: PrimitiveTopology = match topology.of_output() {
        Topology::PointList => PrimitiveTopology::PointList,
        Topology::LineList => PrimitiveTopology::LineList,
        _ => PrimitiveTopology::TriangleList,
    };
    let target = wgpu::ColorTargetState { blend: blend_state(blend), ..Gpu::COLOR_FORMAT.into() };
    let depth_compare = (blend == Blend::Opaque).then_some(wgpu::CompareFunction::LessEqual);
    let setup = RenderSetup {
        buffers: &[Some(vertices)],
        topology,
        depth_stencil: Some(depth_test(Gpu::DEPTH_FORMAT, depth_compare)),
        targets: &[Some(target)],
        ..RenderSetup::new(LABEL, module)
    };
    setup.create(device)
}
