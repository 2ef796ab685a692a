//! Polls a native device, so that an awaited read-back completes even if the app polls nothing.

use super::fence::Fence;
use crate::error::{Error, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// The thread sleeps between polls, because waiting on the device can hold locks that the app's own thread needs.
const SHORTEST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(1);

/// Runs the device's callbacks. wgpu panics if the driver has lost the device.
pub(crate) fn poll(device: &wgpu::Device, how: wgpu::PollType) -> Result<()> {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| device.poll(how))) {
        Ok(polled) => polled.map(drop).map_err(|error| Error::Device(error.to_string())),
        Err(_) => Err(Error::Device("it was lost while work was running".into())),
    }
}

pub(crate) struct Poller {
    device: wgpu::Device,
    running: Option<(JoinHandle<()>, Arc<AtomicBool>)>,
}

impl Poller {
    pub(crate) fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), running: None }
    }

    /// Starts the thread, unless it is running. The thread ends when `fence` has an outcome, or the poller is dropped.
    pub(crate) fn start(&mut self, fence: &Fence) -> Result<()> {
        if self.running.is_some() {
            return Ok(());
        }
        let stop = Arc::new(AtomicBool::new(false));
        let device = self.device.clone();
        let fence = fence.clone();
        let must_stop = stop.clone();
        let work = move || {
            let mut pause: Duration = SHORTEST_PAUSE;
            while !must_stop.load(Ordering::Acquire) && fence.outcome().is_none() {
                if poll(&device, wgpu::PollType::Poll).is_err() {
                    return fence.give_up();
                }
                thread::park_timeout(pause);
                pause = LONGEST_PAUSE.min(2 * pause);
            }
        };
        let spawned = thread::Builder::new().name("wgpu_clip::poller".into()).spawn(work);
        let thread =
            spawned.map_err(|error| Error::Device(format!("no thread could be started to poll it: {error}")))?;
        self.running = Some((thread, stop));
        Ok(())
    }
}

impl Drop for Poller {
    /// Joins the thread, because a thread that still holds the device when the program ends can crash the driver.
    fn drop(&mut self) {
        let Some((thread, stop)) = self.running.take() else { return };
        stop.store(true, Ordering::Release);
        thread.thread().unpark();
        // An executor may run the woken task on the polling thread itself.
        if thread.thread().id() != thread::current().id() {
            drop(thread.join());
        }
    }
}
