//! How the protocol names files and places: by URI, and by line and UTF-16 unit.

use std::ops::Range;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

const ENCODED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// The file that `uri` names, if it is a file.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let encoded = uri.strip_prefix("file:")?;
    let encoded = encoded.strip_prefix("//localhost").unwrap_or(encoded);
    let local = encoded.strip_prefix("//").filter(|rest| rest.starts_with('/'));
    let path = percent_decode_str(local.unwrap_or(encoded)).decode_utf8().ok()?;
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(PathBuf::from(&path[usize::from(has_drive)..]))
}

pub fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = match path.bytes().take_while(|byte| *byte == b'/').count() {
        0 => "///",
        1 => "//",
        _ => "",
    };
    format!("file:{start}{}", utf8_percent_encode(&path, ENCODED))
}

/// `text` with the same positions, but with one kind of line end and no byte order mark.
pub fn normalised(text: &str) -> String {
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    lines.strip_prefix('\u{feff}').map_or_else(|| lines.clone(), |rest| format!(" {rest}"))
}

/// The byte of a normalised `text` at `position`. Past the end of a line, that is its end.
pub fn offset_of(text: &str, position: &Value) -> usize {
    let number = |name| position[name].as_u64().unwrap_or_default() as usize;
    let start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
    let mut units = 0;
    let before = text[start..].chars().take_while(|c| {
        units += c.len_utf16();
        *c != '\n' && units <= number("character")
    });
    start + before.map(char::len_utf8).sum::<usize>()
}

/// The position of the byte `offset`, whatever the line ends are.
pub fn position_of(text: &str, offset: usize) -> Value {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    json!({"line": line, "character": before[start..].encode_utf16().count()})
}

pub fn range_of(text: &str, bytes: Range<usize>) -> Value {
    json!({"start": position_of(text, bytes.start), "end": position_of(text, bytes.end)})
}
