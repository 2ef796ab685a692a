//! Cuts, caps and draws tori. The CPU reference judges a scene and a drawing, and the torus's own formula the caps.

use super::inputs::Torus;
use super::trial::Trial;
use crate::cut::backend::with_planted_fault;
use crate::support::result::CliResult;
use glam::{Mat4, Quat, Vec2, Vec3};
use std::f64::consts::PI;
use wgpu_clip::drawing::{Camera, Figure, Segment, Settings, Tracer};
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{CapPass, Clipper, Options, Scene, SectionView, VertexLayout, Volume, drawing, section, wgpu};

/// The height at which a lone torus is cut.
const HEIGHT: f32 = 0.1;
const PICTURE_SIDE: u32 = 512;

fn layout() -> VertexLayout {
    VertexLayout::xyz(12, 0)
}

fn below(height: f32) -> Volume {
    Volume::everything().with_plane([0.0, 0.0, -1.0, height])
}

/// A square of tori, each turned in another way.
fn heap(torus: &Torus, side: u32) -> CliResult<Scene> {
    let mut scene = Scene::new();
    let mesh: u32 = scene.add_mesh(&torus.mesh());
    for number in 0..side * side {
        let place = Vec3::new((number % side) as f32, (number / side) as f32, 1.5 * (number as f32).sin());
        let matrix = Mat4::from_rotation_translation(Quat::from_rotation_x(number as f32), 1.8 * place);
        scene.add_instance(mesh, matrix.to_cols_array_2d())?;
    }
    Ok(scene)
}

pub fn scene(gpu: &Gpu, shared: &Clipper) -> CliResult<Trial> {
    let torus = Torus::new(24);
    let scene: Scene = heap(&torus, 14)?;
    let triangle_count: usize = 14 * 14 * torus.triangle_count();
    let clipper: Clipper = shared.reconfigured(&layout(), Options::new().with_source_ids(true))?;
    let mut kept = clipper.scene_buffer(&scene, triangle_count as u32)?;
    let volume: Volume = with_planted_fault(&below(HEIGHT));
    let trial =
        Trial::time(triangle_count, || gpu.run(|encoder| clipper.record_scene(encoder, &scene, &volume, &mut kept)))?;
    let clipped = gpu.read(|encoder| kept.read(encoder))?;
    Ok(trial.judged_by(&wgpu_clip::check_scene(&layout(), &scene, &below(HEIGHT), &clipped)?))
}

/// Times a frame in which the cut has moved, with the read-back of its picture.
pub fn live_caps(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    let torus = Torus::new(200);
    let scene: Scene = heap(&torus, 1)?;
    let pass = CapPass::new(Gpu::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual).with_target(Gpu::COLOR_FORMAT);
    let mut view = SectionView::with_clipper(clipper, &scene, &pass)?;
    let from_above = Mat4::from_translation(0.5 * Vec3::Z) * Mat4::from_scale(Vec3::new(1.0, 1.0, -0.5));
    let (mut height, mut picture) = (HEIGHT, Picture::from_fn([1, 1], |_, _| [0; 4]));
    let trial = Trial::time(torus.triangle_count(), || {
        height += 0.001;
        gpu.run(|encoder| {
            view.record(encoder, &scene, &with_planted_fault(&below(height)))?;
            view.set_camera(
                encoder,
                from_above.to_cols_array_2d(),
                [0.0, 0.0, PICTURE_SIDE as f32, PICTURE_SIDE as f32],
            )
        })?;
        let mut drawn: wgpu_clip::Result<()> = Ok(());
        picture = gpu.render_with([PICTURE_SIDE; 2], |pass| drawn = view.draw_caps(pass))?;
        drawn
    })?;
    let is_wrong = |&(x, y): &(u32, u32)| {
        let point: Vec2 = (Vec2::new(x as f32, y as f32) + 0.5) * 2.0 / PICTURE_SIDE as f32 - 1.0;
        let inside_by: f32 = Torus::half_width_at(height) - (point.length() - Torus::RADIUS).abs();
        inside_by.abs() > 2.0 / PICTURE_SIDE as f32 && (inside_by > 0.0) != (picture.pixel(x, y) != [0; 4])
    };
    let wrong_count: usize =
        (0..PICTURE_SIDE).flat_map(|y| (0..PICTURE_SIDE).map(move |x| (x, y))).filter(is_wrong).count();
    Ok(Trial {
        fault: (wrong_count > 0).then(|| format!("{wrong_count} pixels differ from the true section")),
        ..trial
    })
}

pub fn real_caps(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    let torus = Torus::new(300);
    let mut area: f64 = 0.0;
    let trial = Trial::time(torus.triangle_count(), || {
        let solid = section::cap_blocking(clipper, gpu.queue(), &torus.mesh(), &with_planted_fault(&below(HEIGHT)))?;
        area = solid.caps().iter().map(|cap| cap.area).sum();
        Ok(())
    })?;
    let expected: f64 = 4.0 * PI * f64::from(Torus::RADIUS * Torus::half_width_at(HEIGHT));
    let is_right: bool = (area / expected - 1.0).abs() < 1e-3;
    Ok(Trial {
        fault: (!is_right).then(|| format!("the cap has an area of {area}, and should have {expected}")),
        ..trial
    })
}

/// Times the tracing of a figure, with its upload and its read-back.
pub fn drawing(gpu: &Gpu, _: &Clipper) -> CliResult<Trial> {
    let torus = Torus::new(24);
    let figure = Figure::from_scene(&layout(), &heap(&torus, 5)?, &Settings::new().with_volume(below(1.0)))?;
    let camera = Camera::orthographic([0.3, 0.8, -0.5], [0.0, 0.0, 1.0]);
    let tracer = Tracer::new(gpu.device())?;
    let mut segments: Vec<Segment> = Vec::new();
    let trial = Trial::time(5 * 5 * torus.triangle_count(), || {
        tracer.trace_blocking(gpu.queue(), &figure, &camera).map(|traced| segments = traced)
    })?;
    Ok(trial.judged_by(&drawing::check(&figure, &camera, &segments)?))
}
