//! A model on the GPU: cut when the volume changes, and drawn in each frame. Nothing but statistics is read back.

use super::graphics::{DEPTH_FORMAT, Graphics, PipelineDescriptor};
use super::scene::ViewerScene;
use glam::{Mat4, Vec3};
use wgpu_clip::wgpu::BufferUsages;
use wgpu_clip::{CapPass, CapRenderer, CapStyle, Clipper, LiveCaps, Pending, Result, SceneBuffer, Stats, Volume, wgpu};

const FIRST_CAPACITY: u32 = 1 << 16;
/// The distance between hatch lines, in unit space.
const HATCH_SPACING: f32 = 0.014;

#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
struct Uniforms {
    camera: [[f32; 4]; 4],
    eye: [f32; 3],
    /// The selected instance, or `u32::MAX` for none.
    selected: u32,
}

pub struct Display {
    pub scene_data: ViewerScene,
    graphics: Graphics,
    clipper: Clipper,
    kept: SceneBuffer,
    caps: LiveCaps,
    cap_renderer: CapRenderer,
    surfaces: wgpu::RenderPipeline,
    outlines: wgpu::RenderPipeline,
    uniforms: wgpu::Buffer,
    tints: wgpu::Buffer,
    /// The volume of the last cut.
    volume: Option<Volume>,
    stats: Option<Pending<Stats>>,
}

impl Display {
    pub fn new(graphics: &Graphics, clipper: &Clipper, scene_data: ViewerScene) -> Result<Self> {
        let kept: SceneBuffer = clipper.scene_buffer(&scene_data.scene, FIRST_CAPACITY)?;
        let pipeline = |name: &str, buffers: &[Option<wgpu::VertexBufferLayout>], topology: wgpu::PrimitiveTopology| {
            graphics.pipeline(PipelineDescriptor {
                source: include_str!("display.wgsl"),
                name,
                buffers,
                topology,
                is_overlay: false,
            })
        };
        let cap_pass = CapPass::new(DEPTH_FORMAT, wgpu::CompareFunction::LessEqual).with_target(graphics.format);
        let mut display = Self {
            surfaces: pipeline("surface", &kept.buffer_layouts().map(Some), wgpu::PrimitiveTopology::TriangleList),
            outlines: pipeline("outline", &[Some(SceneBuffer::OUTLINE_LAYOUT)], wgpu::PrimitiveTopology::LineList),
            uniforms: graphics.buffer(&[0_u8; size_of::<Uniforms>()], BufferUsages::UNIFORM | BufferUsages::COPY_DST),
            tints: graphics.buffer(&scene_data.tints, BufferUsages::STORAGE),
            caps: LiveCaps::new(&graphics.device)?,
            cap_renderer: CapRenderer::new(&graphics.device, &cap_pass)?,
            graphics: graphics.clone(),
            clipper: clipper.clone(),
            scene_data,
            kept,
            volume: None,
            stats: None,
        };
        display.select(None)?;
        Ok(display)
    }

    /// Gives the caps their styles. The caps of the selected part are lighter.
    pub fn select(&mut self, selected: Option<usize>) -> Result<()> {
        let style = |(part, &color): (usize, &Vec3)| {
            let color: Vec3 = if selected == Some(part) { color.lerp(Vec3::new(1.0, 0.9, 0.3), 0.7) } else { color };
            let degrees: f32 = [45.0, 135.0, 30.0, 120.0][part % 4];
            CapStyle::new(color.extend(1.0).into())
                .with_hatch(degrees, HATCH_SPACING)
                .with_hatch_lines((0.35 * color).extend(1.0).into(), 0.25)
        };
        let styles: Vec<CapStyle> = self.scene_data.cap_colors.iter().enumerate().map(style).collect();
        self.caps.set_styles(&self.graphics.queue, &styles)
    }

    /// Whether the statistics of the last cut, which may report an overflow, have yet to arrive.
    pub fn is_waiting(&self) -> bool {
        self.stats.is_some()
    }

    /// Records a cut if the volume has changed or the buffer has grown. With no `volume`, the last one is used.
    pub fn cut(&mut self, encoder: &mut wgpu::CommandEncoder, volume: Option<Volume>) -> Result<()> {
        let mut has_grown: bool = false;
        if let Some(result) = self.stats.as_mut().and_then(Pending::try_take) {
            self.stats = None;
            let stats: Stats = result?;
            if stats.overflowed {
                // Spare capacity saves growing again in the next frame of a drag.
                let needed = stats.capacity();
                self.kept
                    .resize(needed.max((needed.primitive_count() + needed.primitive_count() / 2).into()))
                    .or_else(|_| self.kept.resize(needed))?;
                has_grown = true;
            }
        }
        let Some(volume) =
            volume.or(self.volume.clone()).filter(|volume| has_grown || Some(volume) != self.volume.as_ref())
        else {
            return Ok(());
        };
        let volume: &Volume = self.volume.insert(volume);
        self.clipper.record_scene(encoder, &self.scene_data.scene, volume, &mut self.kept)?;
        self.stats = Some(self.kept.read_stats(encoder)?);
        self.caps.update(encoder, self.kept.cut())
    }

    pub fn set_camera(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        camera: Mat4,
        eye: Vec3,
        viewport: [f32; 4],
        selected: Option<usize>,
    ) -> Result<()> {
        let camera: [[f32; 4]; 4] = camera.to_cols_array_2d();
        let uniforms = Uniforms { camera, eye: eye.into(), selected: selected.map_or(u32::MAX, |part| part as u32) };
        self.graphics.queue.write_buffer(&self.uniforms, 0, bytemuck::bytes_of(&uniforms));
        self.cap_renderer.set_camera(encoder, camera, viewport)
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, shows_caps: bool, shows_outlines: bool) -> Result<()> {
        let uniforms = self.uniforms.as_entire_binding();
        let matrices = self.kept.matrix_buffer().as_entire_binding();
        let resources = [uniforms.clone(), matrices.clone(), self.tints.as_entire_binding()];
        pass.set_pipeline(&self.surfaces);
        pass.set_bind_group(0, &self.graphics.bind(&self.surfaces, resources), &[]);
        self.kept.draw(pass);
        if shows_caps {
            self.cap_renderer.draw(pass, &self.caps)?;
        }
        if shows_outlines {
            pass.set_pipeline(&self.outlines);
            pass.set_bind_group(0, &self.graphics.bind(&self.outlines, [uniforms, matrices]), &[]);
            self.kept.draw_outline(pass);
        }
        Ok(())
    }
}
