//! Compares a result with the reference, one source primitive at a time.
//!
//! [`mesh`] and [`scene`] are the entry points. Each primitive gets an [`expectation`], in a [`chart`] of its own
//! plane. Its output is held to that by [`coverage`], [`cutaway`], [`attributes`] and [`contract`]. Findings go into
//! the [`report`], each with a [`replay`] file.

pub(crate) mod attributes;
pub(crate) mod chart;
pub(crate) mod contract;
pub(crate) mod coverage;
pub(crate) mod cutaway;
pub(crate) mod expectation;
pub(crate) mod mesh;
pub(crate) mod replay;
pub(crate) mod report;
pub(crate) mod scene;
