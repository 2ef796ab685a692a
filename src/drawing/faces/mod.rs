//! Finds the visible polygons of a figure.
//!
//! Each of the flat [`patches`] loses, in one step, the parts of its [`occluders`] that are in front of its plane. That
//! needs no order among them, so cycles and interpenetration are no special case.

pub(crate) mod occluders;
pub(crate) mod patches;

use super::figure::Figure;
use super::polygon::is_sliver;
use super::view::camera::Camera;
use super::view::screen::Screen;
use crate::error::Result;
use glam::{DVec2, DVec3};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use occluders::Occluders;
use patches::{Patch, Patches};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// All polygons are subtracted on one grid, of this many steps from the middle of the screen to its side.
const GRID_STEPS: f64 = (1 << 29) as f64;

/// A visible part of a flat surface. On the page, no two overlap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// The loops in world space. The first is the face's outline, and runs counter-clockwise on the page. The rest are
    /// holes, and run the other way.
    pub loops: Vec<Vec<[f32; 3]>>,
    /// The unit normal, toward the camera.
    pub normal: [f32; 3],
    /// The instance that the face belongs to. A mesh is instance 0.
    pub instance: u32,
    /// The material that [`Figure::set_materials`] gave the face.
    pub material: u32,
    /// Whether the face closes a cut.
    pub is_cap: bool,
}

/// Finds the visible faces, on the CPU's threads. `progress` is told what share of the work is done.
///
/// Where faces lie in one plane and overlap, a cap is seen before a surface, and a smaller cap before a larger.
/// Among surfaces, the one whose triangles come first is seen.
///
/// # Errors
///
/// Fails if the camera is not valid, as when its direction is zero or a number of it is not finite.
pub fn faces(figure: &Figure, camera: &Camera, progress: impl Fn(f32) + Sync) -> Result<Vec<Face>> {
    visible(figure, camera, false, progress)
}

/// Finds only the visible faces that are caps, which is far less work than [`faces`].
///
/// # Errors
///
/// Fails if the camera is not valid, as when its direction is zero or a number of it is not finite.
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
    let Occluders { subjects, occluders } = Occluders::find(screen, patches, patch);
    if subjects.is_empty() {
        return Vec::new();
    }
    let view = &screen.view;
    let step: f64 = 1.5 * view.half_frame.max_element() / GRID_STEPS;
    let mut overlay: Overlay<i32> = Overlay::new(3 * (subjects.len() + occluders.len()));
    for (polygons, role) in [(subjects, ShapeType::Subject), (occluders, ShapeType::Clip)] {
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
        (world.len() >= 3 && !is_sliver(&on_screen, view.screen_tolerance(points[0]))).then_some(world)
    };
    let face = |shape: Vec<Vec<IntPoint<i32>>>| -> Option<Face> {
        let (outline, holes) = shape.split_first()?;
        let loops: Vec<Vec<[f32; 3]>> =
            std::iter::once(in_world(outline)?).chain(holes.iter().filter_map(in_world)).collect();
        Some(Face { loops, normal, instance: first.instance, material: first.material, is_cap: first.cap.is_some() })
    };
    overlay.overlay(OverlayRule::Difference, FillRule::NonZero).into_iter().filter_map(face).collect()
}
