//! Where the interpreter is: its variables, its open scopes, and what all of a render shares.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

use spacebars_files::Library;
use spacebars_syntax::fingerprint::{Meaning, Surroundings};
use spacebars_syntax::ir::{Expr, Function, Var};
use spacebars_syntax::{Diagnostic, Span};

use super::offers::{Frame, Helpers, Inner};
use super::request::{Answers, Provide, Reply, Request, Setting};
use super::seen::Datum;
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind};
use crate::print::spread::Merged;
use crate::status::Site;
use crate::template::Content;
use crate::value::Value;

/// `text` for as long as the process runs, as compiled code has its positions and shapes.
pub(super) fn lasting(text: &str) -> &'static str {
    static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(text).copied().unwrap_or_else(|| {
        let text = &*String::leak(text.to_owned());
        kept.insert(text);
        text
    })
}

/// The error for a mistake in an edited template, in the words that the compiler would use.
pub(super) fn edit_error(mistake: &Diagnostic, library: &Library) -> Error {
    let whole = mistake.render(&library.sources);
    let Some(position) = mistake.span().map(|span| library.sources.position(span)) else {
        return Error::new(ErrorKind::Edit, whole);
    };
    Error::new(ErrorKind::Edit, whole.strip_prefix(&format!("{position}: ")).unwrap_or(&whole))
        .at(position)
}

pub(super) struct Render<'a> {
    pub library: &'a Library,
    pub helpers: Helpers<'a>,
    pub content: Content<'a>,
    pub positions: &'a RefCell<HashMap<Span, &'static str>>,
}

/// How a variable gets its value, if no provider has it.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    Provider,
    Held(Datum<'a>),
    /// This expression, where it was written.
    Later(&'a Expr, &'a Place<'a>),
}

pub(super) struct Binding<'a> {
    pub var: Var,
    pub meaning: Meaning,
    pub origin: Origin<'a>,
}

/// What one block adds to the place around it.
#[derive(Default)]
pub(super) struct Level<'a> {
    pub key: u64,
    pub bindings: Vec<Binding<'a>>,
    /// What the block keeps, and what it and those around it all keep.
    pub answers: [Answers; 2],
    /// The template that includes itself.
    pub function: Option<(&'a Function, &'a Meaning)>,
}

#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub render: &'a Render<'a>,
    pub frame: &'a Frame<'a>,
    pub inside: Option<(&'a Level<'a>, &'a Place<'a>)>,
    /// The tag that is being rendered.
    pub span: Span,
    /// The attributes that a map here may replace.
    pub merged: Option<&'a Merged>,
    /// Whether values go into an attribute that must hear of each.
    pub notes_values: bool,
}

impl Surroundings for Place<'_> {
    fn of_variable(&self, var: Var) -> Meaning {
        self.binding(var).map(|(binding, _)| binding.meaning.clone()).unwrap_or_default()
    }

    fn template_at(&self, span: Span) -> Option<&str> {
        self.render.library.template_at(span)
    }

    fn has_open(&self, key: u64) -> bool {
        self.levels().any(|(level, _)| level.key == key)
    }
}

impl<'a> Place<'a> {
    /// Each level with the place around it, innermost first.
    pub fn levels(&self) -> impl Iterator<Item = (&'a Level<'a>, &'a Place<'a>)> {
        std::iter::successors(self.inside, |(_, outer)| outer.inside)
    }

    pub fn binding(&self, var: Var) -> Option<(&'a Binding<'a>, &'a Level<'a>)> {
        self.levels().find_map(|(level, _)| {
            Some((level.bindings.iter().find(|binding| binding.var == var)?, level))
        })
    }

    pub fn with<'b>(&'b self, level: &'b Level<'b>) -> Place<'b> {
        Place { inside: Some((level, self)), ..*self }
    }

    pub fn at(&self, span: Span) -> Self {
        Self { span, ..*self }
    }

    pub fn position(&self) -> &'static str {
        let Render { library, positions, .. } = self.render;
        positions
            .borrow_mut()
            .entry(self.span)
            .or_insert_with(|| lasting(&library.sources.position(self.span)))
    }

    pub fn site<'s>(&self, buffer: &Buffer<'s>) -> Site<'s> {
        buffer.status.at(self.position())
    }

    /// Fails the render, since only the compiler can say what the tag here does.
    pub fn needs_build(&self, buffer: &Buffer<'_>) {
        let written = self.render.library.sources.written(self.span);
        let mistake = Diagnostic::new(self.span, format!("`{written}` needs a new build, since this one has no code for it"))
            .help("build and start the program again, as `cargo spacebars dev` does; if it is a mistake, the compiler says so");
        if !buffer.status.failed() {
            super::dev::ask_for_build();
            buffer.status.fail(edit_error(&mistake, self.render.library));
        }
    }

    /// Asks the provider of the value `meaning`, and says whether there is one that fits.
    pub fn provided(
        &self,
        meaning: &Meaning,
        arguments: &[Value<'_>],
        buffer: &mut Buffer<'_>,
        then: &dyn Fn(&mut Buffer<'_>, Datum<'_>),
    ) -> bool {
        let Some(route) = self.frame.route(meaning, self.render.helpers) else { return false };
        self.ask(
            meaning,
            arguments,
            Setting::at(self.position()),
            Reply::Value(then),
            &mut |request| route.ask(request, buffer),
        )
    }

    /// The same for a block. `turn` gets the scope that the provider has opened, inside `outer`.
    pub fn opened(
        &self,
        meaning: &Meaning,
        setting: Setting<'_>,
        outer: &Frame<'_>,
        buffer: &mut Buffer<'_>,
        turn: &dyn Fn(&mut Buffer<'_>, Answers, &Frame<'_>),
    ) -> bool {
        let Some(route) = self.frame.route(meaning, self.render.helpers) else { return false };
        let offers = match route.inner {
            Inner::Open(offers) | Inner::Closed(offers) => Some(offers),
            Inner::Again(scope) => {
                self.frame.all().map(|frame| frame.offers).find(|offers| offers.scope == scope)
            }
            Inner::None => None,
        };
        let Some(offers) = offers else { return false };
        let enter = |buffer: &mut Buffer<'_>, answers, provide: Provide<'_>| {
            turn(
                buffer,
                answers,
                &Frame { offers, provide, vacuous: &route.vacuous, outer: Some(outer) },
            );
        };
        self.ask(meaning, &[], setting, Reply::Turn(&enter), &mut |request| {
            route.ask(request, buffer)
        })
    }

    fn ask(
        &self,
        meaning: &Meaning,
        arguments: &[Value<'_>],
        setting: Setting<'_>,
        reply: Reply<'_>,
        send: &mut dyn FnMut(&Request<'_>),
    ) -> bool {
        let positions: Vec<_> =
            meaning.spans.iter().map(|span| self.at(*span).position()).collect();
        let is_refused = Cell::new(false);
        send(&Request {
            literals: &meaning.literals,
            positions: &positions,
            arguments,
            setting,
            reply,
            is_refused: &is_refused,
        });
        !is_refused.get()
    }
}
