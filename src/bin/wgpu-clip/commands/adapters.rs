//! The `adapters` command.

use crate::support::console::say;
use crate::support::result::CliResult;

pub fn run() -> CliResult<()> {
    let all = wgpu_clip::harness::adapters();
    let chosen = wgpu_clip::harness::Gpu::new().map(|gpu| gpu.device().adapter_info());
    for info in all {
        let mark = if chosen.as_ref().is_ok_and(|chosen| (&chosen.name, chosen.backend) == (&info.name, info.backend)) {
            '*'
        } else {
            ' '
        };
        say(format!(
            "{mark} {} on {:?} ({:?}; {} {})",
            info.name, info.backend, info.device_type, info.driver, info.driver_info
        ))?;
    }
    Ok(chosen.map(drop)?)
}
