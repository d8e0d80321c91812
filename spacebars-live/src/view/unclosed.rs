//! Ends raw HTML that stops halfway, as an answer does that is still growing.
//!
//! In a page's HTML, or in a patch's new row, it would take in the comment that marks its end, and
//! what follows that.

use std::borrow::Cow;
use std::collections::HashMap;

use spacebars_core::print::rendered::{element_name, end_tag, tags};
use spacebars_shared::elements::{closes_paragraph, is_void};

/// How many open elements are followed, which keeps the work linear. Browsers nest no deeper.
const DEEPEST: usize = 512;

/// The open elements that a start tag of `name` ends, as long as they are innermost.
fn ended_by(name: &str) -> &'static [&'static str] {
    match name {
        "li" => &["li"],
        "dd" | "dt" => &["dd", "dt"],
        "option" => &["option"],
        "td" | "th" => &["td", "th"],
        "tr" => &["td", "th", "tr"],
        _ => &[],
    }
}

/// `html` without the end tags of elements that it never starts. In a page, those would end the
/// elements around it.
fn without_stray_ends(html: &str) -> Cow<'_, str> {
    let mut started: HashMap<String, usize> = HashMap::new();
    let mut kept = String::new();
    let mut from = 0;
    for (_, tag, after) in tags(html) {
        let end = tag.strip_prefix("</");
        let name = element_name(end.unwrap_or(tag)).to_ascii_lowercase();
        let is_harmless = matches!(&*name, "body" | "br" | "head" | "html");
        match (end, started.entry(name).or_default()) {
            (None, count) => *count += 1,
            (Some(_), count @ 1..) => *count -= 1,
            _ if is_harmless => {}
            _ => {
                kept.push_str(&html[from..html.len() - after.len() - tag.len()]);
                from = html.len() - after.len();
            }
        }
    }
    if from == 0 { html.into() } else { (kept + &html[from..]).into() }
}

/// `html` without stray end tags or a last tag, comment or script that is cut short, and with the
/// end tags that it lacks.
pub(super) fn closed(html: &str) -> Cow<'_, str> {
    if !html.contains('<') {
        return html.into();
    }
    match without_stray_ends(html) {
        Cow::Borrowed(html) => ended(html),
        Cow::Owned(html) => ended(&html).into_owned().into(),
    }
}

fn ended(html: &str) -> Cow<'_, str> {
    let mut open: Vec<String> = Vec::new();
    let mut rest = html;
    for (_, tag, after) in tags(html) {
        let from_tag = &html[html.len() - after.len() - tag.len()..];
        if from_tag.starts_with("<!--") && !tag.is_empty() {
            rest = from_tag;
            break;
        }
        rest = after;
        if let Some(end) = tag.strip_prefix("</") {
            let name = element_name(end);
            let known = open.iter().rposition(|own| own.eq_ignore_ascii_case(name));
            open.truncate(known.unwrap_or(open.len()));
            continue;
        }
        let name = element_name(tag).to_ascii_lowercase();
        if let Some(paragraph) = open.iter().rposition(|own| own == "p")
            && closes_paragraph(&name)
        {
            open.truncate(paragraph);
        }
        while open.pop_if(|own| ended_by(&name).contains(&own.as_str())).is_some() {}
        let is_unended_text = matches!(&*name, "script" | "style" | "textarea")
            && !tag.ends_with("/>")
            && end_tag(after, &name).is_none();
        if is_unended_text && name == "script" {
            return with_end_tags(&html[..html.len() - from_tag.len()], &open);
        }
        let has_content = name.starts_with(char::is_alphabetic)
            && !(is_void(&name) || tag.ends_with("/>"))
            && !matches!(&*name, "html" | "head" | "body");
        if has_content && open.len() < DEEPEST {
            open.push(name);
        }
        if is_unended_text {
            return with_end_tags(html, &open);
        }
    }
    let is_cut = |at: &usize| {
        let tag = &rest[at + 1..];
        tag.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/') || tag.starts_with("!-")
    };
    let cut = rest.match_indices('<').map(|(at, _)| at).find(is_cut).unwrap_or(rest.len());
    with_end_tags(&html[..html.len() - rest.len() + cut], &open)
}

fn with_end_tags<'h>(html: &'h str, open: &[String]) -> Cow<'h, str> {
    if open.is_empty() {
        return html.into();
    }
    let ends = open.iter().rev().flat_map(|name| ["</", name, ">"]);
    [html].into_iter().chain(ends).collect::<String>().into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_is_open_is_closed() {
        let cases = [
            ("<p>a", "<p>a</p>"),
            ("<pre><CODE>a < b", "<pre><CODE>a < b</code></pre>"),
            ("<ul><li>a<li><p>b<li>c", "<ul><li>a<li><p>b<li>c</li></ul>"),
            ("<table><tr><td>a<tr><td>b", "<table><tr><td>a<tr><td>b</td></tr></table>"),
            ("<b>a <a href=\"x>y", "<b>a </b>"),
            ("<b>a</", "<b>a</b>"),
            ("a</div> <p>b</P></p><i>c", "a <p>b</P><i>c</i>"),
            ("<b><i>a</b></i>", "<b><i>a</b></i>"),
            ("<b>a<!-- <i> b", "<b>a</b>"),
            ("<textarea><b>", "<textarea><b></textarea>"),
            ("<i><script>run('<b>'", "<i></i>"),
        ];
        for (html, expected) in cases {
            assert_eq!(super::closed(html), expected);
        }
        let whole = "<!DOCTYPE html><body><p>a<div><br><g/></div><!-- <b> --><script>a<b</script><";
        assert_eq!(super::closed(whole), whole);
    }
}
