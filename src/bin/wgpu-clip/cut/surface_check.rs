//! Judges the surface of a capped cut, by the area that is left of each triangle.
//!
//! Capping moves a vertex that is within rounding of a plane onto it, so its surface is not that of a plain clip, which
//! the library's checker expects. Here each area has to lie between those for planes that are moved out, and in, by more
//! than that rounding. The areas come from Sutherland-Hodgman in `f64`, which shares nothing with the capper.

use super::findings::Check;
use super::group_scene::{GroupScene, Member};
use super::output::Output;
use crate::model::submesh::{Kind, area_vector};
use crate::support::result::CliResult;
use glam::{DVec3, DVec4, Vec3, Vec4};
use wgpu_clip::{FIRST_CUTAWAY_PLANE, Volume};

/// How far a plane is moved, as a share of a triangle's largest coordinate.
const MARGIN: f64 = 64.0 * f32::EPSILON as f64;

/// The planes of a volume, with unit normals.
pub struct Planes {
    own: Vec<DVec4>,
    of_cutaway: Vec<DVec4>,
}

impl Planes {
    pub fn new(volume: &Volume) -> CliResult<Self> {
        let mut planes = Self { own: Vec::new(), of_cutaway: Vec::new() };
        for (id, plane) in volume.planes()? {
            let plane: DVec4 = Vec4::from(plane).as_dvec4();
            let list: &mut Vec<DVec4> = if id < FIRST_CUTAWAY_PLANE { &mut planes.own } else { &mut planes.of_cutaway };
            list.push(plane / plane.truncate().length().max(1e-200));
        }
        Ok(planes)
    }

    /// Whether a triangle lies in one of the planes. A plain clip keeps such a face, and a capped cut may not.
    pub fn hold_a_face_of(&self, parts: &GroupScene) -> bool {
        let is_in_a_plane = |corners: [DVec3; 3]| {
            let is_in = |plane: &DVec4| corners.iter().all(|at| plane.dot(at.extend(1.0)).abs() <= margin_of(corners));
            self.own.iter().chain(&self.of_cutaway).any(is_in)
        };
        parts
            .members
            .iter()
            .filter(|member| member.is_copied)
            .any(|member| triangles_of(parts, member).any(is_in_a_plane))
    }

    /// The area that is left of a triangle if what is kept grows by `growth` at each plane.
    fn area_left(&self, corners: [DVec3; 3], growth: f64) -> f64 {
        let within = |polygon: Vec<DVec3>, planes: &[DVec4], shift: f64| {
            planes.iter().fold(polygon, |polygon, plane| clipped(polygon, *plane + DVec4::W * shift))
        };
        let kept: Vec<DVec3> = within(corners.into(), &self.own, growth);
        let area: f64 = area_of(&kept);
        if self.of_cutaway.is_empty() { area } else { area - area_of(&within(kept, &self.of_cutaway, -growth)) }
    }
}

pub fn check(parts: &GroupScene, planes: &Planes, whole: &[u32], cut: &[Output]) -> Check {
    let mut triangle_count: usize = 0;
    for (instance, member) in (0..).zip(&parts.members) {
        let is_whole: bool = whole.binary_search(&instance).is_ok();
        let output: Option<&Output> =
            cut.binary_search_by_key(&instance, |output| output.instance).ok().map(|place| &cut[place]);
        let areas: Vec<f64> = output.map_or_else(Vec::new, |output| areas_by_source(parts, member, output));
        for (source, corners) in triangles_of(parts, member).enumerate() {
            let found: f64 = if is_whole { area_of(&corners) } else { areas.get(source).copied().unwrap_or(0.0) };
            let (margin, [a, b, c]) = (margin_of(corners), corners);
            let slack: f64 = margin * (a.distance(b) + b.distance(c) + c.distance(a));
            let [least, most] = [-margin, margin].map(|growth| planes.area_left(corners, growth));
            if !(least - slack..=most + slack).contains(&found) {
                let part: usize = member.number;
                let detail = format!(
                    "triangle {source} of part {part} keeps an area of {found}, and should keep {least} to {most}"
                );
                return Check { kind: Kind::Triangles, passed: false, detail };
            }
            triangle_count += 1;
        }
    }
    Check {
        kind: Kind::Triangles,
        passed: true,
        detail: format!("all {triangle_count} primitives agree with the reference"),
    }
}

fn areas_by_source(parts: &GroupScene, member: &Member, output: &Output) -> Vec<f64> {
    let position =
        |index: u32| member.to_world(output.position(index, parts.packing.stride_words())) - member.part.origin;
    let mut areas: Vec<f64> = vec![0.0; member.count as usize];
    for (corners, source) in output.surface() {
        areas[source as usize] += area_of(&corners.map(position));
    }
    areas
}

/// A part's triangles in the group's space.
fn triangles_of<'a>(parts: &GroupScene<'a>, member: &'a Member) -> impl Iterator<Item = [DVec3; 3]> + use<'a> {
    parts.submeshes(member).flat_map(move |(_, submesh)| {
        let position =
            move |vertex: u32| Vec3::from(member.part.to_group(submesh.positions[vertex as usize])).as_dvec3();
        submesh.indices.as_chunks().0.iter().map(move |corners: &[u32; 3]| corners.map(position))
    })
}

fn margin_of(corners: [DVec3; 3]) -> f64 {
    MARGIN * corners.into_iter().map(|corner| corner.abs().max_element()).fold(0.0, f64::max)
}

fn clipped(polygon: Vec<DVec3>, plane: DVec4) -> Vec<DVec3> {
    let distance = |point: &DVec3| plane.dot(point.extend(1.0));
    if polygon.iter().all(|point| distance(point) >= 0.0) {
        return polygon;
    }
    let mut kept: Vec<DVec3> = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        kept.extend((distance(from) >= 0.0).then_some(from));
        if (distance(from) >= 0.0) != (distance(to) >= 0.0) {
            kept.push(from.lerp(*to, distance(from) / (distance(from) - distance(to))));
        }
    }
    kept
}

fn area_of(polygon: &[DVec3]) -> f64 {
    (2..polygon.len()).map(|k| area_vector([polygon[0], polygon[k - 1], polygon[k]]).length()).sum()
}
