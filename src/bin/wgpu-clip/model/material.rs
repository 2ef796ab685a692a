//! Materials. Each keeps its own format's words, so that it can be written again whole.

use crate::support::json;
use crate::support::json::Properties;
use glam::{DAffine2, Vec2};
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Material {
    pub name: Option<String>,
    /// The base colour in sRGB, and the alpha. These and the image carry over between formats.
    pub color: Option<[f32; 4]>,
    /// The image of the base colour texture, if it was found.
    pub image: Option<Image>,
    /// How each texture is placed. The base colour's is the first.
    pub uv_maps: Vec<UvMap>,
    pub definition: Definition,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Image {
    /// A file, with its media type if that is known.
    File(PathBuf, Option<&'static str>),
    /// The number of one of the images of a glTF.
    Embedded(usize),
}

/// The way from a vertex to a place in an image.
#[derive(Clone, Copy, Default)]
pub struct UvMap {
    /// The number of the set of UVs.
    pub set: usize,
    /// The transform of those UVs, with v as the file counts it.
    pub transform: DAffine2,
}

impl UvMap {
    pub fn attribute_name(self) -> String {
        format!("TEXCOORD_{}", self.set)
    }

    pub fn apply(self, uv: [f32; 2]) -> [f32; 2] {
        self.transform.transform_point2(Vec2::from(uv).as_dvec2()).as_vec2().into()
    }
}

pub enum Definition {
    Gltf(Properties),
    Mtl(Vec<MtlLine>),
}

/// A statement of an .mtl file.
pub struct MtlLine {
    /// The statement, without the name of its image if it has one.
    pub text: String,
    /// The image's name as the file gives it, and the path at which it was found.
    pub image: Option<(String, Option<PathBuf>)>,
}

/// What the materials and nodes of a glTF file refer to.
pub struct GltfAssets {
    /// The document's own keys, without its geometry.
    pub document: Properties,
    /// The keys of the default scene.
    pub scene: Properties,
    /// Each image that could be read.
    pub images: Vec<Option<EmbeddedImage>>,
}

impl GltfAssets {
    /// The number of a texture's image, if one was read: its plain one, or else one that an extension gives.
    pub fn image_of_texture(&self, texture: usize) -> Option<usize> {
        let texture: &Value = json::list(&self.document, "textures").get(texture)?;
        let extensions = texture["extensions"].as_object().into_iter().flat_map(Properties::values);
        let mut numbers =
            std::iter::once(texture).chain(extensions).filter_map(|holder| json::index(&holder["source"]));
        numbers.find(|&number| self.images.get(number).is_some_and(Option::is_some))
    }
}

/// The media type and the bytes of an image.
pub type EmbeddedImage = (&'static str, Arc<[u8]>);

/// Whether a key of a glTF material, or of an extension of one, holds a texture. All of them follow this pattern.
pub fn is_texture(key: &str, value: &Value) -> bool {
    key.to_lowercase().contains("texture") && value.get("index").is_some()
}
