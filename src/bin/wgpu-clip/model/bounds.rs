//! A box along the axes.

use glam::{DAffine3, DVec3};

#[derive(Clone, Copy, PartialEq)]
pub struct Bounds {
    pub least: DVec3,
    pub most: DVec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { least: DVec3::INFINITY, most: DVec3::NEG_INFINITY };
    const ENDLESS: Self = Self { least: DVec3::NEG_INFINITY, most: DVec3::INFINITY };

    /// A NaN could be anywhere, so it makes them endless.
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let alone = |point: DVec3| if point.is_nan() { Self::ENDLESS } else { Self { least: point, most: point } };
        points.into_iter().map(alone).fold(Self::EMPTY, Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    pub fn is_empty(&self) -> bool {
        self.least.x > self.most.x
    }

    /// Zero if they are empty.
    pub fn center(&self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { self.least.midpoint(self.most) }
    }

    /// The length of the diagonal.
    pub fn size(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.least.distance(self.most) }
    }

    /// Of the sphere round them. Nothing, or one point, gets 1.
    pub fn radius(&self) -> f64 {
        if self.size() > 0.0 { self.size() / 2.0 } else { 1.0 }
    }

    /// Eight, or none.
    pub fn corners(&self) -> Vec<DVec3> {
        let corner = |bits: u32| DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), self.most, self.least);
        if self.is_empty() { Vec::new() } else { (0..8).map(corner).collect() }
    }

    /// The ends of all twelve.
    pub fn edges(&self) -> Vec<[DVec3; 2]> {
        let corners: Vec<DVec3> = self.corners();
        let pairs = (0..corners.len()).flat_map(|corner| [1, 2, 4].map(|bit| [corner, corner | bit]));
        pairs.filter(|[from, to]| from != to).map(|pair| pair.map(|corner| corners[corner])).collect()
    }

    pub fn moved(&self, by: &DAffine3) -> Self {
        Self::of(self.corners().into_iter().map(|corner| by.transform_point3(corner)))
    }
}
