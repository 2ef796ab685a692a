//! The GPU's copy of a figure, its scratch memory, and the output.

use super::bvh::leaf_order;
use super::params::{
    self, AT_A_WALL, BOX_BYTES, CONVEX, Counters, FOLDED, FOUND_BYTES, Params, SELECTED_HEAD_WORDS, Vertex,
};
use crate::drawing::figure::{Extent, Figure};
use crate::drawing::view::space::View;
use crate::error::{Result, within};
use crate::gpu::device::buffers::{binding_limit, buffer, filled_buffer};
use crate::gpu::device::owned::Owned;
use rayon::prelude::*;
use wgpu::BufferUsages as Usages;

const LABEL: &str = "wgpu_clip::drawing";
/// No device needs a uniform to start at a multiple of more.
pub(crate) const LEVEL_STRIDE_BYTES: u64 = 256;

type Buffer = Owned<wgpu::Buffer>;

#[derive(Clone, Debug)]
pub(crate) struct Resources {
    pub(crate) extent: Extent,
    /// The parameters that do not depend on the camera.
    pub(crate) counts: Params,
    pub(crate) params: Buffer,
    pub(crate) positions: Buffer,
    pub(crate) triangles: Buffer,
    pub(crate) edges: Buffer,
    /// The first node of each level of the BVH.
    pub(crate) levels: Buffer,
    pub(crate) boxes: Buffer,
    pub(crate) selected: Buffer,
    pub(crate) sums: Buffer,
    pub(crate) output: Output,
}

#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub(crate) capacity: u32,
    pub(crate) counters: Buffer,
    pub(crate) found: Buffer,
    pub(crate) vertices: Buffer,
}

fn check_size(device: &wgpu::Device, what: &'static str, size_bytes: u64) -> Result<u64> {
    let remedy: &str = "draw less at once, raise `max_storage_buffer_binding_size`, or use `drawing::reference`";
    within(what, size_bytes, binding_limit(device), remedy).map(|()| size_bytes)
}

impl Output {
    pub(crate) fn new(device: &wgpu::Device, capacity: u32) -> Result<Self> {
        let size_bytes: u64 =
            check_size(device, "bytes of segments", u64::from(capacity) * size_of::<[Vertex; 2]>() as u64)?;
        let readable: Usages = Usages::STORAGE | Usages::COPY_SRC;
        Ok(Self {
            capacity,
            counters: buffer(
                device,
                LABEL,
                size_of::<Counters>() as u64,
                readable | Usages::COPY_DST | Usages::INDIRECT,
            )?,
            found: buffer(device, LABEL, u64::from(capacity) * FOUND_BYTES, Usages::STORAGE)?,
            vertices: buffer(device, LABEL, size_bytes, readable | Usages::VERTEX)?,
        })
    }
}

impl Resources {
    pub(crate) fn new(device: &wgpu::Device, queue: &wgpu::Queue, figure: &Figure, capacity: u32) -> Result<Self> {
        let triangle_count = figure.triangles.len() as u64;
        let edge_count = figure.edges.len() as u64;
        let level_count: u32 = triangle_count.next_power_of_two().ilog2().div_ceil(2);
        let first_leaf: u64 = 1 << (2 * level_count);
        let box_bytes: u64 =
            check_size(device, "bytes of a drawing's boxes", (first_leaf / 3 + triangle_count + 3) * BOX_BYTES)?;
        check_size(device, "bytes of a drawing's triangles", triangle_count * size_of::<params::Triangle>() as u64)?;
        check_size(device, "bytes of a drawing's edges", edge_count * size_of::<params::Edge>() as u64)?;
        check_size(device, "bytes of a drawing's vertices", size_of_val(&figure.positions[..]) as u64)?;
        let output = Output::new(device, capacity)?;

        let (triangles, edges) = in_bvh_order(figure);
        let level = |level: u32| std::iter::once(1 << (2 * level)).chain([0; LEVEL_STRIDE_BYTES as usize / 4 - 1]);
        let levels: Vec<u32> = (0..level_count).flat_map(level).collect();
        let filled = |words: &[u32], usage: Usages| filled_buffer(device, queue, LABEL, words, usage);
        let cleared = |word_count: u64| buffer(device, LABEL, 4 * word_count, Usages::STORAGE | Usages::COPY_DST);
        Ok(Self {
            extent: figure.extent,
            counts: Params {
                keeps_hidden: figure.keeps_hidden.into(),
                triangle_count: triangle_count as u32,
                edge_count: edge_count as u32,
                first_leaf: first_leaf as u32,
                ..Params::default()
            },
            params: buffer(device, LABEL, size_of::<Params>() as u64, Usages::UNIFORM | Usages::COPY_DST)?,
            positions: filled(bytemuck::cast_slice(&figure.positions), Usages::STORAGE)?,
            triangles: filled(bytemuck::cast_slice(&triangles), Usages::STORAGE)?,
            edges: filled(bytemuck::cast_slice(&edges), Usages::STORAGE)?,
            levels: filled(&levels, Usages::UNIFORM)?,
            boxes: buffer(device, LABEL, box_bytes, Usages::STORAGE)?,
            selected: cleared(SELECTED_HEAD_WORDS + 2 * edge_count)?,
            // Each level has a sixteenth of the sums of the last, and one more.
            sums: cleared(edge_count + edge_count / 15 + 8)?,
            output,
        })
    }

    pub(crate) fn params_for(&self, view: &View) -> Params {
        let [right, up, ahead] = [0, 1, 2].map(|row| view.rotation.row(row).as_vec3().into());
        Params {
            right,
            scale: view.scale as f32,
            up,
            tolerance: view.tolerance as f32,
            ahead,
            perspective: view.is_perspective.into(),
            origin: view.origin.as_vec3().into(),
            near: view.near as f32,
            half_frame: view.half_frame.as_vec2().into(),
            far: view.far as f32,
            capacity: self.output.capacity,
            ..self.counts
        }
    }

    pub(crate) fn clear_counts(&self, encoder: &mut wgpu::CommandEncoder) {
        encoder.clear_buffer(&self.selected, 0, Some(4 * SELECTED_HEAD_WORDS));
        encoder.clear_buffer(&self.sums, 0, None);
        encoder.clear_buffer(&self.output.counters, 0, None);
    }

    /// Fails if the device has refused any of its buffers.
    pub(crate) fn check(&self) -> Result<()> {
        let Self { params, positions, triangles, edges, levels, boxes, selected, sums, output, .. } = self;
        let Output { counters, found, vertices, .. } = output;
        [params, positions, triangles, edges, levels, boxes, selected, sums, counters, found, vertices]
            .into_iter()
            .try_for_each(Owned::check)
    }
}

fn in_bvh_order(figure: &Figure) -> (Vec<params::Triangle>, Vec<params::Edge>) {
    let mut places: Vec<u32> = vec![0; figure.triangles.len()];
    let mut triangles: Vec<params::Triangle> = Vec::with_capacity(places.len());
    for number in leaf_order(figure) {
        let triangle = &figure.triangles[number as usize];
        places[number as usize] = triangles.len() as u32;
        triangles.push(params::Triangle { corners: triangle.corners, normal: triangle.normal });
    }
    let mut turns: Vec<(u32, u32)> =
        (0..).zip(&figure.edges).map(|(number, edge)| (places[edge.faces[0] as usize], number)).collect();
    turns.par_sort_unstable();
    let edges = figure.edges.iter().zip(turns).map(|(edge, (_, work_order))| params::Edge {
        ends: edge.ends,
        faces: edge.faces.map(|face| places[face as usize]),
        flags: edge.kind as u32
            | (FOLDED * u32::from(edge.is_folded))
            | (CONVEX * u32::from(edge.is_convex))
            | (AT_A_WALL * u32::from(edge.borders_a_wall)),
        instance: edge.instance,
        work_order,
    });
    (triangles, edges.collect())
}
