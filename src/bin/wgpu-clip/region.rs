//! What the flags ask to keep: a camera's view or a box, and planes, in the world and in `f64`.

use crate::Outcome;
use crate::arguments::RegionFlags;
use crate::camera::Camera;
use crate::model::Bounds;
use glam::{DVec3, DVec4};
use wgpu_clip::Volume;

#[derive(Clone, Default)]
pub struct Region {
    pub camera: Option<Camera>,
    pub cuboid: Option<Bounds>,
    pub planes: Vec<DVec4>,
    pub is_inverted: bool,
}

impl Region {
    /// A camera takes its defaults from the bounds of the model.
    pub fn new(flags: &RegionFlags, bounds: impl FnOnce() -> Bounds) -> Outcome<Self> {
        let corners =
            |[x0, y0, z0, x1, y1, z1]: [f64; 6]| Bounds { least: [x0, y0, z0].into(), most: [x1, y1, z1].into() };
        let region = Self {
            camera: Camera::from_flags(&flags.camera, bounds)?,
            cuboid: flags.cuboid.map(corners),
            planes: flags.planes.iter().copied().map(DVec4::from).collect(),
            is_inverted: flags.invert,
        };
        if region.cuboid.is_some_and(|cuboid| cuboid.least.cmpgt(cuboid.most).any()) {
            return Err("--box takes two corners, the lesser first".into());
        }
        region.convex(DVec3::ZERO).planes()?;
        Ok(region)
    }

    /// All that this one removes.
    pub fn opposite(&self) -> Self {
        Self { is_inverted: !self.is_inverted, ..self.clone() }
    }

    /// For positions that are measured from `origin`.
    pub fn volume(&self, origin: DVec3) -> Volume {
        if self.is_inverted { self.convex(origin).inverted() } else { self.convex(origin) }
    }

    fn convex(&self, origin: DVec3) -> Volume {
        let near = |point: DVec3| -> [f32; 3] { (point - origin).as_vec3().into() };
        let frame: Volume = match (self.camera, self.cuboid) {
            (Some(camera), _) => Volume::from_matrix(camera.matrix(origin).to_cols_array_2d()),
            (_, Some(cuboid)) => Volume::from_box(near(cuboid.least), near(cuboid.most)),
            _ => Volume::everything(),
        };
        let moved = |plane: &DVec4| plane.with_w(plane.dot(origin.extend(1.0))).as_vec4().to_array();
        self.planes.iter().map(moved).fold(frame, Volume::with_plane)
    }
}
