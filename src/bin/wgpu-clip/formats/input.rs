//! Looks at paths, and reads files and streams up to a limit.

use crate::support::result::CliResult;
use std::io::Read;
use std::path::Path;

/// The extension of a path in lower case, which is empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn read_file(path: &Path, limit: u64) -> CliResult<Vec<u8>> {
    let metadata = std::fs::metadata(path)?;
    if metadata.len() > limit {
        return Err(format!("the file has {} bytes, past the limit of {} MiB", metadata.len(), limit >> 20).into());
    }
    // A pipe or a device has no size to check first, so it gets a limit that costs little to reach.
    read_stream(std::fs::File::open(path)?, if metadata.is_file() { limit } else { limit.min(256 << 20) })
}

pub fn read_stream(reader: impl Read, limit: u64) -> CliResult<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(format!("the input is past the limit of {} MiB", limit >> 20).into());
    }
    Ok(bytes)
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
