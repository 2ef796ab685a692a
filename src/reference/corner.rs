//! A corner of a primitive, and the point where an edge crosses a plane.

use crate::input::options::MAX_POLYGON_CORNERS;
use crate::volume::planes::{axis_of, dot};
use std::array::from_fn;

/// This share of a new coordinate may be rounding error. Within it a corner counts as on a plane.
const NOISE: f64 = 1.0 / (1_u64 << 44) as f64;

/// A plane that keeps `plane . position >= margin`. Only the checker uses a margin, to move a plane a little.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Boundary {
    pub(crate) plane: [f64; 4],
    pub(crate) margin: f64,
}

impl From<[f32; 4]> for Boundary {
    fn from(plane: [f32; 4]) -> Self {
        Self { plane: plane.map(f64::from), margin: 0.0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) position: [f64; 4],
    /// How far rounding may have moved each coordinate.
    pub(crate) noise: [f64; 4],
    /// The share that the corner holds of each source corner.
    pub(crate) weights: [f64; MAX_POLYGON_CORNERS],
    /// The number of the source corner, or `None` if a plane made this corner.
    pub(crate) source: Option<usize>,
    /// The plane along which the edge to the next corner runs, unless that edge is original.
    pub(crate) edge_plane: Option<usize>,
    /// For a cutaway, one bit for each edge of the outer ring that the corner is on.
    pub(crate) on_edges: u32,
}

impl Corner {
    pub(crate) fn source(k: usize, position: [f64; 4]) -> Self {
        let weights = from_fn(|i| f64::from(i == k));
        Self { position, noise: [0.0; 4], weights, source: Some(k), edge_plane: None, on_edges: 0 }
    }

    /// The distance from a plane, which is positive inside, negative outside, and zero on it.
    pub(crate) fn distance(&self, Boundary { plane, margin }: Boundary) -> f64 {
        let distance = dot(plane, self.position) - margin;
        if distance.abs() <= dot(plane.map(f64::abs), self.noise) { 0.0 } else { distance }
    }

    /// Where the edge from `kept` to `lost` crosses the plane. Naming the ends by their side, not by
    /// their order, is what gives two triangles the same point on the edge that they share.
    pub(crate) fn crossing(kept: &Self, lost: &Self, boundary: Boundary) -> Self {
        let plane = boundary.plane;
        let inside = kept.distance(boundary);
        let outside = -lost.distance(boundary);
        let mix = |a: f64, b: f64| if a == b { a } else { (outside * a + inside * b) / (inside + outside) };
        let mut position: [f64; 4] = from_fn(|i| mix(kept.position[i], lost.position[i]));

        let mut sizes: [f64; 4] = from_fn(|i| kept.position[i].abs().max(lost.position[i].abs()));

        // Vast ends cancel, and leave the coordinate that changes most the least certain.
        // On a plane with two terms, the other one gives it exactly.
        if let Some(axis) = axis_of(plane) {
            let change = |i: usize| (plane[i] * (kept.position[i] - lost.position[i])).abs();
            let (unknown, known) = if change(3) > change(axis) { (3, axis) } else { (axis, 3) };
            position[unknown] = (boundary.margin - plane[known] * position[known]) / plane[unknown];
            sizes[unknown] = position[unknown].abs();
        }
        // The noise is bounded by the corner's own size, or a vast edge would blur the window.
        let own = position[..3].iter().fold(0.0, |most, c| c.abs().max(most));
        let noise = from_fn(|i| NOISE * sizes[i].min(if i < 3 { own } else { position[3].abs() }));
        let weights = from_fn(|i| mix(kept.weights[i], lost.weights[i]));
        Self { position, noise, weights, source: None, edge_plane: None, on_edges: kept.on_edges & lost.on_edges }
    }
}
