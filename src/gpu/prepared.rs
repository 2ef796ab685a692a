//! A static mesh, uploaded with the bounds of its clusters.

use super::clusters::{Texel, all_bounds, sort_by_location};
use super::device::{binding_limit, filled_buffer};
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
    pub(super) positions: Table,
    pub(super) primitives: Table,
    pub(super) bounds: Table,
    pub(super) valid_count: u32,
    /// Invalid primitives are in no cluster, so they cannot spoil its bounds.
    pub(super) invalid_count: u32,
    pub(super) grouping: Grouping,
    device: wgpu::Device,
    layout: VertexLayout,
    topology: Topology,
}

impl PreparedMesh {
    pub(super) fn new(clipper: &Clipper, queue: &wgpu::Queue, mesh: &Mesh, grouping: Grouping) -> Result<Self> {
        let (device, topology) = (&clipper.shared.device, clipper.options.topology);
        if topology == Topology::PolygonList {
            return Err(Error::Options("polygons cannot be prepared; pass them as triangle fans".into()));
        }
        let view = mesh.view(&clipper.layout, topology)?;
        let remedy = "prepare the mesh in several parts, and append them";
        within("bytes of vertices in one binding", size_of_val(&*view.words) as u64, binding_limit(device), remedy)?;
        let positions: Vec<[f32; 4]> = (0..view.vertex_count() as u32).map(|i| view.position(i)).collect();
        let (mut primitives, mut source): (Vec<Texel>, u32) = (Vec::new(), 0);
        view.for_each_primitive(|corners| {
            if view.is_valid(corners) {
                let corner = |k: usize| corners[k.min(corners.len() - 1)];
                primitives.push([corner(0), corner(1), corner(2), source]);
            }
            source += 1;
        });
        if grouping == Grouping::ByLocation {
            sort_by_location(&mut primitives, &positions);
        }
        let bounds: Vec<[u32; 4]> = bytemuck::pod_collect_to_vec(&all_bounds(&primitives, &positions));
        let (vertex_count, valid_count) = (positions.len() as u32, primitives.len() as u32);
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        Ok(Self {
            vertices: filled_buffer(device, queue, "wgpu_clip::prepared::vertices", &view.words, usage)?,
            vertex_count,
            positions: Table::filled(device, queue, "wgpu_clip::prepared::positions", bytemuck::cast_vec(positions))?,
            primitives: Table::filled(device, queue, "wgpu_clip::prepared::primitives", primitives)?,
            bounds: Table::filled(device, queue, "wgpu_clip::prepared::bounds", bounds)?,
            valid_count,
            invalid_count: source - valid_count,
            grouping,
            device: device.clone(),
            layout: clipper.layout.clone(),
            topology,
        })
    }

    pub(super) fn check_fits(&self, clipper: &Clipper) -> Result<()> {
        if self.device != clipper.shared.device
            || self.layout != clipper.layout
            || self.topology != clipper.options.topology
        {
            let message = "the mesh was prepared for another device, layout or topology; prepare it with this clipper";
            return Err(Error::Options(message.into()));
        }
        self.vertices.check()?;
        [&self.positions, &self.primitives, &self.bounds].into_iter().try_for_each(|table| table.texture.check())
    }
}
