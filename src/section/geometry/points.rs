//! The distinct points of one section, by number.

use glam::{DVec2, DVec3, Vec3};
use rustc_hash::FxHashMap;

/// A key that two positions share if they are the same point. 0 and -0 have the same key.
pub(crate) fn key(position: [f32; 3]) -> [u32; 3] {
    position.map(|c| (c + 0.0).to_bits())
}

pub(crate) fn widen(position: [f32; 3]) -> DVec3 {
    Vec3::from(position).as_dvec3()
}

#[derive(Default)]
pub(crate) struct Points {
    /// The directions right and up, as the section is seen from the side that is cut away.
    axes: [DVec3; 2],
    positions: Vec<[f32; 3]>,
    ids: FxHashMap<[u32; 3], usize>,
}

impl Points {
    pub(crate) fn new(axes: [DVec3; 2]) -> Self {
        Self { axes, ..Self::default() }
    }

    /// The number of the point at `position`, which is added if it is new.
    pub(crate) fn id(&mut self, position: [f32; 3]) -> usize {
        *self.ids.entry(key(position)).or_insert_with(|| {
            self.positions.push(position);
            self.positions.len() - 1
        })
    }

    pub(crate) fn find(&self, position: [f32; 3]) -> Option<usize> {
        self.ids.get(&key(position)).copied()
    }

    /// The point at `share` of the way along an edge, rounded to `f32`.
    pub(crate) fn between(&mut self, [from, to]: [usize; 2], share: f64) -> usize {
        let [from, to] = [from, to].map(|id| widen(self.positions[id]));
        self.id((from + share * (to - from)).as_vec3().into())
    }

    pub(crate) fn position(&self, id: usize) -> [f32; 3] {
        self.positions[id]
    }

    pub(crate) fn positions(&self, ids: &[usize]) -> Vec<[f32; 3]> {
        ids.iter().map(|&id| self.positions[id]).collect()
    }

    /// Where a point lies in the plane, at world scale. A cap that faces out is counter-clockwise there.
    pub(crate) fn flat(&self, id: usize) -> DVec2 {
        self.axes.map(|axis| axis.dot(widen(self.positions[id]))).into()
    }

    pub(crate) fn distance(&self, from: usize, to: usize) -> f64 {
        widen(self.positions[from]).distance(widen(self.positions[to]))
    }

    pub(crate) fn length(&self, path: &[usize]) -> f64 {
        path.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum()
    }

    /// The area between a path and the line from its end to its start. It is positive counter-clockwise.
    pub(crate) fn area(&self, path: &[usize]) -> f64 {
        let Some(origin) = path.first().map(|&id| self.flat(id)) else { return 0.0 };
        path.windows(2).map(|pair| (self.flat(pair[0]) - origin).perp_dot(self.flat(pair[1]) - origin) / 2.0).sum()
    }

    /// The direction from one point to another, from 0 to a full turn.
    pub(crate) fn angle(&self, from: usize, to: usize) -> f64 {
        (self.flat(to) - self.flat(from)).to_angle() + std::f64::consts::PI
    }

    /// How far rounding may have moved the points of a path, but never more than a small part of its length.
    pub(crate) fn rounding(&self, path: &[usize]) -> f64 {
        let reach = path.iter().map(|&id| widen(self.positions[id]).abs().max_element()).fold(0.0, f64::max);
        (2.0 * f64::from(f32::EPSILON) * reach).min(1e-4 * self.length(path))
    }
}
