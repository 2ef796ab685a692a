//! A drawing on the page, in millimetres, with y up. SVG and DXF are both written from it.

use super::projection::Projection;
use super::subject::Subject;
use super::trace::Drawing;
use crate::support::result::CliResult;
use glam::{DVec2, Vec3};
use std::collections::{BTreeMap, BTreeSet};
use wgpu_clip::drawing;
use wgpu_clip::drawing::{Face, Ink, Pen};

/// Pens have the widths of ISO 128 on a drawing that would fit a sheet from about A4 to A0. On any other they are
/// scaled with it, so that it looks the same once it is fitted to one.
const SIZES_MM: [f64; 2] = [250.0, 1200.0];
const HATCH_DEGREES: [f64; 6] = [45.0, 135.0, 30.0, 120.0, 60.0, 150.0];
const HATCH_SPACINGS_MM: [f64; 5] = [1.6, 2.2, 1.2, 2.8, 1.9];
const MAX_ID_LENGTH: usize = 100;
/// DXF's release 12 allows a layer 31 characters, and `VISIBLE-` comes first.
const MAX_SHORT_ID_LENGTH: usize = 23;

/// An outline, and then its holes.
pub type Area = Vec<Vec<DVec2>>;

#[derive(Clone, Copy, PartialEq)]
pub struct Hatch {
    pub degrees: f64,
    pub spacing: f64,
}

#[derive(Default)]
pub struct Part {
    /// Two ids that no other part has. The short one is for the names of DXF layers.
    pub id: String,
    pub short_id: String,
    pub name: String,
    pub strokes: BTreeMap<Pen, Vec<Vec<DVec2>>>,
    pub hatch: Option<Hatch>,
    pub caps: Vec<Area>,
    /// The filled areas, by their colour in sRGB.
    pub fills: BTreeMap<[u8; 3], Vec<Area>>,
}

pub struct Sheet {
    pub title: String,
    pub parts: Vec<Part>,
    pub min: DVec2,
    pub max: DVec2,
    /// Where the page's zero is in an orthographic view of the world.
    pub offset: DVec2,
    /// What the widths of pens are multiplied by.
    pub pen_scale: f64,
}

impl Sheet {
    pub fn new(drawing: &Drawing) -> CliResult<Self> {
        let Drawing { request, subject, camera, .. } = drawing;
        let scale: f64 = request.scale * request.projection.magnification();
        let ink: Ink = drawing::ink(&subject.figure, camera, &drawing.segments)?;
        let mut parts: BTreeMap<u32, Part> = BTreeMap::new();
        for stroke in &ink.strokes {
            let points: Vec<DVec2> = stroke.points.iter().map(|&point| DVec2::from(point) * scale).collect();
            parts.entry(stroke.instance).or_default().strokes.entry(stroke.pen).or_default().push(points);
        }
        for face in &drawing.faces {
            let on_page =
                |ring: &Vec<[f32; 3]>| ring.iter().map(|&point| DVec2::from(camera.project(point)) * scale).collect();
            let area: Area = face.loops.iter().map(on_page).collect();
            let part: &mut Part = parts.entry(face.instance).or_default();
            if face.is_cap {
                part.caps.push(area.clone());
            }
            if request.fills_faces {
                part.fills.entry(color_of(drawing, face)).or_default().push(area);
            }
        }

        let [min, max] = bounds(parts.values());
        let size: f64 = (max - min).max_element();
        let pen_scale: f64 = size / size.clamp(SIZES_MM[0], SIZES_MM[1]);
        give_hatches(&mut parts, &ink.joined_caps, pen_scale);
        give_names(&mut parts, subject);
        let is_orthographic: bool = matches!(request.projection, Projection::Orthographic { .. });
        let along = |axis: usize| DVec2::from(camera.project(Vec3::AXES[axis].into())) * subject.origin[axis] * scale;
        let offset: DVec2 = if is_orthographic { (0..3).map(along).sum() } else { DVec2::ZERO };
        Ok(Self { title: subject.name.to_owned(), parts: parts.into_values().collect(), min, max, offset, pen_scale })
    }

    /// Writes a length as text, to a millionth of the drawing's size.
    pub fn digits(&self, millimetres: f64) -> String {
        let decimals = (6.0 - (self.max - self.min).max_element().log10().floor()).clamp(1.0, 60.0) as usize;
        let text: String = format!("{millimetres:.decimals$}");
        let short: &str = text.trim_end_matches('0').trim_end_matches('.');
        if short == "-0" { "0" } else { short }.to_owned()
    }

    pub fn width_of(&self, pen: Pen) -> f64 {
        self.pen_scale
            * match pen {
                Pen::Cut => 0.5,
                Pen::Hidden => 0.18,
                _ => 0.25,
            }
    }

    /// The lengths of a dash and of a gap in a hidden line.
    pub fn dashes(&self) -> [f64; 2] {
        [2.0, 1.0].map(|length| length * self.pen_scale)
    }
}

/// The least and the greatest corner of the parts. A drawing with nothing on it is a millimetre square.
fn bounds<'a>(parts: impl Iterator<Item = &'a Part>) -> [DVec2; 2] {
    let lists = parts.flat_map(|part| part.strokes.values().chain(&part.caps).chain(part.fills.values().flatten()));
    let points = lists.flatten().flatten().map(|&point| [point; 2]);
    points.reduce(|[min, max], [point, _]| [min.min(point), max.max(point)]).unwrap_or([DVec2::ZERO, DVec2::ONE])
}

fn give_names(parts: &mut BTreeMap<u32, Part>, subject: &Subject) {
    let mut ids: BTreeSet<String> = BTreeSet::new();
    let mut short_ids: BTreeSet<String> = BTreeSet::new();
    for (&instance, part) in parts {
        part.name = subject.name_of(instance);
        part.id = unique_id(&part.name, instance, MAX_ID_LENGTH, &mut ids);
        part.short_id = unique_id(&part.name, instance, MAX_SHORT_ID_LENGTH, &mut short_ids);
    }
}

/// Each part gets the next hatch, unless its cap goes on into that of an earlier part.
fn give_hatches(parts: &mut BTreeMap<u32, Part>, joined: &[[u32; 2]], pen_scale: f64) {
    let mut neighbours: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for &[a, b] in joined {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let cut: Vec<u32> = parts.iter().filter(|(_, part)| !part.caps.is_empty()).map(|(&instance, _)| instance).collect();
    let mut count: usize = 0;
    for first in cut {
        if parts[&first].hatch.is_some() {
            continue;
        }
        let spacing: f64 = pen_scale * HATCH_SPACINGS_MM[count / 2 % HATCH_SPACINGS_MM.len()];
        let hatch = Hatch { degrees: HATCH_DEGREES[count % HATCH_DEGREES.len()], spacing };
        count += 1;
        let mut waiting: Vec<u32> = vec![first];
        while let Some(instance) = waiting.pop() {
            waiting.extend(neighbours.remove(&instance).unwrap_or_default());
            parts.entry(instance).and_modify(|part| part.hatch = Some(hatch));
        }
    }
}

/// A name of at most `longest` characters that is good in XML and in DXF. No two in `taken` differ only in case.
fn unique_id(name: &str, instance: u32, longest: usize, taken: &mut BTreeSet<String>) -> String {
    let mut stem: String = name.chars().map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect();
    if !stem.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        stem.insert(0, '_');
    }
    let mut suffix = String::new();
    let mut attempt: u64 = instance.into();
    loop {
        let id: String = format!("{}{suffix}", &stem[..stem.len().min(longest - suffix.len())]);
        if taken.insert(id.to_lowercase()) {
            return id;
        }
        suffix = format!("_{attempt}");
        attempt += 1;
    }
}

/// The material's colour, made pale so that lines show on it, and lit from over the viewer's shoulder.
fn color_of(drawing: &Drawing, face: &Face) -> [u8; 3] {
    let base: Vec3 = drawing.subject.color_of(face.material).map_or(Vec3::splat(0.8), |color| Vec3::from_slice(&color));
    let toward_viewer: Vec3 = -drawing.request.projection.direction().as_vec3();
    let light: Vec3 = (toward_viewer + Vec3::new(-0.15, 0.55, 0.25)).normalize();
    let brightness: f32 = if face.is_cap { 1.0 } else { 0.62 + 0.38 * light.dot(face.normal.into()).max(0.0) };
    let srgb: Vec3 = base.clamp(Vec3::ZERO, Vec3::ONE).powf(1.0 / 2.2).lerp(Vec3::ONE, 0.35) * brightness;
    srgb.to_array().map(|channel| (255.0 * channel).round() as u8)
}
