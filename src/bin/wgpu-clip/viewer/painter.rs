//! Draws egui's triangles. The egui-wgpu crate is built on another version of wgpu.

use super::graphics::Graphics;
use egui::epaint::{ImageDelta, Primitive, Vertex};
use egui::{ClippedPrimitive, ImageData, TextureId, TexturesDelta};
use std::collections::BTreeMap;
use wgpu_clip::wgpu;
use wgpu_clip::wgpu::{BindingResource, BufferUsages, TextureUsages};

const VERTEX_LAYOUT: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
};

pub struct Painter {
    graphics: Graphics,
    pipeline: wgpu::RenderPipeline,
    sampler: wgpu::Sampler,
    /// The window shows no image, so there is only the atlas of the fonts, which is never freed.
    textures: BTreeMap<TextureId, wgpu::Texture>,
}

impl Painter {
    pub fn new(graphics: &Graphics) -> Self {
        let pipeline: wgpu::RenderPipeline = graphics.overlay_pipeline(include_str!("painter.wgsl"), VERTEX_LAYOUT);
        let linear = wgpu::FilterMode::Linear;
        let sampler = graphics.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        Self { graphics: graphics.clone(), pipeline, sampler, textures: BTreeMap::new() }
    }

    pub fn update_textures(&mut self, changes: &TexturesDelta) {
        for (id, ImageDelta { image: ImageData::Color(image), pos, .. }) in &changes.set {
            let [width, height] = image.size.map(|length| length as u32);
            if pos.is_none() {
                let usage: TextureUsages = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
                self.textures
                    .insert(*id, self.graphics.texture([width, height], wgpu::TextureFormat::Rgba8Unorm, usage));
            }
            let Some(texture) = self.textures.get(id) else { continue };
            let [x, y] = pos.unwrap_or_default().map(|place| place as u32);
            self.graphics.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() },
                bytemuck::cast_slice(&image.pixels),
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        }
    }

    /// Draws the controls into a target whose size in pixels is `size`.
    pub fn draw(
        &self,
        pass: &mut wgpu::RenderPass,
        shapes: &[ClippedPrimitive],
        size: [u32; 2],
        pixels_per_point: f32,
    ) {
        let [width, height] = size.map(|length| length as f32);
        let points: wgpu::Buffer = self
            .graphics
            .buffer(&[width / pixels_per_point, height / pixels_per_point, 0.0, 0.0], BufferUsages::UNIFORM);
        pass.set_pipeline(&self.pipeline);
        pass.set_viewport(0.0, 0.0, width, height, 0.0, 1.0);
        for ClippedPrimitive { clip_rect, primitive } in shapes {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let Some(texture) = self.textures.get(&mesh.texture_id).filter(|_| !mesh.is_empty()) else { continue };
            let in_pixels = |corner: egui::Pos2| {
                [0, 1].map(|axis| ((corner[axis] * pixels_per_point).round() as u32).min(size[axis]))
            };
            let [left, top] = in_pixels(clip_rect.min);
            let [right, bottom] = in_pixels(clip_rect.max);
            let view: wgpu::TextureView = texture.create_view(&Default::default());
            let resources = [
                points.as_entire_binding(),
                BindingResource::TextureView(&view),
                BindingResource::Sampler(&self.sampler),
            ];
            pass.set_scissor_rect(left, top, right.saturating_sub(left), bottom.saturating_sub(top));
            pass.set_bind_group(0, &self.graphics.bind(&self.pipeline.get_bind_group_layout(0), resources), &[]);
            pass.set_vertex_buffer(0, self.graphics.buffer(&mesh.vertices, BufferUsages::VERTEX).slice(..));
            pass.set_index_buffer(
                self.graphics.buffer(&mesh.indices, BufferUsages::INDEX).slice(..),
                wgpu::IndexFormat::Uint32,
            );
            pass.draw_indexed(0..mesh.indices.len() as u32, 0, 0..1);
        }
    }
}
