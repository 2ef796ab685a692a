//! Takes in the lines of an OBJ file. An element may come before its vertices, so none is looked up yet.

use crate::formats::limits::{Budget, check_count};
use crate::formats::read::builder::{Builder, NO_CHANNEL, Vertex};
use crate::model::scene_graph::{Model, Node};
use crate::model::submesh::Kind;
use crate::support::text;
use crate::support::text::split_keyword;
use glam::DVec3;
use rustc_hash::FxHashMap;

/// An index that a corner does not give.
pub const ABSENT: u32 = u32::MAX;
/// An index that is out of range in every file, as 0 is.
const IMPOSSIBLE: u32 = u32::MAX - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Corner {
    pub position: u32,
    pub uv: u32,
    pub normal: u32,
}

/// A face, a polyline or a list of points.
pub struct Element {
    pub line: u32,
    pub kind: Kind,
    pub corner_count: u32,
    pub smoothing_group: u32,
}

/// The elements of one node that have one material.
pub struct Batch {
    pub node: usize,
    pub material: Option<usize>,
    pub elements: Vec<Element>,
    pub corners: Vec<Corner>,
}

#[derive(Default)]
pub struct Statements {
    /// The model, which has its nodes but no meshes yet.
    pub model: Model,
    /// The positions and colours of the `v` statements.
    pub vertices: Builder,
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<[f32; 3]>,
    pub batches: Vec<Batch>,
    pub libraries: Vec<String>,
    pub material_names: Vec<String>,

    // These say what the next element belongs to. The node and the batch are looked up again only after a change.
    object: Option<usize>,
    group: Option<String>,
    material: Option<usize>,
    smoothing_group: u32,
    node: Option<usize>,
    batch: Option<usize>,

    nodes: FxHashMap<(Option<usize>, Option<String>), usize>,
    materials: FxHashMap<String, usize>,
    batch_numbers: FxHashMap<(usize, Option<usize>), usize>,

    /// The lines of the elements that have too few corners.
    short_lines: Vec<usize>,
    /// The error to give if the file ends here, because its last element has too few corners.
    cut_short: Option<String>,
    first_unknown: Option<String>,
}

impl Statements {
    /// Reads a statement that gives a name. Returns false for any other line.
    pub fn read_name(&mut self, line: &str) -> bool {
        let (keyword, name) = split_keyword(line);
        let given = || Some(name.to_owned()).filter(|name| !name.is_empty());
        match keyword {
            "o" => {
                self.object = Some(self.model.add_node(None, Node { name: given(), ..Node::default() }));
                self.group = None;
            }
            "g" => self.group = given(),
            "usemtl" => self.material = given().map(|name| self.material_named(name)),
            "mtllib" => self.libraries.extend(given()),
            _ => return false,
        }
        self.node.take_if(|_| matches!(keyword, "o" | "g"));
        self.batch = None;
        self.cut_short = None;
        true
    }

    fn material_named(&mut self, name: String) -> usize {
        *self.materials.entry(name).or_insert_with_key(|name| {
            self.material_names.push(name.clone());
            self.material_names.len() - 1
        })
    }

    pub fn read(&mut self, number: usize, line: &str) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace();
        let Some(keyword) = words.next() else { return Ok(()) };
        self.cut_short = None;
        match keyword {
            "f" => self.add_element(number, keyword, Kind::Triangles, words)?,
            "l" => self.add_element(number, keyword, Kind::Lines, words)?,
            "p" => self.add_element(number, keyword, Kind::Points, words)?,
            "v" | "vt" | "vn" => {
                self.add_vector(keyword, &words.map(text::coordinate).collect::<Result<Vec<f64>, _>>()?)?;
            }
            "curv" | "curv2" | "surf" => self.model.leave_out("free-form curves and surfaces"),
            "s" => self.smoothing_group = smoothing_group_named(words.next().unwrap_or("off")),
            "vp" | "cstype" | "deg" | "parm" | "trim" | "hole" | "end" => {}
            _ if self.first_unknown.is_some() => {}
            _ => self.first_unknown = Some(format!("line {number}: {}", text::quote(keyword))),
        }
        Ok(())
    }

    fn add_vector(&mut self, keyword: &str, numbers: &[f64]) -> Result<(), String> {
        let at = |x: f64, y: f64, z: f64| Vertex { position: DVec3::new(x, y, z), ..Vertex::default() };
        match (keyword, numbers) {
            // A fourth number is the weight of a control point, which a polygon does not use.
            ("v", &[x, y, z] | &[x, y, z, _]) => drop(self.vertices.add_vertex(at(x, y, z))),
            ("v", &[x, y, z, r, g, b, ref alpha @ ..]) => {
                let color: [f32; 4] =
                    [r as f32, g as f32, b as f32, alpha.first().map_or(NO_CHANNEL, |&alpha| alpha as f32)];
                self.vertices.add_vertex(Vertex { color: Some(color), ..at(x, y, z) });
            }
            ("vt", &[u, ref rest @ ..]) => self.uvs.push([u as f32, rest.first().copied().unwrap_or(0.0) as f32]),
            ("vn", &[x, y, z, ..]) => self.normals.push([x, y, z].map(|c| c as f32)),
            _ => return Err(format!("`{keyword}` cannot have {} numbers; is the file cut short?", numbers.len())),
        }
        check_count(self.vertices.vertex_count() as u64, "vertices")
    }

    fn add_element<'a>(
        &mut self,
        line: usize,
        keyword: &str,
        kind: Kind,
        words: impl Iterator<Item = &'a str>,
    ) -> Result<(), String> {
        let batch: usize = self.current_batch();
        let first: usize = self.batches[batch].corners.len();
        for word in words {
            let corner: Corner = self.corner(word)?;
            self.batches[batch].corners.push(corner);
        }
        let Batch { elements, corners, .. } = &mut self.batches[batch];
        let count = corners.len() - first;
        let needed = kind.corner_count();
        if count >= needed {
            elements.push(Element {
                line: line as u32,
                kind,
                corner_count: count as u32,
                smoothing_group: self.smoothing_group,
            });
        } else {
            corners.truncate(first);
            self.short_lines.push(line);
            self.cut_short = Some(format!(
                "line {line}: `{keyword}` has {count} corners and needs {needed}; is the file cut short?"
            ));
        }
        Ok(())
    }

    fn corner(&self, word: &str) -> Result<Corner, String> {
        let mut parts = word.splitn(3, '/');
        let mut next = |count: usize| -> Result<Option<(i64, u32)>, String> {
            let Some(part) = parts.next().filter(|part| !part.is_empty()) else { return Ok(None) };
            let index: i64 = text::integer(part).ok_or_else(|| format!("{} is not an index", text::quote(word)))?;
            let from_zero: i64 = if index < 0 { count as i64 + index } else { index - 1 };
            Ok(Some((index, u32::try_from(from_zero).unwrap_or(IMPOSSIBLE).min(IMPOSSIBLE))))
        };
        let position: u32 = match next(self.vertices.vertex_count())? {
            None => return Err(format!("{} is not an index", text::quote(word))),
            Some((index, IMPOSSIBLE)) => return Err(format!("the index {index} is out of range")),
            Some((_, position)) => position,
        };
        let uv: u32 = next(self.uvs.len())?.map_or(ABSENT, |(_, uv)| uv);
        let normal: u32 = next(self.normals.len())?.map_or(ABSENT, |(_, normal)| normal);
        Ok(Corner { position, uv, normal })
    }

    fn current_batch(&mut self) -> usize {
        if let Some(batch) = self.batch {
            return batch;
        }
        let node: usize = self.node.unwrap_or_else(|| self.current_node());
        self.node = Some(node);
        let material = self.material;
        let batch: usize = *self.batch_numbers.entry((node, material)).or_insert_with(|| {
            self.batches.push(Batch { node, material, elements: Vec::new(), corners: Vec::new() });
            self.batches.len() - 1
        });
        *self.batch.insert(batch)
    }

    /// The node of the current object and group. A group that is named again within its object is continued.
    fn current_node(&mut self) -> usize {
        if let (Some(object), None) = (self.object, &self.group) {
            return object;
        }
        *self.nodes.entry((self.object, self.group.clone())).or_insert_with(|| {
            let node = Node { name: self.group.clone(), is_group: self.group.is_some(), ..Node::default() };
            self.model.add_node(self.object, node)
        })
    }

    /// Reports the faults that only the end of the file shows. In a file with no elements, the vertices become points.
    pub fn finish(&mut self) -> Result<(), String> {
        if let Some(error) = self.cut_short.take() {
            return Err(error);
        }
        if let [first, ..] = self.short_lines[..] {
            let count: usize = self.short_lines.len();
            self.model
                .notes
                .push(format!("skipped {count} faces or lines with too few corners, the first on line {first}"));
        }
        self.vertices.settle_colors();
        let vertex_count = self.vertices.vertex_count() as u32;
        match self.first_unknown.take() {
            Some(place) if vertex_count == 0 => {
                return Err(format!("{place} is no OBJ statement, and the file has no vertices"));
            }
            Some(place) => self.model.leave_out(&format!("unknown statements, the first at {place}")),
            None => {}
        }
        if self.batches.is_empty() && vertex_count > 0 {
            let batch: usize = self.current_batch();
            let Batch { elements, corners, .. } = &mut self.batches[batch];
            elements.push(Element { line: 1, kind: Kind::Points, corner_count: vertex_count, smoothing_group: 0 });
            corners.extend((0..vertex_count).map(|position| Corner { position, uv: ABSENT, normal: ABSENT }));
        }
        Ok(())
    }

    /// Counts the names that are written again for each batch, and for each group of an object.
    pub fn count_names(&self, budget: &Budget) -> Result<(), String> {
        for material in self.batches.iter().filter_map(|batch| batch.material) {
            budget.spend(1, self.material_names[material].len(), "names of materials")?;
        }
        let spend_on = |node: &Node| {
            budget.spend(node.children.len(), node.name.as_ref().map_or(0, String::len), "names of objects")
        };
        self.model.nodes.iter().try_for_each(spend_on)
    }
}

/// The number of the group in an `s` statement. Some tools write `on`, or a name, for a smooth surface.
fn smoothing_group_named(word: &str) -> u32 {
    match text::integer(word) {
        Some(number) => number as u32,
        None => u32::from(!["off", "null"].contains(&word.to_ascii_lowercase().as_str())),
    }
}
