//! Mends the integers of a glTF's JSON before anything reads them, so that no index which is passed on points at nothing.

use crate::model::material::is_texture;
use crate::model::scene_graph::Model;
use crate::support::json::Properties;
use crate::support::{json, text};
use serde_json::Value;

/// The keys whose values are integers, or lists of them. The format lets a file write those as `3.0`.
const INTEGER_KEYS: &str = "buffer bufferView byteLength byteOffset byteStride camera children componentType count index \
    indices inverseBindMatrices joints light magFilter material mesh minFilter mode nodes packet sampler scene skin \
    source texCoord variants wrapS wrapT";

/// The keys by which an extension of a material would refer to something that gets a new number, or is not written.
const REFERENCE_KEYS: &str = "accessor bufferView functionCall ids image index material materials mesh node sampler \
    source technique texture";

pub fn make_whole(object: &mut Properties) {
    for (key, value) in object.iter_mut().filter(|(key, _)| *key != "extras") {
        let holds_integers: bool = is_among(key, INTEGER_KEYS);
        let maps_to_integers: bool = key == "attributes" || key == "targets";
        for item in items_of(value) {
            match item {
                Value::Object(map) if maps_to_integers => map.values_mut().for_each(make_integer),
                Value::Object(inner) => make_whole(inner),
                _ if holds_integers => make_integer(item),
                _ => {}
            }
        }
    }
}

fn make_integer(value: &mut Value) {
    if let Some(number) = value.as_f64().filter(|&number| value.is_f64() && number >= 0.0 && number.fract() == 0.0) {
        *value = (number as u64).into();
    }
}

/// Removes the references to cameras, lights, variants and metadata that the file lacks, and the extensions of materials
/// whose references cannot be followed.
pub fn remove_stale(root: &mut Properties, model: &mut Model) {
    let in_extension =
        |name: &str, key: &str| root.get("extensions").and_then(|all| all[name][key].as_array()).map_or(0, Vec::len);
    let counts = Counts {
        cameras: json::list(root, "cameras").len(),
        materials: json::list(root, "materials").len(),
        lights: in_extension("KHR_lights_punctual", "lights"),
        variants: in_extension("KHR_materials_variants", "variants"),
        packets: in_extension("KHR_xmp_json_ld", "packets"),
    };
    if counts.remove_stale_in(root) {
        model.leave_out("references to cameras, lights, variants or metadata that the file lacks");
    }
    let materials = root.get_mut("materials").map_or(&mut [][..], items_of);
    for extensions in materials.iter_mut().filter_map(|material| material.get_mut("extensions")?.as_object_mut()) {
        extensions.retain(|name, extension| {
            let is_safe: bool = !has_references(extension, true);
            if !is_safe {
                model.leave_out(&format!("the extension {}", text::quote(name)));
            }
            is_safe
        });
    }
}

struct Counts {
    cameras: usize,
    materials: usize,
    lights: usize,
    variants: usize,
    packets: usize,
}

impl Counts {
    /// Returns whether anything was removed from the object, or from one inside it.
    fn remove_stale_in(&self, object: &mut Properties) -> bool {
        let is_past =
            |index: &Value, count: usize| !index.is_null() && json::index(index).is_none_or(|index| index >= count);
        let mut has_removed: bool = false;
        object.retain(|key, value| {
            let is_stale: bool = match key.as_str() {
                "extras" | "packets" => return true,
                "camera" => is_past(value, self.cameras),
                "KHR_lights_punctual" => is_past(&value["light"], self.lights),
                "KHR_xmp_json_ld" => is_past(&value["packet"], self.packets),
                "KHR_materials_variants" if value["mappings"].is_array() => {
                    let Value::Array(mappings) = &mut value["mappings"] else { return true };
                    let count: usize = mappings.len();
                    mappings.retain(|mapping| {
                        let variants: &[Value] = mapping["variants"].as_array().map_or(&[], Vec::as_slice);
                        let has_material: bool =
                            json::index(&mapping["material"]).is_some_and(|index| index < self.materials);
                        has_material && !variants.iter().any(|variant| is_past(variant, self.variants))
                    });
                    has_removed |= mappings.len() < count;
                    mappings.is_empty()
                }
                _ => false,
            };
            for inner in items_of(value).iter_mut().filter_map(Value::as_object_mut) {
                has_removed |= self.remove_stale_in(inner);
            }
            has_removed |= is_stale;
            !is_stale
        });
        has_removed
    }
}

/// Whether a value holds an index, other than that of a texture which the writer finds. It finds none in a list.
fn has_references(value: &Value, finds_textures: bool) -> bool {
    let refers = |(key, inner): (&String, &Value)| {
        let is_index: bool = inner.is_u64() || inner[0].is_u64();
        let is_found: bool = finds_textures && is_texture(key, inner);
        key != "extras"
            && !is_found
            && ((is_index && is_among(key, REFERENCE_KEYS)) || has_references(inner, finds_textures))
    };
    match value {
        Value::Object(object) => object.iter().any(refers),
        Value::Array(items) => items.iter().any(|item| has_references(item, false)),
        _ => false,
    }
}

fn is_among(key: &str, keys: &str) -> bool {
    keys.split_ascii_whitespace().any(|each| each == key)
}

/// The items of a list, or else the value itself.
fn items_of(value: &mut Value) -> &mut [Value] {
    match value {
        Value::Array(items) => items,
        _ => std::slice::from_mut(value),
    }
}
