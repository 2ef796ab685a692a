//! The region that is kept.
//!
//! An app describes it with the [`builder`]. [`planes`] validates that description, and turns it into the numbers that
//! every clipper starts from.

pub(crate) mod builder;
pub(crate) mod planes;
