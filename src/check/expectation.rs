//! The bounds within which the output for one piece of a primitive is right.
//!
//! Near a tie, `f32` may fall either way, and where a plane grazes a triangle a small error moves the cut far. So the
//! reference clips twice, with each plane moved out and in by the tolerance. A right result lies within the outer
//! polygon and covers the inner one.

use super::chart::{Chart, distance_to_edges, length, minus};
use crate::input::options::Space;
use crate::output::clipped::Primitive;
use crate::reference::corner::{Boundary, Corner};
use crate::reference::job::Job;
use crate::reference::polygon::{facing, sutherland_hodgman};
use crate::volume::planes::{axis_of, dot, largest, widen};
use std::array::from_fn;

/// The tolerance as a share of a primitive's largest coordinate, which is eight to sixteen ulp.
pub(crate) const TOLERANCE: f64 = 1.0 / (1 << 20) as f64;
const TINY: f64 = 4.0 * f32::MIN_POSITIVE as f64;

pub(crate) struct Expectation<'a> {
    pub(crate) job: &'a Job<'a>,
    pub(crate) indices: &'a [u32],
    pub(crate) sign: f32,
    pub(crate) source: Vec<Corner>,
    /// The planes that may cut the primitive, each with its tolerance as the margin.
    pub(crate) boundaries: Vec<Boundary>,
    /// The planes of a cutaway, with their margins, if the cutaway may reach the primitive.
    pub(crate) cutaway: Option<Vec<Boundary>>,
    /// Whether rounding may decide that nothing is kept, by facing or by w.
    pub(crate) optional: bool,
    pub(crate) chart: Chart,
    /// The tolerance as a distance in the chart.
    pub(crate) tolerance: f64,
}

impl<'a> Expectation<'a> {
    /// Returns `None` where there must be no output.
    pub(crate) fn new(job: &'a Job<'a>, indices: &'a [u32], sign: f32) -> Option<Self> {
        let source: Vec<Corner> = job.corners(indices, sign);
        let reach @ Reach { extent, .. } = Reach::new(&source);
        let (outer, inner) = job.planes.list.split_at(job.planes.outer_count);
        let is_beyond = |&plane: &[f32; 4]| reach.is_sure(plane, |d| d <= 0.0) && !reach.is_sure(plane, |d| d >= 0.0);
        let of_cutaway: Vec<Boundary> = reach.cutting(inner);
        if outer.iter().any(is_beyond) || (job.planes.has_cutaway() && of_cutaway.is_empty()) {
            return None;
        }
        let may_enter: bool = job.planes.has_cutaway() && !inner.iter().any(|&plane| reach.is_sure(plane, |d| d < 0.0));

        let mut optional: bool = false;
        if job.options.is_culling() {
            let determinant: f64 = facing(&source, &job.planes);
            optional = determinant.abs() <= facing_error_bound(job, &source, extent);
            if !optional && job.options.culls(determinant) {
                return None;
            }
        }
        let mut expectation = Self {
            job,
            indices,
            sign,
            boundaries: reach.cutting(outer),
            cutaway: may_enter.then_some(of_cutaway),
            optional,
            chart: Chart::new(&source.iter().map(|corner| compared(job, corner)).collect::<Vec<_>>()),
            tolerance: tolerance_for(job, extent),
            source,
        };
        if expectation.removed(-1.0, -1.0).is_empty() {
            expectation.cutaway = None;
        }
        expectation.optional |= job.needs_positive_w() && expectation.may_reach_zero_w(extent);
        Some(expectation)
    }

    fn may_reach_zero_w(&self, extent: [f64; 4]) -> bool {
        let row: [f64; 4] = widen(self.job.planes.rows[3]);
        // A new corner has the rounding of the whole source.
        let slack = |corner: &Corner| slack_of(row, if corner.source.is_some() { corner.position } else { extent });
        self.clip(-1.0).iter().any(|corner| dot(row, corner.position) <= slack(corner))
    }

    /// The reference's polygon, with each plane moved inward by `shift` tolerances.
    pub(crate) fn clip(&self, shift: f64) -> Vec<Corner> {
        sutherland_hodgman(self.source.clone(), &shifted(&self.boundaries, shift)).0
    }

    /// The part of [`Self::clip`] that is in the cutaway, with the planes of that moved inward too.
    pub(crate) fn removed(&self, shift: f64, cutaway_shift: f64) -> Vec<Corner> {
        let within = |planes: &Vec<Boundary>| sutherland_hodgman(self.clip(shift), &shifted(planes, cutaway_shift)).0;
        self.cutaway.as_ref().map_or(Vec::new(), within)
    }

    /// Whether no plane reaches the primitive.
    pub(crate) fn is_untouched(&self) -> bool {
        self.boundaries.is_empty() && self.cutaway.is_none()
    }

    pub(crate) fn positions(&self, ring: &[Corner]) -> Vec<[f64; 4]> {
        ring.iter().map(|corner| compared(self.job, corner)).collect()
    }

    /// The corners of an output primitive, in the space of [`Self::positions`].
    pub(crate) fn positions_of(&self, output: &Primitive) -> Vec<[f64; 4]> {
        let job = self.job;
        let planes = &self.job.planes;
        let position = |vertex: &[u32]| -> [f64; 4] {
            let mut p = widen(job.mesh.layout.position_of(vertex));
            if compares_in_clip_space(job) && job.options.space == Space::Viewport {
                p = from_fn(|i| (p[i] - f64::from(planes.viewport_offset[i])) / f64::from(planes.viewport_scale[i]));
            }
            if compares_in_clip_space(job) && job.options.space != Space::Clip {
                // A viewport with no depth range leaves 0 / 0, and a tolerance that covers anything.
                p = [p[0], p[1], if p[2].is_finite() { p[2] } else { 0.0 }, 1.0].map(|c| c / p[3]);
            }
            p
        };
        output.vertices().map(position).collect()
    }

    /// Whether a polygon's corners are not in one flat plane, as when each is scaled by its own w.
    pub(crate) fn is_warped(&self) -> bool {
        self.positions(&self.source).into_iter().any(|p| length(self.chart.residual(p)) > self.tolerance / 2.0)
    }

    /// How far an output primitive is from this piece, to tell the two pieces of negative w apart.
    pub(crate) fn gap(&self, output: &Primitive) -> f64 {
        let outer = self.positions(&self.clip(-1.0));
        self.positions_of(output).into_iter().map(|position| distance_to_edges(position, &outer)).sum()
    }
}

/// Tells which planes a source can reach, whichever way `f32` rounds.
struct Reach<'a> {
    source: &'a [Corner],
    /// The largest size of each coordinate.
    extent: [f64; 4],
}

impl<'a> Reach<'a> {
    fn new(source: &'a [Corner]) -> Self {
        let extent: [f64; 4] = from_fn(|i| source.iter().map(|corner| corner.position[i].abs()).fold(0.0, f64::max));
        Self { source, extent }
    }

    /// Whether something is sure to hold for the distance of every corner.
    fn is_sure(&self, plane: [f32; 4], holds: fn(f64) -> bool) -> bool {
        self.source.iter().all(|corner| sure_distance(widen(plane), corner.position).is_some_and(holds))
    }

    /// The planes that some corner may be outside.
    fn cutting(&self, planes: &[[f32; 4]]) -> Vec<Boundary> {
        let reached = planes.iter().filter(|&&plane| !self.is_sure(plane, |d| d >= 0.0)).map(|&plane| widen(plane));
        reached.map(|plane| Boundary { plane, margin: slack_of(plane, self.extent) }).collect()
    }
}

fn tolerance_for(job: &Job, extent: [f64; 4]) -> f64 {
    let size: f64 = if compares_in_clip_space(job) {
        largest(job.planes.rows.map(|row| dot(widen(row).map(f64::abs), extent))) * viewport_loss(job)
    } else if job.mesh.layout.has_w() {
        largest(extent)
    } else {
        largest([extent[0], extent[1], extent[2], 0.0])
    };
    TOLERANCE * size + TINY
}

fn shifted(boundaries: &[Boundary], shift: f64) -> Vec<Boundary> {
    boundaries.iter().map(|boundary| Boundary { margin: shift * boundary.margin, ..*boundary }).collect()
}

/// An `xyz` position is still there in every output space. An `xyzw` one is taken back to clip space.
fn compares_in_clip_space(job: &Job) -> bool {
    job.options.space != Space::Input && job.mesh.layout.has_w()
}

fn compared(job: &Job, corner: &Corner) -> [f64; 4] {
    if compares_in_clip_space(job) { job.planes.to_clip(corner.position) } else { corner.position }
}

/// How much coarser than clip space a position is after the viewport's offset.
fn viewport_loss(job: &Job) -> f64 {
    let scale = widen(job.planes.viewport_scale);
    let offset = widen(job.planes.viewport_offset);
    let loss = largest(from_fn(|i| (offset[i].abs() + TINY) / scale[i].abs().max(TINY * TOLERANCE)));
    if job.options.space == Space::Viewport { loss.max(1.0) } else { 1.0 }
}

fn slack_of(plane: [f64; 4], position: [f64; 4]) -> f64 {
    TOLERANCE * dot(plane.map(f64::abs), position.map(f64::abs)) + TINY
}

/// The distance of a source corner, where `f32` is bound to find the same sign.
fn sure_distance(plane: [f64; 4], position: [f64; 4]) -> Option<f64> {
    let distance = dot(plane, position);
    let is_exact = |i: usize| f64::from((plane[i] * position[i]) as f32) == plane[i] * position[i];
    let has_two_exact_terms = axis_of(plane).is_some_and(|axis| is_exact(axis) && is_exact(3));
    let is_clear = (distance == 0.0 || distance.abs() > TINY) && position.iter().all(|&c| c == 0.0 || c.abs() > TINY);
    let has_no_terms = (0..4).all(|i| plane[i] * position[i] == 0.0);
    (distance.abs() > slack_of(plane, position) || has_no_terms || (has_two_exact_terms && is_clear))
        .then_some(distance)
}

/// How far `det[x y w]` can move when each coordinate moves by the tolerance.
fn facing_error_bound(job: &Job, source: &[Corner], extent: [f64; 4]) -> f64 {
    let bound = |v: [f64; 4]| [0, 1, 3].map(|r| dot(widen(job.planes.rows[r]).map(f64::abs), v.map(f64::abs)));
    let size = bound(extent);
    let edges = source.iter().map(|corner| bound(minus(corner.position, source[0].position)));
    let edge: [f64; 3] = edges.fold(size.map(|s| TOLERANCE * s), |most, e| from_fn(|i| most[i].max(e[i])));
    let term = |i: usize| edge[i] * size[(i + 1) % 3] * size[(i + 2) % 3];
    2.0 * TOLERANCE * (source.len() - 2) as f64 * (term(0) + term(1) + term(2))
}
