//! A figure: a mesh or a scene, made ready to be drawn from any side.
//!
//! [`build`] makes one from the [`settings`]. It has [`weld`] join the triangles, and then finds their [`edges`] and
//! [`intersections`]. Which edges a view needs also depends on the [`walls`].

pub(crate) mod build;
pub(crate) mod edges;
pub(crate) mod intersections;
pub(crate) mod settings;
pub(crate) mod walls;
pub(crate) mod weld;

use super::segment::EdgeKind;
use crate::section::geometry::points::widen;
use glam::DVec3;

/// The least tolerance, as a share of the largest coordinate or distance. It is eight times their rounding.
pub(crate) const PRECISION: f64 = 4.0 * f32::EPSILON as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    pub(crate) corners: [u32; 3],
    pub(crate) normal: [f32; 3],
    pub(crate) instance: u32,
    /// The triangle's primitive in the instance's mesh. For a cap, this is some primitive of its solid.
    pub(crate) source: u32,
    pub(crate) material: u32,
    /// The id of the plane, if the triangle is part of a cap.
    pub(crate) cap: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) ends: [u32; 2],
    /// The two faces, which only a silhouette needs.
    pub(crate) faces: [u32; 2],
    /// Whether the two faces are wound against each other.
    pub(crate) is_folded: bool,
    /// Whether the second face bends away from the side that the first face's normal points to.
    pub(crate) is_convex: bool,
    /// Whether one of the faces is part of one of the figure's [`walls`].
    pub(crate) borders_a_wall: bool,
    /// A silhouette is drawn only in the views in which it is one.
    pub(crate) kind: EdgeKind,
    pub(crate) instance: u32,
}

/// The bounding sphere of a figure, and how precise its positions are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub(crate) center: [f32; 3],
    pub(crate) radius: f64,
    /// The tolerance that `f32` alone calls for, at the figure's size and coordinates.
    pub(crate) rounding: f64,
    /// Points that are closer than this are in one place.
    pub(crate) tolerance: f64,
}

impl Extent {
    pub(crate) fn of(positions: &[[f32; 3]], wanted_tolerance: f64) -> Self {
        let points = positions.iter().map(|&position| [widen(position); 2]);
        let [least, most] = points.reduce(|[a, b], [point, _]| [a.min(point), b.max(point)]).unwrap_or_default();
        let size: f64 = least.distance(most);
        let magnitude: f64 = size.max(least.abs().max(most.abs()).max_element()).max(f32::MIN_POSITIVE.into());
        let rounding: f64 = PRECISION * magnitude;
        let tolerance: f64 = wanted_tolerance.min(size / 100.0).max(rounding);
        Self { center: least.midpoint(most).as_vec3().into(), radius: size / 2.0, rounding, tolerance }
    }
}

/// Triangles in the world, cut and capped, with the edges among them that may be drawn.
///
/// Corners with the same position are one vertex, whatever their indices or instances. A triangle that is invalid or
/// has no area is dropped. A triangle hides what is behind it whichever way it is wound.
///
/// ```
/// use wgpu_clip::drawing::{self, Camera, Figure, Settings};
/// use wgpu_clip::{Mesh, VertexLayout};
///
/// let square: [[f32; 3]; 6] = [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 0., 0.], [1., 1., 0.], [0., 1., 0.]];
/// let figure = Figure::from_mesh(&VertexLayout::xyz(12, 0), &Mesh::new(&square), &Settings::new())?;
/// let segments = drawing::reference(&figure, &Camera::orthographic([0.0, 0.0, -1.0], [0.0, 1.0, 0.0]))?;
/// assert_eq!(segments.len(), 4); // the diagonal is no crease
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Figure {
    pub(crate) positions: Vec<[f32; 3]>,
    pub(crate) triangles: Vec<Triangle>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) extent: Extent,
    pub(crate) keeps_hidden: bool,
    /// Faces whose normals differ by more than this many radians meet in a crease.
    pub(crate) crease_angle: f64,
    pub(crate) crease_cosine: f64,
    pub(crate) invalid_count: u32,
    pub(crate) uncapped_count: usize,
}

impl Figure {
    /// Gives each triangle the number of a material, from its instance and its primitive. All start with 0.
    ///
    /// [`ink`](super::ink) draws no line where one material goes on in the same plane, and a [`Face`](super::Face)
    /// has only one.
    pub fn set_materials(&mut self, material_of: impl Fn(u32, u32) -> u32) {
        for triangle in &mut self.triangles {
            triangle.material = material_of(triangle.instance, triangle.source);
        }
    }

    /// Gives only the caps a material, from their instance and the material that they have so far.
    ///
    /// Call it after [`Self::set_materials`] to keep the lines between parts where they are cut, and nowhere else.
    pub fn set_cap_materials(&mut self, material_of: impl Fn(u32, u32) -> u32) {
        for triangle in self.triangles.iter_mut().filter(|triangle| triangle.cap.is_some()) {
            triangle.material = material_of(triangle.instance, triangle.material);
        }
    }

    /// The number of triangles, including those of caps.
    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// How many triangles were dropped as [invalid](crate::Stats::invalid).
    pub fn invalid_count(&self) -> u32 {
        self.invalid_count
    }

    /// How many cuts [stay open](crate::section::Capped::uncapped). They are drawn, but hide nothing.
    pub fn uncapped_count(&self) -> usize {
        self.uncapped_count
    }

    /// The tolerance in the world, whatever the camera.
    pub(crate) fn tolerance(&self) -> f64 {
        self.extent.tolerance
    }

    /// How far a triangle's normal may be from the true one, in radians: the tolerance over its least altitude.
    pub(crate) fn normal_error(&self, triangle: &Triangle) -> f64 {
        let [a, b, c] = self.corners_of(triangle);
        let longest: f64 = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        self.tolerance() * (longest / (b - a).cross(c - a).length_squared()).sqrt()
    }

    pub(crate) fn corners_of(&self, triangle: &Triangle) -> [DVec3; 3] {
        triangle.corners.map(|vertex| widen(self.positions[vertex as usize]))
    }
}
