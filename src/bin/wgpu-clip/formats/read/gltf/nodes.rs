//! Reads the node tree of the default scene, without recursion.

use super::accessor::{Data, Table};
use super::document::VISIBILITY;
use super::document::{Attributes, Document, INSTANCING, extension, find};
use super::{assets, document};
use crate::model::scene_graph::{Model, Node};
use crate::support::json::Properties;
use crate::support::text;
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3, DVec4};
use serde::Deserialize;
use serde_json::json;

/// A node of the scene that has a mesh.
pub struct Shown {
    pub node: usize,
    /// The node of the model that gets the mesh. It is nearly always the same node.
    pub holder: usize,
    pub mesh: usize,
    /// The accessors of the node's GPU instancing. The map is empty if the node has none.
    pub instances: Attributes,
}

#[derive(Default, Deserialize)]
struct Instancing {
    attributes: Attributes,
}

/// Adds the nodes with their own numbers, and with no meshes yet. A file with no nodes shows every mesh.
pub fn add_tree(document: &Document, model: &mut Model) -> Result<Vec<Shown>, String> {
    if document.nodes.is_empty() && document.scenes.iter().all(|scene| scene.nodes.is_empty()) {
        let show = |mesh: usize| {
            let node: usize = model.add_node(None, Node::default());
            Shown { node, holder: node, mesh, instances: Attributes::new() }
        };
        return Ok((0..document.meshes.len()).map(show).collect());
    }
    for source in &document.nodes {
        let mut node: Node = transformed(source);
        node.name = document::name_in(&source.properties);
        node.properties.extend(assets::passed_on(&source.properties, model));
        model.nodes.push(node);
    }
    // A joint may be outside the scene, so every node gets its place in the world.
    let orphans: Vec<usize> = orphans(&document.nodes)?;
    if let Some(node) = walk(document, &orphans, model)?.iter().position(|&is_reached| !is_reached) {
        return Err(format!("node {node} is in a cycle of nodes, or below one; nodes must form a tree"));
    }
    let roots: &[usize] = match document.scenes.is_empty() {
        true => &orphans,
        false => &find(&document.scenes, document.scene.unwrap_or(0), "scene")?.nodes,
    };
    let is_reached: Vec<bool> = walk(document, roots, model)?;

    let mut shown: Vec<Shown> = Vec::new();
    for (node, source) in document.nodes.iter().enumerate().filter(|&(node, _)| is_reached[node]) {
        if let Some(mesh) = source.mesh {
            let instancing: Instancing = extension(&source.properties, INSTANCING)?.unwrap_or_default();
            let holder: usize = if source.skin.is_some() { holder_of_skin(node, model) } else { node };
            shown.push(Shown { node, holder, mesh, instances: instancing.attributes });
        }
    }
    Ok(shown)
}

/// Joints alone place a skinned mesh, so its pose has to undo the transform of its node. If that cannot be undone, the
/// mesh moves to a new root.
fn holder_of_skin(node: usize, model: &mut Model) -> usize {
    let Node { name, to_world, is_hidden, .. } = &model.nodes[node];
    let axes: DMat3 = to_world.matrix3;
    let largest: f64 = axes.to_cols_array().into_iter().map(f64::abs).fold(0.0, f64::max);
    if (1e-12..1e12).contains(&largest) && axes.determinant().abs() > 1e-6 * largest.powi(3) {
        return node;
    }
    let hiding = is_hidden.then(|| ("extensions".to_owned(), json!({VISIBILITY: {"visible": false}})));
    let holder =
        Node { name: name.clone(), is_hidden: *is_hidden, properties: hiding.into_iter().collect(), ..Node::default() };
    model.add_node(None, holder)
}

/// A node with only the transform of `source`, in the form that the file gave it.
fn transformed(source: &document::Node) -> Node {
    let mut properties = Properties::new();
    if let Some(columns) = source.matrix {
        let to_parent = DAffine3::from_mat4(DMat4::from_cols_array(&columns));
        properties.insert("matrix".into(), json!(DMat4::from(to_parent).to_cols_array()));
        return Node { to_parent, properties, ..Node::default() };
    }
    let given: Option<DVec4> = source.rotation.map(DVec4::from);
    let unit: DVec4 = given.and_then(DVec4::try_normalize).unwrap_or(DVec4::W);
    if let Some(given) = given {
        let is_unit: bool = given.abs_diff_eq(unit, 1e-6) && given.abs().max_element() <= 1.0;
        properties.insert("rotation".into(), json!(if is_unit { given } else { unit }.to_array()));
    }
    for (key, numbers) in [("translation", source.translation), ("scale", source.scale)] {
        if let Some(numbers) = numbers {
            properties.insert(key.into(), json!(numbers));
        }
    }
    let to_parent = DAffine3::from_scale_rotation_translation(
        source.scale.map_or(DVec3::ONE, DVec3::from),
        DQuat::from_vec4(unit),
        source.translation.map_or(DVec3::ZERO, DVec3::from),
    );
    Node { to_parent, properties, ..Node::default() }
}

/// The nodes that have no parent. No node may have two, so any node that these do not reach hangs from a cycle.
fn orphans(nodes: &[document::Node]) -> Result<Vec<usize>, String> {
    let mut has_parent: Vec<bool> = vec![false; nodes.len()];
    for (number, node) in nodes.iter().enumerate() {
        for &child in &node.children {
            find(nodes, child, "node").map_err(|cause| format!("node {number}: {cause}"))?;
            if std::mem::replace(&mut has_parent[child], true) {
                return Err(format!("node {child} has two parents, or is in a cycle; nodes must form a tree"));
            }
        }
    }
    Ok((0..nodes.len()).filter(|&number| !has_parent[number]).collect())
}

/// Makes the nodes that `roots` reach the model's tree, and returns whether each node was reached.
fn walk(document: &Document, roots: &[usize], model: &mut Model) -> Result<Vec<bool>, String> {
    let mut is_reached: Vec<bool> = vec![false; document.nodes.len()];
    let mut waiting: Vec<(usize, Option<usize>)> = roots.iter().rev().map(|&root| (root, None)).collect();
    model.roots.clear();
    while let Some((number, parent)) = waiting.pop() {
        let children: &[usize] = &find(&document.nodes, number, "node")?.children;
        if std::mem::replace(&mut is_reached[number], true) {
            continue;
        }
        let parent_to_world: DAffine3 = parent.map_or(DAffine3::IDENTITY, |parent| model.nodes[parent].to_world);
        match parent {
            Some(parent) => model.nodes[parent].children.push(number),
            None => model.roots.push(number),
        }
        let is_hidden: bool = parent.is_some_and(|parent| model.nodes[parent].is_hidden)
            || document.nodes[number]
                .properties
                .get("extensions")
                .is_some_and(|all| all[VISIBILITY]["visible"] == false);
        let node: &mut Node = &mut model.nodes[number];
        node.is_hidden = is_hidden;
        node.to_world = parent_to_world * node.to_parent;
        node.children.clear();
        waiting.extend(children.iter().rev().map(|&child| (child, Some(number))));
    }
    Ok(is_reached)
}

/// Moves a node's mesh to a child for each of its instances, since a cut may leave each of them different.
pub fn add_instances(data: &Data, shown: &Shown, model: &mut Model) -> Result<(), String> {
    let mut tables: [Option<Table>; 3] = [None, None, None];
    let mut counts: Vec<usize> = Vec::new();
    for (name, &accessor) in &shown.instances {
        counts.push(find(&data.document.accessors, accessor, "accessor")?.count);
        match name.as_str() {
            "TRANSLATION" => tables[0] = Some(data.read(accessor, &["VEC3"], None)?),
            "ROTATION" => tables[1] = Some(data.read(accessor, &["VEC4"], None)?),
            "SCALE" => tables[2] = Some(data.read(accessor, &["VEC3"], None)?),
            _ => model.leave_out(&format!("the attribute {} of instances", text::quote(name))),
        }
    }
    let Some(&count) = counts.first() else { return Ok(()) };
    if counts.iter().any(|&other| other != count) {
        return Err(format!("the attributes of its instances have different counts, {counts:?}"));
    }
    let [translations, rotations, scales] = &tables;
    let mesh: Option<usize> = model.nodes[shown.holder].mesh.take();
    for instance in 0..count {
        let mut node: Node = transformed(&document::Node {
            translation: translations.as_ref().map(|table| table.vector(instance).into()),
            rotation: rotations.as_ref().map(|table| DVec4::from_slice(table.row(instance)).into()),
            scale: scales.as_ref().map(|table| table.vector(instance).into()),
            ..document::Node::default()
        });
        let parent: &Node = &model.nodes[shown.holder];
        node.name = parent.name.clone();
        node.is_hidden = parent.is_hidden;
        node.to_world = parent.to_world * node.to_parent;
        model.add_node(Some(shown.holder), Node { mesh, ..node });
    }
    Ok(())
}
