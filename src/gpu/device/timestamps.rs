//! Validates the timestamp writes that an app asks for.

use crate::error::{Error, Result};

pub(crate) fn check_timestamps(
    device: &wgpu::Device,
    timestamps: Option<&wgpu::ComputePassTimestampWrites>,
) -> Result<()> {
    let Some(writes) = timestamps else { return Ok(()) };
    let start = writes.beginning_of_pass_write_index;
    let end = writes.end_of_pass_write_index;
    let set = writes.query_set;
    if !device.features().contains(wgpu::Features::TIMESTAMP_QUERY) || !matches!(set.ty(), wgpu::QueryType::Timestamp) {
        return Err(Error::Input("timestamp writes need `Features::TIMESTAMP_QUERY` and a timestamp query set".into()));
    }
    if start == end || start.max(end) >= Some(set.count()) {
        let count = set.count();
        return Err(Error::Input(format!(
            "timestamps go to {start:?} and {end:?}; use different indices below {count}"
        )));
    }
    Ok(())
}
