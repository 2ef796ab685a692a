//! Parses the header of a PLY file: its elements, and the role of each of their properties.

use super::values::{Encoding, Scalar, Values};
use crate::formats::limits::check_count;
use crate::model::scene_graph::Model;
use crate::support::text;

const MAX_LINES: usize = 10_000;
const MAX_LINE_BYTES: usize = 1000;

/// What a property is for. A number in a variant is the index of a component.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Position(usize),
    Normal(usize),
    Uv(usize),
    Color(usize),
    Corners,
    CornerUvs,
    /// The number of a face's texture among those of the header.
    Texture,
    Unused,
}

pub struct Property {
    pub role: Role,
    /// The type of a list's length.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

impl Element {
    pub fn is_vertex(&self) -> bool {
        self.name == "vertex"
    }

    /// Whether the element holds faces, strips or edges by its name or by its lists, and yet none can be read from it.
    pub fn is_unreadable(&self) -> bool {
        let is_named_so: bool = ["face", "tristrips", "edge"].contains(&self.name.as_str());
        // The lists of a range scan's grid only place its points.
        let has_lists: bool =
            self.name != "range_grid" && self.properties.iter().any(|property| property.length.is_some());
        self.count > 0 && !self.is_vertex() && (is_named_so || has_lists) && !self.has_corners()
    }

    pub fn has_corners(&self) -> bool {
        self.count > 0 && self.properties.iter().any(|property| property.role == Role::Corners)
    }

    fn lacks_position(&self) -> bool {
        let has = |axis: usize| self.properties.iter().any(|property| property.role == Role::Position(axis));
        self.is_vertex() && !(0..3).all(has)
    }
}

#[derive(Default)]
pub struct Header {
    pub elements: Vec<Element>,
    /// The names of the images, which MeshLab and scanners put in comments.
    pub texture_files: Vec<String>,
    encoding: Option<Encoding>,
}

/// Returns the header, and a reader of the body.
pub fn parse<'a>(bytes: &'a [u8], model: &mut Model) -> Result<(Header, Values<'a>), String> {
    let line_end: u8 = if bytes.starts_with(b"ply\r") && !bytes.starts_with(b"ply\r\n") { b'\r' } else { b'\n' };
    let mut header = Header::default();
    let mut at: usize = 0;
    for (number, line) in (1..=MAX_LINES).zip(bytes.split_inclusive(|&byte| byte == line_end)) {
        at += line.len();
        let line = text::decode(&line[..line.len().min(MAX_LINE_BYTES)]);
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let located = |cause: String| format!("line {number}: {cause}");
        match words[..] {
            ["ply" | "PLY"] if number == 1 => {}
            _ if number == 1 => return Err(located("it does not begin with `ply`".into())),
            ["end_header"] if header.elements.iter().any(Element::lacks_position) => {
                return Err(located("the vertices have no x, y and z".into()));
            }
            ["end_header"] => {
                let encoding: Encoding = header.encoding.ok_or_else(|| located("the header has no `format`".into()))?;
                return Ok((header, Values { bytes, at, encoding }));
            }
            ["comment" | "obj_info", keyword, _, ..] if keyword.eq_ignore_ascii_case("TextureFile") => {
                header.texture_files.push(text::split_keyword(text::split_keyword(&line).1).1.to_owned());
            }
            _ => header.add(&words, model).map_err(located)?,
        }
    }
    Err(format!("byte {at}: the file is cut short, or has no `end_header` in its first {MAX_LINES} lines"))
}

impl Header {
    fn add(&mut self, words: &[&str], model: &mut Model) -> Result<(), String> {
        match (words, self.elements.last_mut()) {
            (["format", "ascii", _], _) => self.encoding = Some(Encoding::Ascii),
            (["format", "binary_little_endian", _], _) => self.encoding = Some(Encoding::LittleEndian),
            (["format", "binary_big_endian", _], _) => self.encoding = Some(Encoding::BigEndian),
            (["element", name, count], _) => {
                let count: u64 = text::integer(count)
                    .and_then(|count| count.try_into().ok())
                    .ok_or_else(|| format!("{} is no count", text::quote(count)))?;
                check_count(count, &format!("{} elements", text::quote(name)))?;
                self.elements.push(Element { name: usual_name_of(name), count, properties: Vec::new() });
            }
            (["property", types @ .., name], Some(element)) => {
                let (length, scalar) = match *types {
                    [scalar] => (None, Scalar::named(scalar)?),
                    ["list", length, scalar] => (Some(Scalar::named(length)?), Scalar::named(scalar)?),
                    _ => return Err("a property needs a type and a name".into()),
                };
                let role: Role = role_of(&element.name, &name.to_ascii_lowercase(), length.is_some());
                if role == Role::Unused {
                    model.leave_out(&format!("the property {} of {}", text::quote(name), text::quote(&element.name)));
                }
                element.properties.push(Property { role, length, scalar });
            }
            (["format" | "element" | "property", ..], _) => {
                return Err(format!("{} is not supported", text::quote(&words.join(" "))));
            }
            // Any other line is a comment, which some exporters write with no keyword.
            _ => {}
        }
        Ok(())
    }
}

fn usual_name_of(element: &str) -> String {
    match element.to_ascii_lowercase().as_str() {
        "vertex" | "vertices" => "vertex".to_owned(),
        "face" | "faces" | "polygon" | "polygons" | "triangle" | "triangles" => "face".to_owned(),
        usual @ ("edge" | "tristrips") => usual.to_owned(),
        _ => element.to_owned(),
    }
}

fn role_of(element: &str, name: &str, is_list: bool) -> Role {
    let of_number: Role = match name {
        "x" => Role::Position(0),
        "y" => Role::Position(1),
        "z" => Role::Position(2),
        "nx" => Role::Normal(0),
        "ny" => Role::Normal(1),
        "nz" => Role::Normal(2),
        "s" | "u" | "texture_u" | "texture_s" => Role::Uv(0),
        "t" | "v" | "texture_v" | "texture_t" => Role::Uv(1),
        "red" | "r" | "diffuse_red" => Role::Color(0),
        "green" | "g" | "diffuse_green" => Role::Color(1),
        "blue" | "b" | "diffuse_blue" => Role::Color(2),
        "alpha" | "a" | "diffuse_alpha" => Role::Color(3),
        _ => Role::Unused,
    };
    match (element, name) {
        ("vertex", _) if !is_list => of_number,
        ("face" | "edge", _) if !is_list && matches!(of_number, Role::Color(_)) => of_number,
        ("face" | "tristrips" | "edge", "vertex_indices" | "vertex_index" | "vertex1" | "vertex2") => Role::Corners,
        ("face", "vertex_indexes" | "vertex_ids" | "vertices" | "indices") if is_list => Role::Corners,
        ("face", "texnumber") if !is_list => Role::Texture,
        ("face", "texcoord") => Role::CornerUvs,
        _ => Role::Unused,
    }
}
