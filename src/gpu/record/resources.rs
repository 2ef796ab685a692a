//! Chooses the resource for each binding of a recording's stages.

use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::data_texture::DataTexture;
use crate::gpu::input::clusters::ClusterTextures;
use crate::gpu::input::geometry::Input;
use crate::gpu::input::scene::InstanceBuffers;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::settings::Settings;
use crate::gpu::pipeline::stages::{Stage, StageDescriptor, Unit, WorkList};
use std::sync::Arc;

/// The resources that the stages of one recording can bind.
pub(crate) struct Resources<'a> {
    pub(crate) input: Option<&'a Input>,
    pub(crate) textures: Option<&'a ClusterTextures>,
    pub(crate) instances: Option<&'a InstanceBuffers>,
    pub(crate) output: &'a AppendBuffer,
    /// The output's vertex buffer, or the one that is about to replace it.
    pub(crate) vertices: &'a wgpu::Buffer,
}

impl<'a> Resources<'a> {
    pub(crate) fn bind(&self, clipper: &Clipper, stage: Stage, settings: Settings) -> Result<Arc<BoundStage>> {
        clipper.bind_stage(stage, settings, |name| self.get(stage, name))
    }

    /// The resource for a variable of a stage. A placeholder of the right kind stands in for one that is absent.
    fn get(&self, stage: Stage, name: &str) -> wgpu::BindingResource<'a> {
        let Self { input, textures, instances, output, vertices } = *self;
        let AppendBuffer { scratch, buffers, .. } = output;
        let absent = || scratch.spare.as_entire_binding();
        let view =
            |data: Option<&'a DataTexture>| wgpu::BindingResource::TextureView(&data.unwrap_or(&scratch.volumes).view);
        let StageDescriptor { unit, fills, .. } = stage.descriptor();
        let buffer: &wgpu::Buffer = match name {
            "vertices" => return input.and_then(|input| input.vertices.binding()).unwrap_or_else(absent),
            "indices" => return input.and_then(|input| input.indices.as_ref()?.binding()).unwrap_or_else(absent),
            "out_vertices" => return output.vertices.binding_of_new(vertices),
            "volumes" => return view(instances.map(|_| &scratch.instance_rows)),
            "out_volumes" => return view(Some(&scratch.instance_rows)),
            "primitive_texels" => return view(textures.map(|textures| &textures.primitives)),
            "position_texels" => return view(textures.map(|textures| &textures.positions)),
            "bounds" => return view(textures.map(|textures| &textures.bounds)),
            "uniforms" | "job" => &scratch.params,
            "work" => &scratch.work,
            "item_sizes" => &scratch.item_sizes,
            "totals" => &scratch.totals,
            "fenwick_trees" => &scratch.fenwick_trees,
            "list" => scratch.list_head(if let Unit::Entry(list) = unit { list } else { WorkList::Items }),
            "next_list" => fills.map_or(&scratch.spare, |list| scratch.list_head(list)),
            "instances" => instances.map_or(&scratch.spare, |own| &own.records),
            "matrices" => instances.map_or(&scratch.spare, |own| &own.matrices),
            "out_draw_slots" => instances.map_or(&scratch.item_sizes, |own| &own.draw_slots),
            "out_draws" => instances.map_or(&scratch.totals, |own| &own.draws),
            "ranges" => &buffers.ranges,
            "out_indices" => &buffers.indices,
            "out_tags" => &buffers.tags,
            "out_cuts" => &buffers.cuts,
            "chords" => &buffers.chords,
            _ => unreachable!("no resource is named {name}"),
        };
        buffer.as_entire_binding()
    }
}
