//! Checks that the output primitives leave out what a cutaway removes, and no more.

use super::chart::{Point, area, cross, perimeter};
use super::expectation::Expectation;
use super::report::{CheckResult, Fault, require};
use crate::math::ring::edges;
use crate::output::clipped::Primitive;
use crate::reference::corner::Corner;

/// Checks one piece. `shapes` are its output primitives in the chart.
pub(crate) fn check(expected: &Expectation, outputs: &[Primitive], shapes: &[Vec<Point>]) -> CheckResult {
    let surely_removed: Vec<Corner> = expected.removed(-1.0, 1.0);
    let is_all_removed = (0..expected.source.len()).all(|k| surely_removed.iter().any(|c| c.source == Some(k)));
    require(outputs.is_empty() || !is_all_removed, Fault::Misplaced, || {
        format!("it is wholly in the cutaway, but gave {:?}", outputs[0])
    })?;
    let is_face: bool = expected.source.len() > 2;
    require(is_face || outputs.len() <= expected.source.len(), Fault::Doubled, || {
        format!("it gave {} primitives", outputs.len())
    })?;

    let flat = |ring: &[Corner]| expected.chart.flatten_all(&expected.positions(ring));
    let size = |ring: &[Point]| if is_face { area(ring).abs() } else { span_of(ring).map_or(0.0, |[a, b]| b - a) };
    let common =
        |shape: &[Point], ring: &[Point]| if is_face { common_area(shape, ring) } else { common_length(shape, ring) };
    let covered_of = |ring: &[Point]| -> f64 { shapes.iter().map(|shape| common(shape, ring)).sum() };
    let inner = flat(&expected.clip(1.0));
    let outer = flat(&expected.clip(-1.0));
    let slack: f64 = 4.0 * expected.tolerance * if is_face { perimeter(&outer) + expected.tolerance } else { 1.0 };

    let intruding: f64 = covered_of(&flat(&surely_removed));
    require(intruding <= slack, Fault::Misplaced, || format!("{intruding:e} of the output is in the cutaway"))?;
    let covered: f64 = shapes.iter().map(|shape| size(shape)).sum();
    let found = |is: f64, should: f64| move || format!("the output covers {is:e}, and should cover {should:e}");
    let most: f64 = size(&outer) - size(&flat(&surely_removed));
    require(covered <= most + slack, Fault::Doubled, found(covered, most))?;
    // What covers the doubtful rim of the cutaway must not make up for a hole elsewhere.
    let perhaps_removed: Vec<Point> = flat(&expected.removed(1.0, -1.0));
    let outside = covered - covered_of(&perhaps_removed);
    let least = size(&inner) - size(&perhaps_removed);
    require(outside >= least - slack, Fault::Missing, found(outside, least))
}

/// The least and the greatest x.
fn span_of(points: &[Point]) -> Option<[f64; 2]> {
    points.iter().map(|point| [point[0]; 2]).reduce(|[least, most], [x, _]| [least.min(x), most.max(x)])
}

fn common_length(a: &[Point], b: &[Point]) -> f64 {
    span_of(a).zip(span_of(b)).map_or(0.0, |(a, b)| (a[1].min(b[1]) - a[0].max(b[0])).max(0.0))
}

/// The area of `ring` that is inside a triangle.
fn common_area(triangle: &[Point], ring: &[Point]) -> f64 {
    let whole: f64 = area(triangle);
    let mut left: Vec<Point> = ring.to_vec();
    for (a, b) in edges(triangle) {
        let height = |point: Point| whole.signum() * cross(a, b, point);
        let mut kept: Vec<Point> = Vec::new();
        for (from, to) in edges(&left) {
            if height(from) >= 0.0 {
                kept.push(from);
            }
            if (height(from) < 0.0) != (height(to) < 0.0) {
                let share: f64 = height(from) / (height(from) - height(to));
                kept.push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
            }
        }
        left = kept;
    }
    area(&left).abs().min(whole.abs())
}
