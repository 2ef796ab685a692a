//! A submesh: primitives of one kind and one material, with their vertices.

use crate::support::json::Properties;
use glam::DVec3;
use rustc_hash::FxHashMap;
use std::ops::{Index, IndexMut};
use wgpu_clip::Topology;

// Attributes go by glTF's names.
pub const NORMAL: &str = "NORMAL";
pub const TANGENT: &str = "TANGENT";
pub const UV: &str = "TEXCOORD_0";
pub const COLOR: &str = "COLOR_0";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Triangles,
    Lines,
    Points,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Triangles, Self::Lines, Self::Points];

    pub fn corner_count(self) -> usize {
        PerKind([3, 2, 1])[self]
    }

    pub fn topology(self) -> Topology {
        PerKind([Topology::TriangleList, Topology::LineList, Topology::PointList])[self]
    }

    /// Exchanges the last two corners of each triangle in a list. Lines and points have no other side.
    pub fn flip_winding(self, indices: &mut [u32]) {
        if self == Self::Triangles {
            for triangle in indices.as_chunks_mut::<3>().0 {
                triangle.swap(1, 2);
            }
        }
    }

    pub fn name(self) -> &'static str {
        PerKind(["triangles", "lines", "points"])[self]
    }
}

/// One value for each kind, in the order of [`Kind::ALL`].
#[derive(Clone, Copy, Default)]
pub struct PerKind<T>(pub [T; 3]);

impl<T> Index<Kind> for PerKind<T> {
    type Output = T;

    fn index(&self, kind: Kind) -> &T {
        &self.0[kind as usize]
    }
}

impl<T> IndexMut<Kind> for PerKind<T> {
    fn index_mut(&mut self, kind: Kind) -> &mut T {
        &mut self.0[kind as usize]
    }
}

#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    /// How many numbers each vertex has, from 1 to 4.
    pub width: usize,
    pub values: Vec<f32>,
    /// Whether the attribute names something, as a feature's id does, and so must not be interpolated.
    pub is_label: bool,
}

impl Attribute {
    pub fn new(name: &str, width: usize, values: Vec<f32>) -> Self {
        Self { name: name.to_owned(), width, values, is_label: false }
    }

    /// A copy of this attribute that has other values.
    pub fn with_values(&self, values: Vec<f32>) -> Self {
        Self { name: self.name.clone(), values, ..*self }
    }

    pub fn row(&self, vertex: usize) -> &[f32] {
        &self.values[vertex * self.width..][..self.width]
    }

    /// The value at a vertex. A missing number is 1, like the alpha of a colour that has none.
    pub fn get<const N: usize>(&self, vertex: usize) -> [f32; N] {
        std::array::from_fn(|i| self.row(vertex).get(i).copied().unwrap_or(1.0))
    }
}

/// Primitives of one kind and one material. Every vertex is used.
#[derive(Clone, Default)]
pub struct Submesh {
    pub kind: Kind,
    pub positions: Vec<DVec3>,
    pub attributes: Vec<Attribute>,
    pub indices: Vec<u32>,
    pub material: Option<usize>,
    pub properties: Properties,
    /// How many of the last triangles are caps.
    pub cap_count: usize,
    /// The numbers of the primitives that are pieces of a larger one, in order.
    pub pieces: Vec<u32>,
    /// The OBJ smoothing group of each triangle, where 0 is none. The list is empty if no triangle has one.
    pub smoothing_groups: Vec<u32>,
    /// A number that is the same for the submeshes whose vertices the file stores once.
    pub vertex_pool: Option<usize>,
}

impl Submesh {
    /// The number of primitives.
    pub fn count(&self) -> usize {
        self.indices.len() / self.kind.corner_count()
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// A submesh of other primitives on the same vertices. The vertices that those do not use are dropped.
    pub fn with_indices(&self, kind: Kind, mut indices: Vec<u32>) -> Self {
        let used: Vec<u32> = first_uses(&mut indices, self.positions.len());
        self.with_vertices(kind, &used, indices)
    }

    /// A submesh of other primitives, on a copy of each of the vertices in `used`.
    pub fn with_vertices(&self, kind: Kind, used: &[u32], indices: Vec<u32>) -> Self {
        let pick = |attribute: &Attribute| {
            attribute.with_values(used.iter().flat_map(|&vertex| attribute.row(vertex as usize)).copied().collect())
        };
        Self {
            kind,
            positions: used.iter().map(|&vertex| self.positions[vertex as usize]).collect(),
            attributes: self.attributes.iter().map(pick).collect(),
            indices,
            properties: self.properties.clone(),
            pieces: Vec::new(),
            smoothing_groups: Vec::new(),
            ..*self
        }
    }

    /// Keeps the primitives of which each corner passes a test.
    pub fn retain(&mut self, passes: impl Fn(DVec3) -> bool) {
        let all_pass = |corners: &&[u32]| corners.iter().all(|&vertex| passes(self.positions[vertex as usize]));
        let kept: Vec<u32> =
            self.indices.chunks(self.kind.corner_count()).filter(all_pass).flatten().copied().collect();
        let with_groups = self.indices.chunks(3).zip(&self.smoothing_groups);
        let smoothing_groups: Vec<u32> = with_groups.filter(|pair| all_pass(&pair.0)).map(|pair| *pair.1).collect();
        *self = Self { smoothing_groups, ..self.with_indices(self.kind, kept) };
    }

    /// Merges vertices that are the same in every respect, as the two copies on a cut edge are.
    pub fn welded(&self) -> Self {
        // Vertices at one position are chained, so that only positions need a table.
        let mut first_vertices: FxHashMap<[u64; 3], u32> = FxHashMap::default();
        first_vertices.reserve(self.positions.len());
        let mut nexts: Vec<Option<u32>> = vec![None; self.positions.len()];
        let is_same = |a: u32, b: u32| self.attributes.iter().all(|each| each.row(a as usize) == each.row(b as usize));
        let mut duplicates: Vec<u32> = Vec::with_capacity(self.positions.len());
        for (vertex, position) in (0..).zip(&self.positions) {
            // Files have both 0 and -0 for one point.
            let first: u32 = *first_vertices.entry((*position + 0.0).to_array().map(f64::to_bits)).or_insert(vertex);
            let others = std::iter::successors(Some(first), |&other| nexts[other as usize]);
            let duplicate: Option<u32> = others.take(MAX_WELD_CANDIDATES).find(|&other| is_same(other, vertex));
            if duplicate.is_none() && first != vertex {
                nexts[vertex as usize] = nexts[first as usize].replace(vertex);
            }
            duplicates.push(duplicate.unwrap_or(vertex));
        }
        let indices: Vec<u32> = self.indices.iter().map(|&vertex| duplicates[vertex as usize]).collect();
        Self { smoothing_groups: self.smoothing_groups.clone(), ..self.with_indices(self.kind, indices) }
    }
}

/// How many vertices at one position are compared with the next. The tip of a cone may have millions.
const MAX_WELD_CANDIDATES: usize = 32;

/// Numbers the vertices in the order of their first use, and returns the number that each had.
pub fn first_uses(indices: &mut [u32], vertex_count: usize) -> Vec<u32> {
    const UNUSED: u32 = u32::MAX;
    // Many small submeshes may share one vast list of vertices, and must not each pay for all of it.
    let is_sparse: bool = vertex_count > 8 * indices.len();
    let mut dense: Vec<u32> = vec![UNUSED; if is_sparse { 0 } else { vertex_count }];
    let mut sparse: FxHashMap<u32, u32> = FxHashMap::default();
    let mut used: Vec<u32> = Vec::new();
    for index in indices {
        let number: &mut u32 =
            if is_sparse { sparse.entry(*index).or_insert(UNUSED) } else { &mut dense[*index as usize] };
        if *number == UNUSED {
            *number = used.len() as u32;
            used.push(*index);
        }
        *index = *number;
    }
    used
}

/// A triangle's normal, with its area as the length.
pub fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

pub const WHITE: [f32; 4] = [1.0; 4];

/// A layout can have 16 attributes of four floats.
pub const MAX_ATTRIBUTE_NUMBERS: usize = 64;
