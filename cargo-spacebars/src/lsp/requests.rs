//! The requests about a place in a template.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use serde_json::{Value, json};

use super::complete::complete;
use super::definition::definition;
use super::document::Document;
use super::hover::{escapes, hover, printing_tag};
use super::look::{Look, Wording};
use super::position::offset_of;
use super::query::{Query, Reply};
use super::references::{Rust, references};
use super::translations::KeyAtCursor;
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

/// The reply to a request about `position`. There is none if working it out has panicked.
pub fn reply(
    kind: RequestKind,
    workspace: &mut Workspace,
    path: &Path,
    document: &Document,
    position: &Value,
) -> Option<Reply> {
    let offset = || offset_of(&document.text, position);
    let reply =
        catch_unwind(AssertUnwindSafe(|| look_up(kind, workspace, path, document, offset())));
    // Looking may have closed the tag at the cursor, which other files must not see.
    if let Some(templates) = workspace.templates.get_mut(&document.folder) {
        templates.mended.edit(path, &document.text);
    }
    reply.ok().map(Option::unwrap_or_default)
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
    if let Some(key) = KeyAtCursor::find(templates, text, offset) {
        let value = match kind {
            RequestKind::Completion => key.completions(),
            RequestKind::Hover => key.hover(),
            RequestKind::Definition => key.locations(),
            RequestKind::References => key.uses(templates),
        };
        return Some(Reply { value, question: None });
    }
    let wording = if kind == RequestKind::Completion { Wording::Begun } else { Wording::Whole };
    let look = Look::at(templates, path, text, offset, wording);
    let first = look.as_ref().map(Look::first);
    if kind == RequestKind::References {
        let rust = Rust { index, packages, answers };
        let locations = references(templates, rust, look.as_ref(), (path, text, offset));
        return Some(Reply { value: locations.into(), question: None });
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

#[cfg(test)]
mod tests {
    use spacebars_syntax::Dialect;

    use super::*;
    use crate::index::Index;

    #[test]
    fn a_panic_costs_the_reply_and_leaves_the_text_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let folder = &folder.path().canonicalize().unwrap();
        let manifest = "package.name = 'own'\nlib.path = 'lib.rs'\n\
                        dependencies.spacebars = '0.1'\n[workspace]";
        let page = r#"#[derive(spacebars::Template)] #[template(path = "page.html")] struct Page;"#;
        std::fs::create_dir(folder.join("templates")).unwrap();
        for (name, text) in
            [("Cargo.toml", manifest), ("lib.rs", page), ("templates/page.html", "{{")]
        {
            std::fs::write(folder.join(name), text).unwrap();
        }
        let path = folder.join("templates/page.html");
        let mut workspace = Workspace::new(folder);
        assert_eq!(workspace.templates_in(folder).unwrap().pages.len(), 1);
        // The page now names an item that the index does not have.
        workspace.index = Index::default();

        let position = json!({"line": 0, "character": 2});
        let document = Document::new(&path);
        let found = reply(RequestKind::Completion, &mut workspace, &path, &document, &position);
        assert!(found.is_none());
        let library = &mut workspace.templates_in(folder).unwrap().mended;
        let file = library.with_file(&path, Dialect::Spacebars, |file, _| file.id()).unwrap();
        assert_eq!(library.sources.text(file), "{{");
    }
}
