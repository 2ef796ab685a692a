// The six planes of clip space, and no others. A point is kept where dot(plane, point) >= 0 for each.

const WGPU_CLIP_PLANES = 6u;
// Nothing writes the planes, so they fold into the code.
const WGPU_CLIP_IS_FRUSTUM = true;

var<private> wgpu_clip_planes: array<vec4f, 6> = array(
    vec4f(1, 0, 0, 1), vec4f(-1, 0, 0, 1), vec4f(0, 1, 0, 1), vec4f(0, -1, 0, 1), vec4f(0, 0, 1, 0), vec4f(0, 0, -1, 1),
);
