//! The checker catches planted faults, and forgives a different triangulation.

use crate::support::random::{self, Kind};
use crate::support::*;
use wgpu_clip::*;

type Triangles = Vec<(u32, [Rich; 3])>;

fn report(vertices: &[Rich], options: Options, triangles: &Triangles) -> Report {
    let (sources, corners): (Vec<u32>, Vec<[Rich; 3]>) = triangles.iter().copied().unzip();
    let result = Clipped::from_parts(&rich(), options, &Mesh::new(&corners), &sources).unwrap();
    check(&rich(), &Mesh::new(vertices), &Volume::clip_space(), &result).unwrap()
}

fn honest(vertices: &[Rich]) -> Triangles {
    let result = on_gpu(&rich(), tagged(), &Mesh::new(vertices), &Volume::clip_space());
    bits(&result)
        .iter()
        .map(|(source, words)| (source.unwrap(), *bytemuck::from_bytes(bytemuck::cast_slice(words))))
        .collect()
}

fn is_large(triangle: &[Rich; 3]) -> bool {
    let [a, b, c] = triangle;
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() > 0.01
}

#[test]
fn each_planted_fault_is_reported_for_its_own_triangle() {
    type Plant = fn(&mut Triangles, usize);
    let vertices = random::triangles(Kind::Uniform, 60, 1);
    let honest = honest(&vertices);
    assert!(report(&vertices, tagged(), &honest).passed());
    let plants: [(&str, Plant, &[Fault]); 8] = [
        ("dropped", |t, i| t.drain(i..=i).for_each(drop), &[Fault::Missing]),
        ("doubled", |t, i| t.insert(i, t[i]), &[Fault::Doubled]),
        ("flipped", |t, i| t[i].1.swap(1, 2), &[Fault::Flipped]),
        (
            "nudged",
            |t, i| t[i].1[1][..3].iter_mut().for_each(|c| *c *= 0.999),
            &[Fault::Misplaced, Fault::Missing, Fault::Doubled, Fault::Attribute],
        ),
        ("perspective", |t, i| t[i].1[2][6] += 0.01, &[Fault::Attribute]),
        ("linear", |t, i| t[i].1[2][9] += 0.05, &[Fault::Attribute]),
        ("colour", |t, i| t[i].1[0][10] = f32::from_bits(t[i].1[0][10].to_bits() ^ 4), &[Fault::Attribute]),
        ("flat", |t, i| t[i].1[0][11] = f32::from_bits(t[i].1[0][11].to_bits() ^ 1), &[Fault::Attribute]),
    ];
    let large: Vec<usize> = (0..honest.len()).filter(|&i| is_large(&honest[i].1)).collect();
    assert!(large.len() > 30);
    for (name, plant, faults) in plants {
        for &i in &large {
            let mut planted = honest.clone();
            plant(&mut planted, i);
            let found = report(&vertices, tagged(), &planted);
            assert_eq!(found.mismatch_count, 1, "{name} {i}: {found}");
            assert!(
                found.mismatches[0].source == Some(honest[i].0) && faults.contains(&found.mismatches[0].fault),
                "{name} {i}: {found}"
            );
        }
    }
}

#[test]
fn broken_exact_promises_are_reported() {
    let vertices = random::dress(
        &[
            [0., 0., 0.5, 1.],
            [0.5, 0., 0.5, 1.],
            [0., 0.5, 0.5, 1.],
            [0., 0., 0.5, 1.],
            [2., 0., 0.5, 1.],
            [0., 0.5, 0.5, 1.],
        ],
        2,
    );
    let fault_after = |options, plant: fn(&mut Triangles)| {
        let mut triangles = honest(&vertices);
        plant(&mut triangles);
        report(&vertices, options, &triangles).mismatches.first().map(|mismatch| mismatch.fault)
    };
    assert_eq!(fault_after(tagged(), |t| t[0].1[1][0] = 0.5_f32.next_up()), Some(Fault::Contract));
    assert_eq!(fault_after(tagged(), |t| t[1].1[1][0] = 1_f32.next_up()), Some(Fault::Contract));
    assert_eq!(fault_after(tagged(), |t| t.reverse()), Some(Fault::Contract));
    assert_eq!(fault_after(tagged().with_order(Order::Any), |t| t.reverse()), None);
    assert_eq!(fault_after(tagged(), |t| t.push((2, t[0].1))), Some(Fault::Misplaced));
    assert_eq!(fault_after(tagged().with_cull(Cull::Front), |_| ()), Some(Fault::Misplaced));
}

#[test]
fn another_triangulation_passes() {
    let vertices = random::triangles(Kind::Uniform, 200, 3);
    let mut triangles = honest(&vertices);
    let quadrilaterals = triangles.chunk_by_mut(|a, b| a.0 == b.0).filter(|piece| piece.len() == 2);
    let turned = quadrilaterals.map(|piece| {
        let ([a, b, c], [.., d]) = (piece[0].1, piece[1].1);
        (piece[0].1, piece[1].1) = ([b, c, d], [b, d, a]);
    });
    assert!(turned.count() > 20);
    assert!(report(&vertices, tagged(), &triangles).passed());
}

#[test]
fn a_result_that_cannot_be_checked_is_an_error() {
    let (vertices, volume) = (random::triangles(Kind::Uniform, 50, 4), Volume::clip_space());
    let untagged = reference::clip(&rich(), Options::new(), &Mesh::new(&vertices), &volume).unwrap();
    for result in [untagged, read(&record(&clipper(&rich(), tagged()), &vertices, &volume, 1))] {
        assert!(matches!(check(&rich(), &Mesh::new(&vertices), &volume, &result), Err(Error::Options(_))));
    }
}
