//! The requests about a place in a template.

use std::path::Path;

use serde_json::{Value, json};

use super::complete::complete;
use super::definition::{definition, named_template, references, template_around};
use super::document::Document;
use super::hover::{escapes, hover, printing_tag};
use super::look::{Look, Wording};
use super::position::offset_of;
use super::query::{Query, Reply};
use super::workspace::Workspace;

#[derive(Clone, Copy, PartialEq)]
pub enum RequestKind {
    Completion,
    Hover,
    Definition,
    References,
}

impl RequestKind {
    pub fn of(method: &str) -> Option<Self> {
        Some(match method.strip_prefix("textDocument/")? {
            "completion" => Self::Completion,
            "hover" => Self::Hover,
            "definition" => Self::Definition,
            "references" => Self::References,
            _ => return None,
        })
    }
}

pub fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "completionProvider": {"triggerCharacters": ["{", ".", "#", ">", "@", "(", ":", "/", "\""]},
        "documentFormattingProvider": true,
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
    })
}

pub fn reply(
    kind: RequestKind,
    workspace: &mut Workspace,
    path: &Path,
    document: &Document,
    position: &Value,
) -> Reply {
    let reply = look_up(kind, workspace, path, document, offset_of(&document.text, position));
    // Looking may have closed the tag at the cursor, which other files must not see.
    workspace.templates_in(&document.folder).mended.edit(path, &document.text);
    reply.unwrap_or_default()
}

fn look_up(
    kind: RequestKind,
    workspace: &mut Workspace,
    path: &Path,
    document: &Document,
    offset: usize,
) -> Option<Reply> {
    let Document { text, folder, .. } = document;
    if !workspace.serves(folder) {
        return None;
    }
    let Workspace { index, packages, answers, templates, .. } = workspace;
    let templates = templates.get_mut(folder)?;
    let wording = if kind == RequestKind::Completion { Wording::Begun } else { Wording::Whole };
    let look = Look::at(templates, path, text, offset, wording);
    let first = look.as_ref().map(Look::first);
    if kind == RequestKind::References {
        let named = first.and_then(named_template).map(|template| template.end);
        let end = named.or_else(|| {
            templates.mended.edit(path, text);
            template_around(templates, path, offset)
        });
        return Some(Reply { value: references(templates, index, end?).into(), question: None });
    }
    let printed = printing_tag(first?).filter(|_| kind == RequestKind::Hover);
    let escapes = printed.map(|tag| escapes(templates, path, tag.start)).unwrap_or_default();
    let look = look.as_ref()?;
    let query = Query {
        text,
        offset,
        dialect: look.dialect,
        packages,
        templates,
        sightings: look.sightings(index, packages, answers, templates),
    };
    let mut reply = match kind {
        RequestKind::Completion => complete(&query),
        RequestKind::Hover => hover(&query, &escapes),
        _ => definition(&query),
    };
    reply.question.take_if(|question| answers.contains_key(question));
    Some(reply)
}
