//! Orders triangles so that each aligned run of 4, 16, 64 and so on is compact, which makes a tree of them.
//!
//! A triangle counts as a point in six dimensions, the two corners of its bounds, and those are split as a k-d tree
//! does. So large triangles are kept apart from small ones, whose boxes they would spoil.

use crate::drawing::Figure;

/// How many triangles decide along which axis a run is split.
const SAMPLE_COUNT: usize = 24;
/// A run that is shorter than this is not worth another thread.
const LEAST_FOR_A_THREAD: usize = 2048;
const LEAVES_IN_A_NODE: usize = 4;

#[derive(Clone, Copy)]
struct Item {
    bounds: [f32; 6],
    triangle: u32,
}

/// The numbers of the figure's triangles, in the new order.
pub(super) fn order(figure: &Figure) -> Vec<u32> {
    let item = |(triangle, corners): (u32, [u32; 3])| {
        let [a, b, c] = corners.map(|vertex| glam::Vec3::from(figure.positions[vertex as usize]));
        Item { bounds: bytemuck::cast([a.min(b).min(c), a.max(b).max(c)].map(|corner| corner.to_array())), triangle }
    };
    let mut items: Vec<Item> = (0..).zip(figure.triangles.iter().map(|triangle| triangle.corners)).map(item).collect();
    split(&mut items);
    items.into_iter().map(|item| item.triangle).collect()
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
    if second.len() < LEAST_FOR_A_THREAD {
        split(first);
        split(second);
    } else {
        rayon::join(|| split(first), || split(second));
    }
}
