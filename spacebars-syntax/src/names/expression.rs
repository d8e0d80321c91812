//! Paths to expressions: the order in which a name is resolved.

use std::collections::{HashMap, HashSet};
use std::mem::Discriminant;
use std::rc::Rc;
use std::sync::Arc;

use spacebars_shared::builtins::Builtin;

use super::asked::{Asked, outside_let, state_named};
use super::context::Context;
use super::fills::{Fills, slot_of};
use super::loops::{has_loop, loop_value};
use super::scope::{LOOP_NAMES, PassedContent, Scope};
use crate::ast::{Anchor, Argument, Body, Literal, Path};
use crate::ir::{Expr, Name, Provenance, Reading, Slot, SlotValue, Standing, Var};
use crate::languages::script::is_whole_code;
use crate::options::Checks;
use crate::weight::{NODE, WORD, Weight};
use crate::{Diagnostic, Result, Span, limits, nearest, snake_case, with_room};

/// Variables to compute, and the context that they make up.
pub(crate) type Bound = (Vec<(Var, Expr)>, Rc<Context>);

/// The branch of the passed content that `written` names.
pub(crate) fn content_slot(written: &str) -> Option<Slot> {
    match written {
        "Template.contentBlock" | "UI.contentBlock" | "@partial-block" => Some(Slot::Main),
        "Template.elseBlock" | "UI.elseBlock" => Some(Slot::Inverse),
        _ => None,
    }
}

/// Runs a `search` that fans out at each section, since a section may or may not be a level.
pub(crate) fn budgeted<T>(span: Span, search: impl FnOnce(&mut usize) -> T) -> Result<T> {
    let mut budget = limits::READINGS + 1;
    let found = search(&mut budget);
    if budget > 0 {
        return Ok(found);
    }
    let message = format!(
        "through the sections around it, this path has more readings than the limit of {}",
        limits::READINGS
    );
    Err(Diagnostic::new(span, message)
        .help("use `#if`, `#with` and `#each` instead, or name the value with `as |name|`"))
}

fn literal(value: &Literal) -> Expr {
    match value {
        Literal::Null => Expr::Nothing,
        Literal::Bool(value) => Expr::Bool(*value),
        Literal::Integer(value) => Expr::Integer(*value),
        Literal::WideInteger(value) => Expr::WideInteger(*value),
        Literal::Float(value) => Expr::Float(*value),
        Literal::Text(value) => Expr::Text(value.clone()),
    }
}

fn steps(base: Expr, names: &[Name]) -> Expr {
    names
        .iter()
        .fold(base, |base, name| Expr::Step(Box::new(base), name.clone(), Standing::AfterDot))
}

fn from_context(context: &Context, names: &[Name]) -> Expr {
    match names.split_first() {
        Some((first, rest)) => steps(context.member(first, Standing::AfterDot), rest),
        None => context.value(),
    }
}

pub(crate) struct Resolver<'a> {
    /// Names that mean a helper even without arguments.
    helpers: &'a [String],
    pub checks: Checks<'a>,
    /// The memory that the page has taken so far.
    pub weight: Weight,
    variables: usize,
    /// The variables that hold a literal, with its kind.
    pub literals: HashMap<Var, Discriminant<Expr>>,
    provenances: HashMap<Var, Provenance>,
    /// The variables whose values [`Self::is_spelled`] holds for.
    spelled: HashSet<Var>,
    pub fills: Fills,
    /// The variables of each `#let` that is being lowered, with what has been asked about them.
    pub lets: HashMap<Var, Asked>,
    /// By each name, and by the template that it stands in.
    pub builtin_blocks: HashMap<(String, *const Body), Name>,
    /// What `t` can translate, or why that cannot be read. Absent until a `t` has been met.
    #[cfg(feature = "fluent")]
    pub messages: Option<&'a Result<crate::fluent::Messages>>,
    /// Whether a `t` has been met.
    #[cfg(feature = "fluent")]
    pub wants_messages: bool,
    /// The variables that may hold a message.
    #[cfg(feature = "fluent")]
    pub(super) message_holders: HashSet<Var>,
}

impl<'a> Resolver<'a> {
    pub fn new(helpers: &'a [String], checks: Checks<'a>) -> Self {
        Self {
            helpers,
            checks,
            weight: Weight::default(),
            variables: 0,
            literals: HashMap::new(),
            provenances: HashMap::new(),
            builtin_blocks: HashMap::new(),
            spelled: HashSet::new(),
            fills: Fills::default(),
            lets: HashMap::new(),
            #[cfg(feature = "fluent")]
            messages: None,
            #[cfg(feature = "fluent")]
            wants_messages: false,
            #[cfg(feature = "fluent")]
            message_holders: HashSet::new(),
        }
    }

    pub fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables)
    }

    /// What the template alone says of where `value` comes from.
    pub fn provenance(&self, value: &Expr) -> Provenance {
        let one_of = |values: &[Expr]| {
            values.iter().map(|value| self.provenance(value)).fold(Provenance::Code, Provenance::or)
        };
        match value {
            Expr::Text(text) if is_whole_code(text) => Provenance::Code,
            Expr::Text(_) => Provenance::Literal,
            Expr::Var(var) => self.provenances.get(var).copied().unwrap_or(Provenance::Data),
            Expr::Choose(parts, _) if matches!(parts[2], Expr::Nothing) => one_of(&parts[1..2]),
            Expr::Choose(parts, _) => one_of(&parts[1..]),
            Expr::Call(call)
                if matches!(&*call.name.text, "concat" | "default" | "or")
                    && !call.positional.is_empty() =>
            {
                one_of(&call.positional)
            }
            Expr::Call(call) | Expr::CallOr(call, _)
                if Builtin::named(&call.name.text).is_none() =>
            {
                Provenance::Helper
            }
            _ => Provenance::Data,
        }
    }

    /// Whether `value` is one of the strings that the template spells, with no helper in between.
    pub(super) fn is_spelled(&self, value: &Expr) -> bool {
        match value {
            Expr::Text(_) | Expr::Nothing => true,
            Expr::Var(var) => self.spelled.contains(var),
            Expr::Choose(parts, _) => parts[1..].iter().all(|part| self.is_spelled(part)),
            _ => false,
        }
    }

    /// Notes a use of a built-in block, which in handlebars.js a helper of its `name` replaces.
    pub fn note_builtin_block(&mut self, name: &str, span: Span, scope: &Scope) {
        if let Some(template) = scope.inclusions.iter().next().filter(|_| scope.is_handlebars()) {
            let first = Name { text: name.to_owned(), exact: false, span };
            self.builtin_blocks
                .entry((name.to_owned(), Arc::as_ptr(&template.body)))
                .or_insert(first);
        }
    }

    /// A new variable for `value`.
    pub(super) fn variable_for(&mut self, value: &Expr) -> Var {
        let var = self.variable();
        self.provenances.insert(var, self.provenance(value));
        self.spelled.extend(self.is_spelled(value).then_some(var));
        self.note_message(var, value);
        var
    }

    /// Without the feature there are no messages.
    #[cfg(not(feature = "fluent"))]
    pub fn note_message(&mut self, _: Var, _: &Expr) {}

    /// `siteName` finds a helper that is listed as `site_name`.
    pub fn is_listed_helper(&self, name: &str) -> bool {
        self.helpers.iter().any(|listed| snake_case(listed) == snake_case(name))
    }

    /// The context `up` levels out, if there is one.
    pub(crate) fn context_at(
        &mut self,
        scope: &Scope,
        up: usize,
        reading: Reading,
        span: Span,
    ) -> Result<Option<Rc<Context>>> {
        let context = budgeted(span, |budget| scope.contexts.at(up, reading, budget))?;
        self.weight.add(context.as_ref().map_or(0, |context| context.weight(span, 0)), span)?;
        Ok(context)
    }

    pub(crate) fn context(
        &mut self,
        scope: &Scope,
        up: usize,
        reading: Reading,
        span: Span,
    ) -> Result<Rc<Context>> {
        let missing = || {
            Context::of(Expr::Missing(
                "`..` leads out of the outermost context that this template can see".to_owned(),
                span,
            ))
        };
        Ok(self.context_at(scope, up, reading, span)?.unwrap_or_else(missing))
    }

    pub(crate) fn argument(&mut self, argument: &Argument, scope: &Scope) -> Result<Expr> {
        self.weight.add(WORD, argument.span())?;
        Ok(match argument {
            Argument::Path(path) => self.path(path, &path.steps, Standing::AsData, scope)?,
            Argument::Call(call, _) => {
                self.weight.add(NODE, argument.span())?;
                match (with_room(|| self.helper_or_data(call, scope))?, &call.positional[..]) {
                    (Expr::Call(passed), [Argument::Path(path), ..])
                        if passed.name.text == "action"
                            && let Some(action) = self.action_name(path, scope) =>
                    {
                        Expr::Binding(passed, action)
                    }
                    (other, _) => other,
                }
            }
            Argument::Literal(value, _) => literal(value),
            Argument::List(items, span) => {
                let items = with_room(|| self.arguments(items, scope))?;
                let is_fixed = |item: &Expr| {
                    item.is_literal()
                        || matches!(item, Expr::Nothing | Expr::WideInteger(_) | Expr::List(_))
                };
                if items.iter().all(is_fixed) {
                    Expr::List(items)
                } else {
                    Expr::Items(items, *span)
                }
            }
        })
    }

    /// The name of the action that `path` can be: one word, or an argument of a fill.
    pub(crate) fn action_name(&self, path: &Path, scope: &Scope) -> Option<Name> {
        match &path.steps[..] {
            [first, _] if path.anchor == Anchor::None => {
                let is_fill =
                    self.fills.items.contains_key(&Rc::as_ptr(scope.variable(&first.text)?));
                is_fill.then(|| Name { text: path.written.clone(), exact: true, span: path.span })
            }
            _ => path.single().cloned(),
        }
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument], scope: &Scope) -> Result<Vec<Expr>> {
        arguments.iter().map(|argument| self.argument(argument, scope)).collect()
    }

    /// The value of `path`, read only as far as `names`. Handlebars minds where it is `standing`.
    pub(crate) fn path(
        &mut self,
        path: &Path,
        names: &[Name],
        standing: Standing,
        scope: &Scope,
    ) -> Result<Expr> {
        self.weight.add(names.len() * WORD, path.span)?;
        if let Some(slot) = content_slot(&path.written) {
            return Ok(match &scope.content {
                PassedContent::None => Expr::Bool(false),
                PassedContent::Caller => Expr::HasContent(slot),
                PassedContent::Passed(passed) => Expr::Bool(match slot {
                    Slot::Main => passed.has_content,
                    Slot::Inverse => passed.inverse.is_some(),
                }),
            });
        }
        if let Some((slot, rest)) = slot_of(path).filter(|_| !scope.is_handlebars()) {
            let fills = self.fills_of(slot, rest, scope)?;
            return Ok(steps(fills, names.get(3..).unwrap_or_default()));
        }
        let value = match (path.anchor, names.split_first()) {
            (Anchor::Data(_), Some((first, rest))) if first.text == "root" => {
                from_context(&scope.root, rest)
            }
            (Anchor::Data(up), Some((first, rest))) => {
                steps(self.data_variable(up, first, path, scope)?, rest)
            }
            (Anchor::None, Some((first, rest))) => match scope.variable(&first.text) {
                Some(variable) => {
                    self.weight.add(variable.weight(path.span, 0), path.span)?;
                    from_context(variable, rest)
                }
                None if first.rust_path().is_some() => steps(self.constant(first, scope)?, rest),
                None if scope.is_handlebars() => {
                    let standing = if rest.is_empty() { standing } else { Standing::AsData };
                    steps(self.first_name(first, standing, scope)?, rest)
                }
                None => match self.meteor_name(path, names, scope)? {
                    Some(value) => value,
                    None => steps(self.first_name(first, Standing::Alone, scope)?, rest),
                },
            },
            (Anchor::Context(up), _) => from_context(
                &*self.context(
                    scope,
                    up,
                    if up > 0 && !names.is_empty() { Reading::Names } else { Reading::This },
                    path.span,
                )?,
                names,
            ),
            (_, None) => self.context(scope, 0, Reading::This, path.span)?.value(),
        };
        self.fills.note_read(&value);
        Ok(value)
    }

    /// The list of the fills of `slot`, of which the steps `rest` are then read.
    pub(crate) fn fills_of(&mut self, slot: &Name, rest: &[Name], scope: &Scope) -> Result<Expr> {
        let count = match &scope.content {
            _ if self.fills.are_callers(scope) => {
                return Ok(Expr::Slot(Box::new(SlotValue::Fills(slot.clone())), Vec::new()));
            }
            PassedContent::Passed(passed) => passed.fills_of(&slot.text).len(),
            _ => 0,
        };
        if let Some(step) = rest.first().filter(|step| step.text != "length") {
            let error = Diagnostic::new(step.span, "a layout reads its fills only in a loop");
            let help = format!("write `{{{{#each fill in Template.slots.{}}}}}`", slot.text);
            self.checks.require(error.help(help), ())?;
        }
        self.weight.add(count * WORD, slot.span)?;
        Ok(Expr::List(vec![Expr::Bool(true); count]))
    }

    fn first_name(&mut self, name: &Name, standing: Standing, scope: &Scope) -> Result<Expr> {
        let call = self.is_listed_helper(&name.text).then(|| self.helper(name, &[], &[], scope));
        let mut data =
            || Ok(self.context(scope, 0, Reading::Names, name.span)?.member(name, standing));
        Ok(match (call.transpose()?, standing) {
            (Some(call), Standing::AsData) => Expr::DataOr(Box::new(data()?), Box::new(call)),
            (Some(call), _) => Expr::Call(Box::new(call)),
            (None, _) => data()?,
        })
    }

    /// The value of a path that starts with a name of Meteor's own.
    fn meteor_name(&mut self, path: &Path, names: &[Name], scope: &Scope) -> Result<Option<Expr>> {
        let words: Vec<&str> = path.steps.iter().take(2).map(|name| name.text.as_str()).collect();
        let help = match words[..] {
            _ if self.is_listed_helper(words[0]) => return Ok(None),
            // The data is there before rendering starts.
            ["Template", "subscriptionsReady"] => return Ok(Some(Expr::Bool(true))),
            ["currentUser" | "loggingIn" | "loggingOut", ..] => {
                let data = self.first_name(&names[0], Standing::Alone, scope)?;
                let is_named = matches!(data, Expr::Var(_) | Expr::Local(_));
                let first =
                    if is_named { data } else { Expr::Global(names[0].clone(), Box::new(data)) };
                return Ok(Some(steps(first, &names[1..])));
            }
            ["Template", "instance"] => {
                "keep the state in a field of the template's struct, and read it as `@root.name`"
            }
            ["Template", "currentData"] => "write `this`",
            ["Template", "parentData"] => "write `..`",
            ["Template" | "UI", "dynamic"] => "write `{{> Template.dynamic template=name}}`",
            _ => return Ok(None),
        };
        let error = Diagnostic::new(path.span, format!("`{}` has no value here", words.join(".")));
        self.checks.refuse(error.help(help), Some(Expr::Nothing))
    }

    /// `@name`, so many blocks `up`.
    fn data_variable(
        &mut self,
        up: usize,
        name: &Name,
        path: &Path,
        scope: &Scope,
    ) -> Result<Expr> {
        let set = budgeted(path.span, |budget| loop_value(&scope.loops, up, name, budget))?;
        self.weight.add(set.as_ref().map_or(0, Expr::size) * WORD / 2, path.span)?;
        let helper = Name { text: format!("@{}", name.text), exact: false, span: path.span };
        if let Some(state) = self.ask_for_state(path, &[], scope)? {
            // A block helper may set a variable of this name.
            return Ok(match set {
                Some(set) => Expr::Otherwise(Box::new([set, state])),
                None => state,
            });
        }
        if !LOOP_NAMES.contains(&name.text.as_str()) {
            let near = nearest(&name.text, LOOP_NAMES.into_iter().chain(["root"]));
            let mut call = Box::new(self.helper(&helper, &[], &[], scope)?);
            call.slip = state_named(path).map(|_| outside_let(path));
            return match (set, near) {
                (Some(set), _) if self.is_listed_helper(&helper.text) => {
                    Ok(Expr::Otherwise(Box::new([set, Expr::Call(call)])))
                }
                (Some(set), _) => {
                    let either = Expr::Otherwise(Box::new([
                        set,
                        Expr::CallOr(call, Box::new(Expr::Nothing)),
                    ]));
                    Ok(Expr::Given(Box::new(either), helper))
                }
                (None, _) if self.is_listed_helper(&helper.text) => Ok(Expr::Call(call)),
                (None, None) => Ok(Expr::Call(call)),
                (None, Some(near)) => {
                    let error =
                        Diagnostic::new(path.span, format!("there is no `{}`", helper.text));
                    self.checks
                        .require(error.help(format!("did you mean `@{near}`?")), Expr::Nothing)
                }
            };
        }
        let message = format!(
            "`{}` stands outside any `{{{{#each}}}}` that this template can see",
            path.written
        );
        match set {
            Some(value) if scope.is_handlebars() || has_loop(&scope.loops, up) => Ok(value),
            Some(value) => Ok(Expr::Given(Box::new(value), helper)),
            None if scope.is_handlebars() => Ok(Expr::Missing(message, path.span)),
            None => {
                let help = format!(
                    "move it into the loop, or pass it on: `{{{{> row {}={}}}}}`",
                    name.text, path.written
                );
                self.checks.refuse(Diagnostic::new(path.span, message).help(help), Expr::Nothing)
            }
        }
    }

    /// In Handlebars a key may hold colons, so there the path is data unless Rust has such an item.
    fn constant(&mut self, name: &Name, scope: &Scope) -> Result<Expr> {
        let data = self.context(scope, 0, Reading::Names, name.span)?.member(name, Standing::Alone);
        let is_anchored = ["crate::", "self::", "super::", "Self::"]
            .iter()
            .any(|start| name.text.starts_with(start));
        let may_be_data = scope.is_handlebars() && !is_anchored && !matches!(data, Expr::Local(_));
        Ok(Expr::Constant(name.clone(), may_be_data.then(|| Box::new(unless_helper(data, name)))))
    }
}

/// Keeps the data reading of `name` from being an error when a helper has that name.
pub(super) fn unless_helper(value: Expr, name: &Name) -> Expr {
    match value {
        Expr::Step(base, step, Standing::Alone) => {
            Expr::Step(Box::new(Expr::UnlessHelper(base, name.clone())), step, Standing::Alone)
        }
        Expr::Either(keeps, sides) => {
            Expr::Either(keeps, Box::new(sides.map(|side| unless_helper(side, name))))
        }
        other => other,
    }
}
