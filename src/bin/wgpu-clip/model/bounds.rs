//! An axis-aligned bounding box.

use glam::{DAffine3, DVec3};

#[derive(Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
    const ENDLESS: Self = Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };

    /// The bounds of some points. A NaN could be anywhere, so it makes the bounds endless.
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let alone = |point: DVec3| if point.is_nan() { Self::ENDLESS } else { Self { min: point, max: point } };
        points.into_iter().map(alone).fold(Self::EMPTY, Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    /// The centre, or zero if the bounds are empty.
    pub fn center(&self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { self.min.midpoint(self.max) }
    }

    /// The length of the diagonal.
    pub fn size(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.min.distance(self.max) }
    }

    /// The radius of the bounding sphere. Empty bounds, or those of one point, get 1.
    pub fn radius(&self) -> f64 {
        if self.size() > 0.0 { self.size() / 2.0 } else { 1.0 }
    }

    /// The eight corners, or none if the bounds are empty.
    pub fn corners(&self) -> Vec<DVec3> {
        let corner = |bits: u32| DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), self.max, self.min);
        if self.is_empty() { Vec::new() } else { (0..8).map(corner).collect() }
    }

    /// The ends of the twelve edges.
    pub fn edges(&self) -> Vec<[DVec3; 2]> {
        let corners: Vec<DVec3> = self.corners();
        let pairs = (0..corners.len()).flat_map(|corner| [1, 2, 4].map(|bit| [corner, corner | bit]));
        pairs.filter(|[from, to]| from != to).map(|pair| pair.map(|corner| corners[corner])).collect()
    }

    pub fn moved(&self, by: &DAffine3) -> Self {
        Self::of(self.corners().into_iter().map(|corner| by.transform_point3(corner)))
    }
}
