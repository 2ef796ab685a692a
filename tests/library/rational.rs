//! The fast path and the reference against exact rational arithmetic.

use crate::support::exact::{self, FRUSTUM, float, ratio};
use crate::support::random::{self, Kind};
use crate::support::*;
use wgpu_clip::*;

/// The six signed areas of a polygon's shadows on the coordinate planes. They depend only on its outline.
fn areas(ring: &[Vec<f64>]) -> [f64; 6] {
    let term = |k: usize, i: usize, j: usize| {
        ring[k][i] * ring[(k + 1) % ring.len()][j] - ring[k][j] * ring[(k + 1) % ring.len()][i]
    };
    [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(i, j)| (0..ring.len()).map(|k| term(k, i, j) / 2.0).sum())
}

#[test]
fn corners_attributes_and_areas_agree_with_rationals() {
    for (seed, kind) in [(1, Kind::Uniform), (2, Kind::Lattice), (3, Kind::Scaled)] {
        let vertices = random::triangles(kind, 500, seed);
        let user = [[1.0, 1.0, 0.0, 1.0], [0.0, -2.0, 1.0, 1.0]];
        let volume = Volume::clip_space().with_plane(user[0]).with_plane(user[1]);
        let results = both(&rich(), tagged(), &Mesh::new(&vertices), &volume);
        for (source, triangle) in (0..).zip(vertices.chunks(3)) {
            let size =
                f64::from(triangle.iter().flat_map(|v| &v[..4]).fold(f32::MIN_POSITIVE, |most, c| most.max(c.abs())));
            let scaled =
                |point: Vec<f64>| -> Vec<f64> { (0..5).map(|i| point[i] / if i < 4 { size } else { 5.0 }).collect() };
            let ring = exact::clip(
                triangle.iter().map(|v| v[..5].iter().map(|&c| ratio(c)).collect()).collect(),
                &[&FRUSTUM[..], &user].concat(),
            );
            let ring: Vec<Vec<f64>> = ring.iter().map(|point| scaled(point.iter().map(float).collect())).collect();
            for (result, tolerance) in results.iter().zip([1e-4, 1e-6]) {
                let mut total = [0.0; 6];
                for output in result.primitives().filter(|output| output.source() == Some(source)) {
                    let widen =
                        |(p, a): (Position, [f32; 4])| scaled([p[0], p[1], p[2], p[3], a[0]].map(f64::from).to_vec());
                    let corners: Vec<Vec<f64>> = output.positions().zip(output.attribute(0)).map(widen).collect();
                    total = std::array::from_fn(|i| total[i] + areas(&corners)[i]);
                    // Rounding can turn a touch at a point into a speck.
                    let is_exact_corner =
                        |c: &Vec<f64>| ring.iter().any(|r| (0..5).all(|i| (r[i] - c[i]).abs() < tolerance));
                    assert!(
                        ring.is_empty() || corners.iter().all(is_exact_corner),
                        "{kind:?} {source}: {corners:?} for {ring:?}"
                    );
                }
                assert!(
                    (0..6).all(|i| (total[i] - areas(&ring)[i]).abs() < tolerance / 10.0 + 1e-6),
                    "{kind:?} {source}: {total:?} for {ring:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn cohen_sutherland_and_liang_barsky_agree_with_rationals() {
    for (seed, kind) in [(1, Kind::Uniform), (2, Kind::Lattice), (3, Kind::Scaled), (4, Kind::Grazing)] {
        let mut kept = 0;
        for line in random::primitives(kind, 2, 1500, seed).chunks(2) {
            let ends = [0, 1].map(|k| random::position(&line[k]));
            let expected = exact::clip(ends.iter().map(|end| end.map(ratio).to_vec()).collect(), &FRUSTUM);
            let size = f64::from(ends.as_flattened().iter().fold(0_f32, |most, c| most.max(c.abs())));
            for clip in [reference::cohen_sutherland, reference::liang_barsky] {
                let found = clip(ends.map(|end| end.map(f64::from)), &Volume::clip_space()).unwrap();
                let found: Vec<f64> = found
                    .filter(|ends| ends.iter().all(|end| end[3] > 1e-12 * size))
                    .into_iter()
                    .flatten()
                    .flatten()
                    .collect();
                assert_eq!(found.len(), 4 * expected.len(), "{kind:?}: {ends:?}");
                assert!(
                    found.iter().zip(expected.concat()).all(|(f, e)| (f - float(&e)).abs() <= 1e-8 * size),
                    "{kind:?}: {ends:?}"
                );
                kept += found.len() / 8;
            }
        }
        assert!(kept > 100);
    }
    assert!(reference::liang_barsky([[f64::NAN; 4]; 2], &Volume::clip_space()).is_err());
}

/// The first cut of an edge is usually rounded. The second must still find the corner that the edge passes through.
#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn ties_among_small_integers_give_no_speck_and_no_extra_corner() {
    for (topology, corner_count) in [(Topology::TriangleList, 3), (Topology::LineList, 2)] {
        let lattice = random::primitives(Kind::Lattice, corner_count, 5000, 4);
        let has_area = |t: &&[Rich]| {
            t.len() == 2 || (t[1][0] - t[0][0]) * (t[2][1] - t[0][1]) != (t[1][1] - t[0][1]) * (t[2][0] - t[0][0])
        };
        let positions: Vec<Position> =
            lattice.chunks(corner_count).filter(has_area).flatten().map(|v| [v[0], v[1], v[2], 2.0]).collect();
        let outputs = |primitive: &[Position]| {
            let ring = exact::clip(primitive.iter().map(|p| p.map(ratio).to_vec()).collect(), &FRUSTUM);
            (ring.len() + 1).saturating_sub(corner_count)
        };
        let expected: Vec<u32> = (0..)
            .zip(positions.chunks(corner_count))
            .flat_map(|(source, primitive)| vec![source; outputs(primitive)])
            .collect();
        for result in both(&bare(), tagged().with_topology(topology), &Mesh::new(&positions), &Volume::clip_space()) {
            assert!(
                expected.len() > 1000
                    && result.primitives().flat_map(|output| output.source()).eq(expected.iter().copied()),
                "{topology:?}"
            );
        }
    }
}
