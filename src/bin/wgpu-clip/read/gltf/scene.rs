//! Walks the node tree, without recursion.

use super::document::{Document, Node, find};
use glam::{DMat4, DQuat, DVec3};

fn local_matrix(node: &Node) -> DMat4 {
    let rotation = node.rotation.map_or(DQuat::IDENTITY, |rotation| DQuat::from_array(rotation).normalize());
    let parts = || {
        DMat4::from_scale_rotation_translation(
            node.scale.map_or(DVec3::ONE, DVec3::from),
            rotation,
            node.translation.into(),
        )
    };
    node.matrix.map_or_else(parts, |columns| DMat4::from_cols_array(&columns))
}

/// Each mesh that the default scene shows, with its world matrix. A file with no nodes shows every mesh.
pub fn instances(document: &Document) -> Result<Vec<(usize, DMat4)>, String> {
    let nodes = &document.nodes;
    if nodes.is_empty() && document.scenes.iter().all(|scene| scene.nodes.is_empty()) {
        return Ok((0..document.meshes.len()).map(|mesh| (mesh, DMat4::IDENTITY)).collect());
    }
    let mut has_parent = vec![false; nodes.len()];
    for (i, &child) in nodes.iter().enumerate().flat_map(|(i, node)| node.children.iter().map(move |child| (i, child)))
    {
        find(nodes, child, "node").map_err(|cause| format!("node {i}: {cause}"))?;
        if std::mem::replace(&mut has_parent[child], true) {
            return Err(format!("node {child} has two parents, or is in a cycle; nodes must form a tree"));
        }
    }
    // With one parent each, the nodes that no root reaches hang from a cycle.
    let roots: Vec<usize> = (0..nodes.len()).filter(|&i| !has_parent[i]).collect();
    let everything = walk(nodes, &roots)?;
    if let Some(node) = everything.iter().position(Option::is_none) {
        return Err(format!("node {node} is in a cycle of nodes, or below one; nodes must form a tree"));
    }
    let matrices = match document.scenes.is_empty() {
        true => everything,
        false => walk(nodes, &find(&document.scenes, document.scene.unwrap_or(0), "scene")?.nodes)?,
    };
    Ok(nodes.iter().zip(matrices).filter_map(|(node, matrix)| node.mesh.zip(matrix)).collect())
}

/// The world matrix of each node that `roots` reach.
fn walk(nodes: &[Node], roots: &[usize]) -> Result<Vec<Option<DMat4>>, String> {
    let mut matrices: Vec<Option<DMat4>> = vec![None; nodes.len()];
    let mut waiting: Vec<(usize, DMat4)> = roots.iter().rev().map(|&root| (root, DMat4::IDENTITY)).collect();
    while let Some((index, parent)) = waiting.pop() {
        let node = find(nodes, index, "node")?;
        if matrices[index].is_none() {
            let world = *matrices[index].insert(parent * local_matrix(node));
            waiting.extend(node.children.iter().map(|&child| (child, world)));
        }
    }
    Ok(matrices)
}
