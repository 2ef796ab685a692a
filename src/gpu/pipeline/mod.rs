//! Turns the files in `shaders` into compute pipelines.
//!
//! [`stages`] says which stages run for some [`settings`]. [`descriptors`] gives each stage its [`bindings`] and its
//! files from [`sources`], and puts those through [`preprocess`]. [`cache`] compiles each descriptor once, and
//! [`bound_stage`] adds one of the [`bind_groups`]. [`params`] and [`fields`] are the data that the host and the
//! shaders share.

pub(crate) mod bind_groups;
pub(crate) mod bindings;
pub(crate) mod bound_stage;
pub(crate) mod cache;
pub(crate) mod descriptors;
pub(crate) mod fields;
pub(crate) mod params;
pub(crate) mod preprocess;
pub(crate) mod settings;
pub(crate) mod sources;
pub(crate) mod stages;
