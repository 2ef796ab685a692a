//! Reads glTF 2 and GLB: the default scene, in its default pose.
//!
//! [`buffers`] splits the file, [`indices`] mends its JSON, and [`document`] types that. [`nodes`] builds the tree, and
//! [`assets`] takes the images and the [`materials`]. Each [`primitive`] reads its [`vertices`] through an [`accessor`],
//! [`draco`] or [`meshopt`], and is then put in its [`pose`]. [`totals`] counts what instances multiply, before any of that.

mod accessor;
mod assets;
mod buffers;
mod document;
mod draco;
mod indices;
mod materials;
mod meshopt;
mod nodes;
mod pose;
mod primitive;
mod totals;
mod vertices;

use crate::formats::limits::Budget;
use crate::model::scene_graph::{Mesh, Model};
use crate::model::submesh::Submesh;
use crate::support::json::Properties;
use crate::support::result::CliResult;
use crate::support::{json, text};
use accessor::Data;
use buffers::VERSION_1;
use document::{Attributes, Document, INSTANCING};
use nodes::Shown;
use pose::Pose;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;
use std::borrow::Cow;
use std::path::Path;

/// The prefixes of the names of the extensions that a file may require.
const SUPPORTED: [&str; 12] = [
    draco::EXTENSION,
    meshopt::EXTENSIONS[0],
    meshopt::EXTENSIONS[1],
    INSTANCING,
    "KHR_animation_pointer",
    "KHR_node_",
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
    let mut root: Properties = json::parse(text)?;
    check_support(&root)?;
    let mut model = Model::default();
    indices::make_whole(&mut root);
    indices::remove_stale(&mut root, &mut model);
    let document: Document = typed(&root, text)?;

    let shown: Vec<Shown> = nodes::add_tree(&document, &mut model)?;
    totals::check_counts(&document, &shown)?;
    let buffers = buffers::load(&document, embedded, path)?;
    let linked_bytes: usize =
        buffers.iter().filter(|buffer| matches!(buffer, Cow::Owned(_))).map(|buffer| buffer.len()).sum();
    let data = Data::new(&document, buffers, Budget::for_file(bytes.len() + linked_bytes))?;
    totals::count_copies(&document, &root, &shown, &data.budget)?;
    assets::add(root, &data, path, &mut model);
    add_meshes(&data, &shown, &mut model)?;
    for each in &shown {
        nodes::add_instances(&data, each, &mut model).map_err(|cause| format!("node {}: {cause}", each.node))?;
    }
    // What only gets a note if it cannot be read may have been refused too.
    data.budget.check()?;
    Ok(model)
}

fn typed(root: &Properties, text: &str) -> CliResult<Document> {
    Document::deserialize(root).map_err(|error| {
        // Only the text can tell where the fault is.
        let located =
            json::parse::<Document>(text).err().filter(|other| other.to_string().contains(&error.to_string()));
        located.unwrap_or_else(|| format!("bad JSON: {error}").into())
    })
}

fn check_support(root: &Properties) -> Result<(), String> {
    let in_asset = |key: &str| Some(root.get("asset")?.get(key)?.to_string().replace('"', ""));
    let version: String = in_asset("version").unwrap_or_default();
    // In version 1 the version is optional, and lists are objects.
    if version.starts_with('1') || ["meshes", "nodes"].iter().any(|&list| root.get(list).is_some_and(Value::is_object))
    {
        return Err(VERSION_1.into());
    }
    if !version.starts_with('2') {
        return Err(format!("asset.version is {}, and only glTF 2 is supported", text::quote(&version)));
    }
    let is_later =
        |least: &String| least.split('.').filter_map(|part| part.parse::<u32>().ok()).chain([0]).take(2).gt([2, 0]);
    if let Some(least) = in_asset("minVersion").filter(is_later) {
        let least: String = least.chars().filter(|&c| c.is_ascii_digit() || c == '.').take(20).collect();
        return Err(format!("asset.minVersion: it needs glTF {least}, and only 2.0 is supported; export it as that"));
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

/// Reads the meshes. Nodes that show a mesh in the same pose share one copy of it.
fn add_meshes(data: &Data, shown: &[Shown], model: &mut Model) -> Result<(), String> {
    let mut pools = Pools::default();
    let mut known: FxHashMap<(usize, Vec<u64>), usize> = FxHashMap::default();
    for each in shown {
        let pose: Pose = Pose::new(data, each, model).map_err(|cause| format!("node {}: {cause}", each.node))?;
        let key: Option<(usize, Vec<u64>)> = pose.shared_by().map(|weights| (each.mesh, weights));
        let number: usize = key.map_or(model.meshes.len(), |key| *known.entry(key).or_insert(model.meshes.len()));
        if number == model.meshes.len() {
            let mesh: Mesh = read_mesh(data, each.mesh, &pose, &mut pools, model)?;
            model.meshes.push(mesh);
        }
        model.nodes[each.holder].mesh = Some(number);
    }
    Ok(())
}

/// The number of each set of accessors that primitives take their vertices from.
type Pools = FxHashMap<Attributes, usize>;

fn read_mesh(data: &Data, number: usize, pose: &Pose, pools: &mut Pools, model: &mut Model) -> Result<Mesh, String> {
    let source: &document::Mesh = &data.document.meshes[number];
    let mut mesh = Mesh { name: document::name_in(&source.properties), ..Mesh::default() };
    mesh.properties = assets::passed_on(&source.properties, model);
    for (place, primitive) in source.primitives.iter().enumerate() {
        let submesh = primitive::read(data, primitive, pose, model);
        let submesh: Option<Submesh> = submesh.map_err(|cause| format!("mesh {number}, primitive {place}: {cause}"))?;
        let next: usize = pools.len();
        let vertex_pool: Option<usize> =
            pose.is_at_rest().then(|| *pools.entry(primitive.attributes.clone()).or_insert(next));
        mesh.submeshes.extend(submesh.map(|submesh| Submesh { vertex_pool, ..submesh }));
    }
    Ok(mesh)
}
