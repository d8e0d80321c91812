//! What is different after `<?xml ...?>`: every value must leave the document well formed, and an
//! element's namespace and exact name say whether it holds script or CSS.

use spacebars_shared::xml::is_name;

use super::element::{ElementKind, OpenElement};
use super::html_state::HtmlState;
use super::state::{BodyParser, Markup};
use super::stream::Stream;
use crate::ir::{Enclosure, Media, Node, XmlContext};
use crate::languages::xml::{self, XSLT};
use crate::{Diagnostic, Result, Span};

impl Markup<'_> {
    /// Whether the whole output is XML. If only a partial is, a browser may read it as HTML.
    pub(super) fn is_xml_document(&self) -> bool {
        self.namespace.is_xml() && matches!(self.media, Media::Xml | Media::Svg)
    }

    /// Notes that what stands at `span` is safe only as long as no other template prints this one.
    pub(super) fn rely_on_xml(&mut self, span: Span) {
        self.fragile.push(Node::Fragile(Enclosure::TEMPLATE, span));
    }

    /// `node`, which writes data at `place`.
    pub fn fit_for_xml(&self, node: Node, place: &HtmlState, span: Span) -> Node {
        let place = match (place, &node) {
            // These are made fit as a whole.
            (HtmlState::Comment | HtmlState::Section(_), _) => return node,
            _ if !self.namespace.is_xml() && !matches!(place, HtmlState::Instruction) => {
                return node;
            }
            (HtmlState::Value(_), _) | (_, Node::Spread { .. }) => XmlContext::Attribute,
            (HtmlState::Content, Node::Print(_)) => XmlContext::Text,
            _ => XmlContext::Markup,
        };
        Node::Xml(place, vec![node], span)
    }

    /// The next `length` bytes of text or of an attribute's value, spelled so that XML reads them.
    pub(super) fn well_formed(&self, stream: &Stream<'_>, length: usize) -> Result<String> {
        xml::well_formed(&stream.text()[..length], &self.doctype).or_else(|at| {
            let error =
                Diagnostic::new(stream.span_at(at, 1), "this is not a reference that XML can read");
            stream.fail(
                error.help("write `&amp;` for an ampersand, or declare the entity in the doctype"),
            )
        })
    }

    pub(super) fn require_xml_name(
        &self,
        stream: &Stream<'_>,
        name: &str,
        span: Span,
    ) -> Result<()> {
        if is_name(name) || !self.is_xml_document() {
            return Ok(());
        }
        let error = Diagnostic::new(span, format!("`{name}` is not a name in XML"));
        stream.fail(
            error.help("start it with a letter or `_`, and go on with those, digits, `-` and `.`"),
        )
    }
}

impl BodyParser<'_, '_> {
    /// What browsers make of `element`, whose own declarations of namespaces are known.
    pub(super) fn kind_of(&self, element: &OpenElement) -> ElementKind {
        let prefix = element.spelling.rsplit_once(':').map_or("", |(prefix, _)| prefix);
        let mut declared =
            [element].into_iter().chain(self.elements.iter().rev()).flat_map(|open| &open.prefixes);
        let is_stylesheet = declared.clone().any(|(_, name)| name.as_deref() == Some(XSLT));
        // A doctype can declare namespaces too.
        let may_be_implied = !prefix.is_empty()
            || self.media == Media::Svg
            || ["xmlns", "//W3C//"].iter().any(|word| self.doctype.contains(word));
        match declared.find(|(own, _)| own.as_deref().is_none_or(|own| own == prefix)) {
            _ if !self.is_xml_document() || is_stylesheet => ElementKind::Unknown,
            Some((_, Some(name))) if xml::is_for_browsers(name) => ElementKind::ForBrowsers,
            Some((_, Some(_))) => ElementKind::Plain,
            None if !may_be_implied => ElementKind::Plain,
            _ => ElementKind::Unknown,
        }
    }
}
