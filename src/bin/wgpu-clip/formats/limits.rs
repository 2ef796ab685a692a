//! The limits on the size of a file and of a model.

use std::cell::{Cell, OnceCell};

pub const MAX_FILE_BYTES: u64 = 2 << 30;

/// The most vertices, and the most primitives, of one model.
pub const MAX_ELEMENTS: u64 = 100_000_000;

pub fn check_count(count: u64, what: &str) -> Result<(), String> {
    if count > MAX_ELEMENTS { Err(format!("{count} {what} are past the limit of {MAX_ELEMENTS}")) } else { Ok(()) }
}

/// The memory that any file may unfold to, and what each of its bytes adds to that.
const BASE_BYTES: u64 = 256 << 20;
const BYTES_PER_BYTE: u64 = 512;

/// Limits what a file unfolds to. A few bytes can name one large thing many times, as instances do their name and
/// morph targets an accessor. So a reader spends from this before each such use, as if it made a copy.
pub struct Budget {
    limit: u64,
    spent: Cell<u64>,
    /// The error of the first use that did not fit.
    refusal: OnceCell<String>,
}

impl Budget {
    pub fn for_file(size_bytes: usize) -> Self {
        Self { limit: BASE_BYTES + BYTES_PER_BYTE * size_bytes as u64, spent: Cell::new(0), refusal: OnceCell::new() }
    }

    /// Spends `bytes_each` for each of `count` things. After one refusal, all uses are refused.
    pub fn spend(&self, count: usize, bytes_each: usize, what: &str) -> Result<(), String> {
        self.spent.set(self.spent.get().saturating_add((count as u64).saturating_mul(bytes_each as u64)));
        if self.spent.get() > self.limit {
            self.refusal.get_or_init(|| {
                let limit: u64 = self.limit >> 20;
                format!("with its {what} the file unfolds past {limit} MiB, which is the limit for one of its size")
            });
        }
        self.check()
    }

    /// Fails if any use has been refused.
    pub fn check(&self) -> Result<(), String> {
        self.refusal.get().cloned().map_or(Ok(()), Err)
    }
}
