//! What cuts the model, in unit space, and the handles by which it is dragged.

use super::prepared::UnitSpace;
use crate::cut::cap_axes;
use crate::model::Bounds;
use crate::region::Region;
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
    /// Of the plane, toward what it removes.
    pub outward: DVec3,
    pub offset: f64,
    kept: Bounds,
    removed: Bounds,
}

impl Tool {
    /// The plane takes the front half of a model with these bounds, and the cutaway its nearest corner.
    pub fn new(mode: Mode, bounds: Bounds) -> Self {
        let margin = DVec3::splat(0.03);
        let kept = Bounds { least: bounds.least * 0.6 - margin, most: bounds.most * 0.6 + margin };
        Self {
            mode,
            outward: DVec3::Z,
            offset: 0.0,
            kept,
            removed: Bounds { least: DVec3::ZERO, most: bounds.most + margin },
        }
    }

    fn cuboid(&self) -> Option<Bounds> {
        match self.mode {
            Mode::Whole | Mode::Plane => None,
            Mode::Box => Some(self.kept),
            Mode::Cutaway => Some(self.removed),
        }
    }

    /// In the world that `unit_space` leads to.
    pub fn region(&self, unit_space: UnitSpace) -> Region {
        let plane =
            (DVec3::ZERO - self.outward).extend(self.outward.dot(unit_space.to_world(self.offset * self.outward)));
        Region {
            camera: None,
            cuboid: self.cuboid().map(|Bounds { least, most }| Bounds {
                least: unit_space.to_world(least),
                most: unit_space.to_world(most),
            }),
            planes: if self.mode == Mode::Plane { vec![plane] } else { Vec::new() },
            is_inverted: self.mode == Mode::Cutaway,
        }
    }

    /// Those of a box are its least and greatest x, then y, then z.
    pub fn handles(&self) -> Vec<Handle> {
        let Some(cuboid) = self.cuboid() else {
            let of_plane = Handle { position: self.offset * self.outward, direction: self.outward };
            return if self.mode == Mode::Plane { vec![of_plane] } else { Vec::new() };
        };
        let of_side = |side: usize| {
            let axis: usize = side / 2;
            let mut position: DVec3 = cuboid.center();
            position[axis] = [cuboid.least, cuboid.most][side % 2][axis];
            Handle { position, direction: DVec3::AXES[axis] }
        };
        (0..6).map(of_side).collect()
    }

    /// Moves a handle along its direction. The sides of a box do not pass each other.
    pub fn slide(&mut self, handle: usize, distance: f64) {
        const THINNEST: f64 = 1e-3;
        let Bounds { least, most } = match self.mode {
            Mode::Whole | Mode::Plane => return self.offset = (self.offset + distance).clamp(-REACH, REACH),
            Mode::Box => &mut self.kept,
            Mode::Cutaway => &mut self.removed,
        };
        let axis: usize = handle / 2;
        if handle.is_multiple_of(2) {
            least[axis] = (least[axis] + distance).max(-REACH).min(most[axis] - THINNEST);
        } else {
            most[axis] = (most[axis] + distance).min(REACH).max(least[axis] + THINNEST);
        }
    }

    /// The lines that show where it is.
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
