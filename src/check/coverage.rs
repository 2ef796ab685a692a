//! Checks that the output primitives cover a piece once, and the right way round.

use super::chart::{Point, area, distance_to_edges, length, perimeter, signed_distance};
use super::cutaway;
use super::expectation::Expectation;
use super::report::{CheckResult, Fault, require};
use crate::output::clipped::Primitive;

/// A warped polygon has no plane to measure in. Its outline is compared, to this many tolerances, as `check` documents.
const WARPED_SLACK: f64 = 1024.0;

pub(crate) fn check(expected: &Expectation, outputs: &[Primitive]) -> CheckResult {
    if outputs.is_empty() && expected.optional {
        return Ok(());
    }
    if expected.is_warped() {
        return check_outline(expected, outputs);
    }
    let flat = |shift: f64| expected.chart.flatten_all(&expected.positions(&expected.clip(shift)));
    let coverage = Coverage {
        expected,
        outputs,
        shapes: outputs.iter().map(|output| expected.chart.flatten_all(&expected.positions_of(output))).collect(),
        inner: flat(1.0),
        outer: flat(-1.0),
    };
    coverage.check_each_is_in_place()?;
    coverage.check_corners_are_reached()?;
    coverage.check_amount()?;
    coverage.check_none_overlap()
}

/// A flat piece and its output, in the chart.
struct Coverage<'a> {
    expected: &'a Expectation<'a>,
    outputs: &'a [Primitive<'a>],
    shapes: Vec<Vec<Point>>,
    /// The polygon that must be kept, and the polygon that may be.
    inner: Vec<Point>,
    outer: Vec<Point>,
}

impl Coverage<'_> {
    fn is_face(&self) -> bool {
        self.expected.source.len() > 2
    }

    /// Whether a ring is thicker than the tolerance.
    fn is_fat(&self, ring: &[Point]) -> bool {
        area(ring).abs() > self.expected.tolerance * perimeter(ring)
    }

    fn check_each_is_in_place(&self) -> CheckResult {
        let Expectation { chart, tolerance, .. } = self.expected;
        for (output, shape) in self.outputs.iter().zip(&self.shapes) {
            for (position, &point) in self.expected.positions_of(output).into_iter().zip(shape) {
                let gap: f64 = signed_distance(point, &self.outer).max(0.0).hypot(length(chart.residual(position)));
                require(gap <= *tolerance, Fault::Misplaced, || {
                    format!("{output:?} is {gap:e} from what should be kept")
                })?;
            }
            let is_reversed: bool = match shape[..] {
                [start, end] => end[0] < start[0] - 2.0 * tolerance,
                _ => area(shape) < 0.0 && self.is_fat(shape),
            };
            require(!is_reversed, Fault::Flipped, || format!("{output:?} runs against its source"))?;
        }
        Ok(())
    }

    fn check_corners_are_reached(&self) -> CheckResult {
        let Self { expected, shapes, inner, .. } = self;
        let tolerance: f64 = expected.tolerance;
        // A cut leaves little enough of a sliver, or of a very short line, to round it away.
        let is_substantial: bool = if self.is_face() { self.is_fat(inner) } else { perimeter(inner) > 4.0 * tolerance };
        if !is_substantial && !expected.is_untouched() {
            return Ok(());
        }
        let perhaps_removed: Vec<Point> =
            expected.chart.flatten_all(&expected.positions(&expected.removed(-1.0, -1.0)));
        for &corner in inner.iter().filter(|&&corner| signed_distance(corner, &perhaps_removed) > tolerance) {
            let gap: f64 = shapes.iter().map(|shape| signed_distance(corner, shape)).fold(f64::INFINITY, f64::min);
            require(gap <= tolerance, Fault::Missing, || {
                format!("a corner of what should be kept is {gap:e} from the output")
            })?;
        }
        Ok(())
    }

    fn check_amount(&self) -> CheckResult {
        let Self { expected, outputs, shapes, inner, outer } = self;
        if expected.cutaway.is_some() {
            return cutaway::check(expected, outputs, shapes);
        }
        if !self.is_face() {
            return require(outputs.len() <= 1, Fault::Doubled, || format!("it gave {} primitives", outputs.len()));
        }
        let covered: f64 = shapes.iter().map(|shape| area(shape).abs()).sum();
        let slack: f64 = 2.0 * expected.tolerance * (perimeter(outer) + expected.tolerance);
        let found = |should: f64| move || format!("the output's area is {covered:e}, and should be {should:e}");
        require(covered >= area(inner) - slack, Fault::Missing, found(area(inner)))?;
        require(covered <= area(outer) + slack, Fault::Doubled, found(area(outer)))
    }

    fn check_none_overlap(&self) -> CheckResult {
        for (i, shape) in self.shapes.iter().enumerate().filter(|(_, shape)| self.is_fat(shape)) {
            let center: Point = [0, 1].map(|axis| shape.iter().map(|point| point[axis]).sum::<f64>() / 3.0);
            let covers_center = |other: &[Point]| signed_distance(center, other) < -self.expected.tolerance;
            let overlaps: bool = self.shapes.iter().enumerate().any(|(j, other)| j != i && covers_center(other));
            require(!overlaps, Fault::Doubled, || format!("{:?} lies on another triangle", self.outputs[i]))?;
        }
        Ok(())
    }
}

fn check_outline(expected: &Expectation, outputs: &[Primitive]) -> CheckResult {
    let tolerance = WARPED_SLACK * expected.tolerance;
    let rings = [-1.0, 0.0, 1.0].map(|shift| expected.positions(&expected.clip(shift)));
    let shapes: Vec<Vec<[f64; 4]>> = outputs.iter().map(|output| expected.positions_of(output)).collect();
    for (output, shape) in outputs.iter().zip(&shapes) {
        let near = |&position: &[f64; 4]| rings.iter().any(|ring| distance_to_edges(position, ring) <= tolerance);
        require(shape.iter().all(near), Fault::Misplaced, || {
            format!("{output:?} is off the outline of what should be kept")
        })?;
    }
    let reached = |&corner: &[f64; 4]| shapes.iter().any(|shape| distance_to_edges(corner, shape) <= tolerance);
    require(rings[2].iter().all(reached), Fault::Missing, || {
        "a corner of what should be kept is not in the output".into()
    })?;
    let most = expected.source.len() + expected.boundaries.len() - 2;
    require(outputs.len() <= most, Fault::Doubled, || {
        format!("it gave {} triangles, and needs at most {most}", outputs.len())
    })
}
