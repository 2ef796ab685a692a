// Lights a point of a cap as Bevy lights any matt surface, with its shadows, fog and tone mapping.

import bevy_pbr::render::{mesh_types, mesh_view_bindings, pbr_functions, pbr_types};

fn light_cap(pixel: vec4<f32>, position: vec3<f32>, normal: vec3<f32>, color: vec3<f32>, is_lit: bool) -> vec4<f32> {
    var surface = pbr_types::pbr_input_new();
    surface.material.base_color = vec4(color, 1.0);
    surface.material.perceptual_roughness = 1.0;
    surface.material.flags |= pbr_types::STANDARD_MATERIAL_FLAGS_FOG_ENABLED_BIT;
    surface.flags = mesh_types::MESH_FLAGS_SHADOW_RECEIVER_BIT;
    surface.frag_coord = pixel;
    surface.world_position = vec4(position, 1.0);
    surface.world_normal = normal;
    surface.N = normal;
    surface.is_orthographic = mesh_view_bindings::view.clip_from_view[3].w == 1.0;
    surface.V = pbr_functions::calculate_view(surface.world_position, surface.is_orthographic);
    @if(SCREEN_SPACE_AMBIENT_OCCLUSION) {
        let texel = vec2<i32>(pixel.xy - mesh_view_bindings::view.viewport.xy);
        surface.diffuse_occlusion = vec3(textureLoad(mesh_view_bindings::screen_space_ambient_occlusion_texture, texel, 0).r);
    }
    let lit = select(surface.material.base_color, pbr_functions::apply_pbr_lighting(surface), is_lit);
    return pbr_functions::main_pass_post_lighting_processing(surface, lit);
}

// The linker keeps only what an entry point uses. `passes/lighting.rs` then makes this one a plain function.
@fragment
fn keep_light_cap() {
    let unused = light_cap(vec4(0.0), vec3(0.0), vec3(0.0), vec3(0.0), true);
}
