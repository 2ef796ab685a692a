//! Cuts and draws one frame. Nothing is read back.

use crate::support::{self, Outcome, Vertex};
use glam::{Mat4, Vec3};
use wgpu::PrimitiveTopology::{LineList, TriangleList};
use wgpu_clip::harness::Gpu;
use wgpu_clip::{AppendBuffer, Batch, CapPainter, Capacity, Clipper, Grouping, Mesh, Options, PreparedMesh, Volume};

const CAMERA: &str = "@group(0) @binding(0) var<uniform> camera: mat4x4f;\n";

pub struct Section {
    clipper: Clipper,
    mesh: PreparedMesh,
    kept: AppendBuffer,
    caps: CapPainter,
    camera: wgpu::Buffer,
    /// For the surface, and for the outline.
    pipelines: [(wgpu::RenderPipeline, wgpu::BindGroup); 2],
}

impl Section {
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        format: wgpu::TextureFormat,
        vertices: &[Vertex],
        indices: &[u32],
    ) -> Outcome<Self> {
        let options = Options::new().with_outlines(true).with_live_caps(true);
        let clipper = Clipper::with_options(device, &support::layout(), options)?;
        let mesh = clipper.prepare(queue, &Mesh::new(vertices).with_indices(indices), Grouping::ByLocation)?;
        // One plane leaves at most two triangles of each, and rarely cuts more than a few in a hundred.
        let count = indices.len() as u32 / 3;
        let cut_count = count.min(20_000 + count / 8);
        let kept = clipper
            .append_buffer(Capacity::from(count + cut_count).with_vertices(4 * cut_count).with_cuts(cut_count))?;
        let caps = CapPainter::new(device, format, Gpu::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual, 1)?;

        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let camera =
            device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 64, usage, mapped_at_creation: false });
        let parts = [
            (include_str!("../support/lit.wgsl"), support::VERTEX_BUFFER, TriangleList),
            (include_str!("outline.wgsl"), AppendBuffer::OUTLINE_LAYOUT, LineList),
        ];
        let pipelines = parts.map(|(source, buffer_layout, topology)| {
            let pipeline = support::pipeline(device, &[CAMERA, source].concat(), &[buffer_layout], topology, format);
            let entries = [wgpu::BindGroupEntry { binding: 0, resource: camera.as_entire_binding() }];
            let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &pipeline.get_bind_group_layout(0),
                entries: &entries,
            });
            (pipeline, bindings)
        });
        Ok(Self { clipper, mesh, kept, caps, camera, pipelines })
    }

    pub fn cut(
        &mut self,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        camera: Mat4,
        plane: [f32; 4],
    ) -> wgpu_clip::Result<()> {
        queue.write_buffer(&self.camera, 0, bytemuck::cast_slice(&camera.to_cols_array()));
        let volume = Volume::everything().with_plane(plane);
        self.clipper.record(encoder, &Batch::from(&self.mesh), &volume, &mut self.kept)?;
        let color = |normal: [f32; 3]| (Vec3::new(1.0, 0.55, 0.15) * (0.8 + 0.2 * normal[1])).extend(1.0).to_array();
        self.caps.update(encoder, &self.kept, &volume, camera.to_cols_array_2d(), color)
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        let [surface, outline] = &self.pipelines;
        pass.set_pipeline(&surface.0);
        pass.set_bind_group(0, &surface.1, &[]);
        self.kept.draw(pass);
        self.caps.draw(pass);
        pass.set_pipeline(&outline.0);
        pass.set_bind_group(0, &outline.1, &[]);
        self.kept.draw_outline(pass);
    }
}
