//! Splits a face of n corners into n - 2 triangles, concave or not.

use glam::DVec3;
use std::collections::BTreeMap;

/// The most corners of a concave face. Ear clipping can take cubic time on a face that crosses itself.
const MAX_CONCAVE_CORNERS: usize = 20_000;

pub fn add(positions: &[DVec3], corners: &[u32], indices: &mut Vec<u32>) -> Result<(), String> {
    if corners.len() == 3 {
        indices.extend(corners);
        return Ok(());
    }
    let points: Vec<DVec3> = corners.iter().map(|&i| positions[i as usize] - positions[corners[0] as usize]).collect();
    let spokes = || points.windows(2).map(|pair| pair[0].cross(pair[1]));
    let normal: DVec3 = spokes().sum();
    let mut ears: Vec<usize> = Vec::new();

    // A fan is right wherever none of its triangles is turned over.
    if normal.is_finite() && spokes().any(|spoke| spoke.dot(normal) < 0.0) {
        if corners.len() > MAX_CONCAVE_CORNERS {
            return Err(format!(
                "a concave face has {} corners, past the limit of {MAX_CONCAVE_CORNERS}",
                corners.len()
            ));
        }
        let steepest = normal.abs().max_position();
        let shadow = points.iter().map(|point| [point[(steepest + 1) % 3], point[(steepest + 2) % 3]]);
        earcut::Earcut::new().earcut(shadow, &[], &mut ears);
    }
    let triangles = complete(ears.as_chunks().0, corners.len());
    indices.extend(triangles.iter().flatten().map(|&k| corners[k]));
    Ok(())
}

/// The corners of a strip's triangles, all wound like the first.
pub fn strip(ids: &[u32]) -> impl Iterator<Item = u32> {
    (2..ids.len()).flat_map(|i| [i - 2, i - 1 + i % 2, i - i % 2].map(|k| ids[k]))
}

/// Keeps the triangles of ear clipping, in the face's winding, and fills each gap between them with a fan. Ear clipping
/// skips corners that repeat or are collinear, which would open a closed mesh.
fn complete(ears: &[[usize; 3]], corner_count: usize) -> Vec<[usize; 3]> {
    let apex_over = |ear: &[usize; 3]| {
        let mut ear = *ear;
        ear.sort_unstable();
        ((ear[0], ear[2]), ear[1])
    };
    let apexes: BTreeMap<(usize, usize), usize> = ears.iter().map(apex_over).collect();
    let mut triangles: Vec<[usize; 3]> = Vec::new();
    let mut chords: Vec<(usize, usize)> = vec![(0, corner_count - 1)];
    while let Some((first, last)) = chords.pop() {
        let longest_step = |&from: &usize| {
            (from < last)
                .then(|| apexes.range((from, 0)..=(from, last)).next_back().map_or(from + 1, |(chord, _)| chord.1))
        };
        let rim: Vec<usize> = match apexes.get(&(first, last)) {
            Some(&apex) => vec![first, apex, last],
            None => std::iter::successors(Some(first), longest_step).collect(),
        };
        triangles.extend(rim[1..].windows(2).map(|pair| [first, pair[0], pair[1]]));
        chords.extend(rim.windows(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| to - from > 1));
    }
    triangles
}
