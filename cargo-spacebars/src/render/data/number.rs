//! Reads the numbers of a data file, and tells which ones cannot be held.

use std::num::FpCategory;

use serde_json::Number;

/// The number that `text` spells in decimal, unless 64 bits are too few for it.
pub fn decimal(text: &str) -> Option<Number> {
    if !text.contains(['.', 'e', 'E']) {
        return Number::from_i128(text.parse().ok()?);
    }
    let number: f64 = text.parse().ok()?;
    let digits = text.split(['e', 'E']).next()?;
    let has_vanished =
        number.classify() == FpCategory::Zero && digits.contains(|c| matches!(c, '1'..='9'));
    Number::from_f64(number).filter(|_| !has_vanished)
}

/// `json` with quotes around each number that cannot be held, so that it keeps its digits.
pub fn with_wide_ones_quoted(json: &str) -> String {
    let mut quoted = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(start) = rest.find(|c| matches!(c, '"' | '-' | '0'..='9')) {
        quoted.push_str(&rest[..start]);
        let token = first_token(&rest[start..]);
        let is_key = || rest[start + token.len()..].trim_start().starts_with(':');
        // Without an exponent, 18 digits always fit.
        let may_be_wide =
            !token.starts_with('"') && (token.len() > 18 || token.contains(['e', 'E']));
        let is_wide =
            may_be_wide && decimal(token).is_none() && token.parse::<f64>().is_ok() && !is_key();
        let quote = if is_wide { "\"" } else { "" };
        quoted.extend([quote, token, quote]);
        rest = &rest[start + token.len()..];
    }
    quoted + rest
}

/// The string or the number that `json` starts with.
fn first_token(json: &str) -> &str {
    let end = match json.strip_prefix('"') {
        Some(inside) => {
            let mut is_escaped = false;
            let closing = inside.bytes().position(|byte| {
                let closes = byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                closes
            });
            closing.map(|length| length + 2)
        }
        None => json.find(|c| !matches!(c, '0'..='9' | '-' | '+' | '.' | 'e' | 'E')),
    };
    &json[..end.unwrap_or(json.len())]
}
