//! Element level: text, and start and end tags.

use spacebars_shared::xml;

use super::balance::Closable;
use super::element::{Control, ElementKind, End, OpenElement};
use super::faults::{balance_error, tag_as_name, unclosed};
use super::html_state::HtmlState;
use super::state::BodyParser;
use super::stream::{BodyEnd, Stream};
use super::strip::{self, Neighbour};
use crate::ast::TagKind;
use crate::ir::{Media, Node};
use crate::languages::elements::{self, Model, is_name_char, is_space};
use crate::languages::namespace::Namespace;
use crate::languages::nesting;
use crate::languages::references::Within;
use crate::nodes::{append, is_fixed};
use crate::weight::NODE;
use crate::{Diagnostic, Dialect, Result, Span, advice, scan};

/// The state of reading one body's content.
struct ContentState {
    /// How many elements were open when the body began.
    outside: usize,
    before: Neighbour,
    /// For each open `noscript`: the nodes before it, and its start tag.
    noscripts: Vec<(Vec<Node>, Vec<Node>)>,
    /// Whether a `pre` has only just begun.
    starts_pre: bool,
}

impl BodyParser<'_, '_> {
    pub(super) fn content(
        &mut self,
        stream: &mut Stream<'_>,
        reach: Closable,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let edge = match self.body_end() {
            BodyEnd::OfOutput => Neighbour::Edge,
            BodyEnd::Unknown => Neighbour::Boundary,
        };
        let namespace = self.namespace;
        let floor = self.floor;
        if reach == Closable::Own {
            self.floor = self.elements.len();
        }
        let mut level = ContentState {
            outside: self.elements.len(),
            before: edge,
            noscripts: Vec::new(),
            starts_pre: false,
        };
        while !stream.is_over() {
            // A tag counts for its own nodes.
            let made = out.len();
            let is_tag = stream.peek_tag().is_some();
            let starts_pre = std::mem::take(&mut level.starts_pre);
            let text = stream.text().as_bytes();
            if let Some(tag) = stream.take_tag() {
                let first = out.len();
                out.extend(starts_pre.then_some(Node::DroppedNewline));
                self.tags.tag(tag, stream.dialect(), &mut HtmlState::Content, out)?;
                level.before = Neighbour::of_tag(tag);
                if starts_pre
                    && stream.dialect() == Dialect::Spacebars
                    && matches!(tag.kind, TagKind::Value { .. })
                {
                    let value = out.split_off(first + 1);
                    out.insert(first, Node::KeepNewline(value));
                }
            } else if let [b'<', b'/', ..] = text {
                self.end_tag(stream, &mut level, out)?;
            } else if let [b'<', b'!', ..] = text {
                self.declaration(stream, out)?;
                level.before = Neighbour::Wordless;
            } else if stream.text().starts_with(if self.namespace.is_xml() {
                "<?"
            } else {
                "<?xml"
            }) {
                self.instruction(stream, &level, out)?;
                level.before = Neighbour::Edge;
            } else if is_less_than_sign(stream) && !self.namespace.is_xml() {
                self.text(out, stream.take(1));
                level.before = Neighbour::Text;
            } else if let [b'<', ..] = text {
                self.element(stream, &mut level, out)?;
            } else {
                level.before = self.characters(stream, level.before, edge, out)?;
            }
            out.append(&mut self.fragile);
            let new = out.get(made..).filter(|_| !is_tag).unwrap_or_default();
            if !is_fixed(new) {
                self.tags.weigh(new.len() * NODE, stream.here())?;
            }
        }
        for open in self.elements.iter_mut().skip(level.outside) {
            if open.control.take().is_some_and(|control| control.has_tag) {
                return Err(split_control(open));
            }
        }
        if reach == Closable::Own {
            let own = self.floor;
            self.close_all_above(own, stream.here(), stream.dialect(), out)?;
        } else if let Some(open) = self.elements.iter().rfind(|open| open.name == "noscript")
            && !level.noscripts.is_empty()
        {
            return stream.fail(unclosed(open, stream.here()));
        }
        // An XML declaration holds for its own body only.
        if reach == Closable::Own || self.namespace.is_xml() {
            self.namespace = namespace;
        }
        self.floor = floor;
        Ok(())
    }

    /// Reads text, and says what that is to the start of an inline element after it.
    fn characters(
        &mut self,
        stream: &mut Stream<'_>,
        before: Neighbour,
        edge: Neighbour,
        out: &mut Vec<Node>,
    ) -> Result<Neighbour> {
        let length = scan::before(stream.text(), b'<');
        self.refuse_foreign_tags(stream, length)?;
        let written = &stream.text()[..length];
        let is_in_table =
            self.elements.last().is_some_and(|open| nesting::moves_text_out(&open.name));
        self.displaced += usize::from(is_in_table && !written.chars().all(is_space));
        let mut text = if self.is_xml_document() {
            let text = self.well_formed(stream, length)?;
            stream.take(length);
            text.into()
        } else {
            stream.decoded(length, Within::Text)?;
            stream.take(length);
            stream.sealed(written, self.body_end())
        };
        if self.options.strip_whitespace
            && !self.elements.iter().any(|open| elements::is_preformatted(&open.name))
        {
            let parent = self.elements.last().map_or("", |parent| &parent.name);
            text = strip::strip(&text, before, Neighbour::next(stream, edge), parent).into();
        }
        self.text(out, &text);
        Ok(if written.ends_with(is_space) { Neighbour::Edge } else { Neighbour::Text })
    }

    /// `<?xml ...?>`, after which the rest of its body is XML, and other processing instructions.
    fn instruction(
        &mut self,
        stream: &mut Stream<'_>,
        level: &ContentState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let span = stream.span_at(0, "<?xml".len());
        let name =
            stream.text()[1..].split(|c| !is_name_char(c)).next().unwrap_or_default().to_owned();
        if !matches!(name.as_str(), "?xml" | "?xml-stylesheet") && self.namespace.is_xml() {
            return self.other_instruction(stream, out);
        }
        stream.take(1 + name.len());
        if name == "?xml" && self.elements.len() == level.outside {
            self.namespace = Namespace::XML;
            if self.body_end() == BodyEnd::OfOutput {
                self.media = Media::Xml;
                // Nothing may stand before the declaration.
                out.pop_if(|node| matches!(node, Node::Text(text) if text.trim().is_empty()));
            }
        }
        let mut instruction = OpenElement {
            spelling: name.clone(),
            name,
            namespace: Namespace::XML,
            outside: self.namespace,
            span,
            end: End::Vital,
            prefixes: Vec::new(),
            kind: ElementKind::Unknown,
            control: None,
        };
        let (start, _) = self.start_tag(stream, &mut instruction)?;
        push_element(out, start, Vec::new());
        Ok(())
    }

    fn element_name(&self, stream: &mut Stream<'_>) -> Result<OpenElement> {
        let start = stream.here();
        stream.take(1);
        if let Some(tag) = stream.peek_tag() {
            return stream.fail(tag_as_name(tag.span));
        }
        // In HTML, a browser would read any other name as text.
        let starts_name =
            |c: char| c.is_ascii_alphabetic() || self.is_xml_document() && xml::starts_name(c);
        if !stream.text().starts_with(starts_name) {
            let help = match stream.text().as_bytes() {
                [b'%' | b'?', ..] => {
                    "a value is written `{{name}}`, and a block `{{#if a}}…{{/if}}`"
                }
                [b'>', ..] => "several elements need nothing around them: leave `<>` and `</>` out",
                _ => "write `&lt;` for a less-than sign",
            };
            let error = Diagnostic::new(start, "this `<` does not start an HTML tag");
            return stream.fail(error.help(help));
        }
        let written = stream.take_while(is_name_char);
        let span = Span { end: start.start + 1 + written.len(), ..start };
        self.require_xml_name(stream, written, span)?;
        let name = written.to_ascii_lowercase();
        let mut namespace = self.namespace.of_child(&name);
        let may_be_svg = self.elements.is_empty() || stream.dialect() == Dialect::Spacebars;
        if may_be_svg && elements::is_svg(&name) {
            namespace = namespace.meant_as_svg();
        }
        let spelling =
            if namespace.is_foreign() || stream.dialect() == Dialect::Handlebars || self.in_comment
            {
                written.to_owned()
            } else {
                name.clone()
            };
        Ok(OpenElement {
            end: self.end_of(&name, namespace, stream.dialect()),
            name,
            spelling,
            namespace,
            outside: self.namespace,
            span,
            prefixes: Vec::new(),
            kind: ElementKind::Unknown,
            control: None,
        })
    }

    fn element(
        &mut self,
        stream: &mut Stream<'_>,
        level: &mut ContentState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let written = &stream.text()[1..];
        let written = &written[..scan::run_of(written, is_name_char)];
        let mut element = self.element_name(stream)?;
        self.refuse_component(&element, written)?;
        let name = &*element.name.clone();
        let is_foreign = element.namespace.is_foreign();
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.rely_on_xml(element.span);
        }
        if self.media == Media::Xml && self.elements.is_empty() && name == "svg" {
            self.media = Media::Svg;
        }
        let normalises = stream.dialect() == Dialect::Spacebars;
        let ancestors = self.elements.iter().rev().map(|open| open.name.as_str());
        if let Some(reason) = nesting::rearrangement(name, ancestors).filter(|_| !is_foreign) {
            self.displaced += usize::from(!nesting::only_implies_tags(name));
            self.rearranged(reason, element.span, out);
        }
        let (start, self_closes) = self.start_tag(stream, &mut element)?;
        let inside = element.namespace.inside(name, self.tag.fixed("encoding").unwrap_or_default());
        let model = element.model();
        // Browsers take no notice of the slash, and the element stays open.
        let stays_open = !self.checks_balance()
            && !normalises
            && element.end == End::Optional
            && model == Model::Markup;
        if model == Model::Void || self_closes && !stays_open {
            let may_self_close = is_foreign
                || self.in_comment
                || name.contains(':')
                || normalises && elements::is_shared_with_svg(name);
            if model != Model::Void && !may_self_close {
                let error = Diagnostic::new(
                    element.span,
                    format!("`<{name}/>` does not close itself in HTML"),
                );
                let error = error.help(format!("write `<{name}></{name}>`"));
                let error =
                    advice::on_component_element(written).into_iter().fold(error, Diagnostic::help);
                let needed = if model == Model::Markup && element.end != End::Vital {
                    End::Required
                } else {
                    End::Vital
                };
                return Err(balance_error(stream.dialect(), needed, error));
            }
            push_element(out, start, Vec::new());
            // Where a browser is back in HTML after all, an open script would take what follows.
            let is_code = matches!(model, Model::Script | Model::Style);
            if normalises && !self.in_comment && (model != Model::Void || is_foreign) || is_code {
                self.text(out, &format!("</{}>", element.spelling));
            }
            level.before = Neighbour::of_element(name);
            return Ok(());
        }
        if matches!(name, "select" | "textarea")
            && !is_foreign
            && let Some(has_tag) = self.tag.value_has_tag()
        {
            // An empty node keeps the start tag from joining the text before it.
            element.control = Some(Control { start: out.len(), depth: self.depth, has_tag });
            if has_tag {
                element.end = End::Vital;
            }
            out.push(Node::Text(String::new()));
        }
        match model {
            // With scripts on, a browser reads this element as text, so a live view does too.
            Model::Markup if name == "noscript" => {
                level.noscripts.push((std::mem::take(out), start))
            }
            Model::Markup => push_element(out, start, Vec::new()),
            _ => {
                let text = self.element_text(stream, &element, model)?;
                push_element(out, start, text);
            }
        }
        level.starts_pre = elements::is_preformatted(name);
        level.before = Neighbour::inside(name, level.before);
        self.namespace = inside;
        self.open(element, out)
    }

    fn end_tag(
        &mut self,
        stream: &mut Stream<'_>,
        level: &mut ContentState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let text = stream.text();
        let (name, after_name) = text[2..].split_at(scan::run_of(&text[2..], is_name_char));
        let name = name.to_ascii_lowercase();
        let rest = &after_name[scan::run_of(after_name, is_space)..];
        let length = text.len() - rest.len();
        if name.is_empty() || !rest.starts_with('>') {
            let span = stream.span_at(0, length);
            stream.take(length);
            return stream.fail(match stream.peek_tag() {
                Some(tag) if after_name.is_empty() => tag_as_name(tag.span),
                _ => Diagnostic::new(span, "this end tag is malformed")
                    .help("an end tag holds only a name, as in `</div>`"),
            });
        }
        let span = stream.span_at(0, length + 1);
        let element = self.close(&name, span, stream.dialect(), out)?;
        self.namespace = element.as_ref().map_or(self.namespace, |element| element.outside);
        if element.as_ref().is_some_and(|element| element.model() == Model::Markup)
            && name == "noscript"
        {
            let Some((before, start)) = level.noscripts.pop() else {
                let error =
                    Diagnostic::new(span, "a `<noscript>` must end in the file where it starts");
                return stream.fail(error.help("move this end tag there"));
            };
            let text = std::mem::replace(out, before);
            push_element(out, start, text);
        }
        if let Some(element) = &element
            && let Some(control) = element.control
        {
            if control.depth == self.depth {
                let whole = out.split_off(control.start);
                out.push(Node::Control(whole));
            } else if control.has_tag {
                return stream.fail(split_control(element));
            }
        }
        let spelling = element.as_ref().map_or(&name, |element| &element.spelling);
        let written = stream.take(length + 1);
        match stream.dialect() {
            Dialect::Handlebars
                if written[2..].starts_with(spelling) || !self.is_xml_document() =>
            {
                self.text(out, written)
            }
            _ => self.text(out, &format!("</{spelling}>")),
        }
        level.before = Neighbour::of_element(&name);
        Ok(())
    }
}

fn split_control(element: &OpenElement) -> Diagnostic {
    Diagnostic::new(
        element.span,
        "this element must end in the template where it starts, so that it can show its `value`",
    )
    .help(format!("move its `</{}>` here", element.name))
}

/// Whether `stream` stands at a `<` that starts no tag, whatever is rendered after it.
fn is_less_than_sign(stream: &Stream<'_>) -> bool {
    let may_start_tag = |c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!' | '?');
    let next = stream.text().strip_prefix('<').and_then(|rest| rest.chars().next());
    stream.dialect() == Dialect::Handlebars && next.is_some_and(|next| !may_start_tag(next))
}

fn push_element(out: &mut Vec<Node>, start: Vec<Node>, text: Vec<Node>) {
    if is_fixed(&start) && is_fixed(&text) {
        append(out, start);
        append(out, text);
    } else {
        out.push(Node::Element { start, text });
    }
}
