//! Cuts a model, part by part.
//!
//! A [`region`], which may be the view of a [`camera`], says what to keep. Each origin group goes to the [`backend`] as
//! one [`group_scene`] for each kind of primitive, with its vertices in one [`packing`]. [`pieces`] sorts the [`output`]
//! into submeshes again, [`cap_owners`] chooses one for each cap, and [`cap_vertices`] gives the caps their attributes.
//! The [`section`], the [`surface_check`] and the other [`findings`] lead to [`notes`] for the user.

pub mod backend;
pub mod camera;
mod cap_owners;
pub mod cap_vertices;
pub mod findings;
mod group_scene;
pub mod notes;
mod output;
mod packing;
mod pieces;
pub mod region;
pub mod section;
mod surface_check;

use crate::model::kept::{Kept, PartState};
use crate::model::origins::OriginGroup;
use crate::model::scene_graph::{Model, Part};
use crate::model::submesh::{Kind, PerKind, Submesh};
use crate::support::result::CliResult;
use backend::Backend;
use findings::{Check, Findings};
use glam::{DVec3, Vec3};
use group_scene::GroupScene;
use output::Output;
use pieces::Remainder;
use region::Region;
use section::Section;
use std::time::Instant;
use surface_check::Planes;
use wgpu_clip::section::{CappedScene, Capper};
use wgpu_clip::{ClippedScene, Options, Precision, Stats, Volume};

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

pub fn cut<'m>(
    model: &'m Model,
    region: &Region,
    backend: &Backend,
    settings: Settings,
) -> CliResult<(Kept<'m>, Findings)> {
    cut_only(model, &model.groups, region, backend, settings)
}

/// Cuts the parts in `groups`. Any other part counts as removed.
pub fn cut_only<'m>(
    model: &'m Model,
    groups: &[OriginGroup],
    region: &Region,
    backend: &Backend,
    settings: Settings,
) -> CliResult<(Kept<'m>, Findings)> {
    let mut job = Job { model, backend, settings, findings: Findings::default() };
    if settings.caps || settings.finds_section {
        job.findings.section = Some(Section::default());
    }
    let mut left: Vec<PerKind<Remainder>> = model.parts.iter().map(|_| PerKind::default()).collect();
    for kind in Kind::ALL {
        for group in groups {
            for (part, of_part) in job.cut_group(group, kind, &region.volume(group.origin))? {
                left[part][kind] = of_part;
            }
        }
        let stats: &mut Stats = &mut job.findings.stats[kind];
        stats.input += model.invalid_counts[kind];
        stats.invalid += model.invalid_counts[kind];
    }
    let states: Vec<PartState> = model.parts.iter().zip(left).map(|(part, left)| state_of(model, part, left)).collect();
    Ok((Kept { model, states }, job.findings))
}

/// Puts a part's kinds of primitive together again.
fn state_of(model: &Model, part: &Part, mut left: PerKind<Remainder>) -> PartState {
    let own: &[Submesh] = &model.meshes[part.mesh].submeshes;
    if !own.is_empty() && own.iter().all(|submesh| matches!(left[submesh.kind], Remainder::All)) {
        return PartState::Whole;
    }
    let mut submeshes: Vec<Submesh> = Vec::new();
    for (number, submesh) in own.iter().enumerate() {
        match &mut left[submesh.kind] {
            Remainder::All => {
                let positions: Vec<DVec3> = submesh.positions.iter().map(|&position| part.place(position)).collect();
                submeshes.push(Submesh { positions, ..submesh.clone() });
            }
            Remainder::Pieces(pieces) => submeshes.extend(pieces.remove(&number)),
            Remainder::Nothing => {}
        }
    }
    if submeshes.is_empty() { PartState::Removed } else { PartState::Cut(submeshes) }
}

fn check_clip(parts: &GroupScene, volume: &Volume, clipped: &ClippedScene) -> CliResult<Check> {
    let report = wgpu_clip::check_scene(&parts.packing.layout(), &parts.scene, volume, clipped)?;
    Ok(Check { kind: parts.kind, passed: report.passed(), detail: report.to_string() })
}

struct Job<'a> {
    model: &'a Model,
    backend: &'a Backend,
    settings: Settings,
    findings: Findings,
}

impl Job<'_> {
    /// Cuts one kind of primitive in one origin group, and returns what is left of each part, with its number.
    fn cut_group(&mut self, group: &OriginGroup, kind: Kind, volume: &Volume) -> CliResult<Vec<(usize, Remainder)>> {
        let parts = GroupScene::new(self.model, group, kind, volume)?;
        if parts.members.is_empty() {
            return Ok(Vec::new());
        }
        if kind == Kind::Triangles && self.findings.section.is_some() {
            let (capped, planes) = (self.cap(&parts, volume)?, Planes::new(volume)?);
            // The capped surface serves for a cut with no caps too, unless the two would differ.
            if self.settings.caps || !planes.hold_a_face_of(&parts) {
                return self.use_capped(&parts, volume, &planes, &capped);
            }
        }
        let clipped: ClippedScene = self.clip(&parts, volume)?;
        if self.settings.checks {
            self.findings.checks.push(check_clip(&parts, volume, &clipped)?);
        }
        let mut stats: Stats = clipped.stats();
        stats.needed += clipped.whole().iter().map(|&instance| parts.member(instance).count).sum::<u32>();
        self.findings.stats[kind] += stats;
        Ok(pieces::sort(&parts, clipped.whole(), &Vec::from_iter(clipped.cut().iter().map(Output::from))))
    }

    fn use_capped(
        &mut self,
        parts: &GroupScene,
        volume: &Volume,
        planes: &Planes,
        capped: &CappedScene,
    ) -> CliResult<Vec<(usize, Remainder)>> {
        let Settings { caps, checks, finds_outline, .. } = self.settings;
        let outputs: Vec<Output> =
            capped.cut().iter().map(Output::from).map(|each| if caps { each } else { each.without_caps() }).collect();
        if checks {
            let of_surface: Check = surface_check::check(parts, planes, capped.whole(), &outputs);
            // If a plain clip goes wrong too, its report has a batch file that replays the fault.
            let of_clip: Option<Check> =
                if of_surface.passed { None } else { Some(check_clip(parts, volume, &self.clip(parts, volume)?)?) };
            self.findings.checks.push(of_clip.filter(|check| !check.passed).unwrap_or(of_surface));
        }
        // The borders of the caps are the outline. Only a cut that stays open needs that of a plain clip.
        if finds_outline && !capped.uncapped().is_empty() {
            self.clip(parts, volume)?;
        }
        self.findings.stats[Kind::Triangles] += capped.stats();
        Ok(pieces::sort(parts, capped.whole(), &outputs))
    }

    fn clip(&mut self, parts: &GroupScene, volume: &Volume) -> CliResult<ClippedScene> {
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

        for cut in clipped.cut().iter().flat_map(|kept| kept.outline()) {
            let member = parts.member(cut.instance.unwrap_or(0));
            self.findings.outline.push(cut.ends.map(|end| member.to_world(Vec3::from_slice(&end).into())));
        }
        Ok(clipped)
    }

    fn cap(&mut self, parts: &GroupScene, volume: &Volume) -> CliResult<CappedScene> {
        let options = Options::new().with_precision(self.settings.precision);
        let start = Instant::now();
        let capped: CappedScene = self.backend.cap_scene(
            self.settings.capper,
            &parts.packing.layout(),
            options,
            &parts.scene,
            &backend::with_planted_fault(volume),
        )?;
        self.findings.time += start.elapsed();
        self.findings.section.get_or_insert_default().add(parts, &capped);
        Ok(capped)
    }
}
