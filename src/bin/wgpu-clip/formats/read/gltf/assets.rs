//! Reads what a glTF file holds beside its geometry: materials, images, and the keys that are passed on unread.

use super::accessor::Data;
use super::document::{INSTANCING, VISIBILITY, name_in};
use super::materials::material;
use super::{buffers, draco};
use crate::formats::limits::MAX_FILE_BYTES;
use crate::formats::media_type::media_type;
use crate::model::material::{EmbeddedImage, GltfAssets};
use crate::model::scene_graph::Model;
use crate::support::json::Properties;
use crate::support::result::CliResult;
use crate::support::{json, text};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The extensions that are passed on. Any other, outside a material, may hold an index that a cut makes stale.
const PASSED_ON: [&str; 6] = [
    VISIBILITY,
    "KHR_node_hoverability",
    "KHR_node_selectability",
    "KHR_lights_punctual",
    "KHR_materials_variants",
    "KHR_xmp_json_ld",
];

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
    let assets = GltfAssets { document, scene, images };
    model.materials = json::list(&root, "materials").iter().map(|source| material(source, &assets)).collect();
    model.gltf = Some(assets);
}

/// Reads the images. Those that have one source share their bytes.
fn read_images(images: &[Value], data: &Data, path: &Path, model: &mut Model) -> Vec<Option<EmbeddedImage>> {
    let mut remaining_bytes: u64 = MAX_FILE_BYTES;
    let mut read = |uri: Option<&str>, view: Option<usize>| -> CliResult<EmbeddedImage> {
        let bytes: Arc<[u8]> = match (uri, view) {
            (Some(uri), _) => buffers::from_uri(uri, remaining_bytes + 1, path)?.into(),
            (None, Some(view)) => data.budget.spend(1, data.view(view)?.len(), "images").and(data.view(view))?.into(),
            (None, None) => return Err("it has no data".into()),
        };
        remaining_bytes =
            remaining_bytes.checked_sub(bytes.len() as u64).ok_or("the images are past the limit of 2048 MiB")?;
        Ok((media_type(&bytes).ok_or("it is not PNG, JPEG, WebP, AVIF or KTX2")?, bytes))
    };
    let mut known: BTreeMap<_, Result<EmbeddedImage, String>> = BTreeMap::new();
    let mut found: Vec<Option<EmbeddedImage>> = Vec::new();
    for (number, image) in images.iter().enumerate() {
        let (uri, view) = (image["uri"].as_str(), json::index(&image["bufferView"]));
        let result = known.entry((uri, view)).or_insert_with(|| read(uri, view).map_err(|error| error.to_string()));
        let note = |cause| model.notes.push(format!("image {number} is left out, with its textures: {cause}"));
        found.push(result.clone().map_err(note).ok());
    }
    found
}
