//! Links Bevy's own lighting into the WGSL that shades the caps.
//!
//! Bevy's shaders are WESL modules, which its pipeline cache links and never hands out. So this keeps a second cache of
//! the same modules, whose product is the text.

use bevy::asset::uuid_handle;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::{Extract, RenderApp};
use bevy::shader::{ShaderCache, ShaderCacheError, ShaderCacheSource, ShaderDefVal};

const LIGHTING_SHADER: Handle<Shader> = uuid_handle!("5d0c9f0e-6a57-4c0b-9d53-0b6f2f1f7a03");

pub(super) fn plugin(app: &mut App) {
    let mut cache: ShaderCache<String, ()> = ShaderCache::new((), |(), source, _| match source {
        ShaderCacheSource::Wgsl(text) => Ok(text),
        ShaderCacheSource::SpirV(_) => Err(ShaderCacheError::ProcessShaderError("the lighting is not WESL".into())),
    });
    let source: &str = include_str!("../shaders/lighting.wesl");
    cache.set_shader(LIGHTING_SHADER.id(), Shader::from_wesl(source, "embedded://bevy_wgpu_clip/lighting.wesl"));
    app.sub_app_mut(RenderApp).insert_resource(Linker(cache)).add_systems(ExtractSchedule, extract_modules);
}

#[derive(Resource)]
pub(super) struct Linker(ShaderCache<String, ()>);

fn extract_modules(
    mut linker: ResMut<Linker>,
    shaders: Extract<Res<Assets<Shader>>>,
    mut changes: Extract<MessageReader<AssetEvent<Shader>>>,
    mut has_begun: Local<bool>,
) {
    let changed_id = |event: &AssetEvent<Shader>| match *event {
        AssetEvent::Added { id } | AssetEvent::Modified { id } => Some(id),
        _ => None,
    };
    let mut ids: Vec<AssetId<Shader>> = changes.read().filter_map(changed_id).collect();
    if !std::mem::replace(&mut *has_begun, true) {
        ids = shaders.ids().collect();
    }
    for (id, shader) in ids.into_iter().filter_map(|id| Some((id, shaders.get(id)?))) {
        linker.0.set_shader(id, shader.clone());
    }
}

impl Linker {
    /// The caps' fragment shader for a view whose meshes have these definitions. It is `None` until Bevy's modules have
    /// loaded.
    pub(super) fn link(&mut self, device: &RenderDevice, of_view: &[ShaderDefVal]) -> Option<Result<String>> {
        // Bevy's pipeline cache adds these three to every shader.
        let count: u32 = device.limits().max_storage_buffers_per_shader_stage;
        let of_device: [ShaderDefVal; 3] = [
            ShaderDefVal::UInt("AVAILABLE_STORAGE_BUFFER_BINDINGS".into(), count),
            ShaderDefVal::Bool("AVAILABLE_STORAGE_BUFFER_BINDINGS__GE_3".into(), count >= 3),
            ShaderDefVal::Bool("AVAILABLE_STORAGE_BUFFER_BINDINGS__GE_6".into(), count >= 6),
        ];
        match self.0.get(0, LIGHTING_SHADER.id(), &[&of_device, of_view].concat()) {
            Ok(lighting) => Some(Ok(lighting.replace("@fragment", "") + include_str!("../shaders/caps.wgsl"))),
            Err(ShaderCacheError::ShaderImportNotYetAvailable) => None,
            Err(error) => Some(Err(error.into())),
        }
    }
}
