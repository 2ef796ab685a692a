//! The status structure of a sweep: the edges that the sweep line crosses, from the bottom up. It is a list of short
//! lists, because the edges' order depends on where the line is, which the standard ordered containers cannot express.

use std::cmp::Ordering;

const LONGEST_CHUNK: usize = 512;

/// The entries in chunks. No chunk is empty, unless it is the only one.
pub(crate) struct SweepStatus<T>(Vec<Vec<T>>);

/// A chunk, and a place in it.
#[derive(Clone, Copy)]
pub(crate) struct Gap(usize, usize);

impl<T> SweepStatus<T> {
    pub(crate) fn new() -> Self {
        Self(vec![Vec::new()])
    }

    /// Removes the entries for which `order` is `Equal`. `order` must be `Less` for all entries before them.
    pub(crate) fn take(&mut self, order: impl Fn(&T) -> Ordering) -> (Gap, Vec<T>) {
        let is_below = |entry: &T| order(entry).is_lt();
        let chunk = self.0.partition_point(|chunk| chunk.last().is_some_and(is_below)).min(self.0.len() - 1);
        let at = self.0[chunk].partition_point(is_below);
        let mut taken: Vec<T> = Vec::new();
        loop {
            let count = self.0[chunk][at..].iter().take_while(|entry| order(entry).is_eq()).count();
            taken.extend(self.0[chunk].drain(at..at + count));
            if at < self.0[chunk].len() || chunk + 1 == self.0.len() {
                return (Gap(chunk, at), taken);
            }
            let next = self.0.remove(chunk + 1);
            self.0[chunk].extend(next);
        }
    }

    /// The entries just below and just above a gap.
    pub(crate) fn around(&self, Gap(chunk, at): Gap) -> [Option<&T>; 2] {
        let below = self.0[chunk][..at].last().or_else(|| self.0[..chunk].last()?.last());
        [below, self.0[chunk].get(at)]
    }

    pub(crate) fn fill(&mut self, Gap(chunk, at): Gap, entries: Vec<T>) {
        self.0[chunk].splice(at..at, entries);
        if self.0[chunk].len() > LONGEST_CHUNK {
            let middle = self.0[chunk].len() / 2;
            let upper = self.0[chunk].split_off(middle);
            self.0.insert(chunk + 1, upper);
        } else if self.0[chunk].is_empty() && self.0.len() > 1 {
            self.0.remove(chunk);
        }
    }
}
