//! Makes what has been written fit for its place in an XML document.

use spacebars_shared::escape::XmlContext;
use spacebars_shared::xml::{as_comment, is_allowed, is_name};

use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, quoted};

/// Ends the hold that began at `start`, and respells the text since then.
pub(super) fn finish(
    buffer: &mut Buffer<'_>,
    start: usize,
    place: XmlContext,
) -> Result<(), Error> {
    buffer.release();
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
    // 0xEF starts the two characters past ASCII that XML forbids.
    let is_notable = |byte| {
        byte < b' ' || byte == 0xEF || byte == b']' || byte == b'-' && place == XmlContext::Comment
    };
    if text.bytes().any(is_notable) {
        let respelled = respell(text, place);
        buffer.text.truncate(start);
        buffer.text.push_str(&respelled);
    }
    Ok(())
}

fn respell(text: &str, place: XmlContext) -> String {
    let text = text.replace(|c| !is_allowed(c), "\u{fffd}");
    match place {
        // With a `<` it is markup, whose tags may have line ends in them.
        XmlContext::Text if !text.contains('<') => text.replace('\r', "&#13;"),
        XmlContext::Attribute => {
            text.replace('\r', "&#13;").replace('\n', "&#10;").replace('\t', "&#9;")
        }
        XmlContext::Section => {
            text.replace("]]>", "]]]]><![CDATA[>").replace('\r', "]]>&#13;<![CDATA[")
        }
        XmlContext::Comment => as_comment(&text),
        _ => text,
    }
}

fn check_attributes(mut rest: &str) -> Result<(), Error> {
    let mut names = Vec::new();
    while !rest.trim().is_empty() {
        let (name, value) = rest.split_once('=').unwrap_or((rest, ""));
        let (name, value) = (name.trim_ascii(), value.trim_ascii_start());
        let after = value.split_at_checked(1).and_then(|(quote, value)| value.split_once(quote));
        match after.filter(|_| is_name(name) && rest.starts_with(char::is_whitespace)) {
            _ if names.contains(&name) => {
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
        names.push(name);
    }
    Ok(())
}
