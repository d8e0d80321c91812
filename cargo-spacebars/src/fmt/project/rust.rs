//! Reads what a workspace's Rust source says of templates, and keeps that until a file changes.
//!
//! It reads tokens rather than items, unlike the index. So it finds a `template!` inside another
//! macro, and the options in a file that is half written.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, thread};

use proc_macro2::{LexError, TokenStream, TokenTree};

use super::walk::{Unreadable, project_files};
use crate::index::attributes::{between_commas, text};
use crate::index::outline::TemplateOptions;
use crate::index::{Packages, Stamp};

/// One derive, or one call of `template!`.
pub struct DeclaredTemplate {
    /// The struct that it is derived for.
    pub name: String,
    pub options: TemplateOptions,
}

/// What one file has.
#[derive(Default)]
pub struct RustFacts {
    pub templates: Vec<DeclaredTemplate>,
    /// The names of its `#[helper]` functions, and those that `global` gives them.
    pub helpers: Vec<String>,
    /// The words of its `use` items, any of which may be a helper of another crate.
    pub imported: Vec<String>,
    /// The name of each field of its structs, and the words in that field's type.
    pub fields: Vec<(String, Vec<String>)>,
}

pub struct RustSource {
    /// The facts of each file, with the folder of its package.
    pub files: Vec<(PathBuf, Arc<RustFacts>)>,
    /// The folders of the project's package, and of those that it depends on.
    pub usable: BTreeSet<PathBuf>,
}

impl RustSource {
    pub fn templates(&self) -> impl Iterator<Item = (&Path, &DeclaredTemplate)> {
        let files = self.files.iter();
        files.flat_map(|(package, facts)| facts.templates.iter().map(move |own| (&**package, own)))
    }
}

/// The files that have been read, by their paths and whether they were read as the project's own.
#[derive(Default)]
pub struct RustCache(HashMap<(PathBuf, bool), (Option<Stamp>, Arc<RustFacts>)>);

impl RustCache {
    /// The source of the package at `root`, and of the other `packages` of its workspace.
    pub fn read(&mut self, root: &Path, packages: &Packages) -> Result<RustSource, Unreadable> {
        if packages.all.is_empty() {
            let cause = "cargo refuses it, and `cargo metadata` says why";
            return Err(Unreadable::new(&root.join("Cargo.toml"), cause));
        }
        let folders = packages.all.iter().flat_map(|package| package.folder.canonicalize());
        let folders: BTreeSet<PathBuf> = folders.chain([root.to_owned()]).collect();
        let is_root = |folder: &&PathBuf| folder.canonicalize().is_ok_and(|real| real == root);
        let own = packages.all.iter().map(|package| &package.folder).filter(is_root);
        let needed = packages.needed_by(own).into_iter();
        let needed = needed.flat_map(|at| packages.all[at].folder.canonicalize());
        let usable = needed.chain([root.to_owned()]).collect();
        let read_all = || {
            let mut files = Vec::new();
            for folder in folders {
                for path in project_files(&folder)? {
                    if path.extension().is_some_and(|extension| extension == "rs") {
                        files.push((folder.clone(), self.file(path, folder == root)?));
                    }
                }
            }
            Ok(RustSource { files, usable })
        };
        // proc-macro2 keeps what it reads until its thread ends, and a server lives long.
        thread::scope(|scope| scope.spawn(read_all).join())
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    fn file(&mut self, path: PathBuf, is_own: bool) -> Result<Arc<RustFacts>, Unreadable> {
        let stamp = Stamp::of(&path);
        let key = (path, is_own);
        if let Some((_, facts)) = self.0.get(&key).filter(|(known, _)| *known == stamp) {
            return Ok(facts.clone());
        }
        let facts = Arc::new(read(&key.0, is_own)?);
        self.0.insert(key, (stamp, facts.clone()));
        Ok(facts)
    }
}

/// Whether `source` may have a template's options or a helper.
fn is_relevant(source: &str) -> bool {
    let is_followed = |word: &str, signs: [char; 2]| {
        source.split(word).skip(1).any(|rest| rest.trim_start().starts_with(signs))
    };
    is_followed("template", ['(', '!']) || is_followed("helper", ['(', ']'])
}

fn read(path: &Path, is_own: bool) -> Result<RustFacts, Unreadable> {
    let bytes = fs::read(path).map_err(|cause| Unreadable::new(path, cause))?;
    let source = String::from_utf8_lossy(&bytes);
    let is_relevant = is_relevant(&source);
    if !is_relevant && !is_own {
        return Ok(RustFacts::default());
    }
    let unclosed = |fault: LexError| {
        let line = fault.span().start().line;
        Unreadable::new(path, format!("a bracket, quote or comment is unmatched at line {line}"))
    };
    match source.parse() {
        Ok(tokens) => Ok(RustFacts::of(tokens)),
        Err(fault) if is_relevant => Err(unclosed(fault)),
        Err(_) => Ok(RustFacts::default()),
    }
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == sign)
}

/// `tokens`, and those inside their groups.
fn flattened(mut unread: Vec<TokenTree>) -> impl Iterator<Item = TokenTree> {
    std::iter::from_fn(move || {
        let token = unread.pop()?;
        if let TokenTree::Group(group) = &token {
            unread.extend(group.stream());
        }
        Some(token)
    })
}

/// What the attributes since the last item have said.
#[derive(Default)]
struct Attributes {
    options: Vec<Vec<TokenTree>>,
    is_helper: bool,
}

impl RustFacts {
    fn of(tokens: TokenStream) -> Self {
        let mut facts = Self::default();
        let mut unread = vec![tokens];
        while let Some(tokens) = unread.pop() {
            let tokens: Vec<TokenTree> = tokens.into_iter().collect();
            let mut attributes = Attributes::default();
            for at in 0..tokens.len() {
                match &tokens[at..] {
                    [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..]
                        if name == "template" && is_sign(bang, '!') =>
                    {
                        let options = TemplateOptions::of_macro(arguments.stream());
                        facts.add_templates("", options);
                    }
                    [hash, TokenTree::Group(attribute), ..] if is_sign(hash, '#') => {
                        facts.read_attribute(attribute.stream(), &mut attributes);
                    }
                    [TokenTree::Ident(keyword), rest @ ..] => {
                        facts.read_item(&keyword.to_string(), rest, &mut attributes);
                    }
                    [TokenTree::Group(group), ..] => unread.push(group.stream()),
                    _ => {}
                }
            }
            facts.add_derive("", attributes.options);
        }
        facts
    }

    fn read_attribute(&mut self, attribute: TokenStream, attributes: &mut Attributes) {
        let mut unread = vec![attribute.into_iter().collect::<Vec<_>>()];
        while let Some(tokens) = unread.pop() {
            let (name, inside) = match &tokens[..] {
                [.., name, TokenTree::Group(inside)] => (name, inside.stream()),
                [.., name] => (name, TokenStream::new()),
                [] => continue,
            };
            match &*name.to_string() {
                "cfg_attr" => unread.extend(between_commas(inside)),
                "template" => attributes.options.extend(between_commas(inside)),
                "helper" => {
                    attributes.is_helper = true;
                    let values = between_commas(inside).into_iter();
                    self.helpers.extend(values.filter_map(|option| text(option.get(2)?)));
                }
                _ => {}
            }
        }
    }

    /// Reads the item that `keyword` starts, if it starts any.
    fn read_item(&mut self, keyword: &str, rest: &[TokenTree], attributes: &mut Attributes) {
        let name = || rest.first().and_then(text).unwrap_or_default();
        let statement = || rest.iter().take_while(|token| !is_sign(token, ';'));
        match keyword {
            "use" => {
                let tokens = flattened(statement().cloned().collect());
                self.imported.extend(tokens.filter_map(|token| text(&token)));
            }
            "fn" if std::mem::take(&mut attributes.is_helper) => self.helpers.push(name()),
            "enum" => self.add_derive(&name(), std::mem::take(&mut attributes.options)),
            "struct" => {
                self.add_derive(&name(), std::mem::take(&mut attributes.options));
                let body = statement().find(|token| matches!(token, TokenTree::Group(_)));
                let Some(TokenTree::Group(body)) = body else { return };
                self.read_fields(body.stream());
            }
            _ => {}
        }
    }

    fn read_fields(&mut self, body: TokenStream) {
        let first = self.fields.len();
        for part in between_commas(body) {
            let colon = part.iter().position(|token| is_sign(token, ':'));
            let colon = colon.filter(|at| part.get(at + 1).is_none_or(|next| !is_sign(next, ':')));
            let name = colon.and_then(|at| text(part[..at].last()?));
            self.fields.extend(name.map(|name| (name, Vec::new())));
            // A part with no name is the rest of a type such as `Map<K, V>`.
            if let Some((_, words)) = self.fields[first..].last_mut() {
                let written = part[colon.unwrap_or(0)..].to_vec();
                words.extend(flattened(written).filter_map(|token| text(&token)));
            }
        }
    }

    /// With `cfg_attr`, one derive can have several texts.
    fn add_derive(&mut self, name: &str, options: Vec<Vec<TokenTree>>) {
        let is_text = |option: &Vec<TokenTree>| {
            matches!(text(&option[0]).as_deref(), Some("path" | "source"))
        };
        let (texts, others): (Vec<_>, Vec<_>) = options.into_iter().partition(is_text);
        let with_others = |text| TemplateOptions::of_list(others.iter().cloned().chain([text]));
        self.add_templates(name, texts.into_iter().filter_map(with_others));
    }

    fn add_templates(&mut self, name: &str, all: impl IntoIterator<Item = TemplateOptions>) {
        let named = |options| DeclaredTemplate { name: name.to_owned(), options };
        self.templates.extend(all.into_iter().map(named));
    }
}
