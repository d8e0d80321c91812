//! What completion, hover and definition are given, and what they give.

use serde_json::{Value, json};
use spacebars_files::Library;
use spacebars_syntax::inspection::CallPart::Positional;
use spacebars_syntax::inspection::{Sighting, WordRole};
use spacebars_syntax::ir::Expr;
use spacebars_syntax::signature::keyword_of;
use spacebars_syntax::{Dialect, Span};

use super::meaning::{Callee, Evaluator, Meaning, Origin, Question};
use super::position::{range_of, uri_of};
use super::templates::Templates;
use crate::index::outline::Place;
use crate::index::{Packages, Type};

/// How `on` and `action` are called.
pub const ON_USAGE: &str = "on \"click\" method arguments ...";
pub const ACTION_USAGE: &str = "action method arguments ...";

pub struct Query<'a> {
    /// The text in the editor, and the byte at which the cursor is.
    pub text: &'a str,
    pub offset: usize,
    pub dialect: Dialect,
    pub packages: &'a Packages,
    pub templates: &'a Templates,
    /// At least one.
    pub sightings: Vec<(Evaluator<'a>, &'a Sighting)>,
}

#[derive(Default)]
pub struct Reply {
    pub value: Value,
    /// What rustc could be asked, for a better reply.
    pub question: Option<Question>,
}

/// The location of `span`, if it is in a file.
pub fn location_of(library: &Library, span: Span) -> Option<Value> {
    let path = library.origin_of(span)?.path?;
    let range = range_of(library.sources.text(span.file), span.start..span.end);
    Some(json!({"uri": uri_of(&path), "range": range}))
}

pub fn location_in_rust(Place { path, line, columns }: &Place) -> Value {
    let [start, end] =
        [columns.start, columns.end].map(|at| json!({"line": line, "character": at}));
    json!({"uri": uri_of(path), "range": {"start": start, "end": end}})
}

/// What the call around the word calls, if that is written in Rust.
pub fn callee<'a>(evaluator: &Evaluator<'a>, sighting: &Sighting) -> Option<Callee<'a>> {
    match evaluator.meaning(sighting.call.value.as_ref()?).origin {
        Origin::Called(callee) => Some(callee),
        _ => None,
    }
}

/// Whether the word is where `on` or `action` takes the name of an action.
pub fn is_action(evaluator: &Evaluator<'_>, sighting: &Sighting) -> bool {
    let call = &sighting.call;
    matches!((&*call.name, call.part), ("on", Positional(1)) | ("action", Positional(0)))
        && matches!(sighting.role, WordRole::First)
        && callee(evaluator, sighting).is_none()
}

/// What the word stands for in Rust.
pub fn meaning<'a>(evaluator: &Evaluator<'a>, sighting: &Sighting) -> Option<Meaning<'a>> {
    let word = &sighting.word.text;
    match &sighting.role {
        WordRole::Keyword => {
            let Some(Callee { function, .. }) = callee(evaluator, sighting) else {
                return evaluator.declared_at(&sighting.word);
            };
            let is_it = |name: &str| keyword_of(name) == keyword_of(word);
            let parameter = function.arguments().find(|own| is_it(&own.declaration.name))?;
            Some(Meaning::declared(Type::Unknown, &parameter.declaration))
        }
        WordRole::Fill => {
            let slot = callee(evaluator, sighting)?.component?.slot(word)?;
            Some(Meaning::declared(Type::Unknown, &slot.declaration))
        }
        WordRole::OwnSlot => {
            Some(Meaning::declared(Type::Unknown, &evaluator.page?.options.slot(word)?.declaration))
        }
        WordRole::FillKeyword(slot) => {
            let arguments = &callee(evaluator, sighting)?.component?.slot(slot)?.arguments;
            let is_it = |name: &str| keyword_of(name) == keyword_of(word);
            let argument = arguments.iter().find(|own| is_it(&own.declaration.name))?;
            Some(Meaning::declared(Type::Unknown, &argument.declaration))
        }
        WordRole::Variant(subject) => {
            let path: Vec<String> = word.split("::").map(str::to_owned).collect();
            let of_subject = || evaluator.variant(subject, &path).filter(|_| path.len() == 1);
            let of_subject =
                || of_subject().map(|(owner, own)| Meaning::declared(owner, &own.declaration));
            evaluator.constant(word).or_else(of_subject)
        }
        WordRole::Declared | WordRole::VariantField(..) => evaluator.declared_at(&sighting.word),
        _ if is_action(evaluator, sighting) => {
            evaluator.action(word).or_else(|| Some(evaluator.meaning(sighting.value.as_ref()?)))
        }
        _ => Some(evaluator.meaning(sighting.value.as_ref()?)),
    }
}

impl Query<'_> {
    /// Whether the package has live pages, in which `on` and `action` are built in.
    pub fn is_live(&self) -> bool {
        self.packages.position(&self.templates.root).is_some_and(|at| self.packages.all[at].is_live)
    }

    pub fn first(&self) -> &Sighting {
        self.sightings[0].1
    }

    /// The question for what the word is looked up in, if no page can tell its type.
    pub fn question_for_receiver(&self) -> Option<Question> {
        self.question(|sighting| match &sighting.role {
            WordRole::Step(owner) | WordRole::Variant(owner) => Some(owner),
            WordRole::First => Some(&sighting.context),
            _ => None,
        })
    }

    /// The question for the `value` of a sighting, if no page can tell its type.
    pub fn question(&self, value: impl Fn(&Sighting) -> Option<&Expr>) -> Option<Question> {
        let mut questions = Vec::new();
        for (evaluator, sighting) in &self.sightings {
            let value = value(sighting)?;
            if !evaluator.is_unknown(&evaluator.meaning(value).data) {
                return None;
            }
            questions.extend(evaluator.question(value));
        }
        questions.into_iter().next()
    }
}
