//! A constrained Delaunay triangulation of closed edges, with the winding number of each face.
//!
//! An edge that crosses another, or passes through a point, is replaced by the shortest path in the
//! triangulation. So the winding numbers are consistent whatever the input.

use crate::error::{Error, Result};
use crate::section::geometry::chain::Edge;
use crate::section::geometry::points::Points;
use rustc_hash::FxHashMap;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

struct Vertex {
    position: Point2<f64>,
    id: usize,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

type Delaunay = ConstrainedDelaunayTriangulation<Vertex>;

pub(crate) struct Arrangement {
    delaunay: Delaunay,
    edges: Vec<[FixedVertexHandle; 2]>,
    has_crossings: bool,
}

impl Arrangement {
    /// Triangulates the edges and the `extra` points. Of points that differ only along the normal, one stands for all.
    pub(crate) fn new(edges: &[Edge], extra: &[usize], points: &Points) -> Result<Self> {
        let place = |id: usize| spade::mitigate_underflow(Point2::from(points.flat(id).to_array()));
        let key = |point: Point2<f64>| [point.x, point.y].map(|c| (c + 0.0).to_bits());
        let ids = edges.iter().map(|edge| &edge[0]).chain(extra);
        let mut vertices: Vec<Vertex> = ids.map(|&id| Vertex { position: place(id), id }).collect();
        vertices.sort_by_key(|vertex| key(vertex.position));
        vertices.dedup_by_key(|vertex| key(vertex.position));
        let mut delaunay = Delaunay::bulk_load(vertices)
            .map_err(|error| Error::Input(format!("a cap cannot be triangulated: {error}")))?;

        let handles: FxHashMap<[u64; 2], FixedVertexHandle> =
            delaunay.vertices().map(|vertex| (key(vertex.position()), vertex.fix())).collect();
        let edges: Vec<[FixedVertexHandle; 2]> =
            edges.iter().map(|edge| edge.map(|id| handles[&key(place(id))])).filter(|[a, b]| a != b).collect();
        let mut has_crossings = false;
        for &[from, to] in &edges {
            has_crossings |= delaunay.try_add_constraint(from, to).is_empty();
        }
        Ok(Self { delaunay, edges, has_crossings })
    }

    pub(crate) fn has_crossings(&self) -> bool {
        self.has_crossings
    }

    /// Each face that the edges wind round, once, and wound the same way.
    pub(crate) fn triangles(&self) -> Vec<[usize; 3]> {
        let windings: Vec<i32> = self.windings();
        let mut triangles: Vec<[usize; 3]> = Vec::new();
        for face in self.delaunay.inner_faces() {
            let [a, b, c] = face.vertices().map(|vertex| vertex.data().id);
            match windings[face.index()] {
                0 => {}
                1.. => triangles.push([a, b, c]),
                _ => triangles.push([a, c, b]),
            }
        }
        triangles
    }

    /// The sign of each winding number k but 0, with the border of the faces whose winding is k or further from zero.
    pub(crate) fn layers(&self) -> Vec<(i32, Vec<Edge>)> {
        let windings: Vec<i32> = self.windings();
        let mut layers: BTreeMap<i32, Vec<Edge>> = BTreeMap::new();
        for edge in self.delaunay.directed_edges() {
            for step in windings[edge.rev().face().index()]..windings[edge.face().index()] {
                let layer = if step < 0 { step } else { step + 1 };
                layers.entry(layer).or_default().push(edge.vertices().map(|vertex| vertex.data().id));
            }
        }
        layers.into_iter().map(|(layer, edges)| (layer.signum(), edges)).collect()
    }

    fn windings(&self) -> Vec<i32> {
        let mut steps: Vec<i32> = vec![0; self.delaunay.num_directed_edges()];
        for edge in self.edges.iter().flat_map(|&[from, to]| shortest_path(&self.delaunay, from, to)) {
            steps[edge.index()] += 1;
            steps[edge.rev().index()] -= 1;
        }
        windings(&self.delaunay, &steps)
    }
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

/// Finds the shortest path by A* search. Nearly always the path is one edge.
fn shortest_path(delaunay: &Delaunay, from: FixedVertexHandle, to: FixedVertexHandle) -> Vec<FixedDirectedEdgeHandle> {
    if let Some(edge) = delaunay.get_edge_from_neighbors(from, to) {
        return vec![edge.fix()];
    }
    let goal = delaunay.vertex(to).position();
    let mut arrivals: FxHashMap<FixedVertexHandle, Option<FixedDirectedEdgeHandle>> = FxHashMap::default();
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
