//! One headless app for all tests, since each new one would compile Bevy's shaders again.

use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::log::tracing::{Event, Level, Subscriber, field::Field};
use bevy::log::tracing_subscriber::{Layer, layer::Context};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::renderer::RenderDevice;
use bevy::render::settings::WgpuSettings;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy_wgpu_clip::SectionPlugin;
use bevy_wgpu_clip::wgpu_clip::wgpu;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, LazyLock, Mutex};

pub const SIZE: UVec2 = UVec2::new(192, 128);

type Job = Box<dyn FnOnce(&mut Stage) + Send>;

/// The errors that anything has logged, and the plugin's warnings.
static LOG: Mutex<Vec<String>> = Mutex::new(Vec::new());

static JOBS: LazyLock<Sender<Job>> = LazyLock::new(|| {
    let (sender, jobs) = channel::<Job>();
    let serve = move || {
        let mut stage = Stage::new();
        jobs.into_iter().for_each(|job| job(&mut stage));
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(serve).unwrap();
    sender
});

/// Runs a test on an empty stage. It fails if it leaves a warning or an error in the log.
pub fn on_stage(test: impl FnOnce(&mut Stage) + Send + 'static) {
    let (sender, outcome) = channel();
    let job = move |stage: &mut Stage| {
        let outcome = catch_unwind(AssertUnwindSafe(|| test(stage)));
        stage.clear();
        sender.send((outcome, take_log())).unwrap();
    };
    JOBS.send(Box::new(job)).unwrap();
    let (outcome, log) = outcome.recv().unwrap();
    assert!(log.is_empty(), "{log:#?}");
    outcome.unwrap_or_else(|panic| resume_unwind(panic));
}

pub fn take_log() -> Vec<String> {
    std::mem::take(&mut LOG.lock().unwrap())
}

struct Listener;

impl<S: Subscriber> Layer<S> for Listener {
    fn on_event(&self, event: &Event, _: Context<S>) {
        let is_ours = event.metadata().target().starts_with("bevy_wgpu_clip");
        if *event.metadata().level() <= if is_ours { Level::WARN } else { Level::ERROR } {
            event.record(&mut |_: &Field, value: &dyn std::fmt::Debug| LOG.lock().unwrap().push(format!("{value:?}")));
        }
    }
}

pub struct Picture {
    pub size: UVec2,
    pub pixels: Vec<[u8; 4]>,
}

pub struct Stage {
    pub app: App,
    image: Handle<Image>,
}

impl Stage {
    fn new() -> Self {
        let mut app = App::new();
        // Debian's validation layer is older than the debug information that wgpu would put in each shader.
        let settings = WgpuSettings { instance_flags: wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL, ..default() };
        let plugins = DefaultPlugins
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: bevy::window::ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin { render_creation: settings.into(), synchronous_pipeline_compilation: true, ..default() })
            .set(bevy::log::LogPlugin { custom_layer: |_| Some(Box::new(Listener)), ..default() })
            .set(AssetPlugin { file_path: std::env::var("WGPU_CLIP_MESHES").unwrap_or_default(), ..default() })
            .disable::<bevy::winit::WinitPlugin>();
        app.add_plugins((plugins, SectionPlugin)).insert_resource(ClearColor(Color::BLACK));
        app.finish();
        app.cleanup();
        let mut stage = Self { app, image: default() };
        stage.resize(SIZE);
        (0..3).for_each(|_| stage.step());
        stage
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    pub fn resize(&mut self, size: UVec2) {
        self.image = self.add(Image::new_target_texture(size.x, size.y, wgpu::TextureFormat::Rgba8UnormSrgb, None));
    }

    pub fn add<A: Asset>(&mut self, asset: A) -> Handle<A> {
        self.world().resource_mut::<Assets<A>>().add(asset)
    }

    pub fn target(&self) -> RenderTarget {
        self.image.clone().into()
    }

    /// A camera that looks at the origin, and shows colours as they are.
    pub fn camera(&mut self, eye: Vec3) -> EntityWorldMut<'_> {
        let (target, eye) = (self.target(), Transform::from_translation(eye).looking_at(Vec3::ZERO, Vec3::Y));
        self.world().spawn((Camera3d::default(), target, eye, Tonemapping::None, DebandDither::Disabled))
    }

    pub fn part(&mut self, parent: Entity, mesh: impl Into<Mesh>, material: StandardMaterial, at: Transform) -> Entity {
        let components = (Mesh3d(self.add(mesh.into())), MeshMaterial3d(self.add(material)), at, ChildOf(parent));
        self.world().spawn(components).id()
    }

    pub fn clear(&mut self) {
        let world = self.world();
        let roots: Vec<Entity> =
            world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>().iter(world).collect();
        roots.into_iter().for_each(|root| world.entity_mut(root).despawn());
        self.resize(SIZE);
        self.step();
    }

    pub fn step(&mut self) {
        self.app.update();
        self.app.world().resource::<RenderDevice>().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }

    /// The picture of a frame by which Bevy has made the pipelines for anything new.
    pub fn settled_picture(&mut self, name: &str) -> Picture {
        (0..2).for_each(|_| self.step());
        self.picture(name)
    }

    /// The picture of the very next frame.
    pub fn picture(&mut self, name: &str) -> Picture {
        let taken: Arc<Mutex<Option<Image>>> = default();
        let (slot, screenshot) = (taken.clone(), Screenshot::image(self.image.clone()));
        self.world()
            .spawn(screenshot)
            .observe(move |shot: On<ScreenshotCaptured>| *slot.lock().unwrap() = Some(shot.image.clone()));
        let arrived = (0..20).find_map(|_| {
            self.step();
            taken.lock().unwrap().take()
        });
        let image = arrived.expect("no picture arrived");
        let file = std::fs::File::create(format!("{}/{name}.png", env!("CARGO_TARGET_TMPDIR"))).unwrap();
        let mut encoder = png::Encoder::new(std::io::BufWriter::new(file), image.width(), image.height());
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header().unwrap().write_image_data(image.data.as_ref().unwrap()).unwrap();
        Picture { size: image.size(), pixels: bytemuck::pod_collect_to_vec(image.data.as_ref().unwrap()) }
    }
}

pub fn unlit(hue: f32) -> StandardMaterial {
    StandardMaterial { base_color: Color::hsl(hue, 0.8, 0.5), unlit: true, ..default() }
}

/// The number of pixels in which some channel differs by more than `tolerance`, over a block of two by two pixels. So
/// edges that a rasterizer places differently do not count.
pub fn difference(found: &Picture, expected: &Picture, tolerance: u8) -> usize {
    let differs =
        |at: usize| (0..3).any(|channel| found.pixels[at][channel].abs_diff(expected.pixels[at][channel]) > tolerance);
    let width = found.size.x as usize;
    (width + 1..found.pixels.len()).filter(|at| [0, 1, width, width + 1].iter().all(|back| differs(at - back))).count()
}

pub fn covered_count(picture: &Picture) -> usize {
    picture.pixels.iter().filter(|pixel| pixel[..3] != [0; 3]).count()
}
