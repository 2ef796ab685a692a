//! Chooses the resource for each binding of a recording's stages.

use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::data_texture::DataTexture;
use crate::gpu::input::clusters::ClusterTextures;
use crate::gpu::input::geometry::Input;
use crate::gpu::input::scene::InstanceBindings;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::pipeline::bindings::Binding;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::descriptors::StageDescriptor;
use crate::gpu::pipeline::settings::{Reads, Settings};
use crate::gpu::pipeline::stages::{Stage, Unit, WorkList};

/// The resources that the stages of one recording can bind.
pub(crate) struct Resources<'a> {
    pub(crate) input: Option<&'a Input>,
    pub(crate) textures: Option<&'a ClusterTextures>,
    pub(crate) instances: Option<&'a InstanceBindings>,
    pub(crate) output: &'a AppendBuffer,
    /// The output's vertex buffer, or the one that is about to replace it.
    pub(crate) vertices: &'a wgpu::Buffer,
}

impl<'a> Resources<'a> {
    pub(crate) fn bind(&self, clipper: &Clipper, stage: Stage, settings: Settings) -> Result<BoundStage> {
        clipper.bind_stage(stage, settings, |binding, descriptor| self.get(binding, descriptor))
    }

    /// A shader binds all that it names, even in a branch that its settings rule out. A placeholder of the right kind
    /// stands in for a resource that is absent.
    fn get(&self, binding: Binding, descriptor: &StageDescriptor) -> wgpu::BindingResource<'a> {
        let Self { input, textures, instances, output, vertices } = *self;
        let StageDescriptor { unit, fills, .. } = *descriptor;
        let scratch = &output.scratch;
        let absent = || scratch.spare.as_entire_binding();
        let view = |data: &'a DataTexture| wgpu::BindingResource::TextureView(&data.view);
        match binding {
            Binding::Params | Binding::Job => scratch.params.as_entire_binding(),
            Binding::Volumes | Binding::OutVolumes if descriptor.settings.reads == Reads::Scene => {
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
            Binding::PrimitiveTexels => view(textures.map_or(&scratch.volumes, |textures| &textures.primitives)),
            Binding::PositionTexels => view(textures.map_or(&scratch.volumes, |textures| &textures.positions)),
            Binding::Bounds => view(textures.map_or(&scratch.volumes, |textures| &textures.bounds)),
            Binding::Instances => instances.map_or(&*scratch.spare, |own| &own.records).as_entire_binding(),
            Binding::Matrices => instances.map_or(&*scratch.spare, |own| &own.matrices).as_entire_binding(),
            Binding::FenwickTrees => scratch.fenwick_trees.as_entire_binding(),
            Binding::OutDrawSlots => instances.map_or(&*scratch.item_sizes, |own| &own.draw_slots).as_entire_binding(),
            Binding::OutDraws => instances.map_or(&*scratch.totals, |own| &own.draws).as_entire_binding(),
            Binding::Ranges => output.buffers.ranges.as_entire_binding(),
            Binding::OutIndices => output.buffers.indices.as_entire_binding(),
            Binding::OutTags => output.buffers.tags.as_entire_binding(),
            Binding::OutCuts => output.buffers.cuts.as_entire_binding(),
            Binding::OutChords => output.buffers.chords.as_entire_binding(),
            Binding::OutVertices => output.vertices.binding_of_new(vertices),
        }
    }
}
