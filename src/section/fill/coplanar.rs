//! Resolves the faces that lie in the cutting plane. Such a face stays if its solid is on the kept side, and the cap
//! then leaves it out.

use crate::math::disjoint_sets::DisjointSets;
use crate::section::cut::slice::Slice;
use crate::section::geometry::points::Points;
use crate::section::geometry::vertices::Vertices;
use crate::section::outline::nesting::Nesting;
use glam::DVec2;
use rustc_hash::FxHashSet;

/// The coplanar faces that stay within one region.
#[derive(Clone, Default)]
pub(crate) struct Covered {
    pub(crate) triangles: Vec<[usize; 3]>,
    /// Whether one of the faces is from a surface that is open here, and so need not fit the region.
    pub(crate) is_rough: bool,
}

/// Removes from `slice` the coplanar faces that do not stay, and returns what the others cover of each region.
pub(crate) fn resolve(
    slice: &mut Slice,
    nesting: &Nesting,
    open_solids: &FxHashSet<u32>,
    vertices: &Vertices,
    points: &mut Points,
    solids: &mut DisjointSets,
) -> Vec<Covered> {
    let mut covered: Vec<Covered> = vec![Covered::default(); nesting.regions.len()];
    let mut placed: FxHashSet<(usize, [usize; 3])> = FxHashSet::default();
    let mut ties: Vec<[u32; 2]> = Vec::new();
    let mut stays: Vec<bool> = vec![true; slice.faces.len()];
    let open_solids: FxHashSet<u32> = open_solids.iter().map(|&solid| solids.root(solid)).collect();
    for &number in &slice.flat {
        let face = slice.faces[number];
        let solid = solids.root(face.owner.solid);
        let triangle: [usize; 3] = face.corners.map(|id| points.id(vertices.position(id)));
        let centre: DVec2 = triangle.iter().map(|&id| points.flat(id)).sum::<DVec2>() / 3.0;
        let area = points.area(&triangle);
        let mut sorted: [usize; 3] = triangle;
        sorted.sort_unstable();

        // A face that is flipped or repeated finds no region. It goes, and a cap takes its place.
        let accepts = |region: usize| nesting.regions[region].sign * area > 0.0 && !placed.contains(&(region, sorted));
        if let Some(region) = nesting.region_at(centre, solid, accepts, points) {
            placed.insert((region, sorted));
            covered[region].triangles.push(triangle);
            covered[region].is_rough |= open_solids.contains(&solid);
            ties.push([solid, nesting.rings[nesting.regions[region].outer].trail.owner.solid]);
        } else {
            // A sheet has no solid on either side, so only its facing can decide.
            let is_repeat =
                || nesting.region_at(centre, solid, |region| placed.contains(&(region, sorted)), points).is_some();
            stays[number] = open_solids.contains(&solid) && area > 0.0 && !is_repeat();
        }
    }
    for [a, b] in ties {
        solids.join(a, b);
    }
    let mut stays = stays.into_iter();
    slice.faces.retain(|_| stays.next() == Some(true));
    covered
}
