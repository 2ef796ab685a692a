//! Section cuts for export: outlines as polylines, and caps as triangles.
//!
//! ```
//! use wgpu_clip::{Mesh, Options, VertexLayout, Volume, section};
//!
//! let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
//! let tetrahedron = Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
//! let tip = Volume::everything().with_plane([0.0, 0.0, 1.0, -0.5]);
//! let solid = section::cap(&VertexLayout::xyz(12, 0), Options::new(), &tetrahedron, &tip)?;
//! assert_eq!((solid.origins().len(), solid.uncapped().len()), (4, 0));
//! # Ok::<(), wgpu_clip::Error>(())
//! ```

mod chain;
mod solid;
mod triangulate;

#[cfg(not(target_arch = "wasm32"))]
pub use solid::cap_blocking;
pub use solid::{Capped, Origin, cap};

use crate::Cut;
use chain::Chain;
use std::collections::BTreeMap;

/// Cut segments on one plane, joined end to end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// The id of the plane, as in [`Cut::plane`].
    pub plane: u32,
    /// x, y and z, in the segments' direction. A loop does not repeat its first point.
    pub points: Vec<[f32; 3]>,
    /// Whether it is a loop. It is not where the mesh is open, or where another plane takes over.
    pub closed: bool,
}

/// Joins segments whose ends have the same bits, so seams in UVs or normals make no difference.
pub fn contours(outline: &[Cut]) -> Vec<Contour> {
    let mut chains: BTreeMap<u32, Chain> = BTreeMap::new();
    for cut in outline {
        let [from, to] = cut.ends.map(|[x, y, z, _]| [x, y, z]);
        chains.entry(cut.plane).or_default().add(from, to);
    }
    let of_plane = |(plane, chain): (u32, Chain)| -> Vec<Contour> {
        let (loops, paths) = chain.trace();
        let all = loops.into_iter().map(|ids| (ids, true)).chain(paths.into_iter().map(|ids| (ids, false)));
        all.map(|(ids, closed)| Contour { plane, points: chain.points_of(&ids), closed }).collect()
    };
    chains.into_iter().flat_map(of_plane).collect()
}
