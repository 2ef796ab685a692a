//! One triangle in view space.

use super::space::View;
use crate::drawing::figure::{Figure, Triangle};
use crate::drawing::polygon::clipped;
use crate::section::geometry::points::widen;
use glam::{DVec3, DVec4};

/// A triangle that the camera can see.
pub(crate) struct Facet {
    pub(crate) corners: [DVec3; 3],
    /// The triangle's plane, which has a unit normal and is positive behind the triangle.
    pub(crate) plane: DVec4,
    /// The part that is in the frame, if the frame cuts the triangle.
    pub(crate) framed: Option<Vec<DVec3>>,
    /// The least and the greatest z of the part that is in the frame.
    pub(crate) depths: [f64; 2],
}

impl Facet {
    /// Returns `None` if the triangle is edge-on or out of the frame.
    pub(crate) fn new(view: &View, figure: &Figure, triangle: &Triangle) -> Option<Self> {
        let corners: [DVec3; 3] = triangle.corners.map(|vertex| view.point(figure.positions[vertex as usize]));
        let normal: DVec3 = view.rotation * widen(triangle.normal);
        let away: DVec3 = normal * view.facing(corners[0], normal);
        let mut facet = Self { corners, plane: away.extend(-away.dot(corners[0])), framed: None, depths: [0.0; 2] };
        for plane in view.frame() {
            let distance = |point: DVec3| plane.dot(point.extend(1.0));
            if facet.polygon().iter().any(|&corner| distance(corner) < 0.0) {
                facet.framed = Some(clipped(facet.polygon(), distance));
            }
        }
        facet.depths = [f64::min, f64::max].map(|pick| facet.polygon().iter().map(|at| at.z).fold(f64::NAN, pick));
        (away != DVec3::ZERO && facet.polygon().len() >= 3).then_some(facet)
    }

    /// The part of the triangle that is in the frame.
    pub(crate) fn polygon(&self) -> &[DVec3] {
        self.framed.as_deref().unwrap_or(&self.corners)
    }
}
