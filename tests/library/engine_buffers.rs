//! Batches as engines keep them: several buffers, parts of large ones, and counts that only the GPU knows.

use crate::support::random::{self, Kind};
use crate::support::*;
use wgpu::IndexFormat::{Uint16, Uint32};
use wgpu_clip::harness::Gpu;
use wgpu_clip::*;

fn run_on(gpu: &Gpu, clipper: &Clipper, batch: &Batch, capacity: u32) -> (AppendBuffer, Clipped) {
    let mut kept = clipper.append_buffer(capacity).unwrap();
    let result = gpu.read(|encoder| {
        clipper.record(encoder, batch, &Volume::clip_space(), &mut kept)?;
        kept.read(encoder)
    });
    (kept, result.unwrap().remove(0))
}

fn run(clipper: &Clipper, batch: &Batch) -> Clipped {
    run_on(&GPU, clipper, batch, 4000).1
}

fn expected(options: Options, mesh: &Mesh) -> Clipped {
    let result = on_gpu(&rich(), options, mesh, &Volume::clip_space());
    assert!(result.stats().clipped > 10);
    result
}

fn some_indices(count: usize, below: u32) -> Vec<u32> {
    let mut random = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| random.u32(..below)).collect()
}

#[test]
fn attributes_in_several_buffers_give_the_interleaved_result() {
    let vertices = random::triangles(Kind::Uniform, 300, 1);
    let part = |words: std::ops::Range<usize>| -> Vec<f32> {
        vertices.iter().flat_map(|v| v[words.clone()].to_vec()).collect()
    };
    let parts = [part(0..4), part(4..10), part(10..12)];
    let buffers = [
        (16, &wgpu::vertex_attr_array![4 => Float32x4][..]),
        (24, &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x2]),
        (8, &wgpu::vertex_attr_array![7 => Unorm8x4, 2 => Uint32]),
    ];
    let step_mode = wgpu::VertexStepMode::Vertex;
    let buffers =
        buffers.map(|(array_stride, attributes)| wgpu::VertexBufferLayout { array_stride, step_mode, attributes });
    let layout = VertexLayout::from_wgpu(&buffers, 4).unwrap().with_interpolation(1, Interpolation::Linear).unwrap();
    let (clipper, indices) = (clipper(&layout, tagged()), some_indices(900, 905));

    // The last two are ranges of one buffer.
    let (first, rest, index_buffer) =
        (GPU.buffer(&parts[0]).unwrap(), GPU.buffer(&parts[1..].concat()).unwrap(), GPU.buffer(&indices).unwrap());
    let batch = Batch::new(&first, 900).with_buffer(&rest, 0).with_buffer(&rest, 900 * 24);
    let (kept, result) = run_on(&GPU, &clipper, &batch.clone().with_range(30..600), 4000);
    assert!(result == expected(tagged(), &Mesh::new(&vertices[30..600])));
    let drawn: Vec<_> =
        kept.buffer_layout().attributes.iter().map(|each| (each.shader_location, each.offset)).collect();
    assert_eq!(drawn, [(4, 0), (0, 16), (1, 32), (7, 40), (2, 44)]);

    let whole = expected(tagged(), &Mesh::new(&vertices).with_indices(&indices));
    let mesh = Mesh::new(&parts[0]).with_buffer(&parts[1]).with_buffer(&parts[2]).with_indices(&indices);
    let prepared = clipper.prepare(GPU.queue(), &mesh, Grouping::InOrder).unwrap();
    assert!(
        run(&clipper, &batch.with_indices(&index_buffer, Uint32, 900)) == whole
            && run(&clipper, &(&prepared).into()) == whole
    );
    assert!(both(&layout, tagged(), &mesh, &Volume::clip_space())[0] == whole);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    assert_says(
        clipper.record(
            &mut encoder,
            &Batch::new(&first, 900),
            &Volume::clip_space(),
            &mut clipper.append_buffer(1).unwrap(),
        ),
        "1 vertex buffers",
    );
}

#[test]
fn a_base_vertex_of_either_sign_is_added_to_each_index() {
    let vertices = random::triangles(Kind::Uniform, 200, 2);
    let buffer = GPU.buffer(&vertices).unwrap();
    for topology in [Topology::TriangleList, Topology::TriangleStrip] {
        let options = tagged().with_topology(topology);
        let is_restart = |index: u32| topology == Topology::TriangleStrip && index.is_multiple_of(9);
        let short: Vec<u16> =
            some_indices(600, 500).into_iter().map(|i| if is_restart(i) { u16::MAX } else { i as u16 }).collect();
        let index_buffer = GPU.buffer(&short).unwrap();
        for base in [150, -70] {
            let moved = |&index: &u16| {
                if index == u16::MAX { RESTART } else { u32::from(index).checked_add_signed(base).unwrap_or(9999) }
            };
            let indices: Vec<u32> = short.iter().map(moved).collect();
            let batch = Batch::new(&buffer, 600).with_indices(&index_buffer, Uint16, 600).with_base_vertex(base);
            let (found, should) = (
                run(&clipper(&rich(), options), &batch),
                expected(options, &Mesh::new(&vertices).with_indices(&indices)),
            );
            assert!(
                bits(&found) == bits(&should) && found.stats() == should.stats() && found.stats().invalid > 10,
                "{topology:?} {base}"
            );
        }
    }
}

#[test]
fn a_small_range_costs_what_it_uses_even_in_a_buffer_past_the_binding_limit() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 18, ..Default::default() };
    let gpu = Gpu::with_requirements(wgpu::Features::empty(), limits).unwrap();
    let positions: Vec<Position> = random::triangles(Kind::Uniform, 20_000, 3).iter().map(random::position).collect();
    let indices = some_indices(9000, 59_000);
    let (slab, index_buffer) = (gpu.buffer(&positions).unwrap(), gpu.buffer(&indices).unwrap());
    let batch =
        Batch::new(&slab, 60_000).with_indices(&index_buffer, Uint32, 9000).with_range(300..600).with_base_vertex(1001);
    let moved: Vec<u32> = indices[300..600].iter().map(|index| index + 1001).collect();
    let options = tagged().with_origins(true);
    let (kept, found) = run_on(&gpu, &Clipper::with_options(gpu.device(), &bare(), options).unwrap(), &batch, 300);
    let should = on_gpu(&bare(), options, &Mesh::new(&positions).with_indices(&moved), &Volume::clip_space());
    assert!(found.stats().clipped > 10 && bits(&found) == bits(&should));
    assert!(kept.output_bytes() + kept.scratch_bytes() < slab.size() / 8);
}

#[test]
fn a_batch_takes_its_count_from_a_buffer_when_it_runs() {
    let (vertices, mut indices) = (random::triangles(Kind::Uniform, 400, 4), some_indices(1200, 1200));
    indices[200] = RESTART;
    let (buffer, index_buffer) = (GPU.buffer(&vertices).unwrap(), GPU.buffer(&indices).unwrap());
    let counts = [0, 331, 1200, 5000, u32::MAX];
    let counter = GPU.buffer(&counts).unwrap();
    for (number, count) in counts.map(|count| count.min(1200) as usize).into_iter().enumerate() {
        let batch = Batch::new(&buffer, 1200).with_count_from(&counter, 4 * number as u64);
        let indexed = batch.clone().with_indices(&index_buffer, Uint32, 1200);
        let mesh = Mesh::new(&vertices).with_indices(&indices[..count]);
        for (topology, batch, mesh) in [
            (Topology::TriangleList, &batch, Mesh::new(&vertices[..count])),
            (Topology::TriangleList, &indexed, mesh.clone()),
            (Topology::TriangleStrip, &indexed, mesh),
        ] {
            let options = tagged().with_topology(topology);
            assert!(
                run(&clipper(&rich(), options), batch) == on_gpu(&rich(), options, &mesh, &Volume::clip_space()),
                "{topology:?} {count}"
            );
        }
    }
}

#[test]
fn the_output_of_one_clip_feeds_another_with_no_read_back() {
    let vertices = random::triangles(Kind::Uniform, 300, 5);
    let (clipper, buffer) = (clipper(&rich(), tagged()), GPU.buffer(&vertices).unwrap());
    let [mut first, mut second] = [(); 2].map(|()| clipper.append_buffer(2000).unwrap());
    let half = Volume::clip_space().without(Side::Far).with_plane([1.0, 0.5, 0.0, 0.1]);
    // The second frame is shorter, so old indices lie past its count.
    for count in [900, 300] {
        let twice = GPU.read(|encoder| {
            clipper.record(encoder, &Batch::new(&buffer, count), &Volume::clip_space(), &mut first)?;
            clipper.record(encoder, &(&first).into(), &half, &mut second)?;
            second.read(encoder)
        });
        let should = on_gpu(&rich(), tagged(), &read(&first).as_mesh(), &half);
        assert!(should.stats().clipped > 10 && twice.unwrap()[0] == should);
    }
    let (other, mut encoder) =
        (crate::support::clipper(&bare(), tagged()), GPU.device().create_command_encoder(&Default::default()));
    assert_says(
        other.record(&mut encoder, &(&first).into(), &half, &mut other.append_buffer(1).unwrap()),
        "another layout",
    );
}

#[test]
fn a_section_alone_of_a_batch_or_a_prepared_mesh_copies_nothing() {
    let torus = solids::Shape::torus(0.4, 50);
    let (options, volume) = (tagged().with_outlines(true), Volume::everything().with_plane([0.3, 0.2, 1.0, 0.1]));
    let full = on_gpu(&world(), options, &torus.mesh(), &volume);
    let attributes = wgpu::vertex_attr_array![0 => Float32x3];
    let buffer = |array_stride, attributes| wgpu::VertexBufferLayout {
        array_stride,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes,
    };
    let layout = VertexLayout::from_wgpu(&[buffer(4, &[]), buffer(12, &attributes)], 0).unwrap();
    let (clipper, colors) = (clipper(&layout, options.with_section_only(true)), vec![0_u32; torus.points.len()]);
    let mesh = Mesh::new(&colors).with_buffer(&torus.points).with_indices(&torus.indices);
    let buffers = [GPU.buffer(&colors), GPU.buffer(&torus.points), GPU.buffer(&torus.indices)].map(Result::unwrap);
    let flat = Batch::new(&buffers[0], colors.len() as u32).with_buffer(&buffers[1], 0).with_indices(
        &buffers[2],
        Uint32,
        15_000,
    );
    let prepared = clipper.prepare(GPU.queue(), &mesh, Grouping::InOrder).unwrap();
    for batch in [flat, (&prepared).into()] {
        let mut kept = clipper.append_buffer(full.outline().len() as u32).unwrap();
        GPU.run(|encoder| clipper.record(encoder, &batch, &volume, &mut kept)).unwrap();
        let alone = read(&kept);
        assert!(alone.outline() == full.outline() && alone.indices().is_empty() && kept.vertex_buffer().size() <= 128);
        assert_eq!((&classes(alone.stats())[..6], alone.stats().overflowed), (&classes(full.stats())[..6], false));
    }
    let on_cpu = reference::clip(&layout, options.with_section_only(true), &mesh, &volume).unwrap();
    assert!(on_cpu.outline().len() == full.outline().len() && on_cpu.stats().needed == 0);
    assert_says(check(&layout, &mesh, &volume, &on_cpu), "has none");
}
