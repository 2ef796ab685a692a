//! The facts about a mesh that are worked out once, however many instances it has.

use crate::error::Result;
use crate::input::mesh::MeshView;
use crate::input::options::Topology;
use crate::section::cut::solids;
use crate::section::geometry::bounds::{Bounds, mesh_size};
use crate::section::geometry::plane::{Plane, PlaneSide};
use crate::section::geometry::points::widen;
use crate::section::geometry::vertices::position_in;
use crate::volume::builder::Volume;
use std::borrow::Cow;
use std::sync::OnceLock;

const SAMPLE_COUNT: usize = 256;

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
    /// Three indices for each triangle. An invalid triangle has indices that are out of range.
    pub(crate) indices: Cow<'m, [u32]>,
    pub(crate) valid_count: u32,
    /// The corners of the bounds of all valid vertices, whether or not a triangle uses them.
    loose_corners: [[f32; 3]; 8],
    /// The positions that valid triangles use. Like the facts below, a lone mesh that is cut never needs them.
    used: OnceLock<Vec<[f32; 3]>>,
    corners: OnceLock<[[f32; 3]; 8]>,
    is_closed: OnceLock<bool>,
    is_inside_out: OnceLock<bool>,
}

impl<'m> MeshInfo<'m> {
    pub(crate) const INVALID: [u32; 3] = [u32::MAX; 3];

    pub(crate) fn new(mut view: MeshView<'m>) -> Self {
        let is_list: bool = view.topology == Topology::TriangleList;
        let mut indices: Cow<[u32]> =
            view.indices.take_if(|_| is_list).unwrap_or_else(|| view.unrolled().into_owned().into());
        let vertices = view.words.chunks_exact(view.layout.stride_words());
        let bounds = Bounds::of(vertices.map(|vertex| position_in(view.layout, vertex)));
        let mut valid_count = (indices.len() / 3) as u32;
        let greatest_index: u32 = indices.iter().copied().fold(0, u32::max);
        if !bounds.are_all_valid || greatest_index as usize >= view.vertex_count() {
            for corners in indices.to_mut().as_chunks_mut::<3>().0.iter_mut().filter(|corners| !view.is_valid(*corners))
            {
                *corners = Self::INVALID;
                valid_count -= 1;
            }
        }
        Self {
            view,
            indices,
            valid_count,
            loose_corners: bounds.corners(),
            used: OnceLock::new(),
            corners: OnceLock::new(),
            is_closed: OnceLock::new(),
            is_inside_out: OnceLock::new(),
        }
    }

    pub(crate) fn triangles(&self) -> &[[u32; 3]] {
        self.indices.as_chunks().0
    }

    fn used(&self) -> &[[f32; 3]] {
        self.used.get_or_init(|| {
            let mut is_used: Vec<bool> = vec![false; self.view.vertex_count()];
            for &vertex in self.triangles().iter().filter(|&&corners| corners != Self::INVALID).flatten() {
                is_used[vertex as usize] = true;
            }
            (0..).zip(is_used).filter(|&(_, is_used)| is_used).map(|(vertex, _)| self.position(vertex)).collect()
        })
    }

    /// The corners of the bounds of the valid triangles.
    pub(crate) fn corners(&self) -> &[[f32; 3]; 8] {
        self.corners.get_or_init(|| Bounds::of(self.used().iter().copied()).corners())
    }

    pub(crate) fn position(&self, vertex: u32) -> [f32; 3] {
        position_in(self.view.layout, self.view.vertex(vertex))
    }

    fn valid_triangles(&self) -> impl Iterator<Item = [[f32; 3]; 3]> {
        let valid = self.triangles().iter().filter(|&&corners| corners != Self::INVALID);
        valid.map(|corners| corners.map(|vertex| self.position(vertex)))
    }

    pub(crate) fn is_closed(&self) -> bool {
        *self.is_closed.get_or_init(|| solids::is_closed(self.valid_triangles()))
    }

    /// Whether the mesh is closed, and faces inward as a cavity does.
    pub(crate) fn is_inside_out(&self) -> bool {
        let cone = |corners: [[f32; 3]; 3]| -> f64 {
            let [a, b, c] = corners.map(|corner| widen(corner) - widen(self.corners()[0]));
            a.dot(b.cross(c))
        };
        *self.is_inside_out.get_or_init(|| self.is_closed() && self.valid_triangles().map(cone).sum::<f64>() < 0.0)
    }

    /// Classifies the mesh against a volume in its own space.
    pub(crate) fn reach(&self, volume: &Volume) -> Result<Containment> {
        let size: f64 = mesh_size(&self.loose_corners);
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
        let mut reach: Containment = if self.valid_count == 0 { Containment::Outside } else { Containment::Inside };
        // A few vertices from all over the mesh nearly always show that a plane which cuts it does so.
        let sample = || {
            let spread = self.triangles().iter().step_by(1 + self.triangles().len() / SAMPLE_COUNT);
            spread.filter(|&&corners| corners != Self::INVALID).map(|corners| self.position(corners[0]))
        };
        for plane in planes {
            let all_are = |place: PlaneSide| {
                let is_there = |&point: &[f32; 3]| plane.side_of(point) == place;
                self.loose_corners.iter().all(is_there)
                    || (sample().all(|point| is_there(&point)) && self.used().iter().all(is_there))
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
