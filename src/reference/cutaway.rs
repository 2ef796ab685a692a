//! Finds what a cutaway leaves of a primitive.
//!
//! The volume's own planes leave the *outer* ring. The cutaway's planes go on to leave the *inner* one, which is what an
//! ordinary clip would keep. The result lies between the two, and has no other corners.

use super::job::{Job, Outcome};
use super::output::{PieceCorner, push_cut, push_vertex};
use crate::math::ear_clipping::{self, Border, Turn};
use crate::math::ring::edges;
use crate::output::clipped::{ALL_ORIGINAL, Clipped, edge_flag};
use std::ops::Range;

/// Clips one primitive, in one kind of arithmetic.
pub(crate) trait Cutter {
    type Corner: Clone;
    fn subject(&self) -> (&Job<'_>, &[u32]);
    fn source(&self) -> Vec<Self::Corner>;
    /// Clips a ring by some planes. A ring that only touches them comes back with one corner or two.
    fn clip(&self, ring: Vec<Self::Corner>, plane_indices: Range<usize>) -> Vec<Self::Corner>;
    fn marks(corner: &mut Self::Corner) -> Marks<'_>;
    /// Whether one corner is a copy of the other.
    fn is_same(a: &Self::Corner, b: &Self::Corner) -> bool;
    fn is_ahead(&self, corner: &Self::Corner) -> bool;
    fn turn(corners: [&Self::Corner; 3]) -> Turn;
    /// Rounds a corner that is inside the first `plane_count` planes.
    fn round(&self, corner: &Self::Corner, plane_count: usize, whole: bool) -> PieceCorner;
}

pub(crate) struct Marks<'a> {
    /// One bit for each edge of the outer ring that the corner is on. A crossing has those of both its ends.
    pub(crate) on_edges: &'a mut u32,
    pub(crate) edge_plane: Option<usize>,
}

/// A corner of the inner ring.
#[derive(Clone, Copy)]
struct Inner {
    point: usize,
    on_edges: u32,
    /// The plane of the edge that starts here, unless that runs along the outer ring.
    cut_by: Option<usize>,
}

/// The two rings. Corners are named by their places in `points`, where those of the outer ring come first.
struct Rings<C> {
    points: Vec<C>,
    /// The plane of each outer edge, unless it is original.
    outer: Vec<Option<usize>>,
    inner: Vec<Inner>,
}

impl<C: Clone> Rings<C> {
    fn new<T: Cutter<Corner = C>>(cutter: &T) -> Self {
        let (job, _) = cutter.subject();
        let outer_count: usize = job.planes.outer_count;
        let mut points: Vec<C> = cutter.clip(cutter.source(), 0..outer_count);
        if job.needs_positive_w() && !points.iter().all(|corner| cutter.is_ahead(corner)) {
            points.clear();
        }
        let count: usize = points.len();
        let mut outer: Vec<Option<usize>> = Vec::new();
        for (k, marks) in points.iter_mut().map(T::marks).enumerate() {
            *marks.on_edges = 1 << k | 1 << ((k + count - 1) % count);
            outer.push(marks.edge_plane);
        }
        let mut inner: Vec<Inner> = Vec::new();
        for mut corner in cutter.clip(points.clone(), outer_count..job.planes.list.len()) {
            let point: usize = points[..count].iter().position(|own| T::is_same(own, &corner)).unwrap_or(points.len());
            let Marks { on_edges, edge_plane } = T::marks(&mut corner);
            inner.push(Inner {
                point,
                on_edges: *on_edges,
                cut_by: edge_plane.filter(|&plane_index| plane_index >= outer_count),
            });
            if point == points.len() {
                points.push(corner);
            }
        }
        Self { points, outer, inner }
    }

    /// The edges that the cutaway's planes made, reversed, each with its plane.
    fn inner_edges(&self) -> Vec<(Border, Option<usize>)> {
        let cut = edges(&self.inner).filter(|(from, to)| from.cut_by.is_some() && from.point != to.point);
        cut.map(|(from, to)| (Border { ends: [to.point, from.point], is_inner: true }, from.cut_by)).collect()
    }

    /// What the inner ring leaves of the outer edges, each with its plane.
    fn outer_edges(&self) -> Vec<(Border, Option<usize>)> {
        let mut edges: Vec<(Border, Option<usize>)> = Vec::new();
        for (start, &plane) in self.outer.iter().enumerate() {
            let mut on_it: Vec<&Inner> = self.inner.iter().filter(|inner| inner.on_edges >> start & 1 == 1).collect();
            // The first is the one whose own edge runs along this one.
            if let [a, b] = on_it[..] {
                let next = |own: &Inner| self.inner.iter().cycle().skip_while(|each| each.point != own.point).nth(1);
                let is_flat_and_reversed: bool = self.outer.len() == 2 && start == 1;
                if a.cut_by.is_some() || next(a).is_none_or(|next| next.point != b.point) || is_flat_and_reversed {
                    on_it.reverse();
                }
            }
            let end: usize = (start + 1) % self.outer.len();
            let parts: Vec<[usize; 2]> = match (on_it.first(), on_it.last()) {
                (Some(first), Some(last)) => vec![[start, first.point], [last.point, end]],
                _ => vec![[start, end]],
            };
            let parts = parts.into_iter().filter(|[from, to]| from != to);
            edges.extend(parts.map(|ends| (Border { ends, is_inner: false }, plane)));
        }
        edges
    }

    /// The lines or points that are left, for a primitive of that many corners.
    fn ends(&self, corner_count: usize) -> Vec<Vec<usize>> {
        match self.inner[..] {
            _ if self.outer.len() < corner_count => Vec::new(),
            _ if self.inner.len() < corner_count => vec![(0..corner_count).collect()],
            [from, to] => [vec![0, from.point], vec![to.point, 1]].into_iter().filter(|l| l[0] != l[1]).collect(),
            _ => Vec::new(),
        }
    }

    /// Triangulates what lies between the rings. `borders` are the inner edges and the outer ones.
    fn triangles<T: Cutter<Corner = C>>(&self, borders: &[(Border, Option<usize>)]) -> Vec<Vec<usize>> {
        let outer_count: usize = self.outer.len();
        let splits_an_edge = |inner: &Inner| inner.point >= outer_count && inner.on_edges != 0;
        if outer_count < 3 || (self.inner.len() < 3 && !self.inner.iter().any(splits_an_edge)) {
            return (2..outer_count).map(|k| vec![0, k - 1, k]).collect();
        }
        // Where an edge of the cutaway lies in the face, the two sides of that slit cancel.
        let is_slit: bool = self.inner.len() == 2 && self.inner.iter().all(|inner| inner.cut_by.is_some());
        let borders = borders.iter().map(|&(border, _)| border).filter(|border| !(is_slit && border.is_inner));
        let turn = |corners: [usize; 3]| T::turn(corners.map(|point| &self.points[point]));
        ear_clipping::triangulate(&borders.collect::<Vec<_>>(), &turn).into_iter().map(Vec::from).collect()
    }
}

/// Appends what is left of a primitive, and its outline. `is_inside` says whether the volume's own planes leave all of
/// it.
pub(crate) fn push<T: Cutter>(cutter: &T, is_inside: bool, out: &mut Clipped) -> Outcome {
    let (job, indices) = cutter.subject();
    let rings: Rings<T::Corner> = Rings::new(cutter);
    let mut borders: Vec<(Border, Option<usize>)> = Vec::new();
    let primitives: Vec<Vec<usize>> = if indices.len() == 3 {
        borders = [rings.inner_edges(), rings.outer_edges()].concat();
        rings.triangles::<T>(&borders)
    } else {
        rings.ends(indices.len())
    };
    let is_whole: bool = is_inside && primitives == [Vec::from_iter(0..indices.len())];
    let repeats_a_corner = edges(indices).any(|(a, b)| job.mesh.position(a) == job.mesh.position(b));
    if indices.len() == 3 && repeats_a_corner && !is_whole {
        return Outcome::Rejected;
    }

    let round = |(point, corner): (usize, &T::Corner)| {
        let is_outer: bool = point < rings.outer.len();
        cutter.round(corner, if is_outer { job.planes.outer_count } else { job.planes.list.len() }, is_whole)
    };
    let corners: Vec<PieceCorner> = rings.points.iter().enumerate().map(round).collect();
    for (border, plane_index) in borders.iter().filter_map(|&(border, plane)| Some((border, plane?))) {
        push_cut(job, border.ends.map(|point| &corners[point]), plane_index, out);
    }
    let mut numbers: Vec<Option<u32>> = vec![None; corners.len()];
    for primitive in &primitives {
        for &point in primitive {
            let index: u32 = *numbers[point].get_or_insert_with(|| push_vertex(job, &corners[point], out));
            out.indices.push(index);
        }
        out.push_tag(out.stats.input, edge_flags(primitive, &borders));
    }
    match (primitives.is_empty(), is_whole) {
        (true, _) => Outcome::Rejected,
        (false, false) => Outcome::Clipped,
        (false, true) => Outcome::Accepted,
    }
}

fn edge_flags(primitive: &[usize], borders: &[(Border, Option<usize>)]) -> u8 {
    if primitive.len() < 3 {
        return ALL_ORIGINAL;
    }
    let flag = |(side, (from, to)): (u8, (usize, usize))| -> u8 {
        let border = borders.iter().find(|(border, _)| border.ends == [from, to]);
        border.map_or(0, |(_, plane)| edge_flag(side, plane.is_some()))
    };
    (0..).zip(edges(primitive)).map(flag).sum()
}
