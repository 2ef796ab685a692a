//! The facts about a mesh that are worked out once, however many instances it has.

use crate::error::Result;
use crate::input::mesh::MeshView;
use crate::section::cut::band::mesh_size;
use crate::section::cut::solids;
use crate::section::geometry::plane::{Plane, PlaneSide};
use crate::section::geometry::points::widen;
use crate::volume::builder::Volume;
use std::array::from_fn;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Containment {
    /// No plane touches the instance.
    Inside,
    /// Nothing is left of the instance, and no cap depends on it.
    Outside,
    Cut,
}

pub(crate) struct MeshInfo<'m> {
    pub(crate) view: MeshView<'m>,
    /// The triangles. An invalid triangle has indices that are out of range.
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) valid_count: u32,
    /// The positions that valid triangles use, and the corners of their bounds.
    used: Vec<[f32; 3]>,
    pub(crate) corners: [[f32; 3]; 8],
    is_closed: OnceLock<bool>,
    is_inside_out: OnceLock<bool>,
}

impl<'m> MeshInfo<'m> {
    pub(crate) const INVALID: [u32; 3] = [u32::MAX; 3];

    pub(crate) fn new(view: MeshView<'m>) -> Self {
        let checked = |&corners: &[u32; 3]| if view.is_valid(&corners) { corners } else { Self::INVALID };
        let triangles: Vec<[u32; 3]> = view.unrolled().as_chunks().0.iter().map(checked).collect();
        let valid = || triangles.iter().filter(|&&corners| corners != Self::INVALID);
        let mut is_used: Vec<bool> = vec![false; view.vertex_count()];
        for &vertex in valid().flatten() {
            is_used[vertex as usize] = true;
        }
        let used: Vec<[f32; 3]> =
            (0..).zip(is_used).filter(|&(_, is_used)| is_used).map(|(vertex, _)| position(&view, vertex)).collect();
        let along = |axis: usize| used.iter().map(move |point| point[axis]);
        let least: [f32; 3] = from_fn(|axis| along(axis).fold(f32::MAX, f32::min));
        let most: [f32; 3] = from_fn(|axis| along(axis).fold(f32::MIN, f32::max));
        let corners = from_fn(|corner| from_fn(|axis| if corner >> axis & 1 == 0 { least[axis] } else { most[axis] }));
        let valid_count = valid().count() as u32;
        Self { view, triangles, valid_count, used, corners, is_closed: OnceLock::new(), is_inside_out: OnceLock::new() }
    }

    pub(crate) fn position(&self, vertex: u32) -> [f32; 3] {
        position(&self.view, vertex)
    }

    fn valid_triangles(&self) -> impl Iterator<Item = [[f32; 3]; 3]> {
        let valid = self.triangles.iter().filter(|&&corners| corners != Self::INVALID);
        valid.map(|corners| corners.map(|vertex| self.position(vertex)))
    }

    pub(crate) fn is_closed(&self) -> bool {
        *self.is_closed.get_or_init(|| solids::is_closed(self.valid_triangles()))
    }

    /// Whether the mesh is closed, and faces inward as a cavity does.
    pub(crate) fn is_inside_out(&self) -> bool {
        let cone = |corners: [[f32; 3]; 3]| -> f64 {
            let [a, b, c] = corners.map(|corner| widen(corner) - widen(self.corners[0]));
            a.dot(b.cross(c))
        };
        *self.is_inside_out.get_or_init(|| self.is_closed() && self.valid_triangles().map(cone).sum::<f64>() < 0.0)
    }

    /// Classifies the mesh against a volume in its own space.
    pub(crate) fn reach(&self, volume: &Volume) -> Result<Containment> {
        let size: f64 = mesh_size(&self.corners);
        let planes = volume.planes()?.into_iter().map(|(id, coefficients)| Plane::new(id, coefficients, size));
        let (cutaway, outer): (Vec<Plane>, Vec<Plane>) = planes.partition(Plane::is_cutaway);
        let reach: Containment = self.reach_of(&outer);
        if cutaway.is_empty() || reach == Containment::Outside {
            return Ok(reach);
        }
        Ok(match self.reach_of(&cutaway) {
            Containment::Outside if reach == Containment::Inside || self.is_closed() => reach,
            Containment::Inside if reach == Containment::Inside || self.is_closed() => Containment::Outside,
            _ => Containment::Cut,
        })
    }

    fn reach_of(&self, planes: &[Plane]) -> Containment {
        let mut reach: Containment = if self.used.is_empty() { Containment::Outside } else { Containment::Inside };
        for plane in planes {
            let all_are = |place: PlaneSide| {
                let is_there = |&point: &[f32; 3]| plane.side_of(point) == place;
                self.corners.iter().all(is_there) || self.used.iter().all(is_there)
            };
            if all_are(PlaneSide::Kept) {
                continue;
            }
            // An earlier plane needs its whole section, and an open part may hold some of that.
            if all_are(PlaneSide::Removed) && (reach == Containment::Inside || self.is_closed()) {
                return Containment::Outside;
            }
            reach = Containment::Cut;
        }
        reach
    }
}

fn position(view: &MeshView, vertex: u32) -> [f32; 3] {
    let [x, y, z, _] = view.position(vertex);
    [x, y, z]
}
