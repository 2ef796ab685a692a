//! The plane or box that cuts the model, in unit space, and the handles by which it is dragged.

use super::scene::UnitSpace;
use crate::cut::cap_vertices::cap_axes;
use crate::cut::region::Region;
use crate::model::bounds::Bounds;
use glam::DVec3;
use wgpu_clip::Workload;

/// How far outside the model's sphere a side of the tool can go.
pub const REACH: f64 = 1.05;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Whole,
    Plane,
    Box,
    Cutaway,
}

impl Mode {
    pub const ALL: [(Self, &str); 4] =
        [(Self::Whole, "None"), (Self::Plane, "Plane"), (Self::Box, "Box"), (Self::Cutaway, "Cutaway")];

    pub fn workload(self) -> Workload {
        match self {
            Self::Whole | Self::Plane => Workload::planes(1).with_scenes(),
            Self::Box => Workload::planes(6).with_scenes(),
            Self::Cutaway => Workload::planes(6).with_scenes().with_cutaways(),
        }
    }
}

/// A point on one side of the tool, which slides along a line.
pub struct Handle {
    pub position: DVec3,
    pub direction: DVec3,
}

#[derive(Clone, PartialEq)]
pub struct Tool {
    pub mode: Mode,
    /// The normal of the plane, which points toward what it removes.
    pub outward: DVec3,
    pub offset: f64,
    kept: Bounds,
    removed: Bounds,
}

impl Tool {
    /// A tool for a model with these bounds. Its plane removes the front half, and its cutaway the nearest corner.
    pub fn new(mode: Mode, bounds: Bounds) -> Self {
        let margin = DVec3::splat(0.03);
        let kept = Bounds { min: bounds.min * 0.6 - margin, max: bounds.max * 0.6 + margin };
        Self {
            mode,
            outward: DVec3::Z,
            offset: 0.0,
            kept,
            removed: Bounds { min: DVec3::ZERO, max: bounds.max + margin },
        }
    }

    fn cuboid(&self) -> Option<Bounds> {
        match self.mode {
            Mode::Whole | Mode::Plane => None,
            Mode::Box => Some(self.kept),
            Mode::Cutaway => Some(self.removed),
        }
    }

    /// The region that the tool keeps, in the world that `unit_space` maps to.
    pub fn region(&self, unit_space: UnitSpace) -> Region {
        let plane =
            (DVec3::ZERO - self.outward).extend(self.outward.dot(unit_space.to_world(self.offset * self.outward)));
        Region {
            camera: None,
            cuboid: self
                .cuboid()
                .map(|Bounds { min, max }| Bounds { min: unit_space.to_world(min), max: unit_space.to_world(max) }),
            planes: if self.mode == Mode::Plane { vec![plane] } else { Vec::new() },
            is_inverted: self.mode == Mode::Cutaway,
        }
    }

    /// The plane's distance from the world's origin. For a plane across an axis, that is its coordinate.
    pub fn position(&self, unit_space: UnitSpace) -> f64 {
        self.axis().dot(unit_space.to_world(self.offset * self.outward))
    }

    pub fn set_position(&mut self, unit_space: UnitSpace, position: f64) {
        let along_axis: f64 = (position - self.axis().dot(unit_space.center)) / unit_space.radius;
        self.offset = (along_axis * self.axis().dot(self.outward)).clamp(-REACH, REACH);
    }

    /// The plane's normal, turned so that its largest component is positive.
    fn axis(&self) -> DVec3 {
        self.outward * self.outward[self.outward.abs().max_position()].signum()
    }

    /// The handles. A box has one on each side: its minimum and maximum x, then y, then z.
    pub fn handles(&self) -> Vec<Handle> {
        let Some(cuboid) = self.cuboid() else {
            let of_plane = Handle { position: self.offset * self.outward, direction: self.outward };
            return if self.mode == Mode::Plane { vec![of_plane] } else { Vec::new() };
        };
        let of_side = |side: usize| {
            let axis: usize = side / 2;
            let mut position: DVec3 = cuboid.center();
            position[axis] = [cuboid.min, cuboid.max][side % 2][axis];
            Handle { position, direction: DVec3::AXES[axis] }
        };
        (0..6).map(of_side).collect()
    }

    /// Moves a handle along its direction. The sides of a box do not pass each other.
    pub fn slide(&mut self, handle: usize, distance: f64) {
        const MIN_THICKNESS: f64 = 1e-3;
        let Bounds { min, max } = match self.mode {
            Mode::Whole | Mode::Plane => return self.offset = (self.offset + distance).clamp(-REACH, REACH),
            Mode::Box => &mut self.kept,
            Mode::Cutaway => &mut self.removed,
        };
        let axis: usize = handle / 2;
        if handle.is_multiple_of(2) {
            min[axis] = (min[axis] + distance).max(-REACH).min(max[axis] - MIN_THICKNESS);
        } else {
            max[axis] = (max[axis] + distance).min(REACH).max(min[axis] + MIN_THICKNESS);
        }
    }

    /// The lines that show where the tool is.
    pub fn edges(&self) -> Vec<[DVec3; 2]> {
        if self.mode != Mode::Plane {
            return self.cuboid().map_or_else(Vec::new, |cuboid| cuboid.edges());
        }
        let [right, up] = cap_axes(self.outward);
        let corners: [DVec3; 4] =
            [right + up, up - right, -right - up, right - up].map(|corner| self.offset * self.outward + 0.75 * corner);
        (0..4).map(|k| [corners[k], corners[(k + 1) % 4]]).collect()
    }
}
