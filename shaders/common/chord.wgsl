// A *chord* is the segment in which one plane crosses a triangle. A file that uses chords declares `Pivot` as a `u32`,
// or as an atomic one.

struct Chord {
    // The points where the triangle's boundary leaves the kept side, and where it comes back.
    ends: array<vec4f, 2>,
    plane_index: u32,
    instance: u32,
}

struct Chords {
    // The index of some chord on each plane. That chord's start is the pivot of the plane's fan.
    pivots: array<Pivot, 16>,
    list: array<Chord>,
}
