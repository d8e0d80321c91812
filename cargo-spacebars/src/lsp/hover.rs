//! What a word is in Rust, and how its value is escaped.

use std::path::Path;

use serde_json::json;
use spacebars_syntax::inspection::{CallForm, CallPart, Sighting, WordRole};
use spacebars_syntax::ir::{Escape, LaterState, Node, UrlRule};
use spacebars_syntax::{Span, lower};

use super::definition::named_template;
use super::meaning::{Data, Evaluator, Meaning, Origin};
use super::position::range_of;
use super::query::{ACTION_USAGE, ON_USAGE, Query, Reply, meaning};
use super::slots::slots_around;
use super::templates::Templates;
use crate::index::Type;

/// How many of a partial's meanings are shown, and how many of its pages are asked for escapes.
const SHOWN: usize = 5;

/// `escapes` are those of the word's tag.
pub fn hover(query: &Query<'_>, escapes: &[String]) -> Reply {
    let mut parts: Vec<String> = Vec::new();
    for (evaluator, sighting) in &query.sightings {
        let part = described(query, evaluator, sighting).filter(|part| !parts.contains(part));
        parts.extend(part);
    }
    if parts.len() > SHOWN {
        let more = format!("And {} more, from other pages.", parts.len() - SHOWN);
        parts.splice(SHOWN.., [more]);
    }
    let own_question = || query.question(|sighting| sighting.value.as_ref());
    let question = parts.is_empty().then(|| query.question_for_receiver().or_else(own_question));
    let question = question.flatten();
    parts.extend_from_slice(escapes);
    let span = query.first().word.span;
    let contents = json!({"kind": "markdown", "value": parts.join("\n\n---\n\n")});
    let value = json!({"contents": contents, "range": range_of(query.text, span.start..span.end)});
    Reply { value: if parts.is_empty() { Default::default() } else { value }, question }
}

fn code(rust: &str) -> String {
    format!("```rust\n{rust}\n```")
}

fn described(query: &Query<'_>, evaluator: &Evaluator<'_>, sighting: &Sighting) -> Option<String> {
    if let Some(template) = named_template(sighting) {
        let file = query.templates.mended.sources.name(template.start.file);
        return Some(format!("A template in `{file}`"));
    }
    if let Some(state) = state(sighting) {
        return Some(state);
    }
    let found = meaning(evaluator, sighting);
    if let WordRole::Fill = sighting.role {
        slots_around(query, evaluator, sighting)
            .iter()
            .find(|(name, _)| *name == sighting.word.text)?;
        let types = found.and_then(|found| found.declaration()).map(|own| code(&own.text) + "\n\n");
        return Some(format!("{}A slot of `{}`", types.unwrap_or_default(), sighting.call.name));
    }
    let found = found?;
    if let Some(declaration) = found.declaration() {
        let text = match &found {
            // A type parameter, an alias or a macro hides what the type is.
            Meaning { data: Data::Rust(own), .. } if is_news(own, &declaration.text) => {
                format!("{} // {own}", declaration.text)
            }
            _ => declaration.text.clone(),
        };
        return Some(format!("{}\n\n{}", code(&text), declaration.docs).trim_end().to_owned());
    }
    match (found.origin, found.data) {
        (Origin::Builtin(builtin), _) => {
            Some(format!("`{} {}`\n\nA built-in helper.", builtin.name, builtin.example))
        }
        (_, Data::Rust(Type::Unknown)) => binding(sighting).filter(|_| query.is_live()),
        (_, Data::Rust(own)) => {
            let span = sighting.word.span;
            let word = query.text.get(span.start..span.end)?.trim_matches(['"', '\'']);
            let content = evaluator.content(&own).item().map(|id| evaluator.index.item(id));
            let docs = content
                .filter(|item| item.declaration.place.is_some())
                .map(|item| &*item.declaration.docs);
            let text =
                format!("{}\n\n{}", code(&format!("{word}: {own}")), docs.unwrap_or_default());
            Some(text.trim_end().to_owned())
        }
        (_, Data::Fill(slot)) => Some(format!("A fill of the slot `{slot}`")),
        (_, Data::Arguments(fields, _)) => {
            let names: Vec<&str> = fields.iter().map(|(name, _)| name.as_str()).collect();
            Some(format!("The named arguments `{}`", names.join("`, `")))
        }
    }
}

/// What `@pending` or one of its kin asks, if the word is one of those.
fn state(sighting: &Sighting) -> Option<String> {
    let is_asked = matches!(sighting.role, WordRole::AfterAt) && !sighting.let_names.is_empty();
    let mut states = LaterState::ALL.into_iter();
    let (name, state) = states.find(|(name, _)| is_asked && *name == sighting.word.text)?;
    let meaning = match state {
        LaterState::Pending => "is still loading",
        LaterState::Rejected => "has failed",
        LaterState::Resolved => "has come",
    };
    Some(format!(
        "`@{name} \"name\" ...`\n\n\
         Whether one of those values {meaning}. No names mean all of the innermost `#let`."
    ))
}

/// What `on` or `action` does, if the word is one of those.
fn binding(Sighting { call, .. }: &Sighting) -> Option<String> {
    let (usage, effect) = match (&*call.name, call.form) {
        _ if call.part != CallPart::Head || call.positional == 0 => return None,
        ("on", CallForm::Printed) => {
            (ON_USAGE, "Calls a method of the live view when the element has that event.")
        }
        ("action", CallForm::Nested) => {
            (ACTION_USAGE, "A method of the live view as a value, which `on` can bind elsewhere.")
        }
        _ => return None,
    };
    Some(format!("`{usage}`\n\n{effect}"))
}

/// Whether `found` has a name that the `declared` text has not.
fn is_news(found: &Type, declared: &str) -> bool {
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let declared = words(declared);
    words(&found.to_string()).iter().any(|word| !declared.contains(word))
}

/// The tag, if the word of `sighting` is what that prints.
pub fn printing_tag(sighting: &Sighting) -> Option<Span> {
    let call = &sighting.call;
    (call.form == CallForm::Printed && call.part == CallPart::Head).then_some(sighting.tag)
}

/// How the tag at the byte `start` of the file at `path` is escaped, in words. It takes HTML
/// without mistakes to tell that.
pub fn escapes(templates: &mut Templates, path: &Path, start: usize) -> Vec<String> {
    let mut found = Vec::new();
    for number in templates.pages_reaching(path).into_iter().take(SHOWN) {
        let page = &templates.pages[number];
        let library = &mut templates.mended;
        let Some(template) = page.open(library) else { continue };
        let Ok(program) = lower(&template, &page.options.lowering, library) else { continue };
        let Ok(file) = library.with_file(path, page.dialect_of(path), |file, _| file.id()) else {
            continue;
        };
        add_escapes(&program.body, None, Span::new(file, start, start), &mut found);
    }
    found
}

fn add_escapes(nodes: &[Node], url: Option<UrlRule>, tag: Span, found: &mut Vec<String>) {
    let is_it = |span: Span| span.file == tag.file && span.start == tag.start;
    for node in nodes {
        let words = match node {
            Node::Print(print) if is_it(print.span) => {
                Some(format!("{}{}", in_words(print.escape), url.map_or("", url_in_words)))
            }
            Node::Spread { span, value, .. }
                if is_it(*span) && value.call().is_none_or(|call| call.name.text != "on") =>
            {
                Some("Written as attributes, each escaped for what it holds.".to_owned())
            }
            _ => None,
        };
        found.extend(words.filter(|words| !found.contains(words)));
        let url = if let Node::Attribute(attribute) = node { attribute.url } else { url };
        node.branches().into_iter().for_each(|branch| add_escapes(branch, url, tag, found));
    }
}

fn in_words(escape: Escape) -> &'static str {
    match escape {
        Escape::Markup => "Escaped as HTML text. A `SafeString` or a template is kept as it is.",
        Escape::Text | Escape::Choice => "Escaped as HTML text, in a place that takes no markup.",
        Escape::Raw => "Not escaped.",
        Escape::Query | Escape::QueryName => "Escaped for the query of a URL, by percent-encoding.",
        Escape::Encoded => "Escaped for the query of a URL, unless it is percent-encoded already.",
        Escape::Candidate => "Escaped as a part of one URL in a list.",
        Escape::UrlPart(_) | Escape::EncodedPart(_) | Escape::UrlName(_) => {
            "Escaped for the part of the URL that the attribute has reached."
        }
        Escape::Dormant(_) => "Escaped for a script that a library may turn into markup or code.",
        Escape::Document => "Escaped twice, as the text of a document in an attribute.",
        Escape::AttributeName(_) => "Checked as the name of an attribute.",
        Escape::Trigger => "Escaped for `hx-trigger`, so that it cannot start a filter.",
        Escape::ScriptValue(_)
        | Escape::ScriptOperand(_)
        | Escape::ScriptBody(_)
        | Escape::ScriptStatement(_) => "Escaped as a JavaScript value, by writing it as JSON.",
        Escape::ScriptCode(_) => {
            "Stands as JavaScript code, so a string must be a `TrustedScript`."
        }
        Escape::JsonValue(_) => "Escaped as a JSON value.",
        Escape::ScriptString(_) => "Escaped as a part of a JavaScript or JSON string.",
        Escape::StyleValue(_) => "Escaped as a part of one CSS value.",
        Escape::StyleDeclarations(_) => "Escaped as CSS declarations.",
        Escape::StyleString => "Escaped as a part of a CSS string.",
        Escape::StyleUrl => "Escaped as a part of a CSS `url()`.",
    }
}

fn url_in_words(rule: UrlRule) -> &'static str {
    match rule {
        UrlRule::Confirm => " The whole value is then checked, so that htmx does not run it.",
        UrlRule::Resource => {
            " The whole URL is then checked, so that data cannot choose its origin."
        }
        _ => " The whole URL is then checked, so that its scheme runs no script.",
    }
}
