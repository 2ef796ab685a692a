//! Whether output primitives cover a piece once, and the right way round.

use super::chart::{Point, area, distance_to_edges, length, perimeter, signed_distance};
use super::expectation::Expectation;
use super::{Fault, Verdict, cutaway, require};
use crate::Primitive;

/// A warped polygon has no plane to measure in. Its outline is compared, to this many tolerances.
const WARPED_SLACK: f64 = 1024.0;

pub(super) fn check(expected: &Expectation, outputs: &[Primitive]) -> Verdict {
    if outputs.is_empty() && expected.optional {
        return Ok(());
    }
    if expected.is_warped() {
        return check_outline(expected, outputs);
    }
    let (chart, tolerance) = (&expected.chart, expected.tolerance);
    let flat = |shift: f64| chart.flatten_all(&expected.positions(&expected.clip(shift)));
    let (inner, outer) = (flat(1.0), flat(-1.0));
    let shapes: Vec<Vec<Point>> =
        outputs.iter().map(|output| chart.flatten_all(&expected.positions_of(output))).collect();
    let is_fat = |ring: &[Point]| area(ring).abs() > tolerance * perimeter(ring);

    for (output, shape) in outputs.iter().zip(&shapes) {
        for (position, &point) in expected.positions_of(output).into_iter().zip(shape) {
            let gap = signed_distance(point, &outer).max(0.0).hypot(length(chart.residual(position)));
            require(gap <= tolerance, Fault::Misplaced, || format!("{output:?} is {gap:e} from what should be kept"))?;
        }
        let reversed = match shape[..] {
            [start, end] => end[0] < start[0] - 2.0 * tolerance,
            _ => area(shape) < 0.0 && is_fat(shape),
        };
        require(!reversed, Fault::Flipped, || format!("{output:?} runs against its source"))?;
    }

    // A cut leaves little enough of a sliver, or of a very short line, to round it away.
    let is_face = expected.source.len() > 2;
    let is_substantial = if is_face { is_fat(&inner) } else { perimeter(&inner) > 4.0 * tolerance };
    let perhaps_removed: Vec<Point> = chart.flatten_all(&expected.positions(&expected.removed(-1.0, -1.0)));
    let kept_corners = inner.iter().filter(|&&corner| signed_distance(corner, &perhaps_removed) > tolerance);
    for &corner in kept_corners.filter(|_| is_substantial || expected.is_untouched()) {
        let gap = shapes.iter().map(|shape| signed_distance(corner, shape)).fold(f64::INFINITY, f64::min);
        require(gap <= tolerance, Fault::Missing, || {
            format!("a corner of what should be kept is {gap:e} from the output")
        })?;
    }
    if expected.cutaway.is_some() {
        cutaway::check(expected, outputs, &shapes)?;
    } else if is_face {
        let covered: f64 = shapes.iter().map(|shape| area(shape).abs()).sum();
        let slack: f64 = 2.0 * tolerance * (perimeter(&outer) + tolerance);
        let found = |should: f64| move || format!("the output's area is {covered:e}, and should be {should:e}");
        require(covered >= area(&inner) - slack, Fault::Missing, found(area(&inner)))?;
        require(covered <= area(&outer) + slack, Fault::Doubled, found(area(&outer)))?;
    } else {
        require(outputs.len() <= 1, Fault::Doubled, || format!("it gave {} primitives", outputs.len()))?;
    }
    for (i, shape) in shapes.iter().enumerate().filter(|(_, shape)| is_fat(shape)) {
        let center: Point = [0, 1].map(|axis| shape.iter().map(|point| point[axis]).sum::<f64>() / 3.0);
        let overlaps =
            shapes.iter().enumerate().any(|(j, other)| j != i && signed_distance(center, other) < -tolerance);
        require(!overlaps, Fault::Doubled, || format!("{:?} lies on another triangle", outputs[i]))?;
    }
    Ok(())
}

fn check_outline(expected: &Expectation, outputs: &[Primitive]) -> Verdict {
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
