// The scratch buffer that carries work from stage to stage. `src/gpu/record/scratch_layout.rs` lays it out.

@group(0) @binding(2) var<storage, read_write> work: array<u32>;

// The head of the list that this stage works through. Its w is the length: see `ListHead`.
@group(0) @binding(17) var<uniform> list: vec4u;

// An *item* is consecutive slots against one volume, and a *node* is consecutive items. A mask for either fits a word.
// A slot's place in its item is its *lane*, and its *address* is its item times ITEM_SLOTS, plus its lane.
const ITEM_SLOTS = 32u;
const NODE_ITEMS = 32u;
const NODE_SLOTS = NODE_ITEMS * ITEM_SLOTS;

// Output is counted in primitives, vertices and cuts, in this order.
const SIZE_KINDS = 3u;
const VERTICES = 1u;

// The words of an item's record.
const PLAIN_ITEM_WORDS = 11u;
const ITEM_WORDS = PLAIN_ITEM_WORDS + select(0u, 3u, SCENE);
// `classify` sets these three words, of which the first two have one bit for each slot. Before `classify`, the first
// word of a prepared item is twice its number of slots, plus 1 if all are inside.
const ITEM_ACCEPTED = 0u;
const ITEM_STRADDLING = 1u;
const ITEM_FIRST_STRADDLER = 2u;
const ITEM_CLUSTER = 3u;
const ITEM_VOLUME = 4u;
// These three words hold the offsets of the item's first output primitive, vertex and cut.
const ITEM_PLACES = 5u;
// In the first item of a node, these three words hold the primitives, vertices and cuts of the whole node.
const ITEM_NODE_SIZES = 8u;
// In a scene, these three words mark the vertices that the item copies: see `copies.wgsl`.
const ITEM_COPIES = 11u;

// This bit is set in the slots of an instance whose matrix mirrors.
const MIRRORED_SLOT = 0x80000000u;

// A straddler is a slot that needs the cutter. `classify` lists the address of each, and `decide` gives each a record
// of `params.piece_words` for its piece, or for each of the two pieces of NEGATIVE_W. The first word of a piece is
// described in `sizes.wgsl`, and the cutter has the rest.
//
// `emit` then writes over the list with the *queue*: the addresses of the straddlers that have output.

// These two functions use loops, so that each has one load or store to compile: see `no_unroll`.
fn get_three(at: u32) -> vec3u {
    var value = vec3u(0);
    for (var k = 0u; k < no_unroll(3u); k++) {
        value = vec3u(value.yz, work[at + k]);
    }
    return value;
}

fn set_three(at: u32, value: vec3u) {
    for (var k = 0u; k < no_unroll(3u); k++) {
        work[at + k] = value[k];
    }
}

fn items_for(slot_count: u32) -> u32 {
    return (slot_count + (ITEM_SLOTS - 1u)) / ITEM_SLOTS;
}

fn item_at(item: u32) -> u32 {
    return params.items_at + item * ITEM_WORDS;
}

fn address_at(place: u32) -> u32 {
    return params.addresses_at + place;
}

fn record_at(straddler: u32) -> u32 {
    return params.records_at + straddler * params.record_words;
}

// The number of items, in a stage whose `list` is that of the items.
fn item_count() -> u32 {
    if PREPARED {
        return min(list.w, params.item_capacity);
    }
    return items_for(params.slot_count);
}

// The number of straddlers, in a stage whose `list` is that of the straddlers, or the queue.
fn straddler_count() -> u32 {
    return min(list.w, params.straddler_capacity);
}

fn item_volume(item: u32) -> u32 {
    if MANY_VOLUMES {
        return work[item_at(item) + ITEM_VOLUME];
    }
    return 0u;
}

fn item_first_slot(item: u32) -> u32 {
    if PREPARED {
        return work[item_at(item) + ITEM_CLUSTER] * ITEM_SLOTS;
    }
    return params.first_slot + item * ITEM_SLOTS;
}

// The record of a prepared node says which items `cull_clusters` made of it: the first item, and in these bits how
// many.
const NODE_COUNT_BITS = 6u;

// The number of nodes, which are numbered through all ranges. A scene has a list of them: the nodes of each instance
// that is cut, in turn.
fn node_count() -> u32 {
    if SCENE {
        return list.w;
    }
    return params.node_count * params.volume_count;
}

// The range of a node, and its place among the nodes of that range.
fn range_and_place(node: u32) -> vec2u {
    let range = select(0u, node / params.node_count, MANY_VOLUMES && !SCENE);
    return vec2u(range, node - range * params.node_count);
}

// The first item of a node, and the item after its last. A node past the last has no items.
fn node_items(node: u32) -> vec2u {
    if node >= node_count() {
        return vec2u(0);
    } else if PREPARED {
        let record = work[params.nodes_at + node];
        return vec2u(record >> NODE_COUNT_BITS) + vec2u(0, record & bits_below(NODE_COUNT_BITS));
    }
    return min(NODE_ITEMS * vec2u(node, node + 1u), vec2u(items_for(params.slot_count)));
}

// The word of `totals` at which the primitives, vertices and cuts of a group of nodes start.
fn group_at(range: u32, group: u32) -> u32 {
    return SIZE_KINDS * (range * group_count() + group);
}

fn group_count() -> u32 {
    return (params.node_count + params.group_nodes - 1u) / params.group_nodes;
}
