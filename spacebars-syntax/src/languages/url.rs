//! Follows the fixed text of a URL, to learn what a value in it could decide.

use spacebars_shared::attribute::{UrlRule, is_raster_image};
use spacebars_shared::escape::Escape;
use spacebars_shared::url::Part;

use super::refusal::Refusal;

/// No scheme, origin or media type worth following is longer.
const LONGEST_START: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Url {
    rule: UrlRule,
    start: UrlStart,
    /// Whether the finished value must be looked at.
    needs_check: bool,
    has_value: bool,
    /// Whether a link has had only one value so far, or that and an `&`.
    follows_first_value: bool,
    /// Each place that the branches so far may have led to. Sorted.
    places: Vec<(Part, Last)>,
}

/// What was just read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Last {
    Other,
    Comma,
    /// A value that may be a whole `srcset`.
    List,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum UrlStart {
    /// The fixed text so far, as a browser reads it, which settles nothing yet.
    Open(String),
    /// Only the finished value can tell.
    Unknown,
    /// The delay of a refresh.
    Refresh,
    Harmless,
    Dangerous,
}

impl Url {
    pub fn new(rule: UrlRule) -> Self {
        let is_single = !matches!(
            rule,
            UrlRule::ImageList | UrlRule::List | UrlRule::Animated | UrlRule::Refresh
        );
        let start = if is_single { UrlStart::Open(String::new()) } else { UrlStart::Unknown };
        let places = vec![(Part::Start, Last::Other)];
        Self {
            rule,
            start,
            needs_check: false,
            has_value: false,
            follows_first_value: false,
            places,
        }
    }

    pub fn read(&mut self, text: &str) {
        self.follows_first_value &= text == "&";
        for c in text.chars() {
            for (part, last) in &mut self.places {
                *part = match (*part, *last, c) {
                    (_, Last::List, ',') => Part::Start,
                    // A value before the `&` may have brought the `?`.
                    (Part::Path, _, '&') if self.has_value => Part::Name,
                    (_, Last::Comma, _) => part.after(',', c, self.rule),
                    _ => part.after(' ', c, self.rule),
                };
                *last = if c == ',' { Last::Comma } else { Last::Other };
            }
            if let UrlStart::Open(start) = &mut self.start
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
        let is_url = !matches!(self.rule, UrlRule::PossibleRefresh | UrlRule::Confirm)
            || self.start == UrlStart::Refresh;
        self.follows_first_value =
            self.rule == UrlRule::Link && self.start == UrlStart::Open(String::new());
        match self.start {
            UrlStart::Harmless => {}
            UrlStart::Dangerous => {
                return Err(Refusal {
                    place: "in a `javascript:`, `vbscript:` or `data:` URL",
                    help: "use an event handler, or build the whole URL in Rust and wrap it in \
                           `TrustedUrl`",
                });
            }
            UrlStart::Refresh => self.needs_check = true,
            UrlStart::Open(_) | UrlStart::Unknown => {
                self.start = UrlStart::Unknown;
                self.needs_check = true;
            }
        }
        self.has_value = true;
        let escape = if is_url { self.escape() } else { Escape::Text };
        self.needs_check |= escape == Escape::UrlPart(self.rule);
        for place in &mut self.places {
            *place = match *place {
                (Part::Start, _) | (_, Last::List) if self.rule == UrlRule::ImageList => {
                    (Part::Path, Last::List)
                }
                (Part::Start, _) => (Part::Path, Last::Other),
                (part, _) => (part, Last::Other),
            };
        }
        Ok(escape)
    }

    fn escape(&self) -> Escape {
        let mut escapes = self.places.iter().map(|place| match place {
            (Part::Value, _) => Escape::Query,
            (Part::Start | Part::Descriptor, _) | (_, Last::List) => Escape::Text,
            (Part::Name, _) => Escape::QueryName,
            _ if matches!(self.rule, UrlRule::ImageList | UrlRule::List) => Escape::Candidate,
            _ => Escape::Text,
        });
        let first = escapes.next().unwrap_or(Escape::Text);
        if escapes.all(|other| other == first) { first } else { Escape::UrlPart(self.rule) }
    }

    /// Whether the scheme runs nothing, if the fixed text has settled that.
    pub fn is_harmless(&self) -> Option<bool> {
        match self.start {
            UrlStart::Open(_) => None,
            _ => Some(self.start == UrlStart::Harmless),
        }
    }

    pub fn is_in_unknown_scheme(&self) -> bool {
        self.follows_first_value
    }

    pub fn check(&self) -> Option<UrlRule> {
        self.needs_check.then_some(self.rule)
    }

    /// Any two places in a URL can be joined. What differs is left to be found while rendering.
    pub fn join(&self, other: &Self) -> Self {
        let mut places = [self.places.as_slice(), &other.places].concat();
        places.sort();
        places.dedup();
        Self {
            rule: self.rule,
            start: if self.start == other.start { self.start.clone() } else { UrlStart::Unknown },
            needs_check: self.needs_check || other.needs_check,
            has_value: self.has_value || other.has_value,
            follows_first_value: self.follows_first_value && other.follows_first_value,
            places,
        }
    }
}

/// What `start` settles, if nothing that follows can change it.
fn settle(start: &str, rule: UrlRule) -> Option<UrlStart> {
    if rule == UrlRule::PossibleRefresh {
        let has_delay = start.starts_with(|c: char| c.is_ascii_digit() || ".;,".contains(c));
        return Some(if has_delay { UrlStart::Refresh } else { UrlStart::Harmless });
    }
    if rule == UrlRule::Confirm {
        return Some(if start.starts_with('j') { UrlStart::Unknown } else { UrlStart::Harmless });
    }
    if start.len() > LONGEST_START {
        return Some(UrlStart::Unknown);
    }
    let end = start.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c))?;
    let (scheme, rest) = match start[end..].strip_prefix(':') {
        Some(rest) => (&start[..end], rest),
        None => ("", start),
    };
    match scheme {
        "javascript" | "vbscript" => Some(UrlStart::Dangerous),
        "js" if rule == UrlRule::Request => Some(UrlStart::Dangerous),
        "data" if rule == UrlRule::Image && is_raster_image(rest) => Some(UrlStart::Harmless),
        "data" => rest.contains([';', ',']).then_some(UrlStart::Dangerous),
        _ if rule != UrlRule::Resource => Some(UrlStart::Harmless),
        "" if rest != "/" && !rest.starts_with("//") => Some(UrlStart::Harmless),
        _ => rest.trim_start_matches('/').contains(['/', '?', '#']).then_some(UrlStart::Harmless),
    }
}
