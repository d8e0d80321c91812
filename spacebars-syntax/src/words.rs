//! Finds words in the tree of tags, without knowing what they mean.

use crate::ast::{Argument, Body, Case, Invocation, Literal, NamedBody, Path, Piece, Tag, TagKind};
use crate::ir::Name;
use crate::{File, Span};

/// Whether a cursor at the start of `place` is in `span`, or at its end.
pub(crate) fn touches(span: Span, place: Span) -> bool {
    span.file == place.file && (span.start..=span.end).contains(&place.start)
}

impl Tag {
    /// What it calls or includes.
    pub(crate) fn call(&self) -> Option<&Invocation> {
        match &self.kind {
            TagKind::Value { call, .. } | TagKind::RawBlock { call, .. } => Some(call),
            TagKind::Inclusion(inclusion) => Some(&inclusion.call),
            TagKind::Block(block) => Some(&block.call),
            TagKind::Match(block) => Some(&block.call),
            TagKind::Slot(_) | TagKind::Fragment(_) | TagKind::Part(_) => None,
        }
    }

    /// The alternatives of its `{{when}}` tags.
    pub(crate) fn cases(&self) -> impl Iterator<Item = &Case> {
        let arms = if let TagKind::Match(block) = &self.kind { &block.arms[..] } else { &[] };
        arms.iter().flat_map(|(cases, _)| cases)
    }

    /// The fills in its block.
    pub(crate) fn fills(&self) -> &[NamedBody] {
        if let TagKind::Block(block) = &self.kind { &block.fills } else { &[] }
    }

    /// Whether it is an `#each item in items`.
    pub(crate) fn is_named_loop(&self) -> bool {
        let second = self.call().and_then(|call| call.positional.get(1));
        matches!(second, Some(Argument::Path(word)) if word.written == "in")
    }

    /// Its block parameters, and the `item` of `#each item in items`.
    pub(crate) fn parameters(&self) -> Vec<&Name> {
        let TagKind::Block(block) = &self.kind else { return Vec::new() };
        let item = match block.call.positional.first() {
            Some(Argument::Path(item)) if self.is_named_loop() => item.single(),
            _ => None,
        };
        item.into_iter().chain(&block.parameters).collect()
    }

    /// Where in this tag `place` asks for a word. One that is not empty asks for each name in it
    /// of a template that `leads_there`.
    pub(crate) fn asked_at(&self, place: Span, leads_there: &dyn Fn(&str) -> bool) -> Option<Span> {
        if place.start == place.end {
            return self.holds(place).then_some(place);
        }
        let (name, span) = included_name(self)?;
        let word = Span { end: span.start, ..span };
        (touches(place, word) && leads_there(&name)).then_some(word)
    }

    /// Whether `place` is in this tag, in one of its `{{when}}` tags or in the words of a fill.
    pub(crate) fn holds(&self, place: Span) -> bool {
        let fields = self.cases().flat_map(Case::fields).map(|(_, name)| name.span);
        let others = self.cases().map(Case::span).chain(self.fills().iter().map(words_of));
        [self.span].into_iter().chain(fields).chain(others).any(|span| touches(span, place))
    }
}

/// Whether `tag`, or one inside it, holds `place` or includes a template that `leads_there`.
pub(crate) fn may_lead_to(tag: &Tag, place: Span, leads_there: &dyn Fn(&str) -> bool) -> bool {
    let is_on_the_way = |tag: &Tag| {
        let name = match &tag.kind {
            TagKind::Inclusion(inclusion) => inclusion.call.path().map(Path::template_name),
            TagKind::Block(block) => block.call.path().map(Path::template_name),
            _ => return tag.holds(place),
        };
        tag.holds(place) || name.is_none_or(|name| name.ends_with(".dynamic") || leads_there(name))
    };
    is_on_the_way(tag)
        || tag.bodies().into_iter().flat_map(|body| tags_under(body)).any(is_on_the_way)
}

/// From the name of `fill` to its last argument or parameter.
fn words_of(fill: &NamedBody) -> Span {
    let last_value = fill.keywords.last().map(|(_, value)| value.span());
    let last = fill.parameters.last().map(|name| name.span).or(last_value);
    fill.name.span.to(last.unwrap_or(fill.name.span))
}

/// Every tag in `body`, however deep.
fn tags_under(body: &Body) -> Vec<&Tag> {
    let mut found = Vec::new();
    let mut unsearched = vec![body];
    while let Some(body) = unsearched.pop() {
        unsearched.extend(body.inlines.iter().map(|(_, inline)| &**inline));
        for node in &body.nodes {
            if let Piece::Tag(tag) = node {
                unsearched.extend(tag.bodies().into_iter().map(|inner| &**inner));
                found.push(&**tag);
            }
        }
    }
    found
}

/// The name by which `tag` would include a template, if there were one of that name.
fn included_name(tag: &Tag) -> Option<(String, Span)> {
    let call = tag.call().filter(|_| matches!(tag.kind, TagKind::Inclusion(_) | TagKind::Block(_)));
    let chosen = call?.keywords.iter().find(|(key, _)| key.text == "template");
    match (chosen, call?.path()?) {
        (Some((_, Argument::Literal(Literal::Text(name), span))), Path { written, .. })
            if written.ends_with(".dynamic") =>
        {
            Some((name.clone(), *span))
        }
        (_, path) => Some((path.template_name().to_owned(), path.span)),
    }
}

impl File {
    /// The names in its inclusions and blocks. Some of those may mean templates.
    pub fn included_names(&self) -> Vec<(String, Span)> {
        let bodies = self.bodies();
        bodies.iter().flat_map(|body| tags_under(body)).filter_map(included_name).collect()
    }

    /// Whether the byte `offset` is in a tag that parses, and not just at its edge.
    pub fn has_tag_at(&self, offset: usize) -> bool {
        let place = Span::new(self.id(), offset, offset);
        let is_inside =
            |tag: &&Tag| tag.holds(place) && ![tag.span.start, tag.span.end].contains(&offset);
        self.bodies().iter().any(|body| tags_under(body).iter().any(is_inside))
    }
}
