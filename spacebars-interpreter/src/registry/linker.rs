//! Resolves the helpers that a loaded template calls, and gathers its mistakes.

use std::collections::{BTreeMap, HashSet};

use spacebars_files::{Library, Origin};
use spacebars_syntax::accessors::{Opening, Purpose};
use spacebars_syntax::ir::{Call, Expr, Name, Standing, Var};
use spacebars_syntax::signature::ParameterRole as Role;
use spacebars_syntax::{Diagnostic, Dialect, Loader, Span, advice, nearest, snake_case};

use super::binding::{Binding, FIRST_ARGUMENT, places};
use super::helpers::Registered;
use crate::code::{Position, Reads};
use crate::mistake::Mistake;
use crate::prepare::{Link, Linker, Unknown};

/// How many mistakes of one page are worded. Each may search for a "did you mean".
const MOST_MISTAKES: usize = 100;

/// What one call of the host comes to.
pub(super) enum Callee {
    Helper(Registered, Binding),
    /// Asks whether a name is one of these inline partials, or a template that a file of this
    /// origin finds.
    NamesTemplate(Vec<String>, Origin),
    Refusal(Diagnostic),
}

impl Callee {
    pub fn reads_variables(&self) -> bool {
        matches!(self, Self::Helper(helper, _) if helper.has(Role::Variables))
    }
}

pub(super) struct HelperLinker<'a> {
    /// By their names in snake case.
    pub helpers: &'a BTreeMap<String, Registered>,
    /// What to tell the author of a template that calls any other.
    pub advice: &'static str,
    pub library: &'a mut Library,
    pub targets: Vec<Callee>,
    /// The variables that an `and` or an `or` sets.
    pub logical: HashSet<Var>,
    /// What would be compile errors.
    pub mistakes: Vec<Mistake>,
    /// Each `..` in Spacebars that leads out of the outermost context. Absent once a block has been
    /// met that may or may not set a context, since that leaves it open.
    pub dead_ends: Option<Vec<Diagnostic>>,
}

/// What a helper is registered under, so that `formatDate` finds `format_date`.
pub(super) fn key_of_helper(name: &str) -> String {
    name.strip_prefix('@').map_or_else(|| snake_case(name), |rest| format!("@{}", snake_case(rest)))
}

impl<'a> HelperLinker<'a> {
    fn helper(&self, name: &Name) -> Option<&'a Registered> {
        self.helpers.get(&key_of_helper(&name.text))
    }

    /// Notes the mistake of each missing partial whose name is a component's.
    pub fn refuse_components(&mut self, missing: &[(Name, Diagnostic)]) {
        for (name, error) in missing {
            if self.helper(name).is_some_and(|helper| helper.is_component) {
                self.add_refusal(error.clone(), true);
            }
        }
    }

    /// The call that `value` is, if that is one of a helper.
    fn call_of(&self, value: &Expr) -> Option<(&'a Registered, Call)> {
        match value {
            Expr::Step(context, name, Standing::Alone) if !name.exact => {
                let helper = self.helper(name).filter(|helper| helper.is_bare())?;
                let name = name.clone();
                let context = (**context).clone();
                Some((
                    helper,
                    Call {
                        name,
                        positional: Vec::new(),
                        keywords: Vec::new(),
                        literal_keywords: Vec::new(),
                        context,
                        slip: None,
                    },
                ))
            }
            Expr::Call(call) | Expr::CallOr(call, _) | Expr::Binding(call, _) => {
                Some((self.helper(&call.name)?, (**call).clone()))
            }
            _ => None,
        }
    }

    /// Whether an `and` or an `or` gives `value`.
    fn is_logical(&self, value: &Expr) -> bool {
        match value {
            Expr::Var(var) => self.logical.contains(var),
            Expr::Call(call) => matches!(&*call.name.text, "and" | "or"),
            _ => false,
        }
    }

    fn add(&mut self, target: Callee) -> usize {
        self.targets.push(target);
        self.targets.len() - 1
    }

    fn add_refusal(&mut self, diagnostic: Diagnostic, is_sure: bool) -> usize {
        if is_sure && self.mistakes.len() < MOST_MISTAKES {
            self.mistakes.push(Mistake::of(&diagnostic, &self.library.sources));
        }
        self.add(Callee::Refusal(diagnostic))
    }

    fn unknown_helper(&self, name: &str, span: Span, kind: &str) -> Diagnostic {
        let near = nearest(&key_of_helper(name), self.helpers.keys().map(String::as_str));
        let help = (near
            .filter(|near| *near != key_of_helper(name))
            .map(|near| format!("did you mean `{near}`?")))
        .or_else(|| advice::on_unknown_helper(name))
        .unwrap_or_else(|| self.advice.to_owned());
        Diagnostic::new(span, format!("there is no {kind} named `{name}`")).help(help)
    }
}

impl Linker for HelperLinker<'_> {
    fn is_typed(&self) -> bool {
        false
    }

    fn position(&self, span: Span) -> Position {
        self.library.sources.position(span).into()
    }

    fn value(&mut self, value: &Expr, purpose: Purpose) -> Option<Link> {
        match (value, &mut self.dead_ends) {
            (Expr::Either(..), _) => self.dead_ends = None,
            (Expr::Missing(message, span), Some(found))
                if found.len() < MOST_MISTAKES
                    && self.library.dialect_at(*span) == Dialect::Spacebars =>
            {
                let help = "remove a `../`; `{{#each x in list}}` and `{{#let}}` keep the context";
                found.push(Diagnostic::new(*span, message).help(help));
            }
            _ => {}
        }
        let (helper, call) = self.call_of(value)?;
        let Name { text: name, span, .. } = &call.name;
        let places = match helper.parameters {
            _ if helper.has(Role::Block) && purpose != Purpose::Block => {
                let error = Diagnostic::new(*span, format!("`{name}` is a block helper"));
                Err(error.help(format!("write `{{{{#{name}}}}}…{{{{/{name}}}}}`")))
            }
            Some(parameters) => places(&call, parameters),
            None => Ok(Vec::new()),
        };
        let keywords = call.keywords.iter().map(|(keyword, _)| keyword.text.clone()).collect();
        let logical = call.parts().into_iter().map(|value| self.is_logical(value)).collect();
        let number = match places {
            Ok(places) => self.add(Callee::Helper(
                helper.clone(),
                Binding {
                    helper: name.clone(),
                    keywords,
                    literal_keywords: call.literal_keywords.clone(),
                    places,
                    logical,
                },
            )),
            Err(error) => self.add_refusal(error, true),
        };
        let is_closure = helper.parameters.is_none();
        let root = if is_closure { Expr::Root } else { Expr::Nothing };
        let context = if is_closure || helper.has(Role::Context) {
            call.context.clone()
        } else {
            Expr::Nothing
        };
        let arguments =
            [root, context].into_iter().chain(call.parts().into_iter().cloned()).collect();
        Some(Link {
            number,
            purpose,
            arguments,
            reads: Reads::TextsFrom(if is_closure { FIRST_ARGUMENT } else { 0 }),
        })
    }

    fn is_helper(&self, _: &Expr) -> bool {
        false
    }

    fn is_bare_helper(&self, name: &Name) -> bool {
        self.helper(name).is_some_and(Registered::is_bare)
    }

    fn enter(&mut self, block: Opening<'_>) -> Option<Link> {
        if let Opening::Binding(var, value) = block
            && self.is_logical(value)
        {
            self.logical.insert(var);
        }
        None
    }

    fn names_template(&mut self, inlines: &[String], tag: Span) -> Option<usize> {
        Some(self.add(Callee::NamesTemplate(inlines.to_vec(), self.library.origin_of(tag)?)))
    }

    fn refuse(&mut self, unknown: Unknown<'_>, is_sure: bool) -> usize {
        if self.mistakes.len() >= MOST_MISTAKES {
            return 0;
        }
        let diagnostic = match unknown {
            Unknown::Helper(_, Some(misuse)) => misuse,
            Unknown::Helper(name, None) => self.unknown_helper(&name.text, name.span, "helper"),
            Unknown::Template(name) => self.library.not_found(&name.text, name.span),
            Unknown::Block(block) if is_sure => {
                let error =
                    self.unknown_helper(&block.name, block.span, "template or block helper");
                let near = self.library.nearest(&block.name, block.span);
                near.into_iter()
                    .fold(error, |error, near| error.help(format!("did you mean `{near}`?")))
            }
            Unknown::Block(block) => Diagnostic::new(
                block.span,
                format!("what `{}` gives cannot run a block", block.name),
            )
            .help("data takes `#if`, `#with` or `#each`"),
            Unknown::Untracked(Name { text, span, .. }) => {
                Diagnostic::new(*span, format!("its `#*tracked` block does not name `{text}`"))
                    .help(format!("add `{text}` to the block's tag, or move this out of the block"))
            }
            Unknown::Rust(what, span) => Diagnostic::new(
                span,
                format!("a loaded template cannot use {what}"),
            )
            .help(
                "its data has no Rust types; put the value in the data, or compute it in a helper",
            ),
        };
        self.add_refusal(diagnostic, is_sure)
    }
}
