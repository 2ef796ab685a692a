//! The scratch memory that carries a recording from stage to stage. It grows to the largest batch, and never shrinks.

use crate::error::{Result, within};
use crate::gpu::device::buffers::buffer;
use crate::gpu::device::data_texture::{ARRAY_WIDTH, DataTexture};
use crate::gpu::device::owned::Owned;
use crate::gpu::pipeline::params::{INSTANCE_EXTRA_ROWS, LIST_HEAD_BYTES, Uniforms};
use crate::gpu::pipeline::stages::WorkList;
use wgpu::BufferUsages;

#[derive(Clone, Debug)]
pub(crate) struct Scratch {
    /// The parameters of the last recording that ran.
    pub(crate) params: Owned<wgpu::Buffer>,
    pub(crate) work: Owned<wgpu::Buffer>,
    /// These three buffers hold counters that some stage adds to atomically. They are apart from `work`, so that `work`
    /// need not be atomic.
    pub(crate) item_sizes: Owned<wgpu::Buffer>,
    pub(crate) totals: Owned<wgpu::Buffer>,
    pub(crate) fenwick_trees: Owned<wgpu::Buffer>,
    /// The head of each work list has a buffer of its own, since a dispatch cannot write the buffer that holds its own
    /// arguments.
    pub(crate) list_heads: [Owned<wgpu::Buffer>; 4],
    /// The jobs of the `gather` stage, and its output.
    pub(crate) jobs: Owned<wgpu::Buffer>,
    pub(crate) gathered_vertices: Owned<wgpu::Buffer>,
    pub(crate) gathered_indices: Owned<wgpu::Buffer>,
    /// A placeholder to bind for input that is absent.
    pub(crate) spare: Owned<wgpu::Buffer>,
    pub(crate) volumes: DataTexture,
    /// The volume of each instance of a scene.
    pub(crate) instance_rows: DataTexture,
}

/// The sizes of the scratch buffers, in bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct ScratchSizes {
    pub(crate) work: u64,
    pub(crate) item_sizes: u64,
    pub(crate) totals: u64,
    pub(crate) fenwick_trees: u64,
}

const WORK_USAGE: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_DST);

fn grow(device: &wgpu::Device, held: &mut Owned<wgpu::Buffer>, label: &str, size: u64) -> Result<()> {
    if held.size() < size {
        *held = buffer(device, label, size, held.usage())?;
    }
    Ok(())
}

impl Scratch {
    pub(crate) fn new(device: &wgpu::Device) -> Result<Self> {
        let small = |label: &str, usage: BufferUsages| buffer(device, label, 0, WORK_USAGE | usage);
        let head_usage = WORK_USAGE | BufferUsages::INDIRECT | BufferUsages::UNIFORM;
        let list_head = || buffer(device, "wgpu_clip::list_head", LIST_HEAD_BYTES, head_usage);
        let uniform = BufferUsages::UNIFORM | BufferUsages::COPY_DST | BufferUsages::COPY_SRC;
        Ok(Self {
            params: buffer(device, "wgpu_clip::params", size_of::<Uniforms>() as u64, uniform)?,
            work: small("wgpu_clip::work", WORK_USAGE)?,
            item_sizes: small("wgpu_clip::item_sizes", WORK_USAGE)?,
            totals: small("wgpu_clip::totals", WORK_USAGE)?,
            fenwick_trees: small("wgpu_clip::fenwick_trees", WORK_USAGE)?,
            list_heads: [list_head()?, list_head()?, list_head()?, list_head()?],
            jobs: buffer(device, "wgpu_clip::jobs", 0, uniform)?,
            gathered_vertices: small("wgpu_clip::gathered_vertices", BufferUsages::COPY_SRC)?,
            gathered_indices: small("wgpu_clip::gathered_indices", BufferUsages::COPY_SRC)?,
            spare: small("wgpu_clip::spare", WORK_USAGE)?,
            volumes: DataTexture::of_vectors(device, "wgpu_clip::volumes", 1, 1)?,
            instance_rows: DataTexture::of_written_vectors(device, "wgpu_clip::instance_rows", 1, 1)?,
        })
    }

    pub(crate) fn list_head(&self, list: WorkList) -> &wgpu::Buffer {
        &self.list_heads[list as usize]
    }

    pub(crate) fn reserve_gathered(
        &mut self,
        device: &wgpu::Device,
        vertex_bytes: u64,
        index_bytes: u64,
        job_bytes: u64,
    ) -> Result<()> {
        grow(device, &mut self.gathered_vertices, "wgpu_clip::gathered_vertices", vertex_bytes)?;
        grow(device, &mut self.gathered_indices, "wgpu_clip::gathered_indices", index_bytes)?;
        grow(device, &mut self.jobs, "wgpu_clip::jobs", job_bytes)
    }

    pub(crate) fn reserve(&mut self, device: &wgpu::Device, bytes: ScratchSizes) -> Result<()> {
        grow(device, &mut self.work, "wgpu_clip::work", bytes.work)?;
        grow(device, &mut self.item_sizes, "wgpu_clip::item_sizes", bytes.item_sizes)?;
        grow(device, &mut self.totals, "wgpu_clip::totals", bytes.totals)?;
        grow(device, &mut self.fenwick_trees, "wgpu_clip::fenwick_trees", bytes.fenwick_trees)
    }

    pub(crate) fn reserve_volumes(&mut self, device: &wgpu::Device, row_count: u32, volume_count: u32) -> Result<()> {
        if !self.volumes.holds(row_count, volume_count) {
            self.volumes = DataTexture::of_vectors(device, "wgpu_clip::volumes", row_count, volume_count)?;
        }
        Ok(())
    }

    pub(crate) fn reserve_instances(
        &mut self,
        device: &wgpu::Device,
        instance_count: u32,
        plane_count: u32,
    ) -> Result<()> {
        let rows = u64::from(plane_count + INSTANCE_EXTRA_ROWS);
        let max_lines = u64::from(device.limits().max_texture_dimension_2d);
        let most: u64 = max_lines * u64::from(ARRAY_WIDTH) / rows;
        within("instances", instance_count.into(), most, "use fewer planes, or several scenes")?;
        let lines = (u64::from(instance_count) * rows).div_ceil(ARRAY_WIDTH.into()) as u32;
        if !self.instance_rows.holds(ARRAY_WIDTH, lines) {
            self.instance_rows =
                DataTexture::of_written_vectors(device, "wgpu_clip::instance_rows", ARRAY_WIDTH, lines)?;
        }
        Ok(())
    }

    /// A browser refuses memory only after it has been taken into use. This reports such a refusal once, and replaces
    /// the memory.
    pub(crate) fn replace_if_refused(&mut self, device: &wgpu::Device) -> Result<()> {
        let textures = self.textures().into_iter().try_for_each(|data| data.texture.check());
        let error_scope: Result<()> = self.buffers().try_for_each(Owned::check).and(textures);
        if error_scope.is_err() {
            let params = self.params.check().map(|()| self.params.clone());
            let fresh = Self::new(device)?;
            *self = Self { params: params.unwrap_or(fresh.params), ..fresh };
        }
        error_scope
    }

    fn buffers(&self) -> impl Iterator<Item = &Owned<wgpu::Buffer>> {
        let counters = [&self.item_sizes, &self.totals, &self.fenwick_trees];
        let gathering = [&self.jobs, &self.gathered_vertices, &self.gathered_indices];
        [&self.params, &self.work, &self.spare].into_iter().chain(counters).chain(gathering).chain(&self.list_heads)
    }

    fn textures(&self) -> [&DataTexture; 2] {
        [&self.volumes, &self.instance_rows]
    }

    pub(crate) fn size_bytes(&self) -> u64 {
        self.buffers().map(|buffer| buffer.size()).chain(self.textures().map(DataTexture::size_bytes)).sum()
    }
}
