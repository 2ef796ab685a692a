//! Points, lines, strips, fans, polygons, negative w, output spaces and edge flags.

use crate::support::random::{self, KINDS, Kind};
use crate::support::*;
use wgpu_clip::*;

#[test]
fn points_and_lines_of_every_kind_pass_the_checker() {
    for (topology, corner_count) in [(Topology::PointList, 1), (Topology::LineList, 2)] {
        for negative_w in [false, true] {
            let mut kept = 0;
            for (seed, kind) in (0..).zip(KINDS) {
                let vertices = random::primitives(kind, corner_count, 3000, seed);
                let volume = random::with_planes(Volume::clip_space(), 2, kind == Kind::Lattice, seed);
                kept += both(
                    &rich(),
                    tagged().with_topology(topology).with_negative_w(negative_w),
                    &Mesh::new(&vertices),
                    &volume,
                )[0]
                .stats()
                .needed;
            }
            assert!(kept > 500);
        }
    }
}

#[test]
fn strips_and_fans_restart_in_both_index_formats() {
    let vertices = random::triangles(Kind::Uniform, 100, 1);
    for topology in [Topology::LineStrip, Topology::TriangleStrip, Topology::TriangleFan] {
        let (options, volume) = (tagged().with_topology(topology), Volume::clip_space());
        for (length, restart_one_in) in [(0, 2), (2, 9), (32, 200), (33, 3), (9000, 3), (9000, 200)] {
            let mut random = fastrand::Rng::with_seed(length);
            let short: Vec<u16> = (0..length)
                .map(|_| if random.u8(..restart_one_in) == 0 { u16::MAX } else { random.u16(..301) })
                .collect();
            let [gpu, cpu] = both(&rich(), options, &Mesh::new(&vertices).with_indices_u16(&short), &volume);
            assert_eq!(gpu.stats().input, cpu.stats().input);

            let (clipper, buffers) =
                (clipper(&rich(), options), (GPU.buffer(&vertices).unwrap(), GPU.buffer(&short).unwrap()));
            let mut kept = clipper.append_buffer(gpu.stats().capacity()).unwrap();
            let batch = Batch::new(&buffers.0, 300).with_indices(&buffers.1, wgpu::IndexFormat::Uint16, length as u32);
            GPU.run(|encoder| clipper.record(encoder, &batch, &volume, &mut kept)).unwrap();
            assert!(read(&kept) == gpu);
        }
        let skipped = if topology == Topology::LineStrip { 1 } else { 2 };
        assert_eq!(both(&rich(), options, &Mesh::new(&vertices), &volume)[0].stats().input, 300 - skipped);
    }
}

/// Ellipses in random planes of clip space.
fn polygons(seed: u64, count: usize) -> (Vec<Position>, Vec<u32>) {
    let (mut random, mut positions, mut indices) = (fastrand::Rng::with_seed(seed), Vec::new(), Vec::new());
    for _ in 0..count {
        let ([center, u, v], size, reach) =
            ([(); 3].map(|()| random::uniform(&mut random)), random.u32(3..=16), random.f32());
        for k in 0..size {
            let (sin, cos) = (std::f32::consts::TAU * k as f32 / size as f32).sin_cos();
            indices.push(positions.len() as u32);
            positions.push(std::array::from_fn(|i| {
                [0.0, 0.0, 0.4, 0.8][i] + center[i] / 4.0 + reach * (cos * u[i] + sin * v[i])
            }));
        }
        indices.push(RESTART);
    }
    (positions, indices)
}

#[test]
fn convex_polygons_are_cut_whole() {
    let (positions, indices) = polygons(2, 600);
    let (vertices, options) = (random::dress(&positions, 2), tagged().with_topology(Topology::PolygonList));
    let variants = [
        (options, 0),
        (options.with_cull(Cull::Back).with_negative_w(true).with_edge_flags(true).with_outlines(true), 8),
    ];
    for (options, planes) in variants {
        let volume = random::with_planes(Volume::clip_space(), planes, false, 2);
        let [gpu, cpu] = both(&rich(), options, &Mesh::new(&vertices).with_indices(&indices), &volume);
        assert_eq!((classes(gpu.stats()), gpu.outline().len()), (classes(cpu.stats()), cpu.outline().len()));
        assert!(gpu.stats().accepted > 0 && gpu.stats().clipped > 100);
    }
}

#[test]
fn polygons_with_too_few_or_too_many_corners_are_invalid() {
    let vertices = [[0.0_f32, 0.0, 0.5, 1.0]; 20];
    let indices: Vec<u32> = [2, 17, 16, 0, 3].into_iter().flat_map(|size| (0..size).chain([RESTART])).collect();
    for result in both(
        &bare(),
        tagged().with_topology(Topology::PolygonList),
        &Mesh::new(&vertices).with_indices(&indices),
        &Volume::clip_space(),
    ) {
        assert_eq!(classes(result.stats()), [4, 2, 0, 0, 0, 2, 15]);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn negative_w_adds_exactly_the_pieces_of_the_negated_input() {
    for (seed, kind) in (0..).zip([Kind::Uniform, Kind::Lattice, Kind::Mixed]) {
        let mut vertices = random::triangles(kind, 1500, seed);
        let negate = |vertex: &mut Rich| vertex[..4].iter_mut().for_each(|c| *c = 0.0 - *c);
        vertices.iter_mut().step_by(2).for_each(negate);
        for cull in [Cull::None, Cull::Back] {
            let options = tagged().with_cull(cull);
            let [two_sided, _] =
                both(&rich(), options.with_negative_w(true), &Mesh::new(&vertices), &Volume::clip_space());
            let mut halves = Vec::new();
            for _ in 0..2 {
                halves.extend(bits(&on_gpu(&rich(), options, &Mesh::new(&vertices), &Volume::clip_space())));
                vertices.iter_mut().for_each(negate);
            }
            halves.sort_by_key(|(source, _)| *source);
            assert!(halves.len() > 200 && bits(&two_sided) == halves, "{kind:?}, {cull:?}");
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn every_output_space_passes_the_checker() {
    let vertices = random::triangles(Kind::Uniform, 1500, 3);
    let matrix = Volume::from_matrix(camera([0.3, 0.2, 1.5], [0.0; 3]));
    for space in [Space::Clip, Space::Ndc, Space::Viewport] {
        for (layout, volume) in [
            (rich(), Volume::clip_space()),
            (rich(), matrix.clone()),
            (rich_world(), matrix.clone().with_depth(Depth::MinusOneToOne)),
        ] {
            let volume = volume.with_viewport([16.0, 8.0, 640.0, 480.0], [0.25, 1.0]);
            assert!(both(&layout, tagged().with_space(space), &Mesh::new(&vertices), &volume)[0].stats().clipped > 100);
        }
    }
    assert!(
        both(&rich_world(), high().with_space(Space::Clip), &Mesh::new(&vertices), &matrix)[0].stats().clipped > 100
    );
}

#[test]
fn the_viewport_has_y_down_and_keeps_one_over_w() {
    let line: [Position; 2] = [[-2.0, 2.0, 1.0, 4.0], [14.0, 2.0, 1.0, 4.0]];
    let volume = Volume::clip_space().with_viewport([10.0, 20.0, 200.0, 100.0], [0.5, 1.0]);
    let expected = [
        (Space::Ndc, [[-0.5, 0.5, 0.25, 0.25], [1.0, 0.5, 0.25, 0.25]]),
        (Space::Viewport, [[60.0, 45.0, 0.625, 0.25], [210.0, 45.0, 0.625, 0.25]]),
    ];
    for (space, ends) in expected {
        for result in
            both(&bare(), tagged().with_topology(Topology::LineList).with_space(space), &Mesh::new(&line), &volume)
        {
            assert_eq!(corners(&result), [ends]);
        }
    }
}

#[test]
fn clip_space_output_from_a_matrix_lies_exactly_on_the_side_that_cut_it() {
    let vertices = random::triangles(Kind::Uniform, 500, 4);
    let (options, volume) =
        (tagged().with_space(Space::Clip).with_outlines(true), Volume::from_matrix(camera([0.3, 0.2, 1.5], [0.0; 3])));
    for result in both(&rich_world(), options, &Mesh::new(&vertices), &volume) {
        assert!(result.outline().len() > 100 && result.layout().stride_bytes() == 64);
        for cut in result.outline() {
            let bound = [-1.0, 1.0, -1.0, 1.0, 0.0, 1.0][cut.plane as usize];
            assert!(cut.ends.iter().all(|end| end[cut.plane as usize / 2] == bound * end[3]), "{cut:?}");
        }
    }
}

#[test]
fn edge_flags_tell_original_edges_from_cuts_and_diagonals() {
    let vertices = random::triangles(Kind::Uniform, 500, 5);
    for result in
        both(&rich(), tagged().with_edge_flags(true).with_outlines(true), &Mesh::new(&vertices), &Volume::clip_space())
    {
        let triangles = corners(&result);
        let kinds: Vec<Edge> = result.primitives().flat_map(|primitive| primitive.edges().unwrap()).collect();
        let of = |kind: Edge| -> Vec<_> {
            sides(&triangles).zip(&kinds).filter(|(_, k)| **k == kind).map(|(side, _)| side).collect()
        };
        assert_eq!(of(Edge::Cut), result.outline().iter().map(|cut| cut.ends).collect::<Vec<_>>());
        assert_eq!(unmatched(of(Edge::Diagonal).into_iter()), 0);
        assert_eq!(
            of(Edge::Diagonal).len() as u32,
            2 * (result.stats().needed - result.stats().accepted - result.stats().clipped)
        );
        assert!(of(Edge::Original).len() > 100);
    }
}
