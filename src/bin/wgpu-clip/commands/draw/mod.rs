//! The `draw` command: it reads a model, traces a drawing of it, writes that, and prints a [`report`].

mod report;

use crate::commands::arguments::Draw;
use crate::commands::region_flags::region_of;
use crate::cut::backend;
use crate::cut::backend::Backend;
use crate::drawing::file::DrawingFile;
use crate::drawing::layout::lay_out;
use crate::drawing::projection::Projection;
use crate::drawing::request::Request;
use crate::drawing::scale::Unit;
use crate::drawing::sheet::Sheet;
use crate::drawing::trace::Drawing;
use crate::formats::read;
use crate::model::kept::Kept;
use crate::model::scene_graph::Model;
use crate::support::progress::Progress;
use crate::support::result::CliResult;
use wgpu_clip::drawing::Settings;
use wgpu_clip::section::Capper;
use wgpu_clip::{Report, drawing};

pub fn run(arguments: &Draw) -> CliResult<()> {
    let file: Option<DrawingFile> = arguments.output.as_deref().map(DrawingFile::new).transpose()?;
    if file.as_ref().is_some_and(|file| arguments.mesh.canonicalize().is_ok_and(|mesh| mesh == file.path())) {
        return Err("the drawing would replace the model; give --output another name".into());
    }
    let model: Model = Progress::during("reading", || read::model(&arguments.mesh))?;
    let request: Request = request_of(arguments, &model)?;
    let backend = Backend::new(arguments.backend)?;
    let name = arguments.mesh.file_stem().unwrap_or_default().to_string_lossy();
    let mut drawing = Drawing::new(&model, &name, &request, backend.device())?;
    match backend::planted_fault().as_deref() {
        Some("ink") => drop(drawing.ink.strokes.pop()),
        Some(_) => drop(drawing.segments.pop()),
        None => {}
    }

    let sheet: Sheet = Progress::during("laying out", || lay_out(&drawing))?;
    if file.as_ref().is_none_or(DrawingFile::has_page) && !drawing.segments.is_empty() {
        drawing.notes.extend(note_on_size(&sheet));
    }
    let check_result: Option<Report> =
        arguments.check.then(|| Progress::during("checking", || check(&drawing))).transpose()?;
    let passed: bool = check_result.as_ref().is_none_or(Report::passed);
    if let Some(file) = file.filter(|_| passed) {
        file.write(&drawing, &sheet)?;
    }
    report::print(arguments, &backend.name(), &drawing, &sheet, check_result.as_ref())?;
    if passed { Ok(()) } else { Err("the result differs from the reference, so no file was written".into()) }
}

/// Checks the segments, and if they are right, what is inked of them.
fn check(Drawing { subject, camera, segments, ink, .. }: &Drawing) -> wgpu_clip::Result<Report> {
    let of_segments: Report = drawing::check(&subject.figure, camera, segments)?;
    if !of_segments.passed() {
        return Ok(of_segments);
    }
    let of_ink: Report = drawing::check_ink(&subject.figure, camera, ink)?;
    Ok(if of_ink.passed() { of_segments } else { of_ink })
}

fn note_on_size(sheet: &Sheet) -> Option<String> {
    const USABLE_MM: std::ops::RangeInclusive<f64> = 50.0..=5000.0;
    let remedy: &str = "use --paper, such as --paper A3, or set --scale and --units";
    (!USABLE_MM.contains(&sheet.size().max_element()))
        .then(|| format!("the page is {}; {remedy}", report::size_text(sheet)))
}

fn request_of(arguments: &Draw, model: &Model) -> CliResult<Request> {
    let mut region = region_of(&arguments.region, || Kept::whole(model).bounds())?;
    let projection: Projection = match region.camera.take() {
        Some(camera) => Projection::Perspective(crate::cut::camera::Camera { up: arguments.up.as_vec3(), ..camera }),
        None => Projection::orthographic(arguments.view, arguments.up),
    };
    if region.is_inverted && region.planes.is_empty() && region.cuboid.is_none() {
        return Err("--invert needs a --plane or a --box to take away".into());
    }
    let settings = Settings::new()
        .with_capper(Capper::new().with_max_gap(arguments.max_gap.unwrap_or(f64::INFINITY)))
        .with_crease_degrees(arguments.crease)
        .with_hidden(arguments.hidden)
        .with_intersections(arguments.intersections);
    Ok(Request {
        region,
        projection,
        settings,
        fills_faces: arguments.faces,
        keeps_seams: arguments.seams,
        tolerance: arguments.tolerance,
        uncut: arguments.uncut.clone(),
        unit: arguments.units.unwrap_or(Unit::of(model)),
        scale: arguments.scale,
        paper: arguments.paper,
        layers: arguments.layers,
    })
}
