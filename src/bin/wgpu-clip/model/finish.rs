//! Completes a model that a reader has filled in.

use super::bounds::Bounds;
use super::normals::complete_normals;
use super::origins::{OriginGroup, group_parts, is_f32, origin_near};
use super::scene_graph::{Mesh, Model, Node, Part};
use super::submesh::{Attribute, Kind, NORMAL, PerKind};
use glam::DVec3;

/// The library takes no coordinate of this size, 2^120.
const MAX_COORDINATE: f64 = (1_u128 << 120) as f64;

/// Lists the parts, mends or drops what cannot be clipped, and chooses the origins. A reader's result needs this once.
pub fn finish(model: &mut Model) {
    mend_attributes(model);
    // What is invalid wherever a mesh is placed is dropped once, so that its instances still share it.
    let is_finite = |position: DVec3| position.is_finite();
    let dropped_counts: Vec<PerKind<u32>> = model.meshes.iter_mut().map(|mesh| retain(mesh, is_finite)).collect();
    let bounds: Vec<Bounds> = model.meshes.iter().map(|mesh| Bounds::of(mesh.positions())).collect();
    for node in 0..model.nodes.len() {
        let Node { mesh: Some(mesh), to_world, is_hidden, .. } = model.nodes[node] else { continue };
        let mut part = Part { node, mesh, to_world, bounds: bounds[mesh], origin: DVec3::ZERO };
        count_invalid(model, dropped_counts[mesh]);
        if !part.bounds.is_empty() && !part.bounds.moved(&to_world).corners().into_iter().all(is_valid) {
            drop_invalid(model, &mut part);
        }
        if is_hidden { &mut model.hidden_parts } else { &mut model.parts }.push(part);
    }
    let invalid_count: u32 = model.invalid_counts.0.iter().sum();
    if invalid_count > 0 {
        model.notes.push(format!(
            "{invalid_count} primitives were dropped for a coordinate that is not finite, or is past 1e36"
        ));
    }
    choose_origins(model);
}

/// Replaces the normals that are not finite by those of their faces, and any other such number by 0.
fn mend_attributes(model: &mut Model) {
    let mut mended_count: usize = 0;
    for submesh in model.meshes.iter_mut().flat_map(|mesh| &mut mesh.submeshes) {
        for Attribute { name, width, values, .. } in &mut submesh.attributes {
            for row in values.chunks_exact_mut(*width).filter(|row| !row.iter().all(|value| value.is_finite())) {
                row.iter_mut().filter(|value| name == NORMAL || !value.is_finite()).for_each(|value| *value = 0.0);
                mended_count += 1;
            }
        }
        complete_normals(submesh);
    }
    if mended_count > 0 {
        model.notes.push(format!(
            "{mended_count} normals or other attributes are not finite; a normal is now that of its faces, and any other number 0"
        ));
    }
}

/// Keeps the primitives of which each corner passes a test, and returns how many it has dropped.
fn retain(mesh: &mut Mesh, passes: impl Fn(DVec3) -> bool) -> PerKind<u32> {
    let mut dropped_counts: PerKind<u32> = PerKind::default();
    for submesh in mesh.submeshes.iter_mut().filter(|submesh| !submesh.positions.iter().copied().all(&passes)) {
        let count: usize = submesh.count();
        submesh.retain(&passes);
        dropped_counts[submesh.kind] += (count - submesh.count()) as u32;
    }
    mesh.submeshes.retain(|submesh| submesh.count() > 0);
    dropped_counts
}

fn count_invalid(model: &mut Model, counts: PerKind<u32>) {
    for kind in Kind::ALL {
        model.invalid_counts[kind] += counts[kind];
    }
}

fn drop_invalid(model: &mut Model, part: &mut Part) {
    let mut mesh: Mesh = model.meshes[part.mesh].clone();
    count_invalid(model, retain(&mut mesh, |position| is_valid(part.to_world.transform_point3(position))));
    part.bounds = Bounds::of(mesh.positions());
    part.mesh = model.meshes.len();
    model.meshes.push(mesh);
}

fn is_valid(position: DVec3) -> bool {
    position.as_vec3().abs().cmplt(glam::Vec3::splat(MAX_COORDINATE as f32)).all()
}

fn choose_origins(model: &mut Model) {
    let in_world = |part: &Part| Some(part.bounds.moved(&part.to_world)).filter(|bounds| bounds.size().is_finite());
    let bounds: Vec<Bounds> = model.parts.iter().map(|part| in_world(part).unwrap_or(Bounds::EMPTY)).collect();
    for parts in group_parts(&bounds) {
        let is_exact = |part: &Part| {
            model.meshes[part.mesh].positions().all(|position| is_f32(part.to_world.transform_point3(position)))
        };
        let together: Bounds = parts.iter().map(|&part| bounds[part]).fold(Bounds::EMPTY, Bounds::union);
        let origin: DVec3 = origin_near(together, || parts.iter().all(|&part| is_exact(&model.parts[part])));
        for &part in &parts {
            model.parts[part].origin = origin;
        }
        match model.groups.iter_mut().find(|group| group.origin == origin) {
            Some(group) => group.parts.extend(parts),
            None => model.groups.push(OriginGroup { origin, parts }),
        }
    }
    for group in &mut model.groups {
        group.parts.sort_unstable();
    }
    if let Some(shift) = model.parts.iter().filter_map(|part| harmful_rounding(model, part)).reduce(f64::max) {
        model.notes.push(format!(
            "a part is too large for its detail, so its positions were rounded by up to {shift:.1e}; \
             make what is far apart separate objects"
        ));
    }
}

/// How far rounding moves a part's vertices, if that is over a hundredth of an edge in a tenth of a sample of them.
fn harmful_rounding(model: &Model, part: &Part) -> Option<f64> {
    const SAMPLES_PER_SUBMESH: usize = 64;
    let mut sample_count: usize = 0;
    let mut shifts: Vec<f64> = Vec::new();
    for submesh in model.meshes[part.mesh].submeshes.iter().filter(|submesh| submesh.kind == Kind::Triangles) {
        for corners in submesh.indices.as_chunks::<3>().0.iter().step_by(1 + submesh.count() / SAMPLES_PER_SUBMESH) {
            let own: [DVec3; 3] = corners.map(|vertex| submesh.positions[vertex as usize]);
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
