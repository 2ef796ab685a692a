// Shades a `StandardMaterial` in the main pass, and keeps only the samples that are in the section's volume.

import bevy_pbr::decal::clustered::apply_decals;
import bevy_pbr::render::{forward_io::VertexOutput, pbr_fragment, pbr_functions, pbr_types};

struct Shaded {
    @location(0) color: vec4<f32>,
    @builtin(sample_mask) mask: u32,
}

@fragment
fn fragment(in: VertexOutput, @builtin(front_facing) is_front: bool) -> Shaded {
    let mask = wgpu_clip_sample_mask(in.world_position.xyz, in.position, constants::SAMPLE_COUNT);
    @if(VISIBILITY_RANGE_DITHER)
    pbr_functions::visibility_range_dither(in.position, in.visibility_range_dither);

    var surface = pbr_fragment::pbr_input_from_standard_material(in, is_front);
    let material = surface.material;
    surface.material.base_color = pbr_functions::alpha_discard(material.flags, material.alpha_cutoff, material.base_color);
    apply_decals(&surface);
    if mask == 0u {
        discard;
    }
    var color = surface.material.base_color;
    if (material.flags & pbr_types::STANDARD_MATERIAL_FLAGS_UNLIT_BIT) == 0u {
        color = pbr_functions::apply_pbr_lighting(surface);
    }
    return Shaded(pbr_functions::main_pass_post_lighting_processing(surface, color), mask);
}
