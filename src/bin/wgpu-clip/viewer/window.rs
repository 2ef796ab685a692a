//! The window, its device, and the steps of a frame.

use super::app::App;
use super::graphics::{DEPTH_FORMAT, Graphics};
use super::painter::Painter;
use super::panel;
use crate::support::result::CliResult;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};
use wgpu_clip::wgpu;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};

const BACKGROUND: wgpu::Color = wgpu::Color { r: 0.16, g: 0.18, b: 0.22, a: 1.0 };
/// The time between frames while a job runs. A spinner asks for every frame, which on a software driver would take the
/// cores from the job.
const BUSY_FRAME: Duration = Duration::from_millis(250);

pub struct Window {
    window: Arc<winit::window::Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    graphics: Graphics,
    /// The depth buffer, which is `None` until the surface has been configured for the window's size.
    depth: Option<wgpu::TextureView>,
    input: egui_winit::State,
    painter: Painter,
    app: App,
    next_frame: Option<Instant>,
}

impl Window {
    pub fn new(events: &ActiveEventLoop, mesh: Option<PathBuf>) -> CliResult<Self> {
        let size = winit::dpi::LogicalSize::new(1100, 700);
        let attributes = winit::window::Window::default_attributes().with_title("wgpu-clip").with_inner_size(size);
        let window = Arc::new(events.create_window(attributes)?);
        let display = Box::new(events.owned_display_handle());
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
        let surface: wgpu::Surface = instance.create_surface(window.clone())?;
        let adapter: wgpu::Adapter =
            pollster::block_on(wgpu::util::initialize_adapter_from_env_or_default(&instance, Some(&surface)))?;
        let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
        device.on_uncaptured_error(Arc::new(|error| eprintln!("error: the device: {error}")));

        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or("the adapter cannot draw to this window")?;
        let graphics = Graphics { device, queue, format: config.format.remove_srgb_suffix() };
        if surface.get_capabilities(&adapter).formats.contains(&graphics.format) {
            config.format = graphics.format;
        } else {
            config.view_formats.push(graphics.format);
        }
        let scale = Some(window.scale_factor() as f32);
        let context = egui::Context::default();
        // A click is timed by the frames that see it, so a slow frame would make it a long press.
        context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
        let input = egui_winit::State::new(context, egui::ViewportId::ROOT, &window, scale, None, None);
        let painter = Painter::new(&graphics);
        let app = App::new(&graphics, mesh)?;
        Ok(Self {
            window,
            surface,
            config,
            graphics,
            depth: None,
            input,
            painter,
            app,
            next_frame: Some(Instant::now()),
        })
    }

    pub fn handle(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => return self.draw(),
            WindowEvent::Resized(_) => self.depth = None,
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
    }

    /// Asks for a frame if one is due, and says how long the loop may sleep.
    pub fn wake_up(&mut self) -> ControlFlow {
        if self.next_frame.take_if(|due| *due <= Instant::now()).is_some() {
            self.window.request_redraw();
        }
        self.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil)
    }

    fn draw(&mut self) {
        let depth: wgpu::TextureView = self.depth.take().unwrap_or_else(|| self.configure());
        let (wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            self.next_frame = Some(Instant::now() + BUSY_FRAME);
            return;
        };
        let context: egui::Context = self.input.egui_ctx().clone();
        let output: egui::FullOutput =
            context.run(self.input.take_egui_input(&self.window), |context| self.app.update(context, panel::show));
        self.input.handle_platform_output(&self.window, output.platform_output);
        self.painter.update_textures(&output.textures_delta);

        let size: [u32; 2] = [self.config.width, self.config.height];
        let mut encoder = self.graphics.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let viewport: [f32; 4] = self.app.record(&mut encoder, size, output.pixels_per_point);
        let descriptor = wgpu::TextureViewDescriptor { format: Some(self.graphics.format), ..Default::default() };
        let mut pass = begin_pass(&mut encoder, &frame.texture.create_view(&descriptor), &depth);
        self.app.draw(&mut pass, viewport);
        self.painter.draw(
            &mut pass,
            &context.tessellate(output.shapes, output.pixels_per_point),
            size,
            output.pixels_per_point,
        );
        drop(pass);
        self.graphics.queue.submit([encoder.finish()]);
        self.graphics.queue.present(frame);
        self.depth = Some(depth);

        let wanted: Duration =
            output.viewport_output.get(&egui::ViewportId::ROOT).map_or(Duration::MAX, |root| root.repaint_delay);
        self.next_frame = Instant::now().checked_add(if self.app.is_waiting() { BUSY_FRAME } else { wanted });
    }

    fn configure(&mut self) -> wgpu::TextureView {
        let size = self.window.inner_size();
        let longest: u32 = self.graphics.device.limits().max_texture_dimension_2d;
        [self.config.width, self.config.height] = [size.width, size.height].map(|length| length.clamp(1, longest));
        self.surface.configure(&self.graphics.device, &self.config);
        let size: [u32; 2] = [self.config.width, self.config.height];
        self.graphics
            .texture(size, DEPTH_FORMAT, wgpu::TextureUsages::RENDER_ATTACHMENT)
            .create_view(&Default::default())
    }
}

fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: &wgpu::TextureView,
    depth: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: color,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(BACKGROUND), store: wgpu::StoreOp::Store },
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: depth,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
