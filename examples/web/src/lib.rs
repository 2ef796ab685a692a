//! A ball bearing in a web page, with a slider for the cut. `scripts/web` builds and serves it.

// The model and its pipeline are those of the other examples.
#[allow(dead_code)]
#[path = "../../support/bearing.rs"]
mod bearing;
#[path = "../../support/plain.rs"]
mod plain;

use glam::{Mat4, Vec3};
use wasm_bindgen::prelude::*;
use wgpu_clip::{CapPass, CapRenderer, Clipper, LiveCaps, Options, Scene, SceneBuffer, Volume};

const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

#[wasm_bindgen]
pub struct Page {
    device: wgpu::Device,
    queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    depth: wgpu::Texture,
    camera: Mat4,
    scene: Scene,
    clipper: Clipper,
    kept: SceneBuffer,
    surfaces: bearing::Surfaces,
    caps: LiveCaps,
    cap_renderer: CapRenderer,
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
        let clipper = Clipper::with_options(&device, &plain::layout(), Options::new().with_live_caps(true))?;
        let kept: SceneBuffer = clipper.scene_buffer(&scene, 40_000)?;
        let surfaces = bearing::Surfaces::new(&device, &kept, &colors, camera, [config.format, DEPTH_FORMAT]);
        let mut caps = LiveCaps::new(&device)?;
        caps.set_styles(&queue, &bearing::cap_styles(&colors))?;
        let cap_pass = CapPass::new(DEPTH_FORMAT, wgpu::CompareFunction::LessEqual).with_target(config.format);
        let cap_renderer = CapRenderer::new(&device, &cap_pass)?;
        Ok(Self { device, queue, surface, depth, camera, scene, clipper, kept, surfaces, caps, cap_renderer })
    }

    /// Keeps what is behind this z.
    pub fn draw(&mut self, z: f32) -> Result<(), JsError> {
        let (wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            return Err(JsError::new("The canvas has no frame to draw to."));
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let volume = Volume::everything().with_plane([0.0, 0.0, -1.0, z]);
        self.clipper.record_scene(&mut encoder, &self.scene, &volume, &mut self.kept)?;
        self.caps.update(&mut encoder, self.kept.cut())?;
        let viewport: [f32; 4] = [0.0, 0.0, self.depth.width() as f32, self.depth.height() as f32];
        self.cap_renderer.set_camera(&mut encoder, self.camera.to_cols_array_2d(), viewport)?;

        let mut pass = plain::begin_pass(&mut encoder, &frame.texture, &self.depth);
        self.surfaces.draw(&mut pass, &self.kept);
        self.cap_renderer.draw(&mut pass, &self.caps)?;
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
        Ok(())
    }
}
