//! The limits on the size of a file and of a model.

pub const MAX_FILE_BYTES: u64 = 2 << 30;

/// The most vertices, and the most primitives, of one model.
pub const MAX_ELEMENTS: u64 = 100_000_000;

pub fn check_count(count: u64, what: &str) -> Result<(), String> {
    if count > MAX_ELEMENTS { Err(format!("{count} {what} are past the limit of {MAX_ELEMENTS}")) } else { Ok(()) }
}
