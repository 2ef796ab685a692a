//! The nodes of a GLB. One goes if the cut has taken all that it was there for.

use super::meshes::Use;
use super::put_list;
use crate::model::{Model, Node, Properties};
use glam::{DAffine3, DMat4, DVec3};
use rustc_hash::FxHashMap;
use serde_json::json;

/// The nodes, and the numbers of the roots. `name` is for the only node of a file that gives it none.
pub fn write(model: &Model, uses: &FxHashMap<usize, Option<Use>>, name: &str) -> (Vec<Properties>, Vec<usize>) {
    let stays: Vec<bool> = find_those_that_stay(model, uses);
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
        match uses.get(&number).copied().flatten() {
            // A pivot must move nothing but the mesh.
            Some(Use { mesh, pivot }) if pivot != DVec3::ZERO && (!children.is_empty() || holds_more(node)) => {
                children.push(staying.len() + added.len());
                added.push(Properties::from_iter([
                    ("mesh".into(), json!(mesh)),
                    ("translation".into(), json!(pivot.to_array())),
                ]));
            }
            Some(Use { mesh, pivot }) => {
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

/// Whether it has a camera, a light or the like.
fn holds_more(node: &Node) -> bool {
    node.properties.contains_key("camera") || node.properties.contains_key("extensions")
}

fn find_those_that_stay(model: &Model, uses: &FxHashMap<usize, Option<Use>>) -> Vec<bool> {
    let mut parents_first: Vec<usize> = model.roots.clone();
    let mut visited: usize = 0;
    while let Some(&node) = parents_first.get(visited) {
        parents_first.extend(&model.nodes[node].children);
        visited += 1;
    }
    let mut stays: Vec<bool> = vec![false; model.nodes.len()];
    for &number in parents_first.iter().rev() {
        let node: &Node = &model.nodes[number];
        stays[number] = match uses.get(&number) {
            Some(Some(_)) => true,
            // A node that never had anything may mark a place.
            None if node.children.is_empty() => model.gltf.is_some(),
            _ => holds_more(node) || node.children.iter().any(|&child| stays[child]),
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
