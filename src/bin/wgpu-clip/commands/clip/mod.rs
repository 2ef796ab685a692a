//! The `clip` command: it reads a model, cuts it, writes the files that were asked for, and prints a [`report`], of
//! which [`caps_report`] is a part.

mod caps_report;
mod report;

use crate::commands::arguments::Clip;
use crate::commands::region_flags::region_of;
use crate::cut::Settings;
use crate::cut::backend::Backend;
use crate::cut::notes::notes_on;
use crate::cut::region::Region;
use crate::drawing::outline::{Outline, OutlineView};
use crate::drawing::scale::{Scale, Unit};
use crate::formats::input::extension;
use crate::formats::pending_file::PendingFile;
use crate::formats::read;
use crate::formats::write::MeshFile;
use crate::model::kept::Kept;
use crate::model::precision;
use crate::model::scene_graph::Model;
use crate::support::progress::Progress;
use crate::support::result::CliResult;
use crate::{cut, preview};
use glam::DVec3;
use report::{Report, Side};
use wgpu_clip::section::Capper;

pub fn run(arguments: &Clip) -> CliResult<()> {
    let files = Files::new(arguments)?;
    let model: Model = Progress::during("reading", || read::model(&arguments.mesh))?;
    let region = region_of(&arguments.region, || Kept::whole(&model).bounds())?;
    let backend = Backend::new(arguments.backend)?;

    let settings: Settings = settings_of(arguments);
    let mut sides: Vec<Side> = vec![Side::new(cut::cut(&model, &region, &backend, settings)?)];
    if files.rest.is_some() {
        let settings = Settings { finds_section: false, finds_outline: false, ..settings };
        sides.push(Side::new(cut::cut(&model, &region.opposite(), &backend, settings)?));
    }

    let name = arguments.mesh.file_stem().unwrap_or_default().to_string_lossy();
    let mut notes: Vec<String> = Vec::new();
    let pending_files: Vec<PendingFile> = files.fill(arguments, &sides, &region, &backend, &name, &mut notes)?;
    notes.extend(notes_on(&model, &sides[0].findings));
    let report = Report { arguments, adapter: backend.name(), sides: &sides, notes };
    if report.passed() {
        pending_files.into_iter().try_for_each(PendingFile::commit)?;
    }
    report.print()?;
    if report.passed() { Ok(()) } else { Err("the result differs from the reference, so no file was written".into()) }
}

fn settings_of(arguments: &Clip) -> Settings {
    Settings {
        precision: arguments.precision.into(),
        capper: Capper::new().with_max_gap(arguments.max_gap.unwrap_or(f64::INFINITY)),
        caps: arguments.cap,
        finds_section: arguments.outline.is_some(),
        finds_outline: arguments.png.is_some(),
        checks: arguments.check,
    }
}

fn outline_view(arguments: &Clip, model: &Model, region: &Region) -> OutlineView {
    let inward: DVec3 = region.planes[0].truncate();
    let unit: Unit = arguments.units.unwrap_or(Unit::of(model));
    OutlineView {
        outward: if region.is_inverted { inward } else { DVec3::ZERO - inward },
        up: arguments.up,
        millimetres_per_unit: arguments.scale.unwrap_or(Scale::DEFAULT).millimetres_per(unit),
        tolerance: precision::tolerance_of(model),
    }
}

/// The files that were asked for. They are opened before the work starts.
struct Files {
    output: Option<MeshFile>,
    rest: Option<MeshFile>,
    outline: Option<PendingFile>,
    png: Option<PendingFile>,
}

impl Files {
    fn new(arguments: &Clip) -> CliResult<Self> {
        let region = &arguments.region;
        let is_one_plane: bool = region.planes.len() == 1 && region.camera.eye.is_none() && region.cuboid.is_none();
        if arguments.outline.is_some() && !is_one_plane {
            return Err("--outline draws one section: give exactly one --plane, and no box or camera".into());
        }
        let files = Self {
            output: arguments.output.as_deref().map(MeshFile::new).transpose()?,
            rest: arguments.rest.as_deref().map(MeshFile::new).transpose()?,
            outline: arguments.outline.as_deref().map(PendingFile::new).transpose()?,
            png: arguments.png.as_deref().map(PendingFile::new).transpose()?,
        };
        if files.output.as_ref().zip(files.rest.as_ref()).is_some_and(|(output, rest)| output.is_same_as(rest)) {
            return Err("--output and --rest are the same file; give each its own".into());
        }
        Ok(files)
    }

    fn fill(
        self,
        arguments: &Clip,
        sides: &[Side],
        region: &Region,
        backend: &Backend,
        name: &str,
        notes: &mut Vec<String>,
    ) -> CliResult<Vec<PendingFile>> {
        let Side { kept, findings, .. } = &sides[0];
        let mut pending_files: Vec<PendingFile> = Vec::new();
        for (file, side) in [self.output, self.rest].into_iter().zip(sides) {
            if let Some(file) = file {
                file.fill(&side.kept, name, &mut pending_files, notes)?;
            }
        }
        // Both sides may have left out the same things.
        let mut seen = std::collections::BTreeSet::new();
        notes.retain(|note| seen.insert(note.clone()));
        if let Some((mut file, section)) = self.outline.zip(findings.section.as_ref()) {
            if section.outline.is_empty() && section.uncapped.is_empty() {
                notes.push("the plane cuts nothing, so the outline is empty".to_owned());
            }
            let outline = Outline::new(section, &outline_view(arguments, kept.model, region));
            let is_dxf: bool = arguments.outline.as_deref().is_some_and(|path| extension(path) == "dxf");
            file.fill(|out| if is_dxf { outline.write_dxf(out) } else { outline.write_svg(name, out) })?;
            pending_files.push(file);
        }
        if let Some(mut file) = self.png {
            let picture = preview::draw(&backend.gpu()?, kept, &findings.lines(), region)?;
            file.fill(|out| picture.write_png(out))?;
            pending_files.push(file);
        }
        Ok(pending_files)
    }
}
