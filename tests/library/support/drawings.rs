//! Figures to draw, and a ray caster that shares no code with the library.

use super::Shared;
use super::random::between;
use super::solids::Shape;
use super::{GPU, world};
use fastrand::Rng;
use glam::{DVec2, DVec3, Quat, Vec3};
use wgpu_clip::Scene;
use wgpu_clip::drawing::{self, Camera, Figure, Segment, Settings, Tracer};

pub static TRACER: Shared<Tracer> = Shared::new(|| Tracer::new(GPU.device()).unwrap());

pub const UP: [f32; 3] = [0.0, 1.0, 0.0];

pub fn front() -> Camera {
    Camera::orthographic([0.0, 0.0, -1.0], UP)
}

/// Each shape is an instance.
pub fn figure_of(shapes: &[Shape], settings: Settings) -> Figure {
    let mut scene = Scene::new();
    for shape in shapes {
        let mesh = scene.add_mesh(&shape.mesh());
        scene.add_instance(mesh, glam::Mat4::IDENTITY.to_cols_array_2d()).unwrap();
    }
    Figure::from_scene(&world(), &scene, &settings).unwrap()
}

/// From the GPU and from the CPU. Both have passed the checker.
#[track_caller]
pub fn traced(figure: &Figure, camera: &Camera) -> [Vec<Segment>; 2] {
    let both =
        [TRACER.trace_blocking(GPU.queue(), figure, camera).unwrap(), drawing::reference(figure, camera).unwrap()];
    for (segments, name) in both.iter().zip([GPU.name().as_str(), "the CPU"]) {
        let report = drawing::check(figure, camera, segments).unwrap();
        assert!(report.passed(), "on {name}, with {camera:?}: {report}");
    }
    both
}

pub fn wide(point: [f32; 3]) -> DVec3 {
    Vec3::from(point).as_dvec3()
}

pub fn length<'a>(segments: impl IntoIterator<Item = &'a Segment>) -> f64 {
    segments.into_iter().map(|segment| wide(segment.ends[0]).distance(wide(segment.ends[1]))).sum()
}

pub fn visible_length(segments: &[Segment]) -> f64 {
    length(segments.iter().filter(|segment| !segment.is_hidden))
}

pub fn rotation(random: &mut Rng) -> Quat {
    Quat::from_array([(); 4].map(|()| between(random, -1.0, 1.0))).normalize()
}

pub fn turned(shape: &Shape, by: Quat) -> Shape {
    shape.clone().mapped(|point| (by * Vec3::from(point)).into())
}

/// Boxes, rings and lone triangles that pass through each other.
pub fn heap(random: &mut Rng) -> Vec<Shape> {
    let one = |number: usize| {
        let shape = match number % 4 {
            0 => Shape::torus(0.3, 12),
            1 => Shape::soup([[[-1.5, 0.0, 0.0], [1.5, 0.2, 0.0], [0.0, 1.0, 0.3]]]),
            _ => Shape::cuboid([-0.6; 3], [(); 3].map(|()| between(random, 0.0, 1.0))),
        };
        let shift = Vec3::from([(); 3].map(|()| between(random, -1.5, 1.5)));
        turned(&shape, rotation(random)).mapped(|point| (Vec3::from(point) + shift).into())
    };
    (0..12).map(one).collect()
}

/// Boxes with whole-numbered corners, so that in a view along an axis nearly every edge is a tie.
pub fn blocks(random: &mut Rng) -> Vec<Shape> {
    let one = |_| {
        let least = [(); 3].map(|()| random.i32(-3..3) as f32);
        Shape::cuboid(least, least.map(|c| c + random.i32(1..4) as f32))
    };
    (0..10).map(one).collect()
}

/// A camera, and what a ray caster needs to know of it.
pub struct Viewer {
    pub camera: Camera,
    pub ahead: DVec3,
    /// The eye of a perspective, and the distance of its near plane.
    pub eye: Option<(DVec3, f64)>,
}

impl Viewer {
    /// Every third is orthographic, and every third from inside a heap.
    pub fn new(random: &mut Rng, round: u64) -> Self {
        let ahead = rotation(random) * Vec3::Z;
        let (eye, near) = if round % 3 == 1 { (-7.0 * ahead, 0.1) } else { (-0.8 * ahead, 0.4) };
        match round % 3 {
            0 => Self { camera: Camera::orthographic(ahead.into(), UP), ahead: ahead.as_dvec3(), eye: None },
            _ => Self {
                camera: Camera::perspective(eye.into(), ahead.into(), UP, 70.0, 1.3).with_depth_range(near, 50.0),
                ahead: ahead.as_dvec3(),
                eye: Some((eye.as_dvec3(), near.into())),
            },
        }
    }

    /// The shape that is seen first on the way to a point, and how far before the point that is.
    pub fn first_hit(&self, shapes: &[Shape], point: DVec3) -> Option<(u32, f64)> {
        let (direction, reach) = match self.eye {
            Some((eye, near)) => {
                ((eye - point).normalize(), eye.distance(point) * (1.0 - near / self.ahead.dot(point - eye)))
            }
            None => (-self.ahead, f64::INFINITY),
        };
        let distance_to = |corners: [[f32; 3]; 3]| {
            let [a, b, c] = corners.map(wide);
            let DVec3 { x, y, z } = glam::DMat3::from_cols(b - a, c - a, -direction).inverse() * (point - a);
            (x >= 0.0 && y >= 0.0 && x + y <= 1.0 && z < reach).then_some(z)
        };
        let hits = (0..)
            .zip(shapes)
            .flat_map(|(number, shape)| shape.triangles().filter_map(distance_to).map(move |hit| (number, hit)));
        hits.max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

pub fn area(ring: &[DVec2]) -> f64 {
    (0..ring.len()).map(|k| ring[k].perp_dot(ring[(k + 1) % ring.len()])).sum::<f64>() / 2.0
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found}, not {expected}");
}
