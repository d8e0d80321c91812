//! Other ways to spell a character.

use spacebars_shared::dialect::Dialect;

/// What stands for `byte`, if it is special.
pub(crate) const fn entity(byte: u8, dialect: Dialect) -> Option<&'static str> {
    let wide = matches!(dialect, Dialect::Handlebars);
    match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        b'"' => Some("&quot;"),
        b'\'' if wide => Some("&#x27;"),
        b'=' if wide => Some("&#x3D;"),
        b'`' if wide => Some("&#x60;"),
        _ => None,
    }
}

/// Writes `text` to `out`, with each character that `replace` has a spelling for replaced.
pub(super) fn replace_chars(
    text: &str,
    out: &mut dyn FnMut(&str),
    replace: impl FnMut(usize, char) -> Option<Spelling>,
) {
    replace_found(text, |_| Some(0), out, replace);
}

/// Writes `text` to `out`, and asks `replace` only about the characters that `find` leads to.
#[inline(always)]
pub(super) fn replace_found(
    text: &str,
    find: impl Fn(&str) -> Option<usize>,
    out: &mut dyn FnMut(&str),
    mut replace: impl FnMut(usize, char) -> Option<Spelling>,
) {
    let mut done = 0;
    let mut seen = 0;
    while let Some(at) = find(&text[seen..]).map(|skipped| seen + skipped)
        && let Some(c) = text[at..].chars().next()
    {
        seen = at + c.len_utf8();
        if let Some(spelling) = replace(at, c) {
            out(&text[done..at]);
            spelling.write(c, out);
            done = seen;
        }
    }
    out(&text[done..]);
}

/// The ways to spell a character by its code.
#[derive(Clone, Copy)]
pub(super) enum Spelling {
    /// `%3C`
    Percent,
    /// `\u003c`, for characters of the basic plane.
    Script,
    /// `\3c `, for ASCII.
    Style,
    /// `&#x0028;`, for characters of the basic plane.
    Reference,
    Fixed(&'static str),
}

/// The four bytes of each [`Spelling::Style`]. In an attribute every piece of output is escaped
/// again, so one piece costs far less than four.
static STYLE_ESCAPES: &str = {
    const BYTES: [[u8; 4]; 128] = {
        let mut table = [[0; 4]; 128];
        let mut code = 0;
        let digits = b"0123456789abcdef";
        while code < 128 {
            table[code] = [b'\\', digits[code / 16], digits[code % 16], b' '];
            code += 1;
        }
        table
    };
    match str::from_utf8(BYTES.as_flattened()) {
        Ok(escapes) => escapes,
        Err(_) => panic!("all of it is ASCII"),
    }
};

impl Spelling {
    fn write(self, c: char, out: &mut dyn FnMut(&str)) {
        let mut number = |prefix: &str, digits: &str, code: usize, count: usize, suffix: &str| {
            out(prefix);
            (0..count).rev().for_each(|place| out(&digits[code >> (4 * place) & 15..][..1]));
            out(suffix);
        };
        match self {
            Self::Percent => c
                .encode_utf8(&mut [0; 4])
                .bytes()
                .for_each(|byte| out(percent_encoding::percent_encode_byte(byte))),
            Self::Script => number("\\u", "0123456789abcdef", c as usize, 4, ""),
            Self::Style => out(&STYLE_ESCAPES[4 * c as usize..][..4]),
            Self::Reference => number("&#x", "0123456789ABCDEF", c as usize, 4, ";"),
            Self::Fixed(text) => out(text),
        }
    }
}
