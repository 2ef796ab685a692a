//! Batches that pass the limits of one dispatch, one chunk or one binding.

use crate::support::random::{self, Kind};
use crate::support::*;
use wgpu_clip::harness::Gpu;
use wgpu_clip::*;

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn more_triangles_than_one_dispatch_dimension_holds_keep_their_order() {
    const COUNT: usize = 4_300_001;
    let vertices = random::triangles(Kind::Uniform, 1000, 1);
    let small = bits(&on_gpu(&rich(), tagged(), &Mesh::new(&vertices), &Volume::clip_space()));
    // One triangle in 101 is one of those. The rest have no area, at a vertex that is inside.
    let inside =
        vertices.iter().position(|v| v[0].abs().max(v[1].abs()).max(v[2]) < v[3] && v[2] > 0.0).unwrap() as u32;
    let pick = |t: usize| t.is_multiple_of(101).then_some((t / 101 % 1000) as u32);
    let indices: Vec<u32> =
        (0..COUNT).flat_map(|t| pick(t).map_or([inside; 3], |p| [3 * p, 3 * p + 1, 3 * p + 2])).collect();
    let result = on_gpu(&rich(), tagged(), &Mesh::new(&vertices).with_indices(&indices), &Volume::clip_space());

    let mut pieces = vec![Vec::new(); 1000];
    small.iter().for_each(|(source, words)| pieces[source.unwrap() as usize].push(words[0]));
    let filler = vec![vertices[inside as usize][0].to_bits()];
    let expected =
        (0..COUNT).flat_map(|t| pick(t).map_or(&filler, |p| &pieces[p as usize]).iter().map(move |&x| (t as u32, x)));
    assert_eq!(result.stats().input as usize, COUNT);
    assert!(
        result.primitives().map(|p| (p.source().unwrap(), p.positions().next().unwrap()[0].to_bits())).eq(expected)
    );
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn more_vertices_and_strip_indices_than_one_dispatch_dimension_holds() {
    const COUNT: u32 = 4_300_000;
    let vertices: Vec<[f32; 3]> = (0..COUNT).map(|i| [(i / 2) as f32, (i % 2) as f32, 0.0]).collect();
    let indices: Vec<u32> = (0..COUNT).collect();
    let end = (COUNT / 2) as f32;
    let volume = Volume::from_box([end - 10.5, 0.0, 0.0], [end, 1.0, 0.0]);
    let result = on_gpu(
        &world(),
        tagged().with_topology(Topology::TriangleStrip),
        &Mesh::new(&vertices).with_indices(&indices),
        &volume,
    );
    assert_eq!(classes(result.stats()), [COUNT - 2, 18, 2, COUNT - 22, 0, 0, 21]);
    assert_eq!(result.primitives().last().unwrap().source(), Some(COUNT - 3));
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn large_indexed_lists_pass_the_checker_at_every_length() {
    let vertices = random::triangles(Kind::Lattice, 20, 2);
    let mut random = fastrand::Rng::with_seed(2);
    let indices: Vec<u32> = (0..3 * 33_795).map(|_| random.u32(..61)).collect();
    for (count, order) in [(33_792, Order::Input), (33_793, Order::Any), (33_794, Order::Input), (33_795, Order::Input)]
    {
        let mesh = Mesh::new(&vertices).with_indices(&indices[..3 * count]);
        assert_checks(
            &rich(),
            &mesh,
            &Volume::clip_space(),
            &on_gpu(&rich(), tagged().with_order(order), &mesh, &Volume::clip_space()),
        );
    }
}

/// One layout is read in wide words, and the other is not aligned for that.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn large_lists_with_no_indices_equal_the_same_lists_with_them() {
    let soup = random::triangles(Kind::Uniform, 50_001, 4);
    let indices: Vec<u32> = (0..soup.len() as u32).collect();
    let odd = VertexLayout::xyz(28, 4).with_attribute(16, Format::Float32x2, Interpolation::Perspective);
    let narrow: Vec<[f32; 7]> = soup.iter().map(|v| [v[11], v[0], v[1], v[2], v[4], v[5], v[10]]).collect();
    let cases = [
        (rich(), Mesh::new(&soup), Volume::clip_space()),
        (odd, Mesh::new(&narrow), Volume::from_box([-1.0; 3], [1.0; 3])),
    ];
    for (layout, mesh, volume) in cases {
        let [plain, indexed] =
            [mesh.clone(), mesh.with_indices(&indices)].map(|mesh| on_gpu(&layout, tagged(), &mesh, &volume));
        assert!(plain.stats().clipped > 10_000 && plain.stats() == indexed.stats() && bits(&plain) == bits(&indexed));
    }
}

#[test]
fn a_mesh_past_the_binding_limit_is_split_and_gives_the_same_result() {
    let limits =
        wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, max_buffer_size: 1 << 17, ..Default::default() };
    let gpu = Gpu::with_requirements(wgpu::Features::empty(), limits).unwrap();
    let (vertices, first) = (random::triangles(Kind::Uniform, 2000, 3), Clipper::new(gpu.device(), &rich()).unwrap());
    let mut random = fastrand::Rng::with_seed(3);
    let indices: Vec<u32> = (0..9000).map(|_| if random.u8(..9) == 0 { RESTART } else { random.u32(..6010) }).collect();
    let mesh = Mesh::new(&vertices).with_indices(&indices);
    for topology in [Topology::TriangleList, Topology::TriangleFan] {
        let (options, mut steps) =
            (tagged().with_topology(topology).with_edge_flags(true).with_outlines(true), Vec::new());
        let clipper = first.reconfigured(&rich(), options).unwrap();
        let split = clipper
            .clip_blocking_with_progress(gpu.queue(), &mesh, &Volume::clip_space(), |done| steps.push(done))
            .unwrap();
        let whole = on_gpu(&rich(), options, &mesh, &Volume::clip_space());
        assert!(bits(&split) == bits(&whole) && split.outline() == whole.outline());
        assert_eq!(classes(split.stats()), classes(whole.stats()));
        assert!(steps.len() > 2 && steps.is_sorted() && steps.last() == Some(&whole.stats().input), "{steps:?}");
    }
}

/// Under the default limits that is a mesh of over ten million triangles.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_prepared_mesh_whose_scratch_memory_is_past_the_binding_limit_is_clipped_in_chunks() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 18, ..Default::default() };
    let gpu = Gpu::with_requirements(wgpu::Features::empty(), limits).unwrap();
    let torus = crate::support::solids::Shape::torus(0.4, 141);
    let options = tagged().with_outlines(true);
    let clipper = Clipper::with_options(gpu.device(), &world(), options).unwrap();
    let mesh = Mesh::new(&torus.points).with_indices(&torus.indices[..3 * 39_001]);
    let volumes = [[1.0, 0.1, 0.0, -1.1], [-1.0, 0.0, 0.3, -1.2], [0.1, 0.2, 1.0, -0.5]]
        .map(|plane| Volume::everything().with_plane(plane));
    for (grouping, volumes) in [(Grouping::InOrder, &volumes[..1]), (Grouping::ByLocation, &volumes[..])] {
        let prepared = clipper.prepare(gpu.queue(), &mesh, grouping).unwrap();
        let capacity = Capacity::from(6000).with_vertices(3000).with_cuts(1000);
        let mut kept = clipper.append_buffer_with_ranges(capacity, volumes.len() as u32).unwrap();
        let results = gpu.read(|encoder| {
            clipper.record(encoder, &(&prepared).into(), volumes, &mut kept)?;
            kept.read(encoder)
        });
        for (result, volume) in results.unwrap().iter().zip(volumes) {
            let flat = on_gpu(&world(), options, &mesh, volume);
            assert!(flat.stats().clipped > 100 && result.stats() == flat.stats(), "{:?}", result.stats());
            assert!(sorted(bits(result)) == sorted(bits(&flat)));
            assert!(grouping == Grouping::ByLocation || *result == flat);
        }
    }
}

#[test]
fn scratch_memory_stays_within_its_bound() {
    let (clipper, zeros) = (clipper(&world(), tagged()), GPU.buffer(&vec![0_u32; 10_000_000]).unwrap());
    for triangles in [1000, 16_384, 32_768, 33_000, 100_000, 1_100_000] {
        let indexed = Batch::new(&zeros, 100).with_indices(&zeros, wgpu::IndexFormat::Uint32, 3 * triangles);
        for (batch, vertex_count) in [(indexed, 100), (Batch::new(&zeros, 3 * triangles), 3 * triangles)] {
            let (mut kept, mut encoder) =
                (clipper.append_buffer(0).unwrap(), GPU.device().create_command_encoder(&Default::default()));
            clipper.record(&mut encoder, &batch, &Volume::clip_space(), &mut kept).unwrap();
            let bound = 16 * triangles + 4 * vertex_count + (12 << 10);
            assert!(kept.scratch_bytes() <= bound.into(), "{triangles} triangles: {}", kept.scratch_bytes());
        }
    }
}
