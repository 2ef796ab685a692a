// Internal: the corners of a polygon while it is clipped, as a linked ring. A corner stays in its slot.

struct WgpuClipRing {
    // One bit for each slot in the ring, and for each whose corner a plane made.
    live: u32,
    made: u32,
    // The slot that `wgpu_clip_next` returns next.
    cursor: u32,
    rounds: u32,
    // Whether the source only touches the volume. An outline still needs the edge that is left.
    touching: bool,
    inverse_sizes: vec3f,
}

// The link from a slot to the next.
struct WgpuClipLink {
    next: u32,
    // The plane along which the edge runs, or WGPU_CLIP_NONE.
    plane: u32,
}

// A word holds three links. Each is two numbers up to WGPU_CLIP_NONE, which is also a mask of their bits.
const WGPU_CLIP_NUMBER_BITS = 5u;
const WGPU_CLIP_LINK_BITS = 2u * WGPU_CLIP_NUMBER_BITS;
const WGPU_CLIP_LINK_MASK = (1u << WGPU_CLIP_LINK_BITS) - 1u;
const WGPU_CLIP_LINK_WORDS = (WGPU_CLIP_MAX_CORNERS + 2u) / 3u;

// The arrays are no members of the ring, because FXC cannot store to an array in a struct at a variable index.
var<private> wgpu_clip_ring: WgpuClipRing;
var<private> wgpu_clip_positions: array<vec4f, WGPU_CLIP_MAX_CORNERS>;
var<private> wgpu_clip_slot_sides: array<u32, WGPU_CLIP_MAX_CORNERS>;
var<private> wgpu_clip_links: array<u32, WGPU_CLIP_LINK_WORDS>;

// A slot is chosen by selects over all slots, which keeps the ring in registers. The ring of a polygon with up to
// sixteen corners would not fit there, and is indexed.
const WGPU_CLIP_INDEXES_SLOTS = WGPU_CLIP_MAX_CORNERS > WGPU_CLIP_PLANES + 3u;

fn wgpu_clip_point_at(slot: u32) -> WgpuClipPoint {
    if WGPU_CLIP_INDEXES_SLOTS {
        return WgpuClipPoint(wgpu_clip_positions[slot], wgpu_clip_payload_at(slot), wgpu_clip_slot_sides[slot]);
    }
    var position = wgpu_clip_positions[0];
    var sides = wgpu_clip_slot_sides[0];
    for (var i = 0u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        position = select(position, wgpu_clip_positions[i], i == slot);
        sides = select(sides, wgpu_clip_slot_sides[i], i == slot);
    }
    return WgpuClipPoint(position, wgpu_clip_payload_at(slot), sides);
}

// A slot of WGPU_CLIP_NONE sets nothing.
fn wgpu_clip_set_point(slot: u32, point: WgpuClipPoint) {
    wgpu_clip_set_payload(slot, point.payload);
    if WGPU_CLIP_INDEXES_SLOTS {
        if slot != WGPU_CLIP_NONE {
            wgpu_clip_positions[slot] = point.position;
            wgpu_clip_slot_sides[slot] = point.sides;
        }
        return;
    }
    for (var i = 0u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        wgpu_clip_positions[i] = select(wgpu_clip_positions[i], point.position, i == slot);
        wgpu_clip_slot_sides[i] = select(wgpu_clip_slot_sides[i], point.sides, i == slot);
    }
}

fn wgpu_clip_link_at(slot: u32) -> WgpuClipLink {
    var word = wgpu_clip_links[0];
    for (var i = 0u; i < WGPU_CLIP_LINK_WORDS; i++) {
        word = select(word, wgpu_clip_links[i], i == wgpu_clip_third(slot));
    }
    let bits = word >> (WGPU_CLIP_LINK_BITS * (slot - 3u * wgpu_clip_third(slot)));
    return WgpuClipLink(bits & WGPU_CLIP_NONE, (bits >> WGPU_CLIP_NUMBER_BITS) & WGPU_CLIP_NONE);
}

// A slot of WGPU_CLIP_NONE sets nothing.
fn wgpu_clip_set_link(slot: u32, link: WgpuClipLink) {
    let shift = WGPU_CLIP_LINK_BITS * (slot - 3u * wgpu_clip_third(slot));
    let bits = (link.next | (link.plane << WGPU_CLIP_NUMBER_BITS)) << shift;
    for (var i = 0u; i < WGPU_CLIP_LINK_WORDS; i++) {
        let changed = (wgpu_clip_links[i] & ~(WGPU_CLIP_LINK_MASK << shift)) | bits;
        wgpu_clip_links[i] = select(wgpu_clip_links[i], changed, i == wgpu_clip_third(slot));
    }
}

// slot / 3, for a slot under 32. Software drivers divide one lane at a time.
fn wgpu_clip_third(slot: u32) -> u32 {
    return (slot * 11u) >> 5u;
}

// A bit for each live slot that is outside plane `index`.
fn wgpu_clip_outside_slots(index: u32) -> u32 {
    let plane_bit = 1u << index;
    var outside = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        outside |= select(0u, 1u << slot, (wgpu_clip_slot_sides[slot] & plane_bit) != 0u);
    }
    return outside & wgpu_clip_ring.live;
}

// A bit for each live slot whose next is one of `slots`.
fn wgpu_clip_slots_before(slots: u32) -> u32 {
    var before = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        let next = (wgpu_clip_links[slot / 3u] >> (WGPU_CLIP_LINK_BITS * (slot % 3u))) & WGPU_CLIP_NONE;
        before |= select(0u, 1u << slot, ((slots >> next) & 1u) != 0u);
    }
    return before & wgpu_clip_ring.live;
}

// The OR of the corners' sides, and the AND of their outside bits.
fn wgpu_clip_ring_sides() -> vec2u {
    var sides = vec2u(0, WGPU_CLIP_OUTSIDE_BITS);
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        let is_live = (wgpu_clip_ring.live & (1u << slot)) != 0u;
        let own = wgpu_clip_slot_sides[slot];
        sides = select(sides, vec2u(sides.x | own, sides.y & own), is_live);
    }
    return sides;
}
