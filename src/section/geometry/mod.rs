//! The geometry that every step of a capped cut shares.
//!
//! [`vertices`] holds the mesh's vertices and the new ones, and [`split_edges`] the edges that those have split. A
//! [`plane`] classifies them, with a margin that their [`bounds`] limit. Within one plane, [`points`] numbers the
//! positions, and a [`chain`] is a set of edges between those.

pub(crate) mod bounds;
pub(crate) mod chain;
pub(crate) mod plane;
pub(crate) mod points;
pub(crate) mod split_edges;
pub(crate) mod vertices;
