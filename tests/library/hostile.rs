//! Arbitrary bits as input.

use crate::support::*;
use wgpu_clip::*;

fn noise(random: &mut fastrand::Rng) -> f32 {
    const ODD: [f32; 10] = [0.0, -0.0, 1.0, -1.0, 1e-45, 1.2e-38, 1e36, -1e36, f32::NAN, f32::MAX];
    match random.u8(..8) {
        0 => ODD[random.usize(..ODD.len())],
        1..4 => f32::from_bits(random.u32(..)),
        _ => random::between(random, -2.0, 3.0),
    }
}

/// The buffer is sized exactly and the batch's vertices lie just after its end, so a stray write would
/// change them. The retry inside `clip_blocking` gives the result to compare with.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn arbitrary_bits_give_only_valid_output_within_the_worst_case() {
    use Topology::*;
    let topologies = [TriangleList, TriangleStrip, LineStrip, PointList, PolygonList]
        .map(|topology| tagged().with_topology(topology));
    for (seed, options) in (0..).zip(topologies.into_iter().chain([high(), tagged().with_negative_w(true)])) {
        let mut random = fastrand::Rng::with_seed(seed);
        let vertices: Vec<Rich> = (0..2000).map(|_| std::array::from_fn(|_| noise(&mut random))).collect();
        let indices: Vec<u32> =
            (0..20_000).map(|_| if random.u8(..6) == 0 { RESTART } else { random.u32(..2010) }).collect();
        let buffers = (GPU.buffer(&vertices).unwrap(), GPU.buffer(&indices).unwrap());
        let batch = Batch::new(&buffers.0, 2000).with_indices(&buffers.1, wgpu::IndexFormat::Uint32, 20_000);
        for plane_count in [0, 8] {
            let finite = |c: f32| if c.is_finite() { c } else { 1.0 };
            let volume = (0..plane_count).fold(Volume::clip_space(), |volume, i| {
                volume.with_plane(std::array::from_fn(|k| {
                    if k == i % 4 || k == 3 { finite(noise(&mut random)).abs() } else { 0.01 }
                }))
            });
            let result = on_gpu(&rich(), options, &Mesh::new(&vertices).with_indices(&indices), &volume);
            let stats = result.stats();
            assert!(stats.invalid > 0 && stats.needed > 0, "{options:?}: {stats:?}");
            assert!(
                stats.needed
                    <= Capacity::worst_case(options, &volume, stats.accepted + stats.clipped).primitive_count()
            );
            for [x, y, z, w] in corners(&result).concat() {
                let slack = f32::MIN_POSITIVE;
                assert!(
                    w.is_finite()
                        && w > 0.0
                        && x.abs() - w < slack
                        && y.abs() - w < slack
                        && z - w < slack
                        && z > -slack,
                    "{options:?}: {:?}",
                    [x, y, z, w]
                );
            }

            let clipper = clipper(&rich(), options);
            let mut kept = clipper.append_buffer(Capacity::from(stats.needed).with_vertices(50)).unwrap();
            GPU.run(|encoder| clipper.record(encoder, &batch, &volume, &mut kept)).unwrap();
            let (drawn, after_room) =
                (bits(&read(&kept)), GPU.read_buffer(kept.vertex_buffer()).unwrap().split_off(50 * 12));
            assert!(drawn == bits(&result)[..drawn.len()]);
            assert!(after_room.is_empty() || after_room == bytemuck::cast_slice::<_, u32>(&vertices));
        }
    }
}
