// A prefix sum within one workgroup. Each invocation brings the total of a stretch of the list.

const SCAN_SIZE = 128u;

var<workgroup> scan_totals: array<vec4u, SCAN_SIZE>;

// The stretch of `count` entries that an invocation takes, as first and end.
fn scan_stretch(lane: u32, count: u32) -> vec2u {
    let length = (count + SCAN_SIZE - 1u) / SCAN_SIZE;
    return min(vec2u(lane, lane + 1u) * length, vec2u(count));
}

// Sums xyz and takes the greatest w, over `start` and the totals of all earlier invocations.
// Barriers are dear on software drivers, so one invocation does it between two.
fn scan(lane: u32, start: vec4u, total: vec4u) -> vec4u {
    scan_totals[lane] = total;
    workgroupBarrier();
    if lane == 0u {
        var sum = start;
        for (var i = 0u; i < SCAN_SIZE; i++) {
            let next = scan_totals[i];
            scan_totals[i] = sum;
            sum = vec4u(sum.xyz + next.xyz, max(sum.w, next.w));
        }
    }
    workgroupBarrier();
    return scan_totals[lane];
}
