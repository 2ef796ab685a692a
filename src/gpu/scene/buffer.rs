//! The scene buffer: a scene on the GPU, what is left of it, and the draws that consume both.

use super::instance_buffers::{DRAW_BYTES, DRAW_SLOT_BYTES};
use super::instance_table::{Bucket, InstanceTable};
use super::meshes::Meshes;
use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::owned::keep;
use crate::gpu::input::clusters::Grouping;
use crate::gpu::input::scene::InstanceBuffers;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::output::buffers::{Ranges, outline_vertex_bytes};
use crate::gpu::sync::fence::Fence;
use crate::gpu::sync::generations::Generations;
use crate::input::options::Order;
use crate::input::scene::Scene;
use crate::output::capacity::Capacity;

/// A copy of a [`Scene`] on the GPU, and what [`Clipper::record_scene`] last left of it.
///
/// An instance that is wholly inside is drawn from its mesh, by instancing. What is left of the others goes to
/// [one append buffer](Self::cut), which they share. Both are drawn by one shader, in the mesh's own space.
///
/// With a [`ScenePipeline`], the vertex shader gets the number of the instance at the location after the mesh's last:
///
/// ```wgsl
/// @group(0) @binding(0) var<storage, read> matrices: array<mat4x4f>;
/// @group(0) @binding(1) var<uniform> camera: mat4x4f;
///
/// @vertex
/// fn vertex(@location(0) position: vec3f, @location(1) instance: u32) -> @builtin(position) vec4f {
///     return camera * matrices[instance] * vec4f(position, 1);
/// }
/// ```
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
/// let mut scene = Scene::new();
/// let tetrahedron = scene.add_mesh(&Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]));
/// let at_height = |z: f32| [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [0., 0., z, 1.]];
/// let (low, high) = (scene.add_instance(tetrahedron, at_height(-2.0))?, scene.add_instance(tetrahedron, at_height(0.0))?);
///
/// let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// let mut kept = clipper.scene_buffer(&scene, 64)?;
/// gpu.run(|encoder| clipper.record_scene(encoder, &scene, &Volume::everything().with_plane([0., 0., -1., 0.5]), &mut kept))?;
/// let result = gpu.read(|encoder| kept.read(encoder))?;
/// assert_eq!((result.whole(), result.cut()[0].instance()), (&[low][..], Some(high)));
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Debug)]
pub struct SceneBuffer {
    /// The clipper that made this buffer.
    pub(crate) clipper: Clipper,
    pub(crate) cut: AppendBuffer,
    pub(crate) meshes: Meshes,
    pub(crate) instance_table: InstanceTable,
    pub(crate) generations: Generations<InstanceBuffers>,
    /// The identity of the scene that this is a copy of, and the revision that was copied.
    pub(crate) identity: u64,
    pub(crate) revision: u64,
    /// Recordings are numbered from 1.
    pub(crate) next_recording: u64,
    /// The last recording that is known to have run, and the fences of later recordings.
    pub(crate) confirmed: u64,
    pub(crate) unconfirmed: Vec<(u64, Fence)>,
    draw_slot_attribute: [wgpu::VertexAttribute; 1],
}

/// The render pipelines with which [`SceneBuffer::draw_with`] draws. [`SceneBuffer::pipeline`] makes them.
#[derive(Clone, Debug)]
pub struct ScenePipeline {
    for_whole: wgpu::RenderPipeline,
    for_cut: wgpu::RenderPipeline,
}

impl Clipper {
    /// Creates a buffer for a scene and its output, to be reused every frame.
    ///
    /// `capacity` is for all the instances that are cut, together. With [`Order::Any`] each mesh is sorted [by
    /// location](Grouping::ByLocation), which pays where its own order is not local.
    ///
    /// # Errors
    ///
    /// Fails if the options do not suit a scene, if a mesh does not fit the layout, or if the device cannot hold that
    /// much.
    pub fn scene_buffer(&self, scene: &Scene, capacity: impl Into<Capacity>) -> Result<SceneBuffer> {
        crate::input::scene::validate(&self.layout, self.options)?;
        let device: &wgpu::Device = &self.shared.device;
        let cut = AppendBuffer::new(self, capacity.into(), Ranges::Scene)?;
        let grouping = if self.options.order == Order::Any { Grouping::ByLocation } else { Grouping::InOrder };
        let mut meshes = Meshes::new(device, grouping)?;
        let mut instance_table = InstanceTable::default();
        meshes.catch_up(self, scene, 1)?;
        for (number, instance) in scene.instances() {
            instance_table.update(number, Some(instance), &meshes.placements, 1);
        }
        let last_location = cut.buffer_layout().attributes.iter().map(|attribute| attribute.shader_location).max();
        let shader_location: u32 = last_location.unwrap_or(0).saturating_add(1);
        Ok(SceneBuffer {
            clipper: self.clone(),
            cut,
            generations: Generations::new(InstanceBuffers::new(device, &instance_table, &meshes.arrays)?),
            meshes,
            instance_table,
            identity: scene.identity.0,
            revision: scene.revision,
            next_recording: 1,
            confirmed: 0,
            unconfirmed: Vec::new(),
            draw_slot_attribute: wgpu::vertex_attr_array![shader_location => Uint32],
        })
    }
}

impl SceneBuffer {
    /// The vertices that [`Self::draw_outline`] draws: position in the mesh's space, plane id, source id and
    /// instance, at locations 0 to 3.
    pub const OUTLINE_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: outline_vertex_bytes(true),
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Uint32, 2 => Uint32, 3 => Uint32],
    };

    /// Makes the pipelines for a vertex shader that takes the instance as one `u32`.
    ///
    /// A whole instance gets that number for each instance, and a cut one for each vertex. So `create` is called twice,
    /// each time with the vertex buffers to use. Give both pipelines one explicit layout, since wgpu lets no two
    /// pipelines share the bind groups of an automatic one.
    pub fn pipeline(
        &self,
        mut create: impl FnMut(&[Option<wgpu::VertexBufferLayout>]) -> wgpu::RenderPipeline,
    ) -> ScenePipeline {
        let [cut, draw_slots] = self.buffer_layouts();
        let (of_mesh, instance) = cut.attributes.split_at(cut.attributes.len() - 1);
        let draw_slot = [wgpu::VertexAttribute { offset: 0, ..instance[0] }];
        let for_whole: wgpu::RenderPipeline = create(&[
            Some(wgpu::VertexBufferLayout { attributes: of_mesh, ..cut }),
            Some(wgpu::VertexBufferLayout { attributes: &draw_slot, ..draw_slots }),
        ]);
        ScenePipeline { for_whole, for_cut: create(&[Some(cut)]) }
    }

    /// Draws all that is left, as [`Self::draw`] does, and sets the pipeline itself.
    pub fn draw_with(&self, pass: &mut wgpu::RenderPass, pipeline: &ScenePipeline) {
        pass.set_pipeline(&pipeline.for_whole);
        self.draw_whole(pass);
        pass.set_pipeline(&pipeline.for_cut);
        self.draw_cut(pass);
    }

    /// The two vertex buffers of the single pipeline that [`Self::draw`] is used with. Its vertex shader gets two more
    /// `u32` than the mesh has, at the next two locations. One of them is 0, and their sum is the number of the instance.
    pub fn buffer_layouts(&self) -> [wgpu::VertexBufferLayout<'_>; 2] {
        let draw_slots = wgpu::VertexBufferLayout {
            array_stride: DRAW_SLOT_BYTES,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &self.draw_slot_attribute,
        };
        [self.cut.buffer_layout(), draw_slots]
    }

    /// Draws all that is left, with the pipeline that is set: one indirect draw for each mesh, a second where it has
    /// mirrored instances, and one for all that are cut. This sets the index buffer, and the vertex buffers in
    /// slots 0 and 1.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.draw_whole(pass);
        self.draw_cut(pass);
    }

    fn draw_whole(&self, pass: &mut wgpu::RenderPass) {
        for buffers in self.generations.possible().filter(|_| !self.cut.options.section_only) {
            pass.set_vertex_buffer(0, buffers.vertices.slice(..));
            pass.set_index_buffer(buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
            for (number, bucket) in self.buckets_in(buffers) {
                let first_byte: u64 = DRAW_SLOT_BYTES * u64::from(bucket.first_draw_slot);
                pass.set_vertex_buffer(1, buffers.draw_slots.slice(first_byte..));
                pass.draw_indexed_indirect(&buffers.draws, DRAW_BYTES * number as u64);
            }
        }
        pass.on_submitted_work_done(keep(|| self.owners()));
    }

    fn draw_cut(&self, pass: &mut wgpu::RenderPass) {
        if !self.cut.options.section_only {
            pass.set_vertex_buffer(1, self.generations.newest().draw_slots.slice(..DRAW_SLOT_BYTES));
            self.cut.draw(pass);
        }
    }

    /// Draws the cut segments of all instances with a line-list pipeline for [`Self::OUTLINE_LAYOUT`]: one
    /// indirect draw. This sets the vertex buffer in slot 0.
    pub fn draw_outline(&self, pass: &mut wgpu::RenderPass) {
        self.cut.draw_outline(pass);
    }

    /// The matrix of each instance by its number, as the last recording had it, to bind as `array<mat4x4f>`.
    /// A recording of a scene that has grown may replace this buffer, so bind it after recording.
    pub fn matrix_buffer(&self) -> &wgpu::Buffer {
        self.generations.newest().matrices.lend()
    }

    /// What is left of the instances that are not whole, for your own passes and for a
    /// [`CapPainter`](crate::CapPainter), which takes it to be in world space. Each vertex, of a primitive or of
    /// the outline, ends with the number of its instance.
    pub fn cut(&self) -> &AppendBuffer {
        &self.cut
    }

    /// Changes the capacity, as after an overflow, without uploading the scene again. The cut instances are gone
    /// until the next recording.
    ///
    /// # Errors
    ///
    /// Fails, and changes nothing, if the device cannot hold that much.
    pub fn resize(&mut self, capacity: impl Into<Capacity>) -> Result<()> {
        self.cut.resize(capacity)
    }

    /// The bytes of GPU memory that hold the meshes and the instances. [`Self::cut`] reports the rest.
    pub fn scene_bytes(&self) -> u64 {
        let instances = self.generations.all().flat_map(InstanceBuffers::own);
        self.meshes.arrays.size_bytes() + instances.map(|buffer| buffer.size()).sum::<u64>()
    }

    /// The draw buckets that the last recording to run may have filled in `buffers`.
    pub(crate) fn buckets_in(&self, buffers: &InstanceBuffers) -> impl Iterator<Item = (usize, Bucket)> {
        let buckets = self.instance_table.buckets.iter().copied().enumerate();
        buckets.filter(|(number, bucket)| bucket.until > self.confirmed && buffers.has_bucket(*number, bucket))
    }

    pub(crate) fn owners(&self) -> Vec<InstanceBuffers> {
        self.generations.all().cloned().collect()
    }
}
