//! What is known about the attributes of one start tag.

use std::collections::BTreeMap;

use spacebars_shared::attribute::name_bit;

use crate::ir::UrlRule;
use crate::{Diagnostic, Result, Span};

#[derive(Default)]
pub(super) struct TagFacts {
    seen: BTreeMap<String, Vec<WrittenAttribute>>,
    /// How many attributes have been recorded.
    pub count: usize,
    /// The branches that are being lowered, outermost first.
    pub branches: Vec<usize>,
    pub has_map: bool,
    /// Whether a name outside the maps is known only while rendering.
    pub has_computed_name: bool,
    /// Whether a block may join two names into one.
    pub has_fused_name: bool,
    /// The rule for `content`, if this is a `meta` that may be a refresh.
    pub refresh: Option<UrlRule>,
    /// Whether this is a tag of XML, whose names keep their case.
    pub is_xml: bool,
    /// Whether an attribute is escaped otherwise than it would be in HTML.
    pub relies_on_xml: bool,
}

struct WrittenAttribute {
    span: Span,
    branches: Vec<usize>,
    fixed_value: Option<String>,
}

impl TagFacts {
    /// Records an attribute. Two of a name are fine only in branches that may exclude each other.
    pub fn record(&mut self, name: &str, span: Span, fixed_value: Option<String>) -> Result<()> {
        self.count += 1;
        let earlier = self
            .seen
            .entry(if self.is_xml { name.to_owned() } else { name.to_ascii_lowercase() })
            .or_default();
        let clashes = |seen: &&WrittenAttribute| {
            seen.branches.starts_with(&self.branches) || self.branches.starts_with(&seen.branches)
        };
        let first = earlier.last().filter(clashes).map(|first| first.span);
        earlier.push(WrittenAttribute { span, branches: self.branches.clone(), fixed_value });
        first.map_or(Ok(()), |first| {
            let error = Diagnostic::new(span, format!("the attribute `{name}` is given twice"));
            Err(error.also(first, "first given here").help("join the two values, or remove one"))
        })
    }

    /// Whether only rendering can show that each name is valid, and comes once.
    pub fn has_unsure_names(&self) -> bool {
        let is_repeated = self.seen.values().any(|seen| seen.len() > 1);
        self.has_map || self.has_computed_name || self.has_fused_name || is_repeated
    }

    /// The prefixes that the tag declares, each with its namespace.
    /// Either is absent if data gives it.
    pub fn prefixes(&self) -> Vec<(Option<String>, Option<String>)> {
        if self.has_map || self.has_computed_name || self.has_fused_name {
            return vec![(None, None)];
        }
        let prefix = |name: &str| {
            Some(if name == "xmlns" { "" } else { name.strip_prefix("xmlns:")? }.to_owned())
        };
        let declared =
            |name: &String| Some((Some(prefix(name)?), self.fixed(name).map(str::to_owned)));
        self.seen.keys().filter_map(declared).collect()
    }

    pub fn name_bits(&self) -> u64 {
        let unknown = if self.has_computed_name { u64::MAX } else { 0 };
        self.seen.keys().fold(unknown, |bits, name| bits | name_bit(name))
    }

    /// The value of the attribute `name`, empty if it is absent, unless data can change it.
    pub fn fixed(&self, name: &str) -> Option<&str> {
        match self.seen.get(name).map(Vec::as_slice) {
            _ if self.has_map || self.has_fused_name => None,
            None => Some(""),
            Some([only]) if only.branches.is_empty() => only.fixed_value.as_deref(),
            Some(_) => None,
        }
    }

    /// Whether a tag gives the attribute `value`, or nothing if there can be no such attribute.
    pub fn value_has_tag(&self) -> Option<bool> {
        let written =
            self.seen.get("value").map(|all| all.iter().any(|one| one.fixed_value.is_none()));
        written.or(self.has_map.then_some(false))
    }

    pub fn refresh_rule(&self) -> Option<UrlRule> {
        match self.fixed("http-equiv") {
            Some(value) => value.trim().eq_ignore_ascii_case("refresh").then_some(UrlRule::Refresh),
            None => Some(UrlRule::PossibleRefresh),
        }
    }
}
