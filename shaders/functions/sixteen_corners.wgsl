// Each plane can add one corner to a polygon's sixteen.
const WGPU_CLIP_MAX_CORNERS = WGPU_CLIP_PLANES + 16u;
