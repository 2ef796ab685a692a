//! Sutherland and Hodgman, "Reentrant polygon clipping" (1974), in homogeneous coordinates.

use super::corner::{Boundary, Corner};
use crate::math::matrix::determinant;
use crate::volume::planes::Planes;

/// Clips a convex polygon. The flag is false where it only touches the volume: the corners
/// that are left then enclose nothing, but an outline still needs their edges.
pub(crate) fn sutherland_hodgman(mut polygon: Vec<Corner>, planes: &[Boundary]) -> (Vec<Corner>, bool) {
    let has_area = !planes.iter().any(|&plane| is_beyond(&polygon, plane));
    for (plane_index, &plane) in planes.iter().enumerate() {
        clip_by(&mut polygon, plane_index, plane);
    }
    (polygon, has_area)
}

pub(crate) fn clip_by(polygon: &mut Vec<Corner>, plane_index: usize, plane: Boundary) {
    let distances: Vec<f64> = polygon.iter().map(|corner| corner.distance(plane)).collect();
    if distances.iter().all(|&d| d >= 0.0) {
        return;
    }
    let mut kept: Vec<Corner> = Vec::with_capacity(polygon.len() + 1);
    for (i, here) in polygon.iter().enumerate() {
        let j = (i + 1) % polygon.len();
        let next = &polygon[j];
        let d_here = distances[i];
        let d_next = distances[j];
        if d_here == 0.0 && d_next < 0.0 {
            kept.push(Corner { edge_plane: Some(plane_index), ..*here });
        } else if d_here >= 0.0 {
            kept.push(*here);
        }
        if d_here > 0.0 && d_next < 0.0 {
            kept.push(Corner { edge_plane: Some(plane_index), ..Corner::crossing(here, next, plane) });
        } else if d_here < 0.0 && d_next > 0.0 {
            kept.push(Corner { edge_plane: here.edge_plane, ..Corner::crossing(next, here, plane) });
        }
    }
    *polygon = kept;
}

/// Whether some corner is outside the plane and none is strictly inside.
pub(crate) fn is_beyond(corners: &[Corner], plane: Boundary) -> bool {
    corners.iter().all(|corner| corner.distance(plane) <= 0.0)
        && corners.iter().any(|corner| corner.distance(plane) < 0.0)
}

/// `det[x y w]` in clip space, summed over a fan: positive where the polygon is counter-clockwise.
pub(crate) fn facing(polygon: &[Corner], planes: &Planes) -> f64 {
    let screen = |corner: &Corner| -> [f64; 3] {
        let [x, y, _, w] = planes.to_clip(corner.position);
        [x, y, w]
    };
    let triangle = |pair: &[Corner]| -> f64 {
        // With the smallest corner first, its differences to the others lose least,
        // and they are exactly zero for a repeated corner.
        let mut rows = [screen(&polygon[0]), screen(&pair[0]), screen(&pair[1])];
        let size = |i: usize| rows[i].iter().map(|c| c.abs()).sum::<f64>();
        let smallest = (0..3).min_by(|&i, &j| size(i).total_cmp(&size(j))).unwrap_or(0);
        rows.rotate_left(smallest);
        let from_first = |row: [f64; 3]| [0, 1, 2].map(|i| row[i] - rows[0][i]);
        determinant([rows[0], from_first(rows[1]), from_first(rows[2])])
    };
    polygon[1..].windows(2).map(triangle).sum()
}
