//! One tag, from its opening braces to its closing ones.

use nom::Parser;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, multispace0, multispace1};
use nom::combinator::{map_opt, opt};
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, pair, preceded, terminated};

use super::expression::after_word;
use super::failure::{Parsed, fail};
use super::grammar::{Grammar, skip_space};
use crate::ast::{Argument, Braces, Case, Invocation, Literal, TRACKED};
use crate::ir::{Name, Pattern};
use crate::report::Code;
use crate::{Diagnostic, Dialect, Span};

pub(super) struct LexedTag {
    pub kind: LexedKind,
    pub span: Span,
    pub trims_before: bool,
    pub trims_after: bool,
}

pub(super) enum LexedKind {
    Comment,
    Value { call: Invocation, braces: Braces },
    Inclusion { call: Invocation, indent: String },
    Open(OpeningTag),
    Else(Option<OpeningTag>),
    When(Vec<Case>),
    Close(String),
}

pub(super) struct OpeningTag {
    pub form: BlockForm,
    pub call: Invocation,
    pub parameters: Vec<Name>,
}

impl OpeningTag {
    /// What its closing tag must say.
    pub fn closing_name(&self) -> &str {
        // handlebars.js ends a partial's block of a computed name with this word.
        self.call.path().map_or("undefined", |path| path.written.trim_start_matches('*'))
    }
}

#[derive(PartialEq, Eq)]
pub(super) enum BlockForm {
    Block,
    Inverted,
    Partial,
    Inline(String),
    Slot,
    Fill,
    Fragment,
    Raw,
}

/// The innermost open block. `{{when}}` is a keyword only in `#match`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosing {
    Match,
    Other,
}

impl Grammar<'_> {
    /// `input` starts with `{{`.
    pub(super) fn tag<'a>(&self, input: &'a str, enclosing: Enclosing) -> Parsed<'a, LexedTag> {
        let (inside, trims_before) = match input[2..].strip_prefix('~') {
            Some(inside) => (inside, true),
            None => (&input[2..], false),
        };
        let is_triple = inside.starts_with('{');
        // handlebars-rust also takes the `~` inside the third brace.
        let trims_before = trims_before || inside.starts_with("{~");
        let (rest, kind) = match inside.strip_prefix('{') {
            Some(inside) => self
                .call(skip_space(inside.strip_prefix('~').unwrap_or(inside)), self.dialect, 0)
                .map(|(rest, call)| (rest, LexedKind::Value { call, braces: Braces::Triple }))?,
            None => self.contents(input, skip_space(inside), enclosing)?,
        };
        let rest = skip_space(rest);
        let end = if is_triple { rest.strip_prefix('}') } else { Some(rest) };
        let (rest, trims_after) =
            match end.map(|end| (end.strip_prefix("}}"), end.strip_prefix("~}}"))) {
                _ if is_triple && let Some(rest) = rest.strip_prefix("~}}}") => (rest, true),
                Some((Some(rest), _)) => (rest, false),
                Some((_, Some(rest))) => (rest, true),
                _ => return fail(self.unclosed(input, rest, if is_triple { "}}}" } else { "}}" })),
            };
        Ok((rest, LexedTag { kind, span: self.between(input, rest), trims_before, trims_after }))
    }

    fn unclosed(&self, open: &str, rest: &str, braces: &str) -> Diagnostic {
        let opening = self.between(
            open,
            &open[braces.len().min(open.len() - open.trim_start_matches('{').len())..],
        );
        if rest.is_empty() || self.text[opening.start..self.offset(rest)].contains('\n') {
            let error = Diagnostic::new(opening, "this tag is never closed")
                .also(self.here(rest), "it cannot go on here");
            return error.help(format!("end it with `{braces}`"));
        }
        let help = format!("end the tag with `{braces}`");
        self.expected(rest, &format!("`{braces}`")).also(opening, "the tag starts here").help(help)
    }

    fn contents<'a>(
        &self,
        open: &'a str,
        input: &'a str,
        enclosing: Enclosing,
    ) -> Parsed<'a, LexedKind> {
        let after = || skip_space(&input[1..]);
        let ends = |rest: &str| rest.starts_with(['}', '~']);
        match input.as_bytes().first() {
            Some(b'!') => self.comment(open, &input[1..]),
            Some(b'#') => {
                self.block(after()).map(|(rest, opening)| (rest, LexedKind::Open(opening)))
            }
            Some(b'^') if ends(after()) => Ok((after(), LexedKind::Else(None))),
            Some(b'^') => self
                .opening(after(), BlockForm::Inverted)
                .map(|(rest, opening)| (rest, LexedKind::Open(opening))),
            Some(b'/') => {
                let (rest, path) = self.require(
                    after(),
                    "the block's name",
                    self.path(after(), Dialect::Handlebars),
                )?;
                Ok((rest, LexedKind::Close(path.written)))
            }
            Some(b'>') => {
                let (rest, call) = self.call(after(), Dialect::Handlebars, 0)?;
                Ok((rest, LexedKind::Inclusion { call, indent: String::new() }))
            }
            Some(b'&') => self
                .call(after(), self.dialect, 0)
                .map(|(rest, call)| (rest, LexedKind::Value { call, braces: Braces::Triple })),
            Some(b'*') => fail(self.decorator(input)),
            Some(b'=') => fail(
                Diagnostic::new(self.here(input), "changing the delimiters is not supported")
                    .help(self.literal_braces()),
            ),
            _ => match (after_word(input, "else").map(skip_space), after_word(input, "when")) {
                (Some(rest), _) if ends(rest) => Ok((rest, LexedKind::Else(None))),
                (Some(rest), _) => self
                    .opening(rest, BlockForm::Block)
                    .map(|(rest, opening)| (rest, LexedKind::Else(Some(opening)))),
                (_, Some(rest)) if enclosing == Enclosing::Match && self.starts_variant(rest) => {
                    self.when(skip_space(rest))
                }
                _ => self
                    .call(input, self.dialect, 0)
                    .map(|(rest, call)| (rest, LexedKind::Value { call, braces: Braces::Double })),
            },
        }
    }

    /// In Handlebars, `match` and `when` may both be the user's own names.
    fn starts_variant(&self, input: &str) -> bool {
        let word = skip_space(input).split(|c: char| c.is_whitespace() || c == '}').next();
        !self.is_handlebars()
            || word.is_some_and(|word| word.contains("::") || word.starts_with(char::is_uppercase))
    }

    fn decorator(&self, at: &str) -> Diagnostic {
        let message = "decorators are not supported";
        let help = "write a helper instead; the blocks that start with `#*` are `inline`, `slot`, \
                    `fill`, `fragment` and `tracked`";
        // Spacebars never had them, so there the `*` is more likely Rust's.
        let code = if self.is_handlebars() { Code::Other } else { Code::Unexpected };
        Diagnostic::new(self.here(at), message).with_code(code).help(help)
    }

    /// Reads up to the closing braces, or to the `~` before them.
    fn comment<'a>(&self, open: &'a str, input: &'a str) -> Parsed<'a, LexedKind> {
        let is_block = input.starts_with("--");
        let mut from = 0;
        while let Some(found) = input[from..].find("}}") {
            let text = &input[..from + found];
            let text = text.strip_suffix('~').unwrap_or(text);
            // Blaze allows spaces between the dashes and the braces.
            let dashes = if self.is_handlebars() { text } else { text.trim_end() };
            if !is_block || dashes.ends_with("--") {
                return Ok((&input[text.len()..], LexedKind::Comment));
            }
            from += found + 1;
        }
        let error = Diagnostic::new(self.between(open, input), "this comment is never closed");
        fail(error.help(if is_block { "end it with `--}}`" } else { "end it with `}}`" }))
    }

    /// What follows `{{#`.
    fn block<'a>(&self, input: &'a str) -> Parsed<'a, OpeningTag> {
        if let Some(rest) = input.strip_prefix('>') {
            return self.opening(skip_space(rest), BlockForm::Partial);
        }
        let Some(rest) = input.strip_prefix('*') else {
            return self.opening(input, BlockForm::Block);
        };
        let (rest, mut opening) = self.opening(skip_space(rest), BlockForm::Block)?;
        match (opening.call.name(), opening.call.positional.as_slice()) {
            ("inline", [Argument::Literal(Literal::Text(name), _)]) => {
                opening.form = BlockForm::Inline(name.clone())
            }
            ("slot", [Argument::Literal(Literal::Text(_), _), ..]) if !self.is_handlebars() => {
                opening.form = BlockForm::Slot
            }
            ("fill", [Argument::Literal(Literal::Text(_), _)]) => opening.form = BlockForm::Fill,
            ("tracked", _) => {
                if let Argument::Path(path) = &mut opening.call.head {
                    TRACKED.clone_into(&mut path.written);
                }
            }
            ("fragment", _) => {
                self.require_fragment_name(&opening)?;
                opening.form = BlockForm::Fragment;
            }
            (word @ ("slot" | "fill"), _) => {
                let help = match self.is_handlebars() && word == "slot" {
                    true => "in Handlebars, write `{{#> name}}` for a slot and `{{#*inline \
                             \"name\"}}` to fill it"
                        .to_owned(),
                    false if word == "fill" => {
                        "write `{{#*fill \"name\"}}`, and give arguments by name: `label=\"Text\"`"
                            .to_owned()
                    }
                    false => format!("write `{{{{#*{word} \"name\"}}}}`"),
                };
                let error = Diagnostic::new(
                    opening.call.head.span(),
                    format!("`#*{word}` takes one name in quotes, in Spacebars"),
                );
                return fail(error.help(help));
            }
            _ => return fail(self.decorator(input)),
        }
        Ok((rest, opening))
    }

    /// A fragment's name must make a Rust constant.
    fn require_fragment_name(&self, opening: &OpeningTag) -> Parsed<'static, ()> {
        let OpeningTag { call, parameters, .. } = opening;
        let error = match &call.positional[..] {
            [Argument::Literal(Literal::Text(name), span)]
                if call.keywords.is_empty() && parameters.is_empty() =>
            {
                let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
                if name.starts_with(|c: char| c.is_ascii_alphabetic())
                    && name.chars().all(is_allowed)
                {
                    return Ok(("", ()));
                }
                Diagnostic::new(*span, "this fragment's name cannot be that of a Rust constant")
                    .help("start with a letter from `a` to `z`; digits, `-` and `_` may follow")
            }
            _ => Diagnostic::new(call.head.span(), "`#*fragment` takes one name in quotes")
                .help("write `{{#*fragment \"name\"}}`"),
        };
        fail(error)
    }

    fn opening<'a>(&self, input: &'a str, form: BlockForm) -> Parsed<'a, OpeningTag> {
        let (mut rest, call) = self.call(input, Dialect::Handlebars, 0)?;
        let mut parameters = Vec::new();
        if let Some(bar) =
            after_word(skip_space(rest), "as").map(skip_space).filter(|bar| bar.starts_with('|'))
        {
            (rest, parameters) =
                many0(|input| self.name(skip_space(input), self.dialect)).parse(&bar[1..])?;
            rest = match skip_space(rest).strip_prefix('|') {
                Some(rest) if !parameters.is_empty() => rest,
                _ => {
                    let what = if parameters.is_empty() { "a name" } else { "`|`" };
                    return fail(
                        self.expected(skip_space(rest), what)
                            .help("block parameters are written `as |item index|`"),
                    );
                }
            };
        }
        Ok((rest, OpeningTag { form, call, parameters }))
    }

    /// `Status::Late days`, `Status::Moved to=place`, `Status::New | Status::Open` or `404`.
    fn when<'a>(&self, input: &'a str) -> Parsed<'a, LexedKind> {
        let word = |input: &'a str| -> Parsed<'a, String> {
            let starts =
                |word: &&str| word.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c));
            map_opt(take_while1(unicode_ident::is_xid_continue), |word| {
                Some(word).filter(starts).map(str::to_owned)
            })
            .parse(input)
        };
        let binding =
            pair(opt(terminated(word, char('='))), |input| self.name(input, Dialect::Spacebars));
        let variant = |input: &'a str| {
            let (rest, words) = separated_list1(tag("::"), word).parse(input)?;
            Ok((rest, (words, self.between(input, rest))))
        };
        let pattern = pair(variant, many0(preceded(multispace1, binding))).map(
            |((variant, span), fields)| {
                let named = |(at, (field, name)): (usize, (Option<String>, Name))| {
                    (field.unwrap_or_else(|| at.to_string()), name)
                };
                Pattern {
                    may_be_constant: false,
                    variant,
                    span,
                    fields: fields.into_iter().enumerate().map(named).collect(),
                }
            },
        );
        let literal = |input: &'a str| {
            self.literal(input)
                .map(|(rest, literal)| (rest, Case::Literal(literal, self.between(input, rest))))
        };
        let case = literal.or(pattern.map(Case::Variant));
        let parsed =
            separated_list1(delimited(multispace0, char('|'), multispace0), case).parse(input);
        let (rest, patterns) =
            self.require(input, "a variant such as `Status::Late`, or a literal", parsed)?;
        let is_wildcard =
            |case: &&Case| case.variant().is_some_and(|pattern| pattern.variant == ["_"]);
        let field =
            patterns.iter().find_map(|case| case.fields().first()).filter(|_| patterns.len() > 1);
        let is_value = |name: &&Name| {
            name.text.starts_with(char::is_uppercase)
                || ["false", "null", "true", "undefined"].contains(&&*name.text)
        };
        let mut names = patterns.iter().flat_map(Case::fields).map(|(_, name)| name);
        let value_as_field = names
            .find(is_value)
            .map(|name| name.span)
            .or_else(|| self.literal(skip_space(rest)).ok().map(|_| self.here(skip_space(rest))));
        let mistake = match (patterns.iter().find(is_wildcard), field) {
            _ if skip_space(rest).starts_with(['(', '{']) => Some((
                self.here(skip_space(rest)),
                "a variant's fields follow it with no brackets",
                "write `{{when Some value}}`, or `{{when Move::To x=across}}` for named fields",
            )),
            _ if let Some(span) = value_as_field => Some((
                span,
                "only names for its fields can follow a variant, and this is a value",
                "name the field in lower case, and test it in the branch: `{{when Some \
                 paid}}{{#if paid}}…`",
            )),
            (Some(case), _) => Some((case.span(), "there is no `{{when _}}`", "write `{{else}}`")),
            (_, Some((_, name))) => Some((
                name.span,
                "variants joined by `|` cannot bind fields",
                "give this variant a `{{when}}` of its own",
            )),
            _ => None,
        };
        if let Some((span, message, help)) = mistake {
            return fail(Diagnostic::new(span, message).help(help));
        }
        Ok((rest, LexedKind::When(patterns)))
    }

    /// `{{{{name arguments}}}}`
    pub(super) fn raw_opening<'a>(&self, input: &'a str) -> Parsed<'a, LexedTag> {
        let (rest, opening) = self.opening(skip_space(&input[4..]), BlockForm::Raw)?;
        let Some(rest) = skip_space(rest).strip_prefix("}}}}") else {
            return fail(self.unclosed(input, skip_space(rest), "}}}}"));
        };
        Ok((
            rest,
            LexedTag {
                kind: LexedKind::Open(opening),
                span: self.between(input, rest),
                trims_before: false,
                trims_after: false,
            },
        ))
    }
}
