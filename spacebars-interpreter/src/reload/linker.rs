//! Finds the compiled accessor for each value and block of a template that may have been edited.

use std::collections::{HashMap, VecDeque};

use spacebars_syntax::accessors::{Accessor, Fingerprint, Kind, Opening, Plan, Purpose, Scopes};
use spacebars_syntax::ir::{Expr, Name, Standing};
use spacebars_syntax::{Diagnostic, Sources, Span, snake_case};

use super::accessors::{AccessorPath, Route};
use super::helpers::Helpers;
use crate::code::{Position, Reads};
use crate::mistake::Mistake;
use crate::prepare::{Link, Linker, Unknown};

/// A scope that is open while rendering.
struct Open {
    scope: usize,
    /// The scopes around its accessors that were entered in a dry run, and so have no values.
    dry: Vec<usize>,
}

/// An accessor with the way to it.
struct Found<'a> {
    accessor: &'a Accessor,
    up: usize,
    path: Vec<usize>,
    dry: Vec<usize>,
}

pub(super) struct AccessorLinker<'a> {
    plan: &'a Plan,
    helpers: Helpers<'a>,
    fields: &'a [&'a str],
    sources: &'a Sources,
    fingerprints: Scopes<'a>,
    /// Outermost first.
    frames: Vec<Open>,
    /// For each block that has been entered, whether it has a frame.
    entered: Vec<bool>,
    /// How many frames are around each template that includes itself, by its id.
    functions: HashMap<usize, usize>,
    pub routes: Vec<Route>,
}

impl<'a> AccessorLinker<'a> {
    pub fn new(
        plan: &'a Plan,
        helpers: Helpers<'a>,
        fields: &'a [&'a str],
        sources: &'a Sources,
        template_at: &'a dyn Fn(Span) -> Option<String>,
    ) -> Self {
        Self {
            plan,
            helpers,
            fields,
            sources,
            fingerprints: Scopes::new(template_at),
            frames: vec![Open { scope: 0, dry: Vec::new() }],
            entered: Vec::new(),
            functions: HashMap::new(),
            routes: Vec::new(),
        }
    }

    /// The nearest accessor that `fits`, given the scopes around it that have no values.
    fn search(&self, fits: impl Fn(&Accessor, &[usize]) -> bool) -> Option<Found<'a>> {
        let frames = self.frames.iter().rev().enumerate();
        let mut ahead: VecDeque<_> =
            frames.map(|(up, open)| (open.scope, up, Vec::new(), open.dry.clone())).collect();
        while let Some((scope, up, path, dry)) = ahead.pop_front() {
            for (at, accessor) in self.plan.scopes[scope].accessors.iter().enumerate() {
                let path = || [&path[..], &[at]].concat();
                if fits(accessor, &dry) {
                    return Some(Found { accessor, up, path: path(), dry });
                }
                let has_values = accessor.needs.iter().all(|scope| !dry.contains(scope));
                match (&accessor.kind, accessor.inner) {
                    (Kind::Binding(true), Some(inner))
                        if has_values && accessor.parameters.is_empty() =>
                    {
                        ahead.push_back((inner, up, path(), dry.clone()))
                    }
                    (Kind::Binding(_) | Kind::Each(_) | Kind::Variant(_), Some(inner)) => {
                        ahead.push_back((inner, up, path(), [&dry[..], &[inner]].concat()))
                    }
                    _ => {}
                }
            }
        }
        None
    }

    /// The accessor that computes `wanted`, for `purpose` if there is such a one.
    fn find(&self, wanted: &Fingerprint, purpose: Purpose) -> Option<Found<'a>> {
        if wanted.mentions.iter().any(|mention| self.helpers.is_unsure(mention)) {
            return None;
        }
        let resolutions = self.helpers.resolve(&wanted.mentions);
        let reads_context = resolutions.iter().any(|(.., context)| context.is_some());
        let fits = |accessor: &Accessor, dry: &[usize]| {
            accessor.fingerprint.key == wanted.key
                && (dry.is_empty()
                    || !reads_context && !accessor.needs.iter().any(|scope| dry.contains(scope)))
                && self.helpers.resolve(&accessor.fingerprint.mentions) == resolutions
        };
        let is_exact = |accessor: &Accessor| accessor.fingerprint.exact == wanted.exact;
        // `items` and `this.items` may well be one list, but each loop has only the accessors of
        // its own body.
        let is_as_written = |accessor: &Accessor| accessor.fingerprint.mentions == wanted.mentions;
        let best =
            |own: &Accessor, dry: &[usize]| is_exact(own) && serves(own, purpose) && fits(own, dry);
        (self.search(|own, dry| is_as_written(own) && best(own, dry)))
            .or_else(|| self.search(best))
            .or_else(|| self.search(|own, dry| serves(own, purpose) && fits(own, dry)))
            .or_else(|| self.search(fits))
    }

    /// Any accessor that calls the helper which `step` names, if that reads no context.
    fn find_bare_helper(&self, step: &Expr) -> Option<Found<'a>> {
        let wanted =
            [self.fingerprints.mention(step).filter(|_| matches!(step, Expr::Step(..)))?];
        self.helpers.find(&wanted[0]).filter(|facts| !facts.reads_context)?;
        self.search(|accessor, _| {
            let own = accessor.fingerprint.mentions.get(..1).unwrap_or_default();
            let [Expr::Step(_, name, _)] = &accessor.values[..] else { return false };
            matches!(accessor.kind, Kind::Value)
                && snake_case(&name.text) == wanted[0].name
                && self.helpers.resolve(own) == self.helpers.resolve(&wanted)
        })
    }

    /// `value` as the struct spells it, if it is one of its fields under another spelling.
    fn as_field(&self, value: &Expr) -> Option<Expr> {
        let respelled = |name: &Name| {
            let text = snake_case(&name.text);
            (text != name.text && self.fields.contains(&&*text))
                .then(|| Name { text, ..name.clone() })
        };
        match value {
            Expr::Local(name) => respelled(name).map(Expr::Local),
            Expr::Step(base, name, standing) if matches!(**base, Expr::Root) => {
                Some(Expr::Step(base.clone(), respelled(name)?, *standing))
            }
            _ => None,
        }
    }

    /// Numbers the call of `found`. A frame that it opens is inside the one so many levels out, at
    /// `home`.
    fn link(
        &mut self,
        found: &Found<'_>,
        wanted: Fingerprint,
        purpose: Purpose,
        home: usize,
    ) -> Link {
        let names = wanted.spans.iter().map(|span| self.position(*span)).collect();
        self.routes.push(Route::Accessor(AccessorPath {
            up: found.up,
            path: found.path.clone(),
            home,
            names,
        }));
        let purpose = if serves(found.accessor, purpose) { purpose } else { Purpose::Plain };
        Link {
            number: self.routes.len() - 1,
            purpose,
            arguments: wanted.literals,
            reads: Reads::TextsFrom(0),
        }
    }
}

fn serves(accessor: &Accessor, purpose: Purpose) -> bool {
    matches!(purpose, Purpose::Plain | Purpose::Block)
        || accessor.uses.iter().any(|used| used.purpose == purpose)
}

impl Linker for AccessorLinker<'_> {
    fn is_typed(&self) -> bool {
        true
    }

    fn position(&self, span: Span) -> Position {
        self.sources.position(span).into()
    }

    fn value(&mut self, value: &Expr, purpose: Purpose) -> Option<Link> {
        let wanted = self.fingerprints.of(value);
        if let Some(found) = self.find(&wanted, purpose).or_else(|| self.find_bare_helper(value)) {
            return Some(self.link(&found, wanted, purpose, 0));
        }
        let Expr::Call(call) = value else { return self.value(&self.as_field(value)?, purpose) };
        let literals = call.parts().into_iter().cloned().collect();
        let wanted = Fingerprint { literals, ..self.fingerprints.of_any_arguments(call) };
        Some(self.link(&self.find(&wanted, purpose)?, wanted, purpose, 0))
    }

    fn is_helper(&self, value: &Expr) -> bool {
        self.fingerprints.mention(value).is_some_and(|mention| {
            self.helpers.find(&mention).is_some() || self.helpers.is_unsure(&mention)
        })
    }

    fn is_bare_helper(&self, name: &Name) -> bool {
        self.is_helper(&Expr::Step(Box::new(Expr::Root), name.clone(), Standing::Alone))
    }

    fn enter(&mut self, block: Opening<'_>) -> Option<Link> {
        let wanted = self.fingerprints.of_block(block);
        let found = self.find(&wanted, Purpose::Block);
        let around = match block {
            Opening::Recur(id, _) => self.functions.get(&id).copied(),
            _ => None,
        };
        let home = around.map_or(0, |around| self.frames.len() - around);
        let link = found.as_ref().map(|found| self.link(found, wanted, Purpose::Block, home));
        if let Opening::Define(function) = block {
            self.functions.insert(function.id, self.frames.len());
        }
        let frame =
            found.and_then(|found| Some(Open { scope: found.accessor.inner?, dry: found.dry }));
        self.fingerprints.enter(block, frame.is_some());
        self.entered.push(frame.is_some());
        self.frames.extend(frame);
        link
    }

    fn leave(&mut self) {
        self.fingerprints.leave();
        if self.entered.pop() == Some(true) {
            self.frames.pop();
        }
    }

    fn refuse(&mut self, unknown: Unknown<'_>, _: bool) -> usize {
        let span = match unknown {
            Unknown::Helper(name, _) | Unknown::Template(name) | Unknown::Untracked(name) => {
                name.span
            }
            Unknown::Block(block) => block.span,
            Unknown::Rust(_, span) => span,
        };
        let written = self.sources.written(span);
        let mistake = Diagnostic::new(
            span,
            format!("`{written}` needs a new build, since this one has no code for it"),
        )
        .help(
            "build and start the program again, as `cargo spacebars dev` does; if it is a \
             mistake, the compiler says so",
        );
        self.routes.push(Route::NeedsBuild(Mistake::of(&mistake, self.sources)));
        self.routes.len() - 1
    }
}
