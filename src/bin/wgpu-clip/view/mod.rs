//! The `view` command: a window in which to cut a model.

mod app;
mod canvas;
mod display;
mod graphics;
mod jobs;
mod orbit;
mod painter;
mod panel;
mod pick;
mod prepared;
mod tool;
mod window;

use crate::Outcome;
use std::path::PathBuf;
use window::Window;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

pub fn run(mesh: Option<PathBuf>) -> Outcome<()> {
    let events =
        EventLoop::new().map_err(|_| "no window can be opened; `view` needs a desktop, so try `clip --png`")?;
    let mut handler = Handler { mesh, window: None };
    events.run_app(&mut handler)?;
    handler.window.transpose().map(drop)
}

struct Handler {
    mesh: Option<PathBuf>,
    /// `None` until the event loop starts.
    window: Option<Outcome<Window>>,
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.window.get_or_insert_with(|| Window::new(events, self.mesh.take())).is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (&mut self.window, event) {
            (_, WindowEvent::CloseRequested) => events.exit(),
            (Some(Ok(window)), event) => window.handle(&event),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let Some(Ok(window)) = &mut self.window {
            events.set_control_flow(window.wake_up());
        }
    }
}
