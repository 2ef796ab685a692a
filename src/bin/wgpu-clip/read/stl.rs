//! STL, binary and ASCII.

use super::{face, text};
use crate::Outcome;
use crate::model::{Model, Vertex};

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

pub fn parse(bytes: &[u8]) -> Outcome<Model> {
    let claimed = bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count) as usize);
    // A binary file may begin with "solid" too. Its size tells, and if it is cut short, its zero bytes do.
    let has_its_size =
        claimed.is_some_and(|count| (bytes.len() - HEADER_BYTES) as u64 == count as u64 * FACET_BYTES as u64);
    let start = text::decode(&bytes[..bytes.len().min(256)]).to_lowercase();
    if !has_its_size && start.trim_start().starts_with("solid") && !start.contains('\0') {
        return parse_ascii(&text::decode(bytes));
    }
    let count =
        claimed.ok_or(format!("byte {}: the file is cut short inside the header of a binary STL", bytes.len()))?;
    let facets = bytes[HEADER_BYTES..].as_chunks::<FACET_BYTES>().0;
    if facets.len() < count {
        return Err(format!(
            "byte 80: the header claims {count} triangles, and the file is cut short after {}",
            facets.len()
        )
        .into());
    }
    let mut model = Model::default();
    if facets.len() > count {
        model.leave_out(&format!("the bytes after the {count} triangles that the header claims"));
    }
    for facet in &facets[..count] {
        let floats = facet.as_chunks::<4>().0;
        let [normal, a, b, c] = [0, 3, 6, 9].map(|at| [0, 1, 2].map(|i| f32::from_le_bytes(floats[at + i])));
        add_facet(&mut model, normal, &[a, b, c])?;
        if facet[48..] != [0, 0] && model.left_out.is_empty() {
            model.leave_out("the attribute bytes of the triangles, which may be colours");
        }
    }
    Ok(model)
}

fn add_facet(model: &mut Model, normal: [f32; 3], corners: &[[f32; 3]]) -> Result<(), String> {
    let (first, normal) =
        (model.vertices.len() as u32, if normal.iter().all(|c| c.is_finite()) { normal } else { [0.0; 3] });
    model.has.normals |= normal != [0.0; 3];
    model.vertices.extend(corners.iter().map(|&position| Vertex { normal, ..Vertex::at(position) }));
    super::check_size(model)?;
    face::add(model, &(first..model.vertices.len() as u32).collect::<Vec<u32>>())
}

fn parse_ascii(text: &str) -> Outcome<Model> {
    let (mut model, mut normal, mut corners) = (Model::default(), [0.0; 3], Vec::<[f32; 3]>::new());
    let (mut in_solid, mut last_line) = (false, 0);
    for (number, line) in text::lines(text) {
        let mut words = line.split_ascii_whitespace();
        let mut read_line = || -> Result<(), String> {
            while let Some(word) = words.next() {
                let mut vector = || -> Result<[f32; 3], String> {
                    let mut next = || text::float(words.next().ok_or("a number is missing; is the file cut short?")?);
                    Ok([next()?, next()?, next()?])
                };
                match word.to_ascii_lowercase().as_str() {
                    // The rest of the line is a name.
                    keyword @ ("solid" | "endsolid") if corners.is_empty() => {
                        in_solid = keyword == "solid";
                        break;
                    }
                    "normal" => normal = vector()?,
                    "vertex" => corners.push(vector()?),
                    "endfacet" if corners.len() >= 3 => {
                        add_facet(&mut model, std::mem::take(&mut normal), &std::mem::take(&mut corners))?
                    }
                    "endfacet" => return Err(format!("a facet has {} vertices and needs 3", corners.len())),
                    "facet" | "outer" | "loop" | "endloop" => {}
                    _ => return Err(format!("{} does not belong here in an STL", text::quote(word))),
                }
            }
            Ok(())
        };
        read_line().map_err(|cause| format!("line {number}: {cause}"))?;
        last_line = number;
    }
    if in_solid {
        return Err(format!("line {last_line}: the file is cut short before `endsolid`").into());
    }
    Ok(model)
}
