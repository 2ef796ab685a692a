//! Gathers triangles that are joined, lie in one plane, and are alike in all else.

use crate::drawing::figure::edges::{Side, sorted_sides};
use crate::drawing::view::facet::Facet;
use crate::drawing::view::screen::Screen;
use glam::DVec4;
use rayon::prelude::*;

/// A triangle that is within the tolerance of a patch's plane, but steeper to it than this, is only very thin.
const MIN_COSINE: f64 = 0.999;

pub(crate) struct Patch {
    /// The triangles, with the largest first.
    pub(crate) triangles: Vec<u32>,
    /// The plane of the largest triangle.
    pub(crate) plane: DVec4,
    /// Where two patches overlap in one plane, the one of lesser rank is seen. Caps come first, by the bits of their
    /// areas, so that a post shows within a wall. Surfaces follow in the order of their triangles.
    pub(crate) rank: (u64, u32),
}

pub(crate) struct Patches {
    /// The patches, in the order of their ranks.
    pub(crate) list: Vec<Patch>,
    /// The patch of each triangle that the camera can see.
    numbers: Vec<u32>,
}

impl Patches {
    pub(crate) fn new(screen: &Screen) -> Self {
        let triangles = &screen.figure.triangles;
        let mut neighbours: Vec<Vec<u32>> = vec![Vec::new(); triangles.len()];
        let sides: Vec<Side> = sorted_sides(triangles);
        for pair in sides.windows(2).filter(|pair| pair[0].ends == pair[1].ends) {
            neighbours[pair[0].triangle as usize].push(pair[1].triangle);
            neighbours[pair[1].triangle as usize].push(pair[0].triangle);
        }
        // The plane of a large triangle is the surest.
        let mut seeds: Vec<(u32, &Facet, f64)> = (0..triangles.len() as u32)
            .filter_map(|triangle| screen.facet(triangle).map(|facet| (triangle, facet, area_of(facet))))
            .collect();
        seeds.par_sort_by(|a, b| b.2.total_cmp(&a.2));

        let mut is_taken: Vec<bool> = vec![false; triangles.len()];
        let mut list: Vec<Patch> = Vec::new();
        for (seed, facet, _) in seeds {
            if !is_taken[seed as usize] {
                list.push(grow(screen, seed, facet.plane, &neighbours, &mut is_taken));
            }
        }
        list.sort_by_key(|patch| patch.rank);
        let mut numbers: Vec<u32> = vec![0; triangles.len()];
        for (number, patch) in (0..).zip(&list) {
            for &triangle in &patch.triangles {
                numbers[triangle as usize] = number;
            }
        }
        Self { list, numbers }
    }

    pub(crate) fn of(&self, triangle: u32) -> &Patch {
        &self.list[self.numbers[triangle as usize] as usize]
    }
}

fn grow(screen: &Screen, seed: u32, plane: DVec4, neighbours: &[Vec<u32>], is_taken: &mut [bool]) -> Patch {
    let kind_of = |triangle: u32| {
        let triangle = &screen.figure.triangles[triangle as usize];
        (triangle.instance, triangle.material, triangle.cap)
    };
    let belongs = |triangle: u32| {
        let is_flush =
            |facet: &Facet| facet.plane.truncate().dot(plane.truncate()) > MIN_COSINE && lies_in(screen, facet, plane);
        kind_of(triangle) == kind_of(seed) && screen.facet(triangle).is_some_and(is_flush)
    };
    let mut triangles: Vec<u32> = vec![seed];
    is_taken[seed as usize] = true;
    let mut visited: usize = 0;
    while let Some(&triangle) = triangles.get(visited) {
        for &next in &neighbours[triangle as usize] {
            if !is_taken[next as usize] && belongs(next) {
                is_taken[next as usize] = true;
                triangles.push(next);
            }
        }
        visited += 1;
    }
    let size: u64 = match screen.figure.triangles[seed as usize].cap {
        Some(_) => triangles.iter().filter_map(|&triangle| screen.facet(triangle)).map(area_of).sum::<f64>().to_bits(),
        None => u64::MAX,
    };
    let rank: (u64, u32) = (size, triangles.iter().copied().min().unwrap_or(seed));
    Patch { triangles, plane, rank }
}

pub(crate) fn lies_in(screen: &Screen, facet: &Facet, plane: DVec4) -> bool {
    facet.corners.iter().all(|corner| plane.dot(corner.extend(1.0)).abs() <= screen.view.tolerance)
}

fn area_of(&Facet { corners: [a, b, c], .. }: &Facet) -> f64 {
    (b - a).cross(c - a).length() / 2.0
}
