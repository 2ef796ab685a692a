//! The one error type of the crate.

/// What went wrong. Each message names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The [`VertexLayout`](crate::VertexLayout) does not describe a usable vertex.
    #[error("bad vertex layout: {0}")]
    Layout(String),
    /// The [`Volume`](crate::Volume) does not describe a usable set of planes.
    #[error("bad volume: {0}")]
    Volume(String),
    /// A count, offset or range does not fit the data that it refers to.
    #[error("bad input: {0}")]
    Input(String),
    /// The [`Options`](crate::Options) contradict each other, or the call.
    #[error("bad options: {0}")]
    Options(String),
    /// A buffer was created without a usage flag that the clipper needs.
    #[error("the {buffer} buffer lacks {missing}: add that to its `BufferUsages`")]
    #[non_exhaustive]
    Usage {
        /// The role of the buffer, such as "vertex".
        buffer: &'static str,
        /// The flags to add.
        missing: String,
    },
    /// Something is larger than the device allows.
    #[error("{what}: {needed} needed, and the limit is {limit}; {remedy}")]
    #[non_exhaustive]
    Limit {
        /// What is too large, with its unit.
        what: &'static str,
        /// The size that was asked for.
        needed: u64,
        /// The size that is allowed.
        limit: u64,
        /// What the caller can do about it.
        remedy: &'static str,
    },
    /// The device is lost, is out of memory, or refused a resource.
    #[error("the device failed: {0}")]
    Device(String),
    /// No adapter can run compute shaders.
    #[error("no usable adapter: {0}")]
    Adapter(String),
    /// A polygon is not one that the algorithm is defined for.
    #[error("bad polygon: {0}")]
    Polygon(String),
}

/// The result of a call that can fail with an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Fails with [`Error::Limit`] where `needed` exceeds `limit`.
pub(crate) fn within(what: &'static str, needed: u64, limit: u64, remedy: &'static str) -> Result<()> {
    if needed > limit {
        return Err(Error::Limit { what, needed, limit, remedy });
    }
    Ok(())
}
