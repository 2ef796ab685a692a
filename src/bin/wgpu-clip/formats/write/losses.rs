//! Names what a model has and a format cannot hold.

use super::format::Format;
use super::format::Format::{Glb, Obj, Ply, Stl};
use crate::model::kept::Kept;
use crate::model::material::{Definition, Material};
use crate::model::submesh::{COLOR, Kind, NORMAL, Submesh, UV};
use crate::support::text;
use glam::DVec3;
use std::collections::BTreeSet;

pub(super) fn notes(format: Format, kept: &Kept) -> Vec<String> {
    let mut lost: BTreeSet<String> = kept.model.left_out.clone();
    let rules = of_geometry(format, kept).into_iter().chain(of_scene(format, kept));
    lost.extend(rules.filter(|(applies, _)| *applies).map(|(_, what)| what.to_owned()));
    for attribute in kept.submeshes().filter(|_| format != Glb).flat_map(|submesh| &submesh.attributes) {
        if ![NORMAL, UV, COLOR].contains(&attribute.name.as_str()) {
            lost.insert(format!("the attribute {}", text::quote(&attribute.name)));
        }
    }
    let mut notes: Vec<String> = Vec::new();
    if !lost.is_empty() {
        notes.push(format!("left out: {}", Vec::from_iter(lost).join("; ")));
    }
    if format == Stl {
        notes.extend(of_precision(kept));
    }
    notes
}

fn of_geometry(format: Format, kept: &Kept) -> [(bool, &'static str); 9] {
    let has = |kind: Kind, name: &str| {
        kept.submeshes().any(|submesh| submesh.kind == kind && submesh.attribute(name).is_some())
    };
    let [triangles, lines, points] = Kind::ALL.map(|kind| kept.count(kind) > 0);
    let is_clear = |submesh: &Submesh| {
        submesh.attribute(COLOR).is_some_and(|colors| (0..submesh.positions.len()).any(|i| colors.get::<4>(i)[3] < 1.0))
    };
    [
        (format == Stl && has(Kind::Triangles, NORMAL), "vertex normals (STL has one for each face)"),
        (format == Stl && has(Kind::Triangles, UV), "UVs (STL has none)"),
        (format == Stl && has(Kind::Triangles, COLOR), "colours (STL has none)"),
        (format == Stl && lines, "lines (STL has none)"),
        (format == Stl && points, "points (STL has none)"),
        (
            format == Ply && points && (triangles || lines),
            "points (beside faces or edges, PLY keeps them only as unused vertices)",
        ),
        (format == Obj && has(Kind::Lines, NORMAL), "the normals of lines (OBJ has none)"),
        (
            format == Obj && (has(Kind::Points, NORMAL) || has(Kind::Points, UV)),
            "the normals and UVs of points (OBJ has none)",
        ),
        (format == Obj && kept.submeshes().any(is_clear), "alpha (OBJ has none)"),
    ]
}

fn of_scene(format: Format, kept: &Kept) -> [(bool, &'static str); 7] {
    let model = kept.model;
    let used: BTreeSet<usize> = kept.submeshes().filter_map(|submesh| submesh.material).collect();
    let materials = || used.iter().map(|&number| &model.materials[number]);
    let has_more_than_color = |material: &Material| match &material.definition {
        Definition::Gltf(properties) => {
            let surface = properties.get("pbrMetallicRoughness").and_then(|surface| surface.as_object());
            let mut keys = properties.keys().chain(surface.into_iter().flat_map(|surface| surface.keys()));
            keys.any(|key| !["name", "pbrMetallicRoughness", "baseColorFactor", "alphaMode"].contains(&key.as_str()))
        }
        Definition::Mtl(lines) => {
            lines.iter().any(|line| !["Kd ", "d ", "Tr "].iter().any(|key| line.text.starts_with(key)))
        }
    };
    let is_flat: bool = matches!(format, Stl | Ply);
    let is_converted: bool = format == if model.gltf.is_some() { Obj } else { Glb };
    let is_from_gltf: bool = format != Glb && model.gltf.is_some();
    let has_key = |key: &str| model.nodes.iter().any(|node| node.properties.contains_key(key));
    [
        (is_flat && !used.is_empty(), "materials"),
        (
            is_flat && (model.parts.len() > 1 || model.parts.iter().any(|part| model.name_of(part).is_some())),
            "the parts and their names",
        ),
        (
            is_converted && materials().any(has_more_than_color),
            "textures, and all else of the materials but names and base colours",
        ),
        (
            is_from_gltf && format == Obj && model.nodes.iter().any(|node| !node.children.is_empty()),
            "the hierarchy of nodes",
        ),
        (is_from_gltf && (has_key("camera") || has_key("extensions")), "cameras, lights and other extensions of nodes"),
        (is_from_gltf && !model.hidden_parts.is_empty(), "hidden nodes"),
        (is_from_gltf && has_key("extras"), "the extras of nodes"),
    ]
}

fn of_precision(kept: &Kept) -> Option<String> {
    let far = kept.placed().filter(|placed| placed.part.origin != DVec3::ZERO);
    let shift_of = |position: DVec3| position.distance(position.as_vec3().as_dvec3());
    let shift: f64 = far.map(|placed| placed.positions().map(shift_of).fold(0.0, f64::max)).fold(0.0, f64::max);
    (shift > 0.0).then(|| {
        format!(
            "STL's 32-bit floats lack the precision for coordinates so far from the origin, and move them by up to \
             {shift:.1e}; write OBJ, PLY or GLB to keep them"
        )
    })
}
