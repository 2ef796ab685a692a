//! Turns the names of parts into names that XML and DXF accept, in whatever script they are.

use std::collections::BTreeSet;

/// Hands out names of a limited length, of which no two differ only in case.
pub struct UniqueNames {
    max_length: usize,
    taken: BTreeSet<String>,
}

impl UniqueNames {
    pub fn new(max_length: usize) -> Self {
        Self { max_length, taken: BTreeSet::new() }
    }

    /// The name that is nearest to `wanted`. If that is taken, a number from `instance` on ends it.
    pub fn take(&mut self, wanted: &str, instance: u32) -> String {
        let mut stem: Vec<char> =
            wanted.chars().map(|c| if starts_a_name(c) || continues_a_name(c) { c } else { '_' }).collect();
        if !stem.first().copied().is_some_and(starts_a_name) {
            stem.insert(0, '_');
        }
        let mut suffix = String::new();
        let mut attempt: u64 = instance.into();
        loop {
            let name: String =
                stem.iter().copied().take(self.max_length - suffix.len()).chain(suffix.chars()).collect();
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
            suffix = format!("_{attempt}");
            attempt += 1;
        }
    }
}

/// Whether a character is a `NameStartChar` of XML 1.0. The colon, which a layer cannot have, does not count.
fn starts_a_name(c: char) -> bool {
    matches!(c,
        'A'..='Z' | 'a'..='z' | '_' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}' | '\u{200d}' | '\u{2070}'..='\u{218f}'
        | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// Whether a character is a digit, a hyphen or a combining accent.
fn continues_a_name(c: char) -> bool {
    matches!(c, '0'..='9' | '-' | '\u{300}'..='\u{36f}')
}
