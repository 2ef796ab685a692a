//! Finds a glTF's JSON and its binary data.

use super::document::{Buffer, Document};
use crate::formats::limits::MAX_FILE_BYTES;
use crate::formats::read::linked_files;
use crate::support::result::CliResult;
use crate::support::text;
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

/// Splits a file into its JSON and, if it is a GLB that has one, its binary chunk.
pub fn split(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>), String> {
    if !bytes.starts_with(b"glTF") {
        return Ok((bytes, None));
    }
    let cut_short = |at: usize, length: usize| {
        format!("byte {at}: {length} bytes should follow, and the file is cut short at {}", bytes.len())
    };
    let part = |at: usize, length: usize| {
        bytes.get(at..).and_then(|rest| rest.get(..length)).ok_or_else(|| cut_short(at, length))
    };
    let word = |at: usize| part(at, 4).map(|word| u32::from_le_bytes([word[0], word[1], word[2], word[3]]) as usize);
    match word(4)? {
        1 => return Err(VERSION_1.into()),
        2 => {}
        version => return Err(format!("byte 4: GLB version {version} is not supported; export as glTF 2")),
    }
    let total = part(0, word(8)?)?.len();
    if part(16, 4)? != b"JSON" {
        return Err("byte 16: the first chunk is not JSON".into());
    }
    let json = part(20, word(12)?)?;
    let next = 20 + json.len();
    let has_binary = next + 8 <= total && part(next + 4, 4)? == b"BIN\0";
    Ok((json, if has_binary { Some(part(next + 8, word(next)?)?) } else { None }))
}

pub fn load<'a>(document: &Document, embedded: Option<&'a [u8]>, path: &Path) -> Result<Vec<Cow<'a, [u8]>>, String> {
    let total = document
        .buffers
        .iter()
        .filter(|buffer| buffer.uri.is_some() && !is_fallback(buffer))
        .fold(0_u64, |sum, buffer| sum.saturating_add(buffer.byte_length as u64));
    if total > MAX_FILE_BYTES {
        return Err(format!(
            "buffers: together they claim {total} bytes, past the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        ));
    }
    let one = |buffer: &Buffer| -> CliResult<Cow<'a, [u8]>> {
        // The fallback of a compressed buffer is never read, and its file need not be there.
        if is_fallback(buffer) {
            return Ok(Cow::default());
        }
        let Some(uri) = &buffer.uri else { return Ok(embedded.unwrap_or_default().into()) };
        let data: Vec<u8> = from_uri(uri, buffer.byte_length as u64, path)?;
        if data.len() < buffer.byte_length {
            return Err(format!("it claims {} bytes, and is cut short at {}", buffer.byte_length, data.len()).into());
        }
        Ok(data.into())
    };
    document
        .buffers
        .iter()
        .enumerate()
        .map(|(i, buffer)| one(buffer).map_err(|cause| format!("buffer {i}: {cause}")))
        .collect()
}

fn is_fallback(buffer: &Buffer) -> bool {
    super::meshopt::EXTENSIONS.iter().any(|&name| buffer.extensions[name]["fallback"] == true)
}

/// Loads a data URI, or at most `max_bytes` of the file that a URI names.
pub fn from_uri(uri: &str, max_bytes: u64, gltf: &Path) -> CliResult<Vec<u8>> {
    if uri.starts_with("data:") {
        return from_data_uri(uri);
    }
    Ok(from_file(uri, max_bytes, gltf).map_err(|cause| format!("{}: {cause}", text::quote(uri)))?)
}

fn from_data_uri(uri: &str) -> CliResult<Vec<u8>> {
    let (_, encoded) = uri.split_once(";base64,").ok_or("its data URI is not base64")?;
    let config = GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    Ok(GeneralPurpose::new(&base64::alphabet::STANDARD, config)
        .decode(encoded)
        .map_err(|error| format!("bad base64: {error}"))?)
}

fn from_file(uri: &str, max_bytes: u64, gltf: &Path) -> CliResult<Vec<u8>> {
    let mut data: Vec<u8> = Vec::new();
    std::fs::File::open(linked_files::find(gltf, gltf, &percent_decode(uri))?)?
        .take(max_bytes)
        .read_to_end(&mut data)?;
    Ok(data)
}

fn percent_decode(uri: &str) -> String {
    let mut parts = uri.split('%');
    let mut bytes: Vec<u8> = parts.next().unwrap_or_default().into();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub const VERSION_1: &str = "it is a glTF 1 file, and only glTF 2 is supported; convert it first";
