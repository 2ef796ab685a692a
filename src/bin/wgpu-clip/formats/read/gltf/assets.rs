//! Reads what a glTF file holds beside its geometry: materials, images, and the keys that are passed on unread.

use super::accessor::Data;
use super::document::INSTANCING;
use super::document::VISIBILITY;
use super::{buffers, draco};
use crate::formats::limits::MAX_FILE_BYTES;
use crate::model::material::{Definition, GltfAssets, Material};
use crate::model::scene_graph::Model;
use crate::model::submesh::WHITE;
use crate::support::json::Properties;
use crate::support::result::CliResult;
use crate::support::{json, text};
use serde_json::Value;
use std::path::Path;

/// The extensions that are passed on. Any other, outside a material, may hold an index that a cut makes stale.
const PASSED_ON: [&str; 4] = [VISIBILITY, "KHR_lights_punctual", "KHR_materials_variants", "KHR_xmp_json_ld"];

pub fn name_in(properties: &Properties) -> Option<String> {
    properties.get("name").and_then(Value::as_str).map(str::to_owned)
}

/// The keys of an object that stay true after a cut.
pub fn passed_on(properties: &Properties, model: &mut Model) -> Properties {
    let mut kept = Properties::new();
    for key in ["camera", "extras"] {
        if let Some(value) = properties.get(key) {
            kept.insert(key.into(), value.clone());
        }
    }
    for (name, value) in properties.get("extensions").and_then(Value::as_object).into_iter().flatten() {
        if PASSED_ON.contains(&name.as_str()) {
            kept.entry("extensions").or_insert(Value::Null)[name] = value.clone();
        } else if ![draco::EXTENSION, INSTANCING].contains(&name.as_str()) {
            model.leave_out(&format!("the extension {}", text::quote(name)));
        }
    }
    kept
}

pub fn add(mut root: Properties, data: &Data, path: &Path, model: &mut Model) {
    model.materials = json::list(&root, "materials").iter().map(material).collect();
    if !json::list(&root, "animations").is_empty() {
        model.leave_out("animations");
    }
    if data.document.scenes.len() > 1 {
        model.leave_out("scenes other than the default");
    }
    let images = read_images(json::list(&root, "images"), data, path, model);
    let mut document: Properties = passed_on(&root, model);
    for key in ["asset", "cameras", "textures", "samplers", "images", "extensionsRequired"] {
        document.extend(root.remove_entry(key));
    }
    let mut scene = Properties::new();
    if let Some(source) = data.document.scenes.get(data.document.scene.unwrap_or(0)) {
        scene = passed_on(&source.properties, model);
        scene.extend(name_in(&source.properties).map(|name| ("name".to_owned(), name.into())));
    }
    model.gltf = Some(GltfAssets { document, scene, images });
}

fn material(source: &Value) -> Material {
    let properties: Properties = source.as_object().cloned().unwrap_or_default();
    let older: &Value = &source["extensions"]["KHR_materials_pbrSpecularGlossiness"]["diffuseFactor"];
    let factor: &Value = if older.is_null() { &source["pbrMetallicRoughness"]["baseColorFactor"] } else { older };
    let mut color: [f32; 4] = serde_json::from_value(factor.clone()).unwrap_or(WHITE);
    if !matches!(source["alphaMode"].as_str(), Some("BLEND" | "MASK")) {
        color[3] = 1.0;
    }
    Material { name: name_in(&properties), color: Some(color), definition: Definition::Gltf(properties) }
}

fn read_images(images: &[Value], data: &Data, path: &Path, model: &mut Model) -> Vec<Option<(&'static str, Vec<u8>)>> {
    let mut remaining_bytes: u64 = MAX_FILE_BYTES;
    let mut read = |image: &Value| -> CliResult<(&'static str, Vec<u8>)> {
        let bytes: Vec<u8> = match (image["uri"].as_str(), json::index(&image["bufferView"])) {
            (Some(uri), _) => buffers::from_uri(uri, remaining_bytes + 1, path)?,
            (None, Some(view)) => data.view(view)?.to_vec(),
            (None, None) => return Err("it has no data".into()),
        };
        remaining_bytes =
            remaining_bytes.checked_sub(bytes.len() as u64).ok_or("the images are past the limit of 2048 MiB")?;
        Ok((media_type(&bytes).ok_or("it is not PNG, JPEG, WebP, AVIF or KTX2")?, bytes))
    };
    let mut found: Vec<Option<(&'static str, Vec<u8>)>> = Vec::new();
    for (number, image) in images.iter().enumerate() {
        let note = |cause| model.notes.push(format!("image {number} is left out, with its textures: {cause}"));
        found.push(read(image).map_err(note).ok());
    }
    found
}

/// Recognises an image by its first bytes, since names and stated types are often wrong.
fn media_type(bytes: &[u8]) -> Option<&'static str> {
    let marks: [(usize, &[u8], &str); 5] = [
        (0, b"\x89PNG", "image/png"),
        (0, b"\xff\xd8\xff", "image/jpeg"),
        (8, b"WEBP", "image/webp"),
        (4, b"ftypavi", "image/avif"),
        (0, b"\xabKTX 20", "image/ktx2"),
    ];
    marks
        .into_iter()
        .find(|(at, mark, _)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(mark)))
        .map(|found| found.2)
}
