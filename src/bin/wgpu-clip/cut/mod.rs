//! Cuts a model, part by part.
//!
//! Each site goes to the library as one scene for each kind of primitive: see [`site_scene`]. What comes back is sorted
//! into patches again, in [`pieces`].

mod cap_vertices;
mod packing;
mod pieces;
mod section;
mod site_scene;

pub use cap_vertices::cap_axes;
pub use packing::MAX_ATTRIBUTE_NUMBERS;
pub use section::{Loop, Section};

use crate::Outcome;
use crate::backend::{self, Backend};
use crate::kept::{Kept, Share};
use crate::model::{Kind, Model, Part, Patch, PerKind, Site};
use crate::region::Region;
use glam::{DVec3, Vec3};
use pieces::{Left, Output};
use site_scene::SiteScene;
use std::time::{Duration, Instant};
use wgpu_clip::section::{CappedScene, Capper};
use wgpu_clip::{ClippedScene, Options, Precision, Report, Stats, Volume};

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub precision: Precision,
    pub capper: Capper,
    /// Whether the cuts get caps.
    pub caps: bool,
    /// Whether the section is wanted even with no caps.
    pub finds_section: bool,
    pub finds_outline: bool,
    pub checks: bool,
}

/// What a cut found out, beside what it kept.
#[derive(Default)]
pub struct Findings {
    pub stats: PerKind<Counts>,
    /// If [`Settings`] asks for it, or for caps.
    pub section: Option<Section>,
    /// The segments along which triangles were cut.
    pub outline: Vec<[DVec3; 2]>,
    pub checks: Vec<(Kind, Report)>,
    /// How long the library took.
    pub time: Duration,
}

impl Findings {
    /// What a picture draws along the cuts: the borders of the caps, and where a cut stays open, the clip's outline.
    pub fn lines(&self) -> Vec<[DVec3; 2]> {
        let Some(section) = &self.section else { return self.outline.clone() };
        let mut lines: Vec<[DVec3; 2]> = if section.uncapped.is_empty() { Vec::new() } else { self.outline.clone() };
        for Loop { points, .. } in &section.outline {
            lines.extend((0..points.len()).map(|k| [points[k], points[(k + 1) % points.len()]]));
        }
        lines
    }
}

/// Statistics that add up.
#[derive(Clone, Copy, Default)]
pub struct Counts(pub Stats);

impl Counts {
    fn add(&mut self, other: Stats) {
        self.0.input += other.input;
        self.0.accepted += other.accepted;
        self.0.clipped += other.clipped;
        self.0.rejected += other.rejected;
        self.0.invalid += other.invalid;
        self.0.needed += other.needed;
        self.0.inconsistent += other.inconsistent;
    }
}

pub fn cut<'m>(
    model: &'m Model,
    region: &Region,
    backend: &Backend,
    settings: Settings,
) -> Outcome<(Kept<'m>, Findings)> {
    let mut job = Job { model, backend, settings, findings: Findings::default() };
    if settings.caps || settings.finds_section {
        job.findings.section = Some(Section::default());
    }
    let mut left: Vec<PerKind<Left>> = model.parts.iter().map(|_| PerKind::default()).collect();
    for kind in Kind::ALL {
        for site in &model.sites {
            for (part, of_part) in job.cut_site(site, kind, &region.volume(site.origin))? {
                left[part][kind] = of_part;
            }
        }
        let stats: &mut Stats = &mut job.findings.stats[kind].0;
        stats.input += model.invalid_counts[kind];
        stats.invalid += model.invalid_counts[kind];
    }
    let shares: Vec<Share> = model.parts.iter().zip(left).map(|(part, left)| share_of(model, part, left)).collect();
    Ok((Kept { model, shares }, job.findings))
}

/// Puts a part's kinds of primitive together again.
fn share_of(model: &Model, part: &Part, mut left: PerKind<Left>) -> Share {
    let own: &[Patch] = &model.meshes[part.mesh].patches;
    if !own.is_empty() && own.iter().all(|patch| matches!(left[patch.kind], Left::All)) {
        return Share::Whole;
    }
    let mut patches: Vec<Patch> = Vec::new();
    for (number, patch) in own.iter().enumerate() {
        match &mut left[patch.kind] {
            Left::All => {
                let positions: Vec<DVec3> = patch.positions.iter().map(|&position| part.place(position)).collect();
                patches.push(Patch { positions, ..patch.clone() });
            }
            Left::Pieces(pieces) => patches.extend(pieces.remove(&number)),
            Left::Nothing => {}
        }
    }
    if patches.is_empty() { Share::Removed } else { Share::Cut(patches) }
}

struct Job<'a> {
    model: &'a Model,
    backend: &'a Backend,
    settings: Settings,
    findings: Findings,
}

impl Job<'_> {
    /// What is left of one kind of primitive, by the number of the part.
    fn cut_site(&mut self, site: &Site, kind: Kind, volume: &Volume) -> Outcome<Vec<(usize, Left)>> {
        let parts = SiteScene::new(self.model, site, kind, volume)?;
        if parts.members.is_empty() {
            return Ok(Vec::new());
        }
        let Settings { caps, checks, finds_outline, .. } = self.settings;
        let mut capped: Option<CappedScene> = None;
        if kind == Kind::Triangles && self.findings.section.is_some() {
            capped = Some(self.cap(&parts, volume)?).filter(|_| caps);
        }
        let Some(capped) = capped else {
            let clipped: ClippedScene = self.clip(&parts, volume)?;
            let mut stats: Stats = clipped.stats();
            stats.needed += clipped.whole().iter().map(|&instance| parts.member(instance).count).sum::<u32>();
            self.findings.stats[kind].add(stats);
            return Ok(pieces::sort(&parts, clipped.whole(), clipped.cut().iter().map(Output::from)));
        };
        // Only the checker and the outline need a clip with no caps.
        if checks || finds_outline {
            self.clip(&parts, volume)?;
        }
        self.findings.stats[kind].add(capped.stats());
        Ok(pieces::sort(&parts, capped.whole(), capped.cut().iter().map(Output::from)))
    }

    fn clip(&mut self, parts: &SiteScene, volume: &Volume) -> Outcome<ClippedScene> {
        let options = Options::new()
            .with_topology(parts.kind.topology())
            .with_precision(self.settings.precision)
            .with_source_ids(true)
            .with_outlines(parts.kind == Kind::Triangles && self.settings.finds_outline);
        let layout = parts.packing.layout();
        let primitive_count: u32 = parts.members.iter().map(|member| member.count).sum();
        let start = Instant::now();
        let used: Volume = backend::with_planted_fault(volume);
        let clipped: ClippedScene = self.backend.clip_scene(&layout, options, &parts.scene, &used, primitive_count)?;
        self.findings.time += start.elapsed();

        if self.settings.checks {
            self.findings.checks.push((parts.kind, wgpu_clip::check_scene(&layout, &parts.scene, volume, &clipped)?));
        }
        for cut in clipped.cut().iter().flat_map(|kept| kept.outline()) {
            let member = parts.member(cut.instance.unwrap_or(0));
            self.findings.outline.push(cut.ends.map(|end| member.to_world(Vec3::from_slice(&end).into())));
        }
        Ok(clipped)
    }

    fn cap(&mut self, parts: &SiteScene, volume: &Volume) -> Outcome<CappedScene> {
        let options = Options::new().with_precision(self.settings.precision);
        let start = Instant::now();
        let capped: CappedScene =
            self.backend.cap_scene(self.settings.capper, &parts.packing.layout(), options, &parts.scene, volume)?;
        self.findings.time += start.elapsed();
        self.findings.section.get_or_insert_default().add(parts, &capped);
        Ok(capped)
    }
}
