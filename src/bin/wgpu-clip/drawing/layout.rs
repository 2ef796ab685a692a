//! Lays a drawing out on a sheet: it chooses the scale and the page, and gives each part its hatch, colours and ids.

use super::hatch;
use super::names::UniqueNames;
use super::paper::{self, ScaleBar};
use super::projection::Projection;
use super::request::Request;
use super::scale::Scale;
use super::sheet::{Area, Part, Sheet, bounds};
use super::trace::Drawing;
use crate::support::result::CliResult;
use glam::{DVec2, Vec3};
use std::collections::BTreeMap;
use wgpu_clip::drawing::Face;

/// With no paper, pens have the widths of ISO 128 on a drawing that would fit a sheet from about A4 to A0. On any other
/// they are scaled with it, so that it looks the same once it is fitted to one.
const SIZES_MM: [f64; 2] = [250.0, 1200.0];
/// The margin of a page that is no paper size.
const MARGIN_MM: f64 = 5.0;
const MAX_ID_LENGTH: usize = 100;
/// DXF's release 12 allows a layer 31 characters, and `VISIBLE-` comes first.
const MAX_SHORT_ID_LENGTH: usize = 23;

pub fn lay_out(drawing: &Drawing) -> CliResult<Sheet> {
    let Drawing { request, subject, camera, .. } = drawing;
    let mut sheet: Sheet = empty_page(drawing)?;
    sheet.parts = parts_of(drawing, &sheet);
    if matches!(request.projection, Projection::Orthographic { .. }) {
        let along = |axis: usize| DVec2::from(camera.project(Vec3::AXES[axis].into())) * subject.origin[axis];
        sheet.offset = (0..3).map(along).sum::<DVec2>() * sheet.millimetres_per_unit;
    }
    Ok(sheet)
}

fn empty_page(drawing: &Drawing) -> CliResult<Sheet> {
    let Request { unit, scale, paper, layers, projection, .. } = *drawing.request;
    let of_strokes = drawing.ink.strokes.iter().flat_map(|stroke| &stroke.points);
    let of_faces = drawing.faces.iter().flat_map(|face| &face.loops[0]).map(|&point| drawing.project(point));
    let [min, max] = bounds(of_strokes.map(|&point| DVec2::from(point) * projection.magnification()).chain(of_faces));
    let sheet = Sheet { title: drawing.subject.name.to_owned(), layers, ..Sheet::default() };

    let Some(paper) = paper else {
        let millimetres_per_unit: f64 = scale.unwrap_or(Scale::DEFAULT).millimetres_per(unit);
        let [min, max] = [min, max].map(|corner| corner * millimetres_per_unit);
        let size: f64 = (max - min).max_element();
        let pen_scale: f64 = size / size.clamp(SIZES_MM[0], SIZES_MM[1]);
        let margin: f64 = MARGIN_MM * pen_scale;
        return Ok(Sheet { min: min - margin, max: max + margin, pen_scale, millimetres_per_unit, ..sheet });
    };
    let wanted: Option<f64> = scale.map(|scale| scale.millimetres_per(unit) / unit.millimetres());
    let (size, ratio) = paper.fit((max - min) * unit.millimetres(), wanted)?;
    let millimetres_per_unit: f64 = Scale::Ratio(ratio).millimetres_per(unit);
    let corner: DVec2 = paper::corner_of(size, min.midpoint(max) * millimetres_per_unit);
    let scale_bar = Some(ScaleBar::new(corner, ratio));
    Ok(Sheet { min: corner, max: corner + size, pen_scale: 1.0, millimetres_per_unit, scale_bar, ..sheet })
}

fn parts_of(drawing: &Drawing, sheet: &Sheet) -> Vec<Part> {
    let scale: f64 = sheet.millimetres_per_unit * drawing.request.projection.magnification();
    let mut parts: BTreeMap<u32, Part> = BTreeMap::new();
    for stroke in &drawing.ink.strokes {
        let points: Vec<DVec2> = stroke.points.iter().map(|&point| DVec2::from(point) * scale).collect();
        parts.entry(stroke.instance).or_default().strokes.entry(stroke.pen).or_default().push(points);
    }
    let mut caps: BTreeMap<u32, Vec<Area>> = BTreeMap::new();
    for face in &drawing.faces {
        let on_page = |&point: &[f32; 3]| DVec2::from(drawing.camera.project(point)) * scale;
        let area: Area = face.loops.iter().map(|ring| ring.iter().map(on_page).collect()).collect();
        if face.is_cap {
            caps.entry(face.instance).or_default().push(area.clone());
        }
        if drawing.request.fills_faces {
            parts.entry(face.instance).or_default().fills.entry(color_of(drawing, face)).or_default().push(area);
        }
    }
    let hatches = hatch::choose(caps.keys().copied(), &drawing.ink.joined_caps, sheet.pen_scale);
    for (instance, areas) in caps {
        parts.entry(instance).or_default().hatch = hatch::lines(&areas, hatches[&instance]);
    }

    let mut ids = UniqueNames::new(MAX_ID_LENGTH);
    let mut short_ids = UniqueNames::new(MAX_SHORT_ID_LENGTH);
    for (&instance, part) in &mut parts {
        part.name = drawing.subject.name_of(instance);
        part.id = ids.take(&part.name, instance);
        part.short_id = short_ids.take(&part.name, instance);
    }
    parts.into_values().collect()
}

/// The material's colour, made pale so that lines show on it, and lit from over the viewer's shoulder.
fn color_of(drawing: &Drawing, face: &Face) -> [u8; 3] {
    let base: Vec3 = drawing.subject.color_of(face.material).map_or(Vec3::splat(0.9), |color| Vec3::from_slice(&color));
    let toward_viewer: Vec3 = -drawing.request.projection.direction().as_vec3();
    let light: Vec3 = (toward_viewer + Vec3::new(-0.15, 0.55, 0.25)).normalize();
    let brightness: f32 = if face.is_cap { 1.0 } else { 0.62 + 0.38 * light.dot(face.normal.into()).max(0.0) };
    let srgb: Vec3 = base.clamp(Vec3::ZERO, Vec3::ONE).lerp(Vec3::ONE, 0.35) * brightness;
    srgb.to_array().map(|channel| (255.0 * channel).round() as u8)
}
