//! Writes one primitive as a batch file.

use crate::planes::{clip_space_sides, dot, widen};
use crate::reference::Job;
use crate::{Cull, FIRST_CUTAWAY_PLANE, FrontFace, Interpolation, MAX_USER_PLANES, Precision};

fn list<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    format!("[{}]", items.into_iter().map(show).collect::<Vec<_>>().join(","))
}

fn numbers(values: &[f32]) -> String {
    list(values, |v| {
        if v.is_finite() { format!("{:?}", f64::from(*v)) } else { format!("\"{}\"", v.to_string().to_lowercase()) }
    })
}

/// A batch file has no matrix and always clips x and y. Any other volume is replayed as user planes
/// on positions shrunk by a power of two, which changes no digit of the arithmetic. Culling is then left out.
pub(super) fn batch_file(job: &Job, indices: &[u32]) -> Option<String> {
    let (options, planes) = (job.options, &job.planes);
    if planes.has_cutaway() && !planes.is_inverted() {
        return None;
    }
    let mut positions: Vec<[f32; 4]> = indices.iter().map(|&i| job.mesh.position(i)).collect();
    let side_count: usize = planes.ids.iter().filter(|&&id| id % FIRST_CUTAWAY_PLANE < 6).count();
    let is_clip_space = planes.is_identity()
        && matches!(side_count, 4 | 6)
        && planes.list.starts_with(&clip_space_sides(planes.near)[..side_count]);
    let mut keys: Vec<(&str, String)> = Vec::new();
    let quoted = |text: &str| format!("\"{text}\"");
    let mut user_planes: Vec<[f32; 4]> = planes.list.clone();
    if is_clip_space {
        user_planes.drain(..side_count);
        let depth = if planes.near < 0.0 { "minus-one-to-one" } else { "zero-to-one" };
        keys.push(("depth", quoted(if side_count == 4 { "unclipped" } else { depth })));
        keys.push((
            "cull",
            quoted(match options.cull {
                Cull::None => "none",
                Cull::Back => "back",
                Cull::Front => "front",
            }),
        ));
        keys.push(("front_face", quoted(if options.front_face == FrontFace::Ccw { "ccw" } else { "cw" })));
    } else {
        let reach = positions.iter().map(|p| p[0].abs().max(p[1].abs()) / p[3].abs()).fold(1.0, f32::max).min(1e30);
        let scale = f32::from_bits(reach.to_bits() & 0x7f80_0000) * 2.0;
        let nearest =
            |plane: &[f32; 4]| positions.iter().map(|&p| dot(widen(*plane), widen(p))).fold(f64::INFINITY, f64::min);
        while user_planes.len() > MAX_USER_PLANES {
            let idlest =
                (0..user_planes.len()).max_by(|&a, &b| nearest(&user_planes[a]).total_cmp(&nearest(&user_planes[b])));
            user_planes.remove(idlest.unwrap_or(0));
        }
        user_planes.iter_mut().for_each(|plane| plane[..3].iter_mut().for_each(|c| *c *= scale));
        positions.iter_mut().for_each(|position| position[..3].iter_mut().for_each(|c| *c /= scale));
        keys.push(("depth", quoted("unclipped")));
    }

    let topologies = ["point-list", "line-list", "triangle-list", "polygon-list"];
    keys.push(("topology", quoted(topologies[indices.len().min(4) - 1])));
    keys.extend((indices.len() > 3).then(|| ("sizes", format!("[{}]", indices.len()))));
    keys.push(("positions", list(&positions, |position| numbers(position))));
    keys.push(("planes", list(&user_planes, |plane| numbers(plane))));
    if planes.is_inverted() {
        keys.push(("invert", true.to_string()));
    }
    keys.push(("negative_w", options.negative_w.to_string()));
    keys.push(("precision", quoted(if options.precision == Precision::High { "high" } else { "fast" })));
    keys.push((
        "attributes",
        list(&job.mesh.layout.attributes, |attribute| {
            let interpolation = match attribute.interpolation {
                Interpolation::Perspective => "perspective",
                Interpolation::Linear => "linear",
                Interpolation::Flat => "flat",
            };
            let value = |&i: &u32| numbers(&attribute.value(job.mesh.vertex(i))[..attribute.format.component_count()]);
            format!("{{\"interpolation\":\"{interpolation}\",\"values\":{}}}", list(indices, value))
        }),
    ));
    let entries: Vec<String> = keys.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    Some(format!("{{{}}}", entries.join(",")))
}
