//! Writes binary glTF, with the model's own nodes and materials. Only what the kept parts use is written.
//!
//! [`meshes`] goes first, and adds [`materials`], and [`vertices`] in the [`binary`] buffer, as it needs them.
//! [`nodes`] then writes the tree.

mod binary;
mod materials;
mod meshes;
mod nodes;
mod vertices;

use crate::model::kept::Kept;
use crate::model::scene_graph::Model;
use crate::support::json;
use crate::support::json::{Properties, put_list};
use binary::Binary;
use materials::Materials;
use meshes::Meshes;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::{Error, Result, Write};

pub fn write(kept: &Kept, name: &str, out: &mut dyn Write) -> Result<()> {
    let model: &Model = kept.model;
    let mut binary = Binary::default();
    let mut materials = Materials::new(model);
    let meshes = Meshes::new(kept, &mut materials, &mut binary);
    let (nodes, roots) = nodes::write(model, &meshes.mesh_refs, name);

    let mut scene: Properties = model.gltf.as_ref().map(|gltf| gltf.scene.clone()).unwrap_or_default();
    put_list(&mut scene, "nodes", roots);
    let mut document: Properties = start_of(model);
    document.insert("scene".into(), 0.into());
    put_list(&mut document, "scenes", vec![scene]);
    put_list(&mut document, "nodes", nodes);
    put_list(&mut document, "meshes", meshes.list);
    materials.finish(&mut document, &mut binary)?;
    let bytes: Vec<u8> = binary.finish(&mut document);
    list_extensions(&mut document, model);
    write_chunks(serde_json::to_vec(&document)?, &bytes, out)
}

/// Starts a document with what is passed on from the source's own.
fn start_of(model: &Model) -> Properties {
    let mut document = Properties::new();
    let mut asset: Value = json!({"version": "2.0", "generator": "wgpu-clip"});
    if let Some(source) = model.gltf.as_ref().map(|gltf| &gltf.document) {
        for key in ["extensions", "extras"] {
            document.extend(source.get(key).map(|value| (key.to_owned(), value.clone())));
        }
        put_list(&mut document, "cameras", json::list(source, "cameras").to_vec());
        for key in ["copyright", "extensions", "extras"] {
            if let Some(value) = source.get("asset").and_then(|asset| asset.get(key)) {
                asset[key] = value.clone();
            }
        }
    }
    document.insert("asset".into(), asset);
    document
}

fn list_extensions(document: &mut Properties, model: &Model) {
    fn collect(object: &Properties, names: &mut BTreeSet<String>) {
        for (key, value) in object.iter().filter(|(key, _)| *key != "extras") {
            let values: &[Value] = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            for inner in values.iter().filter_map(Value::as_object) {
                if key == "extensions" {
                    names.extend(inner.keys().cloned());
                }
                collect(inner, names);
            }
        }
    }
    let mut used: BTreeSet<String> = BTreeSet::new();
    collect(document, &mut used);
    let before: &[Value] = model.gltf.as_ref().map_or(&[], |gltf| json::list(&gltf.document, "extensionsRequired"));
    put_list(
        document,
        "extensionsRequired",
        used.iter().filter(|name| before.iter().any(|each| each == *name)).cloned().collect(),
    );
    put_list(document, "extensionsUsed", Vec::from_iter(used));
}

fn write_chunks(mut text: Vec<u8>, bytes: &[u8], out: &mut dyn Write) -> Result<()> {
    const HEADER_BYTES: usize = 12;
    const CHUNK_HEADER_BYTES: usize = 8;
    text.resize(text.len().next_multiple_of(4), b' ');
    let mut chunks: Vec<(&[u8; 4], &[u8])> = vec![(b"JSON", &text), (b"BIN\0", bytes)];
    chunks.retain(|(_, data)| !data.is_empty());
    let total: usize = HEADER_BYTES + chunks.iter().map(|(_, data)| CHUNK_HEADER_BYTES + data.len()).sum::<usize>();
    let total: u32 = u32::try_from(total).map_err(|_| Error::other("a GLB holds at most 4 GiB; write PLY instead"))?;
    out.write_all([*b"glTF", 2_u32.to_le_bytes(), total.to_le_bytes()].as_flattened())?;
    for (kind, data) in chunks {
        out.write_all([(data.len() as u32).to_le_bytes(), *kind].as_flattened())?;
        out.write_all(data)?;
    }
    Ok(())
}
