//! Describes the bytes of a vertex.
//!
//! A [`layout`] is a list of [`attribute`]s, each of which has a [`format`](mod@format). [`wgpu_layout`] converts a
//! layout to and from the form that a render pipeline takes.

pub(crate) mod attribute;
pub(crate) mod format;
pub(crate) mod layout;
pub(crate) mod wgpu_layout;
