//! The `draw` command.

mod dxf;
mod obj;
mod report;
mod sheet;
mod sight;
mod subject;
mod svg;

pub use sight::Sight;

use crate::arguments::Draw;
use crate::backend::{self, Backend};
use crate::kept::Kept;
use crate::model::Model;
use crate::progress::Progress;
use crate::region::Region;
use crate::write::Draft;
use crate::{Outcome, read};
use glam::DVec2;
use sheet::Sheet;
use std::path::Path;
use std::time::{Duration, Instant};
use subject::Subject;
use wgpu_clip::drawing::{self, Camera, Face, Figure, Segment, Settings, Tracer};
use wgpu_clip::section::Capper;
use wgpu_clip::{Report, wgpu};

/// What to draw of a model.
pub struct Request {
    /// It has no camera.
    pub region: Region,
    pub sight: Sight,
    pub settings: Settings,
    pub fills_faces: bool,
    pub keeps_seams: bool,
    /// Millimetres for each unit.
    pub scale: f64,
}

pub struct Drawing<'a> {
    request: &'a Request,
    subject: Subject<'a>,
    camera: Camera,
    segments: Vec<Segment>,
    /// All that are visible if faces are filled, and otherwise the caps.
    faces: Vec<Face>,
    time: Duration,
    pub notes: Vec<String>,
}

impl<'a> Drawing<'a> {
    /// `name` is for the title, and for a part that has none. With no `gpu`, the CPU traces the edges.
    pub fn new(
        model: &'a Model,
        name: &'a str,
        request: &'a Request,
        gpu: Option<(&wgpu::Device, &wgpu::Queue)>,
    ) -> Outcome<Self> {
        let start = Instant::now();
        let subject: Subject = Progress::during("finding edges", || Subject::new(model, name, request))?;
        let mut notes: Vec<String> = subject.notes();
        let camera: Camera = request.sight.camera(subject.origin);
        let segments: Vec<Segment> = Progress::during("tracing", || trace(gpu, &subject.figure, &camera, &mut notes))?;
        if segments.is_empty() {
            notes.push("nothing is in view, so the drawing is empty".to_owned());
        }
        let progress = Progress::new("finding faces");
        let faces: Vec<Face> = match request.fills_faces {
            true => drawing::faces(&subject.figure, &camera, |share| progress.show(share.into()))?,
            false => drawing::caps(&subject.figure, &camera)?,
        };
        Ok(Self { request, subject, camera, segments, faces, time: start.elapsed(), notes })
    }

    /// A point as the camera sees it, in the model's units.
    fn project(&self, point: [f32; 3]) -> DVec2 {
        DVec2::from(self.camera.project(point)) * self.request.sight.magnification()
    }

    fn on_page(&self, face: &Face) -> Vec<Vec<DVec2>> {
        face.loops.iter().map(|ring| ring.iter().map(|&point| self.project(point)).collect()).collect()
    }
}

/// A figure that is past the device's limits is traced on the CPU, with a note.
fn trace(
    gpu: Option<(&wgpu::Device, &wgpu::Queue)>,
    figure: &Figure,
    camera: &Camera,
    notes: &mut Vec<String>,
) -> wgpu_clip::Result<Vec<Segment>> {
    if let Some((device, queue)) = gpu {
        match Tracer::new(device)?.trace_blocking(queue, figure, camera) {
            Err(wgpu_clip::Error::Limit { .. }) => {
                notes.push("the model is past the device's limits, so the CPU drew it".into())
            }
            result => return result,
        }
    }
    drawing::reference(figure, camera)
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Dxf,
    Obj,
}

pub struct DrawingFile {
    format: Format,
    draft: Draft,
}

impl DrawingFile {
    pub fn new(path: &Path) -> Outcome<Self> {
        let format: Format = match read::extension(path).as_str() {
            "svg" => Format::Svg,
            "dxf" => Format::Dxf,
            "obj" => Format::Obj,
            other => {
                return Err(format!(
                    "{}: the extension {other:?} cannot be drawn; use svg, dxf or obj",
                    path.display()
                )
                .into());
            }
        };
        Ok(Self { format, draft: Draft::new(path)? })
    }

    pub fn write(mut self, drawing: &Drawing) -> Outcome<()> {
        let sheet = || Progress::during("joining lines", || Sheet::new(drawing));
        match self.format {
            Format::Svg => sheet().and_then(|sheet| self.draft.fill(|out| svg::write(&sheet, out)))?,
            Format::Dxf => sheet().and_then(|sheet| self.draft.fill(|out| dxf::write(&sheet, out)))?,
            Format::Obj => self.draft.fill(|out| obj::write(drawing, out))?,
        }
        self.draft.commit()
    }
}

pub fn run(arguments: &Draw) -> Outcome<()> {
    let file: Option<DrawingFile> = arguments.output.as_deref().map(DrawingFile::new).transpose()?;
    if file.as_ref().is_some_and(|file| arguments.mesh.canonicalize().is_ok_and(|mesh| mesh == file.draft.path())) {
        return Err("the drawing would replace the model; give --output another name".into());
    }
    let model: Model = Progress::during("reading", || read::model(&arguments.mesh))?;
    let request: Request = request_of(arguments, &model)?;
    let backend = Backend::new(arguments.backend)?;
    let name = arguments.mesh.file_stem().unwrap_or_default().to_string_lossy();
    let mut drawing = Drawing::new(&model, &name, &request, backend.device())?;
    if backend::is_fault_planted() {
        drawing.segments.pop();
    }

    let check =
        || Progress::during("checking", || drawing::check(&drawing.subject.figure, &drawing.camera, &drawing.segments));
    let verdict: Option<Report> = arguments.check.then(check).transpose()?;
    let passed: bool = verdict.as_ref().is_none_or(Report::passed);
    if let Some(file) = file.filter(|_| passed) {
        file.write(&drawing)?;
    }
    report::print(arguments, &backend.name(), &drawing, verdict.as_ref())?;
    if passed { Ok(()) } else { Err("the result differs from the reference, so no file was written".into()) }
}

fn request_of(arguments: &Draw, model: &Model) -> Outcome<Request> {
    let mut region = Region::new(&arguments.region, || Kept::whole(model).bounds())?;
    let sight: Sight = match region.camera.take() {
        Some(camera) => Sight::Perspective(crate::camera::Camera { up: arguments.up.as_vec3(), ..camera }),
        None => Sight::orthographic(arguments.view, arguments.up),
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
        sight,
        settings,
        fills_faces: arguments.faces,
        keeps_seams: arguments.seams,
        scale: arguments.scale,
    })
}
