//! The region to keep: a camera's view or a box, and planes, in the world and in `f64`.

use super::camera::Camera;
use crate::model::bounds::Bounds;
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
    /// The region that keeps all that this one removes.
    pub fn opposite(&self) -> Self {
        Self { is_inverted: !self.is_inverted, ..self.clone() }
    }

    /// The library's volume for positions that are measured from `origin`.
    pub fn volume(&self, origin: DVec3) -> Volume {
        if self.is_inverted { self.convex(origin).inverted() } else { self.convex(origin) }
    }

    fn convex(&self, origin: DVec3) -> Volume {
        let near = |point: DVec3| -> [f32; 3] { (point - origin).as_vec3().into() };
        let frame: Volume = match (self.camera, self.cuboid) {
            (Some(camera), _) => Volume::from_matrix(camera.matrix(origin).to_cols_array_2d()),
            (_, Some(cuboid)) => Volume::from_box(near(cuboid.min), near(cuboid.max)),
            _ => Volume::everything(),
        };
        let moved = |plane: &DVec4| plane.with_w(plane.dot(origin.extend(1.0))).as_vec4().to_array();
        self.planes.iter().map(moved).fold(frame, Volume::with_plane)
    }
}
