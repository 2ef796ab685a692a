//! Finds a glTF's JSON and its binary data. Nothing here can reach the network, or leave the file's folder.

use super::document::{Buffer, Document};
use crate::Outcome;
use crate::read::{MAX_FILE_BYTES, text};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use std::borrow::Cow;
use std::io::Read;
use std::path::{Component, Path};

/// The JSON, and the binary chunk if it is a GLB that has one.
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
    if word(4)? != 2 {
        return Err(format!("byte 4: GLB version {} is not supported; export as glTF 2", word(4)?));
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
        .filter(|buffer| buffer.uri.is_some())
        .fold(0_u64, |sum, buffer| sum.saturating_add(buffer.byte_length as u64));
    if total > MAX_FILE_BYTES {
        return Err(format!(
            "buffers: together they claim {total} bytes, past the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        ));
    }
    let one = |buffer: &Buffer| -> Outcome<Cow<'a, [u8]>> {
        let data = match &buffer.uri {
            // A fallback for a compressed buffer has no data of its own. Reading from it fails later.
            None => return Ok(embedded.unwrap_or_default().into()),
            Some(uri) if uri.starts_with("data:") => from_data_uri(uri)?,
            Some(uri) => {
                from_file(uri, buffer.byte_length, path).map_err(|cause| format!("{}: {cause}", text::quote(uri)))?
            }
        };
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

fn from_data_uri(uri: &str) -> Outcome<Vec<u8>> {
    let (_, encoded) = uri.split_once(";base64,").ok_or("its data URI is not base64")?;
    let config = GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    Ok(GeneralPurpose::new(&base64::alphabet::STANDARD, config)
        .decode(encoded)
        .map_err(|error| format!("bad base64: {error}"))?)
}

fn from_file(uri: &str, length: usize, gltf: &Path) -> Outcome<Vec<u8>> {
    let name = percent_decode(uri).replace('\\', "/");
    let is_local = !name.contains(':')
        && Path::new(&name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    if !is_local {
        return Err(
            "only files in or below the glTF's own folder are read, and never the network; copy it there".into()
        );
    }
    let path = gltf.with_file_name("").join(name);
    if !std::fs::metadata(&path)?.is_file() {
        return Err("it is not a regular file".into());
    }
    let mut data: Vec<u8> = Vec::new();
    std::fs::File::open(path)?.take(length as u64).read_to_end(&mut data)?;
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
