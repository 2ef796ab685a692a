// Each plane can add one corner to a triangle's three.
const WGPU_CLIP_MAX_CORNERS = WGPU_CLIP_PLANES + 3u;
