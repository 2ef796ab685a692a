
// The planes that `wgpu_clip_sample_mask` reads.
@group(constants::MATERIAL_BIND_GROUP) @binding(100) var<storage> wgpu_clip_region: WgpuClipRegion;

