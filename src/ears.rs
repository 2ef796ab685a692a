//! Triangles for what is left of a convex polygon when a convex part of it is taken away.
//!
//! It clips ears, after Meisters, "Polygons have ears" (1975). Whatever rounding has done to the points, the
//! triangles have exactly the edges that were given as their border, and no new corner.

/// Which way a path turns. `Barely` is within rounding.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Turn {
    Right,
    BarelyRight,
    Straight,
    BarelyLeft,
    Left,
}

impl Turn {
    pub(crate) fn of_area(area: f64, doubt: f64) -> Self {
        match area {
            _ if area > doubt => Self::Left,
            _ if area < -doubt => Self::Right,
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
    /// Whether it is an edge of the part that is taken away.
    pub(crate) is_inner: bool,
}

/// As many of `borders` must end at each point as start there.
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

/// Where the inner part touches the outer border, a loop changes from one to the other.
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

/// Makes the hole part of the ring, by a triangle between the two. Both are convex, so any that faces the
/// right way is free.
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
        // The search goes on from here.
        ring.rotate_left(tip);
        ring.remove(0);
    }
}

pub(crate) fn ear_at(ring: &[usize], tip: usize) -> [usize; 3] {
    [ring.len() - 1, 0, 1].map(|step| ring[(tip + step) % ring.len()])
}

/// A clear ear if there is one. Otherwise the one that does the least harm.
fn best_ear(ring: &[usize], turn: &impl Fn([usize; 3]) -> Turn) -> usize {
    let ear = |least_turn: Turn, inside: Turn| {
        (0..ring.len()).find(|&tip| {
            let [a, b, c] = ear_at(ring, tip);
            let holds = |point: usize| [[a, b], [b, c], [c, a]].iter().all(|&[p, q]| turn([p, q, point]) >= inside);
            turn([a, b, c]) >= least_turn && !ring.iter().any(|&point| ![a, b, c].contains(&point) && holds(point))
        })
    };
    let flat = || (0..ring.len()).find(|&tip| !matches!(turn(ear_at(ring, tip)), Turn::Left | Turn::Right));
    ear(Turn::Left, Turn::BarelyRight)
        .or_else(|| ear(Turn::BarelyLeft, Turn::Straight))
        .or_else(flat)
        .or_else(|| ear(Turn::Left, Turn::Left))
        .unwrap_or(0)
}
