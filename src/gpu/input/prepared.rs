//! A static mesh, uploaded with its BVH.

use super::clusters::{ClusterTextures, Clustered, Grouping};
use crate::error::{Error, Result, within};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::{binding_limit, filled_buffer};
use crate::gpu::device::data_texture::DataTexture;
use crate::gpu::device::owned::Owned;
use crate::input::mesh::Mesh;
use crate::input::options::Topology;
use crate::vertex::layout::VertexLayout;

/// A mesh that [`Clipper::prepare`] has sorted into clusters. Clip it as `Batch::from(&mesh)`.
///
/// The result has the same primitives, source ids and statistics as the mesh's own buffers give.
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// # let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// # let mut kept = clipper.append_buffer(16)?;
/// let triangle: [[f32; 3]; 3] = [[0., 0., 0.], [2., 0., 0.], [0., 0.5, 0.]];
/// let prepared = clipper.prepare(gpu.queue(), &Mesh::new(&triangle), Grouping::ByLocation)?;
/// let left_of_one = Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0]);
/// gpu.run(|encoder| clipper.record(encoder, &Batch::from(&prepared), &left_of_one, &mut kept))?;
/// assert_eq!(gpu.read(|encoder| kept.read_stats(encoder))?[0].needed, 2);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PreparedMesh {
    pub(crate) vertices: Owned<wgpu::Buffer>,
    pub(crate) vertex_count: u32,
    pub(crate) textures: ClusterTextures,
    pub(crate) valid_count: u32,
    pub(crate) invalid_count: u32,
    pub(crate) grouping: Grouping,
    device: wgpu::Device,
    /// The layout that the cutter works in.
    layout: VertexLayout,
    topology: Topology,
}

impl Clipper {
    /// Sorts a static mesh into clusters with bounds, and uploads it. Clipping it then costs little
    /// for the parts that are far from every plane. Polygons cannot be prepared.
    ///
    /// # Errors
    ///
    /// Fails if the mesh has polygons, does not fit the layout, or is past the device's limits.
    pub fn prepare(&self, queue: &wgpu::Queue, mesh: &Mesh, grouping: Grouping) -> Result<PreparedMesh> {
        PreparedMesh::new(self, queue, mesh, grouping)
    }
}

impl PreparedMesh {
    fn new(clipper: &Clipper, queue: &wgpu::Queue, mesh: &Mesh, grouping: Grouping) -> Result<Self> {
        let device = &clipper.shared.device;
        let topology = clipper.options.topology;
        if topology == Topology::PolygonList {
            return Err(Error::Options("polygons cannot be prepared; pass them as triangle fans".into()));
        }
        let view = mesh.view(&clipper.layout, topology)?;
        let words = view.working_words(clipper.options);
        let remedy = "prepare the mesh in several parts, and append them";
        within("bytes of vertices in one binding", size_of_val(&*words) as u64, binding_limit(device), remedy)?;
        let Clustered { positions, primitives, invalid_count, bounds, .. } = Clustered::new(&view, grouping);
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        let data = |label: &str, texels: Vec<[u32; 4]>| DataTexture::filled(device, queue, label, texels);
        Ok(Self {
            vertices: filled_buffer(device, queue, "wgpu_clip::prepared::vertices", &words, usage)?,
            vertex_count: positions.len() as u32,
            valid_count: primitives.len() as u32,
            textures: ClusterTextures {
                positions: data("wgpu_clip::prepared::positions", bytemuck::cast_vec(positions))?,
                primitives: data("wgpu_clip::prepared::primitives", primitives)?,
                bounds: data("wgpu_clip::prepared::bounds", bytemuck::pod_collect_to_vec(&bounds))?,
            },
            invalid_count,
            grouping,
            device: device.clone(),
            layout: clipper.working.clone(),
            topology,
        })
    }

    pub(crate) fn check_fits(&self, clipper: &Clipper) -> Result<()> {
        if self.device != clipper.shared.device
            || self.layout != clipper.working
            || self.topology != clipper.options.topology
        {
            let message = "the mesh was prepared for another device, layout or topology; prepare it with this clipper";
            return Err(Error::Options(message.into()));
        }
        self.vertices.check().and(self.textures.check())
    }
}
