//! Names what a model's materials have and a format cannot hold.

use super::format::Format;
use super::format::Format::{Glb, Obj, Ply, Stl};
use crate::formats::media_type::{JPEG, PNG};
use crate::model::kept::Kept;
use crate::model::material::{Definition, Image, Material, MtlLine};
use crate::model::scene_graph::Model;
use crate::model::submesh::WHITE;
use crate::support::json;
use crate::support::json::Properties;
use crate::support::text::{float, split_keyword};
use serde_json::Value;
use std::collections::BTreeSet;

const REPEAT: u32 = 10_497;

pub(super) fn names(format: Format, kept: &Kept) -> impl Iterator<Item = &'static str> {
    let model: &Model = kept.model;
    let used: BTreeSet<usize> = kept.submeshes().filter_map(|submesh| submesh.material).collect();
    let any = |test: &dyn Fn(&Material) -> bool| used.iter().any(|&number| test(&model.materials[number]));
    let is_more_than_an_image = |each: &Material| {
        each.name.is_some()
            || each.image.is_none()
            || each.color.is_some_and(|color| color != WHITE)
            || has_more_than_a_base(each)
    };
    let has_images: bool = any(&|material| material.image.is_some());
    let is_converted: bool = format == if model.gltf.is_some() { Obj } else { Glb };
    let rules: [(bool, &str); 5] = [
        (!used.is_empty() && (format == Stl || (format == Ply && !has_images)), "materials"),
        (format == Ply && has_images && any(&is_more_than_an_image), "materials, but for their base colour textures"),
        (
            is_converted && any(&has_more_than_a_base),
            "all of the materials but their names, base colours and base colour textures",
        ),
        (
            format == Glb
                && any(
                    &|each| matches!(each.image, Some(Image::File(_, kind)) if ![Some(PNG), Some(JPEG)].contains(&kind)),
                ),
            "textures that are neither PNG nor JPEG",
        ),
        (
            matches!(format, Obj | Ply) && any(&|material| !repeats(material, model)),
            "that a texture is clamped or mirrored",
        ),
    ];
    rules.into_iter().filter_map(|(applies, what)| applies.then_some(what))
}

/// Whether a material has more than a name, a base colour with alpha, and a base colour texture.
fn has_more_than_a_base(material: &Material) -> bool {
    match &material.definition {
        Definition::Gltf(properties) => {
            let surface = properties.get("pbrMetallicRoughness").and_then(Value::as_object);
            let is_kept = |(key, value): (&String, &Value)| match key.as_str() {
                "name" | "pbrMetallicRoughness" | "baseColorFactor" | "baseColorTexture" => true,
                "metallicFactor" => value.as_f64() == Some(0.0),
                "alphaMode" => value == "OPAQUE" || (value == "BLEND" && material.image.is_none()),
                _ => false,
            };
            !properties.iter().chain(surface.into_iter().flat_map(Properties::iter)).all(is_kept)
        }
        Definition::Mtl(lines) => !lines.iter().all(is_of_the_base),
    }
}

fn is_of_the_base(line: &MtlLine) -> bool {
    let (keyword, options) = split_keyword(&line.text);
    match keyword.to_ascii_lowercase().as_str() {
        "kd" | "d" | "tr" => true,
        "map_kd" => options.split_whitespace().all(|word| word == "-s" || word == "-o" || float(word).is_ok()),
        _ => false,
    }
}

/// Whether a glTF's base colour texture repeats, as those of the other formats do.
fn repeats(material: &Material, model: &Model) -> bool {
    let sampler = || -> Option<&Value> {
        let (Definition::Gltf(properties), Some(gltf)) = (&material.definition, &model.gltf) else { return None };
        let number: usize = json::index(&properties.get("pbrMetallicRoughness")?["baseColorTexture"]["index"])?;
        let texture: &Value = json::list(&gltf.document, "textures").get(number)?;
        json::list(&gltf.document, "samplers").get(json::index(&texture["sampler"])?)
    };
    sampler()
        .is_none_or(|sampler| ["wrapS", "wrapT"].iter().all(|&key| sampler[key].is_null() || sampler[key] == REPEAT))
}
