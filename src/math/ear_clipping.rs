//! Triangulates what is left of a convex polygon when a convex part of it is taken away.
//!
//! The method is ear clipping, after Meisters, "Polygons have ears" (1975). Whatever rounding has done to the points,
//! the triangles have exactly the given edges as their border, and no new corner.

/// The way that a path turns. `BarelyLeft` and `BarelyRight` are within the rounding error.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Turn {
    Right,
    BarelyRight,
    Straight,
    BarelyLeft,
    Left,
}

impl Turn {
    pub(crate) fn of_area(area: f64, error_bound: f64) -> Self {
        match area {
            _ if area > error_bound => Self::Left,
            _ if area < -error_bound => Self::Right,
            _ if area > 0.0 => Self::BarelyLeft,
            _ if area < 0.0 => Self::BarelyRight,
            _ => Self::Straight,
        }
    }
}

/// An edge of the border, with the region on its left.
#[derive(Clone, Copy)]
pub(crate) struct Border {
    pub(crate) ends: [usize; 2],
    /// Whether the edge belongs to the part that is taken away.
    pub(crate) is_inner: bool,
}

/// Triangulates the region within `borders`. As many borders must end at each point as start there.
pub(crate) fn triangulate(borders: &[Border], turn: &impl Fn([usize; 3]) -> Turn) -> Vec<[usize; 3]> {
    let (holes, rings): (Vec<Vec<Border>>, Vec<Vec<Border>>) =
        loops(borders).into_iter().partition(|edges| edges.iter().all(|edge| edge.is_inner));
    let points = |edges: Vec<Border>| -> Vec<usize> { edges.into_iter().map(|edge| edge.ends[0]).collect() };
    let mut rings: Vec<Vec<usize>> = rings.into_iter().map(points).collect();
    let mut triangles: Vec<[usize; 3]> = Vec::new();
    for hole in holes.into_iter().map(points) {
        match rings.first_mut() {
            Some(ring) => triangles.push(join_hole(ring, hole, turn)),
            None => rings.push(hole),
        }
    }
    for ring in rings {
        clip_ears(ring, turn, &mut triangles);
    }
    triangles
}

/// Chains the borders into loops. Where the inner part touches the outer border, a loop changes from one to the other.
fn loops(borders: &[Border]) -> Vec<Vec<Border>> {
    let mut successors: Vec<Option<usize>> = vec![None; borders.len()];
    let mut is_taken: Vec<bool> = vec![false; borders.len()];
    for changes in [true, false] {
        for (edge, successor) in borders.iter().zip(&mut successors).filter(|(_, successor)| successor.is_none()) {
            let follows = |next: &Border| next.ends[0] == edge.ends[1] && (next.is_inner != edge.is_inner) == changes;
            *successor = (0..borders.len()).find(|&next| !is_taken[next] && follows(&borders[next]));
            if let Some(next) = *successor {
                is_taken[next] = true;
            }
        }
    }
    let mut loops: Vec<Vec<Border>> = Vec::new();
    for mut at in 0..borders.len() {
        let mut edges: Vec<Border> = Vec::new();
        while let Some(next) = successors[at].take() {
            edges.push(borders[at]);
            at = next;
        }
        if !edges.is_empty() {
            loops.push(edges);
        }
    }
    loops
}

/// Joins a hole to the ring with one bridging triangle. Both are convex, so any triangle that faces the right way
/// crosses neither.
fn join_hole(ring: &mut Vec<usize>, mut hole: Vec<usize>, turn: &impl Fn([usize; 3]) -> Turn) -> [usize; 3] {
    let triangle = |(edge, corner): (usize, usize)| [hole[edge], hole[(edge + 1) % hole.len()], ring[corner]];
    let pairs = || (0..hole.len()).flat_map(|edge| (0..ring.len()).map(move |corner| (edge, corner)));
    let sure = pairs().find(|&pair| turn(triangle(pair)) == Turn::Left);
    let (edge, corner) = sure.or_else(|| pairs().max_by_key(|&pair| turn(triangle(pair)))).unwrap_or_default();
    let bridge: [usize; 3] = triangle((edge, corner));
    hole.rotate_left(edge + 1);
    hole.push(ring[corner]);
    ring.splice(corner + 1..corner + 1, hole);
    bridge
}

fn clip_ears(mut ring: Vec<usize>, turn: &impl Fn([usize; 3]) -> Turn, triangles: &mut Vec<[usize; 3]>) {
    while ring.len() >= 3 {
        let tip: usize = if ring.len() == 3 { 1 } else { best_ear(&ring, turn) };
        let [a, b, c] = ear_at(&ring, tip);
        if a != b && b != c && c != a {
            triangles.push([a, b, c]);
        }
        // The search for the next ear goes on from this corner.
        ring.rotate_left(tip);
        ring.remove(0);
    }
}

pub(crate) fn ear_at(ring: &[usize], tip: usize) -> [usize; 3] {
    [ring.len() - 1, 0, 1].map(|step| ring[(tip + step) % ring.len()])
}

/// Finds an ear that is certain if there is one, and otherwise the ear that does the least harm.
fn best_ear(ring: &[usize], turn: &impl Fn([usize; 3]) -> Turn) -> usize {
    let ear = |min_turn: Turn, inside: Turn| {
        (0..ring.len()).find(|&tip| {
            let [a, b, c] = ear_at(ring, tip);
            let holds = |point: usize| [[a, b], [b, c], [c, a]].iter().all(|&[p, q]| turn([p, q, point]) >= inside);
            turn([a, b, c]) >= min_turn && !ring.iter().any(|&point| ![a, b, c].contains(&point) && holds(point))
        })
    };
    let flat = || (0..ring.len()).find(|&tip| !matches!(turn(ear_at(ring, tip)), Turn::Left | Turn::Right));
    ear(Turn::Left, Turn::BarelyRight)
        .or_else(|| ear(Turn::BarelyLeft, Turn::Straight))
        .or_else(flat)
        .or_else(|| ear(Turn::Left, Turn::Left))
        .unwrap_or(0)
}
