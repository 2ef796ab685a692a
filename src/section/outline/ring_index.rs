//! An R-tree that finds the rings whose bounds hold a point, the smallest first.

use super::ring::Ring;
use crate::section::geometry::points::Points;
use glam::DVec2;
use rstar::{RTree, RTreeNode, RTreeObject};
use std::collections::BinaryHeap;

/// No search looks at more rings than this, so that thousands that all overlap cost linear time.
const MAX_CANDIDATES: usize = 1024;

/// A ring's least x and y, its greatest x and y, and its number. As a point in five dimensions, it lets
/// a search skip both the rings that are elsewhere and those that are too small.
type Entry = [f64; 5];

pub(crate) struct RingIndex(RTree<Entry>);

impl RingIndex {
    /// Indexes the `members` of `rings`, which are sorted from the largest to the smallest.
    pub(crate) fn new(rings: &[Ring], members: impl Iterator<Item = usize>, points: &Points) -> Self {
        let entry = |number: usize| -> Entry {
            let [least, most] = rings[number].bounds(points);
            [least.x, least.y, most.x, most.y, number as f64]
        };
        Self(RTree::bulk_load(members.map(entry).collect()))
    }

    /// The rings round `point` whose numbers are under `limit`, from the highest number down.
    pub(crate) fn around(&self, point: DVec2, limit: usize) -> impl Iterator<Item = usize> {
        let mut nodes: Vec<&RTreeNode<Entry>> = Vec::new();
        // The highest number that each of `nodes` may hold, and its place there.
        let mut queue: BinaryHeap<(usize, usize)> = BinaryHeap::new();
        let mut unseen: &[RTreeNode<Entry>] = self.0.root().children();
        let search = std::iter::from_fn(move || {
            loop {
                for node in std::mem::take(&mut unseen) {
                    let lower: Entry = node.envelope().lower();
                    let upper: Entry = node.envelope().upper();
                    let holds_point = point.cmpge(DVec2::new(lower[0], lower[1])).all()
                        && point.cmple(DVec2::new(upper[2], upper[3])).all();
                    if holds_point && (lower[4] as usize) < limit {
                        queue.push(((upper[4] as usize).min(limit - 1), nodes.len()));
                        nodes.push(node);
                    }
                }
                let (number, place) = queue.pop()?;
                match nodes[place] {
                    RTreeNode::Leaf(_) => return Some(number),
                    RTreeNode::Parent(parent) => unseen = parent.children(),
                }
            }
        });
        search.take(MAX_CANDIDATES)
    }
}
