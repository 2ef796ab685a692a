// Lists one whole instance of a scene, after the earlier ones of its row. The first also writes the row's draw.

@group(0) @binding(24) var<storage, read_write> tallies: array<u32>;
@group(0) @binding(26) var<storage, read_write> out_seats: array<u32>;
// `DrawIndexedIndirectArgs`, which start as zeros.
@group(0) @binding(27) var<storage, read_write> out_draws: array<u32>;

const DRAW_WORDS = 5u;

fn tally_before(tally: Tally, place: u32) -> u32 {
    var sum = 0u;
    for (var end = place; end != 0u; end &= end - 1u) {
        sum += tallies[tally.at + end - 1u];
    }
    return sum;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let number = thread_index(id);
    if number >= params.instance_count {
        return;
    }
    let instance = instances[number];
    let tally = seat_tally(instance);
    let rank = tally_before(tally, instance.seat);
    if instance.slot_count == 0u || tally_before(tally, instance.seat + 1u) == rank {
        return;
    }
    out_seats[instance.first_seat + rank] = number;
    if rank == 0u {
        let at = DRAW_WORDS * instance.row;
        out_draws[at] = CORNERS * instance.slot_count;
        out_draws[at + 1u] = tally_before(tally, tally.length);
        out_draws[at + 2u] = instance.first_index;
    }
}
