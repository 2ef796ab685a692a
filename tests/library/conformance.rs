//! Pictures: our own equivalents of the Khronos clipping tests, and what those leave out.

use crate::support::solids::Shape;
use crate::support::*;
use wgpu_clip::harness::{Blend, Layer, Picture};
use wgpu_clip::*;

type Colored = [[f32; 4]; 2];
const SIZE: [u32; 2] = [200, 200];
const QUARTER: [f32; 4] = [0.25; 4];

fn colored(interpolation: Interpolation) -> VertexLayout {
    VertexLayout::xyzw(32, 0).with_attribute(16, Format::Float32x4, interpolation)
}

fn clip<T: bytemuck::Pod>(layout: &VertexLayout, vertices: &[T], volume: &Volume) -> AppendBuffer {
    record(
        &clipper(layout, tagged()),
        vertices,
        volume,
        Capacity::worst_case(tagged(), volume, vertices.len() as u32 / 3),
    )
}

/// Rasterizes with no clipping at all: a pixel shows a triangle where the ray through it has three
/// weights that are not negative. Drivers' own clippers lose depth on vast triangles, so this is the judge.
fn ray_cast(triangles: &[Colored], interpolation: Interpolation, blend: Blend) -> Picture {
    use glam::{DMat3, DVec3, DVec4};
    let widen = |v: [f32; 4]| DVec4::from_array(v.map(f64::from));
    Picture::from_fn(SIZE, |x, y| {
        let ray = DVec3::new((f64::from(x) - 99.5) / 100.0, (99.5 - f64::from(y)) / 100.0, 1.0);
        let hits = triangles.chunks(3).filter_map(|triangle| {
            let [a, b, c] = [0, 1, 2].map(|k| widen(triangle[k][0]));
            let weights = DMat3::from_cols_array(&[a.x, a.y, a.w, b.x, b.y, b.w, c.x, c.y, c.w]).inverse() * ray;
            let depth = weights.dot(DVec3::new(a.z, b.z, c.z));
            let shares = match interpolation {
                Interpolation::Perspective => weights / weights.element_sum(),
                Interpolation::Linear => weights * DVec3::new(a.w, b.w, c.w),
                _ => DVec3::X,
            };
            let color: DVec4 = (0..3).map(|k| shares[k] * widen(triangle[k][1])).sum();
            (weights.min_element() >= 0.0 && (0.0..=1.0).contains(&depth)).then_some((depth, color))
        });
        let color = match blend {
            Blend::Over => hits.fold(DVec4::ZERO, |below, (_, color)| below.lerp(color.with_w(1.0), color.w)),
            _ => hits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(DVec4::ZERO, |(_, color)| color),
        };
        color.to_array().map(|c| (255.0 * c).round() as u8)
    })
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn one_two_and_three_vertices_far_outside_in_each_of_26_directions() {
    let directions: Vec<[f32; 3]> =
        (0..27).filter(|&i| i != 13).map(|i| [i % 3, i / 3 % 3, i / 9].map(|c| c as f32 - 1.0)).collect();
    let (layout, mut random, mut covered) = (colored(Interpolation::Perspective), fastrand::Rng::with_seed(1), 0);
    for outside in 1..=3 {
        for first in 0..26 {
            let others = [first, (first + random.usize(1..26)) % 26, random.usize(..26)];
            let vertex = |k: usize| -> Colored {
                let inside = [[0.1037, -0.2113, 0.3], [-0.6171, 0.5029, 0.7], [0.4093, 0.3141, 0.45]][k];
                let [x, y, z] =
                    [0, 1, 2].map(|i| inside[i] + if k < outside { 30_000.0 * directions[others[k]][i] } else { 0.0 });
                let w = random::between(&mut random, 0.2, 16.0);
                [[x * w, y * w, z * w, w], [1.0; 4]]
            };
            let triangle = [0, 1, 2].map(vertex);
            let picture =
                GPU.render(SIZE, &[Layer::clipped(&clip(&layout, &triangle, &Volume::clip_space()))]).unwrap();
            assert_alike(
                &format!("outside-{outside}-{first}"),
                &picture,
                &ray_cast(&triangle, Interpolation::Perspective, Blend::Opaque),
                1,
                6,
            );
            covered += usize::from(picture.covered_count() > 0);
        }
    }
    assert!(covered > 30);
}

#[track_caller]
fn assert_covered_once(name: &str, pieces: &[AppendBuffer]) {
    let layers: Vec<Layer> =
        pieces.iter().map(|kept| Layer::clipped(kept).with_tint(QUARTER).with_blend(Blend::Add)).collect();
    assert_alike(name, &GPU.render(SIZE, &layers).unwrap(), &Picture::from_fn(SIZE, |_, _| [64; 4]), 0, 0);
}

fn scaled(random: &mut fastrand::Rng, [x, y]: [f32; 2]) -> Position {
    let w = random::between(random, 0.2, 16.0);
    [x * w, y * w, 0.5 * w, w]
}

#[test]
fn vast_quads_show_no_crack_and_no_doubled_pixel() {
    let mut random = fastrand::Rng::with_seed(2);
    for case in 0..24 {
        let (center, turn) = ([(); 2].map(|()| random::between(&mut random, -0.9, 0.9)), (case / 3) as f32 * 0.37);
        let (sin, cos) = turn.sin_cos();
        let point = |i: i32| [i % 3 - 1, i / 3 - 1].map(|c| 40_000.0 * c as f32);
        let grid: Vec<Position> = (0..9)
            .map(point)
            .map(|[x, y]| scaled(&mut random, [center[0] + cos * x - sin * y, center[1] + sin * x + cos * y]))
            .collect();
        let quads =
            if case % 3 == 0 { vec![[0, 2, 8, 6]] } else { [0, 1, 3, 4].map(|i| [i, i + 1, i + 4, i + 3]).to_vec() };
        let vertices: Vec<Position> =
            quads.iter().flat_map(|&[a, b, c, d]| [a, b, c, c, d, a]).map(|i| grid[i]).collect();
        assert_covered_once(&format!("quads-{case}"), &[clip(&bare(), &vertices, &Volume::clip_space())]);
    }
}

#[test]
fn a_vast_fan_shows_no_crack_and_no_doubled_pixel() {
    let mut random = fastrand::Rng::with_seed(3);
    for (case, center) in [[0.0, 0.0], [0.37, -0.81], [1.0, 1.0], [-3.0, 0.2]].into_iter().enumerate() {
        let rim = |i: i32| (i as f32 * std::f32::consts::TAU / 240.0).sin_cos();
        let rim: Vec<Position> =
            (0..240).map(rim).map(|(sin, cos)| scaled(&mut random, [70_000.0 * cos, 70_000.0 * sin])).collect();
        let hub = scaled(&mut random, center);
        let vertices: Vec<Position> = (0..240).flat_map(|i| [hub, rim[i], rim[(i + 1) % 240]]).collect();
        assert_covered_once(&format!("fan-{case}"), &[clip(&bare(), &vertices, &Volume::clip_space())]);
    }
}

#[test]
fn a_user_plane_and_its_negation_cover_each_pixel_once() {
    let mut random = fastrand::Rng::with_seed(4);
    for case in 0..12 {
        let grid: Vec<Position> =
            (0..81).map(|i| scaled(&mut random, [i % 9, i / 9].map(|c| 0.375 * c as f32 - 1.5))).collect();
        let vertices: Vec<Position> =
            (0..64).flat_map(|q| [0, 1, 10, 0, 10, 9].map(|step| grid[q + q / 8 + step])).collect();
        let plane =
            if case == 0 { [1.0, 0.0, 0.0, 0.0] } else { [(); 4].map(|()| random::between(&mut random, -1.0, 1.0)) };
        let halves =
            [plane, plane.map(|c| -c)].map(|plane| clip(&bare(), &vertices, &Volume::clip_space().with_plane(plane)));
        assert_covered_once(&format!("complement-{case}"), &halves);
    }
}

/// Each triangle has a corner at or behind the eye.
fn through_the_eye_plane(count: usize, seed: u64) -> Vec<Colored> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut vertex = |i: usize| -> Colored {
        let w =
            if i % 3 != i / 3 % 3 { random::between(&mut random, 0.6, 3.0) } else { -random.f32() * (i % 2) as f32 };
        let [x, y] = [(); 2].map(|()| random::between(&mut random, -2.0, 2.0));
        [
            [x, y, w - 0.5, w],
            [
                random::between(&mut random, 0.4, 0.6),
                random::between(&mut random, 0.4, 0.6),
                random::between(&mut random, 0.4, 0.6),
                0.5,
            ],
        ]
    };
    (0..3 * count).map(&mut vertex).collect()
}

#[test]
fn all_three_interpolations_are_right_where_w_is_not_positive() {
    let triangles = through_the_eye_plane(12, 5);
    for interpolation in [Interpolation::Perspective, Interpolation::Linear, Interpolation::Flat] {
        let picture = GPU
            .render(SIZE, &[Layer::clipped(&clip(&colored(interpolation), &triangles, &Volume::clip_space()))])
            .unwrap();
        assert!(picture.covered_count() > 10_000);
        assert_alike(
            &format!("behind-{interpolation:?}"),
            &picture,
            &ray_cast(&triangles, interpolation, Blend::Opaque),
            1,
            6,
        );
    }
}

#[test]
fn blending_that_depends_on_order_is_right() {
    let mut triangles = through_the_eye_plane(30, 6);
    (0..90).for_each(|i| {
        triangles[i][1] = [f32::from(i / 3 % 3 == 0), f32::from(i / 3 % 3 == 1), f32::from(i / 3 % 3 == 2), 0.6]
    });
    let kept = clip(&colored(Interpolation::Perspective), &triangles, &Volume::clip_space());
    let ours = GPU.render(SIZE, &[Layer::clipped(&kept).with_blend(Blend::Over)]).unwrap();
    let expected = ray_cast(&triangles, Interpolation::Perspective, Blend::Over);
    // Where two edges cross, a pixel can get a blend that no neighbour has. So edges are left out,
    // and nothing else is forgiven.
    let is_interior = |x: u32, y: u32| {
        (0..9).all(|i| expected.pixel((x + i % 3).wrapping_sub(1), (y + i / 3).wrapping_sub(1)) == expected.pixel(x, y))
    };
    let interior =
        |picture: &Picture| Picture::from_fn(SIZE, |x, y| if is_interior(x, y) { picture.pixel(x, y) } else { [0; 4] });
    assert!(interior(&expected).covered_count() > 15_000);
    assert_alike("order", &interior(&ours), &interior(&expected), 0, 0);
    triangles.reverse();
    assert!(ours.difference(&ray_cast(&triangles, Interpolation::Perspective, Blend::Over), 1).covered_count() > 5000);
}

#[test]
fn clipping_makes_no_difference_to_the_picture_and_doing_nothing_fails() {
    let (torus, layout) = (
        Shape::torus(0.4, 24),
        VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective),
    );
    let vertices: Vec<[[f32; 3]; 2]> = torus
        .indices
        .iter()
        .map(|&i| torus.points[i as usize])
        .map(|p| [p, p.map(|c| 0.5 + 0.5 * (5.0 * c).sin())])
        .collect();
    let volume = Volume::from_matrix(camera([1.0, 0.0, 0.0], [0.6, 1.0, 0.1])).with_plane([0.1, 0.0, -1.0, 0.2]);
    let compare = |volume_used: &Volume| {
        GPU.compare(SIZE, &layout, &Mesh::new(&vertices), &volume, &clip(&layout, &vertices, volume_used)).unwrap()
    };
    let honest = compare(&volume);
    (0..2).for_each(|view| assert_alike("no-difference", &honest.clipped[view], &honest.original[view], 1, 6));
    assert!(honest.passed() && honest.original[0].covered_count() > 10_000);
    let idle = compare(&Volume::everything().with_plane([0.1, 0.0, -1.0, 0.2]));
    assert!(!idle.passed() && idle.differences()[0].covered_count() <= 6);
}
