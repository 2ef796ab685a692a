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
    word.parse().map_err(|_| format!("{} is not a number", quote(word)))
}
