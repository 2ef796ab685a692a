//! Validates a [`Volume`], and extracts its planes. The GPU and the CPU start from the same numbers.
//!
//! The sides of a frustum are sums of the matrix's rows, as in Gribb and Hartmann, "Fast extraction of viewing frustum
//! planes from the world-view-projection matrix" (2001).

use super::builder::{Depth, FIRST_CUTAWAY_PLANE, Frame, MAX_PLANES, MAX_USER_PLANES, SIDE_COUNT, Side, Volume};
use crate::error::{Error, Result};
use crate::input::options::Space;
use crate::math::matrix::{self, IDENTITY, MAX_COORDINATE, Matrix, determinant};
use std::array::from_fn;

impl Volume {
    /// The planes that every clipper in this crate cuts by, each with its id. They are in the space of the input
    /// positions, and scaled by a power of two. The planes of a cutaway come last, and face into it.
    ///
    /// # Errors
    ///
    /// Fails if a number is not finite, if the matrix is all zeros, or if there are too many planes.
    pub fn planes(&self) -> Result<Vec<(u32, [f32; 4])>> {
        let planes = Planes::new(self, Space::Input)?;
        Ok(planes.ids.into_iter().zip(planes.list).collect())
    }

    /// The contents of the uniform that [`MATERIAL_WGSL`](crate::MATERIAL_WGSL) reads. Their meaning is internal.
    ///
    /// # Errors
    ///
    /// Fails if the volume has a number that is not finite, or too many planes.
    pub fn material_uniform(&self) -> Result<[[f32; 4]; 16]> {
        let Planes { list, outer_count, .. } = Planes::new(self, Space::Input)?;
        let mut rows: [[f32; 4]; 16] = Default::default();
        rows[..list.len()].copy_from_slice(&list);
        rows[MAX_PLANES] = [outer_count as f32, list.len() as f32, 0.0, 0.0];
        Ok(rows)
    }
}

pub(crate) fn is_valid(position: [f32; 4]) -> bool {
    position.iter().all(|c| c.abs() < MAX_COORDINATE)
}

pub(crate) fn widen(v: [f32; 4]) -> [f64; 4] {
    v.map(f64::from)
}

pub(crate) fn dot(a: [f64; 4], b: [f64; 4]) -> f64 {
    (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])
}

pub(crate) fn largest(v: [f64; 4]) -> f64 {
    v.iter().fold(0.0, |most, c| most.max(c.abs()))
}

/// The one axis along which a plane's normal lies, if there is one.
pub(crate) fn axis_of(plane: [f64; 4]) -> Option<usize> {
    let mut axes = (0..3).filter(|&i| plane[i] != 0.0);
    axes.next().filter(|_| axes.next().is_none())
}

/// The greatest power of two that is no more than the largest coefficient.
fn unit_of(plane: [f64; 4]) -> f64 {
    const EXPONENT_BITS: u64 = f64::INFINITY.to_bits();
    f64::from_bits(largest(plane).to_bits() & EXPONENT_BITS)
}

/// Scales a plane by a power of two until its largest coefficient is in 1..2. Only the conversion to `f32` rounds.
pub(crate) fn normalize(plane: [f64; 4]) -> [f32; 4] {
    let unit: f64 = unit_of(plane);
    plane.map(|c| (c / unit) as f32).map(|c| if c.is_normal() { c } else { 0.0 })
}

#[derive(Clone, Debug)]
pub(crate) struct Planes {
    /// The planes that are on, in the order of their ids. A plane's place here is its *index*.
    pub(crate) list: Vec<[f32; 4]>,
    pub(crate) ids: Vec<u32>,
    /// The number of planes that bound the volume itself. The rest belong to its cutaway.
    pub(crate) outer_count: usize,
    /// The rows of the matrix.
    pub(crate) rows: [[f32; 4]; 4],
    /// The value of z/w on the near side.
    pub(crate) near: f32,
    pub(crate) viewport_scale: [f32; 4],
    pub(crate) viewport_offset: [f32; 4],
}

impl Planes {
    pub(crate) fn new(volume: &Volume, space: Space) -> Result<Self> {
        validate(volume, space)?;
        let near: f32 = if volume.depth == Depth::MinusOneToOne { -1.0 } else { 0.0 };
        let (rows, sides) = match volume.frame {
            Frame::Matrix(columns) => frustum(columns, near),
            Frame::Box { min, max } => cuboid(min, max, near),
        };
        let is_on = |id: u32| {
            let limits_depth: bool = id >= Side::Near as u32;
            id >= SIDE_COUNT || (volume.sides >> id & 1 == 1 && !(limits_depth && volume.depth == Depth::Unclipped))
        };
        let (ids, list): (Vec<u32>, Vec<[f32; 4]>) = (0_u32..)
            .zip(sides.into_iter().chain(volume.user_planes.iter().map(|&plane| widen(plane))))
            .filter(|&(id, _)| is_on(id))
            .map(|(id, plane)| (id, normalize(plane)))
            .unzip();
        let ([x, y, width, height], [least, most]) = volume.viewport.unwrap_or_default();
        let depth_scale = (most - least) / (1.0 - near);
        let viewport_scale = [width / 2.0, -height / 2.0, depth_scale, 1.0];
        let viewport_offset = [x + width / 2.0, y + height / 2.0, least - near * depth_scale, 0.0];
        let mut planes = Self { outer_count: list.len(), list, ids, rows, near, viewport_scale, viewport_offset };
        for (model, user_plane_count) in &volume.models {
            planes.take_to_model(model, SIDE_COUNT + *user_plane_count as u32);
        }
        if let Some(cutaway) = volume.cutaways.first() {
            planes.add_cutaway(cutaway)?;
        }
        Ok(planes)
    }

    /// Extracts the planes for a caller that cannot take a cutaway. `remedy` says what can take one.
    pub(crate) fn convex(volume: &Volume, remedy: &str) -> Result<Self> {
        if !volume.cutaways.is_empty() {
            return Err(Error::Volume(format!("it has a cutaway, and this call takes none; {remedy}")));
        }
        Self::new(volume, Space::Input)
    }

    fn add_cutaway(&mut self, cutaway: &Volume) -> Result<()> {
        let Self { mut list, mut ids, .. } = Self::new(cutaway, Space::Input).map_err(|error| match error {
            Error::Volume(fault) => Error::Volume(format!("its cutaway: {fault}")),
            other => other,
        })?;
        // A cutaway is recognised by its planes. A cutaway with no plane removes everything, and so does this zero
        // plane.
        if list.is_empty() {
            (list, ids) = (vec![[0.0; 4]], vec![SIDE_COUNT]);
        }
        self.list.extend(list);
        self.ids.extend(ids.into_iter().map(|id| FIRST_CUTAWAY_PLANE + id));
        match self.list.len() {
            ..=MAX_PLANES => Ok(()),
            count => Err(Error::Volume(format!("with its cutaway it has {count} planes; use at most {MAX_PLANES}"))),
        }
    }

    pub(crate) fn has_cutaway(&self) -> bool {
        self.outer_count < self.list.len()
    }

    /// A mask with one bit for the index of each plane of the cutaway.
    pub(crate) fn cutaway_bits(&self) -> u32 {
        (1 << self.list.len()) - (1 << self.outer_count)
    }

    /// Whether these planes keep all that is outside some volume.
    pub(crate) fn is_inverted(&self) -> bool {
        self.has_cutaway() && self.outer_count == 0
    }

    /// Takes the planes to a model's space. Planes with ids from `first_unmoved` on are in that space already.
    fn take_to_model(&mut self, model: &Matrix, first_unmoved: u32) {
        for (plane, _) in self.list.iter_mut().zip(&self.ids).filter(|&(_, &id)| id < first_unmoved) {
            *plane = normalize(widen(matrix::to_model(*plane, model)));
        }
        for row in &mut self.rows {
            let unit: f64 = unit_of(widen(*row));
            let scaled_back = |c: f32| ((f64::from(c) * unit) as f32).clamp(f32::MIN, f32::MAX);
            *row = matrix::to_model(normalize(widen(*row)), model).map(scaled_back);
        }
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.rows == IDENTITY
    }

    /// Whether these planes clip exactly as those of [`Volume::clip_space`] do.
    pub(crate) fn is_frustum(&self) -> bool {
        self.is_identity() && self.near == 0.0 && !self.has_cutaway() && self.list == clip_space_sides(0.0)
    }

    pub(crate) fn to_clip(&self, position: [f64; 4]) -> [f64; 4] {
        self.rows.map(|row| dot(widen(row), position))
    }

    /// The rows for x, y and w, scaled like planes. Their signs decide facing and what is behind the eye.
    pub(crate) fn screen_rows(&self) -> [[f32; 4]; 3] {
        [0, 1, 3].map(|i| normalize(widen(self.rows[i])))
    }

    /// The point `e` for which `det[x y w]` of a triangle at `p` with normal `n` is `n . (e.xyz - e.w p)`,
    /// up to a positive factor.
    pub(crate) fn eye(&self) -> [f32; 4] {
        let minor = |columns: [usize; 3]| determinant([0, 1, 3].map(|r| columns.map(|c| f64::from(self.rows[r][c]))));
        normalize([minor([1, 2, 3]), -minor([0, 2, 3]), minor([0, 1, 3]), -minor([0, 1, 2])])
    }

    /// Lists each side that is on: its plane index, its axis, and the value of that coordinate over w.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (usize, usize, f32)> {
        let bounds = [-1.0, 1.0, -1.0, 1.0, self.near, 1.0];
        let sides = self.ids.iter().map(|&id| id as usize).take_while(|&id| id < SIDE_COUNT as usize);
        sides.enumerate().map(move |(plane_index, id)| (plane_index, id / 2, bounds[id]))
    }
}

pub(crate) fn clip_space_sides(near: f32) -> [[f32; 4]; 6] {
    frustum(IDENTITY, near).1.map(normalize)
}

type RowsAndSides = ([[f32; 4]; 4], [[f64; 4]; 6]);

fn frustum(columns: [[f32; 4]; 4], near: f32) -> RowsAndSides {
    let rows: [[f32; 4]; 4] = from_fn(|r| columns.map(|column| column[r]));
    let [x, y, z, w] = rows.map(widen);
    let side = |row: [f64; 4], sign: f64, reach: f64| -> [f64; 4] { from_fn(|i| sign * row[i] + reach * w[i]) };
    let near = -f64::from(near);
    let sides = [(x, 1.0, 1.0), (x, -1.0, 1.0), (y, 1.0, 1.0), (y, -1.0, 1.0), (z, 1.0, near), (z, -1.0, 1.0)];
    (rows, sides.map(|(row, sign, reach)| side(row, sign, reach)))
}

fn cuboid(min: [f32; 3], max: [f32; 3], near: f32) -> RowsAndSides {
    let mut rows = IDENTITY;
    let mut sides = [[0.0; 4]; 6];
    for axis in 0..3 {
        let low = f64::from(min[axis]);
        let high = f64::from(max[axis]);
        // The box is seen from +z, so depth runs against z, and starts at `near`.
        let is_depth: bool = axis == 2;
        let [from, to] = if is_depth { [high, low] } else { [low, high] };
        let sign: f64 = if is_depth { -1.0 } else { 1.0 };
        let start: f64 = if is_depth { near.into() } else { -1.0 };
        let scale: f64 = sign * (1.0 - start) / if high > low { high - low } else { 1.0 };
        rows[axis][axis] = scale as f32;
        rows[axis][3] = (start - scale * from) as f32;
        for (side, inward, place) in [(2 * axis, sign, from), (2 * axis + 1, -sign, to)] {
            sides[side][axis] = inward;
            sides[side][3] = -inward * place;
        }
    }
    (rows, sides)
}

fn validate(volume: &Volume, space: Space) -> Result<()> {
    let fail = |message: String| Err(Error::Volume(message));
    let finite = |numbers: &[f32]| numbers.iter().all(|n| n.is_finite());
    let count = volume.user_planes.len();
    if count > MAX_USER_PLANES {
        return fail(format!("it has {count} user planes; use at most {MAX_USER_PLANES}"));
    }
    if volume.cutaways.len() > 1 || volume.cutaways.iter().any(|cutaway| !cutaway.cutaways.is_empty()) {
        return fail("it has more than one cutaway; clip for each in turn".to_owned());
    }
    if let Some(i) = volume.user_planes.iter().position(|plane| !finite(plane)) {
        return fail(format!("user plane {i} is {:?}; use finite numbers", volume.user_planes[i]));
    }
    if let Some(fault) = volume.models.iter().find_map(|(model, _)| matrix::fault(model)) {
        return fail(fault);
    }
    match volume.frame {
        Frame::Matrix(columns) if !finite(columns.as_flattened()) => {
            return fail("the matrix holds a NaN or an infinity; check the camera that it came from".to_owned());
        }
        Frame::Matrix(columns) if columns == [[0.0; 4]; 4] => {
            return fail("the matrix is all zeros; set it from a camera, or use `Volume::everything`".to_owned());
        }
        Frame::Box { min, max } if !finite(&min) || !finite(&max) || (0..3).any(|i| min[i] > max[i]) => {
            return fail(format!("the box runs from {min:?} to {max:?}; use finite corners, the lesser first"));
        }
        _ => {}
    }
    match volume.viewport {
        None if space == Space::Viewport => fail("`Space::Viewport` needs `Volume::with_viewport`".to_owned()),
        Some((rectangle, depth))
            if !finite(&rectangle) || !finite(&depth) || rectangle[2] == 0.0 || rectangle[3] == 0.0 =>
        {
            fail(format!(
                "the viewport is {rectangle:?} with depth {depth:?}; use finite numbers and a size that is not 0"
            ))
        }
        _ => Ok(()),
    }
}
