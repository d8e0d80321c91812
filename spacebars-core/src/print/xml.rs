//! Makes what has been written fit for its place in an XML document.

use std::collections::BTreeSet;

use spacebars_shared::escape::XmlContext;
use spacebars_shared::xml::is_name;

use crate::buffer::Buffer;
use crate::error::{Error, ErrorInternals, ErrorKind, quoted};
use crate::escaping::xml::respell;

/// Respells or checks the text from `start` on.
#[inline(never)]
pub(super) fn finish(
    buffer: &mut Buffer<'_>,
    start: usize,
    place: XmlContext,
) -> Result<(), Error> {
    let text = buffer.text.get(start..).unwrap_or_default();
    if place == XmlContext::ConditionalComment {
        let ends_it = ["-->", "--!>"].iter().any(|closer| text.contains(closer));
        let message =
            "this conditional comment would end early, since what is printed in it holds a `-->`";
        return if ends_it { Err(Error::new(ErrorKind::Markup, message)) } else { Ok(()) };
    }
    if place == XmlContext::Attributes {
        return check_attributes(text);
    }
    let respelled = respell(text, place);
    buffer.text.truncate(start);
    buffer.text.push_str(&respelled);
    Ok(())
}

fn check_attributes(mut rest: &str) -> Result<(), Error> {
    let mut names = BTreeSet::new();
    while !rest.trim().is_empty() {
        let (name, value) = rest.split_once('=').unwrap_or((rest, ""));
        let name = name.trim_ascii();
        let value = value.trim_ascii_start();
        let after = value.split_at_checked(1).and_then(|(quote, value)| value.split_once(quote));
        match after.filter(|_| is_name(name) && rest.starts_with(char::is_whitespace)) {
            _ if !names.insert(name) => {
                return Err(Error::data(format!("the attribute {} is given twice", quoted(name))));
            }
            Some((_, after)) => rest = after,
            None => {
                return Err(Error::data(format!(
                    "in XML, {} is not a name with a value",
                    quoted(name)
                )));
            }
        }
    }
    Ok(())
}
