//! Reads PLY: vertices, faces, strips and edges. In a file with none of the last three, the vertices are points.
//!
//! [`header`] says what each property is for, and [`values`] decodes the numbers of the body. [`textures`] makes a
//! material of each image that the header names.

mod header;
mod textures;
mod values;

use crate::formats::read::builder::{Builder, NO_CHANNEL, Vertex};
use crate::model::scene_graph::Model;
use crate::model::submesh::Kind;
use crate::support::result::CliResult;
use crate::support::text;
use header::{Element, Header, Property, Role};
use std::path::Path;
use values::Values;

/// One vertex, face, strip or edge.
#[derive(Default)]
struct Record {
    /// The attributes of a vertex. A face or an edge uses only the colour.
    vertex: Vertex,
    corners: Vec<f64>,
    uvs: Vec<f64>,
    texture: f64,
}

pub fn parse(bytes: &[u8], path: &Path) -> CliResult<Model> {
    let recoded = text::utf16_order(bytes).map(|_| text::decode(bytes));
    let bytes: &[u8] = recoded.as_ref().map_or(bytes, |text| text.as_bytes());
    let mut model = Model::default();
    let (Header { elements, texture_files, .. }, mut values) =
        header::parse(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes), &mut model)?;
    let last_vertices: usize =
        elements.iter().rposition(Element::is_vertex).ok_or("the header has no `vertex` element")?;

    // Faces may come first in the file, so they are only passed over until the vertices are known.
    let mut builder = Builder::default();
    let mut starts: Vec<usize> = vec![values.at];
    for element in &elements[..=last_vertices] {
        read_element(element, &mut values, |record| {
            if element.is_vertex() {
                builder.add_vertex(record.vertex);
            }
            Ok(())
        })?;
        starts.push(values.at);
    }
    let vertex_count: usize = builder.vertex_count();
    let mut texture_numbers: Vec<i32> = Vec::new();
    for (number, element) in elements.iter().enumerate().filter(|(_, element)| !element.is_vertex()) {
        values.at = starts.get(number).copied().unwrap_or(values.at);
        read_element(element, &mut values, |record| {
            add_primitive(&mut builder, element, record, vertex_count)?;
            if !texture_files.is_empty() {
                texture_numbers.resize(builder.triangle_count(), record.texture as i32);
            }
            Ok(())
        })?;
    }
    if builder.primitive_count() == 0 {
        if let Some(element) = elements.iter().find(|element| element.is_unreadable() || element.has_corners()) {
            let Element { name, count, .. } = element;
            return Err(format!(
                "its {count} {} elements have no corners in a list named `vertex_indices`",
                text::quote(name)
            )
            .into());
        }
        builder.indices[Kind::Points].extend(0..vertex_count as u32);
    }
    builder.settle_colors();
    builder.into_only_part(&mut model);
    textures::add(path, &texture_files, &texture_numbers, &mut model);
    Ok(model)
}

fn read_element(
    element: &Element,
    values: &mut Values,
    mut add: impl FnMut(&Record) -> Result<(), String>,
) -> Result<(), String> {
    let name: String = text::quote(&element.name);
    let count: u64 = if element.properties.is_empty() { 0 } else { element.count };
    if !values.can_hold(count, element.properties.iter().map(|property| property.length.unwrap_or(property.scalar))) {
        let place: String = values.place();
        return Err(format!("{place}: the header claims {count} {name} elements, and the file is cut short"));
    }
    let mut record = Record::default();
    for number in 0..count {
        let read = read_record(element, values, &mut record).and_then(|()| add(&record));
        read.map_err(|cause| format!("{}: {name} element {number} of {count}: {cause}", values.place()))?;
    }
    Ok(())
}

fn read_record(element: &Element, values: &mut Values, record: &mut Record) -> Result<(), String> {
    let Record { vertex, corners, uvs, texture } = record;
    corners.clear();
    uvs.clear();
    for &Property { role, length, scalar } in &element.properties {
        let length: f64 = length.map_or(Ok(1.0), |length| values.next(length))?;
        if length < 0.0 || length.fract() != 0.0 || !values.can_hold(length as u64, [scalar].into_iter()) {
            return Err(format!("{length} values do not fit; the file is cut short or damaged"));
        }
        for _ in 0..length as u64 {
            let value: f64 = values.next(scalar)?;
            match role {
                Role::Position(i) => vertex.position[i] = value,
                Role::Normal(i) => vertex.normal.get_or_insert_default()[i] = value as f32,
                Role::Uv(i) => vertex.uv.get_or_insert_default()[i] = value as f32,
                Role::Color(i) => vertex.color.get_or_insert([NO_CHANNEL; 4])[i] = scalar.channel(value),
                Role::Corners => corners.push(value),
                Role::CornerUvs => uvs.push(value),
                Role::Texture => *texture = value,
                Role::Unused => {}
            }
        }
    }
    Ok(())
}

fn add_primitive(builder: &mut Builder, element: &Element, record: &Record, vertex_count: usize) -> Result<(), String> {
    let is_strip: bool = element.name == "tristrips";
    for run in record.corners.split(|&index| is_strip && index == -1.0) {
        let mut ids: Vec<u32> = Vec::with_capacity(run.len());
        for (k, &index) in run.iter().enumerate() {
            if !(0.0..vertex_count as f64).contains(&index) || index.fract() != 0.0 {
                return Err(format!("the index {index} is out of range; the file has {vertex_count} vertices"));
            }
            let uv: Option<[f32; 2]> = record.uvs.get(2 * k..2 * k + 2).map(|uv| [uv[0] as f32, uv[1] as f32]);
            let color: Option<[f32; 4]> = record.vertex.color;
            // A colour of a face, or a UV of a corner, needs a vertex of its own.
            if uv.is_some() || color.is_some() {
                let shared: Vertex = builder.vertex(index as usize);
                ids.push(builder.add_vertex(Vertex { uv: uv.or(shared.uv), color: color.or(shared.color), ..shared }));
            } else {
                ids.push(index as u32);
            }
        }
        match ids.len() {
            _ if is_strip => builder.indices[Kind::Triangles].extend(super::face::strip(&ids)),
            0 => {}
            1 => builder.indices[Kind::Points].extend(ids),
            2 => builder.indices[Kind::Lines].extend(ids),
            _ => builder.add_face(&ids)?,
        }
    }
    builder.check_size()
}
