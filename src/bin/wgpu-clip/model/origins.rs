//! Chooses the points that positions are measured from, so that `f32` is enough for a model that is far from zero.

use super::bounds::Bounds;
use glam::DVec3;

/// A group is far if it is more than this many times its size from zero.
const FAR: f64 = 16.0;
/// A group that `f32` holds exactly has only its new vertices to lose, so it is far only from this distance on.
const FAR_IF_EXACT: f64 = 1024.0;
/// Parts are in different groups if the space between them is this many times the largest part.
const APART: f64 = 64.0;
const MAX_GROUPS: usize = 256;

/// Parts that are near each other, and are clipped together from one origin. Nearly all files have one group, whose
/// origin is zero.
pub struct OriginGroup {
    pub origin: DVec3,
    pub parts: Vec<usize>,
}

pub fn is_f32(position: DVec3) -> bool {
    position.as_vec3().as_dvec3() == position
}

/// Chooses an origin: zero, or a round point so near the bounds that an `f32` within them can be measured from it with
/// no rounding.
pub fn origin_near(bounds: Bounds, is_exact: impl FnOnce() -> bool) -> DVec3 {
    let center: DVec3 = bounds.center();
    let distance: f64 = center.abs().max_element();
    let size: f64 = bounds.size().max(distance * f64::EPSILON);
    if distance <= FAR * size || (distance <= FAR_IF_EXACT * size && is_exact()) {
        return DVec3::ZERO;
    }
    let step: f64 = size.log2().ceil().exp2();
    center.map(|along| if along.abs() > 4.0 * size { (along / step).round() * step } else { 0.0 })
}

/// The numbers of the parts of each group.
pub fn group_parts(bounds: &[Bounds]) -> Vec<Vec<usize>> {
    let (empty, all): (Vec<usize>, Vec<usize>) = (0..bounds.len()).partition(|&part| bounds[part].is_empty());
    let whole: f64 = bounds.iter().copied().fold(Bounds::EMPTY, Bounds::union).size();
    let mut gap: f64 = (APART * bounds.iter().map(Bounds::size).fold(0.0, f64::max)).max(whole * 1e-6);
    loop {
        let mut groups: Vec<Vec<usize>> = vec![all.clone()];
        for axis in 0..3 {
            groups = groups.into_iter().flat_map(|parts| split(parts, bounds, axis, gap)).collect();
        }
        if groups.len() <= MAX_GROUPS {
            groups[0].extend(empty);
            return groups;
        }
        gap *= 4.0;
    }
}

/// Splits the parts wherever more than `gap` is free along an axis.
fn split(mut parts: Vec<usize>, bounds: &[Bounds], axis: usize, gap: f64) -> Vec<Vec<usize>> {
    parts.sort_by(|&a, &b| bounds[a].min[axis].total_cmp(&bounds[b].min[axis]));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group: Vec<usize> = Vec::new();
    let mut reach: f64 = f64::NEG_INFINITY;
    for part in parts {
        if !group.is_empty() && bounds[part].min[axis] - reach > gap {
            groups.push(std::mem::take(&mut group));
        }
        reach = reach.max(bounds[part].max[axis]);
        group.push(part);
    }
    groups.push(group);
    groups
}
