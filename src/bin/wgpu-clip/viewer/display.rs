//! A model on the GPU: cut when the volume changes, and drawn in each frame. Nothing but statistics is read back.

use super::graphics::{DEPTH_FORMAT, Graphics};
use super::scene::ViewerScene;
use glam::{Mat4, Vec3};
use wgpu_clip::{CapPass, CapStyle, Clipper, Result, SectionView, Volume, wgpu};

/// The distance between hatch lines, in unit space.
const HATCH_SPACING: f32 = 0.014;

pub struct Display {
    pub scene_data: ViewerScene,
    queue: wgpu::Queue,
    section: SectionView,
    /// The tint of each part, with the share of the highlight as its fourth number.
    tints: wgpu::Buffer,
    bindings: wgpu::BindGroup,
    /// The volume of the last cut.
    volume: Option<Volume>,
}

impl Display {
    pub fn new(graphics: &Graphics, clipper: &Clipper, scene_data: ViewerScene) -> Result<Self> {
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST;
        let tints: wgpu::Buffer = graphics.buffer(&vec![[0.0_f32; 4]; scene_data.tints.len()], usage);
        let layout: wgpu::BindGroupLayout = graphics.layout_of_one_array();
        let layouts: [&wgpu::BindGroupLayout; 1] = [&layout];
        let pass = CapPass::new(DEPTH_FORMAT, wgpu::CompareFunction::LessEqual)
            .with_target(graphics.format)
            .with_surface_shader(include_str!("display.wgsl"), &layouts);
        let mut display = Self {
            section: SectionView::with_clipper(clipper, &scene_data.scene, &pass)?,
            bindings: graphics.bind(&layout, [tints.as_entire_binding()]),
            queue: graphics.queue.clone(),
            tints,
            scene_data,
            volume: None,
        };
        display.select(None)?;
        Ok(display)
    }

    /// Gives the parts their colours. The selected part is lighter.
    pub fn select(&mut self, selected: Option<usize>) -> Result<()> {
        let highlight_of = |part: usize| if selected == Some(part) { 0.65 } else { 0.0 };
        let tint = |(part, tint): (usize, &Vec3)| tint.extend(highlight_of(part)).to_array();
        let tints: Vec<[f32; 4]> = self.scene_data.tints.iter().enumerate().map(tint).collect();
        self.queue.write_buffer(&self.tints, 0, bytemuck::cast_slice(&tints));
        let style = |(part, color): (usize, &Vec3)| {
            let color: Vec3 = color.lerp(Vec3::new(1.0, 0.9, 0.3), highlight_of(part));
            CapStyle::new(color.extend(1.0).into())
                .with_hatch([45.0, 135.0, 30.0, 120.0][part % 4], HATCH_SPACING)
                .with_hatch_lines((0.35 * color).extend(1.0).into(), 0.25)
        };
        let styles: Vec<CapStyle> = self.scene_data.cap_colors.iter().enumerate().map(style).collect();
        self.section.set_styles(&self.queue, &styles)
    }

    /// Whether the last cut may yet turn out to have overflowed.
    pub fn is_waiting(&self) -> bool {
        !self.section.is_settled()
    }

    /// Records the camera and the cut. With no `volume`, the last one is used.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        camera: Mat4,
        viewport: [f32; 4],
        volume: Option<Volume>,
    ) -> Result<()> {
        self.section.set_camera(encoder, camera.to_cols_array_2d(), viewport)?;
        self.volume = volume.or(self.volume.take());
        self.volume.as_ref().map_or(Ok(()), |volume| self.section.record(encoder, &self.scene_data.scene, volume))
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, shows_caps: bool, shows_outlines: bool) -> Result<()> {
        pass.set_bind_group(0, &self.bindings, &[]);
        self.section.draw_surfaces(pass)?;
        if shows_caps {
            self.section.draw_caps(pass)?;
        }
        if shows_outlines { self.section.draw_outline(pass) } else { Ok(()) }
    }
}
