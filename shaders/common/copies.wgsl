// An output vertex of a scene names its instance, so instances cannot share one. Each item therefore copies the
// vertices that its accepted primitives use. They come first in its output, in the order of their local numbers.

struct Copies {
    // One bit for each of the at most 96 vertices of the cluster.
    used: vec3u,
    // The output vertex at which the copies of each word of `used` start.
    starts: vec3u,
}

// The bit of a corner's vertex among those of its cluster. `corner` is an index as it stands in a texel.
fn local_bit(corner: u32) -> vec3u {
    let local = corner >> LOCAL_SHIFT;
    return select(vec3u(0), vec3u(1u << (local % 32u)), vec3u(0, 1, 2) == vec3u(local / 32u));
}

fn count_bits(bits: vec3u) -> u32 {
    return dot(countOneBits(bits), vec3u(1));
}

// The bits of the vertices that the slots in `mask` use.
fn used_vertices(first_slot: u32, mask: u32) -> vec3u {
    var used = vec3u(0);
    for (var left = mask; left != 0u; left &= left - 1u) {
        let texel = load_texel(first_slot + firstTrailingBit(left));
        used |= local_bit(texel.x) | local_bit(texel.y) | local_bit(texel.z);
    }
    return used;
}

fn copies_of(item: u32) -> Copies {
    if !SCENE {
        return Copies();
    }
    let used = get_three(item_at(item) + ITEM_COPIES);
    let counts = countOneBits(used.xy);
    return Copies(used, work[item_at(item) + ITEM_PLACES + VERTICES] + vec3u(0, counts.x, counts.x + counts.y));
}

// The output vertex that is the copy of `corner`.
fn copy_of(copies: Copies, corner: u32) -> u32 {
    let local = corner >> LOCAL_SHIFT;
    return copies.starts[local / 32u] + countOneBits(copies.used[local / 32u] & bits_below(local % 32u));
}
