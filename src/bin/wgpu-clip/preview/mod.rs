//! The picture of a clip: the camera's view, or the whole model, beside what was kept, seen from outside.
//!
//! This file frames the two views. [`sketch`] lights and colours the geometry, and [`panel`] renders one view of it.

mod panel;
mod sketch;

use crate::cut::camera::Camera;
use crate::cut::region::Region;
use crate::model::bounds::Bounds;
use crate::model::kept::Kept;
use crate::model::submesh::{Kind, area_vector};
use crate::support::result::CliResult;
use glam::{DVec3, Vec3};
use sketch::Sketch;
use wgpu_clip::harness::{Gpu, Picture};

const OUTLINE_COLOR: Vec3 = Vec3::new(1.0, 0.93, 0.5);
const FRUSTUM_COLOR: Vec3 = Vec3::new(0.45, 0.75, 1.0);

pub fn draw(gpu: &Gpu, kept: &Kept, outline: &[[DVec3; 2]], region: &Region) -> CliResult<Picture> {
    let whole = Kept::whole(kept.model);
    let framer = Framer { whole: whole.bounds(), kept: kept.bounds(), region };
    let outside: Camera = framer.outside_view(&whole, kept);
    let original = Sketch::new(&whole, outside.target);
    let mut remainder = Sketch::new(kept, outside.target);
    let left: Picture = match region.camera {
        Some(camera) if !region.is_inverted => panel::draw(gpu, camera, &remainder, &[])?,
        _ => panel::draw(gpu, framer.framing(outside.eye - outside.target, framer.whole), &original, &[])?,
    };
    remainder.add(Kind::Lines, outline.as_flattened().iter().copied(), OUTLINE_COLOR);
    if let Some(camera) = region.camera {
        let reach: f64 = camera.eye.distance(framer.kept.center()) + framer.kept.radius();
        remainder.add(Kind::Lines, camera.edges(reach as f32), FRUSTUM_COLOR);
    }
    Ok(left.beside(&panel::draw(gpu, outside, &remainder, &original.vertices[Kind::Triangles])?))
}

struct Framer<'a> {
    whole: Bounds,
    kept: Bounds,
    region: &'a Region,
}

impl Framer<'_> {
    /// A camera that looks from beside the region's own, or from where the planes have opened the model.
    fn outside_view(&self, whole: &Kept, kept: &Kept) -> Camera {
        let mut bounds: Bounds = if self.kept.is_empty() { self.whole } else { self.kept };
        let mut direction = DVec3::new(0.6, 0.5, 0.8);
        if let Some(Camera { eye, target, .. }) = self.region.camera {
            let forward: DVec3 = (target - eye).normalize();
            direction = forward.cross(DVec3::Y).normalize_or(DVec3::X) - 0.55 * forward + 0.75 * DVec3::Y;
            bounds = bounds.union(Bounds::of([eye]));
        } else if self.region.is_inverted {
            direction = 0.4 * direction + (self.moment(whole) - self.moment(kept)).normalize_or_zero();
        } else if let Some(plane) = self.region.planes.first() {
            direction = 0.5 * direction - plane.truncate().normalize_or_zero();
        }
        self.framing(direction, bounds)
    }

    /// The first moment of the surface's area about the middle of the model.
    fn moment(&self, kept: &Kept) -> DVec3 {
        let of_triangle =
            |[a, b, c]: [DVec3; 3]| area_vector([a, b, c]).length() * ((a + b + c) / 3.0 - self.whole.center());
        kept.placed()
            .map(|placed| placed.triangle_positions().take(placed.first_cap()).map(of_triangle).sum::<DVec3>())
            .sum()
    }

    fn framing(&self, direction: DVec3, bounds: Bounds) -> Camera {
        let radius: f64 = bounds.radius();
        let (distance, aspect) = if self.region.camera.is_some() { (2.3 * radius, 1.4) } else { (3.6 * radius, 1.2) };
        Camera {
            eye: bounds.center() + direction.normalize_or(DVec3::Z) * distance,
            target: bounds.center(),
            up: Vec3::Y,
            fov_degrees: 32.0,
            aspect,
            near: (radius / 2.0) as f32,
            far: (distance + radius + 2.0 * self.whole.radius()) as f32,
        }
    }
}
