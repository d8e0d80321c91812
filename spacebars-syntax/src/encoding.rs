//! Reads a template file's bytes as text.

use encoding_rs::{DecoderResult, UTF_8};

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
/// The message starts with `name:1:1`.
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

/// Decodes as [`decode`] does, without a limit on the size. It is for files of data.
///
/// # Errors
///
/// The file is neither UTF-8 nor UTF-16. The message starts with `name:line:column`.
pub fn decode_any_size(name: &str, bytes: &[u8]) -> Result<String, String> {
    let refuse_after = |before: &str, cause: &str| {
        let line = before.split('\n').count();
        let column = before.rsplit('\n').next().map_or(0, |last| last.chars().count()) + 1;
        Err(format!("{name}:{line}:{column}: {cause}\nhelp: save the file as UTF-8"))
    };
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = bytes {
        return refuse_after("", "the file is UTF-32");
    }
    // A byte-order mark switches the decoder to its encoding.
    let mut decoder = UTF_8.new_decoder();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    text.shrink_to_fit();

    let is_utf8 = decoder.encoding() == UTF_8;
    if is_utf8 && let Some((before, _)) = text.split_once('\0') {
        let cause =
            "the file holds a zero byte, so it is binary or UTF-16 without a byte-order mark";
        return refuse_after(before, cause);
    }
    match result {
        DecoderResult::InputEmpty => Ok(text),
        DecoderResult::OutputFull => refuse_after("", "the file is too large to read"),
        DecoderResult::Malformed(length, read_after) if is_utf8 => {
            let byte = bytes[read - usize::from(length + read_after)];
            let cause = format!(
                "the byte 0x{byte:02X} is not UTF-8; \
                 the file seems to be in a legacy code page such as Windows-1252"
            );
            refuse_after(&text, &cause)
        }
        DecoderResult::Malformed(1, _) => refuse_after(&text, "the UTF-16 text is cut short"),
        DecoderResult::Malformed(..) => {
            refuse_after(&text, "the UTF-16 text holds half of a surrogate pair")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    /// What the standard library makes of a file.
    fn expected(bytes: &[u8]) -> Option<String> {
        let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
            let (pairs, []) = bytes.as_chunks() else { return None };
            String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok()
        };
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => None,
            [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
            [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
            [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
                String::from_utf8(rest.to_vec()).ok().filter(|text| !text.contains('\0'))
            }
        }
    }

    #[test]
    fn every_short_file_reads_as_the_standard_library_has_it() {
        let alphabet = [0, b'a', 0xBB, 0xBF, 0xD8, 0xDC, 0xEF, 0xFE, 0xFF];
        for length in 0..=6 {
            for number in 0..alphabet.len().pow(length) {
                let letter = |at| alphabet[number / alphabet.len().pow(at) % alphabet.len()];
                let bytes: Vec<u8> = (0..length).map(letter).collect();
                assert_eq!(decode("t", &bytes).ok(), expected(&bytes), "{bytes:X?}");
            }
        }
    }
}
