//! Strings, numbers and keywords.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while1};
use nom::character::complete::{char, digit0, digit1, hex_digit1, one_of};
use nom::combinator::{map_opt, opt, recognize};
use nom::sequence::{pair, preceded, tuple};

use super::failure::{Parsed, fail, no_match};
use super::grammar::{Grammar, is_space};
use crate::Diagnostic;
use crate::ast::Literal;
use crate::ir::Wide;

/// The largest number up to which JavaScript holds every integer.
const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

/// Whether `rest` cannot go on with a path.
pub(super) fn ends_argument(rest: &str) -> bool {
    rest.chars().next().is_none_or(|c| is_space(c) || "~}),]".contains(c))
}

impl Grammar<'_> {
    pub(super) fn literal<'a>(&self, input: &'a str) -> Parsed<'a, Literal> {
        let (rest, literal) = match input.as_bytes().first() {
            Some(b'"' | b'\'') => {
                return self.string(input).map(|(rest, text)| (rest, Literal::Text(text)));
            }
            Some(b'0'..=b'9' | b'-' | b'+' | b'.') => number(input)?,
            _ => keyword(input)?,
        };
        if ends_argument(rest) { Ok((rest, literal)) } else { no_match() }
    }

    pub(super) fn string<'a>(&self, input: &'a str) -> Parsed<'a, String> {
        let (mut rest, quote) = one_of("\"'").parse(input)?;
        let mut units: Vec<u16> = Vec::new();
        loop {
            let mut chars = rest.chars();
            let c = match chars.next() {
                Some(c) if c != '\n' || self.is_handlebars() => c,
                _ => {
                    let error = Diagnostic::new(self.here(input), "this string is never closed");
                    return fail(error.help(format!("add {quote} where it ends")));
                }
            };
            rest = chars.as_str();
            match c {
                _ if c == quote => return Ok((rest, String::from_utf16_lossy(&units))),
                '\\' if !self.is_handlebars() => rest = self.string_escape(rest, &mut units)?.0,
                // Handlebars escapes nothing but the quote.
                '\\' if rest.starts_with(quote) => {
                    push(&mut units, quote);
                    rest = &rest[1..];
                }
                _ => push(&mut units, c),
            }
        }
    }

    /// What follows a backslash in a JavaScript string.
    fn string_escape<'a>(&self, input: &'a str, units: &mut Vec<u16>) -> Parsed<'a, ()> {
        let mut chars = input.chars();
        let letter = chars.next();
        let rest = chars.as_str();
        match letter {
            None | Some('\n' | '\u{2028}' | '\u{2029}') => {}
            Some('b') => units.push(8),
            Some('t') => units.push(9),
            Some('n') => units.push(10),
            Some('v') => units.push(11),
            Some('f') => units.push(12),
            Some('r') => units.push(13),
            Some('0') => units.push(0),
            Some(letter @ ('x' | 'u')) => {
                let digits = match (letter, rest.strip_prefix('{')) {
                    ('u', Some(braced)) => braced.split_once('}'),
                    ('u', None) => rest.split_at_checked(4),
                    _ => rest.split_at_checked(2),
                };
                let hex =
                    digits.filter(|(digits, _)| digits.bytes().all(|b| b.is_ascii_hexdigit()));
                let code = hex.and_then(|(digits, after)| {
                    Some((u32::from_str_radix(digits, 16).ok()?, after))
                });
                match code.map(|(code, after)| (u16::try_from(code), char::from_u32(code), after)) {
                    Some((Ok(unit), _, after)) => return Ok((after, units.push(unit))),
                    Some((_, Some(c), after)) => return Ok((after, push(units, c))),
                    _ => {
                        let error = Diagnostic::new(
                            self.here(input),
                            format!("`\\{letter}` is not followed by a character code"),
                        );
                        return fail(error.help(
                            "write `\\x41`, `\\u00e9` or `\\u{1F600}`, or `\\\\` for a backslash",
                        ));
                    }
                }
            }
            Some(other) => push(units, other),
        }
        Ok((rest, ()))
    }
}

fn push(units: &mut Vec<u16>, c: char) {
    units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
}

fn keyword(input: &str) -> Parsed<'_, Literal> {
    match take_while1(|c: char| c.is_ascii_lowercase()).parse(input)? {
        (rest, "true") => Ok((rest, Literal::Bool(true))),
        (rest, "false") => Ok((rest, Literal::Bool(false))),
        (rest, "null" | "undefined") => Ok((rest, Literal::Null)),
        _ => no_match(),
    }
}

fn number(input: &str) -> Parsed<'_, Literal> {
    let (unsigned, sign) = opt(one_of("+-")).parse(input)?;
    // Each gives the size as a float, and also exactly if it is a run of digits that Rust can hold.
    let radix = |prefix: &'static str, radix: u32| {
        map_opt(preceded(tag_no_case(prefix), hex_digit1), move |digits: &str| {
            let add =
                |sum: f64, c: char| Some(sum * f64::from(radix) + f64::from(c.to_digit(radix)?));
            Some((digits.chars().try_fold(0.0, add)?, u128::from_str_radix(digits, radix).ok()))
        })
    };
    let digits = alt((
        recognize(pair(digit1, opt(pair(char('.'), digit0)))),
        recognize(pair(char('.'), digit1)),
    ));
    let exponent = tuple((one_of("eE"), opt(one_of("+-")), digit1));
    let decimal = map_opt(recognize(pair(digits, opt(exponent))), |text: &str| {
        Some((text.parse::<f64>().ok()?, text.parse().ok()))
    });
    let (rest, (size, exact)) =
        alt((radix("0x", 16), radix("0o", 8), radix("0b", 2), decimal)).parse(unsigned)?;
    let is_negative = sign == Some('-');
    let value = if is_negative { -size } else { size };
    let literal = match exact.and_then(|size| integer(is_negative, size)) {
        Some(exact) => exact,
        None if value.fract() == 0.0 && size <= MAX_SAFE_INTEGER => Literal::Integer(value as i64),
        None => Literal::Float(value),
    };
    Ok((rest, literal))
}

fn integer(is_negative: bool, size: u128) -> Option<Literal> {
    let (small, wide) = match is_negative {
        true => 0_i128
            .checked_sub_unsigned(size)
            .map(|all| (all.try_into().ok(), Wide::Negative(all)))?,
        false => (size.try_into().ok(), Wide::Positive(size)),
    };
    Some(small.map_or(Literal::WideInteger(wide), Literal::Integer))
}
