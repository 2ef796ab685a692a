// A *chord* is where one plane crosses a triangle. A file that uses these declares `Hub`: a `u32`, or an atomic one.

struct Chord {
    // Where the triangle's boundary leaves the kept side, and where it comes back.
    ends: array<vec4f, 2>,
    plane_index: u32,
    instance: u32,
}

struct Chords {
    // For each plane, some chord on it. Its start is the hub of the plane's fan.
    hubs: array<Hub, 16>,
    list: array<Chord>,
}
