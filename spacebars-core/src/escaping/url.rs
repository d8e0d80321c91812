//! URLs: percent-encoding, and the check of a finished attribute value.

use spacebars_shared::attribute::{UrlRule, is_raster_image};
use spacebars_shared::escape::Escape;
use spacebars_shared::libraries::script_prefix;
use spacebars_shared::url::Part;

use super::byte_set::ByteSet;
use super::spelling::{Spelling, replace_chars};

/// What a URL that fails its check becomes.
pub(crate) const INVALID: &str = "about:invalid";

/// Whether `byte` stands for itself in the value of a query parameter.
pub(crate) const fn is_unreserved(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~')
}

/// Whether `text` is as `encodeURIComponent` writes it, or as a form is encoded.
pub(crate) fn is_encoded(text: &str, is_marked_safe: bool) -> bool {
    let is_escape = |rest: &str| {
        rest.as_bytes().get(..2).is_some_and(|two| two.iter().all(u8::is_ascii_hexdigit))
    };
    // With nothing to show that it is encoded, a `+` is more likely a plus than a space.
    let marks: &[u8] = if is_marked_safe || text.contains('%') { b"!'()*%+" } else { b"!'()*" };
    text.bytes().all(|byte| is_unreserved(byte) || marks.contains(&byte))
        && text.split('%').skip(1).all(is_escape)
}

/// Encodes what would end one URL of a `srcset`.
pub(crate) fn encode_candidate(text: &str, out: &mut dyn FnMut(&str)) {
    let inner = text.len() - text.trim_start_matches(',').len()..text.trim_end_matches(',').len();
    replace_chars(text, out, |at, c| {
        (c.is_ascii_whitespace() || !inner.contains(&at)).then_some(Spelling::Percent)
    });
}

/// Whether a quick look shows that a URL which starts with `html` is still in its host or path.
#[inline(always)]
pub(crate) fn is_before_query(html: &str, rule: UrlRule) -> bool {
    // `#` also finds a `?` that is spelled as a numeric reference.
    static ENDS_PATH: ByteSet<2> = ByteSet::new([b'?'..=b'?', b'#'..=b'#']);
    !matches!(rule, UrlRule::ImageList | UrlRule::List) && ENDS_PATH.find(html).is_none()
}

/// How a value is escaped after the start `html` of its attribute. `is_name` says that a `=`
/// follows.
pub(crate) fn escape_after(html: &str, rule: UrlRule, is_name: bool) -> Escape {
    let (part, _) = Decoded { html, at: 0 }
        .fold((Part::Start, ' '), |(part, previous), (_, c)| (part.after(previous, c, rule), c));
    match part {
        Part::Value => Escape::Query,
        Part::Name if is_name => Escape::Query,
        Part::Path | Part::Name | Part::Fragment
            if matches!(rule, UrlRule::ImageList | UrlRule::List) =>
        {
            Escape::Candidate
        }
        _ => Escape::Text,
    }
}

/// Whether `text` could run script as a link, also after a start that cannot be seen.
pub(crate) fn could_run_script(text: &str) -> bool {
    let Some((scheme, _)) = text.split_once(':') else { return false };
    let scheme: String =
        significant(scheme.char_indices()).map(|(_, c)| c.to_ascii_lowercase()).collect();
    ["javascript", "js", "vbscript", "data"].iter().any(|whole| whole.ends_with(&scheme))
        && !text.strip_prefix("data:").is_some_and(is_raster_image)
}

/// An attribute's value as a browser reads it, each character with its offset in the HTML.
///
/// Only references that give a character which matters to the checks are decoded.
#[derive(Clone)]
struct Decoded<'a> {
    html: &'a str,
    at: usize,
}

impl Iterator for Decoded<'_> {
    type Item = (usize, char);

    #[inline]
    fn next(&mut self) -> Option<(usize, char)> {
        let start = self.at;
        let rest = &self.html[self.at..];
        let first = rest.chars().next()?;
        let (length, c) =
            if first == '&' { reference(rest) } else { None }.unwrap_or((first.len_utf8(), first));
        self.at += length;
        Some((start, c))
    }
}

#[cold]
fn reference(text: &str) -> Option<(usize, char)> {
    const NAMED: [(&str, char); 13] = [
        ("&amp;", '&'),
        ("&quot;", '"'),
        ("&apos;", '\''),
        ("&colon;", ':'),
        ("&Tab;", '\t'),
        ("&NewLine;", '\n'),
        ("&sol;", '/'),
        ("&bsol;", '\\'),
        ("&semi;", ';'),
        ("&comma;", ','),
        ("&equals;", '='),
        ("&plus;", '+'),
        ("&period;", '.'),
    ];
    let Some(number) = text.strip_prefix("&#") else {
        return NAMED
            .iter()
            .find(|(name, _)| text.starts_with(name))
            .map(|(name, c)| (name.len(), *c));
    };
    let (number, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
    let after = number.trim_start_matches(|c: char| c.is_digit(radix));
    let code = u32::from_str_radix(&number[..number.len() - after.len()], radix).ok()?;
    Some((text.len() - after.strip_prefix(';').unwrap_or(after).len(), char::from_u32(code)?))
}

/// The characters of a URL that its parser looks at.
fn significant(
    url: impl Iterator<Item = (usize, char)> + Clone,
) -> impl Iterator<Item = (usize, char)> + Clone {
    url.skip_while(|(_, c)| *c <= ' ').filter(|(_, c)| !matches!(c, '\t' | '\n' | '\r'))
}

fn starts_with(mut url: impl Iterator<Item = (usize, char)>, prefix: &str) -> bool {
    prefix.chars().all(|wanted| url.next().is_some_and(|(_, c)| c.to_ascii_lowercase() == wanted))
}

fn runs_script(url: impl Iterator<Item = (usize, char)> + Clone, rule: UrlRule) -> bool {
    let url = significant(url);
    match url.clone().next().map(|(_, c)| c.to_ascii_lowercase()) {
        Some('j') => {
            starts_with(url.clone(), "javascript:")
                || rule == UrlRule::Request && starts_with(url, "js:")
        }
        Some('v') => starts_with(url, "vbscript:"),
        Some('d') if starts_with(url.clone(), "data:") => {
            let mut media = [0; 32];
            // No name of a media type has other characters than ASCII.
            let letters = url.skip(5).map(|(_, c)| if c.is_ascii() { c as u8 } else { b'?' });
            media.iter_mut().zip(letters).for_each(|(byte, letter)| *byte = letter);
            !(matches!(rule, UrlRule::Image | UrlRule::ImageList)
                && str::from_utf8(&media).is_ok_and(is_raster_image))
        }
        _ => false,
    }
}

/// Whether the URL's origin is the page's own, or is complete before the offset `data`.
fn origin_is_fixed(url: Decoded<'_>, data: usize) -> bool {
    let is_slash = |c: char| c == '/' || c == '\\';
    let url = significant(url);
    let mut after_scheme =
        url.clone().skip_while(|(_, c)| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'));
    let skipped = match after_scheme.next() {
        Some((colon, ':')) => colon + 1,
        _ if url.clone().take(2).filter(|(_, c)| is_slash(*c)).count() == 2 => 0,
        _ => return true,
    };
    let host = url
        .skip_while(|(at, _)| *at < skipped)
        .skip_while(|(_, c)| is_slash(*c))
        .take_while(|(_, c)| !is_slash(*c) && !matches!(c, '?' | '#'));
    host.last().is_some_and(|(at, _)| at < data)
}

/// Whether the first two bytes rule out every scheme that `rule` refuses, as they mostly do.
#[inline(always)]
pub(crate) fn starts_harmlessly(url: &str, rule: UrlRule) -> bool {
    // Up to `&` come the bytes that browsers skip, and the start of a character reference.
    let is_harmless = match *url.as_bytes() {
        [..=b'&', ..] => false,
        [b'j' | b'J', b's' | b'S', ..] if rule == UrlRule::Request => false,
        [b'j' | b'J' | b'd' | b'D', second, ..] => second > b'&' && second | 32 != b'a',
        [b'v' | b'V', second, ..] => second > b'&' && second | 32 != b'b',
        _ => true,
    };
    match rule {
        UrlRule::Confirm => !url.starts_with(['j', '&']),
        _ => is_harmless && matches!(rule, UrlRule::Link | UrlRule::Request | UrlRule::Image),
    }
}

/// The URL of a refresh, and whether a delay stands before it.
fn refresh_target(content: Decoded<'_>) -> (impl Iterator<Item = (usize, char)> + Clone, bool) {
    let is_delay = |c: char| c.is_ascii_digit() || matches!(c, '.' | ';' | ',');
    let has_delay = significant(content.clone()).next().is_some_and(|(_, c)| is_delay(c));
    let rest = content.skip_while(move |(_, c)| *c <= ' ' || is_delay(*c));
    let label = if starts_with(rest.clone(), "url") { "url".len() } else { 0 };
    (rest.skip(label).skip_while(|(_, c)| *c <= ' ' || matches!(c, '=' | '"' | '\'')), has_delay)
}

/// Whether any URL of a list runs script.
fn any_runs_script(mut list: Decoded<'_>, rule: UrlRule) -> bool {
    let mut part = Part::Start;
    let mut previous = ' ';
    loop {
        let from_here = list.clone();
        let Some((_, c)) = list.next() else { return false };
        let may_start =
            part == Part::Start || rule != UrlRule::ImageList && matches!(previous, ',' | ';');
        if may_start && !c.is_ascii_whitespace() && runs_script(from_here, rule) {
            return true;
        }
        (part, previous) = (part.after(previous, c, rule), c);
    }
}

/// Whether `url`, as plain text, may be where a link leads.
pub fn is_allowed_link(url: &str) -> bool {
    !runs_script(url.char_indices(), UrlRule::Link)
}

/// Whether the escaped value `html`, in which data starts at the offset `data`, may stay.
pub(crate) fn is_allowed(html: &str, data: usize, rule: UrlRule) -> bool {
    let url = Decoded { html, at: 0 };
    match rule {
        UrlRule::Link | UrlRule::Request | UrlRule::Image => !runs_script(url, rule),
        UrlRule::Confirm => {
            script_prefix(&url.take("javascript:".len()).map(|(_, c)| c).collect::<String>())
                .is_none()
        }
        UrlRule::Resource => !runs_script(url.clone(), rule) && origin_is_fixed(url, data),
        UrlRule::List | UrlRule::Animated | UrlRule::ImageList => !any_runs_script(url, rule),
        UrlRule::Refresh | UrlRule::PossibleRefresh => {
            let (target, has_delay) = refresh_target(url);
            !((has_delay || rule == UrlRule::Refresh) && runs_script(target, rule))
        }
    }
}
