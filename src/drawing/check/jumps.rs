//! Finds where the depth jumps, by casting a grid of rays and bisecting between neighbours, and looks for a line there.

use crate::check::report::{Fault, Report};
use crate::drawing::view::screen::Screen;
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::Line;

// These three are shares of the figure's size. The depth jumps if it changes by `MIN_JUMP` within `JUMP_WIDTH`, and a
// line must then be within `REACH`.
const MIN_JUMP: f64 = 0.01;
const JUMP_WIDTH: f64 = 4e-6;
const REACH: f64 = 1e-3;
/// The depth of a ray that meets nothing.
const BACKGROUND: f64 = 100.0;

/// A ray through a point of the screen, and the depth of what it meets first.
#[derive(Clone, Copy)]
struct Sample {
    point: DVec2,
    depth: f64,
}

struct Caster<'a> {
    screen: &'a Screen<'a>,
    /// The figure's size in view space.
    size: f64,
}

/// Adds a mismatch for each jump that has none of these lines near it. The lines are on the page.
pub(crate) fn check_jumps(screen: &Screen, lines: impl Iterator<Item = [[f64; 2]; 2]>, report: &mut Report) {
    let view = &screen.view;
    let Some([min, max]) = screen.bounds() else { return };
    let caster = Caster { screen, size: 2.0 * screen.figure.extent.radius * view.scale };
    let is_usable = |[from, to]: &[[f64; 2]; 2]| DVec2::from(*from).distance_squared((*to).into()).is_normal();
    let tree = RTree::bulk_load(lines.filter(is_usable).map(|[from, to]| Line::new(from, to)).collect());
    for jump in caster.jumps(min, max) {
        let on_screen: f64 = (REACH * caster.size + 8.0 * view.tolerance) / caster.divisor(jump);
        let point: DVec2 = view.to_page(jump.point);
        let reach: f64 = point.distance(view.to_page(jump.point + DVec2::X * on_screen.max(REACH * min.distance(max))));
        if tree.locate_within_distance(point.into(), reach * reach).next().is_none() {
            let detail: String = format!("the depth jumps at {point} on the page, and no line is drawn there");
            report.add(None, (Fault::Missing, detail), || None);
        }
    }
}

impl Caster<'_> {
    /// The nearer side of each jump that a grid over these bounds finds. A figure with more detail gets a finer grid.
    fn jumps(&self, min: DVec2, max: DVec2) -> Vec<Sample> {
        let across: usize = (4 * self.screen.figure.triangles.len().isqrt()).clamp(32, 300);
        // The grid reaches past the figure, by amounts that keep its rays off round coordinates.
        let at = |number: usize| {
            let cell = DVec2::new((number % across) as f64, (number / across) as f64);
            let point: DVec2 = min + (max - min) * ((cell - DVec2::new(0.4142, 0.7321)) / (across as f64 - 2.1416));
            let frame: DVec2 = if self.screen.view.is_perspective { self.screen.view.half_frame } else { DVec2::MAX };
            point.clamp(-0.999 * frame, 0.999 * frame)
        };
        let samples: Vec<Sample> = (0..across * across).into_par_iter().map(|number| self.cast(at(number))).collect();
        let after = |number: usize| {
            let right: Option<&Sample> = samples.get(number + 1).filter(|_| number % across + 1 < across);
            let sample: Sample = samples[number];
            [right, samples.get(number + across)].map(|other| self.jump_between(sample, *other?))
        };
        (0..samples.len()).into_par_iter().flat_map_iter(after).flatten_iter().collect()
    }

    fn jump_between(&self, a: Sample, b: Sample) -> Option<Sample> {
        let view = &self.screen.view;
        let [mut near, mut far] = if a.depth < b.depth { [a, b] } else { [b, a] };
        let is_jump = |near: Sample, far: Sample| far.depth - near.depth > MIN_JUMP * self.size;
        for _ in 0..f64::MANTISSA_DIGITS {
            if !is_jump(near, far) || near.point.distance(far.point) * self.divisor(near) <= JUMP_WIDTH * self.size {
                break;
            }
            let middle: Sample = self.cast(near.point.midpoint(far.point));
            *(if middle.depth - near.depth > far.depth - middle.depth { &mut far } else { &mut near }) = middle;
        }
        // A camera's near and far planes end a surface with no line.
        let is_cropped: bool =
            near.depth < view.near + MIN_JUMP * self.size || near.depth > view.far - MIN_JUMP * self.size;
        // Through a crack that is within the tolerance, at most two opposite rays of a ring see past the surface.
        let is_crack = || {
            let radius: f64 = 6.0 * view.tolerance / self.divisor(near);
            let ring =
                (0..8).map(|k| far.point + radius * DVec2::from_angle(f64::from(k) * std::f64::consts::FRAC_PI_4));
            ring.filter(|&point| is_jump(near, self.cast(point))).count() <= 2
        };
        (is_jump(near, far) && !is_cropped && !is_crack()).then_some(near)
    }

    /// What a length at a sample's depth is divided by on the screen.
    fn divisor(&self, sample: Sample) -> f64 {
        if self.screen.view.is_perspective { sample.depth } else { 1.0 }
    }

    /// Intersects a ray with the triangles, after Möller and Trumbore, "Fast, minimum storage ray-triangle
    /// intersection" (1997). The ray's parameter is the depth.
    fn cast(&self, point: DVec2) -> Sample {
        let view = &self.screen.view;
        let (start, direction) =
            if view.is_perspective { (DVec3::ZERO, point.extend(1.0)) } else { (point.extend(0.0), DVec3::Z) };
        let depth_of = |[a, b, c]: [DVec3; 3]| {
            let across: DVec3 = direction.cross(c - a);
            let upright: DVec3 = (start - a).cross(b - a);
            let DVec3 { x: u, y: v, z: depth } =
                DVec3::new(across.dot(start - a), upright.dot(direction), upright.dot(c - a)) / across.dot(b - a);
            (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && depth >= view.near && depth <= view.far).then_some(depth)
        };
        let shape: [DVec2; 1] = [point];
        let depths = self.screen.near(&shape).filter_map(|(_, facet)| depth_of(facet.corners));
        Sample { point, depth: depths.fold(BACKGROUND, f64::min) }
    }
}
