//! Puts a point wherever two edges cross.

use crate::error::{Result, within};
use crate::section::geometry::chain::{Edge, Path, edges_of, undirected};
use crate::section::geometry::points::Points;
use glam::DVec2;
use rstar::primitives::{GeomWithData, Line};
use rstar::{RTree, RTreeObject};
use rustc_hash::FxHashMap;

/// The most crossings in one cap. n edges can cross n squared times, and this many take about a gigabyte to fill.
const MAX_CROSSINGS: u64 = 1 << 20;

/// Adds each crossing point to the paths that pass through it.
pub(crate) fn split(paths: &mut [Path], points: &mut Points) -> Result<()> {
    let mut edges: Vec<Edge> = edges_of(paths).into_iter().map(undirected).collect();
    edges.sort_unstable();
    edges.dedup();
    let entry =
        |edge: Edge| GeomWithData::new(Line::new(points.flat(edge[0]).into(), points.flat(edge[1]).into()), edge);
    let tree: RTree<GeomWithData<Line<[f64; 2]>, Edge>> = RTree::bulk_load(edges.into_iter().map(entry).collect());

    // The points on each edge, with their shares of the way from its lesser end.
    let mut found: FxHashMap<Edge, Vec<(f64, usize)>> = FxHashMap::default();
    let mut count: u64 = 0;
    for first in &tree {
        for second in tree.locate_in_envelope_intersecting(first.envelope()).filter(|other| other.data > first.data) {
            let (Some(on_first), Some(on_second)) =
                (share(first.geom(), second.geom()), share(second.geom(), first.geom()))
            else {
                continue;
            };
            count += 1;
            within("places where one cap's outline crosses itself", count, MAX_CROSSINGS, "repair the mesh")?;
            let point = points.between(first.data, on_first);
            found.entry(first.data).or_default().push((on_first, point));
            found.entry(second.data).or_default().push((on_second, point));
        }
    }
    for on_edge in found.values_mut() {
        on_edge.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    for path in paths {
        let mut finer: Path = vec![path[0]];
        for pair in path.windows(2) {
            let start = finer.len();
            finer.extend(found.get(&undirected([pair[0], pair[1]])).into_iter().flatten().map(|&(_, point)| point));
            if pair[0] > pair[1] {
                finer[start..].reverse();
            }
            finer.push(pair[1]);
        }
        finer.dedup();
        *path = finer;
    }
    Ok(())
}

/// How far along `edge` the line through `other` passes, if its ends are strictly on opposite sides of that.
fn share(edge: &Line<[f64; 2]>, other: &Line<[f64; 2]>) -> Option<f64> {
    let coord = |point: [f64; 2]| robust::Coord { x: point[0], y: point[1] };
    let heights =
        DVec2::from([edge.from, edge.to].map(|end| robust::orient2d(coord(other.from), coord(other.to), coord(end))));
    (heights.min_element() < 0.0 && heights.max_element() > 0.0).then(|| heights.x / (heights.x - heights.y))
}
