//! The triangles of a figure in view space, with an index of where they are on the screen.

use super::camera::Camera;
use super::facet::Facet;
use super::space::View;
use crate::drawing::figure::Figure;
use crate::drawing::polygon::{area, sides};
use crate::error::Result;
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

pub(crate) type Entry = GeomWithData<Rectangle<[f64; 2]>, u32>;

/// Bounds are this many tolerances larger than what they hold.
const MARGIN: f64 = 4.0;
const FIRST_CLASS_COUNT: usize = 128;

pub(crate) struct Screen<'a> {
    pub(crate) figure: &'a Figure,
    pub(crate) view: View,
    /// The facet of each triangle, or `None` if the triangle is edge-on or out of the frame.
    facets: Vec<Option<Facet>>,
    /// R-trees of the largest triangles on the screen, then of eight times as many of the rest, and so on.
    trees: Vec<RTree<Entry>>,
}

impl<'a> Screen<'a> {
    pub(crate) fn new(figure: &'a Figure, camera: &Camera) -> Result<Self> {
        let view = View::new(camera, figure.extent)?;
        let facets: Vec<Option<Facet>> =
            figure.triangles.par_iter().map(|triangle| Facet::new(&view, figure, triangle)).collect();
        // The largest are asked first, since they are the likeliest to hide something whole.
        let entry = |(number, facet): (u32, &Option<Facet>)| {
            let polygon: &[DVec3] = facet.as_ref()?.polygon();
            let on_screen: Vec<DVec2> = polygon.iter().map(|&corner| view.project(corner)).collect();
            Some((area(&on_screen).abs(), Entry::new(bounds(&view, polygon).into(), number)))
        };
        let mut entries: Vec<(f64, Entry)> = (0..).zip(&facets).filter_map(entry).collect();
        entries.par_sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut classes: Vec<Vec<Entry>> = Vec::new();
        while !entries.is_empty() {
            let count: usize = (FIRST_CLASS_COUNT << (3 * classes.len())).min(entries.len());
            classes.push(entries.drain(..count).map(|(_, entry)| entry).collect());
        }
        Ok(Self { figure, view, facets, trees: classes.into_par_iter().map(RTree::bulk_load).collect() })
    }

    /// The least and the greatest corner of all facets on the screen, if there are any.
    pub(crate) fn bounds(&self) -> Option<[DVec2; 2]> {
        let corners = self.facets.iter().flatten().flat_map(Facet::polygon).map(|&at| [self.view.project(at); 2]);
        corners.reduce(|[min, max], [point, _]| [min.min(point), max.max(point)])
    }

    pub(crate) fn facet(&self, triangle: u32) -> Option<&Facet> {
        self.facets[triangle as usize].as_ref()
    }

    /// The triangles whose bounds meet a convex polygon, a segment or a point, given on the screen.
    pub(crate) fn near<'s, 'p>(
        &'s self,
        shape: &'p [DVec2],
    ) -> impl Iterator<Item = (u32, &'s Facet)> + use<'s, 'p, 'a> {
        let triangles = self.trees.iter().flat_map(move |tree| near(tree, shape));
        triangles.filter_map(|triangle| Some((triangle, self.facet(triangle)?)))
    }

    /// The triangles of [`Self::near`] that have a part before this depth.
    pub(crate) fn nearer<'s>(&'s self, shape: &'s [DVec2], depth: f64) -> impl Iterator<Item = (u32, &'s Facet)> {
        self.near(shape).filter(move |(_, facet)| facet.depths[0] < depth)
    }
}

/// What is in a tree near a convex polygon, a segment or a point.
pub(crate) fn near(tree: &RTree<Entry>, shape: &[DVec2]) -> impl Iterator<Item = u32> {
    let (least, most) =
        shape.iter().fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(a, b), &point| (a.min(point), b.max(point)));
    tree.locate_with_selection_function(Meets { shape, least, most, turn: 1_f64.copysign(area(shape)) })
        .map(|entry| entry.data)
}

pub(crate) fn bounds(view: &View, points: &[DVec3]) -> AABB<[f64; 2]> {
    let corner =
        |sign: f64| points.iter().map(move |&point| view.project(point) + sign * MARGIN * view.screen_tolerance(point));
    AABB::from_corners(
        corner(-1.0).fold(DVec2::INFINITY, DVec2::min).into(),
        corner(1.0).fold(DVec2::NEG_INFINITY, DVec2::max).into(),
    )
}

struct Meets<'a> {
    shape: &'a [DVec2],
    least: DVec2,
    most: DVec2,
    /// The sign of the shape's area.
    turn: f64,
}

impl SelectionFunction<Entry> for Meets<'_> {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let least = DVec2::from(bounds.lower());
        let most = DVec2::from(bounds.upper());
        let is_within = |[from, to]: [DVec2; 2]| {
            let inward: DVec2 = self.turn * (to - from).perp();
            inward.dot(DVec2::select(inward.cmpgt(DVec2::ZERO), most, least) - from) >= 0.0
        };
        least.cmple(self.most).all() && most.cmpge(self.least).all() && sides(self.shape).all(is_within)
    }

    fn should_unpack_leaf(&self, entry: &Entry) -> bool {
        self.should_unpack_parent(&rstar::RTreeObject::envelope(entry))
    }
}
