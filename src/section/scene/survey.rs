//! What is worked out once for a mesh, however many instances it has.

use crate::mesh::MeshView;
use crate::section::band::mesh_size;
use crate::section::plane::{Place, Plane};
use crate::section::points::widen;
use crate::section::solids;
use crate::{Result, Volume};
use std::array::from_fn;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// No plane touches it.
    Inside,
    /// Nothing is left of it, and no cap depends on it.
    Outside,
    Cut,
}

pub(super) struct Survey<'m> {
    pub(super) view: MeshView<'m>,
    /// An invalid one has an index that is out of range.
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) valid_count: u32,
    /// The positions that valid triangles use, and the corners of their bounds.
    used: Vec<[f32; 3]>,
    pub(super) corners: [[f32; 3]; 8],
    is_closed: OnceLock<bool>,
    is_inside_out: OnceLock<bool>,
}

impl<'m> Survey<'m> {
    pub(super) const INVALID: [u32; 3] = [u32::MAX; 3];

    pub(super) fn new(view: MeshView<'m>) -> Self {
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

    pub(super) fn position(&self, vertex: u32) -> [f32; 3] {
        position(&self.view, vertex)
    }

    fn valid_triangles(&self) -> impl Iterator<Item = [[f32; 3]; 3]> {
        let valid = self.triangles.iter().filter(|&&corners| corners != Self::INVALID);
        valid.map(|corners| corners.map(|vertex| self.position(vertex)))
    }

    pub(super) fn is_closed(&self) -> bool {
        *self.is_closed.get_or_init(|| solids::is_closed(self.valid_triangles()))
    }

    /// Whether it is closed, and faces inward as a cavity does.
    pub(super) fn is_inside_out(&self) -> bool {
        let cone = |corners: [[f32; 3]; 3]| -> f64 {
            let [a, b, c] = corners.map(|corner| widen(corner) - widen(self.corners[0]));
            a.dot(b.cross(c))
        };
        *self.is_inside_out.get_or_init(|| self.is_closed() && self.valid_triangles().map(cone).sum::<f64>() < 0.0)
    }

    /// `volume` is in the mesh's space.
    pub(super) fn reach(&self, volume: &Volume) -> Result<Reach> {
        let size: f64 = mesh_size(&self.corners);
        let planes = volume.planes()?.into_iter().map(|(id, coefficients)| Plane::new(id, coefficients, size));
        let (cutaway, outer): (Vec<Plane>, Vec<Plane>) = planes.partition(Plane::is_cutaway);
        let reach: Reach = self.reach_of(&outer);
        if cutaway.is_empty() || reach == Reach::Outside {
            return Ok(reach);
        }
        Ok(match self.reach_of(&cutaway) {
            Reach::Outside if reach == Reach::Inside || self.is_closed() => reach,
            Reach::Inside if reach == Reach::Inside || self.is_closed() => Reach::Outside,
            _ => Reach::Cut,
        })
    }

    fn reach_of(&self, planes: &[Plane]) -> Reach {
        let mut reach: Reach = if self.used.is_empty() { Reach::Outside } else { Reach::Inside };
        for plane in planes {
            let all_are = |place: Place| {
                let is_there = |&point: &[f32; 3]| plane.place(point) == place;
                self.corners.iter().all(is_there) || self.used.iter().all(is_there)
            };
            if all_are(Place::Kept) {
                continue;
            }
            // An earlier plane needs its whole section, and an open part may hold some of that.
            if all_are(Place::Removed) && (reach == Reach::Inside || self.is_closed()) {
                return Reach::Outside;
            }
            reach = Reach::Cut;
        }
        reach
    }
}

fn position(view: &MeshView, vertex: u32) -> [f32; 3] {
    let [x, y, z, _] = view.position(vertex);
    [x, y, z]
}
