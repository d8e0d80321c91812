//! The controls of a query, or of a body in the same encoding.

use percent_encoding::percent_decode;

use super::body::{Rejection, text};
use crate::action::Sent;
use crate::action::control::Control;

/// form_urlencoded would put a replacement character in place of what is not UTF-8.
fn decoded(part: Option<&[u8]>) -> Result<String, Rejection> {
    let spaced = |byte: &u8| if *byte == b'+' { b' ' } else { *byte };
    let part: Vec<u8> = part.unwrap_or_default().iter().map(spaced).collect();
    text(percent_decode(&part).collect())
}

pub(super) fn controls(encoded: &[u8]) -> Result<Vec<Control>, Rejection> {
    let fields = encoded.split(|byte| *byte == b'&').filter(|field| !field.is_empty());
    let control = |field: &[u8]| {
        let mut parts = field.splitn(2, |byte| *byte == b'=');
        Ok(Control::pair(decoded(parts.next())?, decoded(parts.next())?))
    };
    // One more than a form may have is enough to refuse it.
    fields.take(Sent::MAX_CONTROLS + 1).map(control).collect()
}
