//! The pipelines of a drawing, and the dispatches that one recording makes.

use super::resources::{LEVEL_STRIDE_BYTES, Resources};
use crate::Result;
use crate::gpu::device::guarded;
use crate::gpu::shader;
use crate::gpu::verdict::Verdict;
use crate::gpu::wgsl::wgsl;

const GROUP_SIZE: u32 = 64;
const GROUPS_ACROSS: u32 = 1024;
/// As in `trace.wgsl`, which rounds its groups up to a multiple of this.
const HANDS: u32 = 16;

#[derive(Clone, Copy, Debug)]
enum Stage {
    Bound,
    Join,
    Choose,
    Trace,
    Trim,
    Place,
}

/// The value of each is its number in the shaders.
#[derive(Clone, Copy)]
enum Binding {
    Params,
    Positions,
    Triangles,
    Edges,
    Boxes,
    Counters,
    Chosen,
    Sums,
    Found,
    Level,
    Vertices,
}

impl Stage {
    const ALL: [Self; 6] = [Self::Bound, Self::Join, Self::Choose, Self::Trace, Self::Trim, Self::Place];

    /// Its label, its own source, and all that it binds.
    fn recipe(self) -> (&'static str, &'static str, &'static [Binding]) {
        use Binding::*;
        match self {
            Self::Bound => {
                ("wgpu_clip::drawing::bound", wgsl!("drawing/bound"), &[Params, Positions, Triangles, Boxes])
            }
            Self::Join => ("wgpu_clip::drawing::join", wgsl!("drawing/join"), &[Params, Boxes, Level]),
            Self::Choose => {
                ("wgpu_clip::drawing::choose", wgsl!("drawing/choose"), &[Params, Positions, Triangles, Edges, Chosen])
            }
            Self::Trace => (
                "wgpu_clip::drawing::trace",
                wgsl!("drawing/shadow", "drawing/trace"),
                &[Params, Positions, Triangles, Edges, Boxes, Counters, Chosen, Sums, Found],
            ),
            Self::Trim => {
                ("wgpu_clip::drawing::trim", wgsl!("drawing/sums", "drawing/trim"), &[Params, Counters, Chosen, Sums])
            }
            Self::Place => (
                "wgpu_clip::drawing::place",
                wgsl!("drawing/sums", "drawing/place"),
                &[Params, Positions, Edges, Counters, Sums, Found, Vertices],
            ),
        }
    }
}

/// The label and the source of each stage.
pub(crate) fn stage_sources() -> Vec<(&'static str, String)> {
    let shared: &str = wgsl!("drawing/view", "drawing/tree", "drawing/counts");
    Stage::ALL
        .map(Stage::recipe)
        .map(|(label, own, _)| (label, crate::gpu::preprocess::preprocess(&[shared, own].concat(), &[], &[])))
        .into()
}

#[derive(Debug)]
pub(super) struct Dispatch {
    stage: Stage,
    group: wgpu::BindGroup,
    invocation_count: u32,
}

#[derive(Debug)]
pub(super) struct Pipelines {
    /// In the order of [`Stage::ALL`].
    list: Vec<wgpu::ComputePipeline>,
    verdict: Verdict,
}

impl Pipelines {
    pub(super) fn new(device: &wgpu::Device) -> Result<Self> {
        let compile = |(label, source): (&str, String)| shader::compute_pipeline(device, label, &source, None, None);
        let (list, verdict) = Verdict::watch(device, || stage_sources().into_iter().map(compile).collect())?;
        Ok(Self { list, verdict })
    }

    pub(super) fn check(&self) -> Result<()> {
        self.verdict.check()
    }

    /// The dispatches of every recording into these resources.
    pub(super) fn plan(&self, device: &wgpu::Device, resources: &Resources) -> Result<Vec<Dispatch>> {
        let counts = &resources.counts;
        let dispatch = |stage: Stage, level: u32, invocation_count: u32| Dispatch {
            stage,
            group: self.bind(device, stage, resources, level),
            invocation_count,
        };
        guarded(device, || {
            let mut all: Vec<Dispatch> = vec![dispatch(Stage::Bound, 0, counts.triangle_count)];
            let level_count: u32 = counts.first_leaf.ilog2() / 2;
            for level in (0..level_count).rev() {
                all.push(dispatch(
                    Stage::Join,
                    level,
                    counts.triangle_count.div_ceil(1 << (2 * (level_count - level))),
                ));
            }
            all.push(dispatch(Stage::Choose, 0, counts.edge_count));
            let trace = || dispatch(Stage::Trace, 0, counts.edge_count + HANDS * GROUP_SIZE);
            all.extend([trace(), dispatch(Stage::Trim, 0, counts.edge_count), trace()]);
            all.push(dispatch(Stage::Place, 0, resources.output.capacity));
            all
        })
    }

    fn bind(&self, device: &wgpu::Device, stage: Stage, resources: &Resources, level: u32) -> wgpu::BindGroup {
        let entry = |&binding: &Binding| {
            let buffer: &wgpu::Buffer = match binding {
                Binding::Params => &resources.params,
                Binding::Positions => &resources.positions,
                Binding::Triangles => &resources.triangles,
                Binding::Edges => &resources.edges,
                Binding::Boxes => &resources.boxes,
                Binding::Counters => &resources.output.counters,
                Binding::Chosen => &resources.chosen,
                Binding::Sums => &resources.sums,
                Binding::Found => &resources.output.found,
                Binding::Level => &resources.levels,
                Binding::Vertices => &resources.output.vertices,
            };
            let offset: u64 = if matches!(binding, Binding::Level) { u64::from(level) * LEVEL_STRIDE_BYTES } else { 0 };
            let resource = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size: None });
            wgpu::BindGroupEntry { binding: binding as u32, resource }
        };
        let (label, _, bindings) = stage.recipe();
        let entries: Vec<wgpu::BindGroupEntry> = bindings.iter().map(entry).collect();
        let layout: wgpu::BindGroupLayout = self.list[stage as usize].get_bind_group_layout(0);
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(label), layout: &layout, entries: &entries })
    }

    pub(super) fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        dispatches: &[Dispatch],
        timestamp_writes: Option<wgpu::ComputePassTimestampWrites>,
    ) {
        let mut pass = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgpu_clip::drawing"), timestamp_writes });
        for Dispatch { stage, group, invocation_count } in dispatches {
            let group_count: u32 = invocation_count.div_ceil(GROUP_SIZE).max(1);
            pass.set_pipeline(&self.list[*stage as usize]);
            pass.set_bind_group(0, group, &[]);
            pass.dispatch_workgroups(group_count.min(GROUPS_ACROSS), group_count.div_ceil(GROUPS_ACROSS), 1);
        }
    }
}
