// Copies the vertices of one item of a scene to the output, each with its instance: see `copies.wgsl`.

fn are_among(corners: vec3u, locals: vec3u) -> vec3<bool> {
    let bits = vec3u(
        dot(local_bit(corners.x) & locals, vec3u(1)),
        dot(local_bit(corners.y) & locals, vec3u(1)),
        dot(local_bit(corners.z) & locals, vec3u(1)),
    );
    return bits != vec3u(0);
}

fn copy_vertex(vertex: u32, place: u32, instance: u32) {
    let first_word = vertex_word(vertex);
    let last = params.stride - 1u;
    for (var word = 0u; word < no_unroll(last); word++) {
        out_vertices[place * params.stride + word] = vertices[first_word + word];
    }
    out_vertices[place * params.stride + last] = instance;
}

fn run(item: u32) {
    if item >= item_count() {
        return;
    }
    var accepted = work[item_at(item) + ITEM_ACCEPTED];
    if accepted == 0u {
        return;
    }
    let copies = copies_of(item);
    if count_bits(copies.used) > params.vertex_capacity - min(copies.first_vertex, params.vertex_capacity) {
        atomicMax(&ranges[0].first_lost, ~work[item_at(item) + ITEM_PLACES]);
        return;
    }
    let first_slot = item_first_slot(item);
    let instance = item_volume(item);

    // Each round copies a vertex, so that invocations that run together do not wait for each other's copies.
    var corners = load_texel(first_slot + firstTrailingBit(accepted)).xyz;
    var left = copies.used;
    for (var round = 0u; round < count_bits(copies.used); round++) {
        for (var is_spent = !any(are_among(corners, left)); is_spent; is_spent = !any(are_among(corners, left))) {
            accepted &= accepted - 1u;
            corners = load_texel(first_slot + firstTrailingBit(accepted)).xyz;
        }
        let is_new = are_among(corners, left);
        let corner = select(select(corners.z, corners.y, is_new.y), corners.x, is_new.x);
        left &= ~local_bit(corner);
        copy_vertex(corner & bits_below(LOCAL_SHIFT), copy_of(copies, corner), instance);
    }
}
