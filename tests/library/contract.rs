//! The points of the contract that concern geometry.

use crate::support::random::{self, KINDS, Kind};
use crate::support::*;
use wgpu_clip::*;

#[test]
fn every_kind_of_triangle_passes_the_checker() {
    for (seed, kind) in (0..).zip(KINDS) {
        let vertices = random::triangles(kind, 4000, seed);
        for planes in [0, 8] {
            let volume = random::with_planes(Volume::clip_space(), planes, kind == Kind::Lattice, seed);
            let [gpu, _] = both(&rich(), tagged(), &Mesh::new(&vertices), &volume);
            assert!(gpu.stats().clipped > 100, "{kind:?} cut only {}", gpu.stats().clipped);
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn depth_ranges_and_sides_that_are_off_pass_the_checker() {
    let vertices = random::triangles(Kind::Uniform, 2000, 1);
    let needed = |volume: Volume| both(&rich(), tagged(), &Mesh::new(&vertices), &volume)[0].stats().needed;
    let whole = Volume::clip_space;
    let mut counts = vec![
        needed(whole()),
        needed(whole().with_depth(Depth::MinusOneToOne)),
        needed(whole().with_depth(Depth::Unclipped)),
    ];
    counts.extend([Side::Left, Side::Right, Side::Bottom, Side::Top].map(|side| needed(whole().without(side))));
    assert!(counts[1..].iter().all(|&count| count != counts[0]), "{counts:?}");
    assert_eq!(needed(whole().without(Side::Near).without(Side::Far)), counts[2]);
}

#[test]
fn world_space_triangles_pass_the_checker_under_a_camera_and_a_box() {
    let vertices = random::triangles(Kind::Uniform, 3000, 2);
    let frustum = Volume::from_matrix(camera([0.3, 0.2, 1.5], [0.0; 3]));
    for volume in [
        frustum.clone(),
        random::with_planes(frustum, 3, false, 2),
        Volume::from_box([-1.0, -0.7, 0.1], [1.3, 0.9, 1.2]),
    ] {
        assert!(both(&rich_world(), tagged(), &Mesh::new(&vertices), &volume)[0].stats().clipped > 300);
    }
}

#[test]
fn what_is_inside_passes_bit_for_bit() {
    let odd = [[-0.0, 1e-42, 0.0, 1.0], [1.0, -1.0, 1.0, 1.0], [1.0, -1.0, 1.0, 1.0]];
    let mut vertices = random::dress(&odd, 3);
    vertices[1][5] = f32::from_bits(0x7fa0_1234);
    for result in both(&rich(), tagged(), &Mesh::new(&vertices), &Volume::clip_space()) {
        assert_eq!(bits(&result), [(Some(0), bytemuck::cast_slice(&vertices).to_vec())]);
    }
}

#[test]
fn a_vertex_on_a_plane_is_emitted_once() {
    let triangle: [Position; 3] = [[1.0, 0.0, 0.5, 1.0], [0.0, 0.5, 0.5, 1.0], [2.0, 1.0, 0.5, 1.0]];
    for result in both(&bare(), tagged(), &Mesh::new(&triangle), &Volume::clip_space()) {
        assert_eq!(corners(&result), [[triangle[0], triangle[1], [1.0, 0.75, 0.5, 1.0]]]);
    }
}

/// The two triangles of each pair share an edge, from any starting corner. What is left of that edge,
/// and the attributes on it, must be the same in both.
fn assert_shared_edges_get_the_same_bits(options: Options) {
    let layout = VertexLayout::xyzw(48, 0)
        .with_attribute(16, Format::Float32x4, Interpolation::Perspective)
        .with_attribute(32, Format::Float32x2, Interpolation::Linear)
        .with_attribute(40, Format::Unorm8x4, Interpolation::Linear);
    let options = options.with_edge_flags(true).with_outlines(true);
    for (seed, kind) in (0..).zip(KINDS) {
        // A tetrahedron's six edges are each shared. With w > 0 throughout, no piece is dropped.
        let mut vertices = random::triangles(kind, 1200, seed);
        vertices.iter_mut().for_each(|v| (v[3], v[11]) = (if v[3] == 0.0 { 1.0 } else { v[3].abs() }, 0.0));
        let faces = [0, 1, 2, 3, 1, 0, 2, 1, 3, 2, 3, 0];
        let indices: Vec<u32> = (0..vertices.len() as u32 / 4).flat_map(|t| faces.map(|i| 4 * t + i)).collect();
        let mesh = Mesh::new(&vertices).with_indices(&indices);
        for planes in [0, 4] {
            let volume = random::with_planes(Volume::clip_space(), planes, kind == Kind::Lattice, seed);
            let result = on_gpu(&layout, options, &mesh, &volume);
            let caps = result.outline().iter().map(|cut| [cut.ends[1], cut.ends[0]]);
            assert_eq!(unmatched(sides(&corners(&result)).chain(caps)), 0, "{kind:?}, {planes} planes, {options:?}");

            let mut seen = std::collections::HashMap::new();
            for (source, words) in bits(&result).into_iter().filter(|_| kind == Kind::Uniform) {
                for vertex in words.chunks(12) {
                    assert_eq!(
                        seen.entry((source.unwrap() / 4, vertex[..4].to_vec())).or_insert(vertex.to_vec()),
                        vertex
                    );
                }
            }
        }
    }
}

#[test]
fn a_shared_edge_gets_the_same_bits_in_both_triangles() {
    assert_shared_edges_get_the_same_bits(tagged());
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_shared_edge_gets_the_same_bits_in_high_precision_too() {
    assert_shared_edges_get_the_same_bits(high());
}

#[test]
fn culling_splits_the_kept_triangles_into_front_and_back() {
    let vertices = random::triangles(Kind::Uniform, 2000, 4);
    let views =
        [(rich(), Volume::clip_space()), (rich_world(), Volume::from_matrix(camera([0.5, 0.5, 2.0], [0.0; 3])))];
    for (layout, volume) in views {
        let kept = |cull, front| {
            let [gpu, cpu] =
                both(&layout, tagged().with_cull(cull).with_front_face(front), &Mesh::new(&vertices), &volume);
            assert_eq!(classes(gpu.stats()), classes(cpu.stats()));
            bits(&gpu)
        };
        let (front, back) = (kept(Cull::Back, FrontFace::Ccw), kept(Cull::Front, FrontFace::Ccw));
        assert!(front.len() > 200 && back.len() > 200);
        assert_eq!(kept(Cull::Back, FrontFace::Cw), back);
        assert_eq!(sorted([front, back].concat()), sorted(kept(Cull::None, FrontFace::Ccw)));
    }
}

#[test]
fn facing_is_right_at_every_size_and_edge_on_is_back() {
    for scale in [1e-30, 1.0, 1e30_f32] {
        for size in [1e-6, 0.25, 3.0_f32] {
            let at = |x: f32, y: f32| [0.5 + size * x, 0.25 + size * y, 0.5, 1.0].map(|c| c * scale);
            let triangles = [
                at(0., 0.),
                at(1., 0.),
                at(0., 1.),
                at(0., 0.),
                at(0., 1.),
                at(1., 0.),
                at(0., 0.),
                at(1., 0.),
                at(0., 0.),
            ];
            for options in [tagged(), high()] {
                for result in
                    both(&bare(), options.with_cull(Cull::Back), &Mesh::new(&triangles), &Volume::clip_space())
                {
                    assert_eq!((result.stats().culled, bits(&result)[0].0), (2, Some(0)), "scale {scale}, size {size}");
                }
            }
        }
    }
}

#[test]
fn input_order_repeats_to_the_last_bit_and_any_order_has_the_same_triangles() {
    let vertices = random::triangles(Kind::Uniform, 20_000, 5);
    let run = |order| record(&clipper(&rich(), tagged().with_order(order)), &vertices, &Volume::clip_space(), 40_000);
    let raw = |kept: &AppendBuffer| {
        [kept.vertex_buffer(), kept.index_buffer(), kept.tag_buffer()].map(|b| GPU.read_buffer(b).unwrap())
    };
    let (first, any) = (run(Order::Input), read(&run(Order::Any)));
    assert!(raw(&first) == raw(&run(Order::Input)));
    assert_checks(&rich(), &Mesh::new(&vertices), &Volume::clip_space(), &any);
    assert_eq!(any.stats(), read(&first).stats());
    assert!(sorted(bits(&any)) == sorted(bits(&read(&first))));
}

#[test]
fn invalid_triangles_are_counted_and_leave_the_others_alone() {
    let mut vertices = random::triangles(Kind::Uniform, 100, 6);
    let mut indices: Vec<u32> = (0..300).collect();
    let clean = bits(&on_gpu(&rich(), tagged(), &Mesh::new(&vertices).with_indices(&indices), &Volume::clip_space()));
    for (i, bad) in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 2_f32.powi(120)].into_iter().enumerate() {
        vertices[4 * i][i] = bad;
    }
    (indices[30], indices[34]) = (300, u32::MAX);
    let [gpu, cpu] = both(&rich(), tagged(), &Mesh::new(&vertices).with_indices(&indices), &Volume::clip_space());
    assert_eq!((gpu.stats().invalid, cpu.stats().invalid), (6, 6));
    assert_eq!(
        bits(&gpu),
        clean.into_iter().filter(|(source, _)| ![0, 1, 2, 4, 10, 11].contains(&source.unwrap())).collect::<Vec<_>>()
    );
}

#[test]
fn an_overflow_draws_a_prefix_and_one_retry_succeeds() {
    let vertices = random::triangles(Kind::Uniform, 500, 7);
    for order in [Order::Input, Order::Any] {
        let clipper = clipper(&rich(), tagged().with_order(order));
        let run = |capacity: Capacity| read(&record(&clipper, &vertices, &Volume::clip_space(), capacity));
        let full = run(Capacity::worst_case(tagged(), &Volume::clip_space(), 500));
        let (needed, all) = (full.stats().needed, bits(&full));
        assert!(!full.stats().overflowed);
        for capacity in
            [0, 1, 77, needed - 1].map(Capacity::from).into_iter().chain([Capacity::from(needed).with_vertices(100)])
        {
            let short = run(capacity);
            let drawn = bits(&short);
            assert!(short.stats().overflowed && short.stats().needed == needed);
            if order == Order::Input {
                assert_eq!(drawn, all[..drawn.len()]);
                assert!(capacity.primitive_count() == needed || drawn.len() == capacity.primitive_count() as usize);
            }
            assert!(drawn.iter().all(|triangle| all.contains(triangle)));
            let retry = run(short.stats().capacity());
            assert!(!retry.stats().overflowed && sorted(bits(&retry)) == sorted(all.clone()));
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_capacity_holds_that_many_primitives_even_if_it_ends_inside_a_piece() {
    let nine_corners: [Position; 3] = [[1.5, -1.5, 0.5, 1.0], [0.0, 1.5, -0.25, 1.0], [-1.5, 0.0, 1.25, 1.0]];
    let vertices = random::dress(&nine_corners.repeat(3000), 1);
    let flagged = tagged().with_edge_flags(true);
    for options in [flagged, flagged.with_order(Order::Any), high()] {
        let clipper = clipper(&rich(), options);
        let run = |capacity: Capacity| read(&record(&clipper, &vertices, &Volume::clip_space(), capacity));
        let triangles = |kept: &Clipped| bits(kept).into_iter().zip(kept.primitives().map(|t| t.edges())).collect();
        let full = run(21_000.into());
        let all: std::collections::HashSet<_> = Vec::into_iter(triangles(&full)).collect();
        for count in [1, 2, 3, 7, 8, 100, 20_999] {
            let short = run(count.into());
            assert_eq!((short.primitives().len(), short.stats().capacity()), (count as usize, full.stats().capacity()));
            assert!(short.stats().overflowed && triangles(&short).iter().all(|triangle| all.contains(triangle)));
        }
        for (vertex_count, expected) in [(0, 0), (2, 0), (3, 1), (8, 6)] {
            let one = read(&record(
                &clipper,
                &vertices[..3],
                &Volume::clip_space(),
                Capacity::from(7).with_vertices(vertex_count),
            ));
            assert!(one.stats().overflowed && one.primitives().len() == expected);
        }
    }
}

#[test]
fn the_worst_case_is_reached_by_a_triangle_that_all_six_planes_cut() {
    let triangle: [Position; 3] = [[1.5, -1.5, 0.5, 1.0], [0.0, 1.5, -0.25, 1.0], [-1.5, 0.0, 1.25, 1.0]];
    let worst = Capacity::worst_case(tagged(), &Volume::clip_space(), 1);
    assert_eq!(
        read(&record(&clipper(&bare(), tagged()), &triangle, &Volume::clip_space(), worst)).stats().capacity(),
        worst
    );
    assert_eq!(worst.primitive_count(), 7);
}

#[test]
fn triangles_near_ties_pass_the_checker_and_give_the_same_counts_in_any_order() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut vertices: Vec<Position> = Vec::new();
    for (seed, kind) in (0..).zip(KINDS) {
        for triangle in random::triangles(kind, caps::rounds(12_000), seed).chunks(3) {
            let size = 10_f32.powf(-1.0 - 6.5 * random.f32());
            let corner = [[1.0, 1.0, 0.5, 1.0], [1.0, -1.0, 0.0, 1.0], [1.0, 0.3, 0.5, 1.0]][random.usize(..3)];
            let way = random.u8(..4);
            vertices.extend(triangle.iter().map(|p| {
                std::array::from_fn(|i| match way {
                    0 => p[i] + size * (random.f32() - 0.5) * p[3].abs().max(p[i].abs()),
                    1 => corner[i] + size * p[i],
                    2 if i == 3 => size * p[i],
                    _ => p[i],
                })
            }));
        }
    }
    let options = tagged().with_outlines(true);
    let (mesh, volume) = (Mesh::new(&vertices), Volume::clip_space());
    let [ordered, any] =
        [options, options.with_order(Order::Any)].map(|options| on_gpu(&bare(), options, &mesh, &volume));
    assert_checks(&bare(), &mesh, &volume, &ordered);
    assert!(ordered.stats() == any.stats() && any.stats().clipped > 10_000, "{:?}", ordered.stats());
}

/// A crack would be an edge with no partner that is not a cut.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_closed_surface_has_no_crack_between_nearly_parallel_planes() {
    let mut random = fastrand::Rng::with_seed(7);
    let shape = solids::Shape::octahedron().subdivided().subdivided().and(solids::Shape::torus(0.5, 12));
    let vertices: Vec<Position> = shape.corners().concat();
    for round in 0..caps::rounds(200) {
        let normal = [(); 3].map(|()| random::between(&mut random, -1.0, 1.0));
        // Every other plane passes within rounding of a vertex.
        let through = vertices[random.usize(..vertices.len())].map(|c| if round % 2 == 0 { c } else { 0.3 * c });
        let plane = [normal[0], normal[1], normal[2], -(0..3).map(|i| normal[i] * through[i]).sum::<f32>()];
        let change = 10_f32.powf(random::between(&mut random, -8.0, -3.0));
        let twins = [(); 5].map(|()| plane.map(|c| c + change * random::between(&mut random, -1.0, 1.0)));
        let volume = twins.into_iter().fold(Volume::everything(), Volume::with_plane);
        for result in both(&bare(), tagged().with_outlines(true), &Mesh::new(&vertices), &volume) {
            let reversed_cuts = result.outline().iter().map(|cut| [cut.ends[1], cut.ends[0]]);
            assert_eq!(unmatched(sides(&corners(&result)).chain(reversed_cuts)), 0, "round {round}: {volume:?}");
        }
    }
}

/// One plane has pipelines of its own. A second plane that keeps everything brings in the general ones.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn one_plane_gives_the_same_bits_as_that_plane_among_several() {
    let options = tagged().with_edge_flags(true).with_outlines(true);
    for (seed, kind) in (0..).zip(KINDS) {
        let vertices = random::triangles(kind, 3000, seed);
        let mesh = Mesh::new(&vertices);
        for (layout, options) in [(rich(), options.with_negative_w(true)), (rich_world(), options)] {
            for plane in [[-1.0, 0.0, 0.0, 1.0], [1.0, -2.0, 1.0, 0.0], [0.3, 0.7, -0.2, 0.4]] {
                let volume = Volume::everything().with_plane(plane);
                let [alone, among] =
                    [volume.clone(), volume.with_plane([0.0; 4])].map(|v| on_gpu(&layout, options, &mesh, &v));
                assert!(alone.stats().clipped > 100 && alone.stats() == among.stats(), "{kind:?}, {plane:?}");
                assert!(bits(&alone) == bits(&among) && alone.outline() == among.outline(), "{kind:?}, {plane:?}");
                assert!(alone.primitives().map(|t| t.edges()).eq(among.primitives().map(|t| t.edges())));
            }
        }
    }
}
