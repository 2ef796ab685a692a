//! Areas, volumes and open edges of what is kept.

use super::bounds::Bounds;
use super::kept::Kept;
use super::submesh::area_vector;
use glam::DVec3;
use std::hash::{BuildHasher, RandomState};

#[derive(Clone, Copy, Default)]
pub struct Measures {
    /// The area of the surface and its caps together.
    pub area: f64,
    pub cap_area: f64,
    pub cap_count: usize,
    /// The volume, or `None` unless the surface is closed.
    pub volume: Option<f64>,
}

pub struct Measurements {
    pub parts: Vec<Measures>,
    pub total: Measures,
    pub bounds: Bounds,
    /// The parts that are not closed by themselves.
    open_parts: Vec<usize>,
}

/// Sums over the triangles of a surface.
#[derive(Default)]
struct Sums {
    measures: Measures,
    /// The summed volumes of the cones from `apex` to the triangles.
    cones: f64,
    apex: Option<DVec3>,
    area_vector: DVec3,
    /// The hashes of opposite edges cancel, so this is zero if the surface is closed.
    balance: u64,
}

impl Sums {
    fn of_part(kept: &Kept, part: usize, seed: u64) -> Self {
        let mut sums = Self::default();
        for placed in kept.placed_part(part) {
            sums.measures.cap_count += placed.submesh.cap_count;
            for (number, corners) in placed.triangle_positions().enumerate() {
                let normal: DVec3 = area_vector(corners);
                sums.measures.area += normal.length();
                if number >= placed.first_cap() {
                    sums.measures.cap_area += normal.length();
                }
                sums.cones += normal.dot(corners[0] - *sums.apex.get_or_insert(corners[0])) / 3.0;
                sums.area_vector += normal;
                let [a, b, c] = corners.map(|corner| key(corner).into_iter().fold(seed, mix));
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    sums.balance = sums.balance.wrapping_add(mix(mix(0, from), to)).wrapping_sub(mix(mix(0, to), from));
                }
            }
        }
        sums.measures.volume = (sums.balance == 0).then_some(sums.cones + 0.0);
        sums
    }
}

impl Measurements {
    pub fn new(kept: &Kept) -> Self {
        let seed: u64 = RandomState::new().hash_one(0);
        let mut measurements =
            Self { parts: Vec::new(), total: Measures::default(), bounds: kept.bounds(), open_parts: Vec::new() };
        let mut all = Sums::default();
        for part in 0..kept.states.len() {
            let own = Sums::of_part(kept, part, seed);
            measurements.total.area += own.measures.area;
            measurements.total.cap_area += own.measures.cap_area;
            measurements.total.cap_count += own.measures.cap_count;
            all.cones += own.cones;
            all.balance = all.balance.wrapping_add(own.balance);
            // Open parts may close each other, so their cones need one apex.
            if let Some(apex) = own.apex.filter(|_| own.balance != 0) {
                all.cones += own.area_vector.dot(apex - *all.apex.get_or_insert(apex)) / 3.0;
                measurements.open_parts.push(part);
            }
            measurements.parts.push(own.measures);
        }
        measurements.total.volume = (all.balance == 0).then_some(all.cones + 0.0);
        measurements
    }

    /// Counts the directed edges that have no opposite between the same two positions.
    pub fn open_edge_count(&self, kept: &Kept) -> usize {
        if self.total.volume.is_some() {
            return 0;
        }
        // Each edge is its two points' numbers, the lesser first, and then a bit for its direction.
        let mut numbers: rustc_hash::FxHashMap<[u64; 3], u64> = Default::default();
        let mut edges: Vec<u64> = Vec::new();
        for placed in self.open_parts.iter().flat_map(|&part| kept.placed_part(part)) {
            let number_of = |position: DVec3| {
                let next = numbers.len() as u64;
                *numbers.entry(key(position)).or_insert(next)
            };
            let points: Vec<u64> = placed.positions().map(number_of).collect();
            for [a, b, c] in placed.triangles().map(|corners| corners.map(|vertex| points[vertex])) {
                let sides = [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| from != to);
                edges.extend(sides.map(|(from, to)| from.min(to) << 32 | from.max(to) << 1 | u64::from(from < to)));
            }
        }
        edges.sort_unstable();
        let excess = |same: &[u64]| (2 * same.iter().filter(|&&edge| edge & 1 == 1).count()).abs_diff(same.len());
        edges.chunk_by(|a, b| a >> 1 == b >> 1).map(excess).sum()
    }
}

fn key(position: DVec3) -> [u64; 3] {
    position.to_array().map(f64::to_bits)
}

fn mix(hash: u64, word: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let round = |bits: u64| (bits ^ bits >> 32).wrapping_mul(ODD);
    round(round(round(hash ^ word)))
}
