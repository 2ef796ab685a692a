//! Scenes of many parts, and of many instances.

use crate::{Contender, Contenders, Result, Row, measure};
use glam::{Mat4, Quat, Vec3};
use std::f32::consts::TAU;
use std::time::Instant;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{
    AppendBuffer, Capacity, Clipper, Grouping, LiveCaps, Mesh, Options, PreparedMesh, Scene, SceneBuffer, Stats,
};
use wgpu_clip::{Format, Interpolation, VertexLayout, Volume};

/// A vertex holds a position, a normal and UVs.
type Vertex = [f32; 8];

pub fn layout() -> VertexLayout {
    VertexLayout::xyz(32, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective).with_attribute(
        24,
        Format::Float32x2,
        Interpolation::Perspective,
    )
}

/// Makes a closed ring of `2 * around * across` triangles, within 0.45 of the origin.
fn ring(around: u32, across: u32, thickness: f32) -> (Vec<Vertex>, Vec<u32>) {
    let vertex = |i: u32| -> Vertex {
        let (u, v) = ((i / across) as f32 / around as f32, (i % across) as f32 / across as f32);
        let outward = Vec3::new((TAU * u).cos(), (TAU * u).sin(), 0.0);
        let normal: Vec3 = outward * (TAU * v).cos() + Vec3::Z * (TAU * v).sin();
        let position: Vec3 = 0.3 * outward + thickness * normal;
        [position.x, position.y, position.z, normal.x, normal.y, normal.z, u, v]
    };
    let quad = |q: u32| {
        [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]
            .map(|(u, v)| (q / across + u) % around * across + (q + v) % across)
    };
    ((0..around * across).map(vertex).collect(), (0..around * across).flat_map(quad).collect())
}

/// Places a part, turned at random, in one of several layers along x.
/// The plane x = 0 passes through the first layer, and keeps half of the others.
fn placement(number: u32, layer_size: u32, random: &mut fastrand::Rng) -> Mat4 {
    let (layer, place) = (number / layer_size, number % layer_size);
    let x: f32 = layer.div_ceil(2) as f32 * if (layer + place) % 2 == 0 { 1.0 } else { -1.0 };
    let turn = Quat::from_scaled_axis(Vec3::from([(); 3].map(|()| 4.0 * random.f32() - 2.0)));
    Mat4::from_rotation_translation(turn, Vec3::new(x, (place % 20) as f32, (place / 20) as f32))
}

pub fn half() -> Volume {
    Volume::everything().with_plane([1.0, 0.0, 0.0, 0.0])
}

enum Subject<'a> {
    Scene(&'a Scene, Box<SceneBuffer>),
    Merged(PreparedMesh, Box<AppendBuffer>),
}

impl Subject<'_> {
    fn output(&self) -> &AppendBuffer {
        match self {
            Self::Scene(_, kept) => kept.cut(),
            Self::Merged(_, kept) => kept,
        }
    }
}

struct Assembly<'a> {
    gpu: &'a Gpu,
    clipper: Clipper,
    subject: Subject<'a>,
    caps: Option<LiveCaps>,
    recording_ms: Vec<f64>,
}

impl<'a> Assembly<'a> {
    /// Each contender has exactly the capacity that it needs.
    fn of_scene(gpu: &'a Gpu, options: Options, scene: &'a Scene) -> Result<Self> {
        let clipper = Clipper::with_options(gpu.device(), &layout(), options)?;
        let mut kept = clipper.scene_buffer(scene, Capacity::from(100_000).with_vertices(0))?;
        gpu.run(|encoder| clipper.record_scene(encoder, scene, &half(), &mut kept))?;
        kept.resize(gpu.read(|encoder| kept.read_stats(encoder))?.capacity())?;
        Ok(Self { gpu, clipper, subject: Subject::Scene(scene, Box::new(kept)), caps: None, recording_ms: Vec::new() })
    }

    fn merged(gpu: &'a Gpu, options: Options, mesh: &Mesh) -> Result<Self> {
        let clipper = Clipper::with_options(gpu.device(), &layout(), options)?;
        let prepared = clipper.prepare(gpu.queue(), mesh, Grouping::ByLocation)?;
        let mut trial = clipper.append_buffer(0)?;
        gpu.run(|encoder| clipper.record(encoder, &(&prepared).into(), &half(), &mut trial))?;
        let kept = clipper.append_buffer(gpu.read(|encoder| trial.read_stats(encoder))?[0].capacity())?;
        Ok(Self {
            gpu,
            clipper,
            subject: Subject::Merged(prepared, Box::new(kept)),
            caps: None,
            recording_ms: Vec::new(),
        })
    }

    fn with_caps(self) -> Result<Box<Self>> {
        Ok(Box::new(Self { caps: Some(LiveCaps::new(self.gpu.device())?), ..self }))
    }
}

impl Contender for Assembly<'_> {
    fn run(&mut self) -> Result<()> {
        Ok(self.gpu.run(|encoder| {
            let start = Instant::now();
            match &mut self.subject {
                Subject::Scene(scene, kept) => self.clipper.record_scene(encoder, scene, &half(), kept)?,
                Subject::Merged(mesh, kept) => self.clipper.record(encoder, &(&*mesh).into(), &half(), kept)?,
            }
            if let Some(caps) = &mut self.caps {
                caps.update(encoder, self.subject.output())?;
            }
            self.recording_ms.push(start.elapsed().as_secs_f64() * 1e3);
            Ok(())
        })?)
    }

    /// The number of triangles that are kept stands in for their area.
    fn kept_area(&self) -> Result<Option<f64>> {
        let stats: Stats = self.gpu.read(|encoder| self.subject.output().read_stats(encoder))?[0];
        if stats.overflowed {
            return Err("the output overflowed".into());
        }
        Ok(Some(f64::from(stats.accepted + stats.clipped)))
    }

    fn memory_bytes(&self) -> Option<[u64; 2]> {
        let scene_bytes: u64 = if let Subject::Scene(_, kept) = &self.subject { kept.scene_bytes() } else { 0 };
        let (output, cap_bytes) = (self.subject.output(), self.caps.as_ref().map_or(0, LiveCaps::size_bytes));
        Some([output.scratch_bytes(), output.output_bytes() + scene_bytes + cap_bytes])
    }

    fn recording_ms(&self) -> Option<f64> {
        Some(crate::median(self.recording_ms.clone()))
    }
}

/// Makes 2,000 different parts of 200 triangles, a tenth of them cut, both as a scene and as one mesh.
pub fn many_parts() -> Result<(Scene, Vec<Vertex>, Vec<u32>)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut scene = Scene::new();
    let mut all_vertices: Vec<Vertex> = Vec::new();
    let mut all_indices: Vec<u32> = Vec::new();
    for number in 0..2000 {
        let (vertices, indices) = ring(10, 10, 0.05 + 0.1 * random.f32());
        let matrix: Mat4 = placement(number, 200, &mut random);
        let mesh: u32 = scene.add_mesh(&Mesh::new(&vertices).with_indices(&indices));
        scene.add_instance(mesh, matrix.to_cols_array_2d())?;
        all_indices.extend(indices.iter().map(|index| index + all_vertices.len() as u32));
        for mut vertex in vertices {
            matrix.transform_point3(Vec3::from_slice(&vertex)).write_to_slice(&mut vertex);
            all_vertices.push(vertex);
        }
    }
    Ok((scene, all_vertices, all_indices))
}

/// Times a section of `many_parts`, with outlines and live caps.
pub fn parts(gpu: &Gpu) -> Result<Vec<Row>> {
    let (scene, vertices, indices) = many_parts()?;
    let options = Options::new().with_outlines(true).with_live_caps(true);
    let contenders: Contenders = vec![
        ("merged", Assembly::merged(gpu, options, &Mesh::new(&vertices).with_indices(&indices))?.with_caps()?),
        ("scene", Assembly::of_scene(gpu, options, &scene)?.with_caps()?),
        ("section-only", Assembly::of_scene(gpu, options.with_section_only(true), &scene)?.with_caps()?),
    ];
    let rows: Vec<Row> = measure(contenders)?;
    rows.iter().try_for_each(|row| crate::require_area(row, rows[0].area.unwrap_or(0.0)))?;
    Ok(rows)
}

/// Times instances of one mesh of 12,000 triangles. A hundred instances are cut, however many there are.
pub fn instances(gpu: &Gpu) -> Result<Vec<Row>> {
    let (vertices, indices) = ring(100, 60, 0.12);
    let scene_of = |count: u32| -> Result<Scene> {
        let (mut scene, mut random) = (Scene::new(), fastrand::Rng::with_seed(1));
        let mesh: u32 = scene.add_mesh(&Mesh::new(&vertices).with_indices(&indices));
        for number in 0..count {
            scene.add_instance(mesh, placement(number, 100, &mut random).to_cols_array_2d())?;
        }
        Ok(scene)
    };
    let (few, many) = (scene_of(1000)?, scene_of(10_000)?);
    let rows: Vec<Row> = measure(vec![
        ("scene-1000", Box::new(Assembly::of_scene(gpu, Options::new(), &few)?)),
        ("scene-10000", Box::new(Assembly::of_scene(gpu, Options::new(), &many)?)),
    ])?;
    crate::require_area(&rows[1], rows[0].area.unwrap_or(0.0) + 4500.0 * 12_000.0)?;
    Ok(rows)
}
