//! Checks the flags that describe a camera, a box and planes, and makes a region of them.

use super::arguments::{CameraFlags, RegionFlags};
use crate::cut::camera::Camera;
use crate::cut::region::Region;
use crate::model::bounds::Bounds;
use crate::support::result::CliResult;
use glam::{DVec3, DVec4, Vec3};

/// The region that the flags describe. A camera takes its defaults from the bounds of the model.
pub fn region_of(flags: &RegionFlags, bounds: impl FnOnce() -> Bounds) -> CliResult<Region> {
    let corners = |[x0, y0, z0, x1, y1, z1]: [f64; 6]| Bounds { min: [x0, y0, z0].into(), max: [x1, y1, z1].into() };
    let region = Region {
        camera: camera_of(&flags.camera, bounds)?,
        cuboid: flags.cuboid.map(corners),
        planes: flags.planes.iter().copied().map(DVec4::from).collect(),
        is_inverted: flags.invert,
    };
    if region.cuboid.is_some_and(|cuboid| cuboid.min.cmpgt(cuboid.max).any()) {
        return Err("--box takes two corners, the lesser first".into());
    }
    region.volume(DVec3::ZERO).planes()?;
    Ok(region)
}

/// The camera that the flags describe, or `None` if there is no `--eye`.
fn camera_of(flags: &CameraFlags, bounds: impl FnOnce() -> Bounds) -> CliResult<Option<Camera>> {
    let Some(eye) = flags.eye.map(DVec3::from) else { return Ok(None) };
    let bounds: Bounds = bounds();
    let far: f32 = flags.far.unwrap_or(f32::INFINITY);
    let camera = Camera {
        eye,
        target: flags.target.map_or(bounds.center(), DVec3::from),
        up: Vec3::Y,
        fov_degrees: flags.fov.unwrap_or(60.0),
        aspect: flags.aspect.unwrap_or(1.0),
        near: flags.near.unwrap_or((2.0 * bounds.radius() as f32).min(far) / 1000.0),
        far,
    };
    let rules: [(bool, &str); 4] = [
        (camera.target != eye, "the camera's eye is at its target; give another --target"),
        (camera.fov_degrees > 0.0 && camera.fov_degrees < 180.0, "--fov must be more than 0 and less than 180 degrees"),
        (camera.aspect > 0.0 && camera.aspect.is_finite(), "--aspect must be more than 0"),
        (camera.near > 0.0 && camera.near < far, "--near must be more than 0, and less than --far"),
    ];
    match rules.into_iter().find(|(holds, _)| !holds) {
        Some((_, message)) => Err(message.into()),
        None => Ok(Some(camera)),
    }
}
