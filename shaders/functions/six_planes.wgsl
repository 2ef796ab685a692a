// Room for six planes. A point is kept where dot(plane, point) >= 0 for each; a zero plane keeps all.

const WGPU_CLIP_PLANES = 6u;

var<private> wgpu_clip_planes: array<vec4f, 6> = array(
    vec4f(1, 0, 0, 1), vec4f(-1, 0, 0, 1), vec4f(0, 1, 0, 1), vec4f(0, -1, 0, 1), vec4f(0, 0, 1, 0), vec4f(0, 0, -1, 1),
);
