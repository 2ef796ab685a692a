//! Fills loops with triangles whose boundary is exactly those loops.
//!
//! A constrained Delaunay triangulation of the loops' shadow does nearly all of it, with each face emitted
//! by its winding number, which takes care of holes and islands. But rounding, or a mesh that passes through
//! itself, can make loops cross or merge in the shadow. Such an edge is replaced by the shortest path in the
//! triangulation, and a fan closes the sliver between the two. So the cap is closed whatever the input.

use super::chain::{Chain, Path};
use crate::ring::edges;
use crate::{Error, Result};
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

struct Shadow {
    position: Point2<f64>,
    id: usize,
}

impl HasPosition for Shadow {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

type Delaunay = ConstrainedDelaunayTriangulation<Shadow>;

/// `loops` are of `chain`'s points, in a plane with this normal. The chain's edges are used up.
pub(super) fn fill(chain: &mut Chain, loops: &[Path], normal: [f32; 3]) -> Result<Vec<[usize; 3]>> {
    let steepest = (0..3).max_by(|&a, &b| normal[a].abs().total_cmp(&normal[b].abs())).unwrap_or(2);
    let shadow = |id: usize| -> Point2<f64> {
        let [u, v] = [1, 2].map(|step| f64::from(chain.points[id][(steepest + step) % 3]));
        spade::mitigate_underflow(Point2::new(u, v))
    };
    let key = |point: Point2<f64>| [point.x, point.y].map(|c| (c + 0.0).to_bits());
    let mut shadows: Vec<Shadow> = loops.iter().flatten().map(|&id| Shadow { position: shadow(id), id }).collect();
    shadows.sort_by_key(|shadow| key(shadow.position));
    shadows.dedup_by_key(|shadow| key(shadow.position));
    let mut delaunay =
        Delaunay::bulk_load(shadows).map_err(|error| Error::Input(format!("a cap cannot be triangulated: {error}")))?;
    let handles: HashMap<[u64; 2], FixedVertexHandle> =
        delaunay.vertices().map(|vertex| (key(vertex.position()), vertex.fix())).collect();
    let ends = |(from, to): (usize, usize)| [from, to].map(|id| handles[&key(shadow(id))]);
    let sides: Vec<[FixedVertexHandle; 2]> =
        loops.iter().flat_map(|ring| edges(ring)).map(ends).filter(|[a, b]| a != b).collect();
    for &[from, to] in &sides {
        if delaunay.can_add_constraint(from, to) {
            delaunay.add_constraint(from, to);
        }
    }

    let mut steps: Vec<i32> = vec![0; delaunay.num_directed_edges()];
    for edge in sides.iter().flat_map(|&[from, to]| shortest_path(&delaunay, from, to)) {
        steps[edge.index()] += 1;
        steps[edge.rev().index()] -= 1;
    }
    let windings = windings(&delaunay, &steps);
    let mut triangles: Vec<[usize; 3]> = Vec::new();
    for face in delaunay.inner_faces() {
        let ([a, b, c], winding) = (face.vertices().map(|vertex| vertex.data().id), windings[face.index()]);
        triangles.extend(std::iter::repeat_n(
            if winding > 0 { [a, b, c] } else { [a, c, b] },
            winding.unsigned_abs() as usize,
        ));
    }

    chain.clear_edges();
    loops.iter().flat_map(|ring| edges(ring)).for_each(|(from, to)| chain.link(from, to));
    triangles.iter().flat_map(|triangle| edges(triangle)).for_each(|(from, to)| chain.link(to, from));
    for sliver in chain.trace().0 {
        triangles.extend(sliver[1..].windows(2).map(|pair| [sliver[0], pair[0], pair[1]]));
    }
    Ok(triangles)
}

/// The winding number of each face, given what each edge adds to the face on its left.
fn windings(delaunay: &Delaunay, steps: &[i32]) -> Vec<i32> {
    let mut windings: Vec<Option<i32>> = vec![None; delaunay.num_all_faces()];
    windings[delaunay.outer_face().index()] = Some(0);
    let mut entrances: Vec<_> = delaunay.convex_hull().map(|edge| (edge.rev(), 0)).collect();
    while let Some((edge, on_right)) = entrances.pop() {
        if windings[edge.face().index()].is_none() {
            let winding = on_right + steps[edge.index()];
            windings[edge.face().index()] = Some(winding);
            entrances.extend([(edge.next().rev(), winding), (edge.prev().rev(), winding)]);
        }
    }
    windings.into_iter().map(Option::unwrap_or_default).collect()
}

/// A* search. Nearly always the path is one edge.
fn shortest_path(delaunay: &Delaunay, from: FixedVertexHandle, to: FixedVertexHandle) -> Vec<FixedDirectedEdgeHandle> {
    if let Some(edge) = delaunay.get_edge_from_neighbors(from, to) {
        return vec![edge.fix()];
    }
    let goal = delaunay.vertex(to).position();
    let mut arrivals: HashMap<FixedVertexHandle, Option<FixedDirectedEdgeHandle>> = HashMap::new();
    // Lengths are not negative, so their bits sort as they do.
    let mut frontier = BinaryHeap::from([Reverse((0_u64, 0_u64, from, None::<FixedDirectedEdgeHandle>))]);
    while let Some(Reverse((_, travelled, vertex, arrival))) = frontier.pop().filter(|_| !arrivals.contains_key(&to)) {
        if arrivals.contains_key(&vertex) {
            continue;
        }
        arrivals.insert(vertex, arrival);
        for edge in delaunay.vertex(vertex).out_edges() {
            let travelled = f64::from_bits(travelled) + edge.length_2().sqrt();
            let estimate = travelled + edge.to().position().distance_2(goal).sqrt();
            frontier.push(Reverse((estimate.to_bits(), travelled.to_bits(), edge.to().fix(), Some(edge.fix()))));
        }
    }
    let arrival_at = |vertex: FixedVertexHandle| arrivals.get(&vertex).copied().flatten();
    std::iter::successors(arrival_at(to), |&edge| arrival_at(delaunay.directed_edge(edge).from().fix())).collect()
}
