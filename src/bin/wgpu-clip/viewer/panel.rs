//! The controls at the side of the window.

use super::app::{Action, App};
use super::jobs::Step;
use super::orbit::Orbit;
use super::pick::describe;
use super::scene::UnitSpace;
use super::tool::Tool;
use super::tool::{Mode, REACH};
use egui::{Color32, RichText, TextEdit, Ui};
use glam::DVec3;

const HELP: &str = "Drag to orbit. Drag with the right button, or with Shift, to pan. Scroll to zoom. \
                    Drag an orange handle to move the cut. Click a part to measure it.";

pub fn show(ui: &mut Ui, app: &mut App) -> Option<Action> {
    let all = |ui: &mut Ui| {
        ui.add_space(6.0);
        let mut action: Option<Action> = field(ui, &mut app.fields.file, "Open").then_some(Action::Open);
        ui.add_enabled_ui(app.shown.is_some(), |ui| {
            show_tool(ui, app);
            show_view(ui, app);
            heading(ui, "Save");
            action = action.or(field(ui, &mut app.fields.cut_file, "Cut").then_some(Action::SaveCut));
            action = action.or(field(ui, &mut app.fields.drawing_file, "Drawing").then_some(Action::SaveDrawing));
        });
        show_status(ui, app);
        action
    };
    egui::ScrollArea::vertical().show(ui, all).inner
}

fn heading(ui: &mut Ui, text: &str) {
    ui.separator();
    ui.strong(text);
}

/// Shows a field for the path of a file, and a button. Returns whether the button or Enter was pressed.
fn field(ui: &mut Ui, path: &mut String, button: &str) -> bool {
    let row = |ui: &mut Ui| {
        let has_left: bool = ui.add(TextEdit::singleline(path).hint_text("file").desired_width(160.0)).lost_focus();
        ui.button(button).clicked() || (has_left && ui.input(|input| input.key_pressed(egui::Key::Enter)))
    };
    ui.horizontal(row).inner
}

fn show_tool(ui: &mut Ui, app: &mut App) {
    let unit_space: Option<UnitSpace> = app.shown.as_ref().map(|shown| shown.display.scene_data.unit_space);
    let tool = &mut app.tool;
    heading(ui, "Cut");
    ui.horizontal(|ui| {
        for (mode, name) in Mode::ALL {
            ui.selectable_value(&mut tool.mode, mode, name);
        }
    });
    ui.add_enabled_ui(tool.mode == Mode::Plane, |ui| {
        ui.horizontal(|ui| {
            let choices = [("X", DVec3::X), ("Y", DVec3::Y), ("Z", DVec3::Z), ("Facing me", app.orbit.toward_eye())];
            for (name, outward) in choices {
                ui.selectable_value(&mut tool.outward, outward, name);
            }
            if ui.button("Flip").clicked() {
                tool.outward = DVec3::ZERO - tool.outward;
                tool.offset = -tool.offset;
            }
        });
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = 140.0;
            ui.add(egui::Slider::new(&mut tool.offset, -REACH..=REACH).show_value(false).smart_aim(false));
            if let Some(unit_space) = unit_space {
                show_position(ui, tool, unit_space);
            }
        });
    });
}

/// Shows the plane's position in the model's units, as a number that can be dragged or typed.
fn show_position(ui: &mut Ui, tool: &mut Tool, unit_space: UnitSpace) {
    let mut position: f64 = tool.position(unit_space);
    let decimals = (4.0 - unit_space.radius.log10()).clamp(0.0, 15.0) as usize;
    let field = egui::DragValue::new(&mut position).speed(unit_space.radius / 200.0).fixed_decimals(decimals);
    if ui.add(field.update_while_editing(false)).changed() && position.is_finite() {
        tool.set_position(unit_space, position);
    }
}

fn show_view(ui: &mut Ui, app: &mut App) {
    heading(ui, "View");
    ui.horizontal(|ui| {
        ui.checkbox(&mut app.fields.shows_caps, "Caps");
        ui.checkbox(&mut app.fields.shows_outlines, "Outlines");
        ui.checkbox(&mut app.orbit.is_z_up, "Z is up");
    });
    if ui.button("Show all").clicked() {
        app.orbit = Orbit::new(app.orbit.is_z_up);
    }
    ui.weak(HELP);
}

/// Shows the part that was clicked, the jobs that are running, and the last message.
fn show_status(ui: &mut Ui, app: &mut App) {
    if let Some(picked) = app.shown.as_ref().and_then(|shown| shown.picked.as_ref()) {
        heading(ui, "Part");
        ui.label(describe(picked).join("\n"));
    }
    ui.separator();
    for job in app.jobs.iter_mut().flatten() {
        let seconds: u64 = job.started.elapsed().as_secs();
        let Step(what, fraction) = job.step();
        ui.add(egui::ProgressBar::new(*fraction).text(format!("{what}, {seconds} s")));
    }
    let text = RichText::new(app.message.lines.join("\n"));
    ui.label(if app.message.is_error { text.color(Color32::from_rgb(255, 110, 100)) } else { text });
}
