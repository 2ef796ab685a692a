//! The bounds of a mesh's valid positions.

use super::points::widen;
use crate::math::matrix::MAX_COORDINATE;
use glam::{BVec3A, Vec3A};
use std::array::from_fn;

pub(crate) struct Bounds {
    least: Vec3A,
    most: Vec3A,
    pub(crate) are_all_valid: bool,
}

impl Bounds {
    pub(crate) fn of(positions: impl Iterator<Item = [f32; 3]>) -> Self {
        let mut bounds = Self { least: Vec3A::MAX, most: Vec3A::MIN, are_all_valid: true };
        for position in positions.map(Vec3A::from) {
            if is_valid(position) {
                (bounds.least, bounds.most) = (bounds.least.min(position), bounds.most.max(position));
            } else {
                bounds.are_all_valid = false;
            }
        }
        bounds
    }

    pub(crate) fn corners(&self) -> [[f32; 3]; 8] {
        let is_most = |corner: usize| BVec3A::from(from_fn(|axis| corner >> axis & 1 == 1));
        from_fn(|corner| Vec3A::select(is_most(corner), self.most, self.least).into())
    }
}

pub(crate) fn is_valid(position: Vec3A) -> bool {
    position.abs().cmplt(Vec3A::splat(MAX_COORDINATE)).all()
}

/// The diagonal of the bounds of the valid positions.
pub(crate) fn mesh_size(positions: &[[f32; 3]]) -> f64 {
    let Bounds { least, most, .. } = Bounds::of(positions.iter().copied());
    if least.x <= most.x { widen(least.into()).distance(widen(most.into())) } else { 0.0 }
}
