// Sorts the 32 primitives of an item by their outcodes, and lists those that need the cutter.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<u32>;
@group(0) @binding(24) var<storage, read_write> fenwick_trees: array<u32>;

// Each mask has one bit for each slot of the item.
struct ClassMasks {
    accepted: u32,
    straddling: u32,
    culled: u32,
    invalid: u32,
}

fn vertex_outcode(vertex: u32) -> u32 {
    let safe = select(0u, vertex, vertex < params.vertex_count);
    if INDEXED {
        return select(INVALID_VERTEX, work[params.outcodes_at + safe], vertex < params.vertex_count);
    }
    return outcode_of(load_position(safe));
}

fn classify(volume: u32, corners: vec3u, bit: u32, masks: ptr<function, ClassMasks>) {
    var some = 0u;
    var every = 0xffffffffu;
    for (var k = 0u; k < CORNERS; k++) {
        let outcode = vertex_outcode(corners[k]);
        some |= outcode;
        every &= outcode;
    }
    let invalid = (some & INVALID_VERTEX) != 0u;
    // A point that is strictly inside a plane has its negation outside that plane.
    let loses_negation = !NEGATIVE_W || ((every >> INSIDE_SHIFT) & PLANE_BITS) != 0u;
    var rejected = invalid || ((every & PLANE_BITS) != 0u && loses_negation);
    // Whether the primitive can pass without the cutter.
    var plain = (some & NEEDS_CUTTER_BITS) == 0u && !PROJECTS;
    if CUTAWAY {
        let cutaway = cutaway_rows(volume);
        let is_in_cutaway = cutaway != 0u && (some & (cutaway | UNSURE)) == 0u;
        let is_clear_of_cutaway = cutaway == 0u || (every & cutaway) != 0u;
        rejected = invalid || (every & PLANE_BITS & ~cutaway) != 0u || is_in_cutaway;
        plain = (some & NEEDS_CUTTER_BITS & ~cutaway) == 0u && is_clear_of_cutaway && !PROJECTS;
    }

    var culled = false;
    if CULLS && !rejected && (some & UNSURE) == 0u && (plain || !NEGATIVE_W) {
        let a = bitcast<vec4f>(load_position(corners.x));
        let b = bitcast<vec4f>(load_position(corners.y));
        let facing = facing_of(volume, a, b, bitcast<vec4f>(load_position(corners.z)));
        let sure = !EXACT || abs(facing.x) > facing.y;
        culled = sure && is_culled(facing.x);
        plain &= sure;
    }
    // A cap needs the whole section through each plane, even the parts that other planes remove.
    let makes_chord = CAPS && !invalid && ((some & ~every & PLANE_BITS) | (some & BARELY_OUTSIDE)) != 0u;
    plain &= !(CUTAWAY && makes_chord);
    let kept = !rejected && !culled;
    (*masks).accepted |= select(0u, bit, kept && plain);
    (*masks).straddling |= select(0u, bit, (kept && !plain) || makes_chord);
    (*masks).culled |= select(0u, bit, culled && !makes_chord);
    (*masks).invalid |= select(0u, bit, invalid);
}

fn classify_item(volume: u32, item: u32, first_slot: u32) -> ClassMasks {
    let end_slot = min(params.first_slot + params.slot_count, slot_limit());
    var present = bits_below(max(end_slot, first_slot) - first_slot);
    var masks = ClassMasks();
    if RUNS {
        present = number_block(first_slot / ITEM_SLOTS);
        atomicAdd(&ranges[0].input, countOneBits(present));
    } else if PREPARED {
        let from_cull = work[item_at(item) + ITEM_ACCEPTED];
        present = bits_below(from_cull >> 1u);
        masks.accepted = select(0u, present, (from_cull & 1u) == 1u && !CULLS && !PROJECTS);
        present &= ~masks.accepted;
    }
    if POLYGONS {
        masks.straddling = present;
    } else {
        let lane_count = firstLeadingBit(present) + 1u;
        for (var lane = 0u; lane < lane_count; lane++) {
            classify(volume, load_primitive(first_slot + lane).corners, present & (1u << lane), &masks);
        }
    }
    return masks;
}

// Returns the lanes that fitted in the list, and the place of the first.
fn list_straddlers(volume: u32, item: u32, lanes: u32) -> vec2u {
    var first = 0u;
    if lanes != 0u {
        first = reserve(countOneBits(lanes), params.straddler_capacity);
    }
    var unlisted = lanes;
    for (var straddler = first; unlisted != 0u && straddler < params.straddler_capacity; straddler++) {
        work[address_at(straddler)] = item * ITEM_SLOTS + firstTrailingBit(unlisted);
        unlisted &= unlisted - 1u;
    }
    if MANY_VOLUMES && unlisted != 0u {
        atomicAdd(&ranges[range_of(volume)].unexamined, countOneBits(unlisted));
    }
    return vec2u(lanes & ~unlisted, first);
}

fn run(item: u32) {
    if item >= item_count() {
        return;
    }
    let volume = item_volume(item);
    let first_slot = item_first_slot(item);
    load_planes(volume);
    let masks = classify_item(volume, item, first_slot);
    let counts = countOneBits(vec3u(masks.accepted, masks.culled, masks.invalid));
    let dropped = with_outcome(CULLED, counts.y) + with_outcome(INVALID, counts.z);
    count_outcomes(volume, with_outcome(ACCEPTED, counts.x) + dropped);

    let listed = list_straddlers(volume, item, masks.straddling);
    let accepted = select(0u, masks.accepted, SURFACES);
    set_three(item_at(item) + ITEM_ACCEPTED, vec3u(accepted, listed));
    var used = vec3u(0);
    if SCENE {
        used = used_vertices(first_slot, accepted);
        set_three(item_at(item) + ITEM_COPIES, used);
    }
    item_sizes[item] = pack_sizes(vec3u(countOneBits(accepted), count_bits(used), 0));
}
