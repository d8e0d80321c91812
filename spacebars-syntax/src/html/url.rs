//! Follows the fixed text of a URL, to learn what a value in it could decide.

use spacebars_shared::attribute::{UrlRule, is_raster_image};
use spacebars_shared::escape::Escape;

use super::language::Refusal;

/// No scheme, origin or media type worth following is longer.
const LONGEST_START: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Url {
    rule: UrlRule,
    start: Start,
    /// Whether a value stood where it could choose the scheme or the origin.
    needs_check: bool,
    has_value: bool,
    part: Part,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Start {
    /// The fixed text so far, as a browser reads it, which settles nothing yet.
    Open(String),
    /// Only the finished value can tell.
    Unknown,
    Harmless,
    Dangerous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Fragment,
    Path,
    Name,
    Value,
}

impl Url {
    pub fn new(rule: UrlRule) -> Self {
        let is_single = matches!(rule, UrlRule::Link | UrlRule::Image | UrlRule::Resource);
        let start = if is_single { Start::Open(String::new()) } else { Start::Unknown };
        Self { rule, start, needs_check: false, has_value: false, part: Part::Path }
    }

    pub fn read(&mut self, text: &str) {
        let is_list = matches!(self.rule, UrlRule::ImageList | UrlRule::List);
        for c in text.chars() {
            self.part = match (self.part, c) {
                (_, ' ' | ',' | ';') if is_list => Part::Path,
                (Part::Fragment, _) | (_, '#') => Part::Fragment,
                (Part::Path, '?') | (Part::Value, '&') => Part::Name,
                // A value before the `&` may have brought the `?`.
                (Part::Path, '&') if self.has_value => Part::Name,
                (Part::Name, '=') => Part::Value,
                (part, _) => part,
            };
            if let Start::Open(start) = &mut self.start
                && !matches!(c, '\t' | '\n' | '\r')
                && (c > ' ' || !start.is_empty())
            {
                start.push(if c == '\\' { '/' } else { c.to_ascii_lowercase() });
                if let Some(settled) = settle(start, self.rule) {
                    self.start = settled;
                }
            }
        }
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        match self.start {
            Start::Harmless => {}
            Start::Dangerous => {
                return Err(Refusal {
                    place: "in a `javascript:`, `vbscript:` or `data:` URL",
                    help: "use an event handler, or build the whole URL in Rust and wrap it in `TrustedUrl`",
                });
            }
            Start::Open(_) | Start::Unknown => {
                (self.start, self.needs_check) = (Start::Unknown, true)
            }
        }
        self.has_value = true;
        Ok(if self.part == Part::Value { Escape::Query } else { Escape::Text })
    }

    pub fn check(&self) -> Option<UrlRule> {
        self.needs_check.then_some(self.rule)
    }

    /// Any two places in a URL can be joined, by taking the stricter reading of each question.
    pub fn join(&self, other: &Self) -> Self {
        Self {
            rule: self.rule,
            start: if self.start == other.start { self.start.clone() } else { Start::Unknown },
            needs_check: self.needs_check || other.needs_check,
            has_value: self.has_value || other.has_value,
            part: self.part.max(other.part),
        }
    }
}

/// What `start` settles, if nothing that follows can change it.
fn settle(start: &str, rule: UrlRule) -> Option<Start> {
    if start.len() > LONGEST_START {
        return Some(Start::Unknown);
    }
    let end = start.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c))?;
    let (scheme, rest) = match start[end..].strip_prefix(':') {
        Some(rest) => (&start[..end], rest),
        None => ("", start),
    };
    match scheme {
        "javascript" | "vbscript" => Some(Start::Dangerous),
        "data" if rule == UrlRule::Image && is_raster_image(rest) => Some(Start::Harmless),
        "data" => rest.contains([';', ',']).then_some(Start::Dangerous),
        _ if rule != UrlRule::Resource => Some(Start::Harmless),
        "" if rest != "/" && !rest.starts_with("//") => Some(Start::Harmless),
        _ => rest.trim_start_matches('/').contains(['/', '?', '#']).then_some(Start::Harmless),
    }
}
