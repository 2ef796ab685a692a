//! A progress bar on standard error, if that is a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::OnceLock;

const STEP_COUNT: u64 = 1000;

/// A progress bar, which appears at the first call to [`Self::show`], and goes when it is dropped.
pub struct Progress {
    verb: &'static str,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new(verb: &'static str) -> Self {
        Self { verb, bar: OnceLock::new() }
    }

    /// Runs work that cannot say how far it is, under a spinner that shows the time that has passed.
    pub fn during<T>(verb: &'static str, work: impl FnOnce() -> T) -> T {
        let style =
            ProgressStyle::with_template("{spinner} {msg}, {elapsed}").unwrap_or(ProgressStyle::default_spinner());
        let spinner = ProgressBar::new_spinner().with_style(style).with_message(verb);
        spinner.enable_steady_tick(std::time::Duration::from_millis(200));
        let _until_done = Self { verb, bar: spinner.into() };
        work()
    }

    /// Shows that `fraction` of the work is done, from 0 to 1.
    pub fn show(&self, fraction: f64) {
        let new_bar = || {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%, {eta} left");
            ProgressBar::new(STEP_COUNT)
                .with_style(style.unwrap_or(ProgressStyle::default_bar()))
                .with_message(self.verb)
        };
        self.bar.get_or_init(new_bar).set_position((fraction * STEP_COUNT as f64) as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
