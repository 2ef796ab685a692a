//! The *rim*: the edges in the plane that caps have to close, in the direction of those caps.

use super::chain::{Edge, undirected};
use super::outline::Trail;
use super::points::Points;
use super::slice::{PlaneEdge, Slice};
use crate::sets::Sets;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Rim {
    /// One trail for each edge. Each names its solid by its root.
    pub(super) segments: Vec<Trail>,
    /// Edges along which the kept surface only touches the plane. They have two faces already.
    pub(super) ridges: FxHashSet<Edge>,
    /// The solids with an edge in the plane that has an odd number of faces.
    pub(super) open_solids: FxHashSet<u32>,
}

/// The faces of one solid at one edge that lies in the plane.
#[derive(Default)]
struct Tally {
    kept_count: usize,
    /// How many more kept faces run from the lesser point to the greater than back.
    kept_surplus: i64,
    other_count: usize,
}

impl Rim {
    pub(super) fn new(slice: &Slice, points: &mut Points, solids: &mut Sets) -> Self {
        let mut number = |edges: &[PlaneEdge]| -> Vec<(PlaneEdge, Edge)> {
            let numbered = edges.iter().map(|&edge| {
                let mut edge: PlaneEdge = edge;
                edge.owner.solid = solids.root(edge.owner.solid);
                (edge, [points.id(edge.ends[1]), points.id(edge.ends[0])])
            });
            numbered.filter(|(_, [from, to])| from != to).collect()
        };
        let [mut edges, kept, others] = [&slice.cut_edges, &slice.kept_edges, &slice.other_edges].map(|e| number(e));

        let mut tallies: FxHashMap<(u32, Edge), Tally> = FxHashMap::default();
        for (edge, ids) in &kept {
            let tally: &mut Tally = tallies.entry((edge.owner.solid, undirected(*ids))).or_default();
            tally.kept_count += 1;
            tally.kept_surplus += ids[1].cmp(&ids[0]) as i64;
        }
        for (edge, ids) in &others {
            tallies.entry((edge.owner.solid, undirected(*ids))).or_default().other_count += 1;
        }

        let mut ridges: FxHashSet<Edge> = FxHashSet::default();
        for (edge, ids) in kept {
            let tally: &Tally = &tallies[&(edge.owner.solid, undirected(ids))];
            if tally.kept_surplus == 0 && tally.other_count == 0 {
                ridges.insert(undirected(ids));
            } else {
                edges.push((edge, ids));
            }
        }
        let is_odd = |tally: &Tally| (tally.kept_count + tally.other_count) % 2 == 1;
        let open_solids = tallies.iter().filter(|(_, tally)| is_odd(tally)).map(|(&(solid, _), _)| solid).collect();
        let segments =
            edges.iter().map(|(edge, ids)| Trail::segment(*ids, edge.owner, edge.is_on_cap, points)).collect();
        Self { segments, ridges, open_solids }
    }
}
