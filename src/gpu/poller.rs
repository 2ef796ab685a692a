//! Polls a native device for a read-back that is being awaited. Nothing else need be, and it would never arrive.

use super::receipt::Receipt;
use crate::{Error, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// The thread naps between polls, because waiting on the device can hold locks that the app's own thread needs.
const SHORTEST_NAP: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(1);

/// Runs the device's callbacks. wgpu panics if the driver has lost the device.
pub(super) fn poll(device: &wgpu::Device, how: wgpu::PollType) -> Result<()> {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| device.poll(how))) {
        Ok(polled) => polled.map(drop).map_err(|error| Error::Device(error.to_string())),
        Err(_) => Err(Error::Device("it was lost while work was running".into())),
    }
}

pub(super) struct Poller {
    device: wgpu::Device,
    running: Option<(JoinHandle<()>, Arc<AtomicBool>)>,
}

impl Poller {
    pub(super) fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), running: None }
    }

    /// Starts the thread, unless it is running. It ends when `receipt` has an outcome, or this is dropped.
    pub(super) fn start(&mut self, receipt: &Receipt) -> Result<()> {
        if self.running.is_some() {
            return Ok(());
        }
        let stop = Arc::new(AtomicBool::new(false));
        let device = self.device.clone();
        let receipt = receipt.clone();
        let must_stop = stop.clone();
        let work = move || {
            let mut nap: Duration = SHORTEST_NAP;
            while !must_stop.load(Ordering::Acquire) && receipt.outcome().is_none() {
                if poll(&device, wgpu::PollType::Poll).is_err() {
                    return receipt.give_up();
                }
                thread::park_timeout(nap);
                nap = LONGEST_NAP.min(2 * nap);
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
    /// A thread that still holds the device when the program ends can crash the driver.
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
