//! What is known of the HTML so far, and the way to the template's tags.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::mem::replace;
use std::ops::{Deref, DerefMut};

use super::element::OpenElement;
use super::html_state::HtmlState;
use super::indent::Indent;
use super::stream::BodyEnd;
use super::tag_facts::TagFacts;
use crate::ast::{Invocation, Tag};
use crate::ir::{Expr, Media, Node, Var};
use crate::languages::namespace::Namespace;
use crate::options::{Checks, Options, Output};
use crate::{Balance, Diagnostic, Dialect, Result, Span};

pub(crate) struct Markup<'a> {
    pub(super) options: &'a Options,
    pub checks: Checks<'a>,
    pub(super) elements: Vec<OpenElement>,
    /// How many of those were open when the innermost branch began. It may not close them.
    pub(super) floor: usize,
    pub namespace: Namespace,
    pub media: Media,
    /// The start tag that was read last.
    pub(super) tag: TagFacts,
    /// The [`Node::Fragile`]s of the markup that is being read.
    pub(super) fragile: Vec<Node>,
    pub indent: Indent,
    /// How many bodies are being read inside each other.
    pub depth: usize,
    /// Whether this is the markup inside a conditional comment, which only Outlook reads.
    pub(super) in_comment: bool,
    pub(super) datastar: DatastarSigns,
    /// The doctype of an XML document, as it is written.
    pub(super) doctype: String,
    /// How many elements and texts have been read that a browser moves away from their place.
    pub displaced: usize,
    pub warnings: Vec<Diagnostic>,
}

/// What has been seen of Datastar, while it is not said to be in use.
#[derive(Default)]
pub(super) struct DatastarSigns {
    /// An attribute that only Datastar has, such as `data-on:click`.
    pub certain: Option<Span>,
    /// An attribute that is ordinary without Datastar, and has a tag in its value.
    pub at_risk: Option<Span>,
}

/// What is open around a tag, kept so that a body can be read as if it stood there.
#[derive(Clone)]
pub(crate) struct Surroundings {
    elements: Vec<OpenElement>,
    namespace: Namespace,
    indent: Indent,
    depth: usize,
}

impl<'a> Markup<'a> {
    pub fn new(options: &'a Options, checks: Checks<'a>) -> Self {
        Self {
            options,
            checks,
            elements: Vec::new(),
            floor: 0,
            namespace: Namespace::OUTERMOST,
            media: if options.output == Output::Text { Media::Text } else { Media::Html },
            tag: TagFacts::default(),
            fragile: Vec::new(),
            indent: Indent::default(),
            depth: 0,
            in_comment: false,
            datastar: DatastarSigns::default(),
            doctype: String::new(),
            displaced: 0,
            warnings: Vec::new(),
        }
    }

    pub fn surroundings(&self, indent: Indent) -> Surroundings {
        // Each member of a recursive template starts just inside the outermost body.
        Surroundings {
            elements: self.elements.clone(),
            namespace: self.namespace,
            indent,
            depth: 1,
        }
    }

    /// Gives the surroundings that it leaves.
    pub fn move_to(&mut self, to: Surroundings) -> Surroundings {
        Surroundings {
            elements: replace(&mut self.elements, to.elements),
            namespace: replace(&mut self.namespace, to.namespace),
            indent: replace(&mut self.indent, to.indent),
            depth: replace(&mut self.depth, to.depth),
        }
    }

    /// A summary that is equal for two places if values are escaped alike in them.
    pub fn signature(&self) -> impl Debug + use<> {
        let prefixes: BTreeMap<_, _> =
            self.elements.iter().flat_map(|open| open.prefixes.clone()).collect();
        (self.namespace, self.enclosure(), prefixes, self.in_comment)
    }

    pub(super) fn text(&self, out: &mut Vec<Node>, text: &str) {
        self.indent.write(out, text);
    }

    /// Conditional comments mostly open an element in one and close it in another.
    pub(super) fn checks_balance(&self) -> bool {
        self.options.balance == Balance::Checked && !self.in_comment
    }

    /// Notes markup that a live view must refuse. In a comment, it is none to a browser.
    pub(super) fn rearranged(&self, reason: String, span: Span, out: &mut Vec<Node>) {
        out.extend((!self.in_comment).then_some(Node::Rearranged(reason, span)));
    }

    pub(super) fn body_end(&self) -> BodyEnd {
        if self.depth == 1 { BodyEnd::OfOutput } else { BodyEnd::Unknown }
    }

    /// Starts something that may not be rendered, so that its attributes are not relied on.
    pub fn enter_branch(&mut self, place: &HtmlState, id: usize) {
        if matches!(place, HtmlState::StartTag(_)) {
            self.tag.branches.push(id);
        }
    }

    pub fn leave_branch(&mut self, place: &HtmlState) {
        self.tag.branches.pop_if(|_| matches!(place, HtmlState::StartTag(_)));
    }
}

/// Gives the tags of one body their meaning. It reads their branches with the same [`Markup`].
pub(crate) trait Tags<'a> {
    fn markup(&self) -> &Markup<'a>;

    fn markup_mut(&mut self) -> &mut Markup<'a>;

    fn tag(
        &mut self,
        tag: &Tag,
        dialect: Dialect,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()>;

    fn value(&mut self, call: &Invocation) -> Result<Expr>;

    /// A variable that nothing else uses.
    fn variable(&mut self) -> Var;

    /// Counts `bytes` that are made for the HTML at `span` against the limit on memory.
    fn weigh(&mut self, bytes: usize, span: Span) -> Result<()>;
}

/// Reads one body.
pub(super) struct BodyParser<'r, 'a> {
    pub tags: &'r mut dyn Tags<'a>,
}

impl<'a> Deref for BodyParser<'_, 'a> {
    type Target = Markup<'a>;

    fn deref(&self) -> &Markup<'a> {
        self.tags.markup()
    }
}

impl DerefMut for BodyParser<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.tags.markup_mut()
    }
}
