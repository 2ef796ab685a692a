//! Wavefront OBJ: faces, lines and points, with normals, UVs and vertex colours.

use super::{check_size, face, text};
use crate::Outcome;
use crate::model::{LINES, Model, POINTS, TRIANGLES, Vertex};
use std::collections::HashMap;

/// The indices of a position, a UV and a normal.
type Corner = [u32; 3];
const ABSENT: u32 = u32::MAX;

#[derive(Default)]
struct Reader {
    model: Model,
    uvs: Vec<[f32; 2]>,
    normals: Vec<[f32; 3]>,
    corners: Vec<Corner>,
    /// The line, kind and corner count of each element. An element may come before its vertices.
    elements: Vec<(u32, u8, u32)>,
    first_unknown: Option<String>,
}

pub fn parse(bytes: &[u8]) -> Outcome<Model> {
    let (text, mut reader, mut joined) = (text::decode(bytes), Reader::default(), String::new());
    let mut lines = text::lines(&text).peekable();
    while let Some((number, line)) = lines.next() {
        let mut line = line.split('#').next().unwrap_or(line).trim_end();
        // A name may end in a backslash, as a Windows path does. Only lists of numbers go on.
        let keyword = if joined.is_empty() { line } else { &joined }.split_ascii_whitespace().next().unwrap_or("");
        if let Some(start) = line.strip_suffix('\\').filter(|_| !matches!(keyword, "o" | "g" | "usemtl" | "mtllib")) {
            if lines.peek().is_none() {
                return Err(format!("line {number}: the file ends inside a continued line").into());
            }
            joined.extend([start, " "]);
            continue;
        }
        if !joined.is_empty() {
            joined.push_str(line);
            line = &joined;
        }
        reader
            .statement(number, line)
            .and_then(|()| check_size(&reader.model))
            .map_err(|cause| format!("line {number}: {cause}"))?;
        joined.clear();
    }
    reader.finish()
}

impl Reader {
    fn statement(&mut self, number: usize, line: &str) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace();
        let Some(keyword) = words.next() else { return Ok(()) };
        if let Some(kind) = ["p", "l", "f"].iter().position(|&element| element == keyword) {
            let first = self.corners.len();
            words.try_for_each(|word| self.corner(word).map(|corner| self.corners.push(corner)))?;
            let count = self.corners.len() - first;
            if count <= kind {
                return Err(format!("`{keyword}` has {count} corners and needs {}; is the file cut short?", kind + 1));
            }
            self.elements.push((number as u32, kind as u8, count as u32));
            return Ok(());
        }
        match keyword {
            "v" | "vt" | "vn" => self.vector(keyword, &words.map(text::float).collect::<Result<Vec<f32>, _>>()?)?,
            "mtllib" | "usemtl" => self.model.leave_out("materials"),
            "o" | "g" => self.model.leave_out("the names of objects and groups"),
            "curv" | "curv2" | "surf" => self.model.leave_out("free-form curves and surfaces"),
            "s" | "vp" | "cstype" | "deg" | "parm" | "trim" | "hole" | "end" => {}
            _ if self.first_unknown.is_some() => {}
            _ => self.first_unknown = Some(format!("line {number}: {}", text::quote(keyword))),
        }
        Ok(())
    }

    fn vector(&mut self, keyword: &str, numbers: &[f32]) -> Result<(), String> {
        match (keyword, numbers) {
            // A fourth number is the weight of a control point, which a polygon does not use.
            ("v", &[x, y, z] | &[x, y, z, _]) => self.model.vertices.push(Vertex::at([x, y, z])),
            ("v", &[x, y, z, r, g, b, ref alpha @ ..]) => {
                self.model.has.colors = true;
                let unit =
                    if r.max(g).max(b) > 2.0 && [r, g, b].iter().all(|c| c.fract() == 0.0) { 255.0 } else { 1.0 };
                let color = [r, g, b, alpha.first().copied().unwrap_or(unit)].map(|c| c / unit);
                self.model.vertices.push(Vertex { color, ..Vertex::at([x, y, z]) });
            }
            ("vt", &[u, ref rest @ ..]) => self.uvs.push([u, rest.first().copied().unwrap_or(0.0)]),
            ("vn", &[x, y, z, ..]) => self.normals.push([x, y, z]),
            _ => return Err(format!("`{keyword}` cannot have {} numbers; is the file cut short?", numbers.len())),
        }
        Ok(())
    }

    fn corner(&self, word: &str) -> Result<Corner, String> {
        let (mut corner, counts) = ([ABSENT; 3], [self.model.vertices.len(), self.uvs.len(), self.normals.len()]);
        for (slot, part) in word.splitn(3, '/').enumerate().filter(|&(slot, part)| slot == 0 || !part.is_empty()) {
            let index: i64 = part.parse().map_err(|_| format!("{} is not an index", text::quote(word)))?;
            let from_zero = if index < 0 { counts[slot] as i64 + index } else { index - 1 };
            corner[slot] = u32::try_from(from_zero)
                .ok()
                .filter(|&i| i != ABSENT)
                .ok_or_else(|| format!("the index {index} is out of range"))?;
        }
        Ok(corner)
    }

    fn finish(self) -> Outcome<Model> {
        let Self { mut model, uvs, normals, corners, elements, first_unknown } = self;
        match first_unknown {
            Some(place) if model.vertices.is_empty() => {
                return Err(format!("{place} is no OBJ statement, and the file has no vertices").into());
            }
            Some(place) => model.leave_out(&format!("unknown statements, the first at {place}")),
            None => {}
        }
        let counts = [model.vertices.len(), uvs.len(), normals.len()];
        let (mut rest, mut dressed, mut ids) = (corners.as_slice(), HashMap::<Corner, u32>::new(), Vec::<u32>::new());
        for &(line, kind, count) in &elements {
            ids.clear();
            for &corner in rest.split_off(..count as usize).unwrap_or_default() {
                if let Some(slot) = (0..3).find(|&slot| corner[slot] != ABSENT && corner[slot] as usize >= counts[slot])
                {
                    let (name, index) = (["vertex", "UV", "normal"][slot], corner[slot] + 1);
                    return Err(format!(
                        "line {line}: the {name} index {index} is out of range; the file has {}",
                        counts[slot]
                    )
                    .into());
                }
                let dress = || {
                    let (uv, normal, bare) = (
                        uvs.get(corner[1] as usize),
                        normals.get(corner[2] as usize),
                        model.vertices[corner[0] as usize],
                    );
                    (model.has.uvs, model.has.normals) =
                        (model.has.uvs || uv.is_some(), model.has.normals || normal.is_some());
                    model.vertices.push(Vertex {
                        uv: *uv.unwrap_or(&bare.uv),
                        normal: *normal.unwrap_or(&bare.normal),
                        ..bare
                    });
                    model.vertices.len() as u32 - 1
                };
                ids.push(if corner[1..] == [ABSENT; 2] {
                    corner[0]
                } else {
                    *dressed.entry(corner).or_insert_with(dress)
                });
            }
            match kind as usize {
                TRIANGLES => face::add(&mut model, &ids).map_err(|cause| format!("line {line}: {cause}"))?,
                LINES => model.indices[LINES].extend(ids.windows(2).flatten()),
                _ => model.indices[POINTS].extend(&ids),
            }
            check_size(&model).map_err(|cause| format!("line {line}: {cause}"))?;
        }
        if elements.is_empty() {
            model.indices[POINTS].extend(0..counts[0] as u32);
        }
        Ok(model)
    }
}
