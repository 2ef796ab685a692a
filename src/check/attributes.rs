//! Checks that each output vertex has the attributes that belong to its position.

use super::chart::{cross, length, minus, span};
use super::expectation::{Expectation, TOLERANCE};
use super::report::{CheckResult, Fault, require};
use crate::output::clipped::Primitive;
use crate::reference::float::attribute_at;
use crate::vertex::attribute::{Attribute, Interpolation};
use crate::vertex::format::{Format, Kind};
use crate::volume::planes::{dot, widen};
use std::array::from_fn;

/// The weight of each source corner at a position, and how far the position's tolerance can move it.
struct Located {
    weights: Vec<f64>,
    error_bounds: Vec<f64>,
}

fn locate(expected: &Expectation, position: [f64; 4]) -> Option<Located> {
    let corners = expected.positions(&expected.source);
    let point = expected.chart.flatten(position);
    let tolerance = 2.0 * expected.tolerance;
    let located = match expected.chart.flatten_all(&corners)[..] {
        [_] => Located { weights: vec![1.0], error_bounds: vec![0.0] },
        [_, [end, _]] => {
            Located { weights: vec![1.0 - point[0] / end, point[0] / end], error_bounds: vec![tolerance / end; 2] }
        }
        [a, b, c] => {
            let whole = cross(a, b, c);
            let opposite = [(b, c), (c, a), (a, b)];
            let weights = opposite.map(|(p, q)| cross(p, q, point) / whole).to_vec();
            Located { weights, error_bounds: opposite.map(|(p, q)| tolerance * span(p, q) / whole.abs()).to_vec() }
        }
        // Inside a polygon, weights depend on the path of the cuts. So the nearest reference corner gives them.
        _ => {
            let ring = expected.clip(0.0);
            let gaps = expected.positions(&ring).into_iter().map(|corner| length(minus(corner, position)));
            let (nearest, gap) = gaps.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
            let sides = (0..corners.len()).map(|i| length(minus(corners[i], corners[(i + 1) % corners.len()])));
            let error_bound = 16.0 * (gap + tolerance) / sides.fold(f64::INFINITY, f64::min);
            Located {
                weights: ring[nearest].weights[..corners.len()].to_vec(),
                error_bounds: vec![error_bound; corners.len()],
            }
        }
    };
    // In a sliver the position says nothing about the weights.
    located.error_bounds.iter().all(|&error_bound| error_bound < 0.25).then_some(located)
}

pub(crate) fn check(expected: &Expectation, output: &Primitive) -> CheckResult {
    let attributes: &[Attribute] = &expected.job.mesh.layout.attributes;
    if attributes.iter().all(Attribute::is_flat) {
        return Ok(());
    }
    for (vertex, position) in output.vertices().zip(expected.positions_of(output)) {
        let Some(located) = locate(expected, position) else { continue };
        for (number, attribute) in attributes.iter().enumerate().filter(|(_, attribute)| !attribute.is_flat()) {
            let found: [f32; 4] = attribute.stored(vertex);
            if let Some((i, should)) = wrong_component(expected, &located, attribute, found) {
                let detail = format!(
                    "component {i} of attribute {number} is {} at {position:?}, and should be {should}",
                    found[i]
                );
                return Err((Fault::Attribute, detail));
            }
        }
    }
    Ok(())
}

/// The first component of `found` that is further off than the error bounds of the weights allow, with its right value.
fn wrong_component(
    expected: &Expectation,
    located: &Located,
    attribute: &Attribute,
    found: [f32; 4],
) -> Option<(usize, f64)> {
    let Expectation { job, indices, source, .. } = expected;
    let Located { weights, error_bounds } = located;
    // What each corner's weight is multiplied by: its w, for an attribute that is linear on the screen.
    let factor = |k: usize| match attribute.interpolation {
        Interpolation::Linear => dot(widen(job.planes.rows[3]), source[k].position),
        _ => 1.0,
    };
    let sum = |term: &dyn Fn(usize) -> f64| (0..indices.len()).map(term).sum::<f64>();
    let min_total: f64 = sum(&|k| weights[k] * factor(k) - error_bounds[k] * factor(k).abs());
    let should: [f64; 4] = attribute_at(job, indices, source, attribute, weights);
    (0..attribute.format.component_count()).filter(|_| min_total > 0.0).find_map(|i| {
        let value = |k: usize| f64::from(attribute.stored(job.mesh.vertex(indices[k]))[i]);
        let spread =
            |k: usize| error_bounds[k] * (value(k) - should[i]).abs() + TOLERANCE * (weights[k] * value(k)).abs();
        let slack: f64 = sum(&|k| factor(k).abs() * spread(k)) / min_total + f64::from(f32::MIN_POSITIVE);
        let (should, slack) = as_stored(attribute.format, i, should[i], slack);
        let agrees = !((slack + should.abs()) as f32).is_finite() || (f64::from(found[i]) - should).abs() <= slack;
        (!agrees).then_some((i, should))
    })
}

/// The value and the slack that are left once the format has clamped and rounded a component.
fn as_stored(format: Format, component: usize, value: f64, slack: f64) -> (f64, f64) {
    let unit = f64::from(format.unit(component));
    let size: f64 = value.abs() + slack;
    match format.kind() {
        Kind::Unorm => (value.clamp(0.0, unit), slack + 0.5),
        Kind::Snorm => (value.clamp(-unit, unit), slack + 0.5),
        Kind::Half if size > f64::from(half::f16::MAX) => (value, f64::INFINITY),
        Kind::Half => (
            value,
            slack + size * f64::from(half::f16::EPSILON) / 2.0 + f64::from(half::f16::MIN_POSITIVE_SUBNORMAL) / 2.0,
        ),
        Kind::Float | Kind::Uint | Kind::Sint => (value, slack),
    }
}

/// Checks that each origin names the source's own corners, with the weights that belong to the vertex's position.
pub(crate) fn check_origins(expected: &Expectation, output: &Primitive) -> CheckResult {
    let indices: &[u32] = expected.indices;
    for ((corners, weights), position) in output.origins().zip(expected.positions_of(output)) {
        let wrong = || format!("the vertex at {position:?} has the origin {corners:?} with the weights {weights:?}");
        let total: f64 = weights.iter().copied().map(f64::from).sum();
        let is_a_mean: bool = (total - 1.0).abs() <= TOLERANCE && weights.iter().all(|&weight| weight >= 0.0);
        require(is_a_mean && corners.iter().all(|corner| indices.contains(corner)), Fault::Attribute, wrong)?;
        let Some(located) = locate(expected, position) else { continue };
        let share: [f64; 3] = from_fn(|k| {
            let of_corner = corners.iter().zip(weights).filter(|(corner, _)| indices.get(k) == Some(corner));
            of_corner.map(|(_, weight)| f64::from(weight)).sum()
        });
        let agrees = |k: usize| (share[k] - located.weights[k]).abs() <= located.error_bounds[k] + TOLERANCE;
        require((0..indices.len()).all(agrees), Fault::Attribute, wrong)?;
    }
    Ok(())
}
