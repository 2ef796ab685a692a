//! High precision against exact rational arithmetic.

use crate::support::exact::{self, FRUSTUM, float, ratio};
use crate::support::random::{self, KINDS, Kind};
use crate::support::*;
use num_rational::BigRational;
use num_traits::Signed;
use wgpu_clip::*;

fn is_nearest(found: f32, exact: &BigRational) -> bool {
    [found.next_up(), found.next_down()]
        .iter()
        .all(|&other| (ratio(found) - exact).abs() <= (ratio(other) - exact).abs())
}

/// The corners of one piece, from its fan or segment: position, four perspective floats and two linear ones.
fn ring_of(outputs: &[(Option<u32>, Vec<u32>)], source: u32) -> Vec<Vec<f32>> {
    let own = outputs.iter().filter(|output| output.0 == Some(source));
    let vertices = own.enumerate().flat_map(|(i, output)| output.1.chunks(12).skip(if i == 0 { 0 } else { 2 }));
    vertices.map(|words| words[..10].iter().map(|&word| f32::from_bits(word)).collect()).collect()
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn every_corner_and_attribute_is_the_correctly_rounded_exact_one() {
    for (topology, corner_count) in [(Topology::TriangleList, 3), (Topology::LineList, 2)] {
        for (seed, kind) in (0..).zip([Kind::Vast, Kind::Sliver, Kind::Lattice, Kind::Grazing, Kind::Scaled]) {
            let vertices = random::primitives(kind, corner_count, 300, seed);
            let volume = random::with_planes(Volume::clip_space(), 2, kind == Kind::Lattice, seed);
            let user = volume.planes().unwrap().into_iter().skip(6).map(|(_, plane)| plane);
            let planes: Vec<[f32; 4]> = FRUSTUM.into_iter().chain(user).collect();
            let outputs = bits(&on_gpu(&rich(), high().with_topology(topology), &Mesh::new(&vertices), &volume));
            assert!(outputs.len() > 10, "{kind:?} kept {}", outputs.len());
            for (source, primitive) in (0..).zip(vertices.chunks(corner_count)) {
                if corner_count == 3 && (0..3).any(|k| primitive[k][..4] == primitive[(k + 1) % 3][..4]) {
                    continue;
                }
                let point = |v: &Rich| (0..10).map(|i| ratio(v[i]) * ratio(if i < 8 { 1.0 } else { v[3] })).collect();
                let (expected, found) =
                    (exact::clip(primitive.iter().map(point).collect(), &planes), ring_of(&outputs, source));
                assert_eq!(found.len(), expected.len(), "{kind:?}: {primitive:?}");
                for (found, expected) in found.iter().zip(&expected) {
                    for i in 0..10 {
                        let exact = if i < 8 { expected[i].clone() } else { &expected[i] / &expected[3] };
                        assert!(
                            is_nearest(found[i], &exact),
                            "{kind:?}: {} for {} in {primitive:?}",
                            found[i],
                            float(&exact)
                        );
                    }
                }
            }
        }
    }
}

/// The CPU is the same under every driver, so drivers that equal it equal each other.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn the_gpu_gives_the_same_bits_as_the_cpu() {
    let triangles = high().with_edge_flags(true).with_outlines(true);
    let variants = [
        (triangles, 3),
        (triangles.with_cull(Cull::Back).with_negative_w(true), 3),
        (high().with_topology(Topology::LineList), 2),
        (high().with_topology(Topology::PointList), 1),
    ];
    for (options, corner_count) in variants {
        for (seed, kind) in (10..).zip(KINDS) {
            let vertices = random::primitives(kind, corner_count, 700, seed);
            let volume = random::with_planes(Volume::clip_space(), 1 + seed as usize % 8, kind == Kind::Lattice, seed);
            let [gpu, cpu] = both(&rich(), options, &Mesh::new(&vertices), &volume);
            assert_eq!(classes(gpu.stats()), classes(cpu.stats()), "{kind:?}, {options:?}");
            assert!(bits(&gpu) == bits(&cpu) && gpu.outline() == cpu.outline(), "{kind:?}, {options:?}");
            assert!(gpu.primitives().map(|p| p.edges()).eq(cpu.primitives().map(|p| p.edges())));
        }
    }
}

#[test]
fn past_the_limit_of_exactness_the_bits_still_agree() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut wild = |c: f32| c * 10_f32.powf(random::between(&mut random, -29.0, 29.0));
    let mut vertices = random::triangles(Kind::Uniform, 3000, 1);
    vertices.iter_mut().for_each(|vertex| vertex[..10].iter_mut().for_each(|c| *c = wild(*c)));
    let volume = Volume::clip_space().with_plane([wild(1.0), wild(1.0), wild(-1.0), wild(1.0)]);
    let gpu = on_gpu(&rich(), high(), &Mesh::new(&vertices), &volume);
    assert!(gpu.stats().clipped > 100);
    let cpu = reference::clip(&rich(), high(), &Mesh::new(&vertices), &volume).unwrap();
    assert_eq!(classes(gpu.stats()), classes(cpu.stats()));
    bits(&gpu).iter().zip(&bits(&cpu)).for_each(|(gpu, cpu)| assert_eq!(gpu, cpu));
}

#[test]
fn a_line_from_far_ahead_to_far_behind_ends_on_the_far_plane() {
    let line: [Position; 2] = [[0.0, 0.0, 0.1, 1e8], [0.0, 0.0, 0.1, -1e8]];
    for options in [high(), tagged()] {
        for result in both(&bare(), options.with_topology(Topology::LineList), &Mesh::new(&line), &Volume::clip_space())
        {
            assert_eq!(corners(&result), [[line[0], [0.0, 0.0, 0.1, 0.1]]]);
        }
    }
}

/// The shared edge of two triangles runs exactly through two corners of the first box. The second box is off the
/// origin, and far narrower than an ulp of the larger triangles.
#[test]
fn vast_triangles_leave_no_gap_in_a_small_box() {
    let area = |t: &Vec<Position>| {
        ((t[1][0] - t[0][0]) * (t[2][1] - t[0][1]) - (t[1][1] - t[0][1]) * (t[2][0] - t[0][0])) / 2.0
    };
    for volume in
        [Volume::from_box([-1.0, -1.0, 0.0], [1.0; 3]), Volume::from_box([100.0, -9.0, 0.0], [101.0, -5.0, 1.0])]
    {
        for reach in [1e4_f32, 1e5, 1e6, 1e7, 1e8, 4e9, 1e20] {
            let [a, b, c, d] =
                [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| [x * reach, y * reach, 0.5, 1.0]);
            let kept = on_gpu(&bare(), tagged(), &Mesh::new(&[a, b, c, a, c, d]), &volume);
            let covered: f32 = corners(&kept).iter().map(area).sum();
            assert!((covered - 4.0).abs() < 1e-5, "{reach}: {covered}");
        }
    }
}

/// The most work that one invocation can get must stay under lavapipe's silent limit on loop rounds.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn sixteen_attributes_on_fourteen_corners_are_all_written() {
    let layout = (1..=16).fold(VertexLayout::xyzw(272, 0), |layout, i| {
        layout.with_attribute(16 * i, Format::Float32x4, Interpolation::Linear)
    });
    let vertex = |k: usize| -> [f32; 68] {
        let (sin, cos) = (k as f32 * std::f32::consts::TAU / 3.0).sin_cos();
        std::array::from_fn(|i| if i < 4 { [cos, sin, 0.5, 1.0][i] } else { (1.1 + i as f32) * [1.3, 1e-17, 1e-33][k] })
    };
    let vertices = [vertex(0), vertex(1), vertex(2)].repeat(16);
    let volume = (0..8).fold(Volume::from_box([-0.49, -0.5, 0.0], [0.505, 0.5, 1.0]), |volume, i| {
        let (sin, cos) = [0.4_f32, 0.7, 1.3, 2.0, 2.5, -0.5, -2.0, -2.5][i].sin_cos();
        volume.with_plane([-cos, -sin, 0.0, 0.5])
    });
    let gpu = on_gpu(&layout, high(), &Mesh::new(&vertices), &volume);
    let cpu = reference::clip(&layout, high(), &Mesh::new(&vertices), &volume).unwrap();
    assert_eq!(gpu.stats().needed, 16 * 12);
    assert!(bits(&gpu) == bits(&cpu));
}

#[test]
fn world_space_input_is_exact_against_the_volumes_own_planes() {
    let vertices: Vec<[f32; 3]> = random::triangles(Kind::Vast, 1000, 2).iter().map(|v| [v[0], v[2], v[1]]).collect();
    let volume = Volume::from_matrix(camera([0.0, 2.0, 0.0], [1.0, 1.0, 2.0]));
    let [gpu, cpu] = both(&world(), high(), &Mesh::new(&vertices), &volume);
    assert!(gpu.stats().clipped > 50 && bits(&gpu) == bits(&cpu));
}

/// Nearly all of these corners are settled by estimates, a few of them narrowly.
#[test]
fn the_estimates_of_many_ordinary_triangles_give_the_exact_bits() {
    let large = random::triangles(Kind::Uniform, crate::support::caps::rounds(4000), 20);
    // Triangles a thousandth of the size, round a point that is on two planes.
    let shrink = |v: &Rich| std::array::from_fn(|i| if i < 4 { [1.0, 0.3, 0.0, 1.0][i] + 1e-3 * v[i] } else { v[i] });
    let small: Vec<Rich> = large.iter().map(shrink).collect();
    for (vertices, user_planes) in [(large, 2), (small, 0)] {
        let volume = random::with_planes(Volume::clip_space(), user_planes, false, 20);
        let mesh = Mesh::new(&vertices);
        let (gpu, cpu) =
            (on_gpu(&rich(), high(), &mesh, &volume), reference::clip(&rich(), high(), &mesh, &volume).unwrap());
        assert!(gpu.stats().clipped > 500, "{:?}", gpu.stats());
        assert!(bits(&gpu) == bits(&cpu), "on {}", GPU.name());
    }
}
