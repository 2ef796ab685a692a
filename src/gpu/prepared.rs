//! A static mesh, uploaded with the bounds of its clusters.

use super::clusters::Clustered;
use super::device::{binding_limit, filled_buffer};
use super::input::Tables;
use super::owned::Owned;
use super::table::Table;
use super::{Clipper, Grouping};
use crate::error::within;
use crate::{Error, Mesh, Result, Topology, VertexLayout};

/// A mesh that [`Clipper::prepare`] has sorted into clusters. Clip it as `Batch::from(&mesh)`.
///
/// The result has the same primitives, source ids and statistics as the mesh's own buffers give.
#[derive(Clone, Debug)]
pub struct PreparedMesh {
    pub(super) vertices: Owned<wgpu::Buffer>,
    pub(super) vertex_count: u32,
    pub(super) tables: Tables,
    pub(super) valid_count: u32,
    pub(super) invalid_count: u32,
    pub(super) grouping: Grouping,
    device: wgpu::Device,
    /// As the vertices are cut.
    layout: VertexLayout,
    topology: Topology,
}

impl PreparedMesh {
    pub(super) fn new(clipper: &Clipper, queue: &wgpu::Queue, mesh: &Mesh, grouping: Grouping) -> Result<Self> {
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
        let table = |label: &str, texels: Vec<[u32; 4]>| Table::filled(device, queue, label, texels);
        Ok(Self {
            vertices: filled_buffer(device, queue, "wgpu_clip::prepared::vertices", &words, usage)?,
            vertex_count: positions.len() as u32,
            valid_count: primitives.len() as u32,
            tables: Tables {
                positions: table("wgpu_clip::prepared::positions", bytemuck::cast_vec(positions))?,
                primitives: table("wgpu_clip::prepared::primitives", primitives)?,
                bounds: table("wgpu_clip::prepared::bounds", bytemuck::pod_collect_to_vec(&bounds))?,
            },
            invalid_count,
            grouping,
            device: device.clone(),
            layout: clipper.working.clone(),
            topology,
        })
    }

    pub(super) fn check_fits(&self, clipper: &Clipper) -> Result<()> {
        if self.device != clipper.shared.device
            || self.layout != clipper.working
            || self.topology != clipper.options.topology
        {
            let message = "the mesh was prepared for another device, layout or topology; prepare it with this clipper";
            return Err(Error::Options(message.into()));
        }
        self.vertices.check().and(self.tables.check())
    }
}
