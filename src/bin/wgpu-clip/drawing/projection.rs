//! The camera of a drawing, in the world.

use crate::cut::camera;
use crate::cut::camera::usable_up;
use clap::ValueEnum;
use glam::{DVec3, Vec3};
use wgpu_clip::drawing::Camera;

#[derive(Clone, Copy)]
pub enum Projection {
    Orthographic { direction: DVec3, up: DVec3 },
    Perspective(camera::Camera),
}

impl Projection {
    /// An orthographic view. With y up the front is toward +z, as in glTF. Otherwise it is toward -y, as in CAD.
    pub fn orthographic(view: Option<View>, up: DVec3) -> Self {
        let rearward: DVec3 = if up.abs().max_position() == 1 { DVec3::NEG_Z } else { DVec3::Y };
        let rearward: DVec3 = rearward.reject_from(up).normalize();
        let rightward: DVec3 = rearward.cross(up);
        let (direction, up) = match view.unwrap_or(View::From(Viewpoint::Iso)) {
            View::Along(direction) => (direction, usable_up(up.as_vec3(), direction.as_vec3()).as_dvec3()),
            View::From(Viewpoint::Top) => (-up, rearward),
            View::From(Viewpoint::Bottom) => (up, -rearward),
            View::From(Viewpoint::Front) => (rearward, up),
            View::From(Viewpoint::Back) => (-rearward, up),
            View::From(Viewpoint::Left) => (rightward, up),
            View::From(Viewpoint::Right) => (-rightward, up),
            View::From(Viewpoint::Iso) => (rearward - rightward - up, up),
        };
        Self::Orthographic { direction, up }
    }

    pub fn direction(&self) -> DVec3 {
        match *self {
            Self::Orthographic { direction, .. } => direction.normalize(),
            Self::Perspective(camera) => (camera.target - camera.eye).normalize(),
        }
    }

    /// The library's camera for positions that are measured from `origin`.
    pub fn camera(&self, origin: DVec3) -> Camera {
        let direction: Vec3 = self.direction().as_vec3();
        match *self {
            Self::Orthographic { up, .. } => Camera::orthographic(direction.into(), up.as_vec3().into()),
            Self::Perspective(camera::Camera { eye, up, fov_degrees, aspect, near, far, .. }) => {
                let eye: [f32; 3] = (eye - origin).as_vec3().into();
                Camera::perspective(eye, direction.into(), usable_up(up, direction).into(), fov_degrees, aspect)
                    .with_depth_range(near, far)
            }
        }
    }

    /// The factor that takes the camera's lengths to the model's. A perspective is true to scale at its target.
    pub fn magnification(&self) -> f64 {
        match *self {
            Self::Orthographic { .. } => 1.0,
            Self::Perspective(camera) => camera.eye.distance(camera.target),
        }
    }
}

#[derive(Clone, Copy)]
pub enum View {
    Along(DVec3),
    From(Viewpoint),
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Viewpoint {
    Top,
    Bottom,
    Front,
    Back,
    Left,
    Right,
    #[value(alias = "isometric")]
    Iso,
}
