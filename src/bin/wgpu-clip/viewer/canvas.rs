//! The part of the window that shows the model: what the pointer does there, and the tool's handles.

use super::orbit::Orbit;
use super::tool::{Handle, Tool};
use crate::cut::camera::Camera;
use egui::{Color32, PointerButton, Pos2, Rect, Response, Sense, Stroke, Ui};
use glam::{DMat4, DVec3, DVec4, Vec2};

const TOOL_COLOR: Color32 = Color32::from_rgb(255, 170, 40);
const HANDLE_RADIUS: f32 = 7.0;
const ZOOM_PER_POINT: f32 = 0.004;

/// A ray, whose direction has unit length.
pub struct Ray {
    pub start: DVec3,
    pub direction: DVec3,
}

/// The mapping between unit space and the window.
struct Viewport {
    rect: Rect,
    camera: Camera,
    matrix: DMat4,
}

impl Viewport {
    fn new(rect: Rect, orbit: &Orbit) -> Self {
        let camera: Camera = orbit.camera(aspect_of(rect));
        Self { rect, camera, matrix: camera.matrix(DVec3::ZERO).as_dmat4() }
    }

    /// Projects a point to the window. Returns `None` if it is behind the eye.
    fn point(&self, point: DVec3) -> Option<Pos2> {
        let DVec4 { x, y, w, .. } = self.matrix * point.extend(1.0);
        (w > 1e-3).then(|| self.rect.center() + egui::vec2((x / w) as f32, (-y / w) as f32) * self.rect.size() / 2.0)
    }

    fn ray(&self, point: Pos2) -> Ray {
        let egui::Vec2 { x, y } = (point - self.rect.center()) / self.rect.size() * 2.0;
        let start: DVec3 = self.matrix.inverse().project_point3(DVec3::new(x.into(), (-y).into(), 0.0));
        Ray { start, direction: (start - self.camera.eye).normalize() }
    }
}

pub fn aspect_of(rect: Rect) -> f32 {
    rect.width().max(1.0) / rect.height().max(1.0)
}

/// Handles the pointer and paints the tool. Returns the ray through a click, in unit space, if there was one.
pub fn show(ui: &mut Ui, orbit: &mut Orbit, tool: &mut Tool) -> Option<Ray> {
    let response: Response = ui.allocate_rect(ui.max_rect(), Sense::click_and_drag());
    let (is_shifted, scroll, pinch) =
        ui.input(|input| (input.modifiers.shift, input.smooth_scroll_delta.y, input.zoom_delta()));
    let drag = Vec2::new(response.drag_delta().x, response.drag_delta().y);
    if response.dragged_by(PointerButton::Primary) && !is_shifted {
        orbit.turn(drag);
    } else if response.dragged() {
        orbit.pan(drag / response.rect.height());
    }
    if response.contains_pointer() {
        orbit.zoom(pinch * (ZOOM_PER_POINT * scroll).exp());
    }

    let viewport = Viewport::new(response.rect, orbit);
    for (number, handle) in tool.handles().iter().enumerate() {
        tool.slide(number, drag_handle(ui, &viewport, number, handle).unwrap_or(0.0));
    }
    paint(ui, &viewport, tool);
    response.interact_pointer_pos().filter(|_| response.clicked()).map(|point| viewport.ray(point))
}

/// Returns how far the handle was dragged along its direction in this frame.
fn drag_handle(ui: &Ui, viewport: &Viewport, number: usize, handle: &Handle) -> Option<f64> {
    const STEP: f64 = 0.01;
    let at: Pos2 = viewport.point(handle.position)?;
    let area = Rect::from_center_size(at, egui::Vec2::splat(4.0 * HANDLE_RADIUS));
    let response: Response =
        ui.interact(area, ui.id().with(number), Sense::drag()).on_hover_cursor(egui::CursorIcon::Grab);
    // A handle that points at the eye has no direction on the screen. Dragging down then pulls it.
    let mut step: egui::Vec2 = viewport.point(handle.position + STEP * handle.direction)? - at;
    if step.length() < 0.3 {
        step = egui::vec2(0.0, 2.0 * handle.direction.dot(viewport.camera.eye - handle.position).signum() as f32);
    }
    Some(STEP * f64::from(response.drag_delta().dot(step) / step.length_sq()))
}

fn paint(ui: &Ui, viewport: &Viewport, tool: &Tool) {
    for ends in tool.edges() {
        if let [Some(from), Some(to)] = ends.map(|end| viewport.point(end)) {
            ui.painter().line_segment([from, to], Stroke::new(1.0, TOOL_COLOR.gamma_multiply(0.6)));
        }
    }
    for at in tool.handles().iter().filter_map(|handle| viewport.point(handle.position)) {
        ui.painter().circle(at, HANDLE_RADIUS, TOOL_COLOR, Stroke::new(1.5, Color32::BLACK));
    }
}
