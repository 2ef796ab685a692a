//! Memory that carries a recording from stage to stage. It grows to the largest batch, and stays.

use super::device::buffer;
use super::owned::Owned;
use super::params::{INSTANCE_EXTRA_ROWS, LIST_HEAD_BYTES, Params};
use super::plan::{Chunk, Plan};
use super::scene::SceneInput;
use super::settings::Reads;
use super::stages::WorkList;
use super::table::{ARRAY_WIDTH, Table};
use crate::Result;
use crate::error::within;
use wgpu::BufferUsages;

#[derive(Clone, Debug)]
pub(super) struct Scratch {
    /// Those of the last recording that ran.
    pub(super) params: Owned<wgpu::Buffer>,
    pub(super) work: Owned<wgpu::Buffer>,
    /// Counters, which some stage adds to atomically. They are apart from `work` so that it need not be atomic.
    pub(super) item_sizes: Owned<wgpu::Buffer>,
    pub(super) totals: Owned<wgpu::Buffer>,
    pub(super) run_totals: Owned<wgpu::Buffer>,
    pub(super) tallies: Owned<wgpu::Buffer>,
    /// One for each list, since a dispatch cannot write the buffer that holds its own arguments.
    list_heads: [Owned<wgpu::Buffer>; 4],
    /// What [`Gather`](super::gather::Gather) does, and what it makes.
    pub(super) jobs: Owned<wgpu::Buffer>,
    pub(super) gathered_vertices: Owned<wgpu::Buffer>,
    pub(super) gathered_indices: Owned<wgpu::Buffer>,
    /// Stands in for input that is absent.
    pub(super) spare: Owned<wgpu::Buffer>,
    pub(super) volumes: Table,
    /// The volume of each instance of a scene.
    pub(super) instance_rows: Table,
}

const WORK_USAGE: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_DST);

fn grow(device: &wgpu::Device, held: &mut Owned<wgpu::Buffer>, label: &str, size: u64) -> Result<()> {
    if held.size() < size {
        *held = buffer(device, label, size, held.usage())?;
    }
    Ok(())
}

impl Scratch {
    pub(super) fn new(device: &wgpu::Device) -> Result<Self> {
        let small = |label: &str, usage: BufferUsages| buffer(device, label, 0, WORK_USAGE | usage);
        let head_usage = WORK_USAGE | BufferUsages::INDIRECT | BufferUsages::UNIFORM;
        let list_head = || buffer(device, "wgpu_clip::list_head", LIST_HEAD_BYTES, head_usage);
        let uniform = BufferUsages::UNIFORM | BufferUsages::COPY_DST | BufferUsages::COPY_SRC;
        Ok(Self {
            params: buffer(device, "wgpu_clip::params", size_of::<Params>() as u64, uniform)?,
            work: small("wgpu_clip::work", WORK_USAGE)?,
            item_sizes: small("wgpu_clip::item_sizes", WORK_USAGE)?,
            totals: small("wgpu_clip::totals", WORK_USAGE)?,
            run_totals: small("wgpu_clip::run_totals", WORK_USAGE)?,
            tallies: small("wgpu_clip::tallies", WORK_USAGE)?,
            list_heads: [list_head()?, list_head()?, list_head()?, list_head()?],
            jobs: buffer(device, "wgpu_clip::jobs", 0, uniform)?,
            gathered_vertices: small("wgpu_clip::gathered_vertices", BufferUsages::COPY_SRC)?,
            gathered_indices: small("wgpu_clip::gathered_indices", BufferUsages::COPY_SRC)?,
            spare: small("wgpu_clip::spare", WORK_USAGE)?,
            volumes: Table::of_vectors(device, "wgpu_clip::volumes", 1, 1)?,
            instance_rows: Table::of_written_vectors(device, "wgpu_clip::instance_rows", 1, 1)?,
        })
    }

    pub(super) fn list_head(&self, list: WorkList) -> &wgpu::Buffer {
        &self.list_heads[list as usize]
    }

    pub(super) fn reserve_gathered(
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

    pub(super) fn reserve(&mut self, device: &wgpu::Device, plan: &Plan) -> Result<()> {
        grow(device, &mut self.work, "wgpu_clip::work", plan.work_bytes.work)?;
        grow(device, &mut self.item_sizes, "wgpu_clip::item_sizes", plan.work_bytes.item_sizes)?;
        grow(device, &mut self.totals, "wgpu_clip::totals", plan.work_bytes.totals)?;
        grow(device, &mut self.run_totals, "wgpu_clip::run_totals", plan.work_bytes.run_totals)?;
        let width = plan.params.volume.len() as u32;
        if plan.settings.reads == Reads::PreparedForMany && !self.volumes.holds(width, plan.params.volume_count) {
            self.volumes = Table::of_vectors(device, "wgpu_clip::volumes", width, plan.params.volume_count)?;
        }
        match plan.subject.scene() {
            Some(scene) => self.reserve_instances(device, scene, plan.settings.planes.count() as u32),
            None => Ok(()),
        }
    }

    fn reserve_instances(&mut self, device: &wgpu::Device, scene: &SceneInput, plane_count: u32) -> Result<()> {
        grow(device, &mut self.tallies, "wgpu_clip::tallies", scene.tally_bytes().next_power_of_two())?;
        let rows = u64::from(plane_count + INSTANCE_EXTRA_ROWS);
        let most_lines = u64::from(device.limits().max_texture_dimension_2d);
        let most: u64 = most_lines * u64::from(ARRAY_WIDTH) / rows;
        within("instances", scene.instance_count.into(), most, "use fewer planes, or several scenes")?;
        let lines = (u64::from(scene.instance_count) * rows).div_ceil(ARRAY_WIDTH.into()) as u32;
        if !self.instance_rows.holds(ARRAY_WIDTH, lines) {
            self.instance_rows = Table::of_written_vectors(device, "wgpu_clip::instance_rows", ARRAY_WIDTH, lines)?;
        }
        Ok(())
    }

    /// A browser refuses memory only after it has been taken into use. This reports that once, and starts again.
    pub(super) fn replace_if_refused(&mut self, device: &wgpu::Device) -> Result<()> {
        let tables = self.tables().into_iter().try_for_each(|table| table.texture.check());
        let verdict: Result<()> = self.buffers().try_for_each(Owned::check).and(tables);
        if verdict.is_err() {
            let params = self.params.check().map(|()| self.params.clone());
            let fresh = Self::new(device)?;
            *self = Self { params: params.unwrap_or(fresh.params), ..fresh };
        }
        verdict
    }

    /// Records what comes before each pass: the counters go back to zero.
    pub(super) fn begin_chunk(&self, encoder: &mut wgpu::CommandEncoder, plan: &Plan, chunk: Chunk) {
        for list in [WorkList::Items, WorkList::Straddlers, WorkList::Queue] {
            encoder.clear_buffer(self.list_head(list), 0, None);
        }
        encoder.clear_buffer(&self.totals, 0, Some(plan.work_bytes.totals));
        if plan.settings.runs && chunk.first_slot == 0 {
            encoder.clear_buffer(&self.run_totals, 0, Some(plan.work_bytes.run_totals));
        }
        if let Some(scene) = plan.subject.scene() {
            encoder.clear_buffer(self.list_head(WorkList::Nodes), 0, None);
            encoder.clear_buffer(&self.tallies, 0, Some(scene.tally_bytes()));
        }
    }

    fn buffers(&self) -> impl Iterator<Item = &Owned<wgpu::Buffer>> {
        let counters = [&self.item_sizes, &self.totals, &self.run_totals, &self.tallies];
        let gathering = [&self.jobs, &self.gathered_vertices, &self.gathered_indices];
        [&self.params, &self.work, &self.spare].into_iter().chain(counters).chain(gathering).chain(&self.list_heads)
    }

    fn tables(&self) -> [&Table; 2] {
        [&self.volumes, &self.instance_rows]
    }

    pub(super) fn size_bytes(&self) -> u64 {
        self.buffers().map(|buffer| buffer.size()).chain(self.tables().map(Table::size_bytes)).sum()
    }
}
