//! Names what a model has and a format cannot hold.

use super::format::Format;
use super::format::Format::{Glb, Obj, Ply, Stl};
use super::material_losses;
use crate::model::kept::Kept;
use crate::model::normals::is_smooth_by_groups;
use crate::model::submesh::{COLOR, Kind, NORMAL, Submesh, UV};
use crate::support::text;
use glam::DVec3;
use std::collections::BTreeSet;

pub(super) fn notes(format: Format, kept: &Kept) -> Vec<String> {
    let mut lost: BTreeSet<String> = kept.model.left_out.clone();
    let rules = of_geometry(format, kept).into_iter().chain(of_scene(format, kept));
    lost.extend(rules.filter(|(applies, _)| *applies).map(|(_, what)| what.to_owned()));
    lost.extend(material_losses::names(format, kept).map(str::to_owned));
    for submesh in kept.submeshes().filter(|_| format != Glb) {
        let uvs: &str = kept.model.main_uvs(submesh).map_or(UV, |(uvs, _)| &uvs.name);
        for attribute in submesh.attributes.iter().filter(|each| ![NORMAL, uvs, COLOR].contains(&each.name.as_str())) {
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

fn of_geometry(format: Format, kept: &Kept) -> [(bool, &'static str); 10] {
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
        (matches!(format, Stl | Ply) && kept.submeshes().any(is_smooth_by_groups), "smoothing groups"),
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
    let is_flat: bool = matches!(format, Stl | Ply);
    let is_from_gltf: bool = format != Glb && model.gltf.is_some();
    let asset = || model.gltf.as_ref()?.document.get("asset")?.as_object();
    let of_file = model.gltf.iter().flat_map(|gltf| [&gltf.document, &gltf.scene]).chain(asset());
    let of_meshes =
        model.meshes.iter().map(|mesh| &mesh.properties).chain(kept.submeshes().map(|each| &each.properties));
    let has_other_keys: bool =
        of_file.chain(of_meshes).any(|keys| keys.contains_key("extras") || keys.contains_key("extensions"));
    let has_key = |key: &str| model.nodes.iter().any(|node| node.properties.contains_key(key));
    [
        (
            is_flat && (model.parts.len() > 1 || model.parts.iter().any(|part| model.name_of(part).is_some())),
            "the parts and their names",
        ),
        (
            is_from_gltf && format == Obj && model.nodes.iter().any(|node| !node.children.is_empty()),
            "the hierarchy of nodes",
        ),
        (is_from_gltf && (has_key("camera") || has_key("extensions")), "cameras, lights and other extensions of nodes"),
        (is_from_gltf && !model.hidden_parts.is_empty(), "hidden nodes"),
        (is_from_gltf && has_key("extras"), "the extras of nodes"),
        (is_from_gltf && has_other_keys, "the extras and extensions of meshes, of the scene and of the file"),
        (is_from_gltf && asset().is_some_and(|asset| asset.get("copyright").is_some()), "the copyright notice"),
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
