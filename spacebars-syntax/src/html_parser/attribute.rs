//! One attribute: its name and its value.

use spacebars_shared::attribute::{
    PLAIN_XML, Role, is_choice, is_harmless_prefix, is_name_char, role,
};
use spacebars_shared::escape::Holding;

use super::faults::runs_on;
use super::html_state::{AttributeValue, Gap, HtmlState, StartTag};
use super::lookahead;
use super::state::BodyParser;
use super::stream::{Extent, Stop, Stream};
use crate::ast::{Braces, TagKind};
use crate::ir::{Attribute, Escape, Expr, Libraries, Node, Print, Provenance, UrlRule, WhenEmpty};
use crate::languages::elements::{self, Model, is_space};
use crate::languages::language::Language;
use crate::languages::references::{self, Within};
use crate::nodes::{append, is_fixed, push_text};
use crate::weight::NODE;
use crate::{Diagnostic, Dialect, Result, Span, scan};

/// A value that has been read.
struct ReadValue<'a> {
    /// The `=` with the whitespace around it.
    equals: &'a str,
    quote: Option<char>,
    nodes: Vec<Node>,
    url: Option<UrlRule>,
}

impl BodyParser<'_, '_> {
    pub(super) fn attribute(
        &mut self,
        stream: &mut Stream<'_>,
        tag: &mut StartTag,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let normalises = tag.dialect == Dialect::Spacebars;
        let length = scan::run_of(stream.text(), is_name_char);
        let span = stream.span_at(0, length);
        let written = stream.take(length);
        if normalises {
            self.refuse_jsx_attribute(stream, &tag.element, written, span)?;
        }
        self.warn_of_client_attribute(&tag.element, written, span);
        let mut spelling = written.to_owned();
        if normalises && !tag.namespace.is_foreign() && !self.in_comment {
            spelling.make_ascii_lowercase();
        }
        let mut name = vec![Node::Text(spelling)];
        self.rest_of_name(stream, written, &mut name)?;
        // In XML, any prefix may stand for XLink.
        let is_link = tag.namespace.is_xml() && written.ends_with(":href");
        let role = match is_fixed(&name) {
            true => {
                role(&tag.element, if is_link { "href" } else { written }, self.options.libraries)
            }
            false => self.check_when_rendered(&mut name, written, span),
        };
        if normalises {
            let own = std::mem::replace(&mut name, vec![Node::Text(" ".to_owned())]);
            append(&mut name, own);
        }
        let role = match role {
            Role::Url(UrlRule::PossibleRefresh) => self.tag.refresh.map_or(Role::Text, Role::Url),
            role => role,
        };
        let role = self.in_namespace(role, tag, written);
        self.require_xml_name(stream, written, span)?;
        let has_value = stream.text().as_bytes().trim_ascii_start().first() == Some(&b'=');
        let value = has_value.then(|| self.value(stream, tag, role)).transpose()?;
        let has_fixed_value = value.as_ref().is_none_or(|value| is_fixed(&value.nodes));
        self.watch_for_datastar(written, !has_fixed_value, span)?;
        // What is noted of a fixed attribute is freed when its tag ends, so only a tag with very
        // many counts.
        let is_kept = !has_fixed_value || self.tag.count > 100;
        self.tags.weigh(if is_kept { NODE } else { 0 }, span)?;
        let is_quoted = value.as_ref().is_some_and(|value| value.quote.is_some());
        if !normalises && tag.gap >= Gap::Attribute {
            if !has_fixed_value || !is_fixed(&name) || is_quoted && tag.gap == Gap::Value {
                return stream.fail(runs_on(span));
            }
            self.tag.has_fused_name = true;
        }
        if is_fixed(&name) {
            let fixed = match value.as_ref().map(|value| value.nodes.as_slice()) {
                Some([Node::Text(text)]) => {
                    references::decode(text, Within::Attribute).ok().map(String::from)
                }
                None | Some([]) => Some(String::new()),
                Some(_) => None,
            };
            match self.tag.record(written, span, fixed) {
                // Browsers read the first.
                Err(twice) if !normalises && !self.tag.is_xml => self.warn(twice),
                recorded => recorded.or_else(|error| stream.fail(error))?,
            }
        }
        tag.gap = match value {
            Some(_) if is_quoted || !has_fixed_value && stream.text().starts_with("/>") => {
                Gap::Quote
            }
            Some(_) => Gap::Value,
            None => Gap::Attribute,
        };
        let Some(ReadValue { equals, quote, mut nodes, url }) = value else {
            self.text(&mut name, if self.tag.is_xml { "=\"\"" } else { "" });
            append(out, name);
            return Ok(());
        };
        let quote = match quote {
            Some('\'') if !normalises => "'",
            None if !normalises && !self.tag.is_xml && needs_no_quotes(&nodes) => "",
            _ => "\"",
        };
        self.text(&mut name, if normalises { "=" } else { equals });
        self.text(&mut name, quote);
        let is_radio = tag.element == "input" && self.tag.fixed("type") == Some("radio");
        let element = if is_radio { "option" } else { &tag.element };
        if let [Node::Print(print)] = &mut nodes[..]
            && print.escape == Escape::Text
            && is_choice(element, written)
        {
            print.escape = Escape::Choice;
        }
        let is_json = |node: &Node| matches!(node, Node::Print(print) if print.escape.is_json());
        // Without its `x-show="false"` an element would be shown, and an option without a value has
        // its label as one.
        let is_needed = matches!(role, Role::Expression(_)) && nodes.iter().any(is_json)
            || element == "option" && written.eq_ignore_ascii_case("value");
        let when_empty = if normalises && !has_fixed_value && !is_needed {
            WhenEmpty::Removed
        } else {
            WhenEmpty::Kept
        };
        append(out, assemble(name, nodes, quote, when_empty, url));
        Ok(())
    }

    /// The `role` that the attribute `name` has in HTML, unless its namespace says otherwise.
    fn in_namespace(&mut self, role: Role, tag: &StartTag, name: &str) -> Role {
        let own = match spacebars_shared::attribute::role(
            PLAIN_XML,
            if name.ends_with(":href") { "href" } else { name },
            self.options.libraries,
        ) {
            _ if !tag.kind.rules_out(name) => role,
            Role::Url(_) if role == Role::Url(UrlRule::Link) => role,
            plain => plain,
        };
        self.tag.relies_on_xml |= own != role;
        own
    }

    /// The tags and text that follow the fixed `prefix` of a name, as in `data-{{key}}`.
    fn rest_of_name(
        &mut self,
        stream: &mut Stream<'_>,
        prefix: &str,
        name: &mut Vec<Node>,
    ) -> Result<()> {
        while let Some(tag) = stream.peek_tag()
            && let TagKind::Value { call, braces: Braces::Double } = &tag.kind
        {
            if !is_harmless_prefix(prefix) {
                let message = format!(
                    "after `{prefix}`, a tag could name an event handler or a URL attribute"
                );
                return stream.fail(Diagnostic::new(tag.span, message).help(
                    "use a prefix such as `data-`, or choose whole attributes with `{{#if}}`",
                ));
            }
            stream.take_tag();
            self.tag.has_computed_name = true;
            let value = self.tags.value(call)?;
            let dialect = stream.dialect();
            name.push(Node::Print(Print {
                value,
                escape: Escape::Raw,
                provenance: Provenance::Data,
                dialect,
                span: tag.span,
            }));
            self.text(name, stream.take_while(is_name_char));
        }
        Ok(())
    }

    /// Makes one value of a `name` that has tags after its `prefix`. Gives the role that it is
    /// taken to have, which rendering then checks.
    fn check_when_rendered(&mut self, name: &mut Vec<Node>, prefix: &str, span: Span) -> Role {
        let libraries = self.options.libraries;
        // After `hx-`, the rest is nearly always a method.
        let rest = if prefix.to_ascii_lowercase().ends_with("hx-") { "get" } else { "x" };
        let role = role("", &format!("{prefix}{rest}"), libraries);
        let holding = match (role, libraries) {
            (Role::Text, Libraries::WithoutDatastar) => Holding::Text,
            (Role::Text, Libraries::WithDatastar) => Holding::TextBesideDatastar,
            (Role::Url(UrlRule::Request), _) => Holding::Request,
            _ => Holding::Settled,
        };
        let var = self.tags.variable();
        let whole = Print {
            value: Expr::Var(var),
            escape: Escape::AttributeName(holding),
            provenance: Provenance::Data,
            dialect: Dialect::Spacebars,
            span,
        };
        *name = vec![Node::Capture(var, std::mem::take(name), vec![Node::Print(whole)])];
        role
    }

    /// Reads from before the `=` to the end of the value.
    fn value<'a>(
        &mut self,
        stream: &mut Stream<'a>,
        tag: &StartTag,
        role: Role,
    ) -> Result<ReadValue<'a>> {
        let text = stream.text();
        let after = stream.take_while(is_space).len() + 1;
        let equals = &text[..after + scan::run_of(&text[after..], is_space)];
        let sign = *stream;
        stream.take(1);
        stream.take_while(is_space);
        let start = *stream;
        let quote = stream.text().chars().next().filter(|c| matches!(c, '"' | '\''));
        stream.take(usize::from(quote.is_some()));
        let mut place = HtmlState::Value(AttributeValue {
            quote,
            dialect: tag.dialect,
            language: Language::of_attribute(role, stream.text(), self.options.libraries),
            may_self_close: tag.namespace.is_foreign()
                || elements::model(&tag.element) == Model::Void,
            is_xml: self.is_xml_document(),
        });
        let mut nodes = Vec::new();
        match (self.read_until_closer(stream, &mut place, &mut nodes, Extent::Whole)?, quote) {
            (Stop::Closer, Some(_)) => drop(stream.take(1)),
            (Stop::End, Some(quote)) => {
                let error = Diagnostic::new(start.here(), "this attribute value is never closed");
                return stream.fail(
                    error.help(format!("add {quote} where it ends, in the branch where it starts")),
                );
            }
            (_, None) if nodes.is_empty() => {
                return stream.fail(
                    Diagnostic::new(sign.here(), "this `=` has no value after it")
                        .help("write `=\"\"` for an empty value"),
                );
            }
            (_, None) => {}
        }
        lookahead::settle(&mut nodes, role);
        let url = place.language().and_then(|language| language.url_rule());
        Ok(ReadValue { equals, quote, url: url.filter(|_| !nodes.iter().all(is_authors)), nodes })
    }

    /// Reads a value's fixed text, and says whether it stopped at the value's end.
    pub(super) fn value_text(
        &mut self,
        stream: &mut Stream<'_>,
        value: &mut AttributeValue,
        out: &mut Vec<Node>,
        extent: Extent,
    ) -> Result<bool> {
        let normalises = value.dialect == Dialect::Spacebars;
        let text = stream.text();
        let end = match value.quote {
            Some(quote) => text.find(quote),
            None if extent == Extent::Branch => None,
            None if value.may_self_close && stream.is_fresh() && text.starts_with("/>") => Some(0),
            None => text.find(|c| is_space(c) || c == '>'),
        };
        let length = end.unwrap_or(text.len());
        let needs_quotes =
            |c: char| matches!(c, '"' | '\'' | '<') || normalises && matches!(c, '=' | '`');
        if value.quote.is_none()
            && let Some(at) = text[..length].find(needs_quotes)
        {
            let error = Diagnostic::new(
                stream.span_at(at, 1),
                format!("an unquoted attribute value cannot hold `{}`", &text[at..=at]),
            );
            return stream.fail(error.help("put the whole value in quotes"));
        }
        self.require_no_end_tag(stream, length)?;
        self.refuse_foreign_tags(stream, length)?;
        let mut text = if value.is_xml {
            let text = self.well_formed(stream, length)?;
            // Only the doctype knows what its own entities stand for.
            match references::decode(&text, Within::Attribute) {
                Ok(decoded) => value.language.read(&decoded),
                Err(_) if value.language == Language::Text => {}
                Err(_) => value.language = Language::Unsure,
            }
            stream.take(length);
            text.into()
        } else {
            let is_checked = !normalises && value.language.is_in_unknown_scheme();
            value.language.read(&stream.decoded(length, Within::Attribute)?);
            let written = stream.take(length);
            if is_checked && written == "&" {
                written.into()
            } else {
                stream.sealed(written, self.body_end())
            }
        };
        if normalises && value.quote == Some('\'') {
            text = text.replace('"', "&quot;").into();
        }
        self.text(out, &text);
        Ok(end.is_some())
    }
}

/// Whether `node` gives only text that the template spells.
fn is_authors(node: &Node) -> bool {
    match node {
        Node::Print(print) => matches!(print.provenance, Provenance::Literal | Provenance::Code),
        other => matches!(other, Node::Text(_)),
    }
}

/// A partial can put fixed text that needs them into a value without quotes.
fn needs_no_quotes(value: &[Node]) -> bool {
    matches!(value, [Node::Text(text)] if !text.contains(|c| is_space(c) || c == '>'))
}

/// Whether `value` gives something whatever the data.
fn is_always_present(value: &[Node]) -> bool {
    value.iter().any(|node| match node {
        Node::Text(_) => true,
        Node::If(_, then, otherwise) => is_always_present(then) && is_always_present(otherwise),
        Node::Let(_, body) => is_always_present(body),
        _ => false,
    })
}

/// Joins the parts, leaving as little as possible to be decided while rendering.
fn assemble(
    mut before: Vec<Node>,
    mut value: Vec<Node>,
    quote: &str,
    when_empty: WhenEmpty,
    url: Option<UrlRule>,
) -> Vec<Node> {
    let optional = when_empty == WhenEmpty::Removed && !is_always_present(&value);
    if optional
        && value.len() == 1
        && let Some(Node::If(condition, then, otherwise)) =
            value.pop_if(|node| matches!(node, Node::If(..)))
    {
        let branch = |nodes: Vec<Node>| {
            if nodes.is_empty() {
                nodes
            } else {
                assemble(before.clone(), nodes, quote, when_empty, url)
            }
        };
        return vec![Node::If(condition, branch(then), branch(otherwise))];
    }
    if optional || url.is_some() && !is_fixed(&value) {
        return vec![Node::Attribute(Box::new(Attribute {
            before,
            value,
            after: quote.to_owned(),
            when_empty: if optional { WhenEmpty::Removed } else { WhenEmpty::Kept },
            url,
        }))];
    }
    append(&mut before, value);
    push_text(&mut before, quote);
    before
}
