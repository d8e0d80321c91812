//! XML's own rules for characters and names.

/// Whether XML 1.0 allows `c` anywhere, if only as a reference.
pub fn is_allowed(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// Whether a name may start with `c`.
#[rustfmt::skip]
pub fn starts_name(c: char) -> bool {
    matches!(
        c,
        ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
            | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'
            | '\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
            | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
            | '\u{10000}'..='\u{effff}'
    )
}

/// Whether `text` is the name of an element, an attribute or an entity.
pub fn is_name(text: &str) -> bool {
    let is_mark = |c| matches!(c, '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}');
    let continues = |c| matches!(c, '-' | '.' | '0'..='9') || is_mark(c);
    text.starts_with(starts_name) && text.chars().all(|c| starts_name(c) || continues(c))
}

/// `text` as the inside of a comment, which may not hold `--` or end in a dash.
pub fn as_comment(text: &str) -> String {
    let text = text.replace("--", "- -").replace("--", "- -");
    if text.ends_with('-') { text + " " } else { text }
}
