//! Finds the visible edges and faces of a model.

use super::request::Request;
use super::subject::Subject;
use crate::model::scene_graph::Model;
use crate::support::progress::Progress;
use crate::support::result::CliResult;
use glam::DVec2;
use std::time::{Duration, Instant};
use wgpu_clip::drawing::{Camera, Face, Figure, Ink, Segment, Tracer};
use wgpu_clip::{drawing, wgpu};

pub struct Drawing<'a> {
    pub request: &'a Request,
    pub subject: Subject<'a>,
    pub camera: Camera,
    pub segments: Vec<Segment>,
    pub ink: Ink,
    /// The visible faces if faces are filled, and otherwise only the caps.
    pub faces: Vec<Face>,
    pub time: Duration,
    pub notes: Vec<String>,
}

impl<'a> Drawing<'a> {
    /// Traces a drawing. `name` is for the title, and for a part that has none. With no `gpu`, the CPU traces the
    /// edges.
    pub fn new(
        model: &'a Model,
        name: &'a str,
        request: &'a Request,
        gpu: Option<(&wgpu::Device, &wgpu::Queue)>,
    ) -> CliResult<Self> {
        let start = Instant::now();
        let subject: Subject = Progress::during("finding edges", || Subject::new(model, name, request))?;
        let mut notes: Vec<String> = subject.notes();
        let camera: Camera = request.projection.camera(subject.origin);
        let segments: Vec<Segment> = Progress::during("tracing", || trace(gpu, &subject.figure, &camera, &mut notes))?;
        if segments.is_empty() {
            notes.push("nothing is in view, so the drawing is empty".to_owned());
        } else if request.cut_faces_away() {
            notes
                .push("the cut faces away from the view; turn the plane round, or look from the other side".to_owned());
        }
        let ink: Ink = Progress::during("joining lines", || drawing::ink(&subject.figure, &camera, &segments))?;
        let progress = Progress::new("finding faces");
        let faces: Vec<Face> = match request.fills_faces {
            true => drawing::faces(&subject.figure, &camera, |fraction| progress.show(fraction.into()))?,
            false => drawing::caps(&subject.figure, &camera)?,
        };
        Ok(Self { request, subject, camera, segments, ink, faces, time: start.elapsed(), notes })
    }

    /// A point as the camera sees it, in the model's units.
    pub fn project(&self, point: [f32; 3]) -> DVec2 {
        DVec2::from(self.camera.project(point)) * self.request.projection.magnification()
    }

    pub fn on_page(&self, face: &Face) -> Vec<Vec<DVec2>> {
        face.loops.iter().map(|ring| ring.iter().map(|&point| self.project(point)).collect()).collect()
    }
}

/// Traces the edges. A figure that is past the device's limits is traced on the CPU, with a note.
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
