//! Keeps a plane from passing between the two sides of a seam.
//!
//! A generator that goes round a circle ends at a sine of 1e-7 where it began at 0. If one of those vertices counted as
//! on the plane and its twin did not, the rim would have the seam twice, or not at all.

use crate::section::geometry::plane::{Plane, PlaneSide};
use crate::section::geometry::points::{key, widen};
use rstar::RTree;

/// The margins that are tried, in units in the last place. Vertices within the last of each other are twins.
const MARGINS: [f64; 3] = [1.0, 4.0, 16.0];
/// No more neighbours of a vertex are looked at, so that a dense cluster takes no quadratic time.
const MAX_TWINS: usize = 32;

/// The plane with the least margin at which all twins are on one side of it.
pub(crate) fn fitted(plane: Plane, positions: &[[f32; 3]]) -> Plane {
    let widest: Plane = plane.with_seam_ulps(MARGINS[MARGINS.len() - 1]);
    let around: Plane = plane.with_seam_ulps(2.0 * MARGINS[MARGINS.len() - 1]);
    let mut near: Vec<[f32; 3]> = positions.iter().copied().filter(|&at| around.side_of(at) == PlaneSide::On).collect();
    if near.iter().all(|&at| plane.side_of(at) == PlaneSide::On) {
        return plane;
    }
    near.sort_unstable_by_key(|&at| key(at));
    near.dedup();
    let tree: RTree<[f64; 3]> = RTree::bulk_load(near.iter().map(|&at| widen(at).into()).collect());
    let parts_twins = |tried: &Plane| {
        near.iter().any(|&at| {
            let twins = tree.locate_within_distance(widen(at).into(), widest.margin(widen(at)).powi(2));
            twins.take(MAX_TWINS).any(|twin| tried.side_of(twin.map(|c| c as f32)) != tried.side_of(at))
        })
    };
    MARGINS.into_iter().map(|ulps| plane.with_seam_ulps(ulps)).find(|tried| !parts_twins(tried)).unwrap_or(plane)
}
