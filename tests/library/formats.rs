//! Attributes as engines store them, and origins.

use crate::support::random::{self, Kind};
use crate::support::*;
use Format::*;
use Interpolation::{Flat, Linear, Perspective};
use wgpu_clip::*;

/// Every kind of component. Small ones share words with each other, with integers and with bytes that have no name.
fn packed() -> VertexLayout {
    [
        (16, Unorm8x2, Perspective),
        (18, Snorm8, Linear),
        (19, Uint8, Flat),
        (20, Snorm8x4, Perspective),
        (24, Unorm10_10_10_2, Perspective),
        (28, Unorm16x4, Linear),
        (36, Snorm16x2, Perspective),
        (40, Float16x4, Perspective),
        (50, Float16, Linear),
        (52, Snorm16, Perspective),
        (54, Unorm16, Perspective),
        (56, Unorm8x4Bgra, Perspective),
        (60, Sint16x2, Flat),
    ]
    .into_iter()
    .fold(VertexLayout::xyzw(64, 0), |layout, (offset, format, how)| layout.with_attribute(offset, format, how))
}

/// Any bits, but that no half float is infinite or NaN.
fn packed_vertices(count: usize, seed: u64) -> Vec<[u32; 16]> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut word = |vertex: &Rich, i: usize| match i {
        0..4 => vertex[i].to_bits(),
        10..13 => random.u32(..) & [0xbfff_bfff, 0x83ff_fbff][i % 2],
        _ => random.u32(..),
    };
    random::triangles(Kind::Uniform, count, seed)
        .iter()
        .map(|vertex| std::array::from_fn(|i| word(vertex, i)))
        .collect()
}

/// In high precision the checker wants the reference's own bits.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn every_format_passes_the_checker_in_both_precisions_and_in_polygons() {
    let vertices = packed_vertices(1500, 1);
    let polygons: Vec<u32> = (0..1500).flat_map(|t| [3 * t, 3 * t + 1, 3 * t + 2, RESTART]).collect();
    for (options, mesh) in [
        (tagged(), Mesh::new(&vertices)),
        (high(), Mesh::new(&vertices)),
        (tagged().with_topology(Topology::PolygonList), Mesh::new(&vertices).with_indices(&polygons)),
    ] {
        assert!(both(&packed(), options, &mesh, &Volume::clip_space())[0].stats().clipped > 300);
    }
}

#[test]
fn a_new_vertex_has_the_nearest_value_that_each_format_holds() {
    // The cut is a quarter of the way from the first end to the second.
    let ends: [[u32; 12]; 2] = [
        [0x0180_00ff, 0x807f_0000, 0, 0, 0xffff, 0x8000_7fff, 0x0001_3c00, 0x7bff_c000, 0, 0, 0x0000_00ff, 0xfffe_0007],
        [0x027f_ff00, 0x7f81_0000, u32::MAX, u32::MAX, 0, 0x7fff_8001, 0x0005_4500, 0x7bff_4000, 0, 0xffff_7fff, 0, 0],
    ];
    let vertex = |k: usize| -> Vec<u32> {
        [4.0 * k as f32, 0.0, 0.5, 1.0].map(f32::to_bits).into_iter().chain(ends[k]).collect()
    };
    let words = [vertex(0), vertex(1)].concat();
    let expected: [[f32; 4]; 13] = [
        [191.0 / 255.0, 64.0 / 255.0, 0.0, 0.0],
        [-63.0 / 127.0, 0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 64.0 / 127.0, -63.0 / 127.0],
        [256.0 / 1023.0, 256.0 / 1023.0, 256.0 / 1023.0, 1.0 / 3.0],
        [16384.0 / 65535.0, 16384.0 / 65535.0, 49151.0 / 65535.0, 0.0],
        [16384.0 / 32767.0, -16383.0 / 32767.0, 0.0, 0.0],
        [2.0, 2.0 / 16_777_216.0, -1.0, 65504.0],
        [0.0; 4],
        [8192.0 / 32767.0, 0.0, 0.0, 0.0],
        [16384.0 / 65535.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 191.0 / 255.0, 0.0],
        [7.0, -2.0, 0.0, 0.0],
    ];
    for result in both(&packed(), tagged().with_topology(Topology::LineList), &Mesh::new(&words), &Volume::clip_space())
    {
        let line = result.primitives().next().unwrap();
        for (number, expected) in expected.into_iter().enumerate() {
            assert_eq!(line.attribute(number).last(), Some(expected), "attribute {number}");
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn origins_let_other_data_follow_as_an_attribute_would() {
    let vertices = random::triangles(Kind::Uniform, 400, 2);
    let positions: Vec<Position> = vertices.iter().map(random::position).collect();
    let mut random = fastrand::Rng::with_seed(2);
    let indices: Vec<u32> = (0..3000).map(|_| random.u32(..1200)).collect();
    let (mesh, volume) = (Mesh::new(&positions).with_indices(&indices), Volume::clip_space());
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..Default::default() };
    let small = harness::Gpu::with_requirements(wgpu::Features::empty(), limits).unwrap();
    let options = tagged().with_origins(true);
    let split =
        Clipper::with_options(small.device(), &bare(), options).unwrap().clip_blocking(small.queue(), &mesh, &volume);
    let dressed = on_gpu(&rich(), tagged(), &Mesh::new(&vertices).with_indices(&indices), &volume);
    let [fast, _] = both(&bare(), options, &mesh, &volume);
    assert!(bits(&split.unwrap()) == bits(&fast) && fast.layout().stride_bytes() == 40);
    for (with_origins, with_attribute) in fast.primitives().zip(dressed.primitives()) {
        for ((corners, weights), value) in with_origins.origins().zip(with_attribute.attribute(0)) {
            let followed: f32 = (0..3).map(|k| weights[k] * vertices[corners[k] as usize][4]).sum();
            assert!((followed - value[0]).abs() < 4e-6, "{followed} for {value:?}");
        }
    }
    both(&bare(), high().with_origins(true), &mesh, &volume);

    let scene = scenes::of_solids(20, 1);
    let half = Volume::everything().with_plane([1.0, 0.2, 0.1, 0.0]);
    let result = clipper(&world(), options).clip_scene_blocking(GPU.queue(), &scene, &half).unwrap();
    assert!(result.cut()[0].primitives().all(|triangle| triangle.origins().count() == 3));
    assert!(check_scene(&world(), &scene, &half, &result).unwrap().passed());
}

#[test]
fn bad_formats_and_layouts_from_wgpu_are_refused() {
    let step_mode = wgpu::VertexStepMode::Vertex;
    let from = |array_stride: u64, attributes: &[wgpu::VertexAttribute]| {
        VertexLayout::from_wgpu(&[wgpu::VertexBufferLayout { array_stride, step_mode, attributes }], 0)
    };
    assert_says(from(16, &wgpu::vertex_attr_array![1 => Float32x3]), "nothing at shader location 0");
    assert_says(from(16, &wgpu::vertex_attr_array![0 => Float16x4]), "the position is Float16x4");
    assert_says(from(32, &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float64]), "location 1 is Float64");
    assert_says(from(32, &wgpu::vertex_attr_array![0 => Float32x3, 0 => Float32]), "two attributes");
    assert_says(from(0, &wgpu::vertex_attr_array![0 => Float32x3]), "stride is 0");
    assert_says(from(u64::MAX, &wgpu::vertex_attr_array![0 => Float32x3]), "up to 2048");
    let per_instance =
        wgpu::VertexBufferLayout { array_stride: 4, step_mode: wgpu::VertexStepMode::Instance, attributes: &[] };
    assert_says(VertexLayout::from_wgpu(&[per_instance], 0), "steps by instance");
    assert_says(world().with_interpolation(0, Flat), "is the position");
    for (layout, options, words) in [
        (VertexLayout::xyz(16, 0).with_attribute(13, Unorm16, Linear), tagged(), "multiple of 2"),
        (VertexLayout::xyz(16, 0).with_attribute(12, Sint8x2, Linear), tagged(), "integer"),
        (
            VertexLayout::xyz(16, 0).with_attribute(12, Unorm16, Linear).with_attribute(13, Unorm8, Flat),
            tagged(),
            "overlaps",
        ),
        (world().with_buffer(4).with_attribute(0, Float32x2, Linear).with_buffer(8), tagged(), "past the stride of 4"),
        (world(), tagged().with_origins(true).with_topology(Topology::PolygonList), "three corners"),
        (world(), tagged().with_section_only(true), "turn on outlines"),
    ] {
        assert_says(Clipper::with_options(GPU.device(), &layout, options), words);
    }
    let (two, points) = (world().with_buffer(4), [[0.0_f32; 3]; 3]);
    assert_says(reference::clip(&two, tagged(), &Mesh::new(&points), &Volume::everything()), "1 buffers");
    assert_says(
        reference::clip(&two, tagged(), &Mesh::new(&points).with_buffer(&[0_u32; 2]), &Volume::everything()),
        "buffer 1 has 2",
    );
}
