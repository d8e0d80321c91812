//! Reads a template file's bytes as text.

use crate::limits;

/// Decodes UTF-8, with or without a byte-order mark, or UTF-16 with one.
///
/// # Errors
///
/// Anything else is refused rather than guessed, in a message that starts with
/// `name:line:column`.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, String> {
    require_size(name, bytes.len())?;
    decode_any_size(name, bytes)
}

/// Refuses a template of `length` bytes if that is too many.
///
/// # Errors
///
/// As [`decode`].
pub fn require_size(name: &str, length: usize) -> Result<(), String> {
    if length <= limits::FILE_SIZE {
        return Ok(());
    }
    let limit = limits::FILE_SIZE >> 20;
    Err(format!(
        "{name}:1:1: the file is larger than the limit of {limit} MB\n\
         help: serve large fixed content as a file, or pass it in as data"
    ))
}

/// As [`decode`], for a file that is no template.
///
/// # Errors
///
/// As there.
pub fn decode_any_size(name: &str, bytes: &[u8]) -> Result<String, String> {
    let decoded = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err((String::new(), "the file is UTF-32".to_owned()))
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => utf8(rest),
    };
    decoded.map_err(|(before, cause)| {
        let line = before.split('\n').count();
        let column = before.rsplit('\n').next().map_or(0, |last| last.chars().count()) + 1;
        format!("{name}:{line}:{column}: {cause}\nhelp: save the file as UTF-8")
    })
}

/// The text, or what was read before a fault and the fault's cause.
type Decoded = Result<String, (String, String)>;

fn utf8(bytes: &[u8]) -> Decoded {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    if let Some((before, _)) = chunk.valid().split_once('\0') {
        let cause =
            "the file holds a zero byte, so it is binary or UTF-16 without a byte-order mark";
        return Err((before.to_owned(), cause.to_owned()));
    }
    match chunk.invalid().first() {
        None => Ok(chunk.valid().to_owned()),
        Some(byte) => Err((
            chunk.valid().to_owned(),
            format!(
                "the byte 0x{byte:02X} is not UTF-8; the file seems to be in a legacy code page such as Windows-1252"
            ),
        )),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => {
                return Err((text, "the UTF-16 text holds half of a surrogate pair".to_owned()));
            }
        }
    }
    if odd.is_empty() { Ok(text) } else { Err((text, "the UTF-16 text is cut short".to_owned())) }
}
