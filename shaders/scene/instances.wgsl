// The instances of a scene, and the *tallies* that put them in order.
//
// A tally is a Fenwick tree ("A new data structure for cumulative frequency tables", 1994). Many invocations add to
// it at once, and a later stage reads the sum before any place. The sums do not depend on who added first.
// The first tally has the nodes of each instance that is cut. Then each row of seats has one, of its whole instances.

// `src/gpu/scene/seating.rs` explains rows and seats.
struct Instance {
    // 0 if it is hidden or removed.
    slot_count: u32,
    // With MIRRORED_SLOT, if it is mirrored.
    first_slot: u32,
    first_box: u32,
    is_exempt: u32,
    first_index: u32,
    row: u32,
    first_seat: u32,
    seat_count: u32,
    seat: u32,
}

@group(0) @binding(22) var<storage, read> instances: array<Instance>;

struct Tally {
    at: u32,
    length: u32,
}

fn node_tally() -> Tally {
    return Tally(0u, params.instance_count);
}

fn seat_tally(instance: Instance) -> Tally {
    return Tally(params.instance_count + instance.first_seat, instance.seat_count);
}

fn nodes_of(instance: Instance) -> u32 {
    return (instance.slot_count + (NODE_SLOTS - 1u)) / NODE_SLOTS;
}
