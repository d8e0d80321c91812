//! Paths, arguments and calls.

use std::collections::HashSet;

use nom::Parser;
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{opt, recognize};
use nom::sequence::pair;

use super::failure::{Failure, Parsed, fail, no_match};
use super::grammar::{Grammar, is_space, skip_space};
use super::literal::ends_argument;
use crate::ast::{Anchor, Argument, Invocation, Literal, Path};
use crate::ir::Name;
use crate::report::Code;
use crate::{Diagnostic, Dialect, limits, with_room};

fn is_handlebars_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || !is_space(c) && !"!\"#%&'()*+,./;<=>@[\\]^`{|}~".contains(c)
}

fn is_javascript_name(c: char) -> bool {
    c == '$' || unicode_ident::is_xid_continue(c)
}

pub(super) fn identifier(input: &str, dialect: Dialect) -> Parsed<'_, &str> {
    if dialect == Dialect::Handlebars {
        return take_while1(is_handlebars_name).parse(input);
    }
    let start = satisfy(|c| c == '$' || c == '_' || unicode_ident::is_xid_start(c));
    recognize(pair(start, take_while(is_javascript_name))).parse(input)
}

/// The text after `word`, if `input` starts with that whole word.
pub(super) fn after_word<'a>(input: &'a str, word: &str) -> Option<&'a str> {
    let rest = input.strip_prefix(word)?;
    (!rest.starts_with(is_handlebars_name)).then_some(rest)
}

impl Grammar<'_> {
    fn count<'a>(&self, word: &'a str) -> Parsed<'a, ()> {
        self.count_word(word).map_or_else(fail, |()| Ok((word, ())))
    }

    /// `name`, `[any text]`, or a quoted name.
    pub(super) fn name<'a>(&self, input: &'a str, spelling: Dialect) -> Parsed<'a, Name> {
        self.count(input)?;
        let (rest, text, exact) = if let Some(inside) = input.strip_prefix('[') {
            let Some((text, rest)) = inside.split_once(']') else {
                return fail(
                    Diagnostic::new(self.here(input), "this `[` is never closed")
                        .help("add `]` after the name"),
                );
            };
            (rest, text.to_owned(), true)
        } else if spelling == Dialect::Handlebars && input.starts_with(['"', '\'']) {
            self.string(input).map(|(rest, text)| (rest, text, true))?
        } else {
            identifier(input, spelling).map(|(rest, text)| (rest, text.to_owned(), false))?
        };
        Ok((rest, Name { text, exact, span: self.between(input, rest) }))
    }

    /// The `@`, `this`, `.` and `..` before a path's first name, and whether a name must follow.
    fn anchor<'a>(&self, input: &'a str) -> (&'a str, Anchor, bool) {
        let data = input.strip_prefix('@');
        let mut rest = data.unwrap_or(input);
        let mut levels = None;
        let mut wants_name = true;
        while wants_name {
            let may_be_this = levels.is_none() && data.is_none();
            let (after, up) =
                match (rest.strip_prefix(".."), rest.strip_prefix('.'), after_word(rest, "this")) {
                    (Some(after), ..) => (after, 1),
                    (_, Some(after), _) | (.., Some(after))
                        if may_be_this || self.is_handlebars() =>
                    {
                        (after, 0)
                    }
                    _ => break,
                };
            levels = Some(levels.unwrap_or(0) + up);
            wants_name = after.starts_with(['/', '.']);
            rest = &after[usize::from(wants_name)..];
            if up == 0 && !self.is_handlebars() {
                break;
            }
        }
        match data {
            Some(_) => (rest, Anchor::Data(levels.unwrap_or(0)), true),
            None => (rest, levels.map_or(Anchor::None, Anchor::Context), wants_name),
        }
    }

    pub(super) fn path<'a>(&self, input: &'a str, spelling: Dialect) -> Parsed<'a, Path> {
        let (mut rest, anchor, mut wants_name) = self.anchor(input);
        let mut steps: Vec<Name> = Vec::new();
        while wants_name {
            let is_data = matches!(anchor, Anchor::Data(_)) && steps.is_empty();
            let (after, name) =
                match self.name(rest, if is_data { Dialect::Handlebars } else { spelling }) {
                    Err(nom::Err::Error(_)) if rest.len() < input.len() => {
                        return fail(self.bad_step(rest));
                    }
                    other => other?,
                };
            if name.text.is_empty() && rest.len() == input.len() {
                return fail(
                    Diagnostic::new(name.span, "a path cannot start with an empty name")
                        .help("write `this.[]` for the key that is the empty string"),
                );
            }
            let (after, name) = match (anchor, steps.is_empty()) {
                (Anchor::None, true) => self.rust_path(rest, after, name)?,
                _ => (after, name),
            };
            steps.push(name);
            (rest, wants_name) =
                opt(one_of("./")).map(|separator| separator.is_some()).parse(after)?;
        }
        let span = self.between(input, rest);
        let levels = match anchor {
            Anchor::None => 0,
            Anchor::Context(levels) | Anchor::Data(levels) => levels,
        };
        if steps.len() + levels > limits::EXPRESSION {
            let error = Diagnostic::new(
                span,
                format!("this path has more steps than the limit of {}", limits::EXPRESSION),
            );
            return fail(error.help("name a part of it with `{{#let}}`"));
        }
        Ok((
            rest,
            Path { anchor, steps, written: self.text[span.start..span.end].to_owned(), span },
        ))
    }

    /// `first`, which stands at `start`, with any `::Name` after it.
    fn rust_path<'a>(&self, start: &'a str, rest: &'a str, first: Name) -> Parsed<'a, Name> {
        if first.exact || !rest.starts_with("::") {
            return Ok((rest, first));
        }
        let (rest, _) = take_while(|c| c == ':' || is_javascript_name(c)).parse(rest)?;
        let text = start[..start.len() - rest.len()].to_owned();
        let name = Name { text, exact: false, span: self.between(start, rest) };
        if name.rust_path().is_none() {
            let message = format!("`{}` is no constant, static or unit variant", name.text);
            return fail(Diagnostic::new(name.span, message).help(
                "a Rust path must end in a name with a capital, as `Role::Admin` does; make a \
                 function a helper",
            ));
        }
        Ok((rest, name))
    }

    fn bad_step(&self, rest: &str) -> Diagnostic {
        let digits =
            &rest[..rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len()];
        if !digits.is_empty() {
            let span = self.between(rest, &rest[digits.len()..]);
            Diagnostic::new(span, "an index needs brackets").help(format!("write `[{digits}]`"))
        } else if rest.starts_with('.') {
            Diagnostic::new(self.here(rest), "`.` and `..` can only start a path")
                .with_code(Code::Unexpected)
                .help("write `../name` to read the enclosing context")
        } else {
            self.expected(rest, "a name").help("a path is written `user.name` or `items.[0]`")
        }
    }

    pub(super) fn argument<'a>(&self, input: &'a str, depth: usize) -> Parsed<'a, Argument> {
        self.argument_or_item(input, depth, false)
    }

    fn argument_or_item<'a>(
        &self,
        input: &'a str,
        depth: usize,
        is_item: bool,
    ) -> Parsed<'a, Argument> {
        self.count(input)?;
        if let Some(inside) = input.strip_prefix('(') {
            return with_room(|| self.sub_expression(input, skip_space(inside), depth + 1));
        }
        if let Some(list) = self.list(input, depth + 1, is_item)? {
            return Ok(list);
        }
        match self.literal(input) {
            Ok((rest, literal)) => {
                Ok((rest, Argument::Literal(literal, self.between(input, rest))))
            }
            Err(nom::Err::Error(_)) => {
                self.path(input, self.dialect).map(|(rest, path)| (rest, Argument::Path(path)))
            }
            Err(other) => Err(other),
        }
    }

    /// `["a", b]`, if that comes next. Brackets also spell names, as in `[0]` and `[call sign]`, so
    /// one item needs a comma after it, unless it is a string, a Rust path, a call, or a literal
    /// inside another list.
    fn list<'a>(
        &self,
        input: &'a str,
        depth: usize,
        is_inner: bool,
    ) -> Result<Option<(&'a str, Argument)>, nom::Err<Failure>> {
        let Some(mut rest) = input.strip_prefix('[').map(skip_space) else { return Ok(None) };
        self.require_shallow(input, depth)?;
        // Nothing is read twice past the first `]`, so that lists inside lists take linear time.
        let inside = rest.split(']').next().unwrap_or(rest);
        let may_be_name = !inside.contains('[')
            && !inside
                .split(|c| is_space(c) || ",(=".contains(c))
                .any(|word| word.starts_with(['"', '\'']));
        let mut items = Vec::new();
        let mut has_comma = false;
        while !rest.starts_with(']') {
            let (after, item) = match with_room(|| self.argument_or_item(rest, depth, true)) {
                Ok(parsed) => parsed,
                Err(_) if may_be_name => return Ok(None),
                Err(nom::Err::Error(_)) => {
                    return fail::<()>(self.expected(rest, "an item of the list")).map(|_| None);
                }
                Err(error) => return Err(error),
            };
            items.push(item);
            rest = skip_space(after);
            match rest.strip_prefix(',') {
                Some(more) => (rest, has_comma) = (skip_space(more), true),
                None if rest.starts_with(']') => {}
                None if may_be_name || !has_comma && matches!(items[..], [Argument::Path(_)]) => {
                    return Ok(None);
                }
                None => return fail::<()>(self.expected(rest, "`,` or `]`")).map(|_| None),
            }
        }
        let is_list = has_comma
            || match &items[..] {
                [Argument::Path(path)] => {
                    path.single().is_some_and(|name| name.rust_path().is_some())
                }
                [Argument::Literal(literal, _)] => is_inner || matches!(literal, Literal::Text(_)),
                _ => true,
            };
        let rest = &rest[1..];
        Ok((is_list && (ends_argument(rest) || !may_be_name))
            .then(|| (rest, Argument::List(items, self.between(input, rest)))))
    }

    fn require_shallow<'a>(&self, open: &'a str, depth: usize) -> Parsed<'a, ()> {
        if depth <= limits::EXPRESSION {
            return Ok((open, ()));
        }
        let message =
            format!("sub-expressions nest deeper than the limit of {}", limits::EXPRESSION);
        fail(Diagnostic::new(self.here(open), message).help("name a part with `{{#let}}`"))
    }

    fn sub_expression<'a>(
        &self,
        open: &'a str,
        inside: &'a str,
        depth: usize,
    ) -> Parsed<'a, Argument> {
        self.require_shallow(open, depth)?;
        let (rest, call) = self.call(inside, self.dialect, depth)?;
        match skip_space(rest).strip_prefix(')') {
            Some(rest) => Ok((rest, Argument::Call(Box::new(call), self.between(open, rest)))),
            None => fail(
                self.expected(skip_space(rest), "`)`")
                    .also(self.here(open), "opened here")
                    .help("add `)` where the sub-expression ends"),
            ),
        }
    }

    /// A path and its arguments. `spelling` says how the path's names are written.
    pub(super) fn call<'a>(
        &self,
        input: &'a str,
        spelling: Dialect,
        depth: usize,
    ) -> Parsed<'a, Invocation> {
        let head = if input.starts_with('(') {
            self.argument(input, depth)
        } else if let Some(name) = self.decimal_name(input) {
            Ok(name)
        } else {
            self.path(input, spelling).map(|(rest, path)| (rest, Argument::Path(path)))
        };
        let (rest, head) = match head {
            Err(nom::Err::Error(_)) => {
                return fail(self.expected(input, "a name").help(self.literal_braces()));
            }
            other => other?,
        };
        self.arguments(rest, head, depth)
    }

    /// Where Handlebars expects a name, `1.5` is one, and not a path of two.
    fn decimal_name<'a>(&self, input: &'a str) -> Option<(&'a str, Argument)> {
        let (rest, _) = self.literal(input).ok().filter(|_| self.is_handlebars())?;
        let written = &input[..input.len() - rest.len()];
        let (whole, fraction) = written.trim_start_matches('-').split_once('.')?;
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let number: f64 =
            written.parse().ok().filter(|_| is_digits(whole) && is_digits(fraction))?;
        let span = self.between(input, rest);
        let steps = vec![Name { text: number.to_string(), exact: true, span }];
        Some((
            rest,
            Argument::Path(Path { anchor: Anchor::None, steps, written: written.to_owned(), span }),
        ))
    }

    pub(super) fn literal_braces(&self) -> &'static str {
        if self.is_handlebars() {
            "to print the braces themselves, write `\\{{`"
        } else {
            "to print the braces themselves, write `{{|`"
        }
    }

    fn arguments<'a>(
        &self,
        mut rest: &'a str,
        head: Argument,
        depth: usize,
    ) -> Parsed<'a, Invocation> {
        let mut call = Invocation { head, positional: Vec::new(), keywords: Vec::new() };
        let mut seen = HashSet::new();
        loop {
            let next = skip_space(rest);
            let starts_parameters =
                after_word(next, "as").is_some_and(|after| skip_space(after).starts_with('|'));
            let is_apart = next.len() < rest.len() || next.starts_with(['(', '"', '\'']);
            if !is_apart
                || starts_parameters
                || next.starts_with(['}', '~', ')'])
                || next.starts_with("()")
            {
                return Ok((rest, call));
            }
            if let (value, Some(keyword)) = opt(|input| self.keyword(input)).parse(next)? {
                self.count(next)?;
                if !seen.insert(keyword.text.clone()) {
                    return fail(
                        Diagnostic::new(
                            keyword.span,
                            format!("the keyword `{}` is given twice", keyword.text),
                        )
                        .help("remove one of them"),
                    );
                }
                let (after, value) = self.require(value, "a value", self.argument(value, depth))?;
                call.keywords.push((keyword, value));
                rest = after;
                continue;
            }
            let (after, Some(argument)) = opt(|input| self.argument(input, depth)).parse(next)?
            else {
                return Ok((rest, call));
            };
            if let Some((keyword, _)) = call.keywords.first() {
                let error = Diagnostic::new(
                    argument.span(),
                    "a positional argument cannot follow a keyword argument",
                );
                return fail(error.help(format!("move it before `{}=`", keyword.text)));
            }
            call.positional.push(argument);
            rest = after;
        }
    }

    /// `name =`. Blaze takes nearly any character here, so that `data-id=1` works.
    fn keyword<'a>(&self, input: &'a str) -> Parsed<'a, Name> {
        let (rest, name) = if input.starts_with('[') {
            self.name(input, self.dialect)?
        } else {
            let (rest, text) =
                take_while1(|c| !is_space(c) && !"{}()<>#=\"'[]~|!".contains(c)).parse(input)?;
            (rest, Name { text: text.to_owned(), exact: false, span: self.between(input, rest) })
        };
        match char::<_, ()>('=').parse(skip_space(rest)) {
            // `0..=3` is a range of Rust's.
            Ok((rest, _)) if !rest.starts_with('=') && !name.text.ends_with("..") => {
                Ok((skip_space(rest), name))
            }
            _ => no_match(),
        }
    }
}
