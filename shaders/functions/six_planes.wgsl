// Room for any six planes. A zero plane keeps everything.

const WGPU_CLIP_PLANES = 6u;
const WGPU_CLIP_IS_FRUSTUM = false;

var<private> wgpu_clip_planes: array<vec4f, 6>;
