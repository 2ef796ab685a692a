//! A part of an edge.

/// Why an edge is drawn. Its value is what the low three bits of a vertex's flags hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EdgeKind {
    /// A smooth surface turns away from the camera there.
    Silhouette = 0,
    /// The edge's two faces meet at more than the crease angle.
    Crease = 1,
    /// The edge has one face, or more than two.
    Boundary = 2,
    /// The volume cut the surface there.
    Section = 3,
    /// Two surfaces pass through each other there.
    Intersection = 4,
}

impl EdgeKind {
    pub(crate) const ALL: [Self; 5] =
        [Self::Silhouette, Self::Crease, Self::Boundary, Self::Section, Self::Intersection];
}

/// A part of an edge that is all visible, or all hidden.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The two ends in world space, which always differ.
    pub ends: [[f32; 3]; 2],
    /// The reason why the segment's edge is drawn.
    pub kind: EdgeKind,
    /// Whether something is in front of the segment.
    pub is_hidden: bool,
    /// The instance that the segment belongs to. If several share it, that is a cap's instance, or else the lowest. A
    /// mesh is instance 0.
    pub instance: u32,
    /// The number of the segment's edge in the figure. Segments come in the order of these numbers, and then along the
    /// edge.
    pub edge: u32,
}
