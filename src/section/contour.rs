//! Outlines as polylines.

use super::geometry::chain::Chain;
use super::geometry::points::Points;
use crate::output::clipped::Cut;
use std::collections::BTreeMap;

/// Cut segments on one plane, joined end to end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// The id of the plane, as in [`Cut::plane`].
    pub plane: u32,
    /// The positions, in the segments' direction. A loop does not repeat its first point.
    pub points: Vec<[f32; 3]>,
    /// Whether the contour is a loop. It is open where the mesh is open, or where another plane takes over.
    pub closed: bool,
    /// The reason why the contour has no cap. Only the contours of
    /// [`Capped::uncapped`](crate::section::Capped::uncapped) have one.
    pub opening: Option<Opening>,
}

/// Why a cut stays open.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Opening {
    /// The surface encloses no solid here: it is a sheet, or too much of it is missing to tell.
    Sheet,
    /// The surface encloses a solid, but has a gap of this width, which is past [the
    /// limit](crate::section::Capper::with_max_gap).
    Gap(f64),
    /// The contour is a loop, but the other side of the same wall stays open, so its cap would fill a cavity.
    OtherSideOpen,
}

/// Joins segments whose ends have the same bits, so seams in UVs or normals make no difference.
/// Nothing is bridged: [`Capped::outline`](super::Capped::outline) gives the loops of an imperfect mesh.
pub fn contours(outline: &[Cut]) -> Vec<Contour> {
    let mut by_plane: BTreeMap<u32, Vec<[[f32; 3]; 2]>> = BTreeMap::new();
    for cut in outline {
        by_plane.entry(cut.plane).or_default().push(cut.ends.map(|[x, y, z, _]| [x, y, z]));
    }
    by_plane.into_iter().flat_map(|(plane, segments)| join(plane, segments)).collect()
}

/// The loops and paths that are left of `segments` once opposite ones have cancelled.
pub(crate) fn join(plane: u32, segments: impl IntoIterator<Item = [[f32; 3]; 2]>) -> Vec<Contour> {
    let mut points = Points::default();
    let chain: Chain = segments.into_iter().map(|ends| ends.map(|end| points.id(end))).collect();
    let (loops, paths) = chain.trace();
    let contour = |ids: &[usize], closed: bool| Contour { plane, points: points.positions(ids), closed, opening: None };
    loops.iter().map(|ids| contour(ids, true)).chain(paths.iter().map(|ids| contour(ids, false))).collect()
}
