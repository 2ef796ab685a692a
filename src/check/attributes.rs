//! Whether each output vertex has the attributes that belong to its position.

use super::chart::{cross, length, minus, span};
use super::expectation::{Expectation, TOLERANCE};
use super::{Fault, Verdict, require};
use crate::planes::{dot, widen};
use crate::reference::attribute_at;
use crate::{Format, Interpolation, Primitive};

/// The weight of each source corner at a position, and how far the position's tolerance can move it.
struct Located {
    weights: Vec<f64>,
    doubts: Vec<f64>,
}

fn locate(expected: &Expectation, position: [f64; 4]) -> Option<Located> {
    let corners = expected.positions(&expected.source);
    let (point, tolerance) = (expected.chart.flatten(position), 2.0 * expected.tolerance);
    let located = match expected.chart.flatten_all(&corners)[..] {
        [_] => Located { weights: vec![1.0], doubts: vec![0.0] },
        [_, [end, _]] => {
            Located { weights: vec![1.0 - point[0] / end, point[0] / end], doubts: vec![tolerance / end; 2] }
        }
        [a, b, c] => {
            let (whole, opposite) = (cross(a, b, c), [(b, c), (c, a), (a, b)]);
            let weights = opposite.map(|(p, q)| cross(p, q, point) / whole).to_vec();
            Located { weights, doubts: opposite.map(|(p, q)| tolerance * span(p, q) / whole.abs()).to_vec() }
        }
        // Inside a polygon, weights depend on the path of the cuts. So the nearest reference corner gives them.
        _ => {
            let ring = expected.clip(0.0);
            let gaps = expected.positions(&ring).into_iter().map(|corner| length(minus(corner, position)));
            let (nearest, gap) = gaps.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
            let sides = (0..corners.len()).map(|i| length(minus(corners[i], corners[(i + 1) % corners.len()])));
            let doubt = 16.0 * (gap + tolerance) / sides.fold(f64::INFINITY, f64::min);
            Located { weights: ring[nearest].weights[..corners.len()].to_vec(), doubts: vec![doubt; corners.len()] }
        }
    };
    // In a sliver the position says nothing about the weights.
    located.doubts.iter().all(|&doubt| doubt < 0.25).then_some(located)
}

pub(super) fn check(expected: &Expectation, output: &Primitive) -> Verdict {
    let (job, indices) = (expected.job, expected.indices);
    let interpolated =
        || job.mesh.layout.attributes.iter().enumerate().filter(|(_, a)| a.interpolation != Interpolation::Flat);
    if interpolated().next().is_none() {
        return Ok(());
    }
    for (vertex, position) in output.vertices().zip(expected.positions_of(output)) {
        let Some(Located { weights, doubts }) = locate(expected, position) else { continue };
        for (number, attribute) in interpolated() {
            let factor = |k: usize| match attribute.interpolation {
                Interpolation::Linear => dot(widen(job.planes.rows[3]), expected.source[k].position),
                _ => 1.0,
            };
            let sum = |term: &dyn Fn(usize) -> f64| (0..indices.len()).map(term).sum::<f64>();
            let least_total = sum(&|k| weights[k] * factor(k) - doubts[k] * factor(k).abs());
            let (should, is) =
                (attribute_at(job, indices, &expected.source, attribute, &weights), attribute.stored(vertex));
            for i in (0..attribute.format.component_count()).filter(|_| least_total > 0.0) {
                let value = |k: usize| f64::from(attribute.stored(job.mesh.vertex(indices[k]))[i]);
                let spread =
                    |k: usize| doubts[k] * (value(k) - should[i]).abs() + TOLERANCE * (weights[k] * value(k)).abs();
                let mut slack = sum(&|k| factor(k).abs() * spread(k)) / least_total + f64::from(f32::MIN_POSITIVE);
                let mut should = should[i];
                if attribute.format == Format::Unorm8x4 {
                    (should, slack) = (should.clamp(0.0, 255.0), slack + 0.5);
                }
                let agrees = !((slack + should.abs()) as f32).is_finite() || (f64::from(is[i]) - should).abs() <= slack;
                require(agrees, Fault::Attribute, || {
                    format!("component {i} of attribute {number} is {} at {position:?}, and should be {should}", is[i])
                })?;
            }
        }
    }
    Ok(())
}
