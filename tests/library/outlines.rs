//! Outlines and live caps on the GPU.

use crate::support::solids::Shape;
use crate::support::*;
use wgpu_clip::harness::{Layer, Picture};
use wgpu_clip::*;

/// Looks down the z axis at -2..2.
const FROM_ABOVE: [[f32; 4]; 4] = [[0.5, 0., 0., 0.], [0., 0.5, 0., 0.], [0., 0., -0.2, 0.], [0., 0., 0.5, 1.]];

fn clip(shape: &Shape, options: Options, volume: &Volume, prepared: bool) -> AppendBuffer {
    let clipper = clipper(&world(), options);
    let (vertices, indices) = (GPU.buffer(&shape.points).unwrap(), GPU.buffer(&shape.indices).unwrap());
    let flat = Batch::new(&vertices, shape.points.len() as u32).with_indices(
        &indices,
        wgpu::IndexFormat::Uint32,
        shape.indices.len() as u32,
    );
    let (mesh, mut kept) = (
        clipper.prepare(GPU.queue(), &shape.mesh(), Grouping::ByLocation).unwrap(),
        clipper.append_buffer(20_000).unwrap(),
    );
    GPU.run(|encoder| clipper.record(encoder, &if prepared { Batch::from(&mesh) } else { flat }, volume, &mut kept))
        .unwrap();
    kept
}

fn painted(color: impl Fn(f32, f32) -> bool) -> Picture {
    Picture::from_fn([200, 200], |x, y| [255 * u8::from(color((x as f32 - 99.5) / 50.0, (99.5 - y as f32) / 50.0)); 4])
}

#[test]
fn an_outline_is_tagged_oriented_and_shares_its_ends_with_the_mesh() {
    let (torus, volume) =
        (Shape::torus(0.4, 30), Volume::from_box([-2.0; 3], [2.0, 2.0, 0.13]).with_plane([1.0, 0.2, 0.0, 1.1]));
    for result in both(&world(), tagged().with_outlines(true), &torus.mesh(), &volume) {
        let vertices = corners(&result).concat();
        assert!(result.outline().iter().flat_map(|cut| cut.ends).all(|end| vertices.contains(&end)));
        assert_eq!(
            unmatched(sides(&corners(&result)).chain(result.outline().iter().map(|cut| [cut.ends[1], cut.ends[0]]))),
            0
        );
        for cut in result.outline() {
            let [a, b] = cut.ends;
            if cut.plane == Side::Near as u32 {
                // From below, the material is on the left: the inner loop is counter-clockwise from above.
                assert_eq!((a[2], b[2], a[0] * b[1] - a[1] * b[0] > 0.0), (0.13, 0.13, a[0].hypot(a[1]) < 1.0));
            } else {
                assert!(cut.plane == 6 && (a[0] + 0.2 * a[1] + 1.1).abs() < 1e-6);
            }
        }
    }
}

#[test]
fn a_plane_through_edges_gives_each_of_them_once() {
    for options in [tagged(), high()] {
        for result in both(
            &world(),
            options.with_outlines(true),
            &Shape::octahedron().mesh(),
            &Volume::everything().with_plane([0.0, 0.0, 1.0, 0.0]),
        ) {
            assert_eq!((result.outline().len(), result.stats().needed), (4, 4));
        }
    }
}

#[test]
fn an_outline_is_drawn_by_its_own_indirect_call() {
    let kept = clip(
        &Shape::torus(0.4, 60),
        tagged().with_outlines(true),
        &Volume::everything().with_plane([0.0, 0.0, -1.0, 0.0]),
        false,
    );
    let picture = GPU.render([200, 200], &[Layer::outline(&kept).with_matrix(FROM_ABOVE)]).unwrap();
    assert_alike("outline", &picture, &painted(|x, y| ((x.hypot(y) - 1.0).abs() - 0.4).abs() < 0.011), 1, 0);
}

#[test]
fn an_outline_that_overflows_says_so() {
    let vertices = random::triangles(random::Kind::Uniform, 100, 1);
    let run = |capacity| {
        read(&record(&clipper(&rich(), tagged().with_outlines(true)), &vertices, &Volume::clip_space(), capacity))
    };
    let short = run(Capacity::from(1000).with_cuts(5));
    let whole = run(short.stats().capacity());
    assert!(short.stats().overflowed && !whole.stats().overflowed && short.outline() == &whole.outline()[..5]);
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn live_caps_fill_the_section_and_leave_its_holes() {
    let ring = |x: f32, y: f32| (x.hypot(y) - 1.0).abs() < 0.4;
    let (torus, block) = (Shape::torus(0.4, 60), Shape::cuboid([-1.5; 3], [1.5; 3]));
    let hollow =
        block.clone().and(Shape::cuboid([-1.0; 3], [1.0; 3]).inside_out()).and(Shape::cuboid([-0.5; 3], [0.5; 3]));
    let below = Volume::everything().with_plane([0.0, 0.0, -1.0, 0.0]);
    let cases = [
        (&torus, below.clone(), painted(ring)),
        (
            &torus,
            Volume::from_box([-0.2, -1.2, -1.0], [1.1, 2.0, 0.0]),
            painted(|x, y| ring(x, y) && (-0.2..1.1).contains(&x) && y > -1.2),
        ),
        (&hollow, below, painted(|x, y| matches!(x.abs().max(y.abs()), ..0.5 | 1.0..1.5))),
        (&block, Volume::from_box([-1.0; 3], [0.5; 3]), painted(|x, y| x.min(y) > -1.0 && x.max(y) < 0.5)),
    ];
    let mut painter = GPU.cap_painter().unwrap();
    for (i, (shape, volume, expected)) in cases.iter().enumerate() {
        for (prepared, cull) in [(false, Cull::None), (true, Cull::Back)] {
            let kept = clip(shape, tagged().with_live_caps(true).with_cull(cull), volume, prepared);
            assert_checks(&world(), &shape.mesh(), volume, &read(&kept));
            // Only caps that face up are white, so one that leaks through the stencil shows.
            GPU.run(|encoder| painter.update(encoder, &kept, volume, FROM_ABOVE, |normal| [normal[2].max(0.0); 4]))
                .unwrap();
            assert_alike(
                &format!("caps-{i}"),
                &GPU.render([200, 200], &[Layer::caps(&painter)]).unwrap(),
                expected,
                1,
                0,
            );
        }
    }
}
