//! Prints reports on standard output, and notes on standard error.

use super::result::CliResult;
use std::io::Write;
use wgpu_clip::Stats;

/// Prints a line. A reader that has gone away, as `head` does, is no failure.
pub fn say(line: impl std::fmt::Display) -> CliResult<()> {
    match writeln!(std::io::stdout().lock(), "{line}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(format!("standard output: {error}").into()),
        _ => Ok(()),
    }
}

pub type Row = (&'static str, String);

pub fn print_notes(notes: &[String]) {
    for note in notes {
        eprintln!("note: {note}");
    }
}

pub fn print_rows(rows: &[Row]) -> CliResult<()> {
    rows.iter().try_for_each(|(name, value)| say(format!("{name:<10} {value}")))
}

pub fn describe_stats(stats: Stats) -> String {
    let Stats { input, accepted, clipped, rejected, invalid, needed, .. } = stats;
    format!("{input} in: {accepted} inside, {clipped} cut, {rejected} outside, {invalid} invalid; {needed} out")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
