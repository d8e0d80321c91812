//! A start tag, between its name and its `>`.

use spacebars_shared::attribute::is_name_char;

use super::element::{ElementKind, OpenElement};
use super::faults::{as_address, runs_on, tag_as_name};
use super::html_state::{Gap, HtmlState, StartTag};
use super::state::BodyParser;
use super::stream::{Extent, Stop, Stream};
use super::tag_facts::TagFacts;
use crate::ir::{Node, UrlRule, XmlContext};
use crate::languages::elements::{self, Model, is_space};
use crate::nodes::{append, is_fixed};
use crate::{Diagnostic, Dialect, Result};

impl BodyParser<'_, '_> {
    /// Reads past the `>`, and says whether a `/` stood before it.
    pub(super) fn start_tag(
        &mut self,
        stream: &mut Stream<'_>,
        element: &mut OpenElement,
    ) -> Result<(Vec<Node>, bool)> {
        let start = *stream;
        let has_namespace = self.is_xml_document() && !element.name.starts_with('?');
        // This reading refuses no value, and so is a safe way to find the declarations.
        element.kind = if has_namespace { ElementKind::Plain } else { ElementKind::Unknown };
        let mut attributes = self.attributes(stream, element, None)?;
        // Only the whole tag tells which namespace it is in, and what `content` means.
        let refresh = self.tag.refresh_rule().filter(|_| element.local_name() == "meta");
        if has_namespace {
            element.prefixes = self.tag.prefixes();
            element.kind = self.kind_of(element);
        }
        if refresh.is_some() || has_namespace && element.kind != ElementKind::Plain {
            *stream = start;
            attributes = self.attributes(stream, element, refresh)?;
        }
        let normalises = stream.dialect() == Dialect::Spacebars;
        if self.tag.has_map && normalises {
            let (mut plain, maps) = split_maps(attributes);
            plain.extend(maps);
            attributes = vec![Node::Merge {
                attributes: plain,
                name_bits: self.tag.name_bits(),
                is_xml: self.namespace.is_xml(),
            }];
        }
        let is_code = matches!(elements::model(element.local_name()), Model::Script | Model::Style);
        if self.tag.relies_on_xml && !is_fixed(&attributes)
            || is_code && element.model() == Model::Markup
        {
            self.rely_on_xml(element.span);
        }
        if self.is_xml_document() && self.tag.has_unsure_names() {
            attributes = vec![Node::Xml(XmlContext::Attributes, attributes, element.span)];
        }
        let self_closes = stream.text().starts_with('/');
        let closer = stream.take(if stream.text().starts_with('>') { 1 } else { 2 });
        let mut nodes = vec![Node::Text(format!("<{}", element.spelling))];
        append(&mut nodes, attributes);
        self.text(
            &mut nodes,
            if normalises && self_closes && !self.in_comment { ">" } else { closer },
        );
        Ok((nodes, self_closes))
    }

    fn attributes(
        &mut self,
        stream: &mut Stream<'_>,
        element: &OpenElement,
        refresh: Option<UrlRule>,
    ) -> Result<Vec<Node>> {
        self.tag = TagFacts::default();
        self.tag.refresh = refresh;
        self.tag.is_xml = self.is_xml_document();
        let tag = StartTag {
            element: element.local_name().to_owned(),
            kind: element.kind,
            namespace: element.namespace,
            dialect: stream.dialect(),
            gap: Gap::ElementName,
        };
        let mut nodes = Vec::new();
        if self.read_until_closer(
            stream,
            &mut HtmlState::StartTag(tag),
            &mut nodes,
            Extent::Whole,
        )? == Stop::End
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
        self.refuse_foreign_tags(stream, 1)?;
        match text.chars().next() {
            Some('=') => stream.fail(
                Diagnostic::new(stream.here(), "this `=` has no fixed attribute name before it")
                    .help(
                        "start the name with fixed text, as in `data-{{key}}`, or give a whole \
                         map: `<div {{attributes}}>`",
                    ),
            ),
            Some(c) if !is_name_char(c) => {
                let help = if c == '<' {
                    "end the tag before it with `>`"
                } else {
                    "check the quotes of the attribute before it"
                };
                stream.fail(
                    Diagnostic::new(
                        stream.here(),
                        format!(
                            "`{}` cannot stand here in the start tag of `<{}>`",
                            c.escape_default().last().unwrap_or(c),
                            tag.element
                        ),
                    )
                    .help(as_address(&tag.element).as_deref().unwrap_or(help)),
                )
            }
            _ if tag.gap == Gap::ElementName => stream.fail(tag_as_name(stream.here())),
            _ if tag.gap == Gap::Quote && !stream.is_fresh() => stream.fail(
                Diagnostic::new(stream.here(), "attributes need a space between them")
                    .help("add the space, or check the quotes of the value before it"),
            ),
            _ => self.attribute(stream, tag, out).map(|()| false),
        }
    }
}

/// Separates attributes from maps, which are merged after all of them.
fn split_maps(nodes: Vec<Node>) -> (Vec<Node>, Vec<Node>) {
    let mut plain = Vec::new();
    let mut maps = Vec::new();
    for node in nodes {
        match node {
            Node::Spread { .. } => maps.push(node),
            Node::Xml(_, map, _) => maps.extend(map),
            Node::If(condition, then, otherwise) => {
                let then = split_maps(then);
                let otherwise = split_maps(otherwise);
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
