//! The visible polygons of a figure.
//!
//! Each flat patch loses, in one step, the parts of all other triangles that are in front of its plane. That needs no
//! order among them, so cycles and interpenetration are no special case.

mod hiders;
mod patches;

use super::screen::{Screen, area, sides};
use super::{Camera, Figure};
use crate::Result;
use glam::{DVec2, DVec3};
use hiders::Hiders;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use patches::{Patch, Patches};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// All polygons are subtracted on one grid, of this many steps from the middle of the screen to its side.
const GRID_STEPS: f64 = (1 << 29) as f64;

/// A visible part of a flat surface. On the page, no two overlap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// In the world. The first is its outline, and runs counter-clockwise on the page. The rest are holes, and run
    /// the other way.
    pub loops: Vec<Vec<[f32; 3]>>,
    /// Its unit normal, toward the camera.
    pub normal: [f32; 3],
    /// The instance that it belongs to. A mesh is instance 0.
    pub instance: u32,
    /// As [`Figure::set_materials`] gave it.
    pub material: u32,
    /// Whether it closes a cut.
    pub is_cap: bool,
}

/// The visible faces, on the CPU's threads. `progress` is told what share of the work is done.
///
/// Where faces lie in one plane and overlap, a cap is seen before a surface, and then the one whose triangles come first.
pub fn faces(figure: &Figure, camera: &Camera, progress: impl Fn(f32) + Sync) -> Result<Vec<Face>> {
    visible(figure, camera, false, progress)
}

/// Only those of [`faces`] that are caps, which is far less work.
pub fn caps(figure: &Figure, camera: &Camera) -> Result<Vec<Face>> {
    visible(figure, camera, true, |_| {})
}

fn visible(figure: &Figure, camera: &Camera, only_caps: bool, progress: impl Fn(f32) + Sync) -> Result<Vec<Face>> {
    let is_wanted = |triangle: u32| !only_caps || figure.triangles[triangle as usize].cap.is_some();
    if !(0..figure.triangles.len() as u32).any(is_wanted) {
        return camera.validate().map(|()| Vec::new());
    }
    let screen = Screen::new(figure, camera)?;
    let patches = Patches::new(&screen);
    let wanted: Vec<&Patch> = patches.list.iter().filter(|patch| is_wanted(patch.triangles[0])).collect();
    let done = AtomicUsize::new(0);
    let of_patch = |patch: &&Patch| {
        let found: Vec<Face> = faces_of(&screen, &patches, patch);
        let count: usize = done.fetch_add(1, Ordering::Relaxed) + 1;
        if count.is_multiple_of(wanted.len().div_ceil(200)) || count == wanted.len() {
            progress(count as f32 / wanted.len() as f32);
        }
        found
    };
    Ok(wanted.par_iter().flat_map_iter(of_patch).collect())
}

fn faces_of(screen: &Screen, patches: &Patches, patch: &Patch) -> Vec<Face> {
    let Hiders { subjects, hiders } = Hiders::find(screen, patches, patch);
    if subjects.is_empty() {
        return Vec::new();
    }
    let view = &screen.view;
    let step: f64 = 1.5 * view.half_frame.max_element() / GRID_STEPS;
    let mut overlay: Overlay<i32> = Overlay::new(3 * (subjects.len() + hiders.len()));
    for (polygons, role) in [(subjects, ShapeType::Subject), (hiders, ShapeType::Clip)] {
        for polygon in polygons {
            let on_grid = polygon
                .iter()
                .map(|&point| (point / step).round().clamp(DVec2::splat(-GRID_STEPS), DVec2::splat(GRID_STEPS)));
            overlay.add_path_iter(on_grid.map(|point| IntPoint::new(point.x as i32, point.y as i32)), role);
        }
    }

    let first = &screen.figure.triangles[patch.triangles[0] as usize];
    let normal: [f32; 3] = (view.rotation.transpose() * -patch.plane.truncate()).as_vec3().into();
    let in_world = |ring: &Vec<IntPoint<i32>>| -> Option<Vec<[f32; 3]>> {
        let on_screen: Vec<DVec2> =
            ring.iter().map(|point| DVec2::new(point.x.into(), point.y.into()) * step).collect();
        let points: Vec<DVec3> = on_screen.iter().map(|&point| view.unproject(point, patch.plane)).collect();
        let mut world: Vec<[f32; 3]> = points.iter().map(|&point| view.to_world(point)).collect();
        world.dedup();
        (world.len() >= 3 && !is_sliver(&on_screen, view.blur(points[0]))).then_some(world)
    };
    let face = |shape: Vec<Vec<IntPoint<i32>>>| -> Option<Face> {
        let (outline, holes) = shape.split_first()?;
        let loops: Vec<Vec<[f32; 3]>> =
            std::iter::once(in_world(outline)?).chain(holes.iter().filter_map(in_world)).collect();
        Some(Face { loops, normal, instance: first.instance, material: first.material, is_cap: first.cap.is_some() })
    };
    overlay.overlay(OverlayRule::Difference, FillRule::NonZero).into_iter().filter_map(face).collect()
}

/// Whether a loop is on the whole thinner than a quarter of the tolerance, as a crack between two triangles is.
fn is_sliver(ring: &[DVec2], tolerance: f64) -> bool {
    8.0 * area(ring).abs() <= tolerance * sides(ring).map(|[from, to]| from.distance(to)).sum::<f64>()
}
