// Cuts a `StandardMaterial` in the prepass and in shadow maps.

import bevy_pbr::prepass::io::VertexOutput;
import bevy_pbr::render::{pbr_functions, pbr_prepass_functions};

struct Kept {
    @builtin(sample_mask) mask: u32,
    @if(NORMAL_PREPASS)
    @location(0) normal: vec4<f32>,
    @if(MOTION_VECTOR_PREPASS)
    @location(1) motion: vec2<f32>,
    @if(UNCLIPPED_DEPTH_ORTHO_EMULATION)
    @builtin(frag_depth) depth: f32,
}

@fragment
fn fragment(in: VertexOutput) -> Kept {
    var kept: Kept;
    kept.mask = wgpu_clip_sample_mask(in.world_position.xyz, in.position, constants::SAMPLE_COUNT);
    @if(VISIBILITY_RANGE_DITHER)
    pbr_functions::visibility_range_dither(in.position, in.visibility_range_dither);
    pbr_prepass_functions::prepass_sample_color_and_alpha_discard(in);
    if kept.mask == 0u {
        discard;
    }
    @if(NORMAL_PREPASS)
    kept.normal = vec4(0.5 + 0.5 * normalize(in.world_normal), 1.0);
    @if(MOTION_VECTOR_PREPASS)
    kept.motion = pbr_prepass_functions::calculate_motion_vector(in.world_position, in.previous_world_position);
    @if(UNCLIPPED_DEPTH_ORTHO_EMULATION)
    kept.depth = in.unclipped_depth;
    return kept;
}
