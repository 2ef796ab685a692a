//! Cuts a solid by one plane after another, and closes each cut before the next.
//!
//! A later plane then cuts earlier caps like any other face. That is all it takes to get the edges and
//! corners of a box, even one that is wholly inside the solid.

use super::contour::{Contour, Opening};
use super::cut::band::{Face, Owner, Sorted, Triangles};
use super::cut::cutaway;
use super::cut::seams;
use super::cut::slice::{Crossings, Slice};
use super::cut::solids;
use super::fill::coplanar::{self, Covered};
use super::fill::splits::Splits;
use super::fill::triangulate::{Fit, fill};
use super::geometry::bounds;
use super::geometry::chain::Chain;
use super::geometry::plane::{Plane, PlaneSide};
use super::geometry::points::Points;
use super::geometry::vertices::Vertices;
use super::outline::nesting::{Nesting, Region};
use super::outline::regions::regions;
use super::outline::rim::Rim;
use super::outline::ring::{Ring, Status};
use crate::error::Result;
use crate::input::mesh::Mesh;
use crate::input::options::{Options, Space};
use crate::math::disjoint_sets::DisjointSets;
use crate::output::clipped::Clipped;
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use crate::volume::planes::Planes;
use rustc_hash::FxHashMap;

/// A cap as its own plane made it, before later planes cut it.
pub(crate) struct PendingCap {
    pub(crate) plane: Plane,
    pub(crate) owner: Owner,
    pub(crate) gaps: Vec<f64>,
}

pub(crate) struct Job<'m> {
    pub(crate) vertices: Vertices<'m>,
    pub(crate) triangles: Triangles<'m>,
    /// The triangles that no plane touches.
    pub(crate) inside: Vec<u32>,
    /// What is left of the band, in the input's order, and then the caps, in the order in which they were made.
    pub(crate) faces: Vec<Face>,
    pub(crate) solids: DisjointSets,
    pub(crate) caps: Vec<PendingCap>,
    pub(crate) uncapped: Vec<Contour>,
    pub(crate) stats: Stats,
    pub(crate) planes: Vec<Plane>,
    max_gap: f64,
    /// The faces as they were before the first plane of a cutaway.
    before_cutaway: Vec<Face>,
}

impl<'m> Job<'m> {
    pub(crate) fn new(
        layout: &'m VertexLayout,
        options: Options,
        mesh: &'m Mesh,
        volume: &Volume,
        max_gap: f64,
    ) -> Result<Self> {
        let Planes { ids, list, .. } = Planes::new(volume, Space::Input)?;
        let mut view = mesh.view(layout, options.topology)?;
        let triangles = Triangles::take(&mut view);
        let vertices = Vertices::new(layout, view.words);
        let mesh_size = bounds::mesh_size(vertices.input_positions());
        let plane_of = |(id, plane)| seams::fitted(Plane::new(id, plane, mesh_size), vertices.input_positions());
        let planes: Vec<Plane> = ids.into_iter().zip(list).map(plane_of).collect();

        let mut sorted = Sorted::new(&triangles, &vertices, &planes);
        let stats: Stats = sorted.stats(&triangles, &vertices, volume, options.precision)?;
        sorted.band.retain(|&triangle| !vertices.is_collapsed(triangles.corners()[triangle as usize]));
        let solids: Vec<u32> = solids::number(triangles.corners(), vertices.input_positions(), &sorted.band);
        let face = |(&triangle, solid): (&u32, u32)| Face {
            corners: triangles.corners()[triangle as usize],
            owner: Owner { triangle, solid },
            cap: None,
            whole: None,
        };
        Ok(Self {
            faces: sorted.band.iter().zip(solids).map(face).collect(),
            solids: DisjointSets::new(sorted.band.len()),
            inside: sorted.inside,
            caps: Vec::new(),
            uncapped: Vec::new(),
            vertices,
            triangles,
            stats,
            planes,
            max_gap,
            before_cutaway: Vec::new(),
        })
    }

    /// Notes the faces before the first plane of a cutaway. Call this before each plane's crossings are found.
    pub(crate) fn prepare(&mut self, plane_index: usize) {
        if self.planes.iter().position(Plane::is_cutaway) == Some(plane_index) {
            for (number, face) in (0..).zip(&mut self.faces) {
                face.whole = Some(number);
            }
            self.before_cutaway = self.faces.clone();
            self.vertices.splits = Some(Default::default());
        }
    }

    /// Subtracts the solid that a cutaway's planes have left. Call this after the last plane.
    pub(crate) fn finish(&mut self) {
        if let Some(splits) = self.vertices.splits.take() {
            self.faces = cutaway::subtract(&self.before_cutaway, &self.faces, &splits, &mut self.vertices);
        }
    }

    /// Cuts by one plane, and caps the cut. `clipped` is what the plane keeps of the lines of `crossings`, if there are
    /// any.
    pub(crate) fn cut(&mut self, plane_index: usize, crossings: &Crossings, clipped: Option<&Clipped>) -> Result<()> {
        let mut slice: Slice = crossings.slice(&self.faces, clipped, &self.planes, &mut self.vertices);
        if slice.cuts {
            self.close(plane_index, &mut slice)?;
        }
        self.faces = slice.faces;
        Ok(())
    }

    fn close(&mut self, plane_index: usize, slice: &mut Slice) -> Result<()> {
        let plane: Plane = self.planes[plane_index];
        let mut points = Points::new(plane.axes());
        let Rim { segments, ridges, open_solids } = Rim::new(slice, &mut points, &mut self.solids);
        let nesting: Nesting = regions(segments, &points, self.max_gap, &mut self.solids);
        let covered: Vec<Covered> =
            coplanar::resolve(slice, &nesting, &open_solids, &self.vertices, &mut points, &mut self.solids);

        let mut triangles: Vec<(u32, [usize; 3])> = Vec::new();
        let mut split_edges: Vec<(u32, Vec<usize>)> = Vec::new();
        for (region, covered) in nesting.regions.iter().zip(covered) {
            let rings: Vec<&Ring> = nesting.rings_of(region).collect();
            if rings.iter().any(|ring| matches!(ring.status, Status::TooWide | Status::Sheet)) {
                self.report_open(plane_index, &rings, &points);
                continue;
            }
            let is_exact = !covered.is_rough && rings.iter().all(|ring| ring.status == Status::Exact);
            let fit = if is_exact { Fit::Exact } else { Fit::Only(region.sign as i32) };
            let filling = fill(&outline_of(region, &rings, &covered), fit, &ridges, &mut points)?;
            let cap: u32 = self.add_cap(plane, &rings);
            triangles.extend(filling.triangles.into_iter().map(|triangle| (cap, triangle)));
            if is_exact {
                split_edges.extend(filling.split_edges.into_iter().map(|path| (cap, path)));
            }
        }

        let mut splits = Splits::default();
        for (cap, path) in split_edges {
            splits.add(self.solids.root(self.caps[cap as usize].owner.solid), cap, path);
        }
        triangles.extend(splits.apply(&mut slice.faces, &mut self.vertices, &points, &mut self.solids));
        triangles.sort_by_key(|&(cap, _)| cap);
        slice.faces.extend(self.cap_faces(&triangles, &points));
        Ok(())
    }

    /// Adds a cap, and returns its number. The shells of its cavities become part of its solid.
    fn add_cap(&mut self, plane: Plane, rings: &[&Ring]) -> u32 {
        let owner: Owner = rings[0].trail.owner;
        for cavity in &rings[1..] {
            self.solids.join(owner.solid, cavity.trail.owner.solid);
        }
        self.caps.push(PendingCap {
            plane: plane.as_capped(),
            owner,
            gaps: rings.iter().flat_map(|ring| ring.gaps()).collect(),
        });
        self.caps.len() as u32 - 1
    }

    /// Makes the faces of the caps. Each cap gets vertices of its own.
    fn cap_faces(&mut self, triangles: &[(u32, [usize; 3])], points: &Points) -> Vec<Face> {
        let blank: Vec<u32> = vec![0; self.vertices.layout.stride_words()];
        let mut known: FxHashMap<(u32, usize), u32> = FxHashMap::default();
        let mut faces: Vec<Face> = Vec::with_capacity(triangles.len());
        for &(cap, triangle) in triangles {
            let corners: [u32; 3] = triangle.map(|point| {
                *known
                    .entry((cap, point))
                    .or_insert_with(|| self.vertices.add_at(blank.clone(), points.position(point)))
            });
            if !self.vertices.is_collapsed(corners) {
                faces.push(Face { corners, owner: self.caps[cap as usize].owner, cap: Some(cap), whole: None });
            }
        }
        faces
    }

    /// Lists the rings of a region that gets no cap, unless a later plane removes all of it.
    fn report_open(&mut self, plane_index: usize, rings: &[&Ring], points: &Points) {
        let outer: Vec<[f32; 3]> = points.positions(&rings[0].trail.points);
        let removes_all = |plane: &Plane| outer.iter().all(|&position| plane.side_of(position) == PlaneSide::Removed);
        let is_cutaway: bool = self.planes[plane_index].is_cutaway();
        if self.planes[plane_index + 1..].iter().filter(|later| later.is_cutaway() == is_cutaway).any(removes_all) {
            return;
        }
        for ring in rings {
            let opening = match ring.status {
                Status::Sheet => Opening::Sheet,
                Status::TooWide => Opening::Gap(ring.widest_gap()),
                Status::Exact | Status::Repaired => Opening::OtherSideOpen,
            };
            for path in &ring.surface {
                // A contour runs the way of the surface, and so against its cap.
                let closed = path.first() == path.last();
                let mut points: Vec<[f32; 3]> = points.positions(&path[usize::from(closed)..]);
                if !is_cutaway {
                    points.reverse();
                }
                self.uncapped.push(Contour {
                    plane: self.planes[plane_index].id,
                    points,
                    closed,
                    opening: Some(opening),
                });
            }
        }
    }
}

/// The edges of a region's cap: its rings, less the faces that lie in it.
fn outline_of(region: &Region, rings: &[&Ring], covered: &Covered) -> Chain {
    let mut outline = Chain::default();
    for (number, ring) in rings.iter().enumerate() {
        let is_counter_clockwise = (number == 0) == (region.sign > 0.0);
        for pair in ring.trail.points.windows(2) {
            outline.add(if is_counter_clockwise { [pair[0], pair[1]] } else { [pair[1], pair[0]] });
        }
    }
    for &triangle in &covered.triangles {
        outline.subtract(triangle);
    }
    outline
}
