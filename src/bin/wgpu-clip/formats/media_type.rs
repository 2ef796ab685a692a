//! Tells the formats of images apart. No image is decoded.

pub const PNG: &str = "image/png";
pub const JPEG: &str = "image/jpeg";

/// Recognises an image by its first bytes, since names and stated types are often wrong.
pub fn media_type(bytes: &[u8]) -> Option<&'static str> {
    let marks: [(usize, &[u8], &str); 5] = [
        (0, b"\x89PNG", PNG),
        (0, b"\xff\xd8\xff", JPEG),
        (8, b"WEBP", "image/webp"),
        (4, b"ftypavi", "image/avif"),
        (0, b"\xabKTX 20", "image/ktx2"),
    ];
    marks
        .into_iter()
        .find(|(at, mark, _)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(mark)))
        .map(|found| found.2)
}

/// The extension of a file that has this media type.
pub fn extension_of(media_type: &str) -> &str {
    if media_type == JPEG { "jpg" } else { media_type.trim_start_matches("image/") }
}
