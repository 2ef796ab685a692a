//! Keeping what is outside a volume.

use crate::support::caps::rounds;
use crate::support::exact::{self, FRUSTUM, Point, float, ratio};
use crate::support::random::{self, KINDS, Kind};
use crate::support::scenes;
use crate::support::solids::Shape;
use crate::support::*;
use num_rational::BigRational as Ratio;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;
use wgpu_clip::*;

fn outlined(options: Options) -> Options {
    options.with_outlines(true).with_edge_flags(true)
}

/// One for each precision. Tests share them, and so their pipelines.
fn full() -> [Options; 2] {
    [tagged(), high()].map(outlined)
}

fn key(position: Position) -> [u32; 4] {
    position.map(|c| (c + 0.0).to_bits())
}

fn lifted(shape: &Shape) -> Vec<Rich> {
    random::dress(&shape.corners().concat(), 1)
}

fn corner_of(x: f32, y: f32) -> Volume {
    Volume::everything().with_plane([1.0, 0.0, 0.0, -x]).with_plane([0.0, 1.0, 0.0, -y])
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn every_kind_of_triangle_passes_the_check_and_shares_its_new_vertices_with_the_volume() {
    let volume = Volume::clip_space();
    for (seed, kind) in (0..rounds(1) as u64).flat_map(|round| (100 * round..).zip(KINDS)) {
        let vertices = random::triangles(kind, 600, seed);
        let mesh = Mesh::new(&vertices);
        for options in full() {
            let outside = both(&rich(), options, &mesh, &volume.clone().inverted());
            let inside =
                [on_gpu(&rich(), options, &mesh, &volume), reference::clip(&rich(), options, &mesh, &volume).unwrap()];
            for (inside, outside) in inside.iter().zip(&outside) {
                let cuts = |clipped: &Clipped, [start, end]: [usize; 2]| -> BTreeSet<_> {
                    let each = |cut: &Cut| {
                        (cut.source, cut.plane % FIRST_CUTAWAY_PLANE, key(cut.ends[start]), key(cut.ends[end]))
                    };
                    clipped.outline().iter().map(each).filter(|cut| cut.2 != cut.3).collect()
                };
                let (kept, removed) = (cuts(inside, [0, 1]), cuts(outside, [1, 0]));
                // An ordinary clip drops a piece that reaches w = 0.
                let sources: BTreeSet<u32> = kept.iter().map(|cut| cut.0).collect();
                let differing: Vec<_> =
                    kept.symmetric_difference(&removed).filter(|cut| sources.contains(&cut.0)).collect();
                assert!(kept.len() > 50 && differing.is_empty(), "{kind:?} {options:?}: {differing:?}");
            }
        }
    }
}

/// Twice the area in the weights of the second and third corners, which follow the position.
fn area(ring: &[Point]) -> Ratio {
    (0..ring.len()).map(|k| (&ring[k], &ring[(k + 1) % ring.len()])).map(|(a, b)| &a[4] * &b[5] - &a[5] * &b[4]).sum()
}

/// Each output corner is named by the exact corner that rounds to it, so areas and borders are compared with no error.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_volume_and_its_cutaway_tile_the_source_exactly() {
    let mut cut_count = 0;
    for (seed, kind) in [(1, Kind::Lattice), (2, Kind::Uniform), (3, Kind::Lattice)] {
        let mut vertices = random::triangles(kind, rounds(400), seed);
        for (k, vertex) in vertices.iter_mut().enumerate() {
            vertex[3] = 2.0;
            [vertex[4], vertex[5]] = [1, 2].map(|corner| f32::from(k % 3 == corner));
        }
        let results =
            full().map(|options| both(&rich(), options, &Mesh::new(&vertices), &Volume::clip_space().inverted()));
        for (source, triangle) in (0..).zip(vertices.chunks(3)) {
            let whole: Vec<Point> = triangle.iter().map(|v| v[..6].iter().map(|&c| ratio(c)).collect()).collect();
            let inner = exact::clip(whole.clone(), &FRUSTUM);
            let edge = |k: usize| glam::Vec3::from_slice(&triangle[k]) - glam::Vec3::from_slice(&triangle[0]);
            if inner.is_empty() || edge(1).cross(edge(2)) == glam::Vec3::ZERO {
                continue;
            }
            cut_count += 1;
            for result in results.as_flattened() {
                let named = |found: [f32; 4]| -> Point {
                    let gap = |exact: &&Point| {
                        (0..2).map(|i| (float(&exact[4 + i]) - f64::from(found[i])).abs()).sum::<f64>()
                    };
                    let nearest = whole.iter().chain(&inner).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
                    assert!(gap(&nearest) < 1e-4, "{kind:?} {source} has a corner of its own");
                    nearest.clone()
                };
                let outputs = result.primitives().filter(|output| output.source() == Some(source));
                let tiles: Vec<Vec<Point>> = outputs.map(|output| output.attribute(0).map(named).collect()).collect();
                assert!(tiles.iter().all(|tile| area(tile).is_positive()), "{kind:?} {source}");
                assert_eq!(
                    tiles.iter().map(|tile| area(tile)).sum::<Ratio>() + area(&inner),
                    area(&whole),
                    "{kind:?} {source}"
                );
                // With that, they tile it if each side that has no opposite is on the source's border.
                let rings = || tiles.iter().chain([&inner]);
                let sides: Vec<_> =
                    rings().flat_map(|r| (0..r.len()).map(move |k| (&r[k], &r[(k + 1) % r.len()]))).collect();
                for &(a, b) in sides.iter().filter(|&&(a, b)| !sides.contains(&(b, a))) {
                    let weights = |p: &Point| [p[4].clone(), p[5].clone(), ratio(1.0) - &p[4] - &p[5]];
                    assert!(
                        weights(a).iter().zip(&weights(b)).any(|(a, b)| a.is_zero() && b.is_zero()),
                        "{kind:?} {source}"
                    );
                }
            }
        }
    }
    assert!(cut_count > 500);
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_closed_surface_is_open_only_along_its_outline_even_through_its_edges_and_corners() {
    let mut random = fastrand::Rng::with_seed(5);
    let grid =
        Shape::cuboid([-2.0; 3], [2.0; 3]).subdivided().and(Shape::octahedron().subdivided()).and(Shape::torus(0.5, 8));
    let vertices = lifted(&grid);
    for round in 0..rounds(30) {
        let least = [(); 3].map(|()| random.i32(-5..2) as f32 / 2.0);
        let mut cutaway = Volume::from_box(least, least.map(|c| c + random.i32(0..7) as f32 / 2.0));
        let mut volume = Volume::everything();
        if round % 3 == 1 {
            cutaway = random::with_planes(Volume::everything(), 4, round % 2 == 0, round as u64);
        } else if round % 3 == 2 {
            cutaway = cutaway.without(Side::Top).without(Side::Far);
            volume = random::with_planes(volume, 2, round % 2 == 0, round as u64);
        }
        let volume = volume.with_cutaway(cutaway);
        for result in full().map(|options| both(&rich(), options, &Mesh::new(&vertices), &volume)).as_flattened() {
            let reversed_cuts = result.outline().iter().map(|cut| [cut.ends[1], cut.ends[0]]);
            assert_eq!(unmatched(sides(&corners(result)).chain(reversed_cuts)), 0, "round {round}: {volume:?}");
        }
    }
}

#[test]
fn a_triangle_that_crosses_the_planes_but_misses_the_volume_passes_unchanged() {
    let passing = [[-3.0, 2.0, 0.0, 1.0], [-3.0, -3.0, 0.0, 1.0], [2.0, -3.0, 0.0, 1.0]];
    let touching = [[-1.0, 1.0, 0.0, 1.0], [-3.0, -3.0, 0.0, 1.0], [0.0, 0.0, 0.0, 1.0]];
    let mut vertices = random::dress(&[passing, touching].concat(), 2);
    vertices.iter_mut().for_each(|vertex| vertex[11] = 7.0);
    for options in full() {
        for result in both(&rich(), options, &Mesh::new(&vertices), &corner_of(0.0, 0.0).inverted()) {
            assert_eq!((result.stats().accepted, result.outline().len()), (2, 0));
            let words: Vec<u32> = bits(&result).into_iter().flat_map(|(_, words)| words).collect();
            assert_eq!(words, bytemuck::cast_slice::<Rich, u32>(&vertices));
        }
    }
}

#[test]
fn a_box_through_the_middle_of_a_face_leaves_a_frame_whose_edges_are_flagged() {
    let vertices = random::dress(&[[-9.0, -5.0, 0.0, 1.0], [9.0, -5.0, 0.0, 1.0], [0.0, 9.0, 0.0, 1.0]], 2);
    let volume = Volume::from_box([-1.0; 3], [1.0; 3]).inverted();
    for result in full().map(|options| both(&rich(), options, &Mesh::new(&vertices), &volume)).as_flattened() {
        let edges: Vec<Edge> = result.primitives().flat_map(|output| output.edges().unwrap()).collect();
        let count = |kind: Edge| edges.iter().filter(|&&edge| edge == kind).count();
        assert_eq!([Edge::Original, Edge::Cut, Edge::Diagonal].map(count), [3, 4, 14]);
        assert_eq!(sorted(result.outline().iter().map(|cut| cut.plane).collect()), [16, 17, 18, 19]);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn lines_and_points_keep_what_the_volume_does_not() {
    let cuboid = Volume::from_box([-1.0; 3], [1.0; 3]).without(Side::Near).without(Side::Far);
    let within = random::with_planes(Volume::everything(), 2, true, 1).with_cutaway(cuboid.clone());
    for (topology, corner_count) in [(Topology::LineList, 2), (Topology::PointList, 1)] {
        for options in [tagged(), high()].map(|options| options.with_topology(topology)) {
            for (seed, kind) in (0..).zip(KINDS) {
                let vertices = random::primitives(kind, corner_count, 500, seed);
                for volume in [&Volume::clip_space().inverted(), &within] {
                    both(&rich(), options, &Mesh::new(&vertices), volume);
                }
            }
            let vertices = random::dress(&[[-3.0, 0.0, 0.0, 1.0], [5.0, 0.0, 0.0, 1.0]], 1);
            for result in both(&rich(), options, &Mesh::new(&vertices), &cuboid.clone().inverted()) {
                let xs: Vec<f32> = corners(&result).concat().iter().map(|position| position[0]).collect();
                assert_eq!(xs, if corner_count == 2 { vec![-3.0, -1.0, 1.0, 5.0] } else { vec![-3.0, 5.0] });
            }
        }
    }
}

#[test]
fn a_cutaway_combines_with_a_camera_culling_and_projection_in_any_order() {
    let shape = Shape::torus(0.45, 14).and(Shape::cuboid([-3.0, -3.0, -0.2], [3.0, 3.0, 0.1]));
    let volume = Volume::from_matrix(camera([0.5, 1.0, 1.8], [0.3, 0.0, 0.0]))
        .with_cutaway(Volume::from_box([0.1, -0.6, -1.0], [0.9, 0.5, 1.0]).with_plane([1.0, 1.0, 0.0, 0.1]));
    let options = tagged().with_cull(Cull::Back).with_space(Space::Clip).with_order(Order::Any);
    let [on_gpu, on_cpu] = both(&world(), options, &shape.mesh(), &volume);
    assert!(classes(on_gpu.stats()) == classes(on_cpu.stats()) && on_gpu.stats().clipped > 20);
}

#[test]
fn a_capacity_gives_a_prefix_and_the_worst_case_is_enough() {
    let vertices = random::triangles(Kind::Uniform, 40, 3);
    let (clipper, volume) = (clipper(&rich(), full()[0]), Volume::clip_space().inverted());
    let all = read(&record(&clipper, &vertices, &volume, Capacity::worst_case(full()[0], &volume, 40)));
    assert!(!all.stats().overflowed && all.stats().needed > 60);
    for capacity in 1..20 {
        let some = read(&record(&clipper, &vertices, &volume, capacity));
        assert!(some.stats().overflowed && some.stats().capacity() == all.stats().capacity());
        assert_eq!(bits(&some), bits(&all)[..capacity as usize]);
        let few_vertices = read(&record(&clipper, &vertices, &volume, all.stats().capacity().with_vertices(capacity)));
        assert!(few_vertices.stats().overflowed && bits(&all).starts_with(&bits(&few_vertices)));
    }
}

#[test]
fn a_scene_settles_instances_by_their_bounds_and_spares_those_that_are_exempt() {
    let scene = scenes::of_solids(60, 4);
    let options = tagged().with_outlines(true).with_live_caps(true);
    let half = Volume::everything().with_plane([0.0, 0.3, 1.0, 0.7]);
    for volume in
        [corner_of(-0.4, -0.3).inverted(), half.with_cutaway(corner_of(0.0, -0.8)), Volume::everything().inverted()]
    {
        let on_gpu = clipper(&world(), options).clip_scene_blocking(GPU.queue(), &scene, &volume).unwrap();
        let on_cpu = reference::clip_scene(&world(), options, &scene, &volume).unwrap();
        for result in [&on_gpu, &on_cpu] {
            let report = check_scene(&world(), &scene, &volume, result).unwrap();
            assert!(report.passed() && !result.whole().is_empty(), "{report}");
        }
        assert_eq!(classes(on_gpu.stats())[..6], classes(on_cpu.stats())[..6]);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn volumes_with_a_cutaway_and_without_share_a_recording_that_was_compiled_ahead() {
    let (shape, clipper) = (Shape::torus(0.4, 30), clipper(&world(), tagged()));
    clipper.compile(GPU.queue(), &Workload::planes(2).with_many_volumes().with_cutaways()).unwrap();
    let prepared = clipper.prepare(GPU.queue(), &shape.mesh(), Grouping::ByLocation).unwrap();
    let volumes =
        [corner_of(0.2, -0.1).inverted(), corner_of(0.2, -0.1), Volume::everything(), corner_of(-2.0, -2.0).inverted()];
    let mut kept = clipper.append_buffer_with_ranges(3000, 4).unwrap();
    GPU.run(|encoder| clipper.record(encoder, &(&prepared).into(), &volumes, &mut kept)).unwrap();
    let results = GPU.read(|encoder| kept.read(encoder)).unwrap();
    for (volume, result) in volumes.iter().zip(&results) {
        assert_checks(&world(), &shape.mesh(), volume, result);
    }
    assert_eq!(results[0].stats().accepted, results[1].stats().rejected);
    assert_eq!([results[2].stats().accepted, results[3].stats().rejected], [1800; 2]);
}

#[test]
fn the_checker_finds_a_filled_hole_and_a_lost_or_doubled_triangle() {
    let triangle = [[-9.0, -5.0, 0.0], [9.0, -5.0, 0.0], [0.0, 9.0, 0.0_f32]];
    let (mesh, volume) = (Mesh::new(&triangle), Volume::from_box([-1.0; 3], [1.0; 3]).inverted());
    let right = reference::clip(&world(), tagged(), &mesh, &volume).unwrap();
    let right: Vec<[f32; 3]> = corners(&right).concat().iter().map(|&[x, y, z, _]| [x, y, z]).collect();
    for (output, fault) in [
        (triangle.to_vec(), Fault::Misplaced),
        (right[3..].to_vec(), Fault::Missing),
        ([&right[..], &right[..3]].concat(), Fault::Doubled),
    ] {
        let wrong = Clipped::from_parts(&world(), tagged(), &Mesh::new(&output), &vec![0; output.len() / 3]).unwrap();
        let report = check(&world(), &mesh, &volume, &wrong).unwrap();
        assert_eq!(report.mismatches[0].fault, fault);
        assert!(report.mismatches[0].replay.as_ref().unwrap().contains(r#""invert":true"#));
    }
}

#[test]
fn what_a_cutaway_cannot_do_is_named() {
    let (mesh, inverted) = (Mesh::new::<Position>(&[]), Volume::clip_space().inverted());
    let crowded = random::with_planes(Volume::clip_space(), 3, false, 1).with_cutaway(Volume::clip_space());
    assert_says(crowded.planes(), "15 planes");
    assert_says(inverted.clone().inverted().planes(), "more than one cutaway");
    assert_says(Volume::everything().with_plane([f32::NAN; 4]).inverted().planes(), "its cutaway: user plane 0");
    assert_says(reference::liang_barsky([[0.0; 4]; 2], &inverted), "has a cutaway");
    for (options, words) in [
        (tagged().with_topology(Topology::PolygonList), "triangle fans"),
        (tagged().with_negative_w(true), "negative w"),
    ] {
        assert_says(reference::clip(&bare(), options, &mesh, &inverted), words);
        assert_says(clipper(&bare(), options).clip_blocking(GPU.queue(), &mesh, &inverted), words);
    }
}
