//! PLY: vertices, faces, strips and edges. With none of the last three, the vertices are points.

use super::ply_values::{Encoding, Scalar, Values};
use super::{check_count, check_size, face, text};
use crate::Outcome;
use crate::model::{LINES, Model, POINTS, TRIANGLES, Vertex};

/// The names of each float of a [`Vertex`].
const VERTEX_NAMES: [&[&str]; 12] = [
    &["x"],
    &["y"],
    &["z"],
    &["nx"],
    &["ny"],
    &["nz"],
    &["s", "u", "texture_u", "texture_s"],
    &["t", "v", "texture_v", "texture_t"],
    &["red", "r", "diffuse_red"],
    &["green", "g", "diffuse_green"],
    &["blue", "b", "diffuse_blue"],
    &["alpha", "a", "diffuse_alpha"],
];
const FIRST_COLOR: usize = 8;
const MAX_HEADER_LINES: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Float(usize),
    Corners,
    CornerUvs,
    Unused,
}

struct Property {
    role: Role,
    /// The type of a list's length.
    length: Option<Scalar>,
    scalar: Scalar,
}

struct Element {
    name: String,
    count: u64,
    properties: Vec<Property>,
}

/// One vertex, face, strip or edge.
struct Record {
    floats: [f32; 12],
    corners: Vec<f64>,
    uvs: Vec<f64>,
}

pub fn parse(bytes: &[u8]) -> Outcome<Model> {
    let recoded = text::utf16_order(bytes).map(|_| text::decode(bytes));
    let bytes = recoded.as_ref().map_or(bytes, |text| text.as_bytes());
    let mut model = Model::default();
    let (elements, mut values) = header(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes), &mut model)?;

    // Faces may come first in the file, so they are only passed over until the vertices are known.
    let mut starts: Vec<usize> = Vec::new();
    let last_vertices =
        elements.iter().rposition(|element| element.name == "vertex").ok_or("the header has no `vertex` element")?;
    for element in &elements[..=last_vertices] {
        starts.push(values.at);
        read_element(element, &mut values, |record| {
            model.vertices.extend((element.name == "vertex").then_some(bytemuck::cast::<_, Vertex>(record.floats)));
            Ok(())
        })?;
    }
    let (vertex_count, after_vertices) = (model.vertices.len(), values.at);
    for (i, element) in elements.iter().enumerate() {
        values.at = if i == last_vertices { after_vertices } else { starts.get(i).copied().unwrap_or(values.at) };
        if element.name != "vertex" {
            read_element(element, &mut values, |record| add_primitive(&mut model, element, record, vertex_count))?;
        }
    }
    if model.indices.iter().all(Vec::is_empty) {
        model.indices[POINTS].extend(0..vertex_count as u32);
    }
    Ok(model)
}

fn header<'a>(bytes: &'a [u8], model: &mut Model) -> Outcome<(Vec<Element>, Values<'a>)> {
    let (mut elements, mut encoding, mut at): (Vec<Element>, Option<Encoding>, usize) = (Vec::new(), None, 0);
    let line_end = if bytes.starts_with(b"ply\r") && !bytes.starts_with(b"ply\r\n") { b'\r' } else { b'\n' };
    for (number, line) in (1..=MAX_HEADER_LINES).zip(bytes.split_inclusive(|&byte| byte == line_end)) {
        at += line.len();
        let line = String::from_utf8_lossy(&line[..line.len().min(1000)]);
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let located = |cause: String| format!("line {number}: {cause}");
        match (&words[..], elements.last_mut()) {
            (["ply" | "PLY"], _) if number == 1 => {}
            _ if number == 1 => return Err("line 1: it does not begin with `ply`".into()),
            (["format", "ascii", _], _) => encoding = Some(Encoding::Ascii),
            (["format", "binary_little_endian", _], _) => encoding = Some(Encoding::LittleEndian),
            (["format", "binary_big_endian", _], _) => encoding = Some(Encoding::BigEndian),
            (["element", name, count], _) => {
                let count = count.parse().map_err(|_| located(format!("{} is no count", text::quote(count))))?;
                check_count(count, &format!("{} elements", text::quote(name))).map_err(located)?;
                elements.push(Element { name: (*name).to_owned(), count, properties: Vec::new() });
            }
            (["property", types @ .., name], Some(element)) => {
                let property = property(&element.name, types, name, model).map_err(located)?;
                element.properties.push(property);
            }
            (["end_header"], _) => {
                let lacks_position = |e: &Element| {
                    e.name == "vertex" && (0..3).any(|i| !e.properties.iter().any(|p| p.role == Role::Float(i)))
                };
                if elements.iter().any(lacks_position) {
                    return Err(located("the vertices have no x, y and z".into()).into());
                }
                return Ok((
                    elements,
                    Values {
                        bytes,
                        at,
                        encoding: encoding.ok_or_else(|| located("the header has no `format`".into()))?,
                    },
                ));
            }
            (["format" | "element" | "property", ..], _) => {
                return Err(located(format!("{} is not supported", text::quote(line.trim()))).into());
            }
            // Comments, which some exporters write with no keyword.
            _ => {}
        }
    }
    Err(format!("byte {at}: the file is cut short, or has no `end_header` in its first {MAX_HEADER_LINES} lines")
        .into())
}

fn property(element: &str, types: &[&str], name: &str, model: &mut Model) -> Result<Property, String> {
    let (length, scalar) = match *types {
        [scalar] => (None, Scalar::named(scalar)?),
        ["list", length, scalar] => (Some(Scalar::named(length)?), Scalar::named(scalar)?),
        _ => return Err("a property needs a type and a name".into()),
    };
    let role = match (element, name, VERTEX_NAMES.iter().position(|names| names.contains(&name))) {
        ("vertex", _, Some(slot)) | ("face" | "edge", _, Some(slot @ FIRST_COLOR..)) if length.is_none() => {
            Role::Float(slot)
        }
        ("face" | "tristrips" | "edge", "vertex_indices" | "vertex_index" | "vertex1" | "vertex2", _) => Role::Corners,
        ("face", "texcoord", _) => Role::CornerUvs,
        _ => Role::Unused,
    };
    match role {
        Role::Float(3..6) => model.has.normals = true,
        Role::Float(6..8) | Role::CornerUvs => model.has.uvs = true,
        Role::Float(FIRST_COLOR..) => model.has.colors = true,
        Role::Unused => model.leave_out(&format!("the property {} of {}", text::quote(name), text::quote(element))),
        _ => {}
    }
    Ok(Property { role, length, scalar })
}

fn read_element(
    element: &Element,
    values: &mut Values,
    mut add: impl FnMut(&Record) -> Result<(), String>,
) -> Result<(), String> {
    let (name, count) = (text::quote(&element.name), element.count);
    if !values.has_room(count, element.properties.iter().map(|property| property.length.unwrap_or(property.scalar))) {
        return Err(format!(
            "{}: the header claims {count} {name} elements, and the file is cut short",
            values.place()
        ));
    }
    let mut record = Record { floats: bytemuck::cast(Vertex::at([0.0; 3])), corners: Vec::new(), uvs: Vec::new() };
    for i in 0..if element.properties.is_empty() { 0 } else { count } {
        let read = read_record(element, values, &mut record).and_then(|()| add(&record));
        read.map_err(|cause| format!("{}: {name} element {i} of {count}: {cause}", values.place()))?;
    }
    Ok(())
}

fn read_record(element: &Element, values: &mut Values, record: &mut Record) -> Result<(), String> {
    record.corners.clear();
    record.uvs.clear();
    for &Property { role, length, scalar } in &element.properties {
        let length = length.map_or(Ok(1.0), |length| values.next(length))?;
        if length < 0.0 || length.fract() != 0.0 || !values.has_room(length as u64, [scalar].into_iter()) {
            return Err(format!("{length} values do not fit; the file is cut short or damaged"));
        }
        for _ in 0..length as u64 {
            let value = values.next(scalar)?;
            match role {
                Role::Float(slot) => {
                    record.floats[slot] = (value / if slot >= FIRST_COLOR { scalar.full() } else { 1.0 }) as f32
                }
                Role::Corners => record.corners.push(value),
                Role::CornerUvs => record.uvs.push(value),
                Role::Unused => {}
            }
        }
    }
    Ok(())
}

fn add_primitive(model: &mut Model, element: &Element, record: &Record, vertex_count: usize) -> Result<(), String> {
    let is_colored = element.properties.iter().any(|property| matches!(property.role, Role::Float(_)));
    let is_strip = element.name == "tristrips";
    for run in record.corners.split(|&index| is_strip && index == -1.0) {
        let mut ids: Vec<u32> = Vec::with_capacity(run.len());
        for (k, &index) in run.iter().enumerate() {
            if !(0.0..vertex_count as f64).contains(&index) || index.fract() != 0.0 {
                return Err(format!("the index {index} is out of range; the file has {vertex_count} vertices"));
            }
            // What belongs to a face or a corner needs a vertex of its own.
            let (mut vertex, uv) = (model.vertices[index as usize], record.uvs.get(2 * k..2 * k + 2));
            vertex.uv = uv.map_or(vertex.uv, |uv| [uv[0] as f32, uv[1] as f32]);
            vertex.color = if is_colored { bytemuck::cast::<_, Vertex>(record.floats).color } else { vertex.color };
            ids.push(if is_colored || uv.is_some() { model.vertices.len() as u32 } else { index as u32 });
            model.vertices.extend((is_colored || uv.is_some()).then_some(vertex));
        }
        match ids.len() {
            _ if is_strip => model.indices[TRIANGLES]
                .extend((2..ids.len()).flat_map(|i| [i - 2, i - 1 + i % 2, i - i % 2].map(|k| ids[k]))),
            0 => {}
            1 => model.indices[POINTS].extend(ids),
            2 => model.indices[LINES].extend(ids),
            _ => face::add(model, &ids)?,
        }
    }
    check_size(model)
}
