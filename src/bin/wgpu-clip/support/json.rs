//! Parses JSON with errors that give a place, and writes numbers that read back exactly.

use super::result::CliResult;
use super::text;
use serde_json::Value;

/// A JSON object. Those objects of a glTF file that the command does not interpret are written again as they are.
pub type Properties = serde_json::Map<String, Value>;

const MAX_NESTING: usize = 100;

/// Parses JSON. It refuses deep nesting before a parser sees it, even in parts that the parser would skip.
pub fn parse<T: serde::de::DeserializeOwned>(text: &str) -> CliResult<T> {
    let mut depth: usize = 0;
    let mut in_string: bool = false;
    let mut escaped: bool = false;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            return Err(format!("byte {at}: the JSON is nested deeper than the limit of {MAX_NESTING}").into());
        }
    }
    serde_json::from_str(text).map_err(|error| {
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let found = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
        match error.is_eof() {
            true => format!("the JSON is cut short: {error}").into(),
            false if found.starts_with("NaN") || found.starts_with("Infinity") => {
                format!(r#"bad JSON: {error}; write "nan", "inf" or "-inf", in quotes"#).into()
            }
            false => format!("bad JSON: {error}, at {}", text::quote(found)).into(),
        }
    })
}

/// The array under a key, which is empty if the key is missing.
pub fn list<'a>(object: &'a Properties, key: &str) -> &'a [Value] {
    object.get(key).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// The number by which one part of a glTF refers to another.
pub fn index(value: &Value) -> Option<usize> {
    usize::try_from(value.as_u64()?).ok()
}

/// Writes a float with the digits of the `f64` that has the same value, so that every reader gets the same `f32` back.
pub fn number(value: f32) -> Value {
    if value.is_finite() { f64::from(value).into() } else { value.to_string().to_lowercase().into() }
}

pub fn numbers(values: &[f32]) -> Value {
    values.iter().copied().map(number).collect()
}

pub fn stats(stats: wgpu_clip::Stats) -> Value {
    let wgpu_clip::Stats { input, accepted, clipped, rejected, culled, invalid, needed, overflowed, .. } = stats;
    let mut object: Value = serde_json::json!({
        "input": input, "accepted": accepted, "clipped": clipped, "rejected": rejected,
        "culled": culled, "invalid": invalid, "needed": needed, "overflowed": overflowed,
    });
    if stats.inconsistent > 0 {
        object["inconsistent"] = stats.inconsistent.into();
    }
    object
}

/// Inserts an array unless it is empty, which glTF does not allow.
pub fn put_list(object: &mut Properties, key: &str, list: Vec<impl Into<Value>>) {
    if !list.is_empty() {
        object.insert(key.into(), list.into());
    }
}
