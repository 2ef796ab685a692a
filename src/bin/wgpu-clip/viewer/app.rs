//! The state of the viewer, and how each of the user's actions changes it.

use super::canvas::Ray;
use super::display::Display;
use super::graphics::Graphics;
use super::jobs::{Document, Done, Job, Task};
use super::orbit::Orbit;
use super::pick::{Picked, describe};
use super::scene::UnitSpace;
use super::tool::{Mode, Tool};
use super::{canvas, scene};
use crate::drawing::projection::Projection;
use crate::model::bounds::Bounds;
use crate::support::result::CliResult;
use glam::DVec3;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use wgpu_clip::{Clipper, Options, wgpu};

/// The model that is open.
pub struct Shown {
    pub document: Arc<Document>,
    pub display: Display,
    pub picked: Option<Picked>,
}

#[derive(Default)]
pub struct Message {
    pub lines: Vec<String>,
    pub is_error: bool,
}

/// What the panel's fields hold.
#[derive(Default)]
pub struct Fields {
    pub file: String,
    pub cut_file: String,
    pub drawing_file: String,
    pub shows_caps: bool,
    pub shows_outlines: bool,
}

pub struct App {
    graphics: Graphics,
    clipper: Clipper,
    pub shown: Option<Shown>,
    pub orbit: Orbit,
    pub tool: Tool,
    pub fields: Fields,
    pub message: Message,
    /// The job that the user last asked for, and the job that compiles shaders.
    pub jobs: [Option<Job>; 2],
    /// The modes whose shaders have been requested, and whether they are ready.
    compiled: BTreeMap<Mode, bool>,
    /// The existing file that the user has been warned about, and that the next save to it replaces.
    confirmed_overwrite: Option<PathBuf>,
    canvas: egui::Rect,
}

const ASKED: usize = 0;
const COMPILING: usize = 1;

impl App {
    pub fn new(graphics: &Graphics, mesh: Option<PathBuf>) -> CliResult<Self> {
        let options = Options::new().with_outlines(true).with_live_caps(true);
        let mut app = Self {
            graphics: graphics.clone(),
            clipper: Clipper::with_options(&graphics.device, &scene::layout(), options)?,
            shown: None,
            orbit: Orbit::new(false),
            tool: Tool::new(Mode::Plane, Bounds::of([DVec3::ZERO])),
            fields: Fields { shows_caps: true, shows_outlines: true, ..Fields::default() },
            message: Message::default(),
            jobs: [None, None],
            compiled: BTreeMap::new(),
            confirmed_overwrite: None,
            canvas: egui::Rect::ZERO,
        };
        if let Some(path) = mesh {
            app.open(path);
        }
        Ok(app)
    }

    pub fn is_waiting(&self) -> bool {
        self.jobs.iter().any(Option::is_some) || self.shown.as_ref().is_some_and(|shown| shown.display.is_waiting())
    }

    /// Takes in one frame's input, and lays out its controls.
    pub fn update(&mut self, context: &egui::Context, show_panel: fn(&mut egui::Ui, &mut Self) -> Option<Action>) {
        self.finish_jobs();
        if let Some(path) = context.input(|input| input.raw.dropped_files.iter().find_map(|file| file.path.clone())) {
            self.open(path);
        }
        let tool_before: Tool = self.tool.clone();
        let side = egui::SidePanel::left("controls").exact_width(250.0).resizable(false);
        if let Some(action) = side.show(context, |ui| show_panel(ui, self)).inner {
            self.perform(action);
        }
        let click: Option<Ray> =
            egui::CentralPanel::default().frame(egui::Frame::NONE).show(context, |ui| self.show_canvas(ui)).inner;
        if self.tool != tool_before {
            self.select(None);
        }
        if let Some(ray) = click {
            self.pick(ray);
        }
        if self.jobs[COMPILING].is_none() && !self.compiled.contains_key(&self.tool.mode) {
            self.compiled.insert(self.tool.mode, false);
            self.start(COMPILING, Task::Compile(self.tool.mode));
        }
    }

    fn show_canvas(&mut self, ui: &mut egui::Ui) -> Option<Ray> {
        self.canvas = ui.max_rect();
        if self.shown.is_none() {
            ui.centered_and_justified(|ui| ui.heading("Drop an OBJ, glTF, GLB, STL or PLY file here"));
            return None;
        }
        canvas::show(ui, &mut self.orbit, &mut self.tool)
    }

    fn perform(&mut self, action: Action) {
        let Some(Shown { document, display, .. }) = self.shown.as_ref().filter(|_| action != Action::Open) else {
            return self.open(self.fields.file.trim().into());
        };
        let document = document.clone();
        let region = self.tool.region(display.scene_data.unit_space);
        let path = PathBuf::from(
            if action == Action::SaveCut { &self.fields.cut_file } else { &self.fields.drawing_file }.trim(),
        );
        if path.exists() && self.confirmed_overwrite.replace(path.clone()).as_ref() != Some(&path) {
            return self.tell(vec![format!("{} exists. Save again to replace it.", path.display())], true);
        }
        self.confirmed_overwrite = None;
        let projection = Projection::Orthographic { direction: -self.orbit.toward_eye(), up: self.orbit.up() };
        self.start(
            ASKED,
            if action == Action::SaveCut {
                Task::SaveCut(document, region, path)
            } else {
                Task::SaveDrawing(document, region, projection, path)
            },
        );
    }

    fn open(&mut self, path: PathBuf) {
        self.fields.file = path.display().to_string();
        self.start(ASKED, Task::Open(path));
    }

    fn pick(&mut self, Ray { start, direction }: Ray) {
        let Some(Shown { document, display, .. }) = self.shown.as_ref().filter(|_| self.jobs[ASKED].is_none()) else {
            return;
        };
        let unit_space: UnitSpace = display.scene_data.unit_space;
        self.start(
            ASKED,
            Task::Pick(
                document.clone(),
                self.tool.region(unit_space),
                Ray { start: unit_space.to_world(start), direction },
            ),
        );
    }

    fn select(&mut self, picked: Option<Picked>) {
        let Some(shown) = self.shown.as_mut().filter(|shown| shown.picked.is_some() || picked.is_some()) else {
            return;
        };
        let result = shown.display.select(picked.as_ref().map(|picked| picked.part));
        shown.picked = picked;
        self.report(result);
    }

    /// Starts a job. An earlier job in the same slot runs on, but its result is dropped.
    fn start(&mut self, slot: usize, task: Task) {
        let started: CliResult<Job> = Job::start(task, &self.graphics, &self.clipper);
        self.jobs[slot] = self.report(started);
    }

    fn finish_jobs(&mut self) {
        for slot in [ASKED, COMPILING] {
            let Some(job) = self.jobs[slot].take_if(|job| job.is_finished()) else { continue };
            match self.report(job.finish()) {
                Some(Done::Opened(opened)) => self.show(opened.0, opened.1),
                Some(Done::Compiled(mode)) => drop(self.compiled.insert(mode, true)),
                Some(Done::Picked(picked)) => {
                    if let Some(picked) = &picked {
                        eprintln!("{}", describe(picked).join("; "));
                    }
                    self.select(picked);
                }
                Some(Done::Saved(lines)) => self.tell(lines, false),
                None => {}
            }
        }
    }

    fn show(&mut self, document: Document, display: Display) {
        let opened: String = format!("Opened {}", document.path.file_name().unwrap_or_default().display());
        self.tell(std::iter::once(opened).chain(document.model.notes.clone()).collect(), false);
        self.fields.cut_file = format!("{}-cut.glb", document.stem());
        self.fields.drawing_file = format!("{}.svg", document.stem());
        self.orbit = Orbit::new(self.orbit.is_z_up);
        self.tool = Tool::new(self.tool.mode, display.scene_data.bounds);
        self.shown = Some(Shown { document: Arc::new(document), display, picked: None });
    }

    /// Shows a message in the panel, and prints it to the terminal.
    fn tell(&mut self, lines: Vec<String>, is_error: bool) {
        if lines != self.message.lines || !is_error {
            eprintln!("{}{}", if is_error { "error: " } else { "" }, lines.join("\n"));
        }
        self.message = Message { lines, is_error };
    }

    fn report<T>(&mut self, result: Result<T, impl std::fmt::Display>) -> Option<T> {
        result.map_err(|error| self.tell(vec![error.to_string()], true)).ok()
    }

    /// Records the cut and the camera, and returns the viewport in a target of this size.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, size: [u32; 2], pixels_per_point: f32) -> [f32; 4] {
        let [width, height] = size.map(|length| length as f32);
        let left: f32 = (self.canvas.left() * pixels_per_point).clamp(0.0, width - 1.0);
        let viewport: [f32; 4] = [left, 0.0, width - left, height];
        let Some(Shown { display, .. }) = &mut self.shown else { return viewport };
        let is_ready: bool = self.compiled.get(&self.tool.mode) == Some(&true);
        let volume =
            is_ready.then(|| self.tool.region(UnitSpace { center: DVec3::ZERO, radius: 1.0 }).volume(DVec3::ZERO));
        let camera = self.orbit.camera(canvas::aspect_of(self.canvas));
        let result = display.record(encoder, camera.matrix(DVec3::ZERO), viewport, volume);
        self.report(result);
        viewport
    }

    pub fn draw(&mut self, pass: &mut wgpu::RenderPass, [x, y, width, height]: [f32; 4]) {
        let Some(shown) = &self.shown else { return };
        pass.set_viewport(x, y, width, height, 0.0, 1.0);
        let result = shown.display.draw(pass, self.fields.shows_caps, self.fields.shows_outlines);
        self.report(result);
    }
}

/// What a button asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Open,
    SaveCut,
    SaveDrawing,
}
