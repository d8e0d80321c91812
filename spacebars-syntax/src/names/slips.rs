//! Tags that parse, but that follow the habits of another language.

use std::borrow::Cow;

use spacebars_shared::builtins::Builtin;

use super::scope::Scope;
use crate::ast::{Argument, Invocation, Literal};
use crate::ir::Name;
use crate::{Diagnostic, advice};

/// `argument` as help repeats it.
fn written(argument: &Argument) -> Cow<'_, str> {
    match argument {
        Argument::Path(path) => Cow::Borrowed(&path.written),
        Argument::Literal(Literal::Integer(number), _) => number.to_string().into(),
        Argument::Literal(Literal::Text(text), _) if text.len() < 40 => format!("{text:?}").into(),
        _ => "…".into(),
    }
}

/// Whether `argument` is the plain `word`, and no variable of that name.
fn is_word(argument: &Argument, word: &str, scope: &Scope) -> bool {
    matches!(argument, Argument::Path(path) if path.written == word)
        && scope.variable(word).is_none()
}

/// The mistake in `head arguments`, if it reads as `a and b` or `for x in xs` and calls nothing.
pub(super) fn operator_word(
    head: &str,
    arguments: &[Argument],
    scope: &Scope,
) -> Option<Diagnostic> {
    if let [_, word, _, ..] = arguments
        && is_word(word, "in", scope)
        && let Some(help) = advice::on_keyword(head)
    {
        return Some(Diagnostic::new(word.span(), format!("there is no `{head} … in`")).help(help));
    }
    let [Argument::Path(word), right, ..] = arguments else { return None };
    let help = advice::on_operator_word(head, &word.written, &written(right))?;
    let message = format!("there is no operator `{}`", word.written);
    scope.variable(&word.written).is_none().then(|| Diagnostic::new(word.span, message).help(help))
}

/// The mistake in the arguments of the built-in block `call`, if it has one of the known ones.
pub(crate) fn in_builtin_block(call: &Invocation, scope: &Scope) -> Option<Diagnostic> {
    let block = call.name();
    let is_named = call.positional.get(1).is_some_and(|word| is_word(word, "in", scope));
    match (block, &call.positional[..], &call.keywords[..]) {
        ("each" | "with", [value @ .., word, Argument::Path(name)], [])
        | ("each", [value @ .., word, Argument::Path(name), Argument::Call(..)], [])
            if !value.is_empty() && is_word(word, "as", scope) && name.single().is_some() =>
        {
            let value = if let [only] = value { written(only) } else { "…".into() };
            let item = &name.written;
            let help = match block {
                "each" => format!("write `{{{{#each {item} in {value}}}}}`, or `as |{item}|`"),
                _ => format!("write `{{{{#with {value} as |{item}|}}}}`"),
            };
            let span = word.span().to(name.span);
            Some(Diagnostic::new(span, "a name after `as` stands between bars").help(help))
        }
        ("each", [first, second, word, items], _)
            if is_word(word, "in", scope) && written(second) != "in" =>
        {
            let help = format!(
                "write `{{{{#each {} as |item key|}}}}` for an item and its index or key",
                written(items)
            );
            let span = first.span().to(second.span());
            Some(Diagnostic::new(span, "`#each … in` takes one name").help(help))
        }
        ("each", [.., start @ Argument::Literal(Literal::Integer(_), _), dots, end], _)
            if written(dots) == ".." && call.positional.len() == 3 + 2 * usize::from(is_named) =>
        {
            let help = format!("write `range {} {}`", written(start), written(end));
            Some(Diagnostic::new(dots.span(), "there is no `..` for ranges").help(help))
        }
        ("if" | "unless", [], [(name, value)]) => {
            let message = "`=` names an argument, so this condition would always be true";
            let help = format!("to compare, write `eq {} {}`", name.text, written(value));
            Some(Diagnostic::new(name.span, message).help(help))
        }
        _ => None,
    }
}

/// The mistake in `{{#each items key="id"}}`, unless `items` is a helper that takes the keyword.
pub(crate) fn keyword_of_each(
    positional: &[Argument],
    keywords: &[(Name, Argument)],
) -> Option<Diagnostic> {
    let ([_], [(keyword, _), ..]) = (positional, keywords) else { return None };
    let name = &keyword.text;
    let error = Diagnostic::new(keyword.span, "`#each` takes no keywords")
        .help(format!("remove `{name}=…`; it could only go to a helper that gives the items"));
    Some(match &**name {
        "key" => error.help("a live page tells items apart by their `Keyed` impl"),
        _ => error,
    })
}

/// The mistake in a string among the arguments of an inclusion or a block, if one holds a tag.
pub(crate) fn tag_in_string(call: &Invocation) -> Option<Diagnostic> {
    // These may well test for such a text.
    let is_test = Builtin::named(call.name()).is_some()
        || matches!(call.name(), "if" | "unless" | "each" | "with");
    let positional = call.positional.iter().filter(|_| !is_test);
    positional.chain(call.keywords.iter().map(|(_, value)| value)).find_map(|argument| {
        let Argument::Literal(Literal::Text(text), span) = argument else { return None };
        let (before, rest) = text.split_once("{{")?;
        let (inside, after) = rest.split_once("}}")?;
        let inside = inside.trim_matches(['{', '~', ' ']);
        // A translation has placeholders, which its other arguments fill.
        let is_placeholder = call.keywords.iter().any(|(name, other)| {
            name.text == inside && !matches!(other, Argument::Literal(_, own) if own == span)
        });
        if is_placeholder || !inside.starts_with(|c: char| c.is_alphabetic() || "_@#.".contains(c))
        {
            return None;
        }
        let value = match inside.contains(' ') {
            _ if inside.starts_with('#') => "(if condition \"a\" \"b\")".to_owned(),
            true => format!("({inside})"),
            false => inside.to_owned(),
        };
        let quoted = |text: &str| match text {
            "" => String::new(),
            _ if text.contains("{{") => " …".to_owned(),
            _ => format!(" {text:?}"),
        };
        let help = match (quoted(before), quoted(after.trim_start_matches('}'))) {
            (before, after) if inside.starts_with('#') || before.is_empty() && after.is_empty() => {
                format!("write `{value}`, without the quotes and the braces")
            }
            (before, after) => format!("write `(concat{before} {value}{after})`"),
        };
        let error = Diagnostic::new(*span, "a tag inside a string is only text").help(help);
        Some(error.help("if the braces are meant as text, write `(concat \"…\")`"))
    })
}
