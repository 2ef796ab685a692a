//! Text as editors and exporters save it.

use std::borrow::Cow;

/// Whether it is big-endian, if it is UTF-16. With no mark, the zero bytes of ASCII characters tell.
pub fn utf16_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(true),
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(false),
        _ => None,
    }
}

/// UTF-8 or UTF-16, with or without a mark. Anything else is taken as Latin-1.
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
    word.parse().map_err(|_| not_a_number(word))
}

/// An `f64` that rounds to the `f32` which is nearest the digits. Rounding twice could give its neighbour.
pub fn coordinate(word: &str) -> Result<f64, String> {
    const LOST_BITS: u64 = (1 << 29) - 1;
    const HALFWAY: u64 = 1 << 28;
    let wide: f64 = word.parse().map_err(|_| not_a_number(word))?;
    if wide.to_bits() & LOST_BITS != HALFWAY {
        return Ok(wide);
    }
    Ok(match float(word)? {
        nearest if nearest > wide as f32 => wide.next_up(),
        nearest if nearest < wide as f32 => wide.next_down(),
        _ => wide,
    })
}

fn not_a_number(word: &str) -> String {
    format!("{} is not a number", quote(word))
}
