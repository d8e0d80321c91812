//! An element that is being read.

use crate::Span;
use crate::languages::elements::{self, Model};
use crate::languages::namespace::Namespace;

#[derive(Clone)]
pub(super) struct OpenElement {
    /// In lower case.
    pub name: String,
    /// The name as it is written out.
    pub spelling: String,
    pub namespace: Namespace,
    /// The namespace around it.
    pub outside: Namespace,
    pub span: Span,
    pub end: End,
    /// In XML, each prefix that it declares with its namespace. Either is absent if data gives it.
    pub prefixes: Vec<(Option<String>, Option<String>)>,
    pub kind: ElementKind,
    /// Present for a `select` or a `textarea` that may have a `value`.
    pub control: Option<Control>,
}

#[derive(Clone, Copy)]
pub(super) struct Control {
    /// The place of its start tag among the nodes of its body.
    pub start: usize,
    /// How deep that body is.
    pub depth: usize,
    /// Whether a tag gives the `value`, rather than fixed text or perhaps a map.
    pub has_tag: bool,
}

/// What an element of an XML document is to a browser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ElementKind {
    /// Anything that its name could be in any case, as in HTML.
    Unknown,
    /// What its exact name is in XHTML, SVG or MathML.
    ForBrowsers,
    Plain,
}

impl ElementKind {
    /// Whether an element or attribute of this name has no meaning to browsers after all.
    pub fn rules_out(self, name: &str) -> bool {
        let local = name.rsplit(':').next().unwrap_or(name);
        self == Self::Plain
            || self == Self::ForBrowsers && local.contains(|c: char| c.is_ascii_uppercase())
    }
}

/// Whether an element needs its end tag.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Optional,
    Required,
    /// It is, or is inside, an element that decides how values are escaped.
    Vital,
}

impl OpenElement {
    /// The name that says what the element does. In XML, any prefix may stand for HTML or SVG.
    pub fn local_name(&self) -> &str {
        let local = self.name.rsplit(':').next().filter(|_| self.namespace.is_xml());
        local.unwrap_or(&self.name)
    }

    pub fn model(&self) -> Model {
        match elements::model(self.local_name()) {
            _ if self.kind.rules_out(&self.spelling) => Model::Markup,
            Model::Void if self.namespace.is_xml() => Model::Markup,
            Model::Text | Model::RawText if self.namespace.is_foreign() => Model::Markup,
            model => model,
        }
    }
}
