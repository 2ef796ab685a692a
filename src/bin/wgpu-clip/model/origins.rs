//! Chooses the points that positions are measured from, so that `f32` is enough for a model that is far from zero.

use super::{Bounds, Kind, Model, Part};
use glam::DVec3;

/// A site is far if it is more than this many times its size from zero.
const FAR: f64 = 16.0;
/// The same for one that `f32` holds exactly, which has only its new vertices to lose.
const FAR_IF_EXACT: f64 = 1024.0;
/// Parts are on different sites if the space between them is this many times the largest part.
const APART: f64 = 64.0;
const MOST_SITES: usize = 256;

/// Parts that are near each other, and are clipped together. Nearly all files have one site, whose origin is zero.
pub struct Site {
    pub origin: DVec3,
    pub parts: Vec<usize>,
}

pub fn is_f32(position: DVec3) -> bool {
    position.as_vec3().as_dvec3() == position
}

/// Zero, or a round point so near the bounds that an `f32` within them can be measured from it with no rounding.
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

pub(super) fn choose(model: &mut Model) {
    let in_world = |part: &Part| Some(part.bounds.moved(&part.to_world)).filter(|bounds| bounds.size().is_finite());
    let bounds: Vec<Bounds> = model.parts.iter().map(|part| in_world(part).unwrap_or(Bounds::EMPTY)).collect();
    for parts in gather(&bounds) {
        let is_exact = |part: &Part| {
            model.meshes[part.mesh].positions().all(|position| is_f32(part.to_world.transform_point3(position)))
        };
        let together: Bounds = parts.iter().map(|&part| bounds[part]).fold(Bounds::EMPTY, Bounds::union);
        let origin: DVec3 = origin_near(together, || parts.iter().all(|&part| is_exact(&model.parts[part])));
        for &part in &parts {
            model.parts[part].origin = origin;
        }
        match model.sites.iter_mut().find(|site| site.origin == origin) {
            Some(site) => site.parts.extend(parts),
            None => model.sites.push(Site { origin, parts }),
        }
    }
    for site in &mut model.sites {
        site.parts.sort_unstable();
    }
    if let Some(shift) = model.parts.iter().filter_map(|part| harmful_rounding(model, part)).reduce(f64::max) {
        model.notes.push(format!(
            "a part is too large for its detail, so its positions were rounded by up to {shift:.1e}; \
             make what is far apart separate objects"
        ));
    }
}

/// The numbers of the parts of each site.
fn gather(bounds: &[Bounds]) -> Vec<Vec<usize>> {
    let (empty, all): (Vec<usize>, Vec<usize>) = (0..bounds.len()).partition(|&part| bounds[part].is_empty());
    let whole: f64 = bounds.iter().copied().fold(Bounds::EMPTY, Bounds::union).size();
    let mut gap: f64 = (APART * bounds.iter().map(Bounds::size).fold(0.0, f64::max)).max(whole * 1e-6);
    loop {
        let mut sites: Vec<Vec<usize>> = vec![all.clone()];
        for axis in 0..3 {
            sites = sites.into_iter().flat_map(|parts| split(parts, bounds, axis, gap)).collect();
        }
        if sites.len() <= MOST_SITES {
            sites[0].extend(empty);
            return sites;
        }
        gap *= 4.0;
    }
}

/// Splits the parts wherever more than `gap` is free along an axis.
fn split(mut parts: Vec<usize>, bounds: &[Bounds], axis: usize, gap: f64) -> Vec<Vec<usize>> {
    parts.sort_by(|&a, &b| bounds[a].least[axis].total_cmp(&bounds[b].least[axis]));
    let mut sites: Vec<Vec<usize>> = Vec::new();
    let mut site: Vec<usize> = Vec::new();
    let mut reach: f64 = f64::NEG_INFINITY;
    for part in parts {
        if !site.is_empty() && bounds[part].least[axis] - reach > gap {
            sites.push(std::mem::take(&mut site));
        }
        reach = reach.max(bounds[part].most[axis]);
        site.push(part);
    }
    sites.push(site);
    sites
}

/// How far rounding moves a part's vertices, if that is over a hundredth of an edge in a tenth of a sample of them.
fn harmful_rounding(model: &Model, part: &Part) -> Option<f64> {
    const SAMPLES_IN_A_PATCH: usize = 64;
    let mut sample_count: usize = 0;
    let mut shifts: Vec<f64> = Vec::new();
    for patch in model.meshes[part.mesh].patches.iter().filter(|patch| patch.kind == Kind::Triangles) {
        for corners in patch.indices.as_chunks::<3>().0.iter().step_by(1 + patch.count() / SAMPLES_IN_A_PATCH) {
            let own: [DVec3; 3] = corners.map(|vertex| patch.positions[vertex as usize]);
            let [a, b, c] = own.map(|position| part.to_world.transform_point3(position));
            let middle_edge: f64 = {
                let mut edges: [f64; 3] = [a.distance(b), b.distance(c), c.distance(a)];
                edges.sort_by(f64::total_cmp);
                edges[1]
            };
            let shift: f64 = part.place(own[0]).distance(a);
            sample_count += 1;
            if middle_edge > 0.0 && shift > middle_edge / 100.0 {
                shifts.push(shift);
            }
        }
    }
    if 10 * shifts.len() > sample_count { shifts.into_iter().reduce(f64::max) } else { None }
}
