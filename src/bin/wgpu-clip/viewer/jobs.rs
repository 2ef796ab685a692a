//! Runs each piece of slow work on a thread of its own, so that the window keeps responding.

use super::canvas::Ray;
use super::display::Display;
use super::graphics::Graphics;
use super::pick;
use super::pick::{Picked, Solids};
use super::scene::ViewerScene;
use super::tool::Mode;
use crate::cut;
use crate::cut::backend::Backend;
use crate::cut::findings::Findings;
use crate::cut::notes::notes_on;
use crate::cut::region::Region;
use crate::drawing::file::DrawingFile;
use crate::drawing::layout::lay_out;
use crate::drawing::paper::Paper;
use crate::drawing::projection::Projection;
use crate::drawing::request::Request;
use crate::drawing::scale::Unit;
use crate::drawing::sheet::Layers;
use crate::drawing::trace::Drawing;
use crate::formats::pending_file::PendingFile;
use crate::formats::read;
use crate::formats::write::MeshFile;
use crate::model::kept::Kept;
use crate::model::origins::OriginGroup;
use crate::model::scene_graph::Model;
use crate::support::result::CliResult;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread::JoinHandle;
use std::time::Instant;
use wgpu_clip::Clipper;
use wgpu_clip::drawing::Settings;

/// The stack size of a job. It is that of a main thread, which drivers' compilers expect.
const STACK_BYTES: usize = 8 << 20;

/// A file that has been read.
pub struct Document {
    pub path: PathBuf,
    pub model: Model,
    /// The solids among the parts, which the first click finds.
    solids: OnceLock<Solids>,
}

impl Document {
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn cut(&self, groups: &[OriginGroup], region: &Region) -> CliResult<(Kept<'_>, Findings)> {
        cut::cut_only(
            &self.model,
            groups,
            region,
            &Backend::Cpu,
            cut::Settings { caps: true, ..cut::Settings::default() },
        )
    }
}

pub enum Task {
    Open(PathBuf),
    Compile(Mode),
    /// Finds the part that a ray in the world hits first.
    Pick(Arc<Document>, Region, Ray),
    SaveCut(Arc<Document>, Region, PathBuf),
    SaveDrawing(Arc<Document>, Region, Projection, PathBuf),
}

pub enum Done {
    Opened(Box<(Document, Display)>),
    Compiled(Mode),
    Picked(Option<Picked>),
    /// A file was saved, and these lines tell the user so.
    Saved(Vec<String>),
}

/// What a job is doing, and the fraction of its work that is done.
#[derive(Clone)]
pub struct Step(pub String, pub f32);

pub struct Job {
    pub started: Instant,
    step: Step,
    steps: Receiver<Step>,
    thread: JoinHandle<Result<Done, String>>,
}

impl Job {
    pub fn start(task: Task, graphics: &Graphics, clipper: &Clipper) -> CliResult<Self> {
        let (sender, steps) = mpsc::channel();
        let worker = Worker { graphics: graphics.clone(), clipper: clipper.clone(), steps: sender };
        let work = move || worker.run(task).map_err(|error| error.to_string());
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?;
        Ok(Self { started: Instant::now(), step: Step("Starting".into(), 0.0), steps, thread })
    }

    pub fn step(&mut self) -> &Step {
        if let Some(latest) = self.steps.try_iter().last() {
            self.step = latest;
        }
        &self.step
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    pub fn finish(self) -> Result<Done, String> {
        self.thread.join().unwrap_or_else(|_| Err("the work stopped early; the terminal says why".into()))
    }
}

struct Worker {
    graphics: Graphics,
    clipper: Clipper,
    steps: Sender<Step>,
}

impl Worker {
    fn begin(&self, what: impl Into<String>, fraction: f32) {
        // The window may have dropped the job, and with it the receiver.
        let _ = self.steps.send(Step(what.into(), fraction));
    }

    fn run(&self, task: Task) -> CliResult<Done> {
        match task {
            Task::Open(path) => self.open(path),
            Task::Compile(mode) => {
                self.begin("Compiling shaders", 0.5);
                self.clipper.compile(&self.graphics.queue, &mode.workload())?;
                Ok(Done::Compiled(mode))
            }
            Task::Pick(document, region, ray) => {
                self.begin("Measuring", 0.5);
                let solids: &Solids = document.solids.get_or_init(|| Solids::new(&document.model));
                let (kept, _) = document.cut(&solids.parts_along(&document.model, &ray), &region)?;
                Ok(Done::Picked(pick::pick(&kept, &ray)))
            }
            Task::SaveCut(document, region, path) => self.save_cut(&document, &region, &path),
            Task::SaveDrawing(document, region, projection, path) => {
                self.save_drawing(&document, region, projection, &path)
            }
        }
    }

    fn open(&self, path: PathBuf) -> CliResult<Done> {
        let megabytes: f64 = std::fs::metadata(&path).map_or(0.0, |metadata| metadata.len() as f64 / 1e6);
        self.begin(format!("Reading {megabytes:.1} MB"), 0.05);
        let model: Model = read::model(&path)?;
        let about = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
        self.begin("Preparing", 0.5);
        let scene_data: ViewerScene = ViewerScene::new(&model).map_err(|cause| about(&cause))?;
        self.begin("Uploading", 0.75);
        let display: Display =
            Display::new(&self.graphics, &self.clipper, scene_data).map_err(|cause| about(&cause))?;
        Ok(Done::Opened(Box::new((Document { path, model, solids: OnceLock::new() }, display))))
    }

    fn save_cut(&self, document: &Document, region: &Region, path: &Path) -> CliResult<Done> {
        let file = MeshFile::new(path)?;
        self.begin("Cutting", 0.1);
        let (kept, findings) = document.cut(&document.model.groups, region)?;
        self.begin("Writing", 0.6);
        let mut pending_files: Vec<PendingFile> = Vec::new();
        let mut lines: Vec<String> = vec![format!("Saved {}", path.display())];
        file.fill(&kept, &document.stem(), &mut pending_files, &mut lines)?;
        pending_files.into_iter().try_for_each(PendingFile::commit)?;
        lines.extend(notes_on(&document.model, &findings));
        Ok(Done::Saved(lines))
    }

    fn save_drawing(
        &self,
        document: &Document,
        region: Region,
        projection: Projection,
        path: &Path,
    ) -> CliResult<Done> {
        let file = DrawingFile::new(path)?;
        self.begin("Tracing", 0.1);
        let request = Request {
            region,
            projection,
            settings: Settings::new(),
            fills_faces: false,
            keeps_seams: false,
            tolerance: None,
            uncut: Vec::new(),
            unit: Unit::of(&document.model),
            scale: None,
            paper: Some(Paper::A3),
            layers: Layers::Part,
        };
        let stem: String = document.stem();
        let drawing =
            Drawing::new(&document.model, &stem, &request, Some((&self.graphics.device, &self.graphics.queue)))?;
        self.begin("Writing", 0.7);
        file.write(&drawing, &lay_out(&drawing)?)?;
        Ok(Done::Saved(std::iter::once(format!("Saved {}", path.display())).chain(drawing.notes).collect()))
    }
}
