//! Clips a concave polygon to a volume, in the polygon's own plane.

use super::exact::is_clockwise;
use super::point::Point;
use super::polygon::Polygon;
use super::sutherland_hodgman::keep_side;
use super::weiler_atherton::weiler_atherton;
use crate::error::{Error, Result};
use crate::volume::builder::Volume;
use crate::volume::planes::{Planes, axis_of, dot, largest, widen};
use std::array::from_fn;
use std::collections::HashMap;

type Position = [f64; 4];

/// A polygon may leave its plane by this share of its size, which allows for `f32` input.
const FLATNESS: f64 = 1e-5;

/// Clips a planar polygon, concave or not, whose corners may be behind the eye. The result is its separate
/// pieces, in its own winding, with no edges between them. A piece that reaches w = 0 is dropped.
///
/// The corners must lie in one plane of the four-dimensional space, as those of a flat polygon do after
/// any matrix. Corners that each have their own scale must all have w > 0, and come back with w = 1.
///
/// # Errors
///
/// Fails if there are under three corners, if they are not finite or not in one plane, or if the volume is not valid or
/// has a cutaway.
pub fn clip_concave(corners: &[Position], volume: &Volume) -> Result<Vec<Vec<Position>>> {
    let planes = Planes::convex(volume, "use `reference::clip`")?;
    if corners.len() < 3 || !corners.as_flattened().iter().all(|c| c.abs() <= 1e50) {
        return Err(Error::Polygon("give at least 3 corners, with finite coordinates up to 1e50".into()));
    }
    let Some(chart) = Chart::new(corners) else { return Ok(Vec::new()) };
    if !chart.holds(corners) {
        if corners.iter().all(|p| p[3] > 0.0) && corners.iter().any(|p| p[3] != 1.0) {
            return clip_concave(&corners.iter().map(|p| p.map(|c| c / p[3])).collect::<Vec<_>>(), volume);
        }
        return Err(Error::Polygon("its corners are not in one plane; split it into triangles".into()));
    }
    let flat: Vec<Point> = corners.iter().map(|&corner| chart.flatten(corner)).collect();
    let subject = Polygon::new(&[&flat])?;
    let boundaries: Vec<Position> = planes.list.iter().map(|&plane| widen(plane)).collect();
    let window = chart.window(corners, &boundaries);
    // A window that rounding has left with no clear shape has no area to speak of.
    let Ok(window) = Polygon::new(&[window]) else { return Ok(Vec::new()) };

    let key = |point: Point| point.map(|c| (c + 0.0).to_bits());
    let originals: HashMap<[u64; 2], Position> =
        flat.iter().map(|&point| key(point)).zip(corners.iter().copied()).collect();
    let reversed = is_clockwise(&flat);
    let lift = |piece: Polygon| -> Vec<Position> {
        let position = |&point: &Point| {
            originals.get(&key(point)).copied().unwrap_or_else(|| snap(chart.lift(point), &boundaries))
        };
        let ring = piece.outer().iter().map(position);
        if reversed { ring.rev().collect() } else { ring.collect() }
    };
    let is_ahead = |ring: &Vec<Position>| ring.iter().all(|&position| planes.to_clip(position)[3] > 0.0);
    Ok(weiler_atherton(&subject, &window)?.into_iter().map(lift).filter(is_ahead).collect())
}

/// Puts a position exactly on each axis plane that it is beyond, or within rounding of.
fn snap(mut position: Position, planes: &[Position]) -> Position {
    for &plane in planes.iter().rev() {
        if let Some(axis) = axis_of(plane).filter(|_| dot(plane, position) < 1e-13 * largest(position)) {
            position[axis] = -plane[3] * position[3] / plane[axis] + 0.0;
        }
    }
    position
}

/// The polygon's plane, with two of the four coordinates as its own.
struct Chart {
    axes: [usize; 2],
    /// The position at `[0, 0]`, and its change along each axis.
    origin: Position,
    steps: [Position; 2],
}

impl Chart {
    /// Returns `None` if the corners are on one line.
    fn new(corners: &[Position]) -> Option<Self> {
        const PAIRS: [[usize; 2]; 6] = [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]];
        let spokes = || corners.iter().map(|p| -> Position { from_fn(|i| p[i] - corners[0][i]) });
        let u = spokes().max_by(|a, b| largest(*a).total_cmp(&largest(*b)))?;
        let shadows = spokes().flat_map(|v| PAIRS.map(|[i, j]| (u[i] * v[j] - u[j] * v[i], [i, j], v)));
        let (area, [i, j], v) =
            shadows.min_by(|a, b| b.0.abs().total_cmp(&a.0.abs())).filter(|shadow| shadow.0 != 0.0)?;
        let steps: [Position; 2] =
            [from_fn(|k| (u[k] * v[j] - u[j] * v[k]) / area), from_fn(|k| (u[i] * v[k] - u[k] * v[i]) / area)];
        let origin = from_fn(|k| corners[0][k] - corners[0][i] * steps[0][k] - corners[0][j] * steps[1][k]);
        Some(Self { axes: [i, j], origin, steps })
    }

    fn flatten(&self, position: Position) -> Point {
        self.axes.map(|axis| position[axis])
    }

    fn lift(&self, [u, v]: Point) -> Position {
        from_fn(|k| self.origin[k] + u * self.steps[0][k] + v * self.steps[1][k])
    }

    fn holds(&self, corners: &[Position]) -> bool {
        let size = corners.iter().map(|&corner| largest(corner)).fold(0.0, f64::max);
        corners.iter().all(|&corner| {
            self.lift(self.flatten(corner)).iter().zip(corner).all(|(a, b)| (a - b).abs() <= FLATNESS * size)
        })
    }

    /// The volume's section: a square round the polygon, cut by the planes that some corner is outside.
    fn window(&self, corners: &[Position], planes: &[Position]) -> Vec<Point> {
        let reach = corners.iter().flat_map(|&corner| self.flatten(corner)).fold(0.0, |most, c| c.abs().max(most));
        let reach = reach.log2().ceil().exp2() * 2.0;
        let mut window = vec![[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach]];
        for &plane in planes.iter().filter(|&&plane| corners.iter().any(|&corner| dot(plane, corner) < 0.0)) {
            let [a, b] = self.steps.map(|step| dot(plane, step));
            let c = dot(plane, self.origin);
            window = keep_side(
                &window,
                |[u, v]| a * u + b * v + c,
                [(b == 0.0).then(|| -c / a), (a == 0.0).then(|| -c / b)],
            );
        }
        window
    }
}
