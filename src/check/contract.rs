//! Checks the promises that hold bit for bit.

use super::expectation::{Expectation, TOLERANCE};
use super::report::{CheckResult, Fault, require};
use crate::input::options::{Precision, Space};
use crate::output::clipped::Primitive;
use crate::reference::job::Job;
use crate::reference::output::project;
use crate::volume::planes::{dot, widen};

pub(crate) fn check_output(job: &Job, indices: &[u32], output: &Primitive) -> CheckResult {
    let layout = job.mesh.layout;
    let space = job.options.space;
    let is_clip_space =
        space == Space::Clip || (space == Space::Input && job.needs_positive_w() && job.planes.is_identity());
    for (position, vertex) in output.positions().zip(output.vertices()) {
        let broken = |what: &str| format!("{position:?} {what}");
        require(position.iter().all(|c| c.is_finite()), Fault::Contract, || broken("is not finite"))?;
        require(position[3] > 0.0 || (space == Space::Input && !is_clip_space), Fault::Contract, || {
            broken("has no positive w")
        })?;
        if is_clip_space || space == Space::Ndc {
            let w = if is_clip_space { position[3] } else { 1.0 };
            let excess = |(_, axis, bound): (usize, usize, f32)| {
                (position[axis] - bound * w) * if bound > 0.0 { 1.0 } else { -1.0 }
            };
            require(job.planes.sides().all(|side| excess(side) < f32::MIN_POSITIVE), Fault::Contract, || {
                broken("is outside the frustum")
            })?;
        }
        if space != Space::Input && !layout.has_w() {
            require(is_projection(job, layout.position_of(vertex), position), Fault::Misplaced, || {
                broken("is not its vertex, projected")
            })?;
        }
    }

    let provoking = job.mesh.vertex(indices[0]);
    let first = output.vertices().next().unwrap_or_default();
    let wrong =
        (0..layout.stride_words()).find(|&word| (first[word] ^ provoking[word]) & !job.interpolated_bits[word] != 0);
    require(wrong.is_none(), Fault::Attribute, || {
        format!("the flat word at byte {} is not the provoking vertex's", 4 * wrong.unwrap_or(0))
    })
}

fn is_projection(job: &Job, own: [f32; 4], projected: [f32; 4]) -> bool {
    let planes = &job.planes;
    let space = job.options.space;
    let sizes = planes.rows.map(|row| dot(widen(row).map(f64::abs), widen(own).map(f64::abs)));
    let error = 4.0 * TOLERANCE * sizes.into_iter().fold(0.0, f64::max);
    let should = widen(project(planes, space, own, 0));
    let ndc = widen(project(planes, Space::Ndc, own, 0));
    (0..4).all(|i| {
        let divided = error * ndc[3] * (ndc[i].abs() + f64::from(i < 3));
        let slack = match space {
            Space::Viewport => {
                divided * f64::from(planes.viewport_scale[i].abs())
                    + TOLERANCE * f64::from(planes.viewport_offset[i].abs())
            }
            Space::Ndc => divided,
            _ => error,
        };
        // Where w is within its own error of zero, the quotients can be anything.
        (f64::from(projected[i]) - should[i]).abs() <= slack || (space != Space::Clip && error * ndc[3] > 0.5)
    })
}

/// Checks that a primitive which no plane reaches has passed bit for bit.
pub(crate) fn check_untouched(expected: &Expectation, outputs: &[Primitive]) -> CheckResult {
    let job = expected.job;
    let indices = expected.indices;
    if !expected.is_untouched() || expected.sign < 0.0 || outputs.is_empty() {
        return Ok(());
    }
    let layout = job.mesh.layout;
    let keeps_position = !layout.has_w()
        || job.options.space == Space::Input
        || (job.options.space == Space::Clip && job.planes.is_identity());
    let is_copy = |vertex: &[u32], index: u32| {
        let mut words =
            (0..layout.stride_words()).filter(|word| keeps_position || !layout.position.words().contains(word));
        words.all(|word| (vertex[word] ^ job.mesh.vertex(index)[word]) & job.interpolated_bits[word] == 0)
    };
    let unchanged = match indices.len() {
        1..=3 => {
            outputs.len() == 1 && outputs[0].vertices().zip(indices).all(|(vertex, &index)| is_copy(vertex, index))
        }
        _ => outputs
            .iter()
            .flat_map(Primitive::vertices)
            .all(|vertex| indices.iter().any(|&index| is_copy(vertex, index))),
    };
    require(unchanged, Fault::Contract, || format!("it is wholly inside, but was changed to {outputs:?}"))
}

/// Checks that, in high precision, clip-space input has given the reference's own bits.
pub(crate) fn check_exact(job: &Job, outputs: &[Primitive], exact: &[Primitive]) -> CheckResult {
    if job.options.precision != Precision::High
        || !job.planes.is_identity()
        || !matches!(job.options.space, Space::Input | Space::Clip)
    {
        return Ok(());
    }
    let corners = |primitives: &[Primitive]| -> std::collections::BTreeSet<Vec<u32>> {
        primitives.iter().flat_map(Primitive::vertices).map(<[u32]>::to_vec).collect()
    };
    require(corners(outputs) == corners(exact), Fault::Contract, || {
        format!("it gave {outputs:?}, and the exact answer is {exact:?}")
    })
}
