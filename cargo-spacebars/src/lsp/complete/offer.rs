//! One word that is offered, and a list of them.

use std::borrow::Cow;

use serde_json::{Value, json};

use crate::index::outline::Declaration;

/// In the order in which they are listed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum OfferKind {
    Keyword,
    Variable,
    /// A named argument of an inclusion.
    Argument,
    Field,
    Method,
    Variant,
    Constant,
    Slot,
    Event,
    Component,
    Helper,
    Template,
    BuiltIn,
}

#[derive(Clone)]
pub struct Offer<'a> {
    /// What is inserted.
    pub label: Cow<'a, str>,
    pub kind: OfferKind,
    pub detail: Cow<'a, str>,
    pub docs: &'a str,
}

#[derive(Default)]
pub struct Offers<'a> {
    pub all: Vec<Offer<'a>>,
    /// Whether the data may have names that are not known.
    pub is_open: bool,
    /// Whether the data is named arguments, where one that others pass is optional.
    pub has_arguments: bool,
}

impl Offer<'_> {
    /// The protocol's form of it, which replaces the `range`.
    pub fn to_item(&self, range: &Value) -> Value {
        let kind = match self.kind {
            OfferKind::Method => 2,
            OfferKind::Helper | OfferKind::BuiltIn => 3,
            OfferKind::Field => 5,
            OfferKind::Variable | OfferKind::Argument => 6,
            OfferKind::Keyword | OfferKind::Slot => 10,
            OfferKind::Template => 17,
            OfferKind::Variant => 20,
            OfferKind::Constant => 21,
            OfferKind::Component => 22,
            OfferKind::Event => 23,
        };
        // A keyword is listed by its name, and inserted with its `=`.
        let label = self.label.strip_suffix('=').unwrap_or(&self.label);
        let mut item = json!({
            "label": label,
            "kind": kind,
            "sortText": format!("{:02}{label}", self.kind as u8),
            "textEdit": {"range": range, "newText": self.label},
        });
        if !self.detail.is_empty() {
            item["detail"] = json!(self.detail);
        }
        if !self.docs.is_empty() {
            item["documentation"] = json!({"kind": "markdown", "value": self.docs});
        }
        item
    }
}

impl<'a> Offers<'a> {
    pub fn add(&mut self, label: impl Into<Cow<'a, str>>, kind: OfferKind) {
        self.add_detailed(label, kind, "");
    }

    pub fn add_detailed(
        &mut self,
        label: impl Into<Cow<'a, str>>,
        kind: OfferKind,
        detail: impl Into<Cow<'a, str>>,
    ) {
        self.all.push(Offer { label: label.into(), kind, detail: detail.into(), docs: "" });
    }

    /// Offers what `declaration` declares, unless a `#[cfg]` may take that away.
    pub fn add_declared(
        &mut self,
        label: impl Into<Cow<'a, str>>,
        kind: OfferKind,
        declaration: &'a Declaration,
    ) {
        let Declaration { text, docs, is_conditional, .. } = declaration;
        if !is_conditional {
            self.all.push(Offer { label: label.into(), kind, detail: text.into(), docs });
        }
    }

    /// Whether a word of this kind may be right here, even if it is not among these.
    pub fn may_take(&self, kind: OfferKind) -> bool {
        match kind {
            OfferKind::Argument => self.is_open || self.has_arguments,
            OfferKind::Field | OfferKind::Method | OfferKind::Variant => self.is_open,
            _ => false,
        }
    }
}
