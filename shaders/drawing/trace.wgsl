// Traverses the BVH for one edge, subtracts each shadow from what is still visible, and lists the segments.
//
// An invocation holds four visible intervals. If there is a fifth, it defers the rest of the edge from the last
// interval on, and traverses the BVH again for that. Each such traversal takes only a window of the edge, about as long
// as the last one settled, so an edge behind n things takes O(n log n) steps.

@group(0) @binding(4) var<storage, read> boxes: array<Box>;
@group(0) @binding(5) var<storage, read_write> counters: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read> selected: array<u32>;
@group(0) @binding(7) var<storage, read_write> sums: array<atomic<u32>>;
@group(0) @binding(8) var<storage, read_write> found: array<Found>;

// Both ends of a free interval slot have this value.
const FREE = 2.0f;
// See `interleaved`.
const INTERLEAVE = 16u;
const ROOT = 1u;
// The cursor has this node after the last one.
const DONE = 2u;

// An invocation visits at most this many nodes, so that no input can keep a GPU busy until it is reset. What is left of
// the edge is listed as unsettled.
const MAX_STEPS = 50000u;
// A traversal that has deferred this often is given up, and started again on a shorter window.
const MAX_DEFERRALS = 8u;

var<private> step_count: u32;

struct Visible {
    starts: vec4f,
    ends: vec4f,
    // The part of the edge beyond this parameter has been deferred.
    limit: f32,
}

fn min_of(values: vec4f) -> f32 {
    return min(min(values.x, values.y), min(values.z, values.w));
}

fn max_of(values: vec4f) -> f32 {
    return max(max(values.x, values.y), max(values.z, values.w));
}

fn touched(visible: Visible, span: vec2f) -> vec4<bool> {
    return (visible.starts < vec4f(span.y)) & (visible.ends > vec4f(span.x)) & vec4(span.x < span.y);
}

fn with_interval(visible: Visible, start: f32, end: f32) -> Visible {
    let last = max_of(visible.starts);
    let limit = min(visible.limit, max(last, start));
    // The slot with the greatest start is the first free one, if any is free.
    let slot = min_of(select(vec4f(4), vec4f(0, 1, 2, 3), visible.starts == vec4f(last)));
    let takes = (vec4f(0, 1, 2, 3) == vec4f(slot)) & vec4(start < last);
    return Visible(select(visible.starts, vec4f(start), takes), select(visible.ends, vec4f(end), takes), limit);
}

// What is left beside a shadow is dropped if rounding could have made it, as between two triangles of one wall.
fn without(visible: Visible, shadow: Shadow, speck: f32) -> Visible {
    let error_bound = max(shadow.error_bound, vec2f(speck));
    let is_touched = touched(visible, shadow.span);
    let keeps_start = is_touched & (visible.starts < vec4f(shadow.span.x - error_bound.x));
    let keeps_end = is_touched & (visible.ends > vec4f(shadow.span.y + error_bound.y));
    // An interval that keeps both has its start here, and its end is added as another.
    let new_starts = select(vec4f(FREE), vec4f(shadow.span.y), keeps_end);
    let new_ends = select(vec4f(FREE), vec4f(shadow.span.x), keeps_start);
    let starts = select(new_starts, visible.starts, keeps_start | !is_touched);
    let ends = select(new_ends, visible.ends, (keeps_end & !keeps_start) | !is_touched);
    let rest = Visible(starts, ends, visible.limit);
    if any(keeps_start & keeps_end) {
        return with_interval(rest, shadow.span.y, max_of(select(vec4f(0), visible.ends, keeps_start & keeps_end)));
    }
    return rest;
}

struct Line {
    start: vec3f,
    end: vec3f,
    // Intervals that are shorter than this are noise.
    speck: f32,
}

// A part of a line as it is on the screen, where it runs from 0 to 1.
struct Ray {
    // The start, with its `screen_depth` as z.
    start: vec3f,
    along: vec3f,
    inverse: vec2f,
}

fn on_screen(point: vec3f) -> vec3f {
    return vec3f(point.xy / view_ray_to(point).z, screen_depth(point.z));
}

fn ray_of(line: Line, visible: Visible) -> Ray {
    let span = vec2f(min_of(visible.starts), max_of(select(visible.ends, vec4f(0), visible.ends == vec4f(FREE))));
    let start = on_screen(mix(line.start, line.end, span.x));
    let along = on_screen(mix(line.start, line.end, span.y)) - start;
    // The inverse of this, times a vast box, is still finite.
    const LEAST = 0x1p-26f;
    return Ray(start, along, 1.0 / select(along.xy, vec2f(LEAST), abs(along.xy) < vec2f(LEAST)));
}

// Whether some of the ray is within a box, and behind its front.
fn passes_behind(ray: Ray, box: Box) -> bool {
    let to_least = (vec2f(box.min_x, box.min_y) - ray.start.xy) * ray.inverse;
    let to_most = (vec2f(box.max_x, box.max_y) - ray.start.xy) * ray.inverse;
    let enters = min(to_least, to_most);
    let leaves = max(to_least, to_most);
    let span = vec2f(max(max(enters.x, enters.y), 0.0), min(min(leaves.x, leaves.y), 1.0));
    return span.x <= span.y && ray.start.z + max(span.x * ray.along.z, span.y * ray.along.z) > box.depth;
}

// A place in the stackless traversal.
struct Cursor {
    node: u32,
    // The first node of the node's level.
    first: u32,
}

// The next node that is not under this one, or DONE after the last.
fn after(cursor: Cursor) -> Cursor {
    let next = cursor.node + 1u;
    // The exponent of the lowest bit counts the trailing zeros, and is faster than the built-in on a CPU.
    let climb = ((bitcast<u32>(f32(bitcast<i32>(next & (0u - next)))) >> 23u) - 127u) & ~1u;
    return Cursor(next >> climb, cursor.first >> climb);
}

fn without_shadow_of(leaf: u32, visible: Visible, line: Line) -> Visible {
    let box = boxes[place_of(leaf, params.first_leaf)];
    let least = vec2f(box.min_x, box.min_y);
    let most = vec2f(box.max_x, box.max_y);
    let span = where_positive(within(least, most, line.start), within(least, most, line.end));
    return without(visible, shadow_of(leaf - params.first_leaf, line.start, line.end - line.start, span), line.speck);
}

// Finds what is visible in a window of the line. If the traversal does not finish, the limit of the result is the
// window's start. Lavapipe can cause that too, since it ends all loops after 65,535 rounds of a group of invocations.
fn visible_in(window: vec2f, line: Line) -> Visible {
    var visible = Visible(vec4f(window.x, vec3f(FREE)), vec4f(window.y, vec3f(FREE)), window.y);
    var cursor = Cursor(select(DONE, ROOT, params.triangle_count > 0u), ROOT);
    var deferral_count = 0u;
    for (; cursor.node != DONE && step_count < MAX_STEPS && deferral_count < MAX_DEFERRALS; ) {
        // Finding a triangle is cheaper than testing it, so all invocations find one before any tests it.
        let ray = ray_of(line, visible);
        var leaf = 0u;
        for (; cursor.node != DONE && leaf == 0u && step_count < MAX_STEPS; step_count++) {
            let is_met = passes_behind(ray, boxes[place_of(cursor.node, cursor.first)]);
            let is_leaf = cursor.first == params.first_leaf;
            let next = after(cursor);
            leaf = select(0u, cursor.node, is_met && is_leaf);
            let first_child = 4u * vec2u(cursor.node, cursor.first);
            let onward = select(vec2u(next.node, next.first), first_child, is_met && !is_leaf);
            cursor = Cursor(onward.x, onward.y);
        }
        if leaf != 0u {
            let limit = visible.limit;
            visible = without_shadow_of(leaf, visible, line);
            deferral_count += u32(visible.limit < limit);
            cursor.node = select(cursor.node, DONE, all(visible.starts == vec4f(FREE)));
        }
    }
    if cursor.node != DONE {
        return Visible(vec4f(FREE), vec4f(FREE), window.x);
    }
    return visible;
}

// Lists segments in order. The last visible one is held back, since the next may continue it.
struct Lister {
    edge: u32,
    count: u32,
    held: vec2f,
    // The output offset of the edge's first segment, or ANYWHERE in the first trace.
    first_place: u32,
}

const ANYWHERE = 0xffffffffu;

fn list(lister: ptr<function, Lister>, start: f32, end: f32, flags: u32) {
    let edge = (*lister).edge;
    let is_wanted = flags != HIDDEN || params.keeps_hidden == 1u;
    if is_wanted && start < end && any(point_on(edge, start) != point_on(edge, end)) {
        var place = (*lister).first_place + (*lister).count;
        if (*lister).first_place == ANYWHERE {
            place = atomicAdd(&counters[SEGMENT_COUNT], 1u);
        }
        if place < params.capacity {
            found[place] = Found(edge, ((*lister).count << NUMBER_SHIFT) | flags, start, end);
        }
        (*lister).count++;
    }
}

fn add_visible(lister: ptr<function, Lister>, start: f32, end: f32, speck: f32) {
    let held = (*lister).held;
    if start - held.y > speck {
        list(lister, held.x, held.y, 0u);
        list(lister, held.y, start, HIDDEN);
        (*lister).held.x = start;
    }
    (*lister).held.y = end;
}

fn add_to_sums(edge: u32, count: u32) {
    // This has no loop, which lavapipe might have ended.
    let sizes = vec3u(sums_on(0u), sums_on(1u), sums_on(2u));
    let fourth = sizes.x + sizes.y + sizes.z;
    atomicAdd(&sums[edge], count);
    atomicAdd(&sums[sizes.x + (edge >> SUM_SHIFT)], count);
    atomicAdd(&sums[sizes.x + sizes.y + (edge >> (2u * SUM_SHIFT))], count);
    atomicAdd(&sums[fourth + (edge >> (3u * SUM_SHIFT))], count);
    atomicAdd(&sums[fourth + sums_on(3u) + (edge >> (4u * SUM_SHIFT))], count);
}

// Lavapipe gives each of its threads one run of the workgroups. So that all get some of the slow edges, and some of
// the idle groups at the end, the groups are dealt out as cards are.
fn interleaved(invocation: u32) -> u32 {
    let group = invocation / GROUP_SIZE;
    let rounds = params.edge_count / (GROUP_SIZE * INTERLEAVE) + 1u;
    let shuffled = select(group, (group % rounds) * INTERLEAVE + group / rounds, group < rounds * INTERLEAVE);
    return shuffled * GROUP_SIZE + invocation % GROUP_SIZE;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let turn = interleaved(thread_index(id));
    if turn >= selected[SELECTED_COUNT] {
        return;
    }
    let edge = selected[SELECTED_EDGES + turn];
    let is_first_trace = selected[IS_SECOND_TRACE] == 0u;
    let first_place = select(selected[first_place_at(edge)], ANYWHERE, is_first_trace);
    if !is_first_trace && first_place >= params.capacity {
        return;
    }
    let start = view_position(edges[edge].ends[0]);
    let end = view_position(edges[edge].ends[1]);
    let frame = framed(start, end);
    let speck = min(4.0 * params.tolerance / apparent_length(start, end), (frame.y - frame.x) / 4.0);
    let line = Line(start, end, speck);

    var lister = Lister(edge, 0u, frame.xx, first_place);
    // The visibility of the edge before this parameter is known.
    var settled = frame.x;
    var width = 1.0;
    for (; settled < frame.y && step_count < MAX_STEPS; step_count++) {
        // A window is never so short that all of it could pass for a speck.
        let window_end = settled + max(width, 8.0 * speck);
        let window = vec2f(settled, select(window_end, frame.y, window_end + 8.0 * speck >= frame.y));
        var visible = visible_in(window, line);
        width = select((window.y - settled) / 8.0, 2.0 * (visible.limit - settled), visible.limit > settled);
        for (; any(visible.starts != vec4f(FREE)); ) {
            let is_first = visible.starts == vec4f(min_of(visible.starts));
            settled = max_of(select(vec4f(0), visible.ends, is_first));
            add_visible(&lister, min_of(visible.starts), settled, speck);
            visible.starts = select(visible.starts, vec4f(FREE), is_first);
        }
        settled = select(settled, visible.limit, all(visible.starts == vec4f(FREE)));
    }

    let reaches_end = lister.held.x < lister.held.y && settled - lister.held.y <= speck;
    let last_visible = select(lister.held.y, settled, reaches_end);
    list(&lister, lister.held.x, last_visible, 0u);
    list(&lister, last_visible, settled, HIDDEN);
    if settled < frame.y {
        list(&lister, settled, frame.y, UNSETTLED);
        atomicAdd(&counters[UNSETTLED_COUNT], u32(is_first_trace));
    }
    if is_first_trace && lister.count > 0u {
        add_to_sums(edge, lister.count);
    }
}
