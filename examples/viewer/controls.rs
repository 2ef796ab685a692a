//! The mouse: an orbit and a section plane.

use glam::{Mat4, Vec2, Vec3};
use winit::event::{MouseButton, MouseScrollDelta, WindowEvent};

pub struct Controls {
    /// Yaw and pitch, of the eye and of the plane's outward normal.
    orbit: Vec2,
    tilt: Vec2,
    distance: f32,
    offset: f32,
    cursor: Vec2,
    held: Option<MouseButton>,
}

fn direction(angles: Vec2) -> Vec3 {
    Vec3::new(angles.x.sin() * angles.y.cos(), angles.y.sin(), angles.x.cos() * angles.y.cos())
}

impl Controls {
    pub const HELP: &str = "Left drag: orbit. Right drag: move the plane. Middle drag: tilt it. Wheel: zoom.";

    pub fn new() -> Self {
        Self {
            orbit: Vec2::new(0.5, 0.6),
            tilt: Vec2::new(0.0, 1.2),
            distance: 4.5,
            offset: 0.0,
            cursor: Vec2::ZERO,
            held: None,
        }
    }

    pub fn camera(&self, aspect: f32) -> Mat4 {
        crate::support::camera(self.distance * direction(self.orbit), Vec3::ZERO, aspect)
    }

    pub fn plane(&self) -> [f32; 4] {
        (-direction(self.tilt)).extend(self.offset).into()
    }

    /// Returns whether the picture has changed.
    pub fn handle(&mut self, event: &WindowEvent) -> bool {
        match *event {
            WindowEvent::MouseInput { state, button, .. } => self.held = state.is_pressed().then_some(button),
            WindowEvent::MouseWheel { delta, .. } => {
                let lines = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => lines,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / 40.0,
                };
                self.distance = (self.distance * 0.9_f32.powf(lines)).clamp(2.2, 20.0);
                return true;
            }
            WindowEvent::CursorMoved { position, .. } => {
                let cursor = Vec2::new(position.x as f32, position.y as f32);
                let step = (cursor - std::mem::replace(&mut self.cursor, cursor)) / 200.0;
                match self.held {
                    Some(MouseButton::Left) => {
                        self.orbit = Vec2::new(self.orbit.x - step.x, (self.orbit.y + step.y).clamp(-1.5, 1.5))
                    }
                    Some(MouseButton::Right) => self.offset = (self.offset - step.y).clamp(-2.0, 2.0),
                    Some(MouseButton::Middle) => self.tilt += Vec2::new(step.x, -step.y),
                    _ => return false,
                }
                return true;
            }
            _ => {}
        }
        false
    }
}
