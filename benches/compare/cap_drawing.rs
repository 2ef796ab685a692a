//! The time to draw the caps of `parts`, with a stencil buffer and without.

use crate::assemblies::{half, layout, many_parts};
use crate::{Contender, Result, Row, measure};
use glam::Vec3;
use glam::camera::rh::{proj::directx, view};
use wgpu::CompareFunction::LessEqual;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{CapPainter, CapPass, CapRenderer, CapStyle, Clipper, LiveCaps, Options};

const SIZE: [u32; 2] = [1280, 720];

/// Each run also makes its target, and reads that back.
struct Drawing<'a> {
    gpu: &'a Gpu,
    draw: &'a dyn Fn(&mut wgpu::RenderPass) -> wgpu_clip::Result<()>,
    picture: Option<Picture>,
}

impl Contender for Drawing<'_> {
    fn run(&mut self) -> Result<()> {
        let mut result: wgpu_clip::Result<()> = Ok(());
        self.picture = Some(self.gpu.render_with(SIZE, |pass| result = (self.draw)(pass))?);
        Ok(result?)
    }

    fn kept_area(&self) -> Result<Option<f64>> {
        Ok(self.picture.as_ref().map(|picture| picture.covered_count() as f64))
    }
}

pub fn run(gpu: &Gpu) -> Result<Vec<Row>> {
    let (scene, ..) = many_parts()?;
    let clipper =
        Clipper::with_options(gpu.device(), &layout(), Options::new().with_live_caps(true).with_section_only(true))?;
    let mut kept = clipper.scene_buffer(&scene, 50_000)?;
    let center = Vec3::new(0.0, 9.5, 4.5);
    let camera =
        directx::perspective(0.8, 16.0 / 9.0, 1.0, 50.0) * view::look_at_mat4(center - 14.0 * Vec3::X, center, Vec3::Z);

    let mut caps = LiveCaps::new(gpu.device())?;
    let style = |number: u32| CapStyle::new([0.5, number as f32 / 2000.0, 0.5, 1.0]).with_hatch(45.0, 0.05);
    caps.set_styles(gpu.queue(), &(0..2000).map(style).collect::<Vec<_>>())?;
    let mut renderer =
        CapRenderer::new(gpu.device(), &CapPass::new(Gpu::DEPTH_FORMAT, LessEqual).with_target(Gpu::COLOR_FORMAT))?;
    let mut painter = CapPainter::new(gpu.device(), Gpu::COLOR_FORMAT, Gpu::DEPTH_FORMAT, LessEqual, 1)?;
    gpu.run(|encoder| {
        clipper.record_scene(encoder, &scene, &half(), &mut kept)?;
        caps.update(encoder, kept.cut())?;
        renderer.set_camera(encoder, camera.to_cols_array_2d(), [0.0, 0.0, SIZE[0] as f32, SIZE[1] as f32])?;
        painter.update(encoder, kept.cut(), &half(), camera.to_cols_array_2d(), |_| [1.0; 4])
    })?;

    let paint = |pass: &mut wgpu::RenderPass| {
        painter.draw(pass);
        Ok(())
    };
    let rows: Vec<Row> = measure(vec![
        ("renderer", Box::new(Drawing { gpu, draw: &|pass| renderer.draw(pass, &caps), picture: None })),
        ("stencil-painter", Box::new(Drawing { gpu, draw: &paint, picture: None })),
        ("empty-pass", Box::new(Drawing { gpu, draw: &|_| Ok(()), picture: None })),
    ])?;
    // The rasterizer snaps the painter's corners, which changes a few pixels at the edges.
    let [rendered, painted] = [0, 1].map(|number| rows[number].area.unwrap_or(0.0));
    if painted == 0.0 || (rendered - painted).abs() > 0.005 * painted {
        return Err(format!("the renderer covers {rendered} pixels, and the painter {painted}").into());
    }
    Ok(rows)
}
