//! The triangles of a figure in view space, with an index of where they are on the screen.

use super::camera::Camera;
use super::space::View;
use crate::drawing::figure::Figure;
use crate::error::Result;
use crate::section::geometry::points::widen;
use glam::{DVec2, DVec3, DVec4};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

pub(crate) type Entry = GeomWithData<Rectangle<[f64; 2]>, u32>;

/// Bounds are this many tolerances larger than what they hold.
const MARGIN: f64 = 4.0;
const FIRST_CLASS_COUNT: usize = 128;

/// A triangle that the camera can see.
pub(crate) struct Facet {
    pub(crate) corners: [DVec3; 3],
    /// The triangle's plane, which has a unit normal and is positive behind the triangle.
    pub(crate) plane: DVec4,
    /// The part that is in the frame.
    pub(crate) polygon: Vec<DVec3>,
    /// The least and the greatest z of `polygon`.
    pub(crate) depths: [f64; 2],
}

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
        let facet_of = |number: usize| -> Option<Facet> {
            let triangle = &figure.triangles[number];
            let corners: [DVec3; 3] = triangle.corners.map(|vertex| view.point(figure.positions[vertex as usize]));
            let normal: DVec3 = view.rotation * widen(triangle.normal);
            let away: DVec3 = normal * view.facing(corners[0], normal, 1.0);
            let polygon: Vec<DVec3> = view
                .frame()
                .fold(corners.to_vec(), |polygon, plane| clipped(&polygon, |point| plane.dot(point.extend(1.0))));
            let depths: [f64; 2] =
                [f64::min, f64::max].map(|pick| polygon.iter().map(|corner| corner.z).fold(f64::NAN, pick));
            let plane: DVec4 = away.extend(-away.dot(corners[0]));
            (away != DVec3::ZERO && polygon.len() >= 3).then_some(Facet { corners, plane, polygon, depths })
        };
        let facets: Vec<Option<Facet>> = (0..figure.triangles.len()).into_par_iter().map(facet_of).collect();
        // The largest are asked first, since they are the likeliest to hide something whole.
        let entry = |(number, facet): (u32, &Option<Facet>)| {
            let polygon: &[DVec3] = &facet.as_ref()?.polygon;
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

pub(crate) fn sides<T: Copy>(polygon: &[T]) -> impl Iterator<Item = [T; 2]> {
    polygon.iter().zip(polygon.iter().skip(1).chain(polygon.first())).map(|(&from, &to)| [from, to])
}

/// The signed area, which is positive for a loop that runs counter-clockwise.
pub(crate) fn area(polygon: &[DVec2]) -> f64 {
    sides(polygon).map(|[from, to]| (from - polygon[0]).perp_dot(to - polygon[0])).sum::<f64>() / 2.0
}

/// The part of a convex polygon on which a linear function is at least zero.
pub(crate) fn clipped<T>(polygon: &[T], function: impl Fn(T) -> f64) -> Vec<T>
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
{
    let mut kept: Vec<T> = Vec::with_capacity(polygon.len() + 1);
    for [from, to] in sides(polygon) {
        let at_start = function(from);
        let at_end = function(to);
        if at_start >= 0.0 {
            kept.push(from);
        }
        // The crossing is measured from the end that is kept, so that the polygon across this side gets the same point.
        if at_start > 0.0 && at_end < 0.0 {
            kept.push(from + (to - from) * (at_start / (at_start - at_end)));
        } else if at_start < 0.0 && at_end > 0.0 {
            kept.push(to + (from - to) * (at_end / (at_end - at_start)));
        }
    }
    kept
}

/// Whether a loop is on the whole thinner than a quarter of the tolerance, as a crack between two triangles is.
pub(crate) fn is_sliver(ring: &[DVec2], tolerance: f64) -> bool {
    8.0 * area(ring).abs() <= tolerance * sides(ring).map(|[from, to]| from.distance(to)).sum::<f64>()
}
