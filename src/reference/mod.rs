//! Clipping on the CPU, written to be read. It needs no GPU and takes the same options as one.
//!
//! ```
//! use wgpu_clip::{Mesh, Options, VertexLayout, Volume, reference};
//!
//! let triangle: [[f32; 4]; 3] = [[0.0, 0.0, 0.5, 1.0], [2.0, 0.0, 0.5, 1.0], [0.0, 0.5, 0.5, 1.0]];
//! let layout = VertexLayout::xyzw(16, 0);
//! let kept = reference::clip(&layout, Options::new(), &Mesh::new(&triangle), &Volume::clip_space())?;
//! assert_eq!(kept.primitives().len(), 2); // a quadrilateral
//! # Ok::<(), wgpu_clip::Error>(())
//! ```

mod corner;
mod cutaway;
mod exact;
mod fixed_point;
mod float;
mod line;
mod output;
mod polygon;

pub use line::{cohen_sutherland, liang_barsky};

pub(crate) use corner::{Boundary, Corner};
pub(crate) use float::attribute_at;
pub(crate) use output::project;
pub(crate) use polygon::{facing, sutherland_hodgman};

use crate::layout::own_origin;
use crate::mesh::MeshView;
use crate::planes::{Planes, dot, widen};
use crate::{Clipped, ClippedScene, Mesh, Options, Precision, Result, Scene, Space, VertexLayout, Volume};
use output::Piece;

/// An outcode has a bit for each plane that a vertex is outside, and from this bit on the same for its negation.
const NEGATED_SHIFT: u32 = 16;
const PLANE_BITS: u32 = (1 << NEGATED_SHIFT) - 1;

/// Clips a mesh in `f64`, or in exact integers with [`Precision::High`].
/// The output is always in input order, and never overflows.
pub fn clip(layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> Result<Clipped> {
    options.validate(layout)?;
    let job = Job::new(mesh.view(layout, options.topology)?, options, volume)?;
    let mut out = Clipped::empty(layout, options);
    // Where each vertex that has passed unchanged is in the output.
    let mut copies: Vec<u32> = vec![u32::MAX; job.mesh.vertex_count()];
    job.mesh.for_each_primitive(|indices| {
        let fate = job.clip_primitive(indices, &mut copies, &mut out);
        out.stats.input += 1;
        match fate {
            Fate::Accepted => out.stats.accepted += 1,
            Fate::Clipped => out.stats.clipped += 1,
            Fate::Rejected => out.stats.rejected += 1,
            Fate::Culled => out.stats.culled += 1,
            Fate::Invalid => out.stats.invalid += 1,
        }
    });
    if options.section_only {
        out = Clipped { outline: out.outline, stats: out.stats, ..Clipped::empty(layout, options) };
    }
    out.stats.needed = (out.indices.len() / options.topology.corner_count()) as u32;
    out.stats.needed_vertices = out.vertex_count() as u32;
    out.stats.needed_cuts = out.outline.len() as u32;
    Ok(out)
}

/// Clips each instance of a scene by itself, with [`clip`]. No bounds are used, so it visits every primitive of each.
pub fn clip_scene(layout: &VertexLayout, options: Options, scene: &Scene, volume: &Volume) -> Result<ClippedScene> {
    crate::scene::validate(layout, options)?;
    volume.planes()?;
    let for_lists: Options = options.with_topology(options.topology.unrolled());
    let mut out = ClippedScene::empty(options);
    for (number, instance) in scene.visible() {
        let mesh: Mesh = scene.list_of(instance, layout, options.topology)?;
        out.push(number, clip(layout, for_lists, &mesh, &instance.volume(volume))?);
    }
    Ok(out)
}

/// What became of a primitive. Of two pieces, the greater fate counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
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
    /// For each word of a vertex.
    pub(crate) interpolated_bits: Vec<u32>,
    boundaries: Vec<Boundary>,
    /// For each vertex.
    outcodes: Vec<u32>,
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
                Precision::High => exact::side(plane, position),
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

    fn clip_primitive(&self, indices: &[u32], copies: &mut [u32], out: &mut Clipped) -> Fate {
        if !self.mesh.is_valid(indices) {
            return Fate::Invalid;
        }
        let codes = || indices.iter().map(|&i| self.outcodes[i as usize]);
        let any = codes().fold(0, |a, b| a | b);
        let all = codes().fold(!0, |a, b| a & b);
        if self.planes.has_cutaway() {
            return self.cut_away(indices, [any, all], copies, out);
        }
        let mut fate = Fate::Rejected;
        for (&sign, shift) in self.signs().iter().zip([0, NEGATED_SHIFT]) {
            if all >> shift & PLANE_BITS != 0 {
                continue;
            }
            let whole = any >> shift & PLANE_BITS == 0;
            fate = fate.max(if self.is_culled(indices, sign) {
                Fate::Culled
            } else if whole && sign > 0.0 && self.options.space == Space::Input {
                self.pass(indices, copies, out)
            } else {
                self.cut(indices, sign, whole, out)
            });
        }
        fate
    }

    /// `any` and `all` are the OR and the AND of the corners' outcodes.
    fn cut_away(&self, indices: &[u32], [any, all]: [u32; 2], copies: &mut [u32], out: &mut Clipped) -> Fate {
        let cutaway = self.planes.cutaway_bits();
        let outer = (1 << self.planes.outer_count) - 1;
        if all & outer != 0 || any & cutaway == 0 {
            return Fate::Rejected;
        }
        if self.is_culled(indices, 1.0) {
            return Fate::Culled;
        }
        let is_inside: bool = any & outer == 0;
        if is_inside && all & cutaway != 0 && self.options.space == Space::Input {
            return self.pass(indices, copies, out);
        }
        match self.options.precision {
            Precision::High => cutaway::push(&exact::ExactCutter::new(self, indices, 1.0), is_inside, out),
            Precision::Fast => cutaway::push(&float::FloatCutter::new(self, indices, 1.0), is_inside, out),
        }
    }

    /// Whether a piece that reaches w = 0 is dropped. What is outside a volume has to include what is behind it.
    pub(crate) fn needs_positive_w(&self) -> bool {
        self.options.space != Space::Input || (self.mesh.layout.has_w() && !self.planes.is_inverted())
    }

    fn is_culled(&self, indices: &[u32], sign: f32) -> bool {
        self.options.is_culling()
            && self.options.culls(match self.options.precision {
                Precision::High => exact::facing(self, indices, sign),
                Precision::Fast => facing(&self.corners(indices, sign), &self.planes),
            })
    }

    /// Emits a primitive that is wholly inside. Its vertices are shared with its neighbours.
    fn pass(&self, indices: &[u32], copies: &mut [u32], out: &mut Clipped) -> Fate {
        if self.needs_positive_w() && !indices.iter().all(|&i| self.is_ahead(widen(self.mesh.position(i)))) {
            return Fate::Rejected;
        }
        for &i in indices {
            if copies[i as usize] == u32::MAX {
                copies[i as usize] = out.vertex_count() as u32;
                out.words.extend(self.mesh.vertex(i));
                if self.options.origins {
                    out.words.extend(own_origin(i));
                }
            }
        }
        output::push_fan(out, indices.len(), |k| copies[indices[k] as usize], |_| false);
        Fate::Accepted
    }

    fn cut(&self, indices: &[u32], sign: f32, whole: bool, out: &mut Clipped) -> Fate {
        let piece: Piece = match self.options.precision {
            Precision::High => exact::cut(self, indices, sign, whole),
            Precision::Fast => float::cut(self, indices, sign, whole),
        };
        match (output::push(self, &piece, out), whole) {
            (false, _) => Fate::Rejected,
            (true, false) => Fate::Clipped,
            (true, true) => Fate::Accepted,
        }
    }

    /// Whether the clip-space w is positive, and stays so in an `f32`.
    pub(crate) fn is_ahead(&self, position: [f64; 4]) -> bool {
        dot(widen(self.planes.rows[3]), position) >= f64::from(f32::MIN_POSITIVE)
    }
}
