//! A 1-chain: a set of directed edges in which opposite edges cancel. It can be divided into loops and paths.

use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A directed edge, as the numbers of its two points.
pub(crate) type Edge = [usize; 2];
pub(crate) type Path = Vec<usize>;

/// A key that an edge shares with its opposite.
pub(crate) fn undirected([from, to]: Edge) -> Edge {
    [from.min(to), from.max(to)]
}

pub(crate) fn sides<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

#[derive(Default)]
pub(crate) struct Chain {
    /// How many more edges run from the lesser id to the greater than back.
    counts: BTreeMap<Edge, i64>,
}

impl FromIterator<Edge> for Chain {
    fn from_iter<I: IntoIterator<Item = Edge>>(edges: I) -> Self {
        let mut chain = Self::default();
        for edge in edges {
            chain.add(edge);
        }
        chain
    }
}

impl Chain {
    pub(crate) fn add(&mut self, [from, to]: Edge) {
        *self.counts.entry(undirected([from, to])).or_default() += to.cmp(&from) as i64;
    }

    /// Takes away the boundary of a triangle.
    pub(crate) fn subtract(&mut self, triangle: [usize; 3]) {
        for [from, to] in sides(triangle) {
            self.add([to, from]);
        }
    }

    /// The edges that have not cancelled.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> {
        self.counts.iter().flat_map(|(&[low, high], &count)| {
            std::iter::repeat_n(if count > 0 { [low, high] } else { [high, low] }, count.unsigned_abs() as usize)
        })
    }

    /// Divides the edges into loops that visit no point twice, and the open paths that are left. Each step uses up an
    /// edge.
    pub(crate) fn trace(&self) -> (Vec<Path>, Vec<Path>) {
        let mut onward: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let mut surplus: BTreeMap<usize, i64> = BTreeMap::new();
        for [from, to] in self.edges() {
            onward.entry(from).or_default().push(to);
            *surplus.entry(from).or_default() += 1;
            *surplus.entry(to).or_default() -= 1;
        }

        // An open path starts where more edges leave than arrive. Once those are gone, every walk closes.
        let open_starts = surplus.iter().flat_map(|(&id, &count)| std::iter::repeat_n(id, count.max(0) as usize));
        let mut loops: Vec<Path> = Vec::new();
        let mut paths: Vec<Path> = Vec::new();
        let mut place_in_path: FxHashMap<usize, usize> = FxHashMap::default();
        for start in open_starts.chain(surplus.keys().copied()) {
            let mut path = Path::new();
            let mut here: Option<usize> = Some(start);
            while let Some(id) = here {
                if let Some(&place) = place_in_path.get(&id) {
                    for passed in &path[place..] {
                        place_in_path.remove(passed);
                    }
                    loops.push(path.split_off(place));
                }
                place_in_path.insert(id, path.len());
                path.push(id);
                here = onward.get_mut(&id).and_then(Vec::pop);
            }
            for passed in &path {
                place_in_path.remove(passed);
            }
            if path.len() > 1 {
                paths.push(path);
            }
        }
        (loops, paths)
    }
}

pub(crate) fn edges_of(paths: &[Path]) -> Vec<Edge> {
    paths.iter().flat_map(|path| path.windows(2)).map(|pair| [pair[0], pair[1]]).collect()
}
