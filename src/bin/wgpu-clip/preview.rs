//! The picture of a clip: the camera's view, or the whole model, beside what was kept, seen from outside.

use crate::Outcome;
use crate::model::{LINES, Model, POINTS, TOPOLOGIES, TRIANGLES, area_vector};
use glam::camera::rh::{proj::directx, view};
use glam::{DVec3, Mat4, Vec3, Vec4};
use std::collections::HashSet;
use wgpu_clip::harness::{Blend, Gpu, Layer, Picture};
use wgpu_clip::{Cut, Format, Interpolation, Mesh, VertexLayout, Volume};

const PANEL_HEIGHT: u32 = 560;
/// A multiple of 2 and 3 that keeps each buffer well under the default limit.
const VERTICES_IN_A_LAYER: usize = 6 << 20;

#[derive(Clone, Copy)]
pub struct Camera {
    pub eye: Vec3,
    pub target: Vec3,
    pub fov_degrees: f32,
    pub aspect: f32,
    pub near: f32,
    pub far: f32,
}

impl Camera {
    pub fn matrix(&self) -> Mat4 {
        let (forward, fov) = (self.target - self.eye, self.fov_degrees.to_radians());
        let up = if forward.x.hypot(forward.z) > 1e-6 * forward.y.abs() { Vec3::Y } else { Vec3::NEG_Z };
        let projection = match self.far.is_finite() {
            true => directx::perspective(fov, self.aspect, self.near, self.far),
            false => directx::perspective_infinite(fov, self.aspect, self.near),
        };
        projection * view::look_at_mat4(self.eye, self.target, up)
    }

    /// The twelve edges of the frustum, cut off at `reach`.
    fn edges(&self, reach: f32) -> Vec<Vec3> {
        let inverse = Self { far: self.far.min(reach.max(2.0 * self.near)), ..*self }.matrix().as_dmat4().inverse();
        let corner = |i: usize| {
            inverse.project_point3([(i & 1) as f64 * 2.0 - 1.0, (i & 2) as f64 - 1.0, (i >> 2) as f64].into()).as_vec3()
        };
        (0..8)
            .flat_map(|i| [1, 2, 4].into_iter().filter(move |bit| i & bit == 0).flat_map(move |bit| [i, i | bit]))
            .map(corner)
            .collect()
    }
}

/// The centre and radius of bounds. Nothing, or one point, gets a radius of 1.
pub fn sphere(bounds: Option<[Vec3; 2]>) -> (Vec3, f32) {
    let [least, most] = bounds.unwrap_or_default().map(|corner| corner.as_dvec3());
    let radius = (least.distance(most) / 2.0) as f32;
    (least.midpoint(most).as_vec3(), if radius > 0.0 { radius } else { 1.0 })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Whole,
    Cut,
    Cap,
}

/// A triangle with no source is a cap.
pub fn kinds(sources: impl Iterator<Item = Option<u32>>, outline: &[Cut]) -> Vec<Kind> {
    let cut: HashSet<u32> = outline.iter().map(|segment| segment.source).collect();
    sources
        .map(|source| source.map_or(Kind::Cap, |source| if cut.contains(&source) { Kind::Cut } else { Kind::Whole }))
        .collect()
}

pub fn segments(outline: &[Cut]) -> Vec<[Vec3; 2]> {
    outline.iter().map(|cut| cut.ends.map(|end| Vec3::from_slice(&end))).collect()
}

#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
struct Painted([f32; 3], [u8; 4]);

fn paint(position: Vec3, color: Vec4) -> Painted {
    Painted(position.into(), color.to_array().map(|channel| (255.0 * channel).round() as u8))
}

/// Lit from both sides, so that the inside of an open shell shows.
fn shade(model: &Model, kinds: &[Kind]) -> Vec<Painted> {
    let mut painted: Vec<Painted> = Vec::with_capacity(model.indices[TRIANGLES].len());
    for (i, (corners, triangle)) in model.indices[TRIANGLES].chunks(3).zip(model.triangles()).enumerate() {
        for vertex in corners.iter().map(|&index| model.vertices[index as usize]) {
            let normal = Vec3::from(vertex.normal).normalize_or(area_vector(triangle).normalize_or_zero().as_vec3());
            let light = 0.38
                + 0.47 * normal.dot(Vec3::new(0.45, 0.8, 0.4)).abs()
                + 0.2 * normal.dot(Vec3::new(-0.7, 0.1, 0.7)).abs();
            let own = if model.has.colors { Vec3::from_slice(&vertex.color) } else { Vec3::new(0.72, 0.78, 0.86) };
            let color = match kinds.get(i) {
                Some(Kind::Cut) => own.lerp(Vec3::new(1.0, 0.5, 0.1), 0.85),
                Some(Kind::Cap) => Vec3::new(0.95, 0.3, 0.35),
                _ => own,
            };
            painted.push(paint(vertex.position.into(), (color * light).extend(1.0)));
        }
    }
    painted
}

fn plain(points: impl IntoIterator<Item = Vec3>, color: [f32; 3]) -> Vec<Painted> {
    points.into_iter().map(|point| paint(point, Vec3::from(color).extend(1.0))).collect()
}

/// Points, lines and triangles.
fn paint_model(model: &Model, kinds: &[Kind]) -> [Vec<Painted>; 3] {
    let [points, lines] =
        [POINTS, LINES].map(|kind| plain(model.indices[kind].iter().map(|&i| model.position(i)), [0.4, 0.9, 0.7]));
    [points, lines, shade(model, kinds)]
}

pub struct Preview<'a> {
    pub original: &'a Model,
    pub kept: &'a Model,
    pub kinds: &'a [Kind],
    pub outline: &'a [[Vec3; 2]],
    pub camera: Option<Camera>,
    pub volume: &'a Volume,
    pub is_inverted: bool,
}

impl Preview<'_> {
    pub fn draw(&self, gpu: &Gpu) -> Outcome<Picture> {
        let (original, mut kept) = (paint_model(self.original, &[]), paint_model(self.kept, self.kinds));
        let outside = self.outside_view()?;
        let left = match self.camera {
            Some(camera) if !self.is_inverted => panel(gpu, camera, &kept, &[])?,
            _ => panel(gpu, self.framing(outside.eye - outside.target, self.original.bounds()), &original, &[])?,
        };
        kept[LINES].extend(plain(self.outline.as_flattened().iter().copied(), [1.0, 0.93, 0.5]));
        if let Some(camera) = self.camera {
            let (center, radius) = sphere(self.kept.bounds());
            kept[LINES].extend(plain(camera.edges(camera.eye.distance(center) + radius), [0.45, 0.75, 1.0]));
        }
        Ok(left.beside(&panel(gpu, outside, &kept, &original[TRIANGLES])?))
    }

    /// From beside the camera, or from where the planes have opened the model.
    fn outside_view(&self) -> Outcome<Camera> {
        let (mut bounds, mut direction) = (self.kept.bounds().or(self.original.bounds()), Vec3::new(0.6, 0.5, 0.8));
        let planes: Vec<(u32, [f32; 4])> = self.volume.planes()?;
        if let Some(Camera { eye, target, .. }) = self.camera {
            let forward = (target - eye).normalize();
            direction = forward.cross(Vec3::Y).normalize_or(Vec3::X) - 0.55 * forward + 0.75 * Vec3::Y;
            bounds = bounds.map(|[least, most]| [least.min(eye), most.max(eye)]);
        } else if self.is_inverted {
            direction = 0.4 * direction + self.toward_cutaway();
        } else if let Some(&(_, [a, b, c, _])) = planes.iter().find(|(id, _)| *id >= 6) {
            direction = 0.5 * direction - Vec3::new(a, b, c).normalize_or_zero();
        }
        Ok(self.framing(direction, bounds))
    }

    /// From the middle of the model to where it has lost its surface.
    fn toward_cutaway(&self) -> Vec3 {
        let (center, _) = sphere(self.original.bounds());
        let moment = |model: &Model, kinds: &[Kind]| -> DVec3 {
            let surface = model.triangles().enumerate().filter(|&(i, _)| kinds.get(i) != Some(&Kind::Cap));
            surface
                .map(|(_, [a, b, c])| area_vector([a, b, c]).length() * ((a + b + c) / 3.0 - center).as_dvec3())
                .sum()
        };
        (moment(self.original, &[]) - moment(self.kept, self.kinds)).normalize_or_zero().as_vec3()
    }

    fn framing(&self, direction: Vec3, bounds: Option<[Vec3; 2]>) -> Camera {
        let ((target, radius), (_, whole)) = (sphere(bounds), sphere(self.original.bounds()));
        let (distance, aspect) = if self.camera.is_some() { (2.3 * radius, 1.4) } else { (3.6 * radius, 1.2) };
        Camera {
            eye: target + direction.normalize_or(Vec3::Z) * distance,
            target,
            fov_degrees: 32.0,
            aspect,
            near: radius / 2.0,
            far: distance + radius + 2.0 * whole,
        }
    }
}

/// Drawn at twice the size and averaged down. `ghost` shows faintly behind the rest.
fn panel(gpu: &Gpu, camera: Camera, solid: &[Vec<Painted>; 3], ghost: &[Painted]) -> Outcome<Picture> {
    let size = [(PANEL_HEIGHT as f32 * camera.aspect.clamp(0.25, 4.0)) as u32, PANEL_HEIGHT];
    let layout = VertexLayout::xyz(16, 0).with_attribute(12, Format::Unorm8x4, Interpolation::Perspective);
    let layer = |vertices, kind: usize, matrix: Mat4| {
        Layer::mesh(Mesh::new::<Painted>(vertices), &layout, TOPOLOGIES[kind]).with_matrix(matrix.to_cols_array_2d())
    };
    let faint = ghost
        .chunks(VERTICES_IN_A_LAYER)
        .map(|part| layer(part, TRIANGLES, camera.matrix()).with_blend(Blend::Over).with_tint([0.8, 0.85, 1.0, 0.07]));
    let mut layers: Vec<Layer> = faint.collect();
    layers.extend(solid[TRIANGLES].chunks(VERTICES_IN_A_LAYER).map(|part| layer(part, TRIANGLES, camera.matrix())));
    // Lines and points are thickened by drawing them four times, and pulled a little toward the eye.
    for (kind, [x, y]) in [LINES, POINTS]
        .into_iter()
        .flat_map(|kind| [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]].map(|shift| (kind, shift)))
    {
        let nearer = Camera { near: camera.near * 1.003, ..camera }.matrix();
        let matrix = Mat4::from_translation(Vec3::new(x / size[0] as f32, y / size[1] as f32, 0.0)) * nearer;
        layers.extend(solid[kind].chunks(VERTICES_IN_A_LAYER).map(|part| layer(part, kind, matrix)));
    }
    let large = gpu.render(size.map(|length| 2 * length), &layers)?;
    Ok(Picture::from_fn(size, |x, y| {
        let samples = [(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|(dx, dy)| Vec4::from(large.pixel(2 * x + dx, 2 * y + dy).map(f32::from)));
        let (mean, sky) = (
            samples.iter().sum::<Vec4>() / 4.0,
            Vec3::new(16.0, 19.0, 28.0).lerp(Vec3::new(30.0, 36.0, 52.0), y as f32 / size[1] as f32),
        );
        (mean.truncate() + sky * (1.0 - mean.w / 255.0)).extend(255.0).to_array().map(|channel| channel.round() as u8)
    }))
}
