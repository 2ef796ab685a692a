//! One mesh against one volume: what the cutters and the checker all start from.

use super::corner::{Boundary, Corner};
use super::fixed_point;
use crate::error::Result;
use crate::input::mesh::MeshView;
use crate::input::options::{Options, Precision, Space};
use crate::volume::builder::Volume;
use crate::volume::planes::{Planes, dot, widen};

/// An outcode has a bit for each plane that a vertex is outside, and from this bit on the same for its negation.
pub(crate) const NEGATED_SHIFT: u32 = 16;
pub(crate) const PLANE_BITS: u32 = (1 << NEGATED_SHIFT) - 1;

/// What became of a primitive. A primitive with two pieces takes the greater outcome.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Invalid,
    Rejected,
    Culled,
    Clipped,
    Accepted,
}

/// One mesh against one volume.
pub(crate) struct Job<'m> {
    pub(crate) mesh: MeshView<'m>,
    pub(crate) options: Options,
    pub(crate) planes: Planes,
    /// A mask of the interpolated bits in each word of a vertex.
    pub(crate) interpolated_bits: Vec<u32>,
    pub(crate) boundaries: Vec<Boundary>,
    /// The outcode of each vertex.
    pub(crate) outcodes: Vec<u32>,
}

impl<'m> Job<'m> {
    pub(crate) fn new(mesh: MeshView<'m>, options: Options, volume: &Volume) -> Result<Self> {
        let planes = Planes::new(volume, options.space)?;
        if planes.has_cutaway() {
            options.validate_for_cutaway()?;
        }
        let boundaries = planes.list.iter().map(|&plane| Boundary::from(plane)).collect();
        let outcode = |position: [f32; 4]| -> u32 {
            let sides = planes.list.iter().map(|&plane| match options.precision {
                Precision::High => fixed_point::side(plane, position),
                Precision::Fast => dot(widen(plane), widen(position)),
            });
            (0..).zip(sides).map(|(i, d)| u32::from(d < 0.0) << i | u32::from(d > 0.0) << (i + NEGATED_SHIFT)).sum()
        };
        let outcodes = (0..mesh.vertex_count() as u32).map(|i| outcode(mesh.position(i))).collect();
        Ok(Self { interpolated_bits: mesh.layout.interpolated_bits(), mesh, options, planes, boundaries, outcodes })
    }

    /// The signs by which positions are multiplied to give each possible piece.
    pub(crate) fn signs(&self) -> &'static [f32] {
        if self.options.negative_w { &[1.0, -1.0] } else { &[1.0] }
    }

    pub(crate) fn corners(&self, indices: &[u32], sign: f32) -> Vec<Corner> {
        let corner = |(k, &i): (usize, &u32)| Corner::source(k, widen(self.mesh.position(i).map(|c| c * sign)));
        indices.iter().enumerate().map(corner).collect()
    }

    /// Whether a piece that reaches w = 0 is dropped. What is outside a volume has to include what is behind it.
    pub(crate) fn needs_positive_w(&self) -> bool {
        self.options.space != Space::Input || (self.mesh.layout.has_w() && !self.planes.is_inverted())
    }

    /// Whether the clip-space w is positive, and stays so in an `f32`.
    pub(crate) fn is_ahead(&self, position: [f64; 4]) -> bool {
        dot(widen(self.planes.rows[3]), position) >= f64::from(f32::MIN_POSITIVE)
    }
}
