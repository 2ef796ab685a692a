//! The caller's own buffers, and sharing a frame with the caller.

use crate::support::random::{self, Kind};
use crate::support::*;
use wgpu::IndexFormat::{Uint16, Uint32};
use wgpu_clip::harness::Gpu;
use wgpu_clip::*;

#[test]
fn any_stride_offset_index_format_and_range_gives_the_same_triangles() {
    let layout = VertexLayout::xyzw(68, 24)
        .with_attribute(4, Format::Float32x3, Interpolation::Perspective)
        .with_attribute(44, Format::Float32, Interpolation::Linear);
    let widen =
        |v: &Rich| -> [f32; 17] { std::array::from_fn(|i| if (6..10).contains(&i) { v[i - 6] } else { v[4 + i % 6] }) };
    let vertices: Vec<[f32; 17]> = random::triangles(Kind::Uniform, 100, 1).iter().map(widen).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let indices: Vec<u32> = (0..401).map(|_| random.u32(..300)).collect();
    let (clipper, volume) = (clipper(&layout, tagged()), Volume::clip_space());
    let mut kept = clipper.append_buffer(1000).unwrap();
    let mut run = |batch: Batch| {
        GPU.run(|encoder| clipper.record(encoder, &batch, &volume, &mut kept)).unwrap();
        bits(&read(&kept))
    };
    let expected = |mesh: Mesh| bits(&both(&layout, tagged(), &mesh, &volume)[0]);
    let padded = |lead: usize, bytes: &[u8]| GPU.buffer(&[&vec![0xff; lead], bytes].concat()).unwrap();

    let vertex_buffer = padded(1028, bytemuck::cast_slice(&vertices));
    let batch = Batch::new(&vertex_buffer, 300).with_vertex_offset(1028);
    assert_eq!(run(batch.clone().with_range(7..200)), expected(Mesh::new(&vertices[7..200])));
    let short: Vec<u16> = indices.iter().map(|&i| i as u16).collect();
    for (format, offset, bytes) in
        [(Uint32, 260, bytemuck::cast_slice(&indices)), (Uint16, 258, bytemuck::cast_slice(&short))]
    {
        let index_buffer = padded(offset, bytes);
        let batch = batch.clone().with_indices(&index_buffer, format, 401).with_index_offset(offset as u64);
        for range in [0..401, 5..305, 9..9] {
            let part = &indices[range.start as usize..range.end as usize];
            assert_eq!(run(batch.clone().with_range(range)), expected(Mesh::new(&vertices).with_indices(part)));
        }
    }
}

#[test]
fn batches_append_and_recordings_in_one_submission_keep_their_own_parameters() {
    let clipper = clipper(&rich(), tagged());
    let meshes = [40, 900, 0, 300].map(|count| random::triangles(Kind::Uniform, count, count as u64));
    let volumes = [0, 1, 2, 3].map(|i| Volume::from_box([-3.0, -3.0, -1.0], [3.0 - i as f32, 3.0, 2.0]));
    let buffers = meshes.each_ref().map(|mesh| GPU.buffer(mesh).unwrap());
    let batch = |i: usize| Batch::new(&buffers[i], meshes[i].len() as u32);
    let alone = |i: usize| bits(&on_gpu(&rich(), tagged(), &Mesh::new(&meshes[i]), &volumes[i]));
    let mut kept = clipper.append_buffer(4000).unwrap();
    let mut early = None;
    let late = GPU.read(|encoder| {
        clipper.record(encoder, &batch(3), &volumes[3], &mut kept)?;
        early = Some(kept.read(encoder)?);
        clipper.record(encoder, &batch(0), &volumes[0], &mut kept)?;
        (1..4).try_for_each(|i| clipper.append(encoder, &batch(i), &volumes[i], &mut kept))?;
        kept.read(encoder)
    });
    assert_eq!(bits(&pollster::block_on(early.unwrap()).unwrap()[0]), alone(3));
    let late = late.unwrap().remove(0);
    assert_eq!((bits(&late), late.stats().input), ((0..4).flat_map(alone).collect(), 1240));
}

#[test]
fn a_read_back_is_pending_until_it_is_submitted_and_fails_if_it_never_is() {
    let kept =
        record(&clipper(&rich(), tagged()), &random::triangles(Kind::Uniform, 10, 2), &Volume::clip_space(), 100);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    let mut pending = kept.read_stats(&mut encoder).unwrap();
    assert!(pending.try_take().is_none());
    drop(encoder);
    assert!(matches!(pending.try_take(), Some(Err(Error::Device(_)))));
    assert_eq!(GPU.read(|encoder| kept.read_stats(encoder)).unwrap()[0].input, 10);
}

#[test]
fn after_warm_up_a_frame_creates_no_buffer_or_pipeline() {
    let (gpu, vertices) = (new_gpu(), random::triangles(Kind::Uniform, 100, 3));
    let clipper = Clipper::new(gpu.device(), &rich()).unwrap();
    let (buffer, mut kept) = (gpu.buffer(&vertices).unwrap(), clipper.append_buffer(400).unwrap());
    let live = || {
        let counters = gpu.device().get_internal_counters().hal;
        [counters.buffers.read(), counters.textures.read(), counters.compute_pipelines.read()]
    };
    for frame in 0..5 {
        let before = live();
        let stats = gpu.read(|encoder| {
            clipper.record(encoder, &Batch::new(&buffer, 300), &Volume::clip_space(), &mut kept)?;
            let pending = kept.read_stats(encoder);
            assert_eq!(live() == before, frame > 0, "frame {frame}");
            pending
        });
        assert_eq!(stats.unwrap()[0].input, 100);
    }
}

#[test]
fn timestamp_writes_are_passed_through() {
    let gpu = Gpu::with_requirements(wgpu::Features::TIMESTAMP_QUERY, wgpu::Limits::default()).unwrap();
    let set = gpu.device().create_query_set(&wgpu::QuerySetDescriptor {
        label: None,
        ty: wgpu::QueryType::Timestamp,
        count: 2,
    });
    let writes = |start, end| wgpu::ComputePassTimestampWrites {
        query_set: &set,
        beginning_of_pass_write_index: start,
        end_of_pass_write_index: end,
    };
    let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
    let times =
        gpu.device().create_buffer(&wgpu::BufferDescriptor { label: None, size: 16, usage, mapped_at_creation: false });
    let (clipper, buffer) =
        (Clipper::new(gpu.device(), &rich()).unwrap(), gpu.buffer(&random::triangles(Kind::Uniform, 1000, 4)).unwrap());
    let mut kept = clipper.append_buffer(4000).unwrap();
    let mut run = |writes| {
        gpu.run(|encoder| {
            clipper.record(
                encoder,
                &Batch::new(&buffer, 3000).with_timestamp_writes(writes),
                &Volume::clip_space(),
                &mut kept,
            )
        })
    };
    for (start, end) in [(None, None), (Some(1), Some(1)), (Some(0), Some(2))] {
        assert!(matches!(run(writes(start, end)), Err(Error::Input(_))));
    }
    let read_times = || {
        let resolve = |encoder: &mut wgpu::CommandEncoder| {
            encoder.resolve_query_set(&set, 0..2, &times, 0);
            Ok(())
        };
        gpu.run(resolve).unwrap();
        bytemuck::pod_collect_to_vec::<u32, u64>(&gpu.read_buffer(&times).unwrap())
    };
    run(writes(Some(0), Some(1))).unwrap();
    let clipping = read_times();
    assert!(0 < clipping[0] && clipping[0] < clipping[1], "{clipping:?}");

    let figure = drawings::figure_of(&[solids::Shape::torus(0.3, 12)], drawing::Settings::new());
    let tracer = drawing::Tracer::new(gpu.device()).unwrap();
    let mut segments = tracer.segment_buffer(gpu.queue(), &figure, 100).unwrap();
    let mut trace = |writes| {
        gpu.run(|encoder| tracer.record_with_timestamps(encoder, &drawings::front(), &mut segments, Some(writes)))
    };
    assert!(matches!(trace(writes(Some(0), Some(2))), Err(Error::Input(_))));
    trace(writes(Some(0), Some(1))).unwrap();
    let tracing = read_times();
    assert!(clipping[1] < tracing[0] && tracing[0] < tracing[1], "{clipping:?}, {tracing:?}");
}

#[test]
fn the_raw_buffers_have_the_documented_layout() {
    let vertices: [Position; 6] =
        [[0., 0., 0., 1.], [1., 0., 0., 1.], [0., 1., 0., 1.], [0., 0., 0., 1.], [2., 0., 0., 1.], [0., 0.5, 0., 1.]];
    let kept = record(
        &clipper(&bare(), tagged().with_edge_flags(true)),
        &vertices,
        &Volume::clip_space(),
        Capacity::from(8).with_vertices(10),
    );
    let words = |buffer| GPU.read_buffer(buffer).unwrap();
    assert_eq!(words(kept.indirect_buffer())[..5], [9, 1, 0, 0, 0]);
    assert_eq!(words(kept.index_buffer())[..9], [10, 11, 12, 0, 1, 2, 0, 2, 3]);
    assert_eq!(words(kept.tag_buffer())[..6], [0, 0b000_111, 1, 0b010_001, 1, 0b000_110]);
    assert_eq!(words(kept.vertex_buffer())[40..64], *bytemuck::cast_slice::<_, u32>(&vertices));
}
