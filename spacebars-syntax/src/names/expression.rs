//! Paths and calls to expressions: the order in which a name is resolved.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

use spacebars_shared::builtins::Builtin;

use super::context::{Behind, Context};
use super::loops::{has_loop, loop_value};
use super::scope::{Content, LOOP_NAMES, Scope};
use crate::ast::{Anchor, Argument, Body, Call, Literal, Path};
use crate::ir::{self, Expr, Name, Origin, Reading, Recipient, Slot, Standing, Var};
use crate::options::Checks;
use crate::{Diagnostic, Result, Span, limits, nearest, snake_case};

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
    variables: usize,
    /// The variables that hold a literal, with its kind.
    pub literals: HashMap<Var, Discriminant<Expr>>,
    origins: HashMap<Var, Origin>,
    /// By each name, and by the template that it stands in.
    pub builtin_blocks: HashMap<(String, *const Body), Name>,
}

impl<'a> Resolver<'a> {
    pub fn new(helpers: &'a [String], checks: Checks<'a>) -> Self {
        Self {
            helpers,
            checks,
            variables: 0,
            literals: HashMap::new(),
            origins: HashMap::new(),
            builtin_blocks: HashMap::new(),
        }
    }

    pub fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables)
    }

    /// What the template alone says of where `value` comes from.
    pub fn origin(&self, value: &Expr) -> Origin {
        let one_of = |values: &[Expr]| {
            let are_literals = values.iter().all(|value| self.origin(value) == Origin::Literal);
            if are_literals { Origin::Literal } else { Origin::Data }
        };
        match value {
            Expr::Text(_) => Origin::Literal,
            Expr::Var(var) => self.origins.get(var).copied().unwrap_or(Origin::Data),
            Expr::Choose(parts, _) if matches!(parts[2], Expr::Nothing) => one_of(&parts[1..2]),
            Expr::Choose(parts, _) => one_of(&parts[1..]),
            Expr::Call(call) if matches!(&*call.name.text, "concat" | "default" | "or") => {
                one_of(&call.positional)
            }
            Expr::Call(call) | Expr::CallOr(call, _)
                if Builtin::named(&call.name.text).is_none() =>
            {
                Origin::Helper
            }
            _ => Origin::Data,
        }
    }

    /// Notes a use of a built-in block. In Handlebars, a helper of its `name` would have replaced it.
    pub fn note_builtin_block(&mut self, name: &str, span: Span, scope: &Scope) {
        if let Some(template) = scope.inclusions.iter().next().filter(|_| scope.is_handlebars()) {
            let first = Name { text: name.to_owned(), exact: false, span };
            self.builtin_blocks
                .entry((name.to_owned(), Rc::as_ptr(&template.body)))
                .or_insert(first);
        }
    }

    /// A new variable for `value`.
    fn variable_for(&mut self, value: &Expr) -> Var {
        let var = self.variable();
        self.origins.insert(var, self.origin(value));
        var
    }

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
        budgeted(span, |budget| scope.contexts.at(up, reading, budget))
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
        Ok(match argument {
            Argument::Path(path) => self.path(path, &path.steps, Standing::AsData, scope)?,
            Argument::Call(call, _) => {
                match (self.helper_or_data(call, scope)?, &call.positional[..]) {
                    (Expr::Call(passed), [Argument::Path(path), ..])
                        if passed.name.text == "action"
                            && let Some(action) = path.single() =>
                    {
                        Expr::Binding(passed, action.clone())
                    }
                    (other, _) => other,
                }
            }
            Argument::Literal(value, _) => literal(value),
            Argument::List(items, span) => {
                let items = self.arguments(items, scope)?;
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

    fn arguments(&mut self, arguments: &[Argument], scope: &Scope) -> Result<Vec<Expr>> {
        arguments.iter().map(|argument| self.argument(argument, scope)).collect()
    }

    /// The value of `path`, read only as far as `names`. Handlebars minds where it is `standing`.
    fn path(
        &mut self,
        path: &Path,
        names: &[Name],
        standing: Standing,
        scope: &Scope,
    ) -> Result<Expr> {
        if let Some(slot) = content_slot(&path.written) {
            return Ok(match &scope.content {
                Content::None => Expr::Bool(false),
                Content::Caller => Expr::HasContent(slot),
                Content::Passed(passed) => {
                    Expr::Bool(slot == Slot::Main || passed.inverse.is_some())
                }
            });
        }
        Ok(match (path.anchor, names.split_first()) {
            (Anchor::Data(_), Some((first, rest))) if first.text == "root" => {
                from_context(&scope.root, rest)
            }
            (Anchor::Data(up), Some((first, rest))) => {
                steps(self.data_variable(up, first, path, scope)?, rest)
            }
            (Anchor::None, Some((first, rest))) => match scope.variable(&first.text) {
                Some(variable) => from_context(variable, rest),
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
        })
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
        let helper = Name { text: format!("@{}", name.text), exact: false, span: path.span };
        if !LOOP_NAMES.contains(&name.text.as_str()) {
            let near = nearest(&name.text, LOOP_NAMES.into_iter().chain(["root"]));
            let call = Box::new(self.helper(&helper, &[], &[], scope)?);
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

    /// The value of a tag's path with its arguments.
    pub(crate) fn call(&mut self, call: &Call, scope: &Scope) -> Result<Expr> {
        match call.path() {
            Some(path) if !call.has_arguments() => {
                self.path(path, &path.steps, Standing::Alone, scope)
            }
            _ => self.apply(&call.head, &call.positional, &call.keywords, scope),
        }
    }

    /// As [`Self::call`], but a name alone also finds a helper that is not listed.
    pub(crate) fn helper_or_data(&mut self, call: &Call, scope: &Scope) -> Result<Expr> {
        let name = call.path().and_then(Path::single).filter(|name| {
            scope.variable(&name.text).is_none()
                && !self.is_listed_helper(&name.text)
                && name.rust_path().is_none()
        });
        let Some(name) = name.filter(|_| !call.has_arguments()) else {
            return self.call(call, scope);
        };
        let data = unless_helper(
            self.context(scope, 0, Reading::Names, name.span)?.member(name, Standing::Alone),
            name,
        );
        Ok(Expr::CallOr(Box::new(self.helper(name, &[], &[], scope)?), Box::new(data)))
    }

    pub(crate) fn apply(
        &mut self,
        head: &Argument,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<Expr> {
        if positional.is_empty() && keywords.is_empty() {
            return self.argument(head, scope);
        }
        let Argument::Path(path @ Path { steps, .. }) = head else {
            return Err(not_callable(head));
        };
        let Some((name, receiver)) = steps.split_last() else {
            return self.checks.refuse(not_callable(head), Expr::Nothing);
        };
        if path.written == "if" && !self.is_listed_helper("if") {
            self.note_builtin_block("if", path.span, scope);
            return self.inline_if(path, positional, keywords, scope);
        }
        if path.single().is_some() {
            return Ok(Expr::Call(Box::new(self.helper(name, positional, keywords, scope)?)));
        }
        if let Some((keyword, _)) = keywords.first() {
            let error = Diagnostic::new(
                keyword.span,
                format!("`{}` is a method of the data, which takes no keywords", path.written),
            );
            self.checks.refuse(
                error.help("pass the values in order, or make it a `#[spacebars::helper]`"),
                (),
            )?;
        }
        Ok(Expr::Method(
            Box::new(self.path(path, receiver, Standing::AsData, scope)?),
            name.clone(),
            self.arguments(positional, scope)?,
        ))
    }

    fn inline_if(
        &mut self,
        path: &Path,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<Expr> {
        let mut values = self.arguments(positional, scope)?;
        if values.len() == 2 {
            values.push(Expr::Nothing);
        }
        match <[Expr; 3]>::try_from(values) {
            Ok(values) if keywords.is_empty() => {
                Ok(Expr::Choose(Box::new(values), positional[0].span()))
            }
            _ => {
                let error = Diagnostic::new(
                    path.span,
                    "inline `if` takes a condition and one or two values",
                );
                self.checks.reject(
                    error.help("write `(if condition a b)`, or `{{#if condition}}` for a block"),
                    Expr::Nothing,
                )
            }
        }
    }

    pub(crate) fn helper(
        &mut self,
        name: &Name,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<ir::Call> {
        Ok(ir::Call {
            name: name.clone(),
            positional: self.arguments(positional, scope)?,
            keywords: keywords
                .iter()
                .map(|(key, value)| Ok((key.clone(), self.argument(value, scope)?)))
                .collect::<Result<_>>()?,
            context: self.context(scope, 0, Reading::This, name.span)?.value(),
        })
    }

    /// One variable for each keyword.
    pub(crate) fn bind_keywords(
        &mut self,
        keywords: &[(Name, Argument)],
        scope: &Scope,
        bindings: &mut Vec<(Var, Expr)>,
    ) -> Result<Vec<(String, Var)>> {
        let mut fields = Vec::new();
        for (name, value) in keywords {
            let value = self.argument(value, scope)?;
            let var = self.variable_for(&value);
            self.literals.extend(value.is_literal().then(|| (var, discriminant(&value))));
            bindings.push((var, value));
            fields.push((name.text.clone(), var));
        }
        Ok(fields)
    }

    /// The data argument of a block or inclusion: a value, a nested helper or an object specification.
    pub(crate) fn data_argument(
        &mut self,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        recipient: Recipient,
        scope: &Scope,
    ) -> Result<Bound> {
        let mut bindings = Vec::new();
        let Some((head, rest)) = positional.split_first() else {
            let fields = self.bind_keywords(keywords, scope, &mut bindings)?;
            return Ok((bindings, Rc::new(Context::Object(fields, Behind::Nothing(recipient)))));
        };
        // Passing a whole context on keeps what is known about it, such as an object's names.
        if let (Argument::Path(path), true) = (head, rest.is_empty() && keywords.is_empty()) {
            match (path.anchor, path.single().and_then(|name| scope.variable(&name.text))) {
                (Anchor::Context(up), _) if path.steps.is_empty() => {
                    return Ok((bindings, self.context(scope, up, Reading::This, path.span)?));
                }
                (Anchor::Data(_), _) if path.written == "@root" => {
                    return Ok((bindings, scope.root.clone()));
                }
                (_, Some(variable)) => return Ok((bindings, variable.clone())),
                _ => {}
            }
        }
        let value = self.apply(head, rest, keywords, scope)?;
        let var = self.variable_for(&value);
        Ok((vec![(var, value)], Context::of(Expr::Var(var))))
    }
}

fn not_callable(head: &Argument) -> Diagnostic {
    Diagnostic::new(head.span(), "only a helper or a method can be followed by arguments")
        .help("put the helper's name first, or remove the arguments")
}

/// Keeps the data reading of `name` from being an error when a helper has that name.
fn unless_helper(value: Expr, name: &Name) -> Expr {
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
