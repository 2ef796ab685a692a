// Writes primitives to the append buffer. Each volume has a range of its own in every buffer.

@group(0) @binding(9) var<storage, read_write> out_indices: array<u32>;
// Two words for each primitive: its source id and its edge flags.
@group(0) @binding(10) var<storage, read_write> out_tags: array<u32>;

// The edge flags of the side from each corner.
const ORIGINAL_SIDES = vec3u(1, 2, 4);
const CUT_SIDES = vec3u(8, 16, 32);
const ALL_ORIGINAL = 7u;

fn store_primitive(volume: u32, place: u32, corners: vec3u, source: u32, edges: u32) {
    if place < params.primitive_room {
        let at = range_of(volume) * params.primitive_room + place;
        out_indices[at * CORNERS] = corners.x;
        if CORNERS > 1u {
            out_indices[at * CORNERS + 1u] = corners.y;
        }
        if CORNERS > 2u {
            out_indices[at * CORNERS + 2u] = corners.z;
        }
        if TAGS {
            out_tags[2u * at] = source;
            out_tags[2u * at + 1u] = edges;
        }
    }
}

// An accepted primitive costs only its indices, which point into the copy of the batch's vertices.
fn store_accepted(volume: u32, place: u32, primitive: Primitive) {
    store_primitive(volume, place, primitive.corners + params.first_copy, primitive.source, ALL_ORIGINAL);
}

// Writes `primitive` at the next place if the lowest bit of `chosen` is set, and returns the place after.
fn store_if_chosen(volume: u32, place: u32, primitive: Primitive, chosen: u32) -> u32 {
    if (chosen & 1u) == 1u {
        store_accepted(volume, place, primitive);
    }
    return place + (chosen & 1u);
}

// Writes the slots in `mask` to consecutive places. A replica gives them four at a time.
fn store_accepted_run(volume: u32, first_place: u32, first_slot: u32, mask: u32, copies: Copies) {
    var place = first_place;
    for (var left = mask; left != 0u; left &= left - 1u) {
        let lane = firstTrailingBit(left);
        if REPLICATES_INDICES {
            let four = load_four(first_slot + (lane & ~3u));
            let chosen = left >> (lane & ~3u);
            place = store_if_chosen(volume, place, four[0], chosen);
            place = store_if_chosen(volume, place, four[1], chosen >> 1u);
            place = store_if_chosen(volume, place, four[2], chosen >> 2u);
            place = store_if_chosen(volume, place, four[3], chosen >> 3u);
            // The step clears the one of these bits that is left.
            left = (left & ~(15u << (lane & ~3u))) | (1u << lane);
        } else if SCENE {
            let texel = load_texel(first_slot + lane);
            let corners = vec3u(copy_of(copies, texel.x), copy_of(copies, texel.y), copy_of(copies, texel.z));
            store_primitive(volume, place, corners, texel.w, ALL_ORIGINAL);
            place++;
        } else {
            store_accepted(volume, place, load_primitive(first_slot + lane));
            place++;
        }
    }
}
