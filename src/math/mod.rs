//! Small algorithms that know nothing of clipping, and that the rest of the crate shares.
//!
//! [`matrix`] transforms planes, [`ear_clipping`] triangulates, [`disjoint_sets`] is union-find, and [`ring`] walks the
//! edges of a polygon.

pub(crate) mod disjoint_sets;
pub(crate) mod ear_clipping;
pub(crate) mod matrix;
pub(crate) mod ring;
