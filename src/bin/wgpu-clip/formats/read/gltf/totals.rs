//! Checks the limits before anything is built, because a small file can show a large thing many times.

use super::document::{Document, Mesh, Primitive, find};
use super::nodes::Shown;
use super::{draco, primitive};
use crate::formats::limits::{Budget, check_count};
use crate::support::json;
use crate::support::json::Properties;
use serde_json::Value;

const MAX_INSTANCES: u64 = 4_000_000;
/// What the model and a writer take for one part, and for each of its submeshes, beside their vertices and names.
const PART_BYTES: usize = 2048;
const SUBMESH_BYTES: usize = 1024;

/// Checks the numbers of vertices, primitives and instances.
pub fn check_counts(document: &Document, shown: &[Shown]) -> Result<(), String> {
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
    if instance_count > MAX_INSTANCES {
        return Err(format!("{instance_count} instances are past the limit of {MAX_INSTANCES}"));
    }
    Ok(())
}

/// Counts the names and other properties, which each instance has a copy of once it is cut or written.
pub fn count_copies(document: &Document, root: &Properties, shown: &[Shown], budget: &Budget) -> Result<(), String> {
    let name_bytes = |name: Option<&Value>| name.and_then(Value::as_str).map_or(0, str::len);
    let of_primitive = |primitive: &Primitive| {
        let material: Option<&Value> =
            json::index(&primitive.material).and_then(|number| json::list(root, "materials").get(number));
        let attributes = primitive.targets.iter().chain([&primitive.attributes]).flat_map(|each| each.keys());
        let of_attributes: usize = attributes.map(|name| VALUE_BYTES + name.len()).sum();
        SUBMESH_BYTES
            + size_of_object(&primitive.properties)
            + name_bytes(material.and_then(|each| each.get("name")))
            + of_attributes
    };
    let of_mesh = |mesh: &Mesh| {
        let of_weights: usize = mesh.weights.as_ref().map_or(0, |weights| size_of_val(&weights[..]));
        size_of_object(&mesh.properties) + of_weights + mesh.primitives.iter().map(of_primitive).sum::<usize>()
    };
    let mesh_bytes: Vec<usize> = document.meshes.iter().map(of_mesh).collect();
    for Shown { node, mesh, instances, .. } in shown {
        let copies = instances.values().filter_map(|&accessor| document.accessors.get(accessor)).map(|each| each.count);
        let of_name: usize = name_bytes(document.nodes.get(*node).and_then(|node| node.properties.get("name")));
        budget.spend(
            copies.max().unwrap_or(1),
            PART_BYTES + 2 * of_name + mesh_bytes[*mesh],
            "instances and their names",
        )?;
    }
    Ok(())
}

const VALUE_BYTES: usize = size_of::<Value>();

/// About how much memory a copy of an object takes.
fn size_of_object(object: &Properties) -> usize {
    /// A map allocates room for this many entries at once.
    const LEAST_ENTRIES: usize = 11;
    let of_entries: usize = object.iter().map(|(key, value)| key.len() + size_of_value(value)).sum();
    of_entries + 2 * VALUE_BYTES * object.len().next_multiple_of(LEAST_ENTRIES)
}

fn size_of_value(value: &Value) -> usize {
    match value {
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(|item| VALUE_BYTES + size_of_value(item)).sum(),
        Value::Object(object) => size_of_object(object),
        _ => 0,
    }
}
