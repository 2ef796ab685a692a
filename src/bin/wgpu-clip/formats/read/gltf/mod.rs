//! Reads glTF 2 and GLB: the default scene, in its default pose.
//!
//! [`buffers`] splits the file, and [`document`] types its JSON. [`nodes`] builds the tree, and [`assets`] takes the
//! materials and images. Each [`primitive`] reads its [`vertices`] through an [`accessor`], [`draco`] or [`meshopt`],
//! and is then put in its [`pose`].

mod accessor;
mod assets;
mod buffers;
mod document;
mod draco;
mod meshopt;
mod nodes;
mod pose;
mod primitive;
mod vertices;

use crate::formats::limits::check_count;
use crate::model::scene_graph::{Mesh, Model};
use crate::support::json::Properties;
use crate::support::result::CliResult;
use crate::support::{json, text};
use accessor::Data;
use buffers::VERSION_1;
use document::VISIBILITY;
use document::{Document, INSTANCING, Primitive, find};
use nodes::Shown;
use pose::Pose;
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::path::Path;

/// The prefixes of the names of the extensions that a file may require.
const SUPPORTED: [&str; 11] = [
    draco::EXTENSION,
    meshopt::EXTENSIONS[0],
    meshopt::EXTENSIONS[1],
    INSTANCING,
    VISIBILITY,
    "KHR_mesh_quantization",
    "KHR_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "KHR_lights_",
    "KHR_xmp",
];

pub fn parse(bytes: &[u8], path: &Path) -> CliResult<Model> {
    let (text, embedded) = buffers::split(bytes)?;
    let text = text::decode(text);
    let text: &str = text.trim_end_matches('\0');
    let root: Properties = json::parse(text)?;
    check_support(&root)?;
    let document: Document = json::parse(text)?;

    let mut model = Model::default();
    let shown: Vec<Shown> = nodes::add_tree(&document, &mut model)?;
    check_total(&document, &shown)?;
    let data = Data::new(&document, buffers::load(&document, embedded, path)?)?;
    assets::add(root, &data, path, &mut model);
    add_meshes(&data, &shown, &mut model)?;
    for each in &shown {
        nodes::add_instances(&data, each, &mut model).map_err(|cause| format!("node {}: {cause}", each.node))?;
    }
    Ok(model)
}

fn check_support(root: &Properties) -> Result<(), String> {
    let version: Option<&Value> = root.get("asset").and_then(|asset| asset.get("version"));
    let version: String = version.map_or_else(String::new, |version| version.to_string().replace('"', ""));
    // In version 1 the version is optional, and lists are objects.
    if version.starts_with('1') || ["meshes", "nodes"].iter().any(|&list| root.get(list).is_some_and(Value::is_object))
    {
        return Err(VERSION_1.into());
    }
    if !version.starts_with('2') {
        return Err(format!("asset.version is {}, and only glTF 2 is supported", text::quote(&version)));
    }
    for name in json::list(root, "extensionsRequired").iter().filter_map(Value::as_str) {
        if !SUPPORTED.iter().any(|start| name.starts_with(start)) {
            return Err(format!(
                "extensionsRequired: {} is not supported; export the file without it",
                text::quote(name)
            ));
        }
    }
    Ok(())
}

/// Checks the limits before anything is built, because a small file can show a large mesh many times.
fn check_total(document: &Document, shown: &[Shown]) -> Result<(), String> {
    let count = |&accessor: &usize| document.accessors.get(accessor).map_or(0, |accessor| accessor.count as u64);
    let size = |primitive: &Primitive| -> u64 {
        let vertex_count: u64 = primitive.attributes.values().map(count).max().unwrap_or(0);
        let index_count: u64 = primitive.indices.as_ref().map_or(vertex_count, count);
        let corner_count: u64 =
            if primitive.mode.unwrap_or(primitive::TRIANGLES) == primitive::TRIANGLES { 3 } else { 1 };
        let is_decoded_whole: bool = draco::is_used_by(primitive);
        let kept_count: u64 = if is_decoded_whole { vertex_count } else { vertex_count.min(index_count) };
        kept_count.max(index_count / corner_count).max(1)
    };
    let sizes: Vec<u64> =
        document.meshes.iter().map(|mesh| mesh.primitives.iter().map(size).fold(0, u64::saturating_add)).collect();
    let mut total: u64 = 0;
    let mut instance_count: u64 = 0;
    for Shown { mesh, instances, .. } in shown {
        let copies: u64 = instances.values().map(count).max().unwrap_or(1);
        total = total.saturating_add(find(&sizes, *mesh, "mesh")?.saturating_mul(copies));
        instance_count = instance_count.saturating_add(copies);
        check_count(total, "vertices or primitives").map_err(|cause| format!("mesh {mesh}: {cause}"))?;
    }
    if instance_count > nodes::MAX_INSTANCES {
        return Err(format!("{instance_count} instances are past the limit of {}", nodes::MAX_INSTANCES));
    }
    Ok(())
}

/// Reads the meshes. Nodes that show a mesh in the same pose share one copy of it.
fn add_meshes(data: &Data, shown: &[Shown], model: &mut Model) -> Result<(), String> {
    let mut known: FxHashMap<(usize, Vec<u64>), usize> = FxHashMap::default();
    for each in shown {
        let pose: Pose = Pose::new(data, each, model).map_err(|cause| format!("node {}: {cause}", each.node))?;
        let key: Option<(usize, Vec<u64>)> = pose.shared_by().map(|weights| (each.mesh, weights));
        let number: usize = key.map_or(model.meshes.len(), |key| *known.entry(key).or_insert(model.meshes.len()));
        if number == model.meshes.len() {
            let mesh: Mesh = read_mesh(data, each.mesh, &pose, model)?;
            model.meshes.push(mesh);
        }
        model.nodes[each.node].mesh = Some(number);
    }
    Ok(())
}

fn read_mesh(data: &Data, number: usize, pose: &Pose, model: &mut Model) -> Result<Mesh, String> {
    let source: &document::Mesh = &data.document.meshes[number];
    let mut mesh = Mesh { name: assets::name_in(&source.properties), ..Mesh::default() };
    mesh.properties = assets::passed_on(&source.properties, model);
    for (place, primitive) in source.primitives.iter().enumerate() {
        let submesh = primitive::read(data, primitive, pose, model);
        mesh.submeshes.extend(submesh.map_err(|cause| format!("mesh {number}, primitive {place}: {cause}"))?);
    }
    Ok(mesh)
}
