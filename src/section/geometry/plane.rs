//! A cutting plane, and which side of it a point is on.

use super::points::widen;
use crate::volume::builder::FIRST_CUTAWAY_PLANE;
use glam::DVec3;

const EPSILON: f64 = f32::EPSILON as f64;
/// The margin never exceeds this share of the mesh's size, however far that is from the origin.
const WIDEST_MARGIN: f64 = 1.0 / 4096.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlaneSide {
    Kept,
    /// The point is within rounding of the plane. Cutting there would leave slivers too thin for `f32` to keep apart.
    On,
    Removed,
}

#[derive(Clone, Copy)]
pub(crate) struct Plane {
    pub(crate) id: u32,
    pub(crate) coefficients: [f32; 4],
    /// The normal toward the side that is kept. It is a unit vector, or zero if the plane keeps all or nothing.
    inward: DVec3,
    offset: f64,
    mesh_size: f64,
    /// The units in the last place that a coordinate which should be zero is allowed.
    seam_ulps: f64,
}

impl Plane {
    pub(crate) fn new(id: u32, coefficients: [f32; 4], mesh_size: f64) -> Self {
        let [a, b, c, d] = coefficients;
        let normal = widen([a, b, c]);
        let (inward, offset) = match normal.length() {
            0.0 => (DVec3::ZERO, if d < 0.0 { f64::NEG_INFINITY } else { f64::INFINITY }),
            length => (normal / length, f64::from(d) / length),
        };
        Self { id, coefficients, inward, offset, mesh_size, seam_ulps: 1.0 }
    }

    pub(crate) fn with_seam_ulps(self, seam_ulps: f64) -> Self {
        Self { seam_ulps, ..self }
    }

    pub(crate) fn is_cutaway(&self) -> bool {
        self.id >= FIRST_CUTAWAY_PLANE
    }

    /// The plane as its finished caps face it. A plane of a cutaway is turned over.
    pub(crate) fn as_capped(self) -> Self {
        if self.is_cutaway() { Self::new(self.id, self.coefficients.map(|c| 0.0 - c), self.mesh_size) } else { self }
    }

    pub(crate) fn side_of(&self, position: [f32; 3]) -> PlaneSide {
        let position = widen(position);
        let distance = self.inward.dot(position) + self.offset;
        if distance.abs() <= WIDEST_MARGIN * self.mesh_size && distance.abs() <= self.margin(position) {
            PlaneSide::On
        } else if distance > 0.0 {
            PlaneSide::Kept
        } else {
            PlaneSide::Removed
        }
    }

    /// The margin within which a point is on the plane. It covers the rounding of the distance itself, and what a
    /// rotation leaves in a coordinate that should be zero.
    pub(crate) fn margin(&self, position: DVec3) -> f64 {
        let size = position.abs();
        EPSILON * (2.0 * self.inward.abs().dot(size) + self.seam_ulps * size.max_element().min(self.mesh_size))
    }

    /// The normal of a cap.
    pub(crate) fn outward(&self) -> DVec3 {
        DVec3::ZERO - self.inward
    }

    /// Right and up, seen from the side that is cut away. Up is y for a cut across z, and otherwise z.
    pub(crate) fn axes(&self) -> [DVec3; 2] {
        let up = if self.inward.abs().max_position() == 2 { DVec3::Y } else { DVec3::Z };
        let right = up.cross(self.outward()).normalize_or_zero();
        [right, self.outward().cross(right)]
    }
}
