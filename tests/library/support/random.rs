//! Seeded input of the kinds that break clippers.

use super::{Position, Rich};
use fastrand::Rng;
use wgpu_clip::Volume;

pub fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

pub fn uniform(random: &mut Rng) -> Position {
    [(-3.0, 3.0), (-3.0, 3.0), (-1.0, 2.0), (-0.25, 1.75)].map(|(low, high)| between(random, low, high))
}

/// Small integers, so that vertices lie on planes and edges pass through corners.
pub fn lattice(random: &mut Rng) -> Position {
    [random.i32(-4..=4), random.i32(-4..=4), random.i32(-1..=3), random.i32(-1..=3)].map(|c| c as f32)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Uniform,
    Lattice,
    /// Up to 1e12 times the window.
    Vast,
    Sliver,
    /// Each primitive has its own size, from 1e-29 to 1e29.
    Scaled,
    /// Each vertex has its own size.
    Mixed,
    /// A few ulp from the planes.
    Grazing,
}

pub const KINDS: [Kind; 7] =
    [Kind::Uniform, Kind::Lattice, Kind::Vast, Kind::Sliver, Kind::Scaled, Kind::Mixed, Kind::Grazing];

fn triangle(kind: Kind, random: &mut Rng) -> [Position; 3] {
    let (plain, size) = ([(); 3].map(|()| uniform(random)), random.f32());
    match kind {
        Kind::Uniform => plain,
        Kind::Lattice => [(); 3].map(|()| lattice(random)),
        Kind::Vast => {
            let reach = 10_f32.powf(12.0 * size);
            match random.u8(..3) {
                0 => plain.map(|[x, y, z, _]| [x * reach, y * reach, z, 1.0]),
                1 => plain.map(|[x, y, ..]| [x * reach, -1.7, 0.01, y * reach]),
                _ => {
                    let [a, b, _] = plain.map(|p| p.map(|c| c * reach));
                    [a, b, std::array::from_fn(|i| plain[2][i] - a[i] - b[i])]
                }
            }
        }
        Kind::Sliver => {
            let ([a, b, c], t, width) = (plain, random.f32(), 10_f32.powf(-8.0 * size));
            [a, b, std::array::from_fn(|i| a[i] + t * (b[i] - a[i]) + width * c[i])]
        }
        Kind::Scaled => plain.map(|p| p.map(|c| c * 10_f32.powf(58.0 * size - 29.0))),
        Kind::Mixed => plain.map(|p| {
            let scale = 10_f32.powf(between(random, -29.0, 29.0));
            p.map(|c| c * scale)
        }),
        Kind::Grazing => plain.map(|[x, y, z, w]| {
            let [x, y, z] = [x, y, z]
                .map(|c| if random.bool() { c } else { f32::from_bits(w.copysign(c).to_bits() + random.u32(..5) - 2) });
            [x, y, z, w]
        }),
    }
}

/// `count` separate primitives of 1 to 3 corners.
pub fn primitives(kind: Kind, corners: usize, count: usize, seed: u64) -> Vec<Rich> {
    let mut random = Rng::with_seed(seed);
    let positions: Vec<Position> =
        (0..count).flat_map(|_| triangle(kind, &mut random).into_iter().take(corners)).collect();
    dress(&positions, seed)
}

pub fn triangles(kind: Kind, count: usize, seed: u64) -> Vec<Rich> {
    primitives(kind, 3, count, seed)
}

/// Adds random attributes.
pub fn dress(positions: &[Position], seed: u64) -> Vec<Rich> {
    let mut random = Rng::with_seed(!seed);
    let mut word = |position: &Position, i: usize| match i {
        0..4 => position[i],
        4..10 => between(&mut random, -5.0, 5.0),
        _ => f32::from_bits(random.u32(..)),
    };
    positions.iter().map(|position| std::array::from_fn(|i| word(position, i))).collect()
}

pub fn position(vertex: &Rich) -> Position {
    [vertex[0], vertex[1], vertex[2], vertex[3]]
}

/// Adds planes that leave the middle of the frustum in. With `whole`, their coefficients are small integers.
pub fn with_planes(volume: Volume, count: usize, whole: bool, seed: u64) -> Volume {
    let mut random = Rng::with_seed(seed);
    (0..count).fold(volume, |volume, _| {
        let plane =
            [(-2.0, 2.0), (-2.0, 2.0), (-1.0, 1.0), (1.0, 2.5)].map(|(low, high)| between(&mut random, low, high));
        volume.with_plane(if whole { plane.map(f32::round) } else { plane })
    })
}
