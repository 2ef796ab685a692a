//! Reads STL, in binary and in ASCII.

use super::builder::{Builder, Vertex};
use crate::model::scene_graph::{Model, Node};
use crate::support::result::CliResult;
use crate::support::text;
use glam::{DVec3, Vec3};

const COUNT_AT: usize = 80;
const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;
/// An ASCII file has its first `solid` within this many bytes.
const MAX_PREAMBLE_BYTES: usize = 1 << 16;

pub fn parse(bytes: &[u8]) -> CliResult<Model> {
    let claimed: Option<usize> =
        bytes.get(COUNT_AT..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count) as usize);
    // A binary file may begin with "solid" too. Its size tells, and if it is cut short, its zero bytes do.
    let has_its_size: bool =
        claimed.is_some_and(|count| (bytes.len() - HEADER_BYTES) as u64 == count as u64 * FACET_BYTES as u64);
    if !has_its_size && begins_as_ascii(bytes) {
        return parse_ascii(&text::decode(bytes));
    }
    let count: usize =
        claimed.ok_or(format!("byte {}: the file is cut short inside the header of a binary STL", bytes.len()))?;
    parse_binary(bytes[HEADER_BYTES..].as_chunks().0, count)
}

fn begins_as_ascii(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(MAX_PREAMBLE_BYTES)]);
    let first_line =
        text::lines(&start).map(|(_, line)| line.trim()).find(|line| !line.is_empty() && !is_comment(line));
    first_line.is_some_and(|line| line.to_lowercase().starts_with("solid"))
        && !start.chars().take(256).any(|c| c == '\0')
}

/// The format has no comments, and yet tools write them.
fn is_comment(line: &str) -> bool {
    ["#", ";", "//", "%", "!"].iter().any(|mark| line.trim_start().starts_with(mark))
}

fn parse_binary(facets: &[[u8; FACET_BYTES]], count: usize) -> CliResult<Model> {
    let found: usize = facets.len();
    if found < count {
        return Err(
            format!("byte 80: the header claims {count} triangles, and the file is cut short after {found}").into()
        );
    }
    let mut model = Model::default();
    if found > count {
        model.leave_out(&format!("the bytes after the {count} triangles that the header claims"));
    }
    if facets[..count].iter().any(|facet| !facet.ends_with(&[0, 0])) {
        model.leave_out("the attribute bytes of the triangles, which may be colours");
    }
    let mut builder = Builder::default();
    for facet in &facets[..count] {
        let floats: &[[u8; 4]] = facet.as_chunks().0;
        let vector = |at: usize| Vec3::from([0, 1, 2].map(|i| f32::from_le_bytes(floats[at + i]))).as_dvec3();
        add_facet(&mut builder, vector(0), &[3, 6, 9].map(vector))?;
    }
    builder.into_only_part(&mut model);
    Ok(model)
}

fn add_facet(builder: &mut Builder, normal: DVec3, corners: &[DVec3]) -> Result<(), String> {
    let normal = Some(normal.as_vec3()).filter(|normal| normal.is_finite() && *normal != Vec3::ZERO).map(Vec3::into);
    let add = |&position: &DVec3| builder.add_vertex(Vertex { position, normal, ..Vertex::default() });
    let numbers: Vec<u32> = corners.iter().map(add).collect();
    builder.check_size()?;
    builder.add_face(&numbers)
}

/// Reads an ASCII file, in which each solid is a part.
#[derive(Default)]
struct AsciiReader {
    model: Model,
    /// The name of the solid that has begun, and not yet ended.
    solid: Option<String>,
    builder: Builder,
    normal: DVec3,
    corners: Vec<DVec3>,
}

fn parse_ascii(text: &str) -> CliResult<Model> {
    let mut reader = AsciiReader::default();
    let mut last_line: usize = 0;
    for (number, line) in text::lines(text).filter(|(_, line)| !is_comment(line)) {
        reader.read_line(line).map_err(|cause| format!("line {number}: {cause}"))?;
        last_line = number;
    }
    if reader.solid.is_some() {
        return Err(format!("line {last_line}: the file is cut short before `endsolid`").into());
    }
    reader.end_solid();
    Ok(reader.model)
}

impl AsciiReader {
    fn read_line(&mut self, line: &str) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace();
        while let Some(word) = words.next() {
            let mut vector = || -> Result<DVec3, String> {
                let mut next = || text::coordinate(words.next().ok_or("a number is missing; is the file cut short?")?);
                Ok(DVec3::new(next()?, next()?, next()?))
            };
            match word.to_ascii_lowercase().as_str() {
                // The rest of the line is a name.
                keyword @ ("solid" | "endsolid") if self.corners.is_empty() => {
                    self.end_solid();
                    self.solid = (keyword == "solid").then(|| words.collect::<Vec<&str>>().join(" "));
                    break;
                }
                "normal" => self.normal = vector()?,
                "vertex" => self.corners.push(vector()?),
                "endfacet" if self.corners.len() >= 3 => {
                    add_facet(&mut self.builder, std::mem::take(&mut self.normal), &self.corners)?;
                    self.corners.clear();
                }
                "endfacet" => return Err(format!("a facet has {} vertices and needs 3", self.corners.len())),
                "facet" | "outer" | "loop" | "endloop" => {}
                _ => return Err(format!("{} does not belong here in an STL", text::quote(word))),
            }
        }
        Ok(())
    }

    fn end_solid(&mut self) {
        let name: Option<String> = self.solid.take().filter(|name| !name.is_empty());
        if self.builder.vertex_count() > 0 {
            let node: usize = self.model.add_node(None, Node { name, ..Node::default() });
            self.model.add_mesh(node, std::mem::take(&mut self.builder).into_submeshes(None));
        }
    }
}
