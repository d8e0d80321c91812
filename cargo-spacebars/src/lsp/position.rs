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

/// Finds the positions of bytes in a text, whatever its line ends are. For bytes that come in
/// order, it reads the text once.
pub struct Positions<'a> {
    text: &'a str,
    /// The byte that was asked for last, and where that is.
    offset: usize,
    line: usize,
    character: usize,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 0, character: 0 }
    }

    fn at(&mut self, offset: usize) -> Value {
        let offset = self.text.floor_char_boundary(offset);
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let mut previous = self.text[..self.offset].chars().next_back();
        for c in self.text[self.offset..offset].chars() {
            match (previous.replace(c), c) {
                (Some('\r'), '\n') => {}
                (_, '\r' | '\n') => {
                    self.line += 1;
                    self.character = 0;
                }
                _ => self.character += c.len_utf16(),
            }
        }
        self.offset = offset;
        json!({"line": self.line, "character": self.character})
    }

    pub fn range(&mut self, bytes: Range<usize>) -> Value {
        json!({"start": self.at(bytes.start), "end": self.at(bytes.end)})
    }
}

pub fn position_of(text: &str, offset: usize) -> Value {
    Positions::new(text).at(offset)
}

pub fn range_of(text: &str, bytes: Range<usize>) -> Value {
    Positions::new(text).range(bytes)
}
