//! Turns the files in `shaders` into compute pipelines.
//!
//! [`stages`] says which stages run for some [`settings`]. [`stage_source`] joins a stage's files from [`sources`], and
//! puts them through [`preprocess`]. [`cache`] compiles each source once, and [`bound_stage`] gives a resource to each
//! of its [`bindings`]. [`structs`], [`params`] and [`fields`] are the data that the host and the shaders share.

pub(crate) mod bindings;
pub(crate) mod bound_stage;
pub(crate) mod cache;
pub(crate) mod fields;
pub(crate) mod params;
pub(crate) mod preprocess;
pub(crate) mod settings;
pub(crate) mod sources;
pub(crate) mod stage_source;
pub(crate) mod stages;
pub(crate) mod structs;
