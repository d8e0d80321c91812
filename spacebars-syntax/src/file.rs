//! A parsed file and the templates in it.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use crate::ast::{Body, FixedText, Inlines, Piece, Tag, TagKind};
use crate::meteor::{self, MeteorKind};
use crate::parse;
use crate::weight::{BYTE, NODE, Weight};
use crate::{Diagnostic, Dialect, FileId, Result, Sources, Span, with_room};

/// One template, ready to be lowered.
#[derive(Clone, Debug)]
pub struct Template {
    pub(crate) body: Arc<Body>,
    /// The inline partials beside it in its file.
    pub(crate) siblings: Inlines,
    /// The memory that its file took to parse.
    pub(crate) weight: Weight,
    /// The most `..` that one path of the file may hold.
    pub(crate) reach: usize,
}

impl Template {
    /// The file that it is written in.
    pub fn file(&self) -> FileId {
        self.body.end.file
    }

    /// Where it ends.
    pub fn end(&self) -> Span {
        self.body.end
    }
}

/// The `<head>` and `<body>` elements of any number of Meteor files.
#[derive(Clone, Debug, Default)]
pub struct Page {
    heads: Vec<Arc<Body>>,
    /// Each `<body>` with its attributes.
    bodies: Vec<(Arc<Body>, Arc<Body>)>,
    reach: usize,
    weight: Weight,
}

/// What becomes of a file with mistakes in its tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Faults {
    /// The first is its error.
    Reported,
    /// The rest of it is read, as an editor needs it while its user types.
    #[cfg(feature = "editor")]
    Skipped,
}

/// A parsed file.
#[derive(Debug)]
pub struct File {
    id: FileId,
    dialect: Dialect,
    /// The file as plain markup, unless it has a `<template name>`.
    whole: Option<Arc<Body>>,
    named: Vec<(String, Span, Arc<Body>)>,
    /// Where each name is in `named`.
    places: HashMap<String, usize>,
    /// Its heads and bodies. A file that is only included may break their rules.
    page: Result<Page>,
    reach: usize,
    weight: Weight,
}

impl File {
    /// Parses the tags of `file`. Its HTML is checked when it is lowered.
    ///
    /// # Errors
    ///
    /// The first mistake in the file.
    pub fn parse(sources: &Sources, file: FileId, dialect: Dialect) -> Result<Self> {
        Self::parse_with(sources, file, dialect, Faults::Reported)
    }

    /// As [`Self::parse`], with a choice of what becomes of mistakes.
    ///
    /// # Errors
    ///
    /// The first mistake that is not skipped.
    pub fn parse_with(
        sources: &Sources,
        file: FileId,
        dialect: Dialect,
        faults: Faults,
    ) -> Result<Self> {
        let text = sources.text(file);
        let reach = reach(text);

        let mut sections = Vec::new();
        match (dialect, faults) {
            (Dialect::Handlebars, _) => {}
            (_, Faults::Reported) => meteor::read(text, file, &mut sections)?,
            #[cfg(feature = "editor")]
            (_, Faults::Skipped) => sections = meteor::read_mended(text, file),
        }
        let parse = match faults {
            Faults::Reported => parse::parse,
            #[cfg(feature = "editor")]
            Faults::Skipped => parse::parse_mended,
        };
        let weight = Cell::new(Weight(text.len() * BYTE + sections.len() * NODE));
        let parse = |span| with_room(|| parse(text, span, dialect, &weight));
        let mut named = Vec::new();
        let mut places = HashMap::new();
        let mut page = Page { reach, ..Page::default() };
        for section in sections {
            let body = parse(section.contents)?;
            match section.kind {
                MeteorKind::Head => page.heads.push(body),
                MeteorKind::Body => page.bodies.push((parse(section.attributes)?, body)),
                MeteorKind::Template(name) => {
                    named.push((name.clone(), section.start_tag, body));
                    if let Some(first) = places.insert(name.clone(), named.len() - 1) {
                        let error = Diagnostic::new(
                            section.start_tag,
                            format!("there are two templates named `{name}`"),
                        );
                        return Err(error
                            .also(named[first].1, "the first is here")
                            .help("rename one of them"));
                    }
                }
            }
        }
        let whole = named.is_empty().then(|| parse(Span::new(file, 0, text.len()))).transpose()?;
        page.weight = weight.get();
        Ok(Self {
            weight: weight.get(),
            id: file,
            dialect,
            whole,
            named,
            places,
            page: page.require_static_head(),
            reach,
        })
    }

    /// The name of every `<template name>` in `text`, up to any fault. Tags are not parsed.
    pub fn names(text: &str) -> Vec<String> {
        let name = |section: meteor::Section| match section.kind {
            MeteorKind::Template(name) => Some(name),
            MeteorKind::Head | MeteorKind::Body => None,
        };
        // The fault is reported if the file is loaded for one of these names.
        meteor::read_mended(text, FileId::NONE).into_iter().filter_map(name).collect()
    }

    /// Its text among the sources.
    pub fn id(&self) -> FileId {
        self.id
    }

    /// About how many bytes parsing it took.
    pub fn weight(&self) -> usize {
        self.weight.0
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The `<template name>` that `span` lies in. The rest of a Meteor file is its `body`.
    pub fn template_at(&self, span: Span) -> Option<&str> {
        let before = self.named.partition_point(|(_, start, _)| start.start <= span.start);
        let around = self.named[..before].last().filter(|(.., body)| span.start <= body.end.start);
        around.map(|(name, ..)| name.as_str()).or(self.whole.is_none().then_some("body"))
    }

    /// Each name that a Handlebars file includes.
    pub fn partials(&self) -> Vec<(String, Span)> {
        let is_handlebars = |_: &&Arc<Body>| self.dialect == Dialect::Handlebars;
        let mut unsearched: Vec<Arc<Body>> =
            self.whole.iter().filter(is_handlebars).cloned().collect();
        let mut names = Vec::new();
        while let Some(body) = unsearched.pop() {
            let paths = tags(&body).filter_map(|tag| match &tag.kind {
                TagKind::Inclusion(inclusion) => inclusion.call.path(),
                _ => None,
            });
            names.extend(paths.map(|path| (path.template_name().to_owned(), path.span)));
            unsearched.extend(body.inlines.iter().map(|(_, inline)| inline.clone()));
            unsearched.extend(tags(&body).flat_map(branches));
        }
        names
    }

    /// Its templates, heads and bodies.
    pub(crate) fn bodies(&self) -> Vec<Arc<Body>> {
        let named = self.named.iter().map(|(.., body)| body);
        let page = self.page.iter().filter(|_| self.whole.is_none());
        let of_page =
            page.flat_map(|page| page.heads.iter().chain(page.bodies.iter().map(|(_, body)| body)));
        self.whole.iter().chain(named).chain(of_page).cloned().collect()
    }

    /// The start tag of the `<template name>` called `name`.
    pub fn start_tag(&self, name: &str) -> Option<Span> {
        self.places.get(name).map(|at| self.named[*at].1)
    }

    fn template(&self, body: &Arc<Body>) -> Template {
        let siblings = self.whole.as_ref().map(|whole| whole.inlines.clone()).unwrap_or_default();
        Template { body: body.clone(), siblings, weight: self.weight, reach: self.reach }
    }

    /// The whole file as one template, unless it has a `<template name>`.
    pub fn whole(&self) -> Option<Template> {
        self.whole.as_ref().map(|body| self.template(body))
    }

    /// The `<template name>` called `name`.
    pub fn named(&self, name: &str) -> Option<Template> {
        self.places.get(name).map(|at| self.template(&self.named[*at].2))
    }

    /// Every `<template name>` and inline partial: what the `name` option chooses from.
    pub fn fragments(&self) -> Vec<(String, Template)> {
        let mut all: Vec<(String, Arc<Body>)> =
            self.named.iter().map(|(name, _, body)| (name.clone(), body.clone())).collect();
        let mut unsearched: Vec<Arc<Body>> = self.whole.iter().cloned().collect();
        while let Some(body) = unsearched.pop() {
            all.extend(body.inlines.iter().cloned());
            unsearched.extend(body.inlines.iter().map(|(_, inline)| inline.clone()));
            unsearched.extend(tags(&body).flat_map(branches));
        }
        all.into_iter().map(|(name, body)| (name, self.template(&body))).collect()
    }

    /// The file's heads and bodies.
    ///
    /// # Errors
    ///
    /// A head holds a tag.
    pub fn page(&self) -> Result<Page> {
        self.page.clone()
    }

    /// Everything in the file that can be rendered.
    ///
    /// # Errors
    ///
    /// A head holds a tag.
    pub fn templates(&self) -> Result<Vec<Template>> {
        if let Some(whole) = self.whole() {
            return Ok(vec![whole]);
        }
        Ok(self
            .named
            .iter()
            .map(|(_, _, body)| self.template(body))
            .chain(self.page()?.template())
            .collect())
    }
}

fn tags(body: &Body) -> impl Iterator<Item = &Tag> {
    body.nodes.iter().filter_map(|node| match node {
        Piece::Tag(tag) => Some(&**tag),
        Piece::Text(_) => None,
    })
}

fn branches(tag: &Tag) -> Vec<Arc<Body>> {
    tag.bodies().into_iter().cloned().collect()
}

/// An upper bound on the `..` in one path: the longest run of them in any tag.
fn reach(text: &str) -> usize {
    if !text.contains("..") {
        return 0;
    }
    let in_tags = text.split("{{").skip(1).map(|tag| tag.split("}}").next().unwrap_or(tag));
    let words =
        in_tags.filter(|tag| tag.contains("..")).flat_map(|tag| tag.split([' ', '\n', '=', '(']));
    let paths = words.filter(|word| !word.contains(['"', '\'']));
    paths.map(|word| word.split('/').filter(|step| step.contains("..")).count()).max().unwrap_or(0)
}

impl Page {
    fn require_static_head(self) -> Result<Self> {
        let first_tag = self.heads.iter().flat_map(|head| tags(head)).next().map(|tag| tag.span);
        match first_tag {
            Some(span) => Err(Diagnostic::new(span, "a Meteor file's `<head>` cannot hold tags")
                .help(
                    "write a whole document, from `<!DOCTYPE html>` on, to fill the head with data",
                )),
            None => Ok(self),
        }
    }

    /// Adds the heads and bodies of `other` after these.
    pub fn join(&mut self, other: Self) {
        self.heads.extend(other.heads);
        self.bodies.extend(other.bodies);
        self.reach = self.reach.max(other.reach);
        self.weight.0 += other.weight.0;
    }

    /// The document that holds every head and body, or nothing if there are none.
    pub fn template(&self) -> Option<Template> {
        let end = self.bodies.first().map(|(_, body)| body).or(self.heads.first())?.end;
        let text = |text: &str| {
            Piece::Text(FixedText {
                text: text.to_owned(),
                file: end.file,
                pieces: vec![(0, end.start)],
                foreign: None,
            })
        };
        let part = |body: &Arc<Body>| {
            Piece::Tag(Box::new(Tag { kind: TagKind::Part(body.clone()), span: body.end }))
        };
        let mut nodes = vec![text("<!DOCTYPE html><html><head>")];
        nodes.extend(self.heads.iter().map(part));
        nodes.push(text("</head><body "));
        nodes.extend(self.bodies.iter().map(|(attributes, _)| part(attributes)));
        nodes.push(text(" >"));
        nodes.extend(self.bodies.iter().map(|(_, body)| part(body)));
        nodes.push(text("</body></html>"));
        let body = Body { nodes, inlines: Default::default(), dialect: Dialect::Spacebars, end };
        Some(Template {
            body: Arc::new(body),
            siblings: Inlines::default(),
            weight: self.weight,
            reach: self.reach,
        })
    }
}
