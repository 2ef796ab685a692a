//! Reads one glTF primitive as a submesh: its indices as a list, and the vertices that they use.

use super::accessor::{Component, Data, Table};
use super::document::{Accessor, Primitive, find};
use super::pose::Pose;
use super::vertices::{POSITION, Vertices};
use super::{assets, draco};
use crate::formats::read::face;
use crate::model::scene_graph::Model;
use crate::model::submesh::{Attribute, Kind, MAX_ATTRIBUTE_NUMBERS, NORMAL, Submesh, TANGENT, first_uses};
use crate::support::{json, text};
use glam::DVec3;

const POINTS: u32 = 0;
const LINES: u32 = 1;
const LINE_LOOP: u32 = 2;
const LINE_STRIP: u32 = 3;
pub const TRIANGLES: u32 = 4;
const TRIANGLE_STRIP: u32 = 5;
const TRIANGLE_FAN: u32 = 6;

/// Reads a primitive. Returns `None` if it draws nothing.
pub fn read(data: &Data, primitive: &Primitive, pose: &Pose, model: &mut Model) -> Result<Option<Submesh>, String> {
    let Some(&positions) = primitive.attributes.get(POSITION) else { return Ok(None) };
    let accessor: &Accessor = find(&data.document.accessors, positions, "accessor")?;
    let decoded: Option<draco::Decoded> = draco::Decoded::new(data, primitive, accessor)?;
    let vertex_count: usize = decoded.as_ref().map_or(accessor.count, draco::Decoded::vertex_count);
    let (mode, ids): (u32, Vec<u32>) = match (&decoded, primitive.mode.unwrap_or(TRIANGLES), primitive.indices) {
        (Some(_), POINTS, _) | (None, _, None) => {
            data.budget.spend(vertex_count, 3 * size_of::<u32>(), "uses of accessors")?;
            (primitive.mode.unwrap_or(TRIANGLES), (0..vertex_count as u32).collect())
        }
        (Some(decoded), ..) => (TRIANGLES, decoded.indices()),
        (None, mode, Some(indices)) => (mode, read_indices(data, indices)?),
    };
    if let Some(index) = ids.iter().find(|&&index| index as usize >= vertex_count) {
        return Err(format!("the index {index} is out of range; there are {vertex_count} vertices"));
    }
    let (kind, mut indices) = as_list(mode, ids)?;
    let vertices = Vertices { data, primitive, used_indices: first_uses(&mut indices, vertex_count), decoded };
    let positions: Vec<f64> = vertices.read(POSITION, &["VEC3"])?.map_or_else(Vec::new, |table| table.values);
    let mut submesh = Submesh {
        kind,
        positions: positions.as_chunks().0.iter().copied().map(DVec3::from_array).collect(),
        attributes: read_attributes(&vertices, model)?,
        indices,
        material: material_of(primitive, model),
        properties: assets::passed_on(&primitive.properties, model),
        ..Submesh::default()
    };
    pose.apply(&vertices, &mut submesh)?;
    Ok((submesh.count() > 0).then_some(submesh))
}

fn read_indices(data: &Data, accessor: usize) -> Result<Vec<u32>, String> {
    let checked =
        |index: f64| if index >= 0.0 { Ok(index as u32) } else { Err(format!("the index {index} is out of range")) };
    data.read(accessor, &["SCALAR"], None)?.values.into_iter().map(checked).collect()
}

fn as_list(mode: u32, mut ids: Vec<u32>) -> Result<(Kind, Vec<u32>), String> {
    let count: usize = ids.len();
    match mode {
        LINES => ids.truncate(count / 2 * 2),
        LINE_LOOP if count > 1 => ids.push(ids[0]),
        TRIANGLES => ids.truncate(count / 3 * 3),
        _ => {}
    }
    Ok(match mode {
        POINTS => (Kind::Points, ids),
        LINES => (Kind::Lines, ids),
        LINE_LOOP | LINE_STRIP => (Kind::Lines, ids.windows(2).flatten().copied().collect()),
        TRIANGLES => (Kind::Triangles, ids),
        TRIANGLE_STRIP => (Kind::Triangles, face::strip(&ids).collect()),
        TRIANGLE_FAN => (Kind::Triangles, (2..count).flat_map(|i| [ids[i - 1], ids[i], ids[0]]).collect()),
        _ => return Err(format!("{mode} is no primitive mode")),
    })
}

/// Reads all attributes but the position. A custom attribute that cannot be read is left out, with a note.
fn read_attributes(vertices: &Vertices, model: &mut Model) -> Result<Vec<Attribute>, String> {
    let mut attributes: Vec<Attribute> = Vec::new();
    let mut number_count: usize = 0;
    for (name, &accessor) in &vertices.primitive.attributes {
        let set: &str =
            name.rsplit_once('_').filter(|(_, set)| set.parse::<u32>().is_ok()).map_or(name, |split| split.0);
        let (shapes, is_standard): (&[&str], bool) = match set {
            // The position is read separately, and the pose has consumed the joints and weights.
            POSITION | "JOINTS" | "WEIGHTS" => continue,
            NORMAL => (&["VEC3"], name == set),
            TANGENT => (&["VEC4"], name == set),
            "TEXCOORD" => (&["VEC2"], name != set),
            "COLOR" => (&["VEC3", "VEC4"], name != set),
            _ => (&["SCALAR", "VEC2", "VEC3", "VEC4"], false),
        };
        let table: Table = match vertices.read(name, shapes) {
            Ok(Some(table)) if number_count + table.width <= MAX_ATTRIBUTE_NUMBERS => table,
            Err(cause) if name == NORMAL || name.ends_with("_0") && is_standard => {
                return Err(format!("{name}: {cause}"));
            }
            _ => {
                model.leave_out(&format!("the attribute {}", text::quote(name)));
                continue;
            }
        };
        let accessor: &Accessor = vertices.accessor(accessor)?;
        let is_integer: bool =
            !accessor.normalized && Component::from_code(accessor.component_type) != Ok(Component::F32);
        number_count += table.width;
        attributes.push(Attribute {
            name: if is_standard || name.starts_with('_') { name.clone() } else { format!("_{name}") },
            width: table.width,
            values: table.values.into_iter().map(|value| value as f32).collect(),
            is_label: !is_standard && (is_integer || set.ends_with("_ID") || set == "_BATCHID"),
        });
    }
    Ok(attributes)
}

fn material_of(primitive: &Primitive, model: &mut Model) -> Option<usize> {
    let number: Option<usize> = json::index(&primitive.material).filter(|&number| number < model.materials.len());
    if number.is_none() && !primitive.material.is_null() {
        model.leave_out("materials that the file names but lacks");
    }
    number
}
