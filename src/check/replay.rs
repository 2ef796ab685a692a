//! Writes one primitive as a batch file.

use crate::input::options::{Cull, FrontFace, Precision};
use crate::reference::job::Job;
use crate::vertex::attribute::{Attribute, Interpolation};
use crate::volume::builder::{FIRST_CUTAWAY_PLANE, MAX_USER_PLANES, SIDE_COUNT};
use crate::volume::planes::{Planes, clip_space_sides, dot, widen};

/// A key of the file, and its value as JSON.
type Entry = (&'static str, String);

/// Returns the text of the file, or `None` for a volume that a batch file cannot hold.
pub(crate) fn batch_file(job: &Job, indices: &[u32]) -> Option<String> {
    if job.planes.has_cutaway() && !job.planes.is_inverted() {
        return None;
    }
    let mut positions: Vec<[f32; 4]> = indices.iter().map(|&i| job.mesh.position(i)).collect();
    let mut user_planes: Vec<[f32; 4]> = job.planes.list.clone();
    let mut entries: Vec<Entry> = match clip_space_side_count(&job.planes) {
        Some(side_count) => {
            user_planes.drain(..side_count);
            clip_space_entries(job, side_count)
        }
        None => {
            shrink_into_view(&mut positions, &mut user_planes);
            vec![("depth", quoted("unclipped"))]
        }
    };

    let topologies = ["point-list", "line-list", "triangle-list", "polygon-list"];
    entries.push(("topology", quoted(topologies[indices.len().min(4) - 1])));
    if indices.len() > 3 {
        entries.push(("sizes", format!("[{}]", indices.len())));
    }
    entries.push(("positions", list(&positions, |position| numbers(position))));
    entries.push(("planes", list(&user_planes, |plane| numbers(plane))));
    if job.planes.is_inverted() {
        entries.push(("invert", true.to_string()));
    }
    entries.push(("negative_w", job.options.negative_w.to_string()));
    entries.push(("precision", quoted(if job.options.precision == Precision::High { "high" } else { "fast" })));
    entries.push(("attributes", list(&job.mesh.layout.attributes, |each| attribute(job, indices, each))));
    Some(object(&entries))
}

/// How many sides of clip space the planes start with, if a batch file can have just those: all, or all but depth's.
fn clip_space_side_count(planes: &Planes) -> Option<usize> {
    let count: usize = planes.ids.iter().filter(|&&id| id % FIRST_CUTAWAY_PLANE < SIDE_COUNT).count();
    let fits = planes.is_identity()
        && matches!(count, 4 | 6)
        && planes.list.starts_with(&clip_space_sides(planes.near)[..count]);
    fits.then_some(count)
}

fn clip_space_entries(job: &Job, side_count: usize) -> Vec<Entry> {
    let depth: &str = match side_count {
        4 => "unclipped",
        _ if job.planes.near < 0.0 => "minus-one-to-one",
        _ => "zero-to-one",
    };
    let cull: &str = match job.options.cull {
        Cull::None => "none",
        Cull::Back => "back",
        Cull::Front => "front",
    };
    let front_face: &str = if job.options.front_face == FrontFace::Ccw { "ccw" } else { "cw" };
    vec![("depth", quoted(depth)), ("cull", quoted(cull)), ("front_face", quoted(front_face))]
}

/// A batch file has no matrix and always clips x and y. So any other volume is replayed as user planes, on positions
/// shrunk by a power of two, which changes no digit of the arithmetic. Culling is then left out, and so are the
/// farthest planes if there are too many.
fn shrink_into_view(positions: &mut [[f32; 4]], planes: &mut Vec<[f32; 4]>) {
    const EXPONENT_BITS: u32 = f32::INFINITY.to_bits();
    let clearance =
        |plane: [f32; 4]| positions.iter().map(|&p| dot(widen(plane), widen(p))).fold(f64::INFINITY, f64::min);
    while planes.len() > MAX_USER_PLANES {
        let farthest = (0..planes.len()).max_by(|&a, &b| clearance(planes[a]).total_cmp(&clearance(planes[b])));
        planes.remove(farthest.unwrap_or(0));
    }
    let reach: f32 = positions.iter().map(|p| p[0].abs().max(p[1].abs()) / p[3].abs()).fold(1.0, f32::max).min(1e30);
    let scale: f32 = f32::from_bits(reach.to_bits() & EXPONENT_BITS) * 2.0;
    for coefficient in planes.iter_mut().flat_map(|plane| &mut plane[..3]) {
        *coefficient *= scale;
    }
    for coordinate in positions.iter_mut().flat_map(|position| &mut position[..3]) {
        *coordinate /= scale;
    }
}

fn attribute(job: &Job, indices: &[u32], attribute: &Attribute) -> String {
    let interpolation: &str = match attribute.interpolation {
        Interpolation::Perspective => "perspective",
        Interpolation::Linear => "linear",
        Interpolation::Flat => "flat",
    };
    let value = |&i: &u32| numbers(&attribute.value(job.mesh.vertex(i))[..attribute.format.component_count()]);
    object(&[("interpolation", quoted(interpolation)), ("values", list(indices, value))])
}

fn quoted(text: &str) -> String {
    format!("\"{text}\"")
}

fn object(entries: &[Entry]) -> String {
    let pairs: Vec<String> = entries.iter().map(|(key, value)| format!("{}:{value}", quoted(key))).collect();
    format!("{{{}}}", pairs.join(","))
}

fn list<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    format!("[{}]", items.into_iter().map(show).collect::<Vec<_>>().join(","))
}

fn numbers(values: &[f32]) -> String {
    list(values, |&v| if v.is_finite() { format!("{:?}", f64::from(v)) } else { quoted(&v.to_string().to_lowercase()) })
}
