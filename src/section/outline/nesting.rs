//! Tells the rings that bound a solid from those that bound a cavity in one.
//!
//! A ring is a cavity if it lies in the material of a larger one that is wound the other way. Any other
//! ring is a solid of its own, even if it is inside out, or crosses or lies within another.

use super::ring::{Ring, Status};
use super::ring_index::RingIndex;
use crate::section::geometry::points::Points;
use glam::DVec2;
use rustc_hash::FxHashMap;

/// A ring whose surface agrees this well on its winding keeps that winding, whatever it lies in.
const CERTAIN: f64 = 0.8;
/// Within another solid, which it may just overlap, a ring keeps its winding on less agreement.
const LIKELY: f64 = 0.45;

/// The area that one cap fills: a ring, less the cavities in it.
pub(crate) struct Region {
    pub(crate) outer: usize,
    pub(crate) cavities: Vec<usize>,
    /// This is 1, or -1 if the solid is inside out.
    pub(crate) sign: f64,
}

pub(crate) struct Nesting {
    /// The rings, from the largest to the smallest.
    pub(crate) rings: Vec<Ring>,
    pub(crate) regions: Vec<Region>,
    /// The region of each ring.
    region_of: Vec<usize>,
    of_solid: FxHashMap<u32, RingIndex>,
    of_all_solids: RingIndex,
    of_sheets: RingIndex,
}

impl Nesting {
    pub(crate) fn new(mut rings: Vec<Ring>, points: &Points) -> Self {
        rings.sort_by(|a, b| b.area.total_cmp(&a.area));
        let with_area = (0..rings.len()).filter(|&number| !rings[number].is_flat());
        let (sheets, solids): (Vec<usize>, Vec<usize>) = with_area.partition(|&n| rings[n].status == Status::Sheet);
        let mut by_solid: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for &number in &solids {
            by_solid.entry(rings[number].trail.owner.solid).or_default().push(number);
        }
        let index = |members: Vec<usize>| RingIndex::new(&rings, members.into_iter(), points);
        let mut nesting = Self {
            of_solid: by_solid.into_iter().map(|(solid, members)| (solid, index(members))).collect(),
            of_all_solids: index(solids),
            of_sheets: index(sheets),
            regions: Vec::new(),
            region_of: Vec::new(),
            rings,
        };
        let mut has_inside_out = false;
        for number in 0..nesting.rings.len() {
            let ring: &Ring = &nesting.rings[number];
            // Nearly every ring is plainly a solid, in a mesh with nothing inside out. That needs no search.
            let may_be_cavity = ring.status != Status::Sheet && (has_inside_out || ring.agreement() < CERTAIN);
            if let Some(region) = may_be_cavity.then(|| nesting.region_round(number, points)).flatten() {
                nesting.regions[region].cavities.push(number);
                nesting.region_of.push(region);
            } else {
                let is_inside_out = ring.agreement() < -CERTAIN;
                has_inside_out |= is_inside_out && ring.status != Status::Sheet && !ring.is_flat();
                nesting.region_of.push(nesting.regions.len());
                nesting.regions.push(Region {
                    outer: number,
                    cavities: Vec::new(),
                    sign: if is_inside_out { -1.0 } else { 1.0 },
                });
            }
        }
        nesting
    }

    /// The region in which a ring is a cavity. A region of the ring's own solid is preferred.
    fn region_round(&self, number: usize, points: &Points) -> Option<usize> {
        let ring: &Ring = &self.rings[number];
        let [least, most] = ring.bounds(points);
        let search = |index: &RingIndex, share: f64, is_suitable: &dyn Fn(f64) -> bool| -> Option<usize> {
            let accepts = |region: &Region| is_suitable(region.sign) && !self.rings[region.outer].is_filled_by(ring);
            let candidates = index.around(least.midpoint(most), number);
            self.first_region(candidates, accepts, |other| other.encloses(ring, share, points))
        };
        // A closed part that pokes out of another is not its cavity. With cracks, a little is no proof.
        let share: f64 = if ring.status == Status::Exact { 1.0 } else { 0.75 };
        let own: Option<&RingIndex> = self.of_solid.get(&ring.trail.owner.solid);
        own.and_then(|own| search(own, 0.5, &|sign| sign * ring.agreement() < CERTAIN))
            .or_else(|| search(&self.of_all_solids, share, &|sign| sign * ring.agreement() < LIKELY))
            // A sheet that faces inward may be the walls of a room, so only one that faces out counts.
            .or_else(|| search(&self.of_sheets, 1.0, &|sign| sign > 0.0 && ring.agreement() < -CERTAIN))
    }

    /// Finds a region that has material at `point`, and that `accepts`. A region of `solid` is preferred.
    pub(crate) fn region_at(
        &self,
        point: DVec2,
        solid: u32,
        accepts: impl Fn(usize) -> bool,
        points: &Points,
    ) -> Option<usize> {
        let search = |index: &RingIndex| {
            let candidates = index.around(point, self.rings.len());
            self.first_region(
                candidates,
                |region| accepts(self.region_of[region.outer]),
                |ring| ring.winds_round(point, points),
            )
        };
        self.of_solid.get(&solid).and_then(search).or_else(|| search(&self.of_all_solids))
    }

    /// The first region among `candidates` whose outer ring `holds` something that none of its cavities does.
    fn first_region(
        &self,
        candidates: impl Iterator<Item = usize>,
        accepts: impl Fn(&Region) -> bool,
        holds: impl Fn(&Ring) -> bool,
    ) -> Option<usize> {
        // Cavities are smaller than their outer rings, so they come first.
        let mut cavities: FxHashMap<usize, Vec<&Ring>> = FxHashMap::default();
        for number in candidates {
            let region = self.region_of[number];
            if self.regions[region].outer != number {
                cavities.entry(region).or_default().push(&self.rings[number]);
            } else if accepts(&self.regions[region])
                && holds(&self.rings[number])
                && !cavities.get(&region).is_some_and(|cavities| cavities.iter().any(|cavity| holds(cavity)))
            {
                return Some(region);
            }
        }
        None
    }

    pub(crate) fn rings_of(&self, region: &Region) -> impl Iterator<Item = &Ring> {
        std::iter::once(&region.outer).chain(&region.cavities).map(|&number| &self.rings[number])
    }
}
