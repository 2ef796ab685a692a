//! Materials. Each keeps its own format's words, so that it can be written again whole.

use crate::support::json::Properties;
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
    /// The media type and the bytes of each image that could be read.
    pub images: Vec<Option<(&'static str, Vec<u8>)>>,
}
