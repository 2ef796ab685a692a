//! A ball bearing in a web page, with a slider for the cut. `scripts/web` builds and serves it.

// The model and its shader are those of the other examples.
#[allow(dead_code)]
#[path = "../../support/bearing.rs"]
mod bearing;
#[allow(dead_code)]
#[path = "../../support/plain.rs"]
mod plain;

use glam::{Mat4, Vec3};
use wasm_bindgen::prelude::*;
use wgpu_clip::{CapPass, Scene, SectionView, Volume};

const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

#[wasm_bindgen]
pub struct Page {
    device: wgpu::Device,
    queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    depth: wgpu::Texture,
    camera: Mat4,
    scene: Scene,
    section: SectionView,
}

#[wasm_bindgen]
impl Page {
    pub async fn open(canvas: wgpu::web_sys::HtmlCanvasElement) -> Result<Page, JsError> {
        let size = wgpu::Extent3d { width: canvas.width(), height: canvas.height(), depth_or_array_layers: 1 };
        let instance = wgpu::Instance::default();
        let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?;
        let adapter = instance.request_adapter(&Default::default()).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let config = surface.get_default_config(&adapter, size.width, size.height);
        let config: wgpu::SurfaceConfiguration =
            config.ok_or_else(|| JsError::new("WebGPU cannot draw to this canvas."))?;
        surface.configure(&device, &config);
        let depth: wgpu::Texture = plain::texture(&device, size, DEPTH_FORMAT, wgpu::TextureUsages::empty());

        let (scene, colors) = bearing::scene()?;
        let camera: Mat4 = plain::camera(Vec3::new(1.6, 2.2, 4.0), Vec3::new(0.0, -0.2, 0.0), 1.6);
        let pass = CapPass::new(DEPTH_FORMAT, wgpu::CompareFunction::LessEqual)
            .with_target(config.format)
            .with_surface_shader(bearing::SHADER, &[]);
        let mut section = SectionView::new(&device, &plain::layout(), &scene, &pass)?;
        section.set_styles(&queue, &bearing::cap_styles(&colors))?;
        Ok(Self { device, queue, surface, depth, camera, scene, section })
    }

    /// Keeps what is behind this z.
    pub fn draw(&mut self, z: f32) -> Result<(), JsError> {
        let (wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            return Err(JsError::new("The canvas has no frame to draw to."));
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.section.record(&mut encoder, &self.scene, &Volume::everything().with_plane([0.0, 0.0, -1.0, z]))?;
        let viewport: [f32; 4] = [0.0, 0.0, self.depth.width() as f32, self.depth.height() as f32];
        self.section.set_camera(&mut encoder, self.camera.to_cols_array_2d(), viewport)?;
        self.section.draw(&mut plain::begin_pass(&mut encoder, &frame.texture, &self.depth))?;
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
        Ok(())
    }
}
