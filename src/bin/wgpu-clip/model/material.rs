//! Materials. Each keeps its own format's words, so that it can be written again whole.

use super::Properties;
use std::path::PathBuf;

pub struct Material {
    pub name: Option<String>,
    /// The base colour and alpha, which carry over between formats.
    pub color: Option<[f32; 4]>,
    pub definition: Definition,
}

pub enum Definition {
    Gltf(Properties),
    Mtl(Vec<MtlLine>),
}

/// A statement of an .mtl file.
pub struct MtlLine {
    /// Without the image's name, if it has one.
    pub text: String,
    /// The name as the file gives it, and where that was found.
    pub image: Option<(String, Option<PathBuf>)>,
}

/// What the materials and nodes of a glTF file refer to.
pub struct GltfAssets {
    /// The document's own keys, without its geometry.
    pub document: Properties,
    /// Those of the default scene.
    pub scene: Properties,
    /// The media type and the bytes of each image that could be read.
    pub images: Vec<Option<(&'static str, Vec<u8>)>>,
}
