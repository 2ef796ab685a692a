//! A camera, fitted to a figure and turned into numbers. The GPU and the CPU start from the same numbers.
//!
//! View space has x to the right, y up and z ahead. It is scaled by a power of two, so that the figure is about 1 in
//! size.

use super::camera::Camera;
use crate::drawing::figure::{Extent, PRECISION};
use crate::error::Result;
use crate::section::geometry::points::widen;
use glam::{DMat3, DVec2, DVec3, DVec4, Vec3Swizzles};

/// A face whose normal has less than this along the line of sight is seen edge-on.
pub(crate) const EDGE_ON: f64 = 1e-6;
/// A distance in view space that is beyond the figure, at any scale.
const BEYOND: f64 = 16.0;

#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(crate) origin: DVec3,
    pub(crate) rotation: DMat3,
    pub(crate) scale: f64,
    /// Points that are closer than this are in one place.
    pub(crate) tolerance: f64,
    pub(crate) is_perspective: bool,
    /// x/z and y/z at the sides of the frame.
    pub(crate) half_frame: DVec2,
    pub(crate) near: f64,
    pub(crate) far: f64,
}

impl View {
    pub(crate) fn new(camera: &Camera, extent: Extent) -> Result<Self> {
        camera.validate()?;
        let origin: DVec3 = widen(camera.lens.map_or(extent.center, |lens| lens.eye));
        let reach: f64 = (origin.distance(widen(extent.center)) + extent.radius).max(f32::MIN_POSITIVE.into());
        let scale: f64 = (-reach.log2().ceil()).exp2();
        let tolerance: f64 = extent.tolerance.max(PRECISION * reach) * scale;
        let half_height: f64 = camera.lens.map_or(1.0, |lens| (f64::from(lens.fov_degrees).to_radians() / 2.0).tan());
        Ok(Self {
            origin,
            rotation: DMat3::from_cols_array_2d(&camera.axes().map(Into::into)).transpose(),
            scale,
            tolerance,
            is_perspective: camera.lens.is_some(),
            half_frame: half_height * DVec2::new(camera.lens.map_or(1.0, |lens| lens.aspect.into()), 1.0),
            near: if camera.lens.is_some() {
                (f64::from(camera.near) * scale).clamp(tolerance.min(BEYOND), BEYOND)
            } else {
                -BEYOND
            },
            far: if camera.lens.is_some() { (f64::from(camera.far) * scale).min(BEYOND) } else { BEYOND },
        })
    }

    pub(crate) fn point(&self, world: [f32; 3]) -> DVec3 {
        self.rotation * (widen(world) - self.origin) * self.scale
    }

    pub(crate) fn to_world(self, point: DVec3) -> [f32; 3] {
        (self.rotation.transpose() * point / self.scale + self.origin).as_vec3().into()
    }

    /// The direction in which a point is seen. Its z is what x and y are divided by on the screen.
    pub(crate) fn view_ray(&self, point: DVec3) -> DVec3 {
        if self.is_perspective { point } else { DVec3::Z }
    }

    pub(crate) fn project(&self, point: DVec3) -> DVec2 {
        point.xy() / self.view_ray(point).z
    }

    /// Where the line of sight through a point of the screen meets a plane.
    pub(crate) fn unproject(&self, on_screen: DVec2, plane: DVec4) -> DVec3 {
        let view_ray: DVec3 = self.view_ray(on_screen.extend(1.0));
        let start: DVec3 = if self.is_perspective { DVec3::ZERO } else { on_screen.extend(0.0) };
        start - view_ray * plane.dot(start.extend(1.0)) / plane.truncate().dot(view_ray)
    }

    /// The tolerance on the screen, near a point.
    pub(crate) fn screen_tolerance(&self, point: DVec3) -> f64 {
        self.tolerance / self.view_ray(point).z
    }

    /// 1 if the face at this point is seen from behind, -1 if from the front, and 0 if edge-on.
    pub(crate) fn facing(&self, point: DVec3, normal: DVec3) -> f64 {
        let along: f64 = normal.dot(self.view_ray(point));
        if along.abs() > EDGE_ON * self.view_ray(point).length() { along.signum() } else { 0.0 }
    }

    /// The planes of the frame, facing in. An orthographic view has none.
    pub(crate) fn frame(&self) -> impl Iterator<Item = DVec4> + use<> {
        let DVec2 { x, y } = self.half_frame;
        let planes: [[f64; 4]; 6] = [
            [0.0, 0.0, 1.0, -self.near],
            [0.0, 0.0, -1.0, self.far],
            [1.0, 0.0, x, 0.0],
            [-1.0, 0.0, x, 0.0],
            [0.0, 1.0, y, 0.0],
            [0.0, -1.0, y, 0.0],
        ];
        planes.into_iter().map(DVec4::from).take(if self.is_perspective { 6 } else { 0 })
    }

    /// The part of an edge that is in the frame.
    pub(crate) fn framed(&self, ends: [DVec3; 2]) -> Option<[f64; 2]> {
        let [mut first, mut last] = [0.0_f64, 1.0];
        for plane in self.frame() {
            let [at_start, at_end] = ends.map(|end| plane.dot(end.extend(1.0)));
            match (at_start < 0.0, at_end < 0.0) {
                (true, true) => return None,
                (true, false) => first = first.max(at_start / (at_start - at_end)),
                (false, true) => last = last.min(at_start / (at_start - at_end)),
                (false, false) => {}
            }
        }
        (first < last).then_some([first, last])
    }

    /// The length of an edge across the line of sight, at whichever end that is more.
    pub(crate) fn apparent_length(&self, [start, end]: [DVec3; 2]) -> f64 {
        let nearest: f64 = self.view_ray(start).length().min(self.view_ray(end).length());
        self.view_ray(start).cross(end - start).length() / nearest.max(self.tolerance)
    }

    /// Converts a point of the screen to the page, as [`Camera::project`] would give it.
    pub(crate) fn to_page(self, on_screen: DVec2) -> DVec2 {
        if self.is_perspective { on_screen } else { (self.rotation * self.origin).xy() + on_screen / self.scale }
    }
}
