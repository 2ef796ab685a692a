//! The `view` command: a window in which to cut a model.
//!
//! The [`window`] runs each frame, and [`app`] holds the state. The user acts on the [`panel`] and the [`canvas`],
//! which move the [`orbit`] camera and the cutting [`tool`]. [`display`] cuts and draws the [`scene`], and [`painter`]
//! draws the controls, both through [`graphics`]. Reading, saving and the measurement of a [`pick`]ed part run as
//! [`jobs`] on other threads.

mod app;
mod canvas;
mod display;
mod graphics;
mod jobs;
mod orbit;
mod painter;
mod panel;
mod pick;
mod scene;
mod tool;
mod window;

use crate::support::result::CliResult;
use std::path::PathBuf;
use window::Window;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

pub fn run(mesh: Option<PathBuf>) -> CliResult<()> {
    let events =
        EventLoop::new().map_err(|_| "no window can be opened; `view` needs a desktop, so try `clip --png`")?;
    let mut handler = Handler { mesh, window: None };
    events.run_app(&mut handler)?;
    handler.window.transpose().map(drop)
}

struct Handler {
    mesh: Option<PathBuf>,
    /// The window, which is `None` until the event loop starts.
    window: Option<CliResult<Window>>,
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
