//! Finds the connected components of the band, which are its solids.
//!
//! Triangles that share an index are in one solid. Each such group that is open, as the faces of a flat-shaded mesh
//! are, is then joined to whatever shares a position with it. Closed groups that only touch each other stay apart.

use crate::math::disjoint_sets::DisjointSets;
use crate::section::geometry::chain::sides;
use crate::section::geometry::points::key;
use rustc_hash::FxHashMap;

/// The solid of each triangle in `band`, numbered from 0.
pub(crate) fn number(triangles: &[[u32; 3]], positions: &[[f32; 3]], band: &[u32]) -> Vec<u32> {
    let in_band = || band.iter().map(|&triangle| triangles[triangle as usize]);
    let in_range = || triangles.iter().copied().filter(|ids| ids.iter().all(|&id| (id as usize) < positions.len()));
    let mut sets = DisjointSets::new(positions.len());
    let is_settled = |sets: &mut DisjointSets| {
        let first: Option<u32> = in_band().next().map(|corners| sets.root(corners[0]));
        in_band().all(|corners| Some(sets.root(corners[0])) == first)
    };

    // Each step looks further than the last, and is taken only while the band is still in several groups.
    join_by_index(&mut sets, in_band());
    if !is_settled(&mut sets) {
        join_by_index(&mut sets, in_range());
    }
    if !is_settled(&mut sets) {
        join_open_groups(&mut sets, in_range(), positions);
    }

    let mut numbers: FxHashMap<u32, u32> = FxHashMap::default();
    let number_of = |corners: [u32; 3]| -> u32 {
        let next = numbers.len() as u32;
        *numbers.entry(sets.root(corners[0])).or_insert(next)
    };
    in_band().map(number_of).collect()
}

fn join_by_index(sets: &mut DisjointSets, triangles: impl Iterator<Item = [u32; 3]>) {
    for [a, b, c] in triangles {
        sets.join(a, b);
        sets.join(a, c);
    }
}

fn join_open_groups(sets: &mut DisjointSets, triangles: impl Iterator<Item = [u32; 3]>, positions: &[[f32; 3]]) {
    // The hashes of opposite edges cancel, so a closed group sums to zero. So does an unused vertex.
    let mut sums: Vec<u64> = vec![0; positions.len()];
    for corners in triangles {
        let sum: &mut u64 = &mut sums[sets.root(corners[0]) as usize];
        for [from, to] in sides(corners) {
            *sum = sum.wrapping_add(hash(from, to)).wrapping_sub(hash(to, from));
        }
    }
    let (open, closed): (Vec<u32>, Vec<u32>) =
        (0..positions.len() as u32).partition(|&id| sums[sets.root(id) as usize] != 0);
    let mut first_there: FxHashMap<[u32; 3], u32> = FxHashMap::default();
    for id in open {
        sets.join(id, *first_there.entry(key(positions[id as usize])).or_insert(id));
    }
    // An open cell may lean on the wall of a closed one.
    for id in closed {
        if let Some(&open) = first_there.get(&key(positions[id as usize])) {
            sets.join(id, open);
        }
    }
}

/// Whether each edge has an opposite, by the positions of their ends.
pub(crate) fn is_closed(triangles: impl Iterator<Item = [[f32; 3]; 3]>) -> bool {
    let name =
        |position: [f32; 3]| key(position).into_iter().fold(0, |name: u64, word| scatter(name ^ u64::from(word)));
    let of_edge = |from: u64, to: u64| scatter(scatter(from) ^ to);
    let edges = triangles.flat_map(|corners| sides(corners.map(name)));
    edges.fold(0_u64, |sum, [from, to]| sum.wrapping_add(of_edge(from, to)).wrapping_sub(of_edge(to, from))) == 0
}

fn hash(from: u32, to: u32) -> u64 {
    scatter(u64::from(from) << 32 | u64::from(to))
}

/// Mixes all 64 bits, so that sums of different edges do not agree by their pattern.
fn scatter(bits: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(ODD);
    mix(mix(mix(bits)))
}
