//! Gives a stage its pipeline and its resources.

use super::bindings::Binding;
use super::device::guarded;
use super::input::{Input, Tables};
use super::recipes::Recipe;
use super::scene::InstanceBuffers;
use super::settings::{Reads, Settings};
use super::stages::{Stage, Unit, WorkList};
use super::table::Table;
use super::{AppendBuffer, Clipper};
use crate::Result;

/// All that the stages of one recording can bind.
pub(super) struct Resources<'a> {
    pub(super) input: Option<&'a Input>,
    pub(super) tables: Option<&'a Tables>,
    pub(super) instances: Option<&'a InstanceBuffers>,
    pub(super) output: &'a AppendBuffer,
    /// The output's vertex buffer, or the one that is about to replace it.
    pub(super) vertices: &'a wgpu::Buffer,
}

/// A stage that is ready to dispatch.
pub(super) struct Bound {
    pub(super) unit: Unit,
    pipeline: wgpu::ComputePipeline,
    group: wgpu::BindGroup,
}

impl Bound {
    /// Compiles the stage if nothing has yet.
    pub(super) fn new(clipper: &Clipper, stage: Stage, settings: Settings, resources: &Resources) -> Result<Self> {
        Self::with(clipper, stage, settings, |binding, recipe| resources.get(binding, recipe))
    }

    /// The same, with whatever `resource` gives for each binding.
    pub(super) fn with<'a>(
        clipper: &Clipper,
        stage: Stage,
        settings: Settings,
        resource: impl Fn(Binding, &Recipe) -> wgpu::BindingResource<'a>,
    ) -> Result<Self> {
        let device = &clipper.shared.device;
        let recipe: Recipe = stage.recipe(settings);
        let pipeline = clipper.shared.pipelines.get(device, clipper.cache.as_ref(), stage, &recipe)?;
        let entry =
            |binding: Binding| wgpu::BindGroupEntry { binding: binding as u32, resource: resource(binding, &recipe) };
        let entries: Vec<wgpu::BindGroupEntry> = recipe.bindings().map(entry).collect();
        let descriptor =
            wgpu::BindGroupDescriptor { label: Some(recipe.label), layout: &pipeline.layout, entries: &entries };
        let group = guarded(device, || device.create_bind_group(&descriptor))?;
        Ok(Self { unit: recipe.unit, pipeline: pipeline.pipeline, group })
    }

    pub(super) fn set(&self, pass: &mut wgpu::ComputePass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
    }
}

impl<'a> Resources<'a> {
    /// A shader binds all that it names, even in a branch that its settings rule out. Something of the right
    /// kind stands in for what is absent.
    fn get(&self, binding: Binding, recipe: &Recipe) -> wgpu::BindingResource<'a> {
        let Self { input, tables, instances, output, vertices } = *self;
        let Recipe { unit, fills, .. } = *recipe;
        let scratch = &output.scratch;
        let absent = || scratch.spare.as_entire_binding();
        let view = |table: &'a Table| wgpu::BindingResource::TextureView(&table.view);
        match binding {
            Binding::Params | Binding::Job => scratch.params.as_entire_binding(),
            Binding::Volumes | Binding::OutVolumes if recipe.settings.reads == Reads::Scene => {
                view(&scratch.instance_rows)
            }
            Binding::Volumes | Binding::OutVolumes => view(&scratch.volumes),
            Binding::Work => scratch.work.as_entire_binding(),
            Binding::ItemSizes => scratch.item_sizes.as_entire_binding(),
            Binding::Totals if matches!(unit, Unit::RunBlock | Unit::RunNode) => scratch.run_totals.as_entire_binding(),
            Binding::Totals => scratch.totals.as_entire_binding(),
            Binding::List => {
                scratch.list_head(if let Unit::Entry(list) = unit { list } else { WorkList::Items }).as_entire_binding()
            }
            Binding::NextList => fills.map_or_else(absent, |list| scratch.list_head(list).as_entire_binding()),
            Binding::Vertices => input.and_then(|input| input.vertices.binding()).unwrap_or_else(absent),
            Binding::Indices => input.and_then(|input| input.indices.as_ref()?.binding()).unwrap_or_else(absent),
            Binding::PrimitiveTexels => view(tables.map_or(&scratch.volumes, |tables| &tables.primitives)),
            Binding::PositionTexels => view(tables.map_or(&scratch.volumes, |tables| &tables.positions)),
            Binding::Bounds => view(tables.map_or(&scratch.volumes, |tables| &tables.bounds)),
            Binding::Instances => instances.map_or(&scratch.spare, |own| &own.records).as_entire_binding(),
            Binding::Matrices => instances.map_or(&scratch.spare, |own| &own.matrices).as_entire_binding(),
            Binding::Tallies => scratch.tallies.as_entire_binding(),
            Binding::OutSeats => instances.map_or(&scratch.item_sizes, |own| &own.seats).as_entire_binding(),
            Binding::OutDraws => instances.map_or(&scratch.totals, |own| &own.draws).as_entire_binding(),
            Binding::Ranges => output.buffers.ranges.as_entire_binding(),
            Binding::OutIndices => output.buffers.indices.as_entire_binding(),
            Binding::OutTags => output.buffers.tags.as_entire_binding(),
            Binding::OutCuts => output.buffers.cuts.as_entire_binding(),
            Binding::OutChords => output.buffers.chords.as_entire_binding(),
            Binding::OutVertices => output.vertices.binding_of_new(vertices),
        }
    }
}
