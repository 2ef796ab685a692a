//! Draws offscreen, with a z-buffer.

use super::layer::Geometry;
use super::{Blend, Gpu, Layer, Picture};
use crate::error::within;
use crate::gpu::device::{buffer, filled_buffer, guarded};
use crate::planes::Planes;
use crate::{CapPainter, Error, Result, VertexLayout};
use wgpu::{BufferUsages, TextureUsages, VertexFormat};

/// A layer, ready to draw.
struct Bound {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
    /// The vertices, indices and index count of a mesh.
    mesh: Option<(wgpu::Buffer, wgpu::Buffer, u32)>,
}

impl Gpu {
    /// The colour format of [`Self::render_with`].
    pub const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
    /// The depth and stencil format of [`Self::render_with`]. Depth starts at 1.
    pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

    /// A painter for [`Layer::caps`].
    pub fn cap_painter(&self) -> Result<CapPainter> {
        CapPainter::new(self.device(), Self::COLOR_FORMAT, Self::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual, 1)
    }

    /// Draws layers in order, on transparent black.
    pub fn render(&self, size: [u32; 2], layers: &[Layer]) -> Result<Picture> {
        let bound: Vec<Option<Bound>> = layers.iter().map(|layer| self.bind(layer)).collect::<Result<_>>()?;
        self.render_with(size, |pass| {
            for (layer, bound) in layers.iter().zip(&bound) {
                if let Some(bound) = bound {
                    pass.set_pipeline(&bound.pipeline);
                    pass.set_bind_group(0, &bound.bindings, &[]);
                }
                if let Some((vertices, indices, count)) = bound.as_ref().and_then(|bound| bound.mesh.as_ref()) {
                    pass.set_vertex_buffer(0, vertices.slice(..));
                    pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                    pass.draw_indexed(0..*count, 0, 0..1);
                }
                match layer.geometry {
                    Geometry::Mesh(..) => {}
                    Geometry::Clipped(kept) => kept.draw(pass),
                    Geometry::Outline(kept) => kept.draw_outline(pass),
                    Geometry::Caps(painter) => painter.draw(pass),
                }
            }
        })
    }

    /// Runs your own drawing in a pass with [`Self::COLOR_FORMAT`] and [`Self::DEPTH_FORMAT`].
    pub fn render_with(&self, [width, height]: [u32; 2], draw: impl FnOnce(&mut wgpu::RenderPass)) -> Result<Picture> {
        let (device, label) = (self.device(), Some("wgpu_clip::harness::render"));
        if width == 0 || height == 0 {
            return Err(Error::Input(format!("a picture of {width} x {height} has no pixels")));
        }
        within(
            "pixels across",
            width.max(height).into(),
            device.limits().max_texture_dimension_2d.into(),
            "draw a smaller picture",
        )?;
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let target = |format: wgpu::TextureFormat, usage: TextureUsages| -> wgpu::TextureView {
            let descriptor = wgpu::TextureDescriptor {
                label,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: usage | TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
                #[cfg(any(feature = "wgpu-31", not(feature = "wgpu-30")))]
                texture_binding_view_dimension: None,
            };
            device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
        };
        let (color, depth) = guarded(device, || {
            (target(Self::COLOR_FORMAT, TextureUsages::COPY_SRC), target(Self::DEPTH_FORMAT, TextureUsages::empty()))
        })?;
        let line = width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4);
        let pixels = buffer(
            device,
            "wgpu_clip::harness::pixels",
            4 * u64::from(line) * u64::from(height),
            BufferUsages::COPY_DST | BufferUsages::COPY_SRC,
        )?;
        self.run(|encoder| {
            let attachment = wgpu::RenderPassColorAttachment {
                view: &color,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations::default(),
            };
            draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label,
                color_attachments: &[Some(attachment)],
                depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                    view: &depth,
                    depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard }),
                    stencil_ops: Some(wgpu::Operations::default()),
                }),
                ..Default::default()
            }));
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * line), rows_per_image: None };
            encoder.copy_texture_to_buffer(
                color.texture().as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer: &pixels, layout },
                size,
            );
            Ok(())
        })?;
        let words = self.read_buffer(&pixels)?;
        Ok(Picture::from_fn([width, height], |x, y| words[(y * line + x) as usize].to_le_bytes()))
    }

    fn bind(&self, layer: &Layer) -> Result<Option<Bound>> {
        let (layout, corners, mesh) = match &layer.geometry {
            Geometry::Caps(_) => return Ok(None),
            Geometry::Clipped(kept) => (kept.layout(), kept.options.topology.corner_count(), None),
            Geometry::Outline(kept) => (VertexLayout::xyzw(kept.outline_vertex_bytes() as u32, 0), 2, None),
            Geometry::Mesh(mesh, layout, topology) => {
                let (view, mut indices) = (mesh.view(layout, *topology)?, Vec::<u32>::new());
                view.for_each_primitive(|corners| match corners {
                    _ if !view.is_valid(corners) => {}
                    [hub, rim @ ..] if rim.len() > 2 => {
                        indices.extend(rim.windows(2).flat_map(|pair| [*hub, pair[0], pair[1]]))
                    }
                    _ => indices.extend(corners),
                });
                (
                    (*layout).clone(),
                    topology.corner_count(),
                    Some((self.buffer(&view.words)?, self.buffer(&indices)?, indices.len() as u32)),
                )
            }
        };
        let mut mask = Planes::convex(&layer.mask, "draw the clipped mesh instead")?.list;
        let coloring =
            [layout.attributes.first().map_or(0, |color| 1 + color.interpolation as u32), mask.len() as u32, 0, 0];
        mask.resize(14, [0.0; 4]);
        let floats = [layer.to_clip.as_flattened(), &layer.tint, mask.as_flattened()].concat();
        let words = [bytemuck::cast_slice(&floats), &coloring[..]].concat();
        let uniforms =
            filled_buffer(self.device(), self.queue(), "wgpu_clip::harness::layer", &words, BufferUsages::UNIFORM)?;
        guarded(self.device(), || {
            let pipeline = self.pipeline(&layout, corners, layer.blend);
            let entries = [wgpu::BindGroupEntry { binding: 0, resource: uniforms.as_entire_binding() }];
            let descriptor = wgpu::BindGroupDescriptor {
                label: Some("wgpu_clip::harness::layer"),
                layout: &pipeline.get_bind_group_layout(0),
                entries: &entries,
            };
            Some(Bound { bindings: self.device().create_bind_group(&descriptor), pipeline, mesh })
        })
    }

    fn pipeline(&self, layout: &VertexLayout, corners: usize, blend: Blend) -> wgpu::RenderPipeline {
        let (device, label) = (self.device(), Some("wgpu_clip::harness::layer"));
        // GL cannot promise that the first vertex provokes.
        let provoking = if device.adapter_info().backend == wgpu::Backend::Gl { "flat, either" } else { "flat, first" };
        let source = wgpu::ShaderSource::Wgsl(include_str!("layer.wgsl").replace("flat, first", provoking).into());
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let attributes = [(0, &layout.position), (1, layout.attributes.first().unwrap_or(&layout.position))].map(
            |(shader_location, part)| {
                // The shader takes floats, so an integer shows as its bytes.
                let format = match part.format.size_bytes() {
                    _ if !part.format.is_integer() => part.format.to_wgpu(),
                    4.. => VertexFormat::Unorm8x4,
                    _ => VertexFormat::Unorm8,
                };
                wgpu::VertexAttribute { format, offset: part.offset_bytes.into(), shader_location }
            },
        );
        let vertices = wgpu::VertexBufferLayout {
            array_stride: layout.stride_bytes().into(),
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &attributes,
        };
        let add = wgpu::BlendComponent {
            src_factor: wgpu::BlendFactor::One,
            dst_factor: wgpu::BlendFactor::One,
            operation: wgpu::BlendOperation::Add,
        };
        let blending = match blend {
            Blend::Opaque => None,
            Blend::Add => Some(wgpu::BlendState { color: add, alpha: add }),
            Blend::Over => Some(wgpu::BlendState::ALPHA_BLENDING),
        };
        use wgpu::PrimitiveTopology::{LineList, PointList, TriangleList};
        let compilation_options = wgpu::PipelineCompilationOptions::default;
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: compilation_options(),
                buffers: &[Some(vertices)],
            },
            primitive: wgpu::PrimitiveState {
                topology: [PointList, LineList, TriangleList][corners - 1],
                ..Default::default()
            },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: Self::DEPTH_FORMAT,
                depth_write_enabled: Some(blending.is_none()),
                depth_compare: Some(if blending.is_none() {
                    wgpu::CompareFunction::LessEqual
                } else {
                    wgpu::CompareFunction::Always
                }),
                stencil: wgpu::StencilState::default(),
                bias: wgpu::DepthBiasState::default(),
            }),
            multisample: wgpu::MultisampleState::default(),
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: compilation_options(),
                targets: &[Some(wgpu::ColorTargetState {
                    format: Self::COLOR_FORMAT,
                    blend: blending,
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
