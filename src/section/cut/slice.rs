//! Cuts the band by one plane.
//!
//! The clipper, on the GPU or the CPU, cuts the edges that cross the plane, as lines. The pieces are put
//! together here, where a corner within rounding of the plane can count as on it.

use super::band::{Face, Owner};
use super::snap::{self, Corner, Piece};
use crate::output::clipped::Clipped;
use crate::section::geometry::chain::sides;
use crate::section::geometry::plane::{Plane, PlaneSide};
use crate::section::geometry::vertices::{Vertices, position_in};
use rustc_hash::FxHashMap;

/// A side of a kept face that lies in the plane, in that face's direction.
#[derive(Clone, Copy)]
pub(crate) struct PlaneEdge {
    pub(crate) ends: [[f32; 3]; 2],
    pub(crate) owner: Owner,
    pub(crate) is_on_cap: bool,
}

/// The band after one plane.
#[derive(Default)]
pub(crate) struct Slice {
    /// The faces that are kept, in order, including those that lie in the plane.
    pub(crate) faces: Vec<Face>,
    /// Which of `faces` lie in the plane.
    pub(crate) flat: Vec<usize>,
    /// The edges along which the plane cut a face.
    pub(crate) cut_edges: Vec<PlaneEdge>,
    /// The edges in the plane of faces that are kept whole, and do not lie in it.
    pub(crate) kept_edges: Vec<PlaneEdge>,
    /// The edges in the plane of faces that are removed, or lie in it.
    pub(crate) other_edges: Vec<PlaneEdge>,
    /// Whether the plane removed anything that touches it.
    pub(crate) cuts: bool,
}

/// The edges of the band that cross a plane, each once, from the kept end to the removed one.
pub(crate) struct Crossings {
    places: Vec<[PlaneSide; 3]>,
    edges: Vec<[u32; 2]>,
    numbers: FxHashMap<[u32; 2], usize>,
}

impl Crossings {
    pub(crate) fn find(faces: &[Face], vertices: &Vertices, plane: &Plane) -> Self {
        let places_of = |face: &Face| face.corners.map(|id| plane.side_of(vertices.position(id)));
        let places: Vec<[PlaneSide; 3]> = faces.iter().map(places_of).collect();
        let mut edges: Vec<[u32; 2]> = Vec::new();
        let mut numbers: FxHashMap<[u32; 2], usize> = FxHashMap::default();
        for (face, &places) in faces.iter().zip(&places) {
            for edge in sides(face.corners).into_iter().zip(sides(places)).filter_map(crossing_edge) {
                numbers.entry(edge).or_insert_with(|| {
                    edges.push(edge);
                    edges.len() - 1
                });
            }
        }
        Self { places, edges, numbers }
    }

    /// The edges as the vertices of a line list.
    pub(crate) fn lines(&self, vertices: &Vertices) -> Vec<u32> {
        self.edges.as_flattened().iter().flat_map(|&id| vertices.words(id)).copied().collect()
    }

    /// Cuts the faces. `clipped` is what the plane keeps of [`Self::lines`], with source ids, and `planes` are all of
    /// the volume's.
    pub(crate) fn slice(
        &self,
        faces: &[Face],
        clipped: Option<&Clipped>,
        planes: &[Plane],
        vertices: &mut Vertices,
    ) -> Slice {
        let pieces: Vec<Piece> =
            faces.iter().zip(&self.places).filter_map(|(face, &places)| self.piece(face, places)).collect();
        let new_vertices: Vec<u32> = self.add_new_vertices(&pieces, clipped, planes, vertices);
        let mut pieces = pieces.iter();
        let mut slice = Slice::default();
        for (face, &places) in faces.iter().zip(&self.places) {
            let keeps = places.contains(&PlaneSide::Kept);
            let removes = places.contains(&PlaneSide::Removed);
            slice.cuts |= removes && places != [PlaneSide::Removed; 3];
            if keeps
                && removes
                && let Some(piece) = pieces.next()
            {
                slice.add_piece(face, &piece.corners, &new_vertices, vertices);
                continue;
            }
            let list = if keeps { &mut slice.kept_edges } else { &mut slice.other_edges };
            for (ends, places) in sides(face.corners).into_iter().zip(sides(places)) {
                if places == [PlaneSide::On; 2] {
                    list.push(plane_edge(face, ends, vertices));
                }
            }
            if !keeps && !removes {
                slice.flat.push(slice.faces.len());
            }
            if !removes {
                slice.faces.push(*face);
            }
        }
        slice
    }

    /// The three or four corners that are left of a face, if it has corners on both sides.
    fn piece(&self, face: &Face, places: [PlaneSide; 3]) -> Option<Piece> {
        if !places.contains(&PlaneSide::Kept) || !places.contains(&PlaneSide::Removed) {
            return None;
        }
        let mut corners: Vec<Corner> = Vec::with_capacity(4);
        for (ids, places) in sides(face.corners).into_iter().zip(sides(places)) {
            match places[0] {
                PlaneSide::Kept => corners.push(Corner::Kept(ids[0])),
                PlaneSide::On => corners.push(Corner::On(ids[0])),
                PlaneSide::Removed => {}
            }
            corners.extend(crossing_edge((ids, places)).map(|edge| Corner::New(self.numbers[&edge])));
        }
        Some(Piece { source: face.corners, corners })
    }

    /// One vertex for each crossing edge.
    fn add_new_vertices(
        &self,
        pieces: &[Piece],
        clipped: Option<&Clipped>,
        planes: &[Plane],
        vertices: &mut Vertices,
    ) -> Vec<u32> {
        // Far from the origin the clipper may find nothing of an edge to keep. Its kept end then stands in.
        let mut words: Vec<Vec<u32>> = self.edges.iter().map(|&[kept, _]| vertices.words(kept).to_vec()).collect();
        for line in clipped.iter().flat_map(|clipped| clipped.primitives()) {
            if let (Some(source), Some(end)) = (line.source(), line.vertices().last()) {
                words[source as usize].copy_from_slice(end);
            }
        }
        let crossings: Vec<[f32; 3]> = words.iter().map(|vertex| position_in(vertices.layout, vertex)).collect();
        let positions: Vec<[f32; 3]> = snap::snap_points(pieces, &self.edges, &crossings, vertices, planes);
        let ids: Vec<u32> = words.into_iter().zip(positions).map(|(vertex, at)| vertices.add_at(vertex, at)).collect();
        for (&[kept, removed], &id) in self.edges.iter().zip(&ids) {
            vertices.note_split(&[kept, id, removed]);
        }
        ids
    }
}

impl Slice {
    fn add_piece(&mut self, face: &Face, piece: &[Corner], new_vertices: &[u32], vertices: &mut Vertices) {
        let vertex_of = |corner: &Corner| -> u32 {
            let id = match *corner {
                Corner::Kept(id) | Corner::On(id) => id,
                Corner::New(edge) => new_vertices[edge],
            };
            vertices.with_flat_words(id, face.corners[0])
        };
        let ids: Vec<u32> = piece.iter().map(vertex_of).collect();
        for here in 0..piece.len() {
            let next = (here + 1) % piece.len();
            if !matches!(piece[here], Corner::Kept(_)) && !matches!(piece[next], Corner::Kept(_)) {
                self.cut_edges.push(plane_edge(face, [ids[here], ids[next]], vertices));
            }
        }
        let fan = ids[1..].windows(2).map(|pair| [ids[0], pair[0], pair[1]]);
        self.faces.extend(fan.filter(|&ids| !vertices.is_collapsed(ids)).map(|corners| Face { corners, ..*face }));
    }
}

fn plane_edge(face: &Face, ends: [u32; 2], vertices: &Vertices) -> PlaneEdge {
    PlaneEdge { ends: ends.map(|id| vertices.position(id)), owner: face.owner, is_on_cap: face.cap.is_some() }
}

/// The edge from its kept end to its removed one, if it has both.
fn crossing_edge(([a, b], places): ([u32; 2], [PlaneSide; 2])) -> Option<[u32; 2]> {
    match places {
        [PlaneSide::Kept, PlaneSide::Removed] => Some([a, b]),
        [PlaneSide::Removed, PlaneSide::Kept] => Some([b, a]),
        _ => None,
    }
}
