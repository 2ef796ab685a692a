//! The pipelines of a drawing, and the dispatches that one recording makes.

use super::resources::{LEVEL_STRIDE_BYTES, Resources};
use crate::error::Result;
use crate::gpu::device::error_scope::{ErrorScope, guarded};
use crate::gpu::device::shader;
use crate::gpu::pipeline::params::{GROUP_SIZE, groups_for};
use crate::gpu::pipeline::preprocess::with_loops_reshaped;
use crate::gpu::pipeline::sources::wgsl;

/// This repeats `INTERLEAVE` in `trace.wgsl`, which rounds its workgroups up to a multiple of it.
const INTERLEAVE: u32 = 16;

#[derive(Clone, Copy, Debug)]
enum Stage {
    BvhLeaves,
    BvhRefit,
    SelectEdges,
    Trace,
    Overflow,
    Scatter,
}

/// A resource of the stages. Its value is its binding number in the shaders.
#[derive(Clone, Copy)]
enum Binding {
    Params,
    Positions,
    Triangles,
    Edges,
    Boxes,
    Counters,
    Selected,
    Sums,
    Found,
    Level,
    Vertices,
}

impl Stage {
    const ALL: [Self; 6] =
        [Self::BvhLeaves, Self::BvhRefit, Self::SelectEdges, Self::Trace, Self::Overflow, Self::Scatter];

    /// The stage's label, its own source, and all that it binds.
    fn descriptor(self) -> (&'static str, &'static str, &'static [Binding]) {
        use Binding::*;
        match self {
            Self::BvhLeaves => {
                ("wgpu_clip::drawing::bvh_leaves", wgsl!("drawing/bvh_leaves"), &[Params, Positions, Triangles, Boxes])
            }
            Self::BvhRefit => ("wgpu_clip::drawing::bvh_refit", wgsl!("drawing/bvh_refit"), &[Params, Boxes, Level]),
            Self::SelectEdges => (
                "wgpu_clip::drawing::select_edges",
                wgsl!("drawing/select_edges"),
                &[Params, Positions, Triangles, Edges, Selected],
            ),
            Self::Trace => (
                "wgpu_clip::drawing::trace",
                wgsl!("drawing/shadow", "drawing/trace"),
                &[Params, Positions, Triangles, Edges, Boxes, Counters, Selected, Sums, Found],
            ),
            Self::Overflow => (
                "wgpu_clip::drawing::overflow",
                wgsl!("drawing/scan", "drawing/overflow"),
                &[Params, Counters, Selected, Sums],
            ),
            Self::Scatter => (
                "wgpu_clip::drawing::scatter",
                wgsl!("drawing/scan", "drawing/scatter"),
                &[Params, Positions, Edges, Counters, Sums, Found, Vertices],
            ),
        }
    }
}

/// The label and the source of each stage.
pub(crate) fn stage_sources() -> Vec<(&'static str, String)> {
    let shared: &str = wgsl!("common/dispatch", "drawing/view", "drawing/bvh", "drawing/counts");
    Stage::ALL
        .map(Stage::descriptor)
        .map(|(label, own, _)| (label, with_loops_reshaped(&[shared, own].concat())))
        .into()
}

#[derive(Debug)]
pub(crate) struct Dispatch {
    stage: Stage,
    group: wgpu::BindGroup,
    invocation_count: u32,
}

#[derive(Debug)]
pub(crate) struct Pipelines {
    /// The pipelines, in the order of [`Stage::ALL`].
    list: Vec<wgpu::ComputePipeline>,
    error_scope: ErrorScope,
}

impl Pipelines {
    pub(crate) fn new(device: &wgpu::Device) -> Result<Self> {
        let compile = |(label, source): (&str, String)| shader::compute_pipeline(device, label, &source, None, None);
        let (list, error_scope) = ErrorScope::watch(device, || stage_sources().into_iter().map(compile).collect())?;
        Ok(Self { list, error_scope })
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.error_scope.check()
    }

    /// The dispatches of every recording into these resources.
    pub(crate) fn plan(&self, device: &wgpu::Device, resources: &Resources) -> Result<Vec<Dispatch>> {
        let counts = &resources.counts;
        let dispatch = |stage: Stage, level: u32, invocation_count: u32| Dispatch {
            stage,
            group: self.bind(device, stage, resources, level),
            invocation_count,
        };
        guarded(device, || {
            let mut all: Vec<Dispatch> = vec![dispatch(Stage::BvhLeaves, 0, counts.triangle_count)];
            let level_count: u32 = counts.first_leaf.ilog2() / 2;
            for level in (0..level_count).rev() {
                all.push(dispatch(
                    Stage::BvhRefit,
                    level,
                    counts.triangle_count.div_ceil(1 << (2 * (level_count - level))),
                ));
            }
            all.push(dispatch(Stage::SelectEdges, 0, counts.edge_count));
            let trace = || dispatch(Stage::Trace, 0, counts.edge_count + INTERLEAVE * GROUP_SIZE);
            all.extend([trace(), dispatch(Stage::Overflow, 0, counts.edge_count), trace()]);
            all.push(dispatch(Stage::Scatter, 0, resources.output.capacity));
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
                Binding::Selected => &resources.selected,
                Binding::Sums => &resources.sums,
                Binding::Found => &resources.output.found,
                Binding::Level => &resources.levels,
                Binding::Vertices => &resources.output.vertices,
            };
            let offset: u64 = if matches!(binding, Binding::Level) { u64::from(level) * LEVEL_STRIDE_BYTES } else { 0 };
            let resource = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size: None });
            wgpu::BindGroupEntry { binding: binding as u32, resource }
        };
        let (label, _, bindings) = stage.descriptor();
        let entries: Vec<wgpu::BindGroupEntry> = bindings.iter().map(entry).collect();
        let layout: wgpu::BindGroupLayout = self.list[stage as usize].get_bind_group_layout(0);
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(label), layout: &layout, entries: &entries })
    }

    pub(crate) fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        dispatches: &[Dispatch],
        timestamp_writes: Option<wgpu::ComputePassTimestampWrites>,
    ) {
        let mut pass = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgpu_clip::drawing"), timestamp_writes });
        for Dispatch { stage, group, invocation_count } in dispatches {
            let [x, y] = groups_for((*invocation_count).max(1));
            pass.set_pipeline(&self.list[*stage as usize]);
            pass.set_bind_group(0, group, &[]);
            pass.dispatch_workgroups(x, y, 1);
        }
    }
}

#[test]
fn the_structs_have_the_sizes_and_offsets_of_the_shaders() {
    use std::mem::offset_of;
    let source: String = stage_sources().pop().unwrap().1;
    let module = naga::front::wgsl::parse_str(&source).unwrap();
    let layout_of = |name: &str| {
        let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
        let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name}") };
        members.iter().map(|member| member.offset as usize).chain([*span as usize]).collect::<Vec<_>>()
    };
    macro_rules! agree {
        ($name:ident: $($field:ident)+) => {
            assert_eq!(layout_of(stringify!($name)), [$(offset_of!($name, $field),)+ size_of::<$name>()]);
        };
    }
    use super::params::*;
    agree!(Params: right scale up tolerance ahead perspective origin near half_frame far keeps_hidden triangle_count edge_count first_leaf capacity);
    agree!(Triangle: corners normal);
    agree!(Edge: ends faces flags instance work_order);
    agree!(Vertex: position flags instance edge);
    assert_eq!(["Box", "Found"].map(|name| layout_of(name).pop().unwrap() as u64), [BOX_BYTES, FOUND_BYTES]);
}
