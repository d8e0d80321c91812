//! Templates of loops, contexts, variables, partials, slots, helpers and fragments.

use serde_json::{Value, json};

use crate::fragments;
use crate::model::{Piece, Scope, State, Type, is_true, piece, text};
use crate::random::Random;
use crate::values;

/// A template as it is compiled, and then as it is edited.
pub struct Case {
    pub extension: &'static str,
    pub versions: Vec<Version>,
}

pub struct Version {
    /// Each name with its text. The page is `main`.
    pub files: Vec<(String, String)>,
    pub page: String,
    /// The fragments that the page leads to.
    pub fragments: Vec<char>,
}

/// What a page shows for a value that is rejected, which only a `Later` can be.
pub const REJECTED: &str = "✗";

const LAYOUT: &str = r#"<h1>{{#*slot "title"}}none{{/slot}}</h1>{{> Template.contentBlock}}"#;

struct Composer<'r> {
    random: &'r mut Random,
    partials: Vec<(String, String)>,
    variables: usize,
}

impl Composer<'_> {
    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("v{}", self.variables)
    }

    fn body(&mut self, scope: &Scope) -> Piece<String> {
        let scope = Scope { room: scope.room.saturating_sub(1), ..scope.clone() };
        joined(&(0..=self.random.below(2)).map(|_| self.tag(&scope)).collect::<Vec<_>>())
    }

    fn tag(&mut self, scope: &Scope) -> Piece<String> {
        match self.random.below(16) {
            _ if scope.room == 0 => self.print(scope),
            0..4 => self.each(scope),
            4 => self.condition(scope),
            5 => self.with(scope),
            6 => self.binding(scope),
            7 => self.partial(scope),
            8 if !scope.is_handlebars => self.layout(scope),
            8 | 9 => {
                let Piece { source, model } = self.body(scope);
                piece(block("twice", "", &source), move |state| model(state).repeat(2))
            }
            10 | 11 => self.fragment(scope),
            12 => self.binding(scope),
            13 => self.risk(scope),
            _ => self.print(scope),
        }
    }

    fn fragment(&mut self, scope: &Scope) -> Piece<String> {
        let name = fragments::NAMES[self.random.below(fragments::NAMES.len())];
        // It takes up no room, so that fragments stand at every depth.
        let Piece { source, model } = self.body(&Scope { room: scope.room + 1, ..scope.clone() });
        let inside = fragments::marked(name, &source);
        let source = format!("{}{inside}{{{{/fragment}}}}", fragments::opening(name));
        piece(source, move |state| fragments::marked(name, &model(state)))
    }

    /// A `#let` of two values, one of which may be rejected.
    fn risk(&mut self, scope: &Scope) -> Piece<String> {
        let risky = values::field(self.random, scope, "risky");
        let slow = values::field(self.random, scope, "slow");
        let name = self.variable();
        let other = self.variable();
        let mut inner = scope.clone();
        inner.variables.push((other.clone(), Type::Text));
        let body = self.body(&inner);
        let mut test = block("if", &format!("@rejected \"{name}\""), REJECTED);
        match self.random.below(3) {
            0 => test = block("if", "@rejected", REJECTED),
            1 => test = block("unless", &format!("@resolved \"{name}\""), &test),
            _ => test += &block("if", &format!("@rejected \"{other}\""), "never"),
        }
        let inside = self.perhaps_pending(&format!("{test}{{{{{name}}}}},{}", body.source));
        let arguments = format!("{name}={} {other}={}", risky.source, slow.source);
        piece(block("let", &arguments, &inside), move |state| {
            let mut inner = state.clone();
            inner.variables.push((other.clone(), (slow.model)(state)));
            let value = (risky.model)(state);
            let shown = if value == "" { REJECTED.to_owned() } else { text(&value) };
            format!("{shown},{}", (body.model)(&inner))
        })
    }

    /// The content of a `#let`. No finished page shows its pending branch.
    fn perhaps_pending(&mut self, content: &str) -> String {
        match self.random.below(3) {
            0 => block("if", "@pending", &format!("waiting{{{{else}}}}{content}")),
            _ => content.to_owned(),
        }
    }

    fn print(&mut self, scope: &Scope) -> Piece<String> {
        let Piece { source, model } = values::printed(self.random, scope);
        piece(format!("{{{{{source}}}}},"), move |state| text(&model(state)) + ",")
    }

    fn condition(&mut self, scope: &Scope) -> Piece<String> {
        let test = values::condition(self.random, scope);
        let (then, otherwise) = (self.body(scope), self.print(scope));
        let branches = format!("{}{{{{else}}}}{}", then.source, otherwise.source);
        piece(block("if", &test.source, &branches), move |state| {
            if is_true(&(test.model)(state)) {
                (then.model)(state)
            } else {
                (otherwise.model)(state)
            }
        })
    }

    fn each(&mut self, scope: &Scope) -> Piece<String> {
        let (name, kind) = match self.random.below(4) {
            0 => ("tags", Type::Text),
            _ => ("crew", Type::Person),
        };
        let (list, variable) = (values::field(self.random, scope, name), self.variable());
        let (arguments, sets_context, is_named) = match self.random.below(4) {
            0 if !scope.is_handlebars => (format!("{variable} in {}", list.source), false, true),
            1 => (format!("{} as |{variable}|", list.source), true, true),
            _ => (list.source.clone(), true, false),
        };
        let mut inner = Scope { is_in_loop: true, ..scope.clone() };
        inner.contexts.extend(sets_context.then_some(kind));
        inner.variables.extend(is_named.then(|| (variable.clone(), kind)));
        let body = self.body(&inner);
        piece(block("each", &arguments, &format!("({}){{{{else}}}}-", body.source)), move |state| {
            let items = (list.model)(state).as_array().cloned().unwrap_or_default();
            let turn = |(index, item): (usize, &Value)| {
                let mut inner = State { index, is_last: index + 1 == items.len(), ..state.clone() };
                inner.contexts.extend(sets_context.then(|| item.clone()));
                inner.variables.push((variable.clone(), item.clone()));
                format!("({})", (body.model)(&inner))
            };
            if items.is_empty() { "-".into() } else { items.iter().enumerate().map(turn).collect() }
        })
    }

    fn with(&mut self, scope: &Scope) -> Piece<String> {
        let (person, mut inner) = (values::person(self.random, scope), scope.clone());
        inner.contexts.push(Type::Person);
        let body = self.body(&inner);
        piece(block("with", &person.source, &body.source), move |state| {
            let mut inner = state.clone();
            inner.contexts.push((person.model)(state));
            if inner.context(0).is_null() { String::new() } else { (body.model)(&inner) }
        })
    }

    fn binding(&mut self, scope: &Scope) -> Piece<String> {
        let (value, kind) = match self.random.below(4) {
            0 => (values::person(self.random, scope), Type::Person),
            1 => (values::field(self.random, scope, "mate"), Type::Person),
            2 => (values::field(self.random, scope, "slow"), Type::Text),
            _ => (values::string(self.random, scope), Type::Text),
        };
        let (variable, mut inner) = (self.variable(), scope.clone());
        inner.variables.push((variable.clone(), kind));
        let body = self.body(&inner);
        let inside = self.perhaps_pending(&body.source);
        piece(block("let", &format!("{variable}={}", value.source), &inside), move |state| {
            let mut inner = state.clone();
            inner.variables.push((variable.clone(), (value.model)(state)));
            (body.model)(&inner)
        })
    }

    fn partial(&mut self, scope: &Scope) -> Piece<String> {
        let (who, note) = (values::person(self.random, scope), values::string(self.random, scope));
        let (arguments, kind) = match self.random.below(3) {
            0 => (String::new(), None),
            1 => (who.source.clone(), Some(Type::Person)),
            _ => (format!("who={} note={}", who.source, note.source), Some(Type::Arguments)),
        };
        let mut inner = Scope { variables: Vec::new(), is_in_loop: false, ..scope.clone() };
        inner.contexts.extend(kind);
        if scope.is_handlebars {
            inner.contexts.drain(..inner.contexts.len() - 1);
        }
        let (body, name) = (self.body(&inner), format!("part{}", self.partials.len()));
        self.partials.push((name.clone(), body.source));
        piece(format!("[{{{{> {name} {arguments}}}}}]"), move |state| {
            let mut inner = state.clone();
            inner.contexts.extend(kind.map(|kind| match kind {
                Type::Arguments => json!({"who": (who.model)(state), "note": (note.model)(state)}),
                _ => (who.model)(state),
            }));
            format!("[{}]", (body.model)(&inner))
        })
    }

    fn layout(&mut self, scope: &Scope) -> Piece<String> {
        let (title, content) = (self.print(scope), self.body(scope));
        let inside =
            format!("{{{{#*fill \"title\"}}}}{}{{{{/fill}}}}{}", title.source, content.source);
        piece(block("layout", "", &inside), move |state| {
            format!("<h1>{}</h1>{}", (title.model)(state), (content.model)(state))
        })
    }
}

fn block(name: &str, arguments: &str, inside: &str) -> String {
    format!("{{{{#{name} {arguments}}}}}{inside}{{{{/{name}}}}}")
}

fn joined<'p>(pieces: impl IntoIterator<Item = &'p Piece<String>>) -> Piece<String> {
    let (source, models): (String, Vec<_>) =
        pieces.into_iter().map(|piece| (piece.source.as_str(), piece.model.clone())).unzip();
    piece(source, move |state| models.iter().map(|model| model(state)).collect())
}

/// Whether `tag` is in `source`, or in one of the `partials` that it leads to.
fn holds(source: &str, tag: &str, partials: &[(String, String)]) -> bool {
    let mut included = partials.iter().filter(|(name, _)| source.contains(&format!("> {name} ")));
    source.contains(tag) || included.any(|(_, partial)| holds(partial, tag, partials))
}

pub fn case(random: &mut Random, data: &Value) -> Case {
    let is_handlebars = random.below(3) == 0;
    let (contexts, variables) = (vec![Type::Person], Vec::new());
    let scope = Scope { is_handlebars, contexts, variables, is_in_loop: false, room: 3 };
    let partials = vec![("layout".to_owned(), LAYOUT.to_owned()); usize::from(!is_handlebars)];
    let mut composer = Composer { random, partials, variables: 0 };
    let [a, b, c, new] = [(); 4].map(|()| composer.tag(&scope));
    let (printed, helped) = (composer.print(&scope), piece("{{motto}}", |_| "helped".to_owned()));
    let state =
        State { contexts: vec![data.clone()], variables: Vec::new(), index: 0, is_last: false };
    let version = |pieces: Vec<&Piece<String>>| {
        let Piece { source, model } = joined(pieces);
        let leads_to = |name: &char| holds(&source, &fragments::opening(*name), &composer.partials);
        let fragments = fragments::NAMES.into_iter().filter(leads_to).collect();
        let files = [&[("main".to_owned(), source)], &composer.partials[..]].concat();
        Version { files, page: model(&state), fragments }
    };
    let versions =
        [vec![&a, &b, &c], vec![&c, &a, &a], vec![&b, &printed], vec![&new], vec![&helped]];
    Case {
        extension: if is_handlebars { "hbs" } else { "html" },
        versions: versions.map(version).into(),
    }
}
