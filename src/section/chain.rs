//! A set of directed edges in which opposite ones cancel, and its division into loops and paths.

use std::collections::{BTreeMap, HashMap};

pub(super) type Path = Vec<usize>;

#[derive(Default)]
pub(super) struct Chain {
    pub(super) points: Vec<[f32; 3]>,
    ids: HashMap<[u32; 3], usize>,
    /// How many more edges run from the lesser id to the greater than back.
    counts: BTreeMap<[usize; 2], i64>,
}

impl Chain {
    pub(super) fn add(&mut self, from: [f32; 3], to: [f32; 3]) {
        let [from, to] = [from, to].map(|point| {
            *self.ids.entry(point.map(|c| (c + 0.0).to_bits())).or_insert_with(|| {
                self.points.push(point);
                self.points.len() - 1
            })
        });
        self.link(from, to);
    }

    pub(super) fn link(&mut self, from: usize, to: usize) {
        *self.counts.entry([from.min(to), from.max(to)]).or_default() += to.cmp(&from) as i64;
    }

    pub(super) fn clear_edges(&mut self) {
        self.counts.clear();
    }

    pub(super) fn points_of(&self, path: &[usize]) -> Vec<[f32; 3]> {
        path.iter().map(|&id| self.points[id]).collect()
    }

    /// Loops that visit no point twice, and the open paths that are left. Each step uses up an edge.
    pub(super) fn trace(&self) -> (Vec<Path>, Vec<Path>) {
        let mut onward: Vec<Vec<usize>> = vec![Vec::new(); self.points.len()];
        let mut surplus: Vec<i64> = vec![0; self.points.len()];
        for (&[low, high], &count) in &self.counts {
            let (from, to) = if count > 0 { (low, high) } else { (high, low) };
            onward[from].extend(std::iter::repeat_n(to, count.unsigned_abs() as usize));
            (surplus[low], surplus[high]) = (surplus[low] + count, surplus[high] - count);
        }

        // An open path starts where more edges leave than arrive. Once those are gone, every walk closes.
        let open_starts = (0..surplus.len()).flat_map(|id| std::iter::repeat_n(id, surplus[id].max(0) as usize));
        let (mut loops, mut paths): (Vec<Path>, Vec<Path>) = (Vec::new(), Vec::new());
        let mut place_in_path: Vec<Option<usize>> = vec![None; self.points.len()];
        for start in open_starts.chain(0..self.points.len()) {
            let (mut path, mut here) = (Path::new(), Some(start));
            while let Some(id) = here {
                if let Some(place) = place_in_path[id] {
                    path[place..].iter().for_each(|&passed| place_in_path[passed] = None);
                    loops.push(path.split_off(place));
                }
                place_in_path[id] = Some(path.len());
                path.push(id);
                here = onward[id].pop();
            }
            path.iter().for_each(|&passed| place_in_path[passed] = None);
            paths.extend((path.len() > 1).then_some(path));
        }
        (loops, paths)
    }
}
