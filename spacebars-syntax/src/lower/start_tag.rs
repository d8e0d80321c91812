//! A start tag, between its name and its `>`.

use std::collections::BTreeMap;

use spacebars_shared::attribute::{is_name_char, name_bit};

use super::content::{OpenElement, tag_as_name};
use super::place::Place;
use super::scope::Scope;
use super::stream::{Stop, Stream};
use super::{Lowerer, append, markup_error};
use crate::html::elements::is_space;
use crate::html::namespace::Namespace;
use crate::ir::{Expr, Node, UrlRule};
use crate::{Diagnostic, Dialect, Result, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StartTag {
    pub element: String,
    pub namespace: Namespace,
    /// The dialect of the element, which decides whether it is normalised.
    pub dialect: Dialect,
    pub gap: Gap,
}

/// What a name that started here would run into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Space,
    Quote,
    Attribute,
    /// A value without quotes.
    Value,
    ElementName,
}

/// What is known about the start tag that was read last.
#[derive(Default)]
pub(super) struct TagFacts {
    seen: BTreeMap<String, Vec<Seen>>,
    /// The branches that are being lowered, outermost first.
    pub branches: Vec<usize>,
    pub has_map: bool,
    /// Whether a name outside the maps is known only while rendering.
    pub has_computed_name: bool,
    /// Whether a block may join two names into one.
    pub has_fused_name: bool,
    /// The rule for `content`, if this is a `meta` that may be a refresh.
    pub refresh: Option<UrlRule>,
}

struct Seen {
    span: Span,
    branches: Vec<usize>,
    fixed_value: Option<String>,
}

impl TagFacts {
    /// Records an attribute. Two of a name are fine only in branches that may exclude each other.
    pub fn record(&mut self, name: &str, span: Span, fixed_value: Option<String>) -> Result<()> {
        let earlier = self.seen.entry(name.to_ascii_lowercase()).or_default();
        let clashes = |seen: &&Seen| {
            seen.branches.starts_with(&self.branches) || self.branches.starts_with(&seen.branches)
        };
        if let Some(first) = earlier.last().filter(clashes) {
            let error = Diagnostic::new(span, format!("the attribute `{name}` is given twice"));
            return Err(error
                .also(first.span, "first given here")
                .help("join the two values, or remove one"));
        }
        earlier.push(Seen { span, branches: self.branches.clone(), fixed_value });
        Ok(())
    }

    fn name_bits(&self) -> u64 {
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

    fn refresh_rule(&self) -> Option<UrlRule> {
        match self.fixed("http-equiv") {
            Some(value) => value.trim().eq_ignore_ascii_case("refresh").then_some(UrlRule::Refresh),
            None => Some(UrlRule::PossibleRefresh),
        }
    }
}

impl Lowerer<'_, '_> {
    /// Reads past the `>`, and says whether a `/` stood before it.
    pub(super) fn start_tag(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        element: &OpenElement,
    ) -> Result<(Vec<Node>, bool)> {
        let start = *stream;
        let mut attributes = self.attributes(stream, scope, element, None)?;
        // Only the whole tag tells what `content` means.
        if element.local_name() == "meta"
            && let Some(rule) = self.tag.refresh_rule()
        {
            *stream = start;
            attributes = self.attributes(stream, scope, element, Some(rule))?;
        }
        let normalises = stream.dialect() == Dialect::Spacebars;
        if self.tag.has_map && normalises {
            let (mut plain, maps) = split_maps(attributes);
            plain.extend(maps);
            attributes = vec![Node::Merge(plain, self.tag.name_bits())];
        }
        let self_closes = stream.text().starts_with('/');
        let closer = stream.take(if stream.text().starts_with('>') { 1 } else { 2 });
        let mut nodes = vec![Node::Text(format!("<{}", element.spelling))];
        append(&mut nodes, attributes);
        self.text(&mut nodes, if normalises && self_closes { ">" } else { closer });
        Ok((nodes, self_closes))
    }

    fn attributes(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        element: &OpenElement,
        refresh: Option<UrlRule>,
    ) -> Result<Vec<Node>> {
        self.tag = TagFacts { refresh, ..TagFacts::default() };
        let tag = StartTag {
            element: element.local_name().to_owned(),
            namespace: element.namespace,
            dialect: stream.dialect(),
            gap: Gap::ElementName,
        };
        let mut nodes = Vec::new();
        if self.read_until_closer(stream, scope, &mut Place::StartTag(tag), &mut nodes, false)?
            == Stop::End
        {
            let error = Diagnostic::new(
                element.span,
                format!("the start tag `<{}` is never finished", element.spelling),
            );
            return stream.fail(error.help("end it with `>`, in the branch where it starts"));
        }
        Ok(nodes)
    }

    /// Reads whitespace or one attribute, and says whether it stands at the tag's end instead.
    pub(super) fn start_tag_text(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        tag: &mut StartTag,
        out: &mut Vec<Node>,
    ) -> Result<bool> {
        let text = stream.text();
        let is_exposed = tag.gap == Gap::Value && tag.dialect == Dialect::Handlebars;
        if text.starts_with("/>") && is_exposed && tag.namespace.is_foreign() {
            return stream.fail(runs_on(stream.here()));
        }
        let closer = if tag.element.starts_with('?') { "?>" } else { "/>" };
        if text.starts_with('>') || text.starts_with(closer) {
            return Ok(true);
        }
        let space = stream.take_while(is_space);
        if !space.is_empty() {
            if tag.dialect == Dialect::Handlebars {
                self.text(out, space);
            }
            tag.gap = Gap::Space;
            return Ok(false);
        }
        match text.chars().next() {
            Some('=') => stream.fail(Diagnostic::new(stream.here(), "this `=` has no fixed attribute name before it")
                .help("start the name with fixed text, as in `data-{{key}}`, or give a whole map: `<div {{attributes}}>`")),
            Some(c) if !is_name_char(c) => {
                let help = if c == '<' { "end the tag before it with `>`" } else { "check the quotes of the attribute before it" };
                stream.fail(Diagnostic::new(stream.here(), format!("`{}` cannot stand here in the start tag of `<{}>`", c.escape_default().last().unwrap_or(c), tag.element)).help(help))
            }
            _ if tag.gap == Gap::ElementName => stream.fail(tag_as_name(stream.here())),
            _ if tag.gap == Gap::Quote && !stream.is_fresh() => {
                stream.fail(Diagnostic::new(stream.here(), "attributes need a space between them").help("add the space, or check the quotes of the value before it"))
            }
            _ => self.attribute(stream, scope, tag, out).map(|()| false),
        }
    }

    /// `<div {{attributes}}>`
    pub(super) fn spread(
        &mut self,
        value: Expr,
        span: Span,
        tag: &mut StartTag,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        match tag.gap {
            Gap::ElementName => return Err(markup_error(tag.dialect, tag_as_name(span))),
            Gap::Attribute | Gap::Value if tag.dialect == Dialect::Handlebars => {
                return Err(markup_error(tag.dialect, runs_on(span)));
            }
            _ => tag.gap = Gap::Attribute,
        }
        self.tag.has_map = true;
        out.push(Node::Spread { value, element: tag.element.clone(), dialect: tag.dialect, span });
        Ok(())
    }
}

pub(super) fn runs_on(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this could run into the attribute before it")
        .help("put a space before it")
}

/// Separates attributes from maps, which are merged after all of them.
fn split_maps(nodes: Vec<Node>) -> (Vec<Node>, Vec<Node>) {
    let (mut plain, mut maps) = (Vec::new(), Vec::new());
    for node in nodes {
        match node {
            Node::Spread { .. } => maps.push(node),
            Node::If(condition, then, otherwise) => {
                let (then, otherwise) = (split_maps(then), split_maps(otherwise));
                for (list, then, otherwise) in
                    [(&mut plain, then.0, otherwise.0), (&mut maps, then.1, otherwise.1)]
                {
                    if !then.is_empty() || !otherwise.is_empty() {
                        list.push(Node::If(condition.clone(), then, otherwise));
                    }
                }
            }
            other => plain.push(other),
        }
    }
    (plain, maps)
}
