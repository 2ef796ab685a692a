// Copies the vertices of one item of a scene to the output, each with its instance: see `copies.wgsl`.

fn is_among(corner: u32, locals: vec3u) -> bool {
    return any((local_bit(corner) & locals) != vec3u(0));
}

fn copy_vertex(vertex: u32, place: u32, instance: u32) {
    let first_word = vertex_word(vertex);
    let last = params.stride - 1u;
    for (var word = 0u; word < no_unroll(last); word += 4u) {
        let count = min(last - word, 4u);
        store_vertex_words(place * params.stride + word, count, load_vertex_words(first_word + word, count));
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
    if count_bits(copies.used) > params.vertex_capacity - min(copies.starts.x, params.vertex_capacity) {
        atomicMax(&ranges[0].first_lost, ~work[item_at(item) + ITEM_PLACES]);
        return;
    }
    let first_slot = item_first_slot(item);
    let instance = item_volume(item);

    // Each round copies a vertex, so that invocations that run together do not wait for each other's copies.
    var corners = vec3u(0);
    var is_new = vec3(false);
    var left = copies.used;
    for (var round = 0u; round < count_bits(copies.used); round++) {
        for (; !any(is_new); accepted &= accepted - 1u) {
            corners = load_texel(first_slot + firstTrailingBit(accepted)).xyz;
            is_new = vec3(is_among(corners.x, left), is_among(corners.y, left), is_among(corners.z, left));
        }
        let corner = select(select(corners.z, corners.y, is_new.y), corners.x, is_new.x);
        is_new &= corners != vec3u(corner);
        left &= ~local_bit(corner);
        copy_vertex(corner & bits_below(LOCAL_SHIFT), copy_of(copies, corner), instance);
    }
}
