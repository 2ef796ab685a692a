// The six sides and eight user planes. A zero plane keeps everything.

const WGPU_CLIP_PLANES = 14u;
const WGPU_CLIP_IS_FRUSTUM = false;

var<private> wgpu_clip_planes: array<vec4f, WGPU_CLIP_PLANES> = array(
    vec4f(1, 0, 0, 1), vec4f(-1, 0, 0, 1), vec4f(0, 1, 0, 1), vec4f(0, -1, 0, 1), vec4f(0, 0, 1, 0), vec4f(0, 0, -1, 1),
    vec4f(0), vec4f(0), vec4f(0), vec4f(0), vec4f(0), vec4f(0), vec4f(0), vec4f(0),
);
