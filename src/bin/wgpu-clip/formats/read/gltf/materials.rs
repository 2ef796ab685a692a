//! Finds what carries over to other formats in a glTF material: its base colour, and its textures' images and places.

use super::document::name_in;
use crate::model::color::to_srgb;
use crate::model::material::{Definition, GltfAssets, Image, Material, UvMap, is_texture};
use crate::model::submesh::WHITE;
use crate::support::json;
use crate::support::json::Properties;
use glam::{DAffine2, DVec2};
use serde::Deserialize;
use serde_json::Value;

pub fn material(source: &Value, assets: &GltfAssets) -> Material {
    let properties: Properties = source.as_object().cloned().unwrap_or_default();
    let base = |older: &str, newer: &str| -> &Value {
        let older: &Value = &source["extensions"]["KHR_materials_pbrSpecularGlossiness"][older];
        if older.is_null() { &source["pbrMetallicRoughness"][newer] } else { older }
    };
    let mut color: [f32; 4] = Deserialize::deserialize(base("diffuseFactor", "baseColorFactor")).unwrap_or(WHITE);
    if !matches!(source["alphaMode"].as_str(), Some("BLEND" | "MASK")) {
        color[3] = 1.0;
    }
    let texture: &Value = base("diffuseTexture", "baseColorTexture");
    let mut uv_maps: Vec<UvMap> = Vec::from_iter(texture.is_object().then(|| uv_map_of(texture)));
    add_uv_maps(&properties, &mut uv_maps);
    Material {
        name: name_in(&properties),
        color: Some(to_srgb(color)),
        image: json::index(&texture["index"]).and_then(|number| assets.image_of_texture(number)).map(Image::Embedded),
        uv_maps,
        definition: Definition::Gltf(properties),
    }
}

fn add_uv_maps(object: &Properties, maps: &mut Vec<UvMap>) {
    for (key, value) in object.iter().filter(|(key, _)| *key != "extras") {
        if is_texture(key, value) {
            maps.push(uv_map_of(value));
        } else if let Some(inner) = value.as_object() {
            add_uv_maps(inner, maps);
        }
    }
}

fn uv_map_of(reference: &Value) -> UvMap {
    let placement: &Value = &reference["extensions"]["KHR_texture_transform"];
    let pair = |key: &str| <[f64; 2]>::deserialize(&placement[key]).ok().map(DVec2::from);
    // The angle is counter-clockwise in an image whose v runs down.
    let angle: f64 = -placement["rotation"].as_f64().unwrap_or(0.0);
    let (scale, offset) = (pair("scale").unwrap_or(DVec2::ONE), pair("offset").unwrap_or_default());
    UvMap {
        set: json::index(&placement["texCoord"]).or(json::index(&reference["texCoord"])).unwrap_or(0),
        transform: DAffine2::from_scale_angle_translation(scale, angle, offset),
    }
}
