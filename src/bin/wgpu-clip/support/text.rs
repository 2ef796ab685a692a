//! Reads text as editors and exporters save it, and makes names safe to write.

use std::borrow::Cow;

/// Whether UTF-16 text is big-endian, or `None` for other text. With no byte order mark, the zero bytes of ASCII
/// characters tell.
pub fn utf16_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(true),
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(false),
        _ => None,
    }
}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark. Anything else is taken as Latin-1.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(big_endian) = utf16_order(bytes) {
        let units = bytes
            .as_chunks::<2>()
            .0
            .iter()
            .map(|&pair| if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) });
        return char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .skip_while(|&c| c == '\u{feff}')
            .collect();
    }
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::Borrowed)
}

/// Lines with their numbers, whether they end in LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')))
}

/// The start of a word from a file, safe to print.
pub fn quote(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}

pub fn float(word: &str) -> Result<f32, String> {
    word.parse().or_else(|_| in_microsoft_spelling(word).map(|number| number as f32))
}

/// An `f64` that rounds to the `f32` which is nearest the digits. Rounding twice could give its neighbour.
pub fn coordinate(word: &str) -> Result<f64, String> {
    const LOST_BITS: u64 = (1 << 29) - 1;
    const HALFWAY: u64 = 1 << 28;
    let wide: f64 = word.parse().or_else(|_| in_microsoft_spelling(word))?;
    if wide.to_bits() & LOST_BITS != HALFWAY {
        return Ok(wide);
    }
    Ok(match float(word)? {
        nearest if nearest > wide as f32 => wide.next_up(),
        nearest if nearest < wide as f32 => wide.next_down(),
        _ => wide,
    })
}

/// Reads NaN or an infinity as Microsoft's C libraries print them, such as `-1.#IND00`, `1.#INF` or `-nan(ind)`.
fn in_microsoft_spelling(word: &str) -> Result<f64, String> {
    let unsigned: String = word.trim_start_matches(['+', '-']).to_ascii_uppercase();
    // Few decimals round the letters too, so that `1.#INF` becomes `1.#IO`, `1.#J` or `1.$`.
    match unsigned.strip_prefix("1.#") {
        Some(rest) if rest.starts_with("INF") => {
            Ok(if word.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY })
        }
        Some(rest) if rest.starts_with(['I', 'J', 'Q', 'R', 'S']) => Ok(f64::NAN),
        None if unsigned.starts_with("NAN(") || unsigned == "1.$" => Ok(f64::NAN),
        _ => Err(format!("{} is not a number", quote(word))),
    }
}

/// Reads an integer, which some tools write as `3.0`.
pub fn integer(word: &str) -> Option<i64> {
    let is_whole = |number: &f64| number.fract() == 0.0 && number.abs() < 1e15;
    word.parse().ok().or_else(|| word.parse::<f64>().ok().filter(is_whole).map(|number| number as i64))
}

/// A line without its comment. The `#` in one of Microsoft's spellings of NaN begins none.
pub fn without_comment(line: &str) -> &str {
    let is_in_a_number = |at: usize| {
        let before: &str = line[..at].rsplit(char::is_whitespace).next().unwrap_or_default();
        matches!(before, "1." | "-1." | "+1.") && line[at + 1..].starts_with(['I', 'J', 'Q', 'R', 'S'])
    };
    &line[..line.match_indices('#').map(|(at, _)| at).find(|&at| !is_in_a_number(at)).unwrap_or(line.len())]
}

/// Splits a line into its first word and the rest.
pub fn split_keyword(line: &str) -> (&str, &str) {
    let line: &str = line.trim();
    line.split_once(char::is_whitespace).map_or((line, ""), |(keyword, rest)| (keyword, rest.trim_start()))
}

/// Makes a name safe for a line of OBJ, which it must neither end nor continue.
pub fn single_line_name(name: &str) -> String {
    let is_plain: bool = !name.contains(|c: char| c.is_control() || "\\\u{2028}\u{2029}".contains(c));
    if is_plain && !name.trim().is_empty() {
        return name.trim().to_owned();
    }
    let safe: String = name.chars().map(|c| if c.is_alphanumeric() || "-._".contains(c) { c } else { '_' }).collect();
    if safe.is_empty() { "_".to_owned() } else { safe }
}

pub fn escape_xml(text: &str) -> String {
    let allowed: String =
        text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect();
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
