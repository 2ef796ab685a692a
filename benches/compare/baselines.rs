//! The contenders that the library is measured against.

#[allow(dead_code)]
#[path = "../../src/gpu/device/render_pipeline.rs"]
mod render_pipeline;

use crate::library::Uploaded;
use crate::scenes::{Scene, Vertex, screen_area};
use crate::{Contender, Result};
use render_pipeline::RenderSetup;
use retrofire_core::geom::{Tri, vertex};
use retrofire_core::math::Vector;
use retrofire_core::render::clip::{ClipVec, ClipVert, view_frustum};
use wgpu::BufferUsages;

/// This contender runs `textbook.wgsl` or `gather.wgsl`.
pub struct Shader {
    input: Uploaded,
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    output: wgpu::Buffer,
    /// This field is set only for the shader that clips.
    counter: Option<wgpu::Buffer>,
}

impl Shader {
    pub fn textbook(input: &Uploaded) -> Self {
        Self::new(input, include_str!("textbook.wgsl"), 96 * u64::from(input.expected.needed + 4096), true)
    }

    pub fn gather(input: &Uploaded) -> Self {
        Self::new(input, include_str!("gather.wgsl"), 12 * u64::from(input.triangle_count), false)
    }

    fn new(input: &Uploaded, source: &str, output_bytes: u64, counts: bool) -> Self {
        let device = input.gpu.device();
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let constants =
            [("INDEXED", f64::from(input.indices.is_some())), ("TRIANGLE_COUNT", f64::from(input.triangle_count))];
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &module,
            entry_point: None,
            compilation_options: wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() },
            cache: None,
        });
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let buffer = |size: u64| {
            device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
        };
        let (output, counter) = (buffer(output_bytes), counts.then(|| buffer(4)));
        let buffers =
            [&input.vertices, input.indices.as_ref().unwrap_or(&input.vertices), &output].into_iter().chain(&counter);
        let entries: Vec<wgpu::BindGroupEntry> = (0..)
            .zip(buffers)
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        Self { input: input.clone(), pipeline, bindings, output, counter }
    }
}

impl Contender for Shader {
    fn run(&mut self) -> Result<()> {
        Ok(self.input.gpu.run(|encoder| {
            self.counter.iter().for_each(|counter| encoder.clear_buffer(counter, 0, None));
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &self.bindings, &[]);
            pass.dispatch_workgroups(self.input.triangle_count.div_ceil(64), 1, 1);
            Ok(())
        })?)
    }

    fn kept_area(&self) -> Result<Option<f64>> {
        let Some(counter) = &self.counter else { return Ok(None) };
        let (count, words) =
            (self.input.gpu.read_buffer(counter)?[0] as usize, self.input.gpu.read_buffer(&self.output)?);
        let triangles: &[[Vertex; 3]] =
            bytemuck::cast_slice(words.get(..8 * count).ok_or("the textbook shader overflowed")?);
        Ok(Some(screen_area(triangles.iter().map(|triangle| triangle.map(|vertex| vertex[0])))))
    }
}

/// The adapter's own pipeline draws to a target so small that clipping is nearly all of the work.
pub struct Driver {
    input: Uploaded,
    pipeline: wgpu::RenderPipeline,
    target: wgpu::TextureView,
}

impl Driver {
    pub fn new(input: &Uploaded) -> Self {
        let (device, format) = (input.gpu.device(), wgpu::TextureFormat::Rgba8Unorm);
        let module = device.create_shader_module(wgpu::include_wgsl!("driver.wgsl"));
        let attributes = wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4];
        let buffers = [Some(wgpu::VertexBufferLayout {
            array_stride: 32,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &attributes,
        })];
        let targets = [Some(format.into())];
        let pipeline =
            RenderSetup { buffers: &buffers, targets: &targets, ..RenderSetup::new("driver", &module) }.create(device);
        let target = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: 2, height: 2, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        Self { input: input.clone(), pipeline, target: target.create_view(&wgpu::TextureViewDescriptor::default()) }
    }
}

impl Contender for Driver {
    fn run(&mut self) -> Result<()> {
        Ok(self.input.gpu.run(|encoder| {
            let attachment = wgpu::RenderPassColorAttachment {
                view: &self.target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations::default(),
            };
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(attachment)],
                ..Default::default()
            });
            pass.set_pipeline(&self.pipeline);
            pass.set_vertex_buffer(0, self.input.vertices.slice(..));
            if let Some(indices) = &self.input.indices {
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..3 * self.input.triangle_count, 0, 0..1);
            } else {
                pass.draw(0..self.input.vertex_count, 0..1);
            }
            Ok(())
        })?)
    }
}

type RetrofireVertex = ClipVert<Vector<[f32; 4], ()>>;

/// This contender takes retrofire's steps as its own renderer does: outcodes, triangle assembly and clipping.
/// It reuses its vectors, and its input already has the depth range that retrofire expects.
pub struct Retrofire<'a> {
    input: Vec<Vertex>,
    indices: Option<&'a [u32]>,
    vertices: Vec<RetrofireVertex>,
    triangles: Vec<Tri<RetrofireVertex>>,
    output: Vec<Tri<RetrofireVertex>>,
}

impl<'a> Retrofire<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let input = scene.vertices.iter().map(|&[[x, y, z, w], value]| [[x, y, 2.0 * z - w, w], value]).collect();
        Self {
            input,
            indices: scene.indices.as_deref(),
            vertices: Vec::new(),
            triangles: Vec::new(),
            output: Vec::new(),
        }
    }
}

impl Contender for Retrofire<'_> {
    fn run(&mut self) -> Result<()> {
        self.vertices.clear();
        self.vertices.extend(
            self.input
                .iter()
                .map(|&[position, value]| ClipVert::new(vertex(ClipVec::new(position), Vector::new(value)))),
        );
        self.triangles.clear();
        match self.indices {
            Some(indices) => self
                .triangles
                .extend(indices.as_chunks::<3>().0.iter().map(|t| Tri(t.map(|i| self.vertices[i as usize])))),
            None => self.triangles.extend(self.vertices.as_chunks::<3>().0.iter().map(|&corners| Tri(corners))),
        }
        self.output.clear();
        view_frustum::clip(&self.triangles[..], &mut self.output);
        Ok(())
    }

    fn kept_area(&self) -> Result<Option<f64>> {
        Ok(Some(screen_area(self.output.iter().map(|triangle| triangle.0.map(|corner| corner.pos.0)))))
    }
}
