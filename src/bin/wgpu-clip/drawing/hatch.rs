//! Chooses a hatch for each part that is cut, and turns that into lines.

use super::sheet::Area;
use glam::DVec2;
use std::collections::BTreeMap;

const DEGREES: [f64; 6] = [45.0, 135.0, 30.0, 120.0, 60.0, 150.0];
const SPACINGS_MM: [f64; 5] = [1.6, 2.2, 1.2, 2.8, 1.9];

#[derive(Clone, Copy)]
pub struct Hatch {
    degrees: f64,
    spacing: f64,
}

/// Gives each instance the next hatch, unless its cap is `joined` to that of an earlier one.
pub fn choose(instances: impl Iterator<Item = u32>, joined: &[[u32; 2]], pen_scale: f64) -> BTreeMap<u32, Hatch> {
    let mut neighbours: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for &[a, b] in joined {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let mut hatches: BTreeMap<u32, Hatch> = BTreeMap::new();
    let mut count: usize = 0;
    for first in instances {
        if hatches.contains_key(&first) {
            continue;
        }
        let spacing: f64 = pen_scale * SPACINGS_MM[count / 2 % SPACINGS_MM.len()];
        let hatch = Hatch { degrees: DEGREES[count % DEGREES.len()], spacing };
        count += 1;
        let mut waiting: Vec<u32> = vec![first];
        while let Some(instance) = waiting.pop() {
            waiting.extend(neighbours.remove(&instance).unwrap_or_default());
            hatches.insert(instance, hatch);
        }
    }
    hatches
}

/// The parts of evenly spaced lines that are within some areas.
pub fn lines(areas: &[Area], Hatch { degrees, spacing }: Hatch) -> Vec<[DVec2; 2]> {
    let along = DVec2::from_angle(degrees.to_radians());
    // The number of the line, and where along it a side crosses.
    let mut crossings: Vec<(i64, f64)> = Vec::new();
    for ring in areas.iter().flatten() {
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let [start, end] = [from, to].map(|point| along.perp_dot(point) / spacing);
            for line in start.min(end).ceil() as i64..start.max(end).ceil() as i64 {
                crossings.push((line, along.dot(from.lerp(to, (line as f64 - start) / (end - start)))));
            }
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let point = |(line, distance): (i64, f64)| along * distance + along.perp() * line as f64 * spacing;
    let lines = crossings.as_chunks::<2>().0.iter().map(|pair| pair.map(point));
    lines.filter(|[from, to]| from.distance(*to) > spacing / 100.0).collect()
}
