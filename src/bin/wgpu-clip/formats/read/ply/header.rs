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

    fn lacks_position(&self) -> bool {
        let has = |axis: usize| self.properties.iter().any(|property| property.role == Role::Position(axis));
        self.is_vertex() && !(0..3).all(has)
    }
}

#[derive(Default)]
struct Header {
    elements: Vec<Element>,
    encoding: Option<Encoding>,
}

/// Returns the elements, and a reader of the body that holds them.
pub fn parse<'a>(bytes: &'a [u8], model: &mut Model) -> Result<(Vec<Element>, Values<'a>), String> {
    let line_end: u8 = if bytes.starts_with(b"ply\r") && !bytes.starts_with(b"ply\r\n") { b'\r' } else { b'\n' };
    let mut header = Header::default();
    let mut at: usize = 0;
    for (number, line) in (1..=MAX_LINES).zip(bytes.split_inclusive(|&byte| byte == line_end)) {
        at += line.len();
        let line = String::from_utf8_lossy(&line[..line.len().min(MAX_LINE_BYTES)]);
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
                return Ok((header.elements, Values { bytes, at, encoding }));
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
                let count: u64 = count.parse().map_err(|_| format!("{} is no count", text::quote(count)))?;
                check_count(count, &format!("{} elements", text::quote(name)))?;
                self.elements.push(Element { name: (*name).to_owned(), count, properties: Vec::new() });
            }
            (["property", types @ .., name], Some(element)) => {
                let (length, scalar) = match *types {
                    [scalar] => (None, Scalar::named(scalar)?),
                    ["list", length, scalar] => (Some(Scalar::named(length)?), Scalar::named(scalar)?),
                    _ => return Err("a property needs a type and a name".into()),
                };
                let role: Role = role_of(&element.name, name, length.is_some());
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
        ("face", "texcoord") => Role::CornerUvs,
        _ => Role::Unused,
    }
}
