//! Builds the shape of the BVH, by ordering triangles so that each aligned run of 4, 16, 64 and so on is compact.
//!
//! A triangle counts as a point in six dimensions, the two corners of its bounds, and those points are split as in a
//! k-d tree. Before that, triangles are sorted into classes by area, the largest first. Most edges are hidden, so most
//! traversals end in the first few classes, which are small.

use crate::drawing::figure::Figure;

/// How many triangles decide along which axis a run is split.
const SAMPLE_COUNT: usize = 24;
/// A run that is shorter than this is not worth another thread.
const MIN_FOR_A_THREAD: usize = 2048;
const MIN_IN_A_CLASS: usize = 256;
const LEAVES_IN_A_NODE: usize = 4;

#[derive(Clone, Copy)]
struct Item {
    bounds: [f32; 6],
    area: f32,
    triangle: u32,
}

/// The numbers of the figure's triangles, in the new order.
pub(crate) fn leaf_order(figure: &Figure) -> Vec<u32> {
    let item = |(triangle, corners): (u32, [u32; 3])| {
        let [a, b, c] = corners.map(|vertex| glam::Vec3::from(figure.positions[vertex as usize]));
        let bounds: [f32; 6] = bytemuck::cast([a.min(b).min(c), a.max(b).max(c)].map(|corner| corner.to_array()));
        Item { bounds, area: (b - a).as_dvec3().cross((c - a).as_dvec3()).length() as f32, triangle }
    };
    let mut items: Vec<Item> = (0..).zip(figure.triangles.iter().map(|triangle| triangle.corners)).map(item).collect();
    split_by_area(&mut items);
    items.into_iter().map(|item| item.triangle).collect()
}

/// The largest triangles go to the first child of the root, the largest of those to its first child, and so on.
fn split_by_area(items: &mut [Item]) {
    let first_count: usize = 1 << (items.len().saturating_sub(1).max(1).ilog2() / 2 * 2);
    if first_count < MIN_IN_A_CLASS {
        return split(items);
    }
    items.select_nth_unstable_by(first_count, |a, b| b.area.total_cmp(&a.area));
    let (large, rest) = items.split_at_mut(first_count);
    rayon::join(|| split_by_area(large), || split(rest));
}

fn split(items: &mut [Item]) {
    if items.len() <= LEAVES_IN_A_NODE {
        return;
    }
    let mut least: [f32; 6] = [f32::INFINITY; 6];
    let mut most: [f32; 6] = [f32::NEG_INFINITY; 6];
    for item in items.iter().step_by(items.len().div_ceil(SAMPLE_COUNT)) {
        least = std::array::from_fn(|axis| least[axis].min(item.bounds[axis]));
        most = std::array::from_fn(|axis| most[axis].max(item.bounds[axis]));
    }
    let axis: usize = (0..6).max_by(|&a, &b| (most[a] - least[a]).total_cmp(&(most[b] - least[b]))).unwrap_or(0);
    let middle: usize = items.len().next_power_of_two() / 2;
    items.select_nth_unstable_by(middle, |a, b| a.bounds[axis].total_cmp(&b.bounds[axis]));
    let (first, second) = items.split_at_mut(middle);
    if second.len() < MIN_FOR_A_THREAD {
        split(first);
        split(second);
    } else {
        rayon::join(|| split(first), || split(second));
    }
}
