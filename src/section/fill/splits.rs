//! Where a cap's edge got new points, splits the face on the other side of it to match.

use crate::math::disjoint_sets::DisjointSets;
use crate::section::cut::band::Face;
use crate::section::geometry::chain::{Edge, Path, sides};
use crate::section::geometry::points::{Points, key};
use crate::section::geometry::vertices::Vertices;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Splits {
    /// The cap that each side of a face meets, and the path that replaces that side, by solid and side.
    waiting: FxHashMap<(u32, Edge), Vec<(u32, Path)>>,
    /// The edges of the faces, by position.
    edges: FxHashSet<[[u32; 3]; 2]>,
    slivers: Vec<(u32, Path)>,
}

impl Splits {
    /// Notes a split edge of a cap. `path` runs the way of the cap.
    pub(crate) fn add(&mut self, solid: u32, cap: u32, mut path: Path) {
        path.reverse();
        self.waiting.entry((solid, [path[0], path[path.len() - 1]])).or_default().push((cap, path));
    }

    /// Splits `faces`, and keeps their order. Where a cap meets no face, as on a bridge, or where that would
    /// repeat an edge, slivers close the split instead: those are returned, each with its cap.
    pub(crate) fn apply(
        mut self,
        faces: &mut Vec<Face>,
        vertices: &mut Vertices,
        points: &Points,
        solids: &mut DisjointSets,
    ) -> Vec<(u32, [usize; 3])> {
        if self.waiting.is_empty() {
            return Vec::new();
        }
        self.edges = faces.iter().flat_map(|face| sides(face.corners.map(|id| key(vertices.position(id))))).collect();
        let mut unseen: Vec<Face> = faces.drain(..).rev().collect();
        while let Some(face) = unseen.pop() {
            match self.split(&face, solids.root(face.owner.solid), vertices, points) {
                Some(parts) => unseen.extend(parts),
                None => faces.push(face),
            }
        }
        let mut slivers: Vec<(u32, [usize; 3])> = Vec::new();
        for (cap, path) in self.waiting.into_values().flatten().chain(self.slivers) {
            slivers.extend(path[1..].windows(2).map(|pair| (cap, [path[0], pair[0], pair[1]])));
        }
        slivers
    }

    fn split(&mut self, face: &Face, solid: u32, vertices: &mut Vertices, points: &Points) -> Option<Vec<Face>> {
        let ([from, to, apex], (cap, path)) = (0..3).find_map(|side| {
            let corners: [u32; 3] = std::array::from_fn(|k| face.corners[(side + k) % 3]);
            let edge: Edge = [points.find(vertices.position(corners[0]))?, points.find(vertices.position(corners[1]))?];
            Some((corners, self.waiting.get_mut(&(solid, edge))?.pop()?))
        })?;
        let spokes =
            || path[1..path.len() - 1].iter().map(|&point| [vertices.position(apex), points.position(point)].map(key));
        if spokes().any(|spoke| self.edges.contains(&spoke)) {
            self.slivers.push((cap, path));
            return Some(vec![*face]);
        }
        self.edges.extend(spokes());
        let length = points.distance(path[0], path[path.len() - 1]);
        let mut along: Vec<u32> = vec![from];
        for &point in &path[1..path.len() - 1] {
            let share = (points.distance(path[0], point) / length) as f32;
            along.push(vertices.add_between([from, to], share, points.position(point)));
        }
        along.push(to);
        vertices.note_split(&along);
        let apex = vertices.with_flat_words(apex, face.corners[0]);
        let parts = along.windows(2).map(|pair| [apex, pair[0], pair[1]]);
        Some(parts.filter(|&ids| !vertices.is_collapsed(ids)).map(|corners| Face { corners, ..*face }).collect())
    }
}
