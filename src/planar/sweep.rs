//! Bentley and Ottmann, "Algorithms for reporting and counting geometric intersections" (1979).
//!
//! It finds every place where edges meet, in O((n + k) log n) for n edges and k crossings, and counts
//! how often each polygon winds round each gap between them. "Above" an edge is to its left.

use super::exact::ExactPoint;
use super::point::{Point, orient};
use super::sweep_status::SweepStatus;
use crate::error::{Error, Result};
use crate::math::ring::edges;
use std::cmp::Ordering;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
struct Edge {
    /// The two ends, with the lesser first.
    ends: [Point; 2],
    polygon: usize,
    /// The change in that polygon's winding number when the edge is crossed upward.
    step: i32,
}

/// The edges that run together from one node to the next. Usually there is one.
struct Bundle {
    edges: Vec<Edge>,
    windings_above: [i32; 2],
    strand: Strand,
}

/// The rule for what counts as inside.
#[derive(Clone, Copy)]
pub(crate) enum Region {
    /// A point is inside if it is in both of two polygons, each of which must be valid.
    Overlap,
    /// A point is inside if one polygon winds round it counter-clockwise, however its rings cross.
    Wound,
}

impl Region {
    fn holds(self, windings: [i32; 2]) -> bool {
        match self {
            Self::Overlap => windings == [1, 1],
            Self::Wound => windings[0] > 0,
        }
    }
}

/// A bundle as the caller sees it.
#[derive(Clone, Copy)]
pub(crate) struct Strand {
    /// Strands are numbered from 0 in the order in which they start.
    pub(crate) id: usize,
    /// The strand that is just below where it starts.
    pub(crate) below: Option<usize>,
    /// Whether the gap below it, and the gap above it, is in the region.
    pub(crate) inside: [bool; 2],
}

/// Calls `visit` at each node, in order, with the strands that end there and those that start there,
/// each from the bottom up. There are at most two polygons, each given as its rings.
pub(crate) fn sweep(
    polygons: &[&[Vec<Point>]],
    region: Region,
    mut visit: impl FnMut(Point, &[Strand], &[Strand]),
) -> Result<()> {
    let mut waiting: Vec<Edge> = edges_last_first(polygons);
    let mut events: BTreeSet<ExactPoint> = waiting.iter().flat_map(|edge| edge.ends).map(ExactPoint::vertex).collect();
    let mut status: SweepStatus<Bundle> = SweepStatus::new();
    let mut strand_count: usize = 0;

    while let Some(node) = events.pop_first() {
        let is_node = |point: Point| point == node.rounded && ExactPoint::vertex(point) == node;
        let (gap, ending) = status.take(|bundle| node.side_of(bundle.edges[0].ends).reverse());
        let mut onward: Vec<Edge> =
            ending.iter().flat_map(|bundle| &bundle.edges).filter(|edge| !is_node(edge.ends[1])).copied().collect();
        onward.extend(std::iter::from_fn(|| waiting.pop_if(|edge| is_node(edge.ends[0]))));
        onward.sort_by(by_direction);

        let [below, above] = status.around(gap);
        let starting: Vec<Bundle> = bundles(&onward, below, region, strand_count);
        let is_miswound = |bundle: &Bundle| bundle.windings_above.iter().any(|winding| !(0..=1).contains(winding));
        if matches!(region, Region::Overlap) && starting.iter().any(is_miswound) {
            return Err(Error::Polygon(format!(
                "a ring crosses itself or another ring, or a hole is not inside the region, near {:?}; split it there",
                node.rounded
            )));
        }
        strand_count += starting.len();

        let neighbours = [below.zip(starting.first().or(above)), starting.last().zip(above)];
        let crossings = neighbours
            .into_iter()
            .flatten()
            .filter_map(|(lower, upper)| ExactPoint::crossing(lower.edges[0].ends, upper.edges[0].ends));
        events.extend(crossings.filter(|crossing| *crossing > node));
        let strands = |bundles: &[Bundle]| -> Vec<Strand> { bundles.iter().map(|bundle| bundle.strand).collect() };
        visit(node.rounded, &strands(&ending), &strands(&starting));
        status.fill(gap, starting);
    }
    Ok(())
}

/// The edges of all rings. The one that the sweep meets first comes last.
fn edges_last_first(polygons: &[&[Vec<Point>]]) -> Vec<Edge> {
    let mut all: Vec<Edge> = Vec::new();
    for (polygon, rings) in polygons.iter().enumerate() {
        let edge = |(a, b): (Point, Point)| {
            if a < b { Edge { ends: [a, b], polygon, step: 1 } } else { Edge { ends: [b, a], polygon, step: -1 } }
        };
        all.extend(rings.iter().flat_map(|ring| edges(ring)).map(edge));
    }
    all.sort_by_key(|edge| std::cmp::Reverse(ExactPoint::vertex(edge.ends[0])));
    all
}

/// Groups the edges that leave a node, which are in order from the bottom up. `below` passes under the node.
fn bundles(onward: &[Edge], below: Option<&Bundle>, region: Region, first_id: usize) -> Vec<Bundle> {
    let mut bundles: Vec<Bundle> = Vec::new();
    for (id, together) in (first_id..).zip(onward.chunk_by(|a, b| by_direction(a, b).is_eq())) {
        let under: Option<&Bundle> = bundles.last().or(below);
        let windings_below: [i32; 2] = under.map_or([0; 2], |bundle| bundle.windings_above);
        let mut windings_above: [i32; 2] = windings_below;
        for edge in together {
            windings_above[edge.polygon] += edge.step;
        }
        let inside: [bool; 2] = [windings_below, windings_above].map(|windings| region.holds(windings));
        let strand = Strand { id, below: under.map(|bundle| bundle.strand.id), inside };
        bundles.push(Bundle { edges: together.to_vec(), windings_above, strand });
    }
    bundles
}

/// Orders edges that leave one node, from the bottom up.
fn by_direction(a: &Edge, b: &Edge) -> Ordering {
    0_f64.partial_cmp(&orient(a.ends[0], a.ends[1], b.ends[1])).unwrap_or(Ordering::Equal)
}
