//! Classifies each primitive by its outcodes, and passes it on or hands it to a cutter.

use super::cutaway;
use super::exact;
use super::float;
use super::job::{Job, NEGATED_SHIFT, Outcome, PLANE_BITS};
use super::output::{self, Piece};
use super::polygon::facing;
use crate::error::Result;
use crate::input::mesh::Mesh;
use crate::input::options::{Options, Precision, Space};
use crate::input::scene::Scene;
use crate::input::working_layout::own_origin;
use crate::output::clipped::Clipped;
use crate::output::clipped_scene::ClippedScene;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use crate::volume::planes::widen;

/// Clips a mesh in `f64`, or in exact integers with [`Precision::High`].
/// The output is always in input order, and never overflows.
///
/// # Errors
///
/// Fails if the input does not fit the layout, if the options contradict each other, or if the volume is not valid.
pub fn clip(layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> Result<Clipped> {
    options.validate(layout)?;
    let job = Job::new(mesh.view(layout, options.topology)?, options, volume)?;
    let mut out = Clipped::empty(layout, options);
    // The place in the output of each vertex that has passed unchanged.
    let mut copies: Vec<u32> = vec![u32::MAX; job.mesh.vertex_count()];
    job.mesh.for_each_primitive(|indices| {
        let outcome = job.clip_primitive(indices, &mut copies, &mut out);
        out.stats.input += 1;
        match outcome {
            Outcome::Accepted => out.stats.accepted += 1,
            Outcome::Clipped => out.stats.clipped += 1,
            Outcome::Rejected => out.stats.rejected += 1,
            Outcome::Culled => out.stats.culled += 1,
            Outcome::Invalid => out.stats.invalid += 1,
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
///
/// # Errors
///
/// Fails if the input does not fit the layout, if the options contradict each other, or if the volume is not valid.
pub fn clip_scene(layout: &VertexLayout, options: Options, scene: &Scene, volume: &Volume) -> Result<ClippedScene> {
    crate::input::scene::validate(layout, options)?;
    volume.planes()?;
    let for_lists: Options = options.with_topology(options.topology.unrolled());
    let mut out = ClippedScene::empty(options);
    for (number, instance) in scene.visible() {
        let mesh: Mesh = scene.list_of(instance, layout, options.topology)?;
        out.push(number, clip(layout, for_lists, &mesh, &instance.volume(volume))?);
    }
    Ok(out)
}

impl Job<'_> {
    fn clip_primitive(&self, indices: &[u32], copies: &mut [u32], out: &mut Clipped) -> Outcome {
        if !self.mesh.is_valid(indices) {
            return Outcome::Invalid;
        }
        let codes = || indices.iter().map(|&i| self.outcodes[i as usize]);
        let any = codes().fold(0, |a, b| a | b);
        let all = codes().fold(!0, |a, b| a & b);
        if self.planes.has_cutaway() {
            return self.cut_away(indices, [any, all], copies, out);
        }
        let mut outcome = Outcome::Rejected;
        for (&sign, shift) in self.signs().iter().zip([0, NEGATED_SHIFT]) {
            if all >> shift & PLANE_BITS != 0 {
                continue;
            }
            let whole = any >> shift & PLANE_BITS == 0;
            outcome = outcome.max(if self.is_culled(indices, sign) {
                Outcome::Culled
            } else if whole && sign > 0.0 && self.options.space == Space::Input {
                self.pass(indices, copies, out)
            } else {
                self.cut(indices, sign, whole, out)
            });
        }
        outcome
    }

    /// Clips a primitive to a volume with a cutaway. `any` and `all` are the OR and the AND of the corners' outcodes.
    fn cut_away(&self, indices: &[u32], [any, all]: [u32; 2], copies: &mut [u32], out: &mut Clipped) -> Outcome {
        let cutaway = self.planes.cutaway_bits();
        let outer = (1 << self.planes.outer_count) - 1;
        if all & outer != 0 || any & cutaway == 0 {
            return Outcome::Rejected;
        }
        if self.is_culled(indices, 1.0) {
            return Outcome::Culled;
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

    fn is_culled(&self, indices: &[u32], sign: f32) -> bool {
        self.options.is_culling()
            && self.options.culls(match self.options.precision {
                Precision::High => exact::facing(self, indices, sign),
                Precision::Fast => facing(&self.corners(indices, sign), &self.planes),
            })
    }

    /// Emits a primitive that is wholly inside. Its vertices are shared with its neighbours.
    fn pass(&self, indices: &[u32], copies: &mut [u32], out: &mut Clipped) -> Outcome {
        if self.needs_positive_w() && !indices.iter().all(|&i| self.is_ahead(widen(self.mesh.position(i)))) {
            return Outcome::Rejected;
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
        Outcome::Accepted
    }

    fn cut(&self, indices: &[u32], sign: f32, whole: bool, out: &mut Clipped) -> Outcome {
        let piece: Piece = match self.options.precision {
            Precision::High => exact::cut(self, indices, sign, whole),
            Precision::Fast => float::cut(self, indices, sign, whole),
        };
        match (output::push(self, &piece, out), whole) {
            (false, _) => Outcome::Rejected,
            (true, false) => Outcome::Clipped,
            (true, true) => Outcome::Accepted,
        }
    }
}
