//! The *rim*: the edges in the plane that caps have to close, in the direction of those caps.

use super::trail::Trail;
use crate::math::disjoint_sets::DisjointSets;
use crate::section::cut::slice::{PlaneEdge, Slice};
use crate::section::geometry::chain::{Edge, undirected};
use crate::section::geometry::points::Points;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Rim {
    /// One trail for each edge. Each names its solid by its root.
    pub(crate) segments: Vec<Trail>,
    /// The edges along which the kept surface only touches the plane. They have two faces already.
    pub(crate) ridges: FxHashSet<Edge>,
    /// The solids with an edge in the plane that has an odd number of faces.
    pub(crate) open_solids: FxHashSet<u32>,
}

/// The faces of one solid at one edge that lies in the plane.
#[derive(Default)]
struct EdgeUses {
    kept_count: usize,
    /// How many more kept faces run from the lesser point to the greater than back.
    kept_surplus: i64,
    other_count: usize,
}

impl Rim {
    pub(crate) fn new(slice: &Slice, points: &mut Points, solids: &mut DisjointSets) -> Self {
        let mut number = |edges: &[PlaneEdge]| -> Vec<(PlaneEdge, Edge)> {
            let numbered = edges.iter().map(|&edge| {
                let mut edge: PlaneEdge = edge;
                edge.owner.solid = solids.root(edge.owner.solid);
                (edge, [points.id(edge.ends[1]), points.id(edge.ends[0])])
            });
            numbered.filter(|(_, [from, to])| from != to).collect()
        };
        let [mut edges, kept, others] = [&slice.cut_edges, &slice.kept_edges, &slice.other_edges].map(|e| number(e));

        let mut uses_by_edge: FxHashMap<(u32, Edge), EdgeUses> = FxHashMap::default();
        for (edge, ids) in &kept {
            let uses: &mut EdgeUses = uses_by_edge.entry((edge.owner.solid, undirected(*ids))).or_default();
            uses.kept_count += 1;
            uses.kept_surplus += ids[1].cmp(&ids[0]) as i64;
        }
        for (edge, ids) in &others {
            uses_by_edge.entry((edge.owner.solid, undirected(*ids))).or_default().other_count += 1;
        }

        let mut ridges: FxHashSet<Edge> = FxHashSet::default();
        for (edge, ids) in kept {
            let uses: &EdgeUses = &uses_by_edge[&(edge.owner.solid, undirected(ids))];
            if uses.kept_surplus == 0 && uses.other_count == 0 {
                ridges.insert(undirected(ids));
            } else {
                edges.push((edge, ids));
            }
        }
        let is_odd = |uses: &EdgeUses| (uses.kept_count + uses.other_count) % 2 == 1;
        let open_solids = uses_by_edge.iter().filter(|(_, uses)| is_odd(uses)).map(|(&(solid, _), _)| solid).collect();
        let segments =
            edges.iter().map(|(edge, ids)| Trail::segment(*ids, edge.owner, edge.is_on_cap, points)).collect();
        Self { segments, ridges, open_solids }
    }
}
