//! Two classic line clippers, in homogeneous coordinates.

use super::corner::{Boundary, Corner};
use super::polygon::is_beyond;
use crate::error::{Error, Result};
use crate::volume::builder::Volume;
use crate::volume::planes::Planes;

type Segment = [[f64; 4]; 2];

/// Clips a segment by moving an end that is outside onto one plane after another.
///
/// Each plane is visited once, so rounding cannot make it loop. The direction is kept, and a
/// segment that only touches the volume gives `None`. [`clip`](super::clip) uses this for lines.
///
/// # Errors
///
/// Fails if a coordinate is not finite or is past 1e150, or if the volume is not valid or has a cutaway.
pub fn cohen_sutherland(segment: Segment, volume: &Volume) -> Result<Option<Segment>> {
    let ends = [0, 1].map(|k| Corner::source(k, segment[k]));
    Ok(trim(ends, &planes_for(segment, volume)?).map(|ends| ends.map(|end| end.position)))
}

/// Clips a segment by narrowing the range of its parameter, then moves each end once.
///
/// The direction is kept, and a segment that only touches the volume gives `None`. So does one whose
/// visible part is under 1e-16 of its length, which the parameter cannot resolve.
///
/// # Errors
///
/// Fails if a coordinate is not finite or is past 1e150, or if the volume is not valid or has a cutaway.
pub fn liang_barsky(segment: Segment, volume: &Volume) -> Result<Option<Segment>> {
    let [start, end] = [0, 1].map(|k| Corner::source(k, segment[k]));
    let [mut enter, mut leave]: [(f64, Option<Boundary>); 2] = [(0.0, None), (1.0, None)];
    for plane in planes_for(segment, volume)? {
        let from = start.distance(plane);
        let to = end.distance(plane);
        let t = from / (from - to);
        match (from < 0.0, to < 0.0) {
            (true, true) => return Ok(None),
            (true, false) if t >= enter.0 => enter = (t, Some(plane)),
            (false, true) if t <= leave.0 => leave = (t, Some(plane)),
            _ => {}
        }
    }
    let moved = |kept: &Corner, lost: &Corner, plane: Option<Boundary>| -> [f64; 4] {
        plane.map_or(lost.position, |plane| Corner::crossing(kept, lost, plane).position)
    };
    Ok((enter.0 < leave.0).then(|| [moved(&end, &start, enter.1), moved(&start, &end, leave.1)]))
}

pub(crate) fn trim(mut ends: [Corner; 2], planes: &[Boundary]) -> Option<[Corner; 2]> {
    let outcode =
        |end: &Corner| -> u32 { (0..).zip(planes).map(|(i, &p)| u32::from(end.distance(p) < 0.0) << i).sum() };
    if planes.iter().any(|&plane| is_beyond(&ends, plane)) {
        return None;
    }
    let mut unvisited: u32 = !0;
    loop {
        let codes = [outcode(&ends[0]) & unvisited, outcode(&ends[1]) & unvisited];
        if codes[0] & codes[1] != 0 {
            return None;
        }
        if codes[0] | codes[1] == 0 {
            return Some(ends);
        }
        let plane_index = (codes[0] | codes[1]).trailing_zeros();
        let plane = planes[plane_index as usize];
        let lost = (codes[1] >> plane_index & 1) as usize;
        if ends[1 - lost].distance(plane) == 0.0 {
            return None;
        }
        ends[lost] = Corner::crossing(&ends[1 - lost], &ends[lost], plane);
        unvisited = !1 << plane_index;
    }
}

fn planes_for(segment: Segment, volume: &Volume) -> Result<Vec<Boundary>> {
    if !segment.as_flattened().iter().all(|c| c.abs() <= 1e150) {
        return Err(Error::Input(format!("the segment is {segment:?}; use finite coordinates, up to 1e150")));
    }
    Ok(Planes::convex(volume, "use `reference::clip`")?.list.into_iter().map(Boundary::from).collect())
}
