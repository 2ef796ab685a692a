//! A window in which to orbit a mesh and drag a section plane, with its outline and caps.
//!
//! `cargo run --release --example viewer [BINARY.stl]`

mod controls;
mod model;
mod section;
#[path = "../support/mod.rs"]
mod support;

use controls::Controls;
use section::Section;
use std::sync::Arc;
use support::Outcome;
use wgpu_clip::harness::Gpu;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

struct Viewer {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// `None` until the surface has been configured for the window's size.
    depth: Option<wgpu::TextureView>,
    section: Section,
    controls: Controls,
}

impl Viewer {
    fn new(events: &ActiveEventLoop) -> Outcome<Self> {
        let (vertices, indices) =
            std::env::args().nth(1).map_or_else(|| Ok(model::built_in()), |path| model::read_stl(&path))?;
        let attributes = Window::default_attributes()
            .with_title("wgpu-clip viewer")
            .with_inner_size(winit::dpi::LogicalSize::new(900, 600));
        let window = Arc::new(events.create_window(attributes)?);
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(
            events.owned_display_handle(),
        )));
        let surface = instance.create_surface(window.clone())?;
        let adapter = pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        }))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or("the adapter cannot draw to this window")?;
        config.format = surface
            .get_capabilities(&adapter)
            .formats
            .into_iter()
            .find(|format| *format == format.remove_srgb_suffix())
            .unwrap_or(config.format);
        let section = Section::new(&device, &queue, config.format, &vertices, &indices)?;
        println!("{}\n{}", adapter.get_info().name, Controls::HELP);
        Ok(Self { window, surface, config, device, queue, depth: None, section, controls: Controls::new() })
    }

    fn resize(&mut self) -> wgpu::TextureView {
        let size = self.window.inner_size();
        (self.config.width, self.config.height) = (size.width.max(1), size.height.max(1));
        self.surface.configure(&self.device, &self.config);
        let depth = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: self.config.width, height: self.config.height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: Gpu::DEPTH_FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        depth.create_view(&Default::default())
    }

    fn draw(&mut self) -> Outcome<()> {
        let depth = self.depth.take().unwrap_or_else(|| self.resize());
        let (wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            self.window.request_redraw();
            return Ok(());
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let camera = self.controls.camera(self.config.width as f32 / self.config.height as f32);
        self.section.cut(&self.queue, &mut encoder, camera, self.controls.plane())?;

        let view = frame.texture.create_view(&Default::default());
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r: 0.08, g: 0.09, b: 0.13, a: 1.0 }),
            store: wgpu::StoreOp::Store,
        };
        self.section.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &view,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard }),
                stencil_ops: Some(wgpu::Operations::default()),
            }),
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
        self.depth = Some(depth);
        Ok(())
    }
}

/// `None` until the event loop starts.
struct App(Option<Outcome<Viewer>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.0.get_or_insert_with(|| Viewer::new(events)).is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(Ok(viewer)) = &mut self.0 else { return };
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::Resized(_) => viewer.depth = None,
            WindowEvent::RedrawRequested => {
                if let Err(error) = viewer.draw() {
                    self.0 = Some(Err(error));
                    events.exit();
                }
            }
            _ if viewer.controls.handle(&event) => viewer.window.request_redraw(),
            _ => {}
        }
    }
}

fn main() -> Outcome<()> {
    let mut app = App(None);
    EventLoop::new()?.run_app(&mut app)?;
    app.0.transpose().map(drop)
}

#[test]
fn a_frame_shows_caps_and_an_outline_and_no_back_face() {
    let (gpu, controls, (vertices, indices)) = (Gpu::new().unwrap(), Controls::new(), model::built_in());
    let mut section = Section::new(gpu.device(), gpu.queue(), Gpu::COLOR_FORMAT, &vertices, &indices).unwrap();
    gpu.run(|encoder| section.cut(gpu.queue(), encoder, controls.camera(1.6), controls.plane())).unwrap();
    let picture = gpu.render_with(support::SIZE, |pass| section.draw(pass)).unwrap();
    let count = |test: fn(&&[u8; 4]) -> bool| picture.pixels().iter().filter(test).count();
    assert!(count(|pixel| pixel[0] > 230 && pixel[2] < 50) > 10_000 && count(|pixel| pixel[1] == 255) > 1000);
    assert!(count(|pixel| pixel[0] > pixel[1] && pixel[1] == pixel[2]) < 20);
}
