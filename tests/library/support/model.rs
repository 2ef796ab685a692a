//! Random frames of recordings and reads, some of which never run, against a list of what should be there.
//! The browser test runs this too, so it uses no harness and never blocks.

use fastrand::Rng;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use wgpu::BufferUsages;
use wgpu_clip::*;

/// What becomes of an encoder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Runs,
    Dropped,
    FinishedAndDropped,
    Rejected,
}

pub const FAILURES: [Fate; 3] = [Fate::Dropped, Fate::FinishedAndDropped, Fate::Rejected];

/// A device on which a rejected submission is not fatal.
pub struct Forgiving {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    error_count: Arc<AtomicU32>,
}

impl Forgiving {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let error_count = Arc::new(AtomicU32::new(0));
        let count = error_count.clone();
        device.on_uncaptured_error(Arc::new(move |_| {
            count.fetch_add(1, Ordering::Relaxed);
        }));
        Self { device: device.clone(), queue: queue.clone(), error_count }
    }

    /// How often the error handler has been called.
    pub fn errors(&self) -> u32 {
        self.error_count.load(Ordering::Relaxed)
    }

    pub fn buffer(&self, bytes: &[u8]) -> wgpu::Buffer {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let size = bytes.len().max(4) as u64;
        let buffer =
            self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
        self.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }

    /// This does not poll the device, so the library may not learn the fate before the next frame.
    pub fn frame<T>(&self, fate: Fate, record: impl FnOnce(&mut wgpu::CommandEncoder) -> T) -> T {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let value = record(&mut encoder);
        match fate {
            Fate::Runs => drop(self.queue.submit([encoder.finish()])),
            Fate::Dropped => drop(encoder),
            Fate::FinishedAndDropped => drop(encoder.finish()),
            Fate::Rejected => {
                let doomed = self.buffer(&[0; 4]);
                encoder.clear_buffer(&doomed, 0, None);
                let commands = encoder.finish();
                doomed.destroy();
                self.queue.submit([commands]);
            }
        }
        value
    }

    pub async fn read(&self, kept: &AppendBuffer) -> Result<Clipped> {
        Ok(self.frame(Fate::Runs, |encoder| kept.read(encoder))?.await?.remove(0))
    }
}

/// One batch with its volume, and what it gives alone.
pub struct Work {
    clipper: Clipper,
    buffer: wgpu::Buffer,
    vertex_count: u32,
    prepared: Option<PreparedMesh>,
    volume: Volume,
    pub alone: Clipped,
}

impl Work {
    pub async fn new(gpu: &Forgiving, clipper: &Clipper, triangle_count: u32, is_prepared: bool) -> Self {
        let mut random = Rng::with_seed(u64::from(2 * triangle_count) + u64::from(is_prepared));
        let points: Vec<[f32; 3]> = (0..3 * triangle_count).map(|_| [(); 3].map(|()| random.f32())).collect();
        let volume = Volume::everything().with_plane([1.0, random.f32(), 0.0, -0.3]);
        let mesh = Mesh::new(&points);
        Self {
            clipper: clipper.clone(),
            buffer: gpu.buffer(bytemuck::cast_slice(&points)),
            vertex_count: 3 * triangle_count,
            prepared: is_prepared.then(|| clipper.prepare(&gpu.queue, &mesh, Grouping::InOrder).unwrap()),
            alone: clipper.clip_async(&gpu.queue, &mesh, &volume).await.unwrap(),
            volume,
        }
    }

    fn batch(&self) -> Batch<'_> {
        self.prepared.as_ref().map_or(Batch::new(&self.buffer, self.vertex_count), Batch::from)
    }

    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, kept: &mut AppendBuffer) {
        self.clipper.record(encoder, &self.batch(), &self.volume, kept).unwrap();
    }

    pub fn append(&self, encoder: &mut wgpu::CommandEncoder, kept: &mut AppendBuffer) {
        self.clipper.append(encoder, &self.batch(), &self.volume, kept).unwrap();
    }
}

fn triangles(clipped: &Clipped) -> impl Iterator<Item = (Option<u32>, Vec<[f32; 4]>)> {
    clipped.primitives().map(|triangle| (triangle.source(), triangle.positions().collect()))
}

/// Whether `found` is the output of these batches, one after another.
pub fn holds(found: &Clipped, expected: &[&Work]) -> bool {
    match expected {
        [only] => *found == only.alone,
        _ => {
            triangles(found).eq(expected.iter().flat_map(|work| triangles(&work.alone)))
                && counts(found.stats(), expected)
        }
    }
}

fn counts(stats: Stats, expected: &[&Work]) -> bool {
    let sum = |count: fn(Stats) -> u32| expected.iter().map(|work| count(work.alone.stats())).sum::<u32>();
    !stats.overflowed && stats.input == sum(|stats| stats.input) && stats.needed == sum(|stats| stats.needed)
}

enum Read {
    All(Pending<Vec<Clipped>>),
    Stats(Pending<Vec<Stats>>),
}

/// A read that has not been looked at yet, with the fate of its frame and what the output then was.
struct Question<'a>(Read, Fate, Vec<&'a Work>);

impl Question<'_> {
    async fn ask(self, story: &str) {
        let Self(read, fate, expected) = self;
        let is_right = match read {
            Read::All(pending) => pending.await.map(|ranges| holds(&ranges[0], &expected)),
            Read::Stats(pending) => pending.await.map(|ranges| counts(ranges[0], &expected)),
        };
        match (fate, is_right) {
            (Fate::Runs, Ok(true)) => {}
            (Fate::Rejected, Err(Error::Device(message))) if message.contains("rejected") => {}
            (Fate::Dropped | Fate::FinishedAndDropped, Err(Error::Device(message))) if message.contains("dropped") => {}
            (_, answer) => panic!("a read in a frame that is {fate:?} gave {answer:?}, in:\n{story}"),
        }
    }
}

/// Each seed is the life of one append buffer.
pub async fn run(gpu: &Forgiving, seeds: std::ops::Range<u64>) {
    let (layout, options) = (VertexLayout::xyz(12, 0), Options::new().with_source_ids(true));
    let first = Clipper::with_options(&gpu.device, &layout, options).unwrap();
    // A second clipper writes the output under other options, which a read must report as they were.
    let second = first.reconfigured(&layout, options.with_front_face(FrontFace::Cw)).unwrap();
    let mut works = Vec::new();
    for (number, triangle_count) in [0, 1, 2, 5, 5, 12, 30, 31, 70, 160].into_iter().enumerate() {
        works.push(
            Work::new(gpu, if number % 3 == 0 { &second } else { &first }, triangle_count, number % 2 == 1).await,
        );
    }
    for seed in seeds {
        let mut kept = first.append_buffer(Capacity::from(6000).with_vertices(6000)).unwrap();
        live(gpu, &works, &mut kept, seed).await;
    }
}

async fn live(gpu: &Forgiving, works: &[Work], kept: &mut AppendBuffer, seed: u64) {
    const FRAMES: usize = 10;
    let mut random = Rng::with_seed(seed);
    let mut story = format!("seed {seed}\n");
    let mut output: Vec<&Work> = Vec::new();
    let mut questions: Vec<Question> = Vec::new();
    for frame in 0..FRAMES {
        let fate = if random.bool() { Fate::Runs } else { FAILURES[random.usize(..3)] };
        let mut next = output.clone();
        gpu.frame(fate, |encoder| {
            for _ in 0..random.usize(1..5) {
                // Later frames have larger batches, so the vertex buffer keeps growing.
                let (step, number) = (random.usize(..7), random.usize(..works.len().min(frame + 4)));
                story += &format!(
                    "{} {number}, ",
                    ["record", "record", "append", "append", "append", "read", "stats"][step]
                );
                match step {
                    0..2 => {
                        works[number].record(encoder, kept);
                        next = vec![&works[number]];
                    }
                    2..5 => {
                        works[number].append(encoder, kept);
                        next.push(&works[number]);
                    }
                    5 => questions.push(Question(Read::All(kept.read(encoder).unwrap()), fate, next.clone())),
                    _ => questions.push(Question(Read::Stats(kept.read_stats(encoder).unwrap()), fate, next.clone())),
                }
            }
        });
        story += &format!("{fate:?}\n");
        if fate == Fate::Runs {
            output = next;
        }
        if random.u8(..3) == 0 || frame + 1 == FRAMES {
            story += "wait\n";
            assert!(holds(&gpu.read(kept).await.unwrap(), &output), "{story}");
            for question in questions.drain(..) {
                question.ask(&story).await;
            }
        }
    }
}
