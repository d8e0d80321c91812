//! What an editor asks of a template: what the word at one place is, and what can be seen from it.
//!
//! The answers are expressions of the lowered form, so they follow the same rules as a build.
//! Whoever knows the Rust types can work out what those stand for.

use std::collections::HashMap;

use crate::Span;
use crate::ir::{Expr, Name, Var};

/// What an editor asks about, and what has been found out.
pub(crate) struct Inquiry<'a> {
    pub place: Span,
    /// Whether the template of a name may render the place.
    pub leads_there: &'a dyn Fn(&str) -> bool,
    pub found: Inspection,
}

/// What [`crate::inspect`] found in one page.
#[derive(Debug, Default)]
pub struct Inspection {
    /// One for each time that the page renders the place. A partial may be included often.
    pub sightings: Vec<Sighting>,
    /// What each variable holds.
    pub sources: HashMap<Var, Source>,
    /// Each name that a tag gives to a variable.
    pub names: Vec<(Name, Var)>,
}

/// What a variable holds.
#[derive(Clone, Debug)]
pub enum Source {
    /// This value.
    Value(Expr),
    /// Each item of this.
    Item(Expr),
    /// The key of each item of this.
    Key(Expr),
    /// `@index`
    Index,
    /// `@first` or `@last`
    Flag,
    /// A field of an enum's variant.
    Field {
        /// The enum.
        subject: Expr,
        /// The variant's path.
        variant: Vec<String>,
        /// The field's name or number.
        field: String,
    },
    /// What a block helper, a component or a section gives its content.
    Given {
        /// What runs the block.
        value: Expr,
        /// Whether that may be plain data, as in a Handlebars section.
        is_section: bool,
        /// See [`crate::ir::Block::inside`].
        inside: Option<Var>,
    },
}

/// One word of a tag, in one of the places where it is rendered.
#[derive(Debug)]
pub struct Sighting {
    /// The word.
    pub word: Name,
    /// Its tag, or the opening tag of its block.
    pub tag: Span,
    /// What it is there.
    pub role: WordRole,
    /// The innermost call that it belongs to.
    pub call: CallSite,
    /// The value of its path, as far as this word.
    pub value: Option<Expr>,
    /// What a plain name is looked for in. Named arguments that are added to a context are an
    /// [`Expr::Otherwise`] of the two.
    pub context: Expr,
    /// The variables in scope, the innermost first.
    pub variables: Vec<(String, Expr)>,
    /// Those of the variables that a `#let` sets, so that `@pending` and its kin can name them.
    pub let_names: Vec<String>,
    /// The names after `@` that have a value here.
    pub loop_names: Vec<(&'static str, Expr)>,
    /// The names of the inline partials in scope.
    pub inlines: Vec<String>,
}

/// What a word is in its tag.
#[derive(Debug)]
pub enum WordRole {
    /// The first name of a path.
    First,
    /// `this`, `.` or `..`
    Context,
    /// A later name of a path, on this value.
    Step(Expr),
    /// The name after `@`.
    AfterAt,
    /// The name before `=`.
    Keyword,
    /// A string.
    Text,
    /// The quoted name of a variable, after `@pending` or its kin.
    LetName,
    /// A name that the tag gives to a value.
    Declared,
    /// The name of a fill. The call is that of the block around it.
    Fill,
    /// A keyword of a fill of this slot. The call is that of the block around it, but has the
    /// fill's keywords.
    FillKeyword(String),
    /// The name after `Template.slots.`
    OwnSlot,
    /// The variant after `when`, of this value.
    Variant(Expr),
    /// A name after the variant with this path, of this value.
    VariantField(Expr, Vec<String>),
}

/// A name with its arguments.
#[derive(Clone, Debug)]
pub struct CallSite {
    /// What kind of tag, or part of one, it is.
    pub form: CallForm,
    /// Its first word, as written.
    pub name: String,
    /// Its value, unless it names a template or a built-in block.
    pub value: Option<Expr>,
    /// The template that it names, if it does.
    pub template: Option<FoundPartial>,
    /// Which of its parts the word is.
    pub part: CallPart,
    /// How many positional arguments it has.
    pub positional: usize,
    /// Its keywords.
    pub keywords: Vec<Name>,
}

impl CallSite {
    /// For a value that is no argument of a call, such as one that a slot hands to its fill.
    pub(crate) const NONE: Self = Self {
        form: CallForm::Data,
        name: String::new(),
        value: None,
        template: None,
        part: CallPart::Other,
        positional: 0,
        keywords: Vec::new(),
    };
}

/// A template that a name means.
#[derive(Clone, Debug)]
pub struct FoundPartial {
    /// Where its text starts.
    pub start: Span,
    /// Where it ends, which tells it from every other template.
    pub end: Span,
    /// The names of its slots.
    pub slots: Vec<Name>,
}

/// Where a call stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallForm {
    /// `{{name}}`
    Printed,
    /// `{{#name}}`
    Block,
    /// `{{> name}}`
    Inclusion,
    /// `(name)`
    Nested,
    /// The data that a built-in block or an inclusion is given, as in `{{#if name}}`.
    Data,
}

/// One part of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallPart {
    /// What is called.
    Head,
    /// The positional argument with this number.
    Positional(usize),
    /// A keyword, its value, an item of a list, or anything after the arguments.
    Other,
}
