//! Writes the materials that are used, with their textures, samplers and images, and renumbers all of them.

use super::binary::Binary;
use crate::formats::input::read_file;
use crate::formats::limits::MAX_FILE_BYTES;
use crate::formats::media_type::{JPEG, PNG};
use crate::model::color::to_linear;
use crate::model::material::{Definition, EmbeddedImage, Image, Material, is_texture};
use crate::model::scene_graph::Model;
use crate::support::json;
use crate::support::json::{Properties, put_list};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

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
    /// The number of the texture of each image file, with its media type, for a model that is not from a glTF.
    files: BTreeMap<&'a Path, (usize, &'static str)>,
    /// Each material as it is written, and how many sets of UVs its textures need.
    written: Vec<(Properties, usize)>,
}

impl<'a> Materials<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            materials: Subset::default(),
            textures: Subset::default(),
            files: BTreeMap::new(),
            written: Vec::new(),
        }
    }

    /// Adds a material. Returns its new index and how many UV sets it needs, or `None` if the model has no such
    /// material.
    pub fn add(&mut self, source: usize) -> Option<(usize, usize)> {
        let material: &'a Material = self.model.materials.get(source)?;
        let number: usize = self.materials.number_of(source);
        if number == self.written.len() {
            let written: (Properties, usize) = match &material.definition {
                Definition::Gltf(source) => {
                    let mut properties: Properties = with_factors_in_range(source.clone());
                    let uv_set_count: usize = self.renumber_textures(&mut properties);
                    (properties, uv_set_count)
                }
                Definition::Mtl(_) => {
                    let texture: Option<usize> = self.texture_from_file(material);
                    (from_base(material, texture), usize::from(texture.is_some()))
                }
            };
            self.written.push(written);
        }
        Some((number, self.written[number].1))
    }

    fn texture_from_file(&mut self, material: &'a Material) -> Option<usize> {
        let Some(Image::File(path, Some(media_type @ (PNG | JPEG)))) = &material.image else { return None };
        let next: usize = self.files.len();
        Some(self.files.entry(path).or_insert((next, media_type)).0)
    }

    /// Renumbers the textures of a material, removes those whose image is missing, and returns how many UV sets the
    /// rest need.
    fn renumber_textures(&mut self, object: &mut Properties) -> usize {
        const MAX_UV_SETS: usize = 8;
        let mut uv_set_count: usize = 0;
        object.retain(|key, value| {
            if is_texture(key, value) {
                let Some(source) = json::index(&value["index"]).filter(|&source| self.has_image(source)) else {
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

    fn image(&self, source: usize) -> Option<&'a EmbeddedImage> {
        self.model.gltf.as_ref()?.images.get(source)?.as_ref()
    }

    fn names_an_image(&self, holder: &Value) -> bool {
        json::index(&holder["source"]).and_then(|image| self.image(image)).is_some()
    }

    fn has_image(&self, texture: usize) -> bool {
        self.model.gltf.as_ref().is_some_and(|gltf| gltf.image_of_texture(texture).is_some())
    }

    /// A texture without its missing images.
    fn texture(&self, source: usize) -> Option<Properties> {
        let mut texture: Properties = self.list("textures").get(source)?.as_object()?.clone();
        if !self.names_an_image(&self.list("textures")[source]) {
            texture.remove("source");
        }
        if let Some(Value::Object(mut extensions)) = texture.remove("extensions") {
            extensions.retain(|_, extension| self.names_an_image(extension));
            if !extensions.is_empty() {
                texture.insert("extensions".to_owned(), extensions.into());
            }
        }
        Some(texture)
    }

    pub fn finish(self, document: &mut Properties, binary: &mut Binary) -> io::Result<()> {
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
        // Images that share their bytes are not even compared.
        let mut views: BTreeMap<*const u8, usize> = BTreeMap::new();
        let embedded = |&source: &usize| -> Option<Properties> {
            let (media_type, bytes) = self.image(source)?;
            let mut image: Properties = self.list("images")[source].as_object()?.clone();
            image.retain(|key, _| key == "name" || key == "extras");
            image.insert("mimeType".into(), (*media_type).into());
            image.insert(
                "bufferView".into(),
                (*views.entry(bytes.as_ptr()).or_insert_with(|| binary.add_image(bytes))).into(),
            );
            Some(image)
        };
        put_list(document, "images", images.sources.iter().filter_map(embedded).collect());
        put_list(
            document,
            "samplers",
            samplers.sources.iter().map(|&source| self.list("samplers")[source].clone()).collect(),
        );
        put_list(document, "textures", textures);
        self.embed_files(document, binary)?;
        put_list(document, "materials", self.written.into_iter().map(|(properties, _)| properties).collect());
        Ok(())
    }

    fn embed_files(&self, document: &mut Properties, binary: &mut Binary) -> io::Result<()> {
        let mut images: Vec<Value> = vec![Value::Null; self.files.len()];
        for (path, &(number, media_type)) in &self.files {
            let about = |cause| io::Error::other(format!("the image {} cannot be read: {cause}", path.display()));
            let view: usize = binary.add_image(&read_file(path, MAX_FILE_BYTES).map_err(about)?);
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            images[number] = json!({"name": name, "mimeType": media_type, "bufferView": view});
        }
        put_list(document, "textures", (0..images.len()).map(|number| json!({"source": number})).collect());
        put_list(document, "images", images);
        Ok(())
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

/// The glTF form of a material from another format.
fn from_base(material: &Material, texture: Option<usize>) -> Properties {
    let mut properties = Properties::new();
    let mut surface: Value = json!({"metallicFactor": 0});
    if let Some(color) = material.color {
        let digits = |channel: f32| channel.clamp(0.0, 1.0).to_string().parse::<f64>().unwrap_or(1.0);
        surface["baseColorFactor"] = json!(to_linear(color).map(digits));
        if color[3] < 1.0 {
            properties.insert("alphaMode".into(), "BLEND".into());
        }
    }
    if let Some(texture) = texture {
        surface["baseColorTexture"] = json!({"index": texture});
    }
    properties.insert("pbrMetallicRoughness".into(), surface);
    properties.extend(material.name.clone().map(|name| ("name".to_owned(), name.into())));
    properties
}
