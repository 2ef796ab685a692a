//! The material that cuts a surface. Bevy has no hook for clipping, so it extends a copy of each `StandardMaterial`.

use bevy::asset::uuid_handle;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{ExtendedMaterial, MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Buffer, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::{ShaderDefVal, ShaderRef};

const SURFACE_SHADER: Handle<Shader> = uuid_handle!("5d0c9f0e-6a57-4c0b-9d53-0b6f2f1f7a01");
const PREPASS_SHADER: Handle<Shader> = uuid_handle!("5d0c9f0e-6a57-4c0b-9d53-0b6f2f1f7a02");
/// A texture's colour is the mean of this many texels across, and down.
const TEXELS_ACROSS: u32 = 8;

pub(crate) type CutMaterial = ExtendedMaterial<StandardMaterial, Cutting>;

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<CutMaterial>::default());
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    for (handle, name, own) in [
        (SURFACE_SHADER, "surface", include_str!("shaders/surface.wesl")),
        (PREPASS_SHADER, "prepass", include_str!("shaders/prepass.wesl")),
    ] {
        let source: String = [own, include_str!("shaders/region.wesl"), wgpu_clip::MATERIAL_WGSL].concat();
        let shader = Shader::from_wesl(source, format!("embedded://bevy_wgpu_clip/{name}.wesl"));
        shaders.insert(&handle, shader).expect("an asset with a UUID has no generation that could be stale");
    }
}

#[derive(Asset, AsBindGroup, TypePath, Clone)]
pub(crate) struct Cutting {
    /// The section's planes. All its materials share this buffer, so a cut that moves changes no material.
    #[storage(100, read_only, buffer)]
    region: Buffer,
}

impl MaterialExtension for Cutting {
    fn fragment_shader() -> ShaderRef {
        SURFACE_SHADER.into()
    }

    fn prepass_fragment_shader() -> ShaderRef {
        PREPASS_SHADER.into()
    }

    /// Order-independent transparency stores whole pixels, and so would ignore the mask of samples.
    fn enable_oit() -> bool {
        false
    }

    fn specialize(
        _: &MaterialExtensionPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader_defs.push(ShaderDefVal::UInt("SAMPLE_COUNT".into(), descriptor.multisample.count));
            // Our prepass applies no normal map, so the main pass has to find its own normals.
            fragment.shader_defs.retain(|each| *each != "LOAD_PREPASS_NORMALS".into());
        }
        Ok(())
    }
}

/// A material that looks as `original` does, and is cut by the planes in `region`.
pub(crate) fn cut_version_of(original: &StandardMaterial, region: &Buffer) -> CutMaterial {
    let alpha_mode: AlphaMode = match original.alpha_mode {
        // An opaque material gets no fragment shader in a shadow map. No alpha is under this threshold.
        AlphaMode::Opaque => AlphaMode::Mask(f32::MIN),
        // A shader that writes the mask of samples cannot also have it made from the alpha.
        AlphaMode::AlphaToCoverage => AlphaMode::Mask(0.5),
        other => other,
    };
    let base = StandardMaterial {
        alpha_mode,
        opaque_render_method: bevy::material::OpaqueRendererMethod::Forward,
        ..original.clone()
    };
    CutMaterial { base, extension: Cutting { region: region.clone() } }
}

/// The colour of a material's caps: its base colour, times the mean of its texture if that can be read.
pub(crate) fn cap_color_of(material: &StandardMaterial, images: &Assets<Image>) -> Vec3 {
    let mean_of = |image: &Image| -> Option<Vec3> {
        let texel = |number: u32| -> Option<Vec3> {
            let cell = UVec2::new(number % TEXELS_ACROSS, number / TEXELS_ACROSS);
            let at: UVec2 = (2 * cell + 1) * image.size() / (2 * TEXELS_ACROSS);
            Some(image.get_color_at(at.x, at.y).ok()?.to_linear().to_vec3())
        };
        Some((0..TEXELS_ACROSS.pow(2)).map(texel).sum::<Option<Vec3>>()? / TEXELS_ACROSS.pow(2) as f32)
    };
    let of_texture: Option<Vec3> =
        material.base_color_texture.as_ref().and_then(|texture| mean_of(images.get(texture)?));
    material.base_color.to_linear().to_vec3() * of_texture.unwrap_or(Vec3::ONE)
}
