//! Writes the materials that are used, with their textures, samplers and images, and renumbers all of them.

use super::binary::Binary;
use crate::model::material::{Definition, Material};
use crate::model::scene_graph::Model;
use crate::support::json;
use crate::support::json::{Properties, put_list};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// Some of the source's objects of one kind.
#[derive(Default)]
struct Subset {
    /// The source index of each object, in the new order.
    sources: Vec<usize>,
    numbers: BTreeMap<usize, usize>,
}

impl Subset {
    fn number_of(&mut self, source: usize) -> usize {
        *self.numbers.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() - 1
        })
    }
}

pub struct Materials<'a> {
    model: &'a Model,
    materials: Subset,
    textures: Subset,
    /// Each material as it is written, and how many sets of UVs its textures need.
    written: Vec<(Properties, usize)>,
}

impl<'a> Materials<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, materials: Subset::default(), textures: Subset::default(), written: Vec::new() }
    }

    /// Adds a material. Returns its new index and how many UV sets it needs, or `None` if the model has no such
    /// material.
    pub fn add(&mut self, source: usize) -> Option<(usize, usize)> {
        let material: &Material = self.model.materials.get(source)?;
        let number: usize = self.materials.number_of(source);
        if number == self.written.len() {
            let mut properties: Properties = match &material.definition {
                Definition::Gltf(properties) => with_factors_in_range(properties.clone()),
                Definition::Mtl(_) => from_color(material),
            };
            let uv_set_count: usize = self.renumber_textures(&mut properties);
            self.written.push((properties, uv_set_count));
        }
        Some((number, self.written[number].1))
    }

    /// Renumbers the textures of a material, removes those whose image is missing, and returns how many UV sets the
    /// rest need. Every extension keeps a texture as an object with an `index`, under a key that contains "texture".
    fn renumber_textures(&mut self, object: &mut Properties) -> usize {
        const MAX_UV_SETS: usize = 8;
        let mut uv_set_count: usize = 0;
        object.retain(|key, value| {
            if key.to_lowercase().contains("texture") && value.get("index").is_some() {
                let Some(source) = json::index(&value["index"]).filter(|&source| self.texture(source).is_some()) else {
                    return false;
                };
                value["index"] = self.textures.number_of(source).into();
                for set in [&value["texCoord"], &value["extensions"]["KHR_texture_transform"]["texCoord"]] {
                    uv_set_count = uv_set_count.max(1 + json::index(set).unwrap_or(0).min(MAX_UV_SETS));
                }
            } else if let Some(inner) = value.as_object_mut().filter(|_| key != "extras") {
                uv_set_count = uv_set_count.max(self.renumber_textures(inner));
            }
            true
        });
        uv_set_count
    }

    fn list(&self, key: &str) -> &'a [Value] {
        self.model.gltf.as_ref().map_or(&[], |gltf| json::list(&gltf.document, key))
    }

    fn image(&self, source: usize) -> Option<&'a (&'static str, Vec<u8>)> {
        self.model.gltf.as_ref()?.images.get(source)?.as_ref()
    }

    /// A texture without its missing images. Returns `None` if it has no other.
    fn texture(&self, source: usize) -> Option<Properties> {
        let mut texture: Properties = self.list("textures").get(source)?.as_object()?.clone();
        let has_image = |holder: &Value| json::index(&holder["source"]).and_then(|image| self.image(image)).is_some();
        if !has_image(&self.list("textures")[source]) {
            texture.remove("source");
        }
        if let Some(Value::Object(mut extensions)) = texture.remove("extensions") {
            extensions.retain(|_, extension| has_image(extension));
            if !extensions.is_empty() {
                texture.insert("extensions".to_owned(), extensions.into());
            }
        }
        (texture.contains_key("source") || texture.contains_key("extensions")).then_some(texture)
    }

    pub fn finish(self, document: &mut Properties, binary: &mut Binary) {
        let mut images = Subset::default();
        let mut samplers = Subset::default();
        let mut textures: Vec<Properties> =
            self.textures.sources.iter().filter_map(|&source| self.texture(source)).collect();
        for texture in &mut textures {
            renumber(texture, "source", &mut images, usize::MAX);
            renumber(texture, "sampler", &mut samplers, self.list("samplers").len());
            let extensions = texture.get_mut("extensions").and_then(Value::as_object_mut);
            for extension in extensions.into_iter().flat_map(|all| all.values_mut()).filter_map(Value::as_object_mut) {
                renumber(extension, "source", &mut images, usize::MAX);
            }
        }
        let embedded = |&source: &usize| -> Option<Properties> {
            let (media_type, bytes) = self.image(source)?;
            let mut image: Properties = self.list("images")[source].as_object()?.clone();
            image.retain(|key, _| key == "name" || key == "extras");
            image.insert("mimeType".into(), (*media_type).into());
            image.insert("bufferView".into(), binary.add_view(bytes.iter().copied()).into());
            Some(image)
        };
        put_list(document, "images", images.sources.iter().filter_map(embedded).collect());
        put_list(
            document,
            "samplers",
            samplers.sources.iter().map(|&source| self.list("samplers")[source].clone()).collect(),
        );
        put_list(document, "textures", textures);
        put_list(document, "materials", self.written.into_iter().map(|(properties, _)| properties).collect());
    }
}

/// Renumbers the index under `key`, or removes it if it is not less than `count`.
fn renumber(object: &mut Properties, key: &str, subset: &mut Subset, count: usize) {
    if let Some(source) = object.remove(key).as_ref().and_then(json::index).filter(|&source| source < count) {
        object.insert(key.into(), subset.number_of(source).into());
    }
}

/// Clamps a material's factors. Exporters leave colours just over 1, which the format forbids.
fn with_factors_in_range(mut material: Properties) -> Properties {
    fn clamp(value: &mut Value) {
        match value {
            Value::Array(numbers) => {
                for number in numbers {
                    clamp(number);
                }
            }
            _ if value.as_f64() > Some(1.0) => *value = 1.into(),
            _ if value.as_f64().is_some_and(|number| number < 0.0) => *value = 0.into(),
            _ => {}
        }
    }
    if let Some(factor) = material.get_mut("emissiveFactor") {
        clamp(factor);
    }
    let surface = material.get_mut("pbrMetallicRoughness").and_then(Value::as_object_mut);
    for (_, factor) in surface.into_iter().flatten().filter(|(key, _)| key.ends_with("Factor")) {
        clamp(factor);
    }
    material
}

fn from_color(material: &Material) -> Properties {
    let mut properties = Properties::new();
    let mut surface: Value = json!({"metallicFactor": 0});
    if let Some(color) = material.color {
        let digits = |channel: f32| channel.clamp(0.0, 1.0).to_string().parse::<f64>().unwrap_or(1.0);
        surface["baseColorFactor"] = json!(color.map(digits));
        if color[3] < 1.0 {
            properties.insert("alphaMode".into(), "BLEND".into());
        }
    }
    properties.insert("pbrMetallicRoughness".into(), surface);
    properties.extend(material.name.clone().map(|name| ("name".to_owned(), name.into())));
    properties
}
