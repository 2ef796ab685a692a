//! Bad arguments give an error that names the cause. A wgpu validation error would panic the test.

use crate::support::*;
use wgpu::BufferUsages;
use wgpu::IndexFormat::{Uint16, Uint32};
use wgpu_clip::*;

fn buffer(size: u64, usage: BufferUsages) -> wgpu::Buffer {
    GPU.device().create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
}

#[test]
fn bad_layouts_and_options_are_refused() {
    let add = |offset, format, interpolation| VertexLayout::xyz(32, 0).with_attribute(offset, format, interpolation);
    for (layout, words) in [
        (VertexLayout::xyz(0, 0), "stride is 0"),
        (VertexLayout::xyz(14, 0), "multiple of 4"),
        (VertexLayout::xyz(u32::MAX - 3, 0), "up to 2048"),
        (VertexLayout::xyzw(12, 0), "past the stride"),
        (VertexLayout::xyzw(16, u32::MAX - 3), "past the stride"),
        (add(13, Format::Float32, Interpolation::Flat), "attribute 0 starts at byte 13"),
        (add(8, Format::Float32x2, Interpolation::Linear), "overlaps the position"),
        (add(12, Format::Uint32, Interpolation::Linear), "integer"),
    ] {
        assert_says(Clipper::new(GPU.device(), &layout), words);
        assert_says(reference::clip(&layout, tagged(), &Mesh::new::<u8>(&[]), &Volume::clip_space()), words);
    }
    for (options, words) in [
        (high().with_topology(Topology::PolygonList), "triangle fans"),
        (tagged().with_negative_w(true), "xyzw"),
        (tagged().with_topology(Topology::LineList).with_outlines(true), "need triangles"),
    ] {
        assert_says(Clipper::with_options(GPU.device(), &world(), options), words);
    }
    assert_says(
        clipper(&bare(), tagged()).clip_blocking(GPU.queue(), &Mesh::new(&[0_u8; 17]), &Volume::clip_space()),
        "17 bytes",
    );
}

#[test]
fn bad_batches_and_volumes_are_refused_and_record_nothing() {
    let triangle: [Position; 3] = [[0.0, 0.0, 0.5, 1.0]; 3];
    let (clipper, whole) = (clipper(&bare(), tagged()), Volume::clip_space());
    let mut kept = record(&clipper, &triangle, &whole, 10);
    let (own, before) = (kept.vertex_buffer().clone(), read(&kept));
    let usable = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
    let (good, drawable, odd, destroyed) =
        (buffer(48, usable), buffer(48, BufferUsages::VERTEX), buffer(6, usable), buffer(48, usable));
    let vast = buffer(200 << 20, usable);
    destroyed.destroy();
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    let (batch, nan) = (Batch::new(&good, 3), [f32::NAN; 4]);
    for (batch, words) in [
        (Batch::new(&drawable, 3), "vertex buffer lacks COPY_SRC | STORAGE"),
        (Batch::new(&good, 4), "buffer of 64 bytes"),
        (Batch::new(&good, u32::MAX), "it has 48"),
        (Batch::new(&vast, 12 << 20), "several batches"),
        (Batch::new(&destroyed, 3), "wgpu_clip::"),
        (Batch::new(&own, 3), "reads the append buffer"),
        (batch.clone().with_vertex_offset(2), "multiple of 4"),
        (batch.clone().with_vertex_offset(u64::MAX - 3), "it has 48"),
        (batch.clone().with_range(1..4), "range 1..4"),
        (batch.clone().with_range(std::ops::Range { start: 2, end: 1 }), "range 2..1"),
        (batch.clone().with_indices(&drawable, Uint32, 3), "index buffer lacks STORAGE"),
        (batch.clone().with_indices(&good, Uint32, 13), "index buffer of 52 bytes"),
        (batch.clone().with_indices(&odd, Uint16, 3), "pad"),
        (batch.clone().with_indices(&good, Uint16, 3).with_index_offset(1), "multiple of 2"),
    ] {
        assert_says(clipper.record(&mut encoder, &batch, &whole, &mut kept), words);
    }
    for (volumes, words) in [
        (vec![Volume::from_matrix([nan; 4])], "matrix"),
        (vec![Volume::from_matrix([[0.0, -0.0, 0.0, 0.0]; 4])], "all zeros"),
        (vec![whole.clone().with_plane(nan)], "user plane 0"),
        (vec![random::with_planes(whole.clone(), 9, false, 0)], "9 user planes"),
        (vec![Volume::from_box([1.0; 3], [0.0; 3])], "lesser first"),
        (vec![], "0 volumes"),
        (vec![whole.clone(); 2], "2 volumes"),
    ] {
        assert_says(clipper.record(&mut encoder, &batch, &volumes, &mut kept), words);
    }
    let other = crate::support::clipper(&bare(), tagged().with_space(Space::Viewport));
    assert_says(other.record(&mut encoder, &batch, &whole, &mut kept), "make one with this clipper");
    assert_says(other.record(&mut encoder, &batch, &whole, &mut other.append_buffer(1).unwrap()), "with_viewport");
    let mut two = clipper.append_buffer_with_ranges(1, 2).unwrap();
    assert_says(clipper.record(&mut encoder, &batch, &[whole.clone(), whole], &mut two), "prepared mesh");
    GPU.queue().submit([encoder.finish()]);
    assert_eq!(read(&kept), before);
}

#[test]
fn one_bad_volume_among_many_is_named_by_its_number() {
    let clipper = clipper(&bare(), tagged());
    let mesh = clipper.prepare(GPU.queue(), &Mesh::new(&[[0.0_f32; 4]; 3]), Grouping::InOrder).unwrap();
    let mut kept = clipper.append_buffer_with_ranges(1, 50).unwrap();
    let mut volumes = vec![Volume::clip_space(); 50];
    volumes[37] = Volume::from_matrix([[0.0; 4]; 4]);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    assert_says(
        clipper.record(&mut encoder, &(&mesh).into(), &volumes, &mut kept),
        "volume 37: the matrix is all zeros",
    );
    assert_says(reference::clip(&bare(), tagged(), &Mesh::new::<u8>(&[]), &volumes[37]), "all zeros");
}

#[test]
fn capacities_and_devices_past_their_limits_are_refused() {
    let clipper = clipper(&bare(), tagged());
    assert_says(clipper.append_buffer(u32::MAX), "smaller capacity");
    assert_says(clipper.append_buffer(Capacity::from(1).with_vertices(u32::MAX)), "smaller capacity");
    assert_says(clipper.append_buffer_with_ranges(1, 0), "at least one");
    assert_says(clipper.append_buffer_with_ranges(u32::MAX, u32::MAX), "volumes");
    let weak = harness::Gpu::with_requirements(wgpu::Features::empty(), wgpu::Limits::downlevel_defaults()).unwrap();
    assert_says(Clipper::new(weak.device(), &bare()), "Limits::default()");
}

#[test]
fn a_lost_device_is_an_error_value() {
    let (gpu, triangle) = (new_gpu(), [[0.0_f32, 0.0, 0.5, 1.0]; 3]);
    let (clipper, buffer) = (Clipper::new(gpu.device(), &bare()).unwrap(), gpu.buffer(&triangle).unwrap());
    let mut kept = clipper.append_buffer(1).unwrap();
    let mut frame = || {
        gpu.read(|encoder| {
            clipper.record(encoder, &Batch::new(&buffer, 3), &Volume::clip_space(), &mut kept)?;
            kept.read_stats(encoder)
        })
    };
    assert_eq!(frame().unwrap()[0].accepted, 1);
    gpu.device().destroy();
    for _ in 0..2 {
        assert!(matches!(frame(), Err(Error::Device(_))));
        assert!(matches!(
            clipper.clip_blocking(gpu.queue(), &Mesh::new(&triangle), &Volume::clip_space()),
            Err(Error::Device(_))
        ));
    }
}
