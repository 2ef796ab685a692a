//! Clips a model's points, lines and triangles, and gathers what is left.

use crate::Outcome;
use crate::arguments::Clip;
use crate::backend::{self, Backend};
use crate::model::{LINES, Model, POINTS, TOPOLOGIES, TRIANGLES, Vertex};
use crate::preview::{self, Kind};
use glam::{DVec4, Vec3, Vec4};
use std::time::Instant;
use wgpu_clip::section::{Capped, Capper, Contour, Origin};
use wgpu_clip::{Clipped, Cut, Options, Stats, Volume};

#[derive(Default)]
pub struct Kept {
    pub model: Model,
    /// For each triangle, where a picture needs it.
    pub kinds: Vec<Kind>,
    /// The lines that a picture draws along the cuts.
    pub outline: Vec<[Vec3; 2]>,
    pub stats: [Stats; 3],
    /// With `--cap` or `--outline`.
    pub section: Option<Capped>,
    /// What the checker said of each kind of primitive.
    pub checks: Vec<(usize, wgpu_clip::Report)>,
    pub milliseconds: f64,
}

/// What all steps of one run share.
struct Task<'a> {
    arguments: &'a Clip,
    backend: &'a Backend,
    input: &'a Model,
    volume: &'a Volume,
}

impl Kept {
    pub fn new(arguments: &Clip, backend: &Backend, input: &Model, volume: &Volume) -> Outcome<Self> {
        let task = Task { arguments, backend, input, volume };
        let mut kept = Self { model: Model { has: input.has, ..Model::default() }, ..Self::default() };
        if arguments.cap {
            kept.add_capped(&task)?;
        } else {
            kept.add_clipped(&task, TRIANGLES)?;
            kept.section = arguments.outline.as_ref().map(|_| kept.cap(&task)).transpose()?;
        }
        for kind in [LINES, POINTS].into_iter().filter(|&kind| input.count(kind) > 0) {
            kept.add_clipped(&task, kind)?;
        }
        Ok(kept)
    }

    fn add_clipped(&mut self, task: &Task, kind: usize) -> Outcome<()> {
        let clipped: Clipped = self.clip(task, kind)?;
        self.stats[kind] = clipped.stats();
        self.model.extend(kind, clipped.vertex_bytes(), clipped.indices());
        if kind == TRIANGLES && task.arguments.png.is_some() {
            self.kinds = preview::kinds(clipped.primitives().map(|triangle| triangle.source()), clipped.outline());
            self.outline = preview::segments(clipped.outline());
        }
        Ok(())
    }

    fn add_capped(&mut self, task: &Task) -> Outcome<()> {
        let section: Capped = self.cap(task)?;
        self.stats[TRIANGLES] = section.stats();
        self.model.extend(TRIANGLES, section.vertex_bytes(), section.indices());
        paint_caps(&mut self.model, &section);
        // Only the checker and the picture need a clip with no caps.
        if task.arguments.check || task.arguments.png.is_some() {
            let clipped: Clipped = self.clip(task, TRIANGLES)?;
            let source = |origin: &Origin| if let Origin::Surface(source) = *origin { Some(source) } else { None };
            self.kinds = preview::kinds(section.origins().iter().map(source), clipped.outline());
            self.outline = section_lines(&section, clipped.outline());
        }
        self.section = Some(section);
        Ok(())
    }

    fn clip(&mut self, &Task { arguments, backend, input, volume }: &Task, kind: usize) -> Outcome<Clipped> {
        let draws = arguments.png.is_some();
        let options = Options::new()
            .with_topology(TOPOLOGIES[kind])
            .with_precision(arguments.precision.into())
            .with_source_ids(arguments.check || draws)
            .with_outlines(kind == TRIANGLES && draws);
        let (layout, mesh) = (Vertex::layout(), input.mesh(kind));
        let used: Volume = backend::with_planted_fault(volume);
        let clipped: Clipped = self.timed(|| backend.clip(&layout, options, &mesh, &used, input.count(kind)))?;
        if arguments.check {
            self.checks.push((kind, wgpu_clip::check(&layout, &mesh, volume, &clipped)?));
        }
        Ok(clipped)
    }

    fn cap(&mut self, &Task { arguments, backend, input, volume }: &Task) -> Outcome<Capped> {
        let capper = Capper::new()
            .with_max_gap(arguments.max_gap.unwrap_or(f64::INFINITY))
            .with_normal(Vertex::NORMAL)
            .with_uv(Vertex::UV);
        let options = Options::new().with_precision(arguments.precision.into());
        Ok(self.timed(|| backend.cap(capper, &Vertex::layout(), options, &input.mesh(TRIANGLES), volume))?)
    }

    fn timed<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result: T = work();
        self.milliseconds += start.elapsed().as_secs_f64() * 1e3;
        result
    }
}

/// Caps get the mean colour of the surface, and their UVs count v the way that the model's do.
fn paint_caps(model: &mut Model, section: &Capped) {
    let surface_count = section.caps().first().map_or(section.origins().len(), |cap| cap.triangles.start);
    let (surface, caps) = model.indices[TRIANGLES].split_at(3 * surface_count);
    let colors = surface.iter().step_by(3).map(|&index| Vec4::from(model.vertices[index as usize].color).as_dvec4());
    let color: DVec4 = if surface_count == 0 { DVec4::ONE } else { colors.sum::<DVec4>() / surface_count as f64 };
    let first_vertex = caps.iter().min().map_or(model.vertices.len(), |&index| index as usize);
    for vertex in &mut model.vertices[first_vertex..] {
        vertex.color = color.as_vec4().into();
        if model.has.v_from_top {
            vertex.uv[1] = 1.0 - vertex.uv[1];
        }
    }
}

/// The borders of the caps. Where a cut stays open, the clip's own outline too.
fn section_lines(section: &Capped, outline: &[Cut]) -> Vec<[Vec3; 2]> {
    let mut lines: Vec<[Vec3; 2]> = if section.uncapped().is_empty() { Vec::new() } else { preview::segments(outline) };
    for Contour { points, .. } in section.outline() {
        lines.extend((0..points.len()).map(|k| [points[k].into(), points[(k + 1) % points.len()].into()]));
    }
    lines
}
