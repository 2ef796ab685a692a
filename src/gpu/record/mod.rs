//! Records the clipping of one batch into an encoder.
//!
//! [`plan`] chooses the settings and fills in the parameters, with [`scratch_layout`] for the scratch memory.
//! [`encode`] then binds the [`resources`] and dispatches the stages, which leave indirect arguments for
//! `AppendBuffer::draw`. [`workload`] compiles the same stages ahead of time.

pub(crate) mod encode;
pub(crate) mod plan;
pub(crate) mod resources;
pub(crate) mod scratch_layout;
pub(crate) mod workload;

use super::clipper::Clipper;
use super::input::batch::Batch;
use super::output::allocator::Mode;
use super::output::append_buffer::AppendBuffer;
use crate::error::Result;
use crate::volume::builder::Volume;
use plan::Plan;

impl Clipper {
    /// Records the clipping of `batch`, which replaces what `output` held.
    ///
    /// `volumes` is one [`Volume`], or for a [`PreparedMesh`](crate::PreparedMesh) one for each range of `output`.
    /// Nothing is submitted or waited for, and after an error nothing has been recorded.
    ///
    /// Submit the recordings into one `output` in the order in which they were made. One whose encoder is
    /// dropped, or whose submission is rejected, leaves `output` as if it had never been made.
    ///
    /// # Errors
    ///
    /// Fails if a buffer lacks a usage, if the batch does not fit its buffers or the device's limits, if a volume is
    /// not valid, or if `output` was made for another layout or other options. An overflow is no error.
    pub fn record(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        batch: &Batch,
        volumes: &(impl AsRef<[Volume]> + ?Sized),
        output: &mut AppendBuffer,
    ) -> Result<()> {
        Plan::for_batch(self, batch, volumes.as_ref(), output, Mode::Replace)?.encode(encoder, output)
    }

    /// Records the clipping of `batch` as [`Self::record`] does, but adds to what `output` holds. The statistics add up
    /// too. Caps can be drawn only if all the batches had the same planes.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::record`] does.
    pub fn append(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        batch: &Batch,
        volumes: &(impl AsRef<[Volume]> + ?Sized),
        output: &mut AppendBuffer,
    ) -> Result<()> {
        Plan::for_batch(self, batch, volumes.as_ref(), output, Mode::Append)?.encode(encoder, output)
    }
}
