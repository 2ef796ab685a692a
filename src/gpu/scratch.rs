//! Memory that carries a recording from stage to stage. It grows to the largest batch, and stays.

use super::device::{ARRAY_WIDTH, Table, buffer};
use super::params::Params;
use super::plan::Plan;
use super::shaders::MANY_VOLUMES;
use crate::Result;
use wgpu::BufferUsages;

#[derive(Debug)]
pub(super) struct Scratch {
    pub(super) params: wgpu::Buffer,
    pub(super) work: wgpu::Buffer,
    /// Indirect arguments. A buffer cannot be read as such by the dispatch that writes it, hence two.
    pub(super) item_dispatch: wgpu::Buffer,
    pub(super) straddler_dispatch: wgpu::Buffer,
    /// Pads the last texel of a mirror, and stands in for input that is absent.
    pub(super) spare: wgpu::Buffer,
    pub(super) outcodes: Table,
    /// For indices, and for vertices.
    pub(super) mirrors: [Table; 2],
    pub(super) volumes: Table,
}

const WORK_USAGE: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_DST);

impl Scratch {
    pub(super) fn new(device: &wgpu::Device) -> Result<Self> {
        let uniform = BufferUsages::UNIFORM | BufferUsages::COPY_DST;
        let mirror = || Table::of_vectors(device, "wgpu_clip::mirror", 1, 1);
        Ok(Self {
            params: buffer(device, "wgpu_clip::params", size_of::<Params>() as u64, uniform)?,
            work: buffer(device, "wgpu_clip::work", 0, WORK_USAGE)?,
            item_dispatch: buffer(device, "wgpu_clip::item_dispatch", 0, WORK_USAGE | BufferUsages::INDIRECT)?,
            straddler_dispatch: buffer(
                device,
                "wgpu_clip::straddler_dispatch",
                0,
                WORK_USAGE | BufferUsages::INDIRECT,
            )?,
            spare: buffer(device, "wgpu_clip::spare", 0, WORK_USAGE | BufferUsages::COPY_SRC)?,
            outcodes: Table::of_words(device, "wgpu_clip::outcodes", 1, 1)?,
            mirrors: [mirror()?, mirror()?],
            volumes: Table::of_vectors(device, "wgpu_clip::volumes", 1, 1)?,
        })
    }

    pub(super) fn reserve(&mut self, device: &wgpu::Device, plan: &Plan) -> Result<()> {
        let lacks =
            |table: &Table, width: u32, height: u32| table.texture.width() < width || table.texture.height() < height;
        if self.work.size() < plan.work_bytes {
            self.work = buffer(device, "wgpu_clip::work", plan.work_bytes, WORK_USAGE)?;
        }
        let lines = plan.params.vertex_count.div_ceil(ARRAY_WIDTH);
        if plan.shares_outcodes() && lacks(&self.outcodes, ARRAY_WIDTH, lines) {
            self.outcodes = Table::of_words(device, "wgpu_clip::outcodes", ARRAY_WIDTH, lines)?;
        }
        if let Some(mirror) = plan.mirror.filter(|mirror| lacks(&self.mirrors[mirror.kind], mirror.width, mirror.lines))
        {
            self.mirrors[mirror.kind] = Table::of_vectors(device, "wgpu_clip::mirror", mirror.width, mirror.lines)?;
        }
        let (width, lines) = (plan.params.volume.len() as u32, plan.params.volume_count);
        if plan.settings.has(MANY_VOLUMES) && lacks(&self.volumes, width, lines) {
            self.volumes = Table::of_vectors(device, "wgpu_clip::volumes", width, lines)?;
        }
        Ok(())
    }

    pub(super) fn size_bytes(&self) -> u64 {
        let buffers = [&self.params, &self.work, &self.item_dispatch, &self.straddler_dispatch, &self.spare];
        let tables = [&self.outcodes, &self.mirrors[0], &self.mirrors[1], &self.volumes];
        buffers.map(wgpu::Buffer::size).into_iter().chain(tables.map(Table::size_bytes)).sum()
    }
}
