//! A part of an edge.

/// Why an edge is drawn. Its value is what the low three bits of a vertex's flags hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EdgeKind {
    /// A smooth surface turns away from the camera there.
    Silhouette = 0,
    /// Its two faces meet at more than the crease angle.
    Crease = 1,
    /// It has one face, or more than two.
    Boundary = 2,
    /// The volume cut the surface there.
    Section = 3,
    /// Two surfaces pass through each other there.
    Intersection = 4,
}

impl EdgeKind {
    pub(super) const ALL: [Self; 5] =
        [Self::Silhouette, Self::Crease, Self::Boundary, Self::Section, Self::Intersection];
}

/// A part of an edge that is all visible, or all hidden.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// In the world. They differ.
    pub ends: [[f32; 3]; 2],
    /// Why its edge is drawn.
    pub kind: EdgeKind,
    /// Whether something is in front of it.
    pub is_hidden: bool,
    /// The instance that it belongs to. If several share it, that is a cap's, or else the lowest. A mesh is instance 0.
    pub instance: u32,
    /// The number of its edge in the figure. Segments come in the order of these, and then along the edge.
    pub edge: u32,
}
