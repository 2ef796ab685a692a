//! Flat coordinates in the plane of a primitive, and the little 2D geometry that the checker needs.

use crate::math::ring::edges;
use crate::volume::planes::dot;
use std::array::from_fn;

pub(crate) type Point = [f64; 2];

pub(crate) fn minus(a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
    from_fn(|i| a[i] - b[i])
}

pub(crate) fn length(v: [f64; 4]) -> f64 {
    dot(v, v).sqrt()
}

/// Orthonormal axes in a primitive's plane. An axis is zero where the primitive has no extent for it.
pub(crate) struct Chart {
    origin: [f64; 4],
    axes: [[f64; 4]; 2],
}

impl Chart {
    /// A line runs along +x in its chart, and a polygon is counter-clockwise.
    pub(crate) fn new(corners: &[[f64; 4]]) -> Self {
        let mut chart = Self { origin: corners[0], axes: [[0.0; 4]; 2] };
        for axis in 0..(corners.len() - 1).min(2) {
            let residuals = corners.iter().map(|&corner| chart.residual(corner));
            let longest = residuals.max_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or_default();
            let reach = corners.iter().map(|&corner| length(minus(corner, chart.origin))).fold(0.0, f64::max);
            if length(longest) > 1e-9 * reach {
                chart.axes[axis] = longest.map(|c| c / length(longest));
            }
        }
        if area(&chart.flatten_all(corners)) < 0.0 {
            chart.axes[1] = chart.axes[1].map(|c| -c);
        }
        chart
    }

    pub(crate) fn flatten(&self, position: [f64; 4]) -> Point {
        self.axes.map(|axis| dot(axis, minus(position, self.origin)))
    }

    pub(crate) fn flatten_all(&self, positions: &[[f64; 4]]) -> Vec<Point> {
        positions.iter().map(|&position| self.flatten(position)).collect()
    }

    /// The part of a position that is off the chart.
    pub(crate) fn residual(&self, position: [f64; 4]) -> [f64; 4] {
        let [u, v] = self.flatten(position);
        from_fn(|i| position[i] - self.origin[i] - u * self.axes[0][i] - v * self.axes[1][i])
    }
}

/// Twice the signed area of a triangle.
pub(crate) fn cross(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

pub(crate) fn span(a: Point, b: Point) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

pub(crate) fn area(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| cross(ring[0], a, b) / 2.0).sum()
}

pub(crate) fn perimeter(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| span(a, b)).sum()
}

/// The distance to the nearest edge of a ring, which is infinite if the ring is empty.
pub(crate) fn distance_to_edges(position: [f64; 4], ring: &[[f64; 4]]) -> f64 {
    let to_edge = |(a, b): ([f64; 4], [f64; 4])| -> f64 {
        let along = minus(b, a);
        let from = minus(position, a);
        let t = (dot(from, along) / dot(along, along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        length(from_fn(|i| from[i] - t * along[i]))
    };
    edges(ring).map(to_edge).fold(f64::INFINITY, f64::min)
}

/// The distance of a point outside a ring of either winding. It is negative inside the ring.
pub(crate) fn signed_distance(point: Point, ring: &[Point]) -> f64 {
    let lift = |p: &Point| [p[0], p[1], 0.0, 0.0];
    let crosses = |&(a, b): &(Point, Point)| {
        (a[1] > point[1]) != (b[1] > point[1]) && (cross(a, b, point) > 0.0) == (b[1] > a[1])
    };
    let distance = distance_to_edges(lift(&point), &ring.iter().map(lift).collect::<Vec<_>>());
    if edges(ring).filter(crosses).count() % 2 == 1 { -distance } else { distance }
}
