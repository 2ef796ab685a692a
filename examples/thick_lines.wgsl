// Widens each line into a quad on the screen. That needs both ends divided by w, which goes wrong
// for an end behind the eye. So the line is clipped first.

const HALF_SIZE = vec2f(320, 200);
const HALF_WIDTH = 3.0;

struct Varyings {
    @builtin(position) clip: vec4f,
    // How far along the whole line, so that the dashes stay in place when it is cut.
    @location(0) distance: f32,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @location(0) a: vec3f, @location(1) b: vec3f) -> Varyings {
    let line = wgpu_clip_segment(camera * vec4f(a, 1), camera * vec4f(b, 1));
    if !line.visible {
        return Varyings(vec4f(0, 0, 0, 1), 0);
    }
    let start = line.start.position;
    let end = line.end.position;
    let along = normalize((end.xy / end.w - start.xy / start.w) * HALF_SIZE);
    let is_end = corner >= 2u;
    let across = vec2f(-along.y, along.x) * select(-1.0, 1.0, corner % 2u == 1u);
    // The quad reaches past each end as well, so that a cut at the window's edge leaves no notch.
    let offset = (across + select(-along, along, is_end)) * HALF_WIDTH;
    let position = select(start, end, is_end);
    let t = select(line.start.weights.y, line.end.weights.y, is_end);
    return Varyings(position + vec4f(offset / HALF_SIZE * position.w, 0, 0), t * distance(a, b));
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return select(vec4f(1, 0.6, 0.2, 1), vec4f(0.3, 0.7, 1, 1), fract(in.distance) < 0.5);
}
