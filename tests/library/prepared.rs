//! Prepared meshes, and many volumes in one recording.

use crate::support::random::{self, KINDS, Kind};
use crate::support::solids::Shape;
use crate::support::*;
use wgpu_clip::*;

fn clip_prepared(clipper: &Clipper, mesh: &PreparedMesh, volumes: &[Volume], capacity: Capacity) -> Vec<Clipped> {
    let mut kept = clipper.append_buffer_with_ranges(capacity, volumes.len() as u32).unwrap();
    GPU.read(|encoder| {
        clipper.record(encoder, &mesh.into(), volumes, &mut kept)?;
        kept.read(encoder)
    })
    .unwrap()
}

#[track_caller]
fn assert_equals_flat(layout: &VertexLayout, options: Options, mesh: &Mesh, volumes: &[Volume]) {
    let clipper = clipper(layout, options);
    let flat: Vec<Clipped> = volumes.iter().map(|volume| on_gpu(layout, options, mesh, volume)).collect();
    let capacity = flat.iter().fold(Capacity::default(), |most, result| most.max(result.stats().capacity()));
    assert!(capacity.primitive_count() > 0);
    for grouping in [Grouping::InOrder, Grouping::ByLocation] {
        let prepared = clipper.prepare(GPU.queue(), mesh, grouping).unwrap();
        for ((result, flat), volume) in
            clip_prepared(&clipper, &prepared, volumes, capacity).iter().zip(&flat).zip(volumes)
        {
            assert_eq!(result.stats(), flat.stats());
            assert!(sorted(bits(result)) == sorted(bits(flat)));
            let cuts = |result: &Clipped| sorted(result.outline().iter().map(|cut| format!("{cut:?}")).collect());
            assert_eq!(cuts(result), cuts(flat));
            assert_checks(layout, mesh, volume, result);
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_prepared_solid_equals_the_flat_path_from_inside_outside_and_behind() {
    let mut torus = Shape::torus(0.4, 70);
    torus.points[100][1] = f32::NAN;
    fastrand::Rng::with_seed(1).shuffle(&mut torus.indices.as_chunks_mut::<3>().0[5000..]);
    let cameras = [([1.0, 0.0, 0.0], [0.0, 1.0, 0.1]), ([0.0, 0.0, 4.0], [0.0; 3]), ([0.2, 0.0, 0.1], [3.0, 0.0, 0.0])];
    let volumes = cameras.map(|(eye, target)| Volume::from_matrix(camera(eye, target)));
    for options in [tagged(), tagged().with_outlines(true), tagged().with_cull(Cull::Back).with_order(Order::Any)] {
        for volume in &volumes {
            assert_equals_flat(&world(), options, &torus.mesh(), std::slice::from_ref(volume));
        }
    }
}

/// Runs of equal primitives make bounds that are as tight as they can be.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn bounds_are_conservative_on_every_kind_of_input() {
    for (seed, kind) in (0..).zip(KINDS) {
        let vertices = random::triangles(kind, 150, seed);
        let indices: Vec<u32> = (0..450).flat_map(|i| [i, i, if i % 2 == 0 { i } else { i - 1 }].repeat(32)).collect();
        let volume = [random::with_planes(Volume::clip_space(), 2, kind == Kind::Lattice, seed)];
        for options in [tagged().with_negative_w(true), high()] {
            assert_equals_flat(&rich(), options, &Mesh::new(&vertices).with_indices(&indices), &volume);
            assert_equals_flat(&rich(), options, &Mesh::new(&vertices), &volume);
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn strips_and_lines_can_be_prepared() {
    let vertices = random::triangles(Kind::Uniform, 400, 2);
    for topology in [Topology::TriangleStrip, Topology::LineStrip] {
        assert_equals_flat(&rich(), tagged().with_topology(topology), &Mesh::new(&vertices), &[Volume::clip_space()]);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn each_of_many_volumes_gets_what_it_would_get_alone() {
    let (torus, mut random) = (Shape::torus(0.4, 40), fastrand::Rng::with_seed(3));
    let decal = |i: usize| {
        let center = torus.points[random.usize(..torus.points.len())];
        random::with_planes(Volume::from_box(center.map(|c| c - 0.2), center.map(|c| c + 0.2)), i % 3, false, i as u64)
    };
    let volumes: Vec<Volume> =
        (0..70).map(decal).chain([Volume::from_box([5.0; 3], [6.0; 3]), Volume::everything()]).collect();
    for options in [tagged().with_outlines(true), tagged().with_space(Space::Clip).with_order(Order::Any)] {
        assert_equals_flat(&world(), options, &torus.mesh(), &volumes);
    }
}

#[test]
fn a_range_that_overflows_leaves_its_neighbours_whole() {
    let (torus, clipper) = (Shape::torus(0.4, 40), clipper(&world(), tagged().with_outlines(true)));
    let small = random::with_planes(Volume::from_box([1.2, -0.1, -0.1], [1.5, 0.1, 0.1]), 1, false, 0);
    let large = Volume::from_box([-1.0; 3], [1.0; 3]);
    let alone = on_gpu(&world(), tagged().with_outlines(true), &torus.mesh(), &small);
    let prepared = clipper.prepare(GPU.queue(), &torus.mesh(), Grouping::InOrder).unwrap();
    let results = clip_prepared(&clipper, &prepared, &[small.clone(), large, small], alone.stats().capacity());
    assert!(results[1].stats().overflowed && results[0] == alone && results[2] == alone);
}

/// Long triangles that each pass by every volume fill the scratch capacity without giving any output.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn running_out_of_working_room_is_an_overflow_that_one_retry_mends() {
    let mut vertices = [[0.5_f32, 2.0, 0.5], [2.0, 0.5, 0.5], [3.0, 3.0, 0.5]].repeat(4100);
    vertices.extend([[0.1, 0.1, 0.5], [0.2, 0.1, 0.5], [0.1, 0.2, 0.5]]);
    let (clipper, volumes) = (clipper(&world(), tagged()), vec![Volume::from_box([0.0; 3], [1.0; 3]); 256]);
    let prepared = clipper.prepare(GPU.queue(), &Mesh::new(&vertices), Grouping::InOrder).unwrap();
    let first = clip_prepared(&clipper, &prepared, &volumes, 1.into());
    assert!(first.iter().any(|result| result.stats().overflowed));
    let capacity = first.iter().fold(Capacity::default(), |most, result| most.max(result.stats().capacity()));
    for result in clip_prepared(&clipper, &prepared, &volumes, capacity) {
        assert_eq!((classes(result.stats()), result.stats().overflowed), ([4101, 1, 0, 4100, 0, 0, 1], false));
    }
}

#[test]
fn resident_vertices_survive_dropped_encoders_and_other_batches() {
    let (clipper, volume) = (clipper(&world(), tagged()), Volume::everything());
    let shapes = [Shape::torus(0.4, 8), Shape::octahedron()];
    let prepared =
        shapes.each_ref().map(|shape| clipper.prepare(GPU.queue(), &shape.mesh(), Grouping::InOrder).unwrap());
    let mut kept = clipper.append_buffer(200).unwrap();
    clipper
        .record(
            &mut GPU.device().create_command_encoder(&Default::default()),
            &(&prepared[0]).into(),
            &volume,
            &mut kept,
        )
        .unwrap();
    for frame in [&[0][..], &[0], &[0, 1], &[0, 1], &[1, 0], &[0]] {
        GPU.run(|encoder| {
            clipper.record(encoder, &(&prepared[frame[0]]).into(), &volume, &mut kept)?;
            frame[1..].iter().try_for_each(|&i| clipper.append(encoder, &(&prepared[i]).into(), &volume, &mut kept))
        })
        .unwrap();
        let expected: Vec<_> = frame
            .iter()
            .flat_map(|&i| bits(&reference::clip(&world(), tagged(), &shapes[i].mesh(), &volume).unwrap()))
            .collect();
        assert_eq!(bits(&read(&kept)), expected);
    }
    let empty = clipper.prepare(GPU.queue(), &Shape::default().mesh(), Grouping::ByLocation).unwrap();
    assert_eq!(clip_prepared(&clipper, &empty, &[volume], 1.into())[0].stats(), Stats::default());
}
