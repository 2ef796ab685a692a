//! A perspective camera.

use crate::model::bounds::Bounds;
use glam::camera::rh::proj::directx;
use glam::camera::rh::view;
use glam::{DVec3, Mat4, Vec3};

#[derive(Clone, Copy)]
pub struct Camera {
    pub eye: DVec3,
    pub target: DVec3,
    pub up: Vec3,
    pub fov_degrees: f32,
    pub aspect: f32,
    pub near: f32,
    pub far: f32,
}

impl Camera {
    /// The matrix to clip space from positions that are measured from `origin`.
    pub fn matrix(&self, origin: DVec3) -> Mat4 {
        let fov: f32 = self.fov_degrees.to_radians();
        let projection: Mat4 = match self.far.is_finite() {
            true => directx::perspective(fov, self.aspect, self.near, self.far),
            false => directx::perspective_infinite(fov, self.aspect, self.near),
        };
        let forward: Vec3 = (self.target - self.eye).as_vec3().normalize();
        projection * view::look_to_mat4((self.eye - origin).as_vec3(), forward, usable_up(self.up, forward))
    }

    /// The ends of the twelve edges of the frustum, cut off at `reach`.
    pub fn edges(&self, reach: f32) -> Vec<DVec3> {
        let short = Self { far: self.far.min(reach.max(2.0 * self.near)), ..*self };
        let inverse = short.matrix(self.eye).as_dmat4().inverse();
        let clip_space = Bounds { min: DVec3::new(-1.0, -1.0, 0.0), max: DVec3::ONE };
        clip_space.edges().into_iter().flatten().map(|end| self.eye + inverse.project_point3(end)).collect()
    }
}

/// Returns `up`, unless the view is along it. A plan then has -z at the top if y is up, and otherwise y.
pub fn usable_up(up: Vec3, forward: Vec3) -> Vec3 {
    match up.normalize().cross(forward.normalize()).length() {
        1e-6.. => up,
        _ if up.abs().max_position() == 1 => Vec3::NEG_Z,
        _ => Vec3::Y,
    }
}
