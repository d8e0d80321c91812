//! Finds out whether a page can be swapped, and gives it the script that does so.
//!
//! A document keeps the security headers and the scripts that it was loaded with. A page's *terms*
//! are a hash of those, and pages take each other's place only if they have the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use axum::http::header::{CONTENT_SECURITY_POLICY, REFRESH};
use axum::http::response::Parts;
use spacebars_core::print::rendered::{
    attribute, attributes, element_name, end_tag, split_tag, tags,
};
use spacebars_core::{Nonce, escape, provided};

use super::credentials::Credentials;
use super::script::{NAME_KEY, SWAPPING};

/// The attribute of `<html>` by which a layout asks for swaps. Its value is a part of the terms.
const OPT_IN: &str = "data-sb-navigation";
/// Marks a script of ours that a page can do without when it is swapped in.
const OWN_SCRIPT: &str = "data-sb-own";
/// In how many bytes a page's `<html>` is looked for. The comments of a view come before it.
const REACH: usize = 16 << 10;

/// The headers that hold for as long as a document lasts, or that act when it is loaded.
const LASTING: [&str; 15] = [
    "clear-site-data",
    "content-security-policy",
    "content-security-policy-report-only",
    "cross-origin-embedder-policy",
    "cross-origin-embedder-policy-report-only",
    "cross-origin-opener-policy",
    "cross-origin-opener-policy-report-only",
    "document-isolation-policy",
    "document-policy",
    "feature-policy",
    "integrity-policy",
    "origin-agent-cluster",
    "permissions-policy",
    "referrer-policy",
    "x-frame-options",
];

/// What a page comes with, apart from its HTML.
pub(super) struct Circumstances {
    /// The address of the client, with its version.
    script: String,
    nonce: Option<String>,
    /// Those of the [`LASTING`] headers that it has, each on a line.
    headers: String,
    refreshes: bool,
    /// The marks of the cookies that the browser has once it has the page.
    cookies: String,
    /// The mark of the visitor, if the handler has named one.
    name: String,
}

/// A page that can be swapped.
pub(super) struct Swappable {
    pub html: String,
    pub terms: String,
    /// Empty if it has none.
    pub nonce: String,
}

/// What the script must know of a page's markup.
#[derive(Default)]
struct Outline<'a> {
    html_tag: &'a str,
    body_tag: &'a str,
    /// The parts of the markup that a document keeps.
    lasting: Vec<&'a str>,
    /// For each link and style of the head, its key in head.js.
    styles: Vec<String>,
}

/// As much of the start of `html` as is UTF-8.
fn readable(html: &[u8]) -> &str {
    str::from_utf8(html).or_else(|fault| str::from_utf8(&html[..fault.valid_up_to()])).unwrap_or("")
}

fn is(tag: &str, name: &str) -> bool {
    element_name(tag).eq_ignore_ascii_case(name)
}

fn has(tag: &str, wanted: &str) -> bool {
    attributes(tag).any(|(name, _)| name.eq_ignore_ascii_case(wanted))
}

pub(super) fn asks_for_swaps(html: &[u8]) -> bool {
    let start = readable(&html[..html.len().min(REACH)]);
    let mut elements = tags(start).filter(|(_, tag, _)| !tag.is_empty() && !is(tag, "!doctype"));
    elements.next().is_some_and(|(_, tag, _)| is(tag, "html") && has(tag, OPT_IN))
}

pub(super) fn has_whole_head(html: &[u8]) -> bool {
    tags(readable(html)).any(|(_, tag, _)| is(tag, "body"))
}

/// Whether the `<script>` that `tag` starts may be run, by a browser or by a library.
fn is_code(tag: &str) -> bool {
    let kind = attribute(tag, "type").unwrap_or_default().to_ascii_lowercase();
    let is_data = kind.contains('/') && !kind.contains("script");
    !is_data && !has(tag, OWN_SCRIPT)
}

impl<'a> Outline<'a> {
    /// An error says why the page must be loaded.
    fn of(html: &'a str) -> Result<Self, &'static str> {
        let mut outline = Self::default();
        let mut is_in_head = true;
        for (_, tag, after) in tags(html) {
            match element_name(tag).to_ascii_lowercase().as_str() {
                "!doctype" => outline.lasting.push(tag),
                "html" if outline.html_tag.is_empty() => outline.html_tag = tag,
                "body" if is_in_head => {
                    outline.body_tag = tag;
                    is_in_head = false;
                }
                "script" if is_code(tag) && is_in_head => {
                    outline.lasting.extend([tag, text_of(after, "script")]);
                }
                "script" if is_code(tag) => return Err("it has a script outside its head"),
                "template" if has(tag, "shadowrootmode") => return Err("it has a shadow root"),
                "meta" => match attribute(tag, "http-equiv") {
                    Some(name) if name.eq_ignore_ascii_case("refresh") => {
                        return Err("it refreshes");
                    }
                    Some(_) => outline.lasting.push(tag),
                    None if attribute(tag, "name").as_deref() == Some("referrer") => {
                        outline.lasting.push(tag);
                    }
                    None => {}
                },
                "link" if is_in_head => outline.styles.extend(attribute(tag, "href")),
                "style" if is_in_head => {
                    let letters = text_of(after, "style").bytes().filter(u8::is_ascii_alphanumeric);
                    outline.styles.push(letters.count().to_string());
                }
                _ => {}
            }
        }
        if is_in_head { Err("it has no <body> tag") } else { Ok(outline) }
    }
}

/// The text of the element `name`, whose start tag `after` follows.
fn text_of<'a>(after: &'a str, name: &str) -> &'a str {
    &after[..end_tag(after, name).unwrap_or(after.len())]
}

/// The attributes of `tag`, as they are written.
fn attributes_in(tag: &str) -> String {
    let written = attributes(tag).map(|(_, whole)| whole);
    written.collect::<Vec<_>>().join(" ")
}

impl Circumstances {
    pub fn of(answer: &Parts, script: String, cookies: &Credentials) -> Self {
        let headers = &answer.headers;
        let named = answer.extensions.get::<Credentials>().filter(|visitor| visitor.is_named);
        let values = |name| headers.get_all(name).iter().filter_map(|value| value.to_str().ok());
        let in_policy = values(CONTENT_SECURITY_POLICY.as_str()).find_map(|policy| {
            Some(policy.split_once("'nonce-")?.1.split_once('\'')?.0.to_owned())
        });
        let lines = LASTING.map(|name| values(name).map(move |value| format!("{name}: {value}\n")));
        Self {
            script,
            nonce: in_policy.or_else(|| Some(provided::<Nonce>()?.to_string())),
            headers: lines.into_iter().flatten().collect(),
            refreshes: headers.contains_key(REFRESH),
            cookies: cookies.marks(),
            name: named.map(Credentials::marks).unwrap_or_default(),
        }
    }

    /// The page `html` with the script that swaps, if it asks for that and can be swapped.
    pub fn fit(&self, html: &[u8]) -> Option<Swappable> {
        if !asks_for_swaps(html) {
            return None;
        }
        let log = |why| log::debug!(target: "spacebars", "a page is never swapped, since {why}");
        self.try_fit(html).map_err(log).ok()
    }

    fn try_fit(&self, html: &[u8]) -> Result<Swappable, &'static str> {
        let html = str::from_utf8(html).map_err(|_| "it is not UTF-8")?;
        if self.refreshes {
            return Err("it refreshes");
        }
        let (start, rest) = html.split_at(prologue(html).ok_or("it is no whole document")?);
        // A live page has the client here, whose place the larger script takes.
        let source = format!("<script src=\"{}", escape(&self.script));
        let client = rest.starts_with(&source).then(|| rest.split_once("</script>")).flatten();
        let rest = client.map_or(rest, |(_, rest)| rest);
        let nonce = client.and_then(|(tag, _)| attribute(tag, "nonce"));
        let nonce = nonce.or_else(|| self.nonce.clone()).unwrap_or_default();

        let page = [start, rest].concat();
        let outline = Outline::of(&page)?;
        let terms = self.terms(&outline, &nonce);
        let facts = [
            ("data-terms", &terms),
            ("data-cookies", &self.cookies),
            ("data-visitor", &self.name),
            ("data-html", &attributes_in(outline.html_tag)),
            ("data-body", &attributes_in(outline.body_tag)),
            ("data-styles", &outline.styles.join("\n")),
        ];
        let mut html = format!("{start}{source}&amp;{NAME_KEY}{SWAPPING}\"");
        let with_nonce = (!nonce.is_empty()).then_some(("nonce", &nonce));
        for (name, value) in with_nonce.into_iter().chain(facts) {
            html += &format!(" {name}=\"{}\"", escape(value));
        }
        html.extend([" defer></script>", rest]);
        Ok(Swappable { html, terms, nonce })
    }

    fn terms(&self, outline: &Outline<'_>, nonce: &str) -> String {
        let mut hasher = DefaultHasher::new();
        (&self.script, attribute(outline.html_tag, OPT_IN), nonce.len()).hash(&mut hasher);
        // The padding of base64 may have been escaped.
        let nonce = nonce.trim_end_matches('=');
        for text in outline.lasting.iter().chain([&self.headers.as_str()]) {
            match nonce {
                "" => text.hash(&mut hasher),
                _ => text.replace(nonce, "").hash(&mut hasher),
            }
        }
        format!("{:x}", hasher.finish())
    }
}

/// What follows the comment whose `<!--` is just before `text`, as browsers read it.
fn after_comment(text: &str) -> Option<&str> {
    let ends = |at: &usize| {
        let inside = &text[..*at];
        matches!(inside, "" | "-") || inside.ends_with("--") || inside.ends_with("--!")
    };
    let end = text.match_indices('>').map(|(at, _)| at).find(ends)?;
    Some(&text[end + 1..])
}

/// Where the doctype, `<html>` and `<head>` end, if `html` is a whole document. A `<base>` can
/// only follow, so a URL here is relative to the page's own.
pub(super) fn prologue(html: &str) -> Option<usize> {
    let mut rest = html;
    let mut end = None;
    loop {
        rest = rest.trim_start();
        if let Some(after) = rest.strip_prefix("<!--").and_then(after_comment) {
            rest = after;
            continue;
        }
        let Some((tag, after)) = split_tag(rest).filter(|_| rest.starts_with('<')) else {
            return end;
        };
        match (element_name(tag).to_ascii_lowercase().as_str(), end) {
            ("!doctype" | "html", _) | ("head", Some(_)) => {
                (rest, end) = (after, Some(html.len() - after.len()));
            }
            _ => return end,
        }
    }
}
