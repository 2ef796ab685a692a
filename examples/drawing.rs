//! Draws a ball bearing with a quarter taken out, as SVG: heavy cut lines, thin visible ones, and hatched caps.

mod support;

use std::fmt::Write;
use support::{Outcome, bearing};
use wgpu_clip::drawing::{self, Camera, Figure, Pen, Settings, Tracer};
use wgpu_clip::harness::Gpu;

/// SVG's y runs down the page.
fn path(points: impl Iterator<Item = [f64; 2]>) -> String {
    let pairs: Vec<String> =
        points.map(|[x, y]| format!("{:.1} {:.1}", 320.0 + 140.0 * x, 165.0 - 140.0 * y)).collect();
    format!("M{}", pairs.join(" "))
}

fn draw() -> Outcome<String> {
    let gpu = Gpu::new()?;
    let (scene, _) = bearing::scene()?;
    let settings = Settings::new().with_volume(bearing::quarter().inverted());
    let mut figure = Figure::from_scene(&support::layout(), &scene, &settings)?;
    // Parts of one material would have no line between them.
    figure.set_materials(|instance, _| instance);
    let camera = Camera::orthographic([-2.6, -2.2, -2.9], [0.0, 1.0, 0.0]);
    let segments = Tracer::new(gpu.device())?.trace_blocking(gpu.queue(), &figure, &camera)?;

    let mut svg =
        String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 400" width="640" height="400">"#);
    writeln!(svg, r#"<rect width="640" height="400" fill="white"/>"#)?;
    for (number, cap) in drawing::caps(&figure, &camera)?.iter().enumerate() {
        let degrees: f32 = -bearing::hatch_degrees(cap.instance);
        let loops: String =
            cap.loops.iter().map(|ring| path(ring.iter().map(|&point| camera.project(point))) + "Z").collect();
        write!(svg, r#"<pattern id="h{number}" width="5" height="5" patternUnits="userSpaceOnUse" "#)?;
        writeln!(svg, r#"patternTransform="rotate({degrees})"><rect width="5" height="0.6"/></pattern>"#)?;
        writeln!(svg, r#"<path fill="url(#h{number})" d="{loops}"/>"#)?;
    }
    for stroke in drawing::ink(&figure, &camera, &segments)?.strokes {
        let width: f32 = if stroke.pen == Pen::Cut { 1.6 } else { 0.7 };
        let data: String = path(stroke.points.into_iter());
        writeln!(
            svg,
            r#"<path fill="none" stroke="black" stroke-linejoin="round" stroke-width="{width}" d="{data}"/>"#
        )?;
    }
    Ok(svg + "</svg>\n")
}

fn main() -> Outcome<()> {
    let path: String = std::env::args().nth(1).unwrap_or_else(|| "drawing.svg".to_owned());
    std::fs::write(&path, draw()?)?;
    println!("wrote {path}");
    Ok(())
}

#[test]
fn each_plane_cuts_five_rings_and_a_ball_and_both_pens_are_used() {
    let svg = draw().unwrap();
    assert_eq!(svg.matches("<pattern").count(), 12);
    assert!(svg.matches(r#"stroke-width="1.6""#).count() >= 10 && svg.matches(r#"stroke-width="0.7""#).count() > 30);
}
