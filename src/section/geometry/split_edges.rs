//! Remembers the edges that cutting has split, so that a cutaway can split the same edges of the faces round it.

use super::points::key;
use rustc_hash::FxHashMap;

pub(crate) type Position = [f32; 3];
pub(crate) type Key = [u32; 3];

/// The edges that cutting has split, by the positions of their ends.
#[derive(Default)]
pub(crate) struct SplitEdges {
    /// The paths that replace the edges, in the order in which they were made.
    paths: Vec<Vec<Position>>,
    by_ends: FxHashMap<[Key; 2], usize>,
}

impl SplitEdges {
    pub(crate) fn add(&mut self, path: Vec<Position>) {
        let [from, to] = [path[0], path[path.len() - 1]].map(key);
        self.by_ends.entry([from.min(to), from.max(to)]).or_insert(self.paths.len());
        self.paths.push(path);
    }

    /// Adds the points between two ends, in order, by the splits from number `first` on.
    pub(crate) fn follow(&self, [from, to]: [Position; 2], first: usize, points: &mut Vec<Position>) {
        let ends: [Key; 2] = [key(from).min(key(to)), key(from).max(key(to))];
        let Some(&number) = self.by_ends.get(&ends).filter(|&&number| number >= first) else { return };
        let mut path: Vec<Position> = self.paths[number].clone();
        if path[0] != from {
            path.reverse();
        }
        for pair in path.windows(2) {
            self.follow([pair[0], pair[1]], number + 1, points);
            points.push(pair[1]);
        }
        points.pop();
    }
}
