// The scratch buffer that carries work from stage to stage, and the counters of each output range.

@group(0) @binding(2) var<storage, read_write> work: array<atomic<u32>>;

// The header of `work`.
const STRADDLER_COUNT = 0u;
const ITEM_COUNT = 1u;
// The queue lists the straddlers that have output, in bins by their rounds and corners. Neighbouring
// invocations then loop equally often. A bin's word is first its size, then its next free place.
const QUEUE_LENGTH = 2u;
const BINS = 3u;
const BIN_COUNT = 16u;

// An item is 32 consecutive slots against one volume.
const ITEM_WORDS = 9u;
// One bit for each slot.
const ITEM_ACCEPTED = 0u;
const ITEM_STRADDLING = 1u;
const ITEM_FIRST_STRADDLER = 2u;
// Packed sizes of all that the item emits.
const ITEM_SIZES = 3u;
// Its first output primitive, vertex and cut.
const ITEM_PLACES = 4u;
const ITEM_CLUSTER = 7u;
const ITEM_VOLUME = 8u;

// A straddler is two words: item * 32 + slot, then its packed sizes, which `emit` turns into
// its packed places within the item.
const STRADDLER_WORDS = 2u;
// One straddler's sizes leave bits free, which hold its bin.
const BIN_SHIFT = 6u;
const BIN_BITS = (BIN_COUNT - 1u) << BIN_SHIFT;

// For each 32 indices of a batch with runs.
const RUN_WORDS = 4u;
const RUN_RESTARTS = 0u;
// One bit for each index at which a primitive ends.
const RUN_ENDS = 1u;
// Where the run in progress began, and how many primitives came before.
const RUN_START = 2u;
const RUN_SOURCES = 3u;

fn get_work(at: u32) -> u32 {
    return atomicLoad(&work[at]);
}

fn set_work(at: u32, value: u32) {
    atomicStore(&work[at], value);
}

fn item_at(item: u32) -> u32 {
    return params.items_at + item * ITEM_WORDS;
}

fn item_count() -> u32 {
    if PREPARED {
        return min(get_work(ITEM_COUNT), params.item_room);
    }
    return (params.slot_count + 31u) / 32u;
}

fn item_volume(item: u32) -> u32 {
    if MANY_VOLUMES {
        return get_work(item_at(item) + ITEM_VOLUME);
    }
    return 0u;
}

fn item_first_slot(item: u32) -> u32 {
    if PREPARED {
        return get_work(item_at(item) + ITEM_CLUSTER) * 32u;
    }
    return params.first_slot + item * 32u;
}

fn straddler_count() -> u32 {
    return min(get_work(STRADDLER_COUNT), params.straddler_room);
}

// Primitives, vertices and cuts. An item has at most 32 * 2 * 30 vertices, and half as many cuts.
fn pack_sizes(sizes: vec3u) -> u32 {
    return sizes.x | (sizes.y << 11u) | (sizes.z << 22u);
}

fn unpack_sizes(sizes: u32) -> vec3u {
    return vec3u(sizes & 2047u, (sizes >> 11u) & 2047u, sizes >> 22u);
}

// Counters keep counting when the room is used up, so that they tell what is needed.
struct Range {
    // Indirect arguments, written by `finish`.
    draw: array<u32, 5>,
    draw_outline: array<u32, 4>,
    draw_caps: array<u32, 4>,
    primitives: atomic<u32>,
    vertices: atomic<u32>,
    cuts: atomic<u32>,
    chords: atomic<u32>,
    input: atomic<u32>,
    // By fate. Rejected primitives are not counted: they are the rest.
    fates: array<atomic<u32>, 5>,
    // The complement of the first primitive whose vertices found no room, so that 0 means none.
    first_lost: atomic<u32>,
    // Primitives that found no room in `work`, and the items that would have been enough.
    unexamined: atomic<u32>,
    items: atomic<u32>,
    pad: array<u32, 6>,
}

@group(0) @binding(3) var<storage, read_write> ranges: array<Range>;

fn count_fate(volume: u32, fate: u32, count: u32) {
    if count > 0u {
        atomicAdd(&ranges[volume].fates[fate], count);
    }
}

// The indirect arguments of the stage that takes the list which this stage fills.
@group(0) @binding(4) var<storage, read_write> next_dispatch: array<atomic<u32>, 3>;

// Reserves `count` entries of a list, and makes the next dispatch cover those that fit.
fn reserve(counter: u32, count: u32, room: u32) -> u32 {
    let first = atomicAdd(&work[counter], count);
    let groups = (min(vec2u(first, first + count), vec2u(room)) + (GROUP_SIZE - 1u)) / GROUP_SIZE;
    if groups.y > groups.x {
        atomicMax(&next_dispatch[0], min(groups.y, GROUPS_ACROSS));
        atomicMax(&next_dispatch[1], (groups.y + GROUPS_ACROSS - 1u) / GROUPS_ACROSS);
        atomicStore(&next_dispatch[2], 1u);
    }
    return first;
}
