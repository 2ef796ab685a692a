//! Writes the nodes of a GLB. A node is dropped if the cut has removed everything below it.

use super::meshes::MeshRef;
use crate::model::scene_graph::{Model, Node};
use crate::support::json::{Properties, put_list};
use glam::{DAffine3, DMat4, DVec3};
use rustc_hash::FxHashMap;
use serde_json::json;

/// Returns the nodes, and the indices of the roots. `name` is for a file's only node, if that has none.
pub fn write(
    model: &Model,
    mesh_refs: &FxHashMap<usize, Option<MeshRef>>,
    name: &str,
) -> (Vec<Properties>, Vec<usize>) {
    let stays: Vec<bool> = find_kept_nodes(model, mesh_refs);
    let staying: Vec<usize> = (0..stays.len()).filter(|&node| stays[node]).collect();
    let renumbered =
        |nodes: &[usize]| -> Vec<usize> { nodes.iter().filter_map(|node| staying.binary_search(node).ok()).collect() };
    let mut written: Vec<Properties> = Vec::new();
    let mut added: Vec<Properties> = Vec::new();
    for &number in &staying {
        let node: &Node = &model.nodes[number];
        let mut properties: Properties = node.properties.clone();
        let mut children: Vec<usize> = renumbered(&node.children);
        let is_nameless_file: bool = model.gltf.is_none() && model.nodes.len() == 1;
        if let Some(name) = node.name.as_deref().or(is_nameless_file.then_some(name)) {
            properties.insert("name".into(), name.into());
        }
        match mesh_refs.get(&number).copied().flatten() {
            // A pivot must move nothing but the mesh.
            Some(MeshRef { mesh, pivot })
                if pivot != DVec3::ZERO && (!children.is_empty() || has_attachments(node)) =>
            {
                children.push(staying.len() + added.len());
                added.push(Properties::from_iter([
                    ("mesh".into(), json!(mesh)),
                    ("translation".into(), json!(pivot.to_array())),
                ]));
            }
            Some(MeshRef { mesh, pivot }) => {
                properties.insert("mesh".into(), mesh.into());
                shift(node, pivot, &mut properties);
            }
            None => {}
        }
        put_list(&mut properties, "children", children);
        written.push(properties);
    }
    written.extend(added);
    (written, renumbered(&model.roots))
}

/// Whether the node has a camera, a light or another extension.
fn has_attachments(node: &Node) -> bool {
    node.properties.contains_key("camera") || node.properties.contains_key("extensions")
}

fn find_kept_nodes(model: &Model, mesh_refs: &FxHashMap<usize, Option<MeshRef>>) -> Vec<bool> {
    let mut parents_first: Vec<usize> = model.roots.clone();
    let mut visited: usize = 0;
    while let Some(&node) = parents_first.get(visited) {
        parents_first.extend(&model.nodes[node].children);
        visited += 1;
    }
    let mut stays: Vec<bool> = vec![false; model.nodes.len()];
    for &number in parents_first.iter().rev() {
        let node: &Node = &model.nodes[number];
        stays[number] = match mesh_refs.get(&number) {
            Some(Some(_)) => true,
            // A node that never had anything may mark a place.
            None if node.children.is_empty() => model.gltf.is_some(),
            _ => has_attachments(node) || node.children.iter().any(|&child| stays[child]),
        };
    }
    stays
}

fn shift(node: &Node, pivot: DVec3, properties: &mut Properties) {
    if pivot == DVec3::ZERO {
        return;
    }
    let to_parent: DAffine3 = node.to_parent * DAffine3::from_translation(pivot);
    if properties.contains_key("matrix") {
        properties.insert("matrix".into(), json!(DMat4::from(to_parent).to_cols_array()));
    } else {
        properties.insert("translation".into(), json!(to_parent.translation.to_array()));
    }
}
