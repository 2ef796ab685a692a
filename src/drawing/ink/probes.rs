//! Finds the surfaces on the two sides of many points of marks at once.
//!
//! The points go into a uniform grid, and each triangle looks up those under it. That is much less work than an index
//! of the triangles, of which most touch no mark.

use super::mark::Mark;
use crate::drawing::figure::Figure;
use crate::drawing::polygon::sides;
use crate::drawing::view::facet::Facet;
use crate::drawing::view::space::View;
use glam::{DVec2, DVec3, DVec4, USizeVec2};
use rayon::prelude::*;

/// A probe looks this many tolerances to each side of its mark, at the surfaces that pass within as many of the mark.
pub(crate) const REACH: f64 = 4.0;

/// A point of a mark.
#[derive(Clone, Copy)]
pub(crate) struct Probe {
    /// The point in view space.
    pub(crate) point: DVec3,
    /// The points of the screen that are to its left and to its right.
    pub(crate) beside: [DVec2; 2],
}

impl Probe {
    pub(crate) fn new(view: &View, mark: &Mark, share: f64) -> Self {
        let aside: DVec2 = (mark.ends[1] - mark.ends[0]).normalize().perp() * REACH * mark.screen_tolerance;
        Self { point: mark.in_space(view, share), beside: [mark.at(share) + aside, mark.at(share) - aside] }
    }
}

/// A triangle that passes through a probe's point, and goes on to one side of it.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    /// Twice the index of the probe, plus 1 for its right side.
    side: usize,
    pub(crate) triangle: u32,
    /// The triangle's plane, as in its [`Facet`].
    pub(crate) plane: DVec4,
}

/// The hits of all probes, sorted by side.
pub(crate) struct Hits(Vec<Hit>);

impl Hits {
    pub(crate) fn find(figure: &Figure, view: &View, probes: &[Probe]) -> Self {
        let grid = Grid::new(view, probes);
        let add = |mut hits: Vec<Hit>, triangle: usize| {
            let Some(facet) = Facet::new(view, figure, &figure.triangles[triangle]) else { return hits };
            let passes = |point: DVec3| facet.plane.dot(point.extend(1.0)).abs() <= REACH * view.tolerance;
            for &(_, probe) in grid.under(view, &facet).filter(|(point, _)| passes(*point)) {
                let held = (0..2).filter(|&side| holds(view, &facet, probes[probe].beside[side]));
                hits.extend(held.map(|side| Hit {
                    side: 2 * probe + side,
                    triangle: triangle as u32,
                    plane: facet.plane,
                }));
            }
            hits
        };
        let mut hits: Vec<Hit> =
            (0..figure.triangles.len()).into_par_iter().fold(Vec::new, add).flatten_iter().collect();
        hits.par_sort_unstable_by_key(|hit| (hit.side, hit.triangle));
        Self(hits)
    }

    /// The hits to the left and to the right of a probe.
    pub(crate) fn of(&self, probe: usize) -> [&[Hit]; 2] {
        let from: &[Hit] = &self.0[self.0.partition_point(|hit| hit.side < 2 * probe)..];
        let count_before = |side: usize| from.iter().take_while(|hit| hit.side < side).count();
        let (left, right) = from[..count_before(2 * probe + 2)].split_at(count_before(2 * probe + 1));
        [left, right]
    }
}

fn holds(view: &View, facet: &Facet, point: DVec2) -> bool {
    let on_screen = sides(facet.polygon()).map(|ends| ends.map(|end| view.project(end)));
    let turns = on_screen.map(|[from, to]| (to - from).perp_dot(point - from));
    let (min, max) = turns.fold((0.0_f64, 0.0_f64), |(min, max), turn| (min.min(turn), max.max(turn)));
    min == 0.0 || max == 0.0
}

/// The probes by their cells of the screen, row after row.
struct Grid {
    corner: DVec2,
    cells_per_unit: DVec2,
    across: usize,
    /// The greatest distance on the screen from a probe to its sides.
    margin: f64,
    /// The point and the index of each probe.
    entries: Vec<(DVec3, usize)>,
    /// The first entry of each cell, and then the number of entries.
    starts: Vec<usize>,
}

impl Grid {
    fn new(view: &View, probes: &[Probe]) -> Self {
        let on_screen = || probes.iter().map(|probe| view.project(probe.point));
        let corner: DVec2 = on_screen().fold(DVec2::MAX, DVec2::min);
        let size: DVec2 = (on_screen().fold(DVec2::MIN, DVec2::max) - corner).max(DVec2::splat(1e-30));
        let across: usize = probes.len().isqrt() + 1;
        let margin: f64 = probes.iter().map(|probe| probe.beside[0].distance(probe.beside[1])).fold(0.0, f64::max);
        let starts: Vec<usize> = vec![0; across * across + 1];
        let entries: Vec<(DVec3, usize)> = vec![(DVec3::ZERO, 0); probes.len()];
        let mut grid = Self { corner, cells_per_unit: across as f64 / size, across, margin, entries, starts };

        // This is a counting sort.
        let cells: Vec<usize> = on_screen().map(|point| grid.cell_of(point)).map(|at| at.y * across + at.x).collect();
        for &cell in &cells {
            grid.starts[cell] += 1;
        }
        for cell in 1..grid.starts.len() {
            grid.starts[cell] += grid.starts[cell - 1];
        }
        for (probe, &cell) in cells.iter().enumerate() {
            grid.starts[cell] -= 1;
            grid.entries[grid.starts[cell]] = (probes[probe].point, probe);
        }
        grid
    }

    fn cell_of(&self, point: DVec2) -> USizeVec2 {
        ((point - self.corner) * self.cells_per_unit).as_usizevec2().min(USizeVec2::splat(self.across - 1))
    }

    /// The entries of the cells that a facet's bounds touch.
    fn under(&self, view: &View, facet: &Facet) -> impl Iterator<Item = &(DVec3, usize)> {
        let corners = || facet.polygon().iter().map(|&corner| view.project(corner));
        let min: USizeVec2 = self.cell_of(corners().fold(DVec2::MAX, DVec2::min) - self.margin);
        let max: USizeVec2 = self.cell_of(corners().fold(DVec2::MIN, DVec2::max) + self.margin);
        let rows = (min.y..=max.y).map(|row| row * self.across);
        rows.flat_map(move |row| &self.entries[self.starts[row + min.x]..self.starts[row + max.x + 1]])
    }
}
