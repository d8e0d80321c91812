//! Looks at one place of a template, from each page that renders it.

use std::ops::Range;
use std::path::Path;

use spacebars_files::Library;
use spacebars_syntax::inspection::{Inspection, Sighting};
use spacebars_syntax::{Dialect, File, Options, Span, inspect};

use super::meaning::{Answers, Evaluator};
use super::templates::{Templates, key_of};
use crate::index::{Index, Packages};

/// What stands in for the rest of a word that is being typed. A variant needs a capital, and a
/// word after keywords must be one too.
const STAND_INS: [&str; 3] = ["x", "X", "x=x"];

/// Whether the word at the cursor is finished.
#[derive(Clone, Copy, PartialEq)]
pub enum Wording {
    Whole,
    Begun,
}

/// What one page makes of the place.
struct PageView {
    /// Absent if no page renders it.
    page: Option<usize>,
    inspection: Inspection,
}

pub struct Look {
    views: Vec<PageView>,
    pub dialect: Dialect,
    /// The `<template name>` that the place is in, or the name of its file.
    template_name: Option<String>,
}

/// What would close the tag that `before` ends in, if it ends in one.
fn closing(before: &str) -> Option<String> {
    let start = before.rfind("{{")?;
    let mut open = Vec::new();
    let mut rest = before[start..].chars().peekable();
    while let Some(c) = rest.next() {
        match (c, open.last()) {
            (_, Some(last)) if *last == c => drop(open.pop()),
            (_, Some('"' | '\'')) => {}
            ('"' | '\'', _) => open.push(c),
            ('(', _) => open.push(')'),
            ('[', _) => open.push(']'),
            ('}', _) if rest.peek() == Some(&'}') => return None,
            _ => {}
        }
    }
    let braces = if before[..start].ends_with('{') { "}}}" } else { "}}" };
    Some(open.into_iter().rev().chain(braces.chars()).collect())
}

/// Texts in which the tag at `offset` may parse: as it is, or closed right after its word.
fn attempts(text: &str, offset: usize, wording: Wording) -> Vec<String> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (before, after) = text.split_at(offset);
    let Some(closing) = closing(before) else { return Vec::new() };
    let (word_end, rest) = after.split_at(after.len() - after.trim_start_matches(is_word).len());
    let stand_ins = if wording == Wording::Whole { &[""][..] } else { &STAND_INS };
    let with = |end: &str| -> Vec<String> {
        let text = |stand_in: &&str| {
            let (middle, value) = stand_in.split_at(stand_in.len().min(1));
            format!("{before}{middle}{word_end}{value}{end}{rest}")
        };
        stand_ins.iter().map(text).collect()
    };
    [with(""), with(&closing)].concat()
}

/// What the pages with these `numbers` make of some `bytes` of the text of the file at `path`.
fn views(
    templates: &mut Templates,
    numbers: &[usize],
    path: &Path,
    bytes: impl Fn(&str) -> Range<usize>,
    leads_there: &dyn Fn(&str) -> bool,
) -> Vec<PageView> {
    let library = &mut templates.mended;
    let view = |number: &usize| {
        let page = &templates.pages[*number];
        let template = page.open(library)?;
        let file = library.with_file(path, page.dialect_of(path), |file, _| file.id()).ok()?;
        let Range { start, end } = bytes(library.sources.text(file));
        let place = Span::new(file, start, end);
        let inspection = inspect(&template, &page.options.lowering, library, place, leads_there);
        (!inspection.sightings.is_empty()).then_some(PageView { page: Some(*number), inspection })
    };
    numbers.iter().filter_map(view).collect()
}

impl Look {
    /// The place at the byte `offset` of `text`, which the file at `path` has in the editor.
    ///
    /// The library is left with a text whose tag there is whole. All before the place is the same.
    pub fn at(
        templates: &mut Templates,
        path: &Path,
        text: &str,
        offset: usize,
        wording: Wording,
    ) -> Option<Self> {
        let (numbers, names) = templates.ways_to(path);
        let leads_there = |name: &str| names.contains(key_of(name));
        let first = numbers.first().map(|at| templates.pages[*at].dialect_of(path));
        let dialect = first.unwrap_or_else(|| templates.dialect_of(path));
        let library = &mut templates.mended;
        attempts(text, offset, wording).iter().find(|attempt| {
            library.edit(path, attempt);
            library.with_file(path, dialect, |file, _| file.has_tag_at(offset)).unwrap_or(false)
        })?;
        let mut views = views(templates, &numbers, path, |_| offset..offset, &leads_there);
        let library = &mut templates.mended;
        library.start_page();
        let file = library.with_file(path, dialect, |file, _| file.id()).ok()?;
        let template_name = library.template_at(Span::new(file, offset, offset)).map(str::to_owned);
        if views.is_empty() {
            let inspections = alone(library, path, dialect, offset).into_iter();
            views.extend(inspections.map(|inspection| PageView { page: None, inspection }));
        }
        (!views.is_empty()).then_some(Self { views, dialect, template_name })
    }

    /// Each word of the file at `path` that includes or opens something whose name `is_wanted`.
    /// It may have other inclusions too.
    pub fn at_inclusions(
        templates: &mut Templates,
        path: &Path,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Option<Self> {
        let (numbers, names) = templates.ways_to(path);
        let leads_there = |name: &str| is_wanted(name) || names.contains(key_of(name));
        let views = views(templates, &numbers, path, |text| 0..text.len(), &leads_there);
        let dialect = templates.dialect_of(path);
        (!views.is_empty()).then_some(Self { views, dialect, template_name: None })
    }

    /// What is the same for every page can be read from this one.
    pub fn first(&self) -> &Sighting {
        &self.views[0].inspection.sightings[0]
    }

    /// Each time that the place is rendered, with what can work out its types there.
    pub fn sightings<'a>(
        &'a self,
        index: &'a Index,
        packages: &'a Packages,
        answers: &'a Answers,
        templates: &'a Templates,
    ) -> Vec<(Evaluator<'a>, &'a Sighting)> {
        let package = packages.position(&templates.root);
        let mut all = Vec::new();
        for PageView { page, inspection } in &self.views {
            let page = page.map(|number| &templates.pages[number]);
            let name = self.template_name.as_deref();
            let evaluator = Evaluator::new(index, answers, package, page, inspection, name);
            all.extend(inspection.sightings.iter().map(|sighting| (evaluator.clone(), sighting)));
        }
        all
    }
}

/// What the file at `path` alone tells of the place at `offset`.
fn alone(library: &mut Library, path: &Path, dialect: Dialect, offset: usize) -> Vec<Inspection> {
    let read = |file: &File, library: &mut Library| {
        let place = Span::new(file.id(), offset, offset);
        let fragments = file.fragments().into_iter().map(|(_, template)| template);
        let mut all = file.templates().unwrap_or_default().into_iter().chain(fragments);
        all.find_map(|template| {
            let is_around = template.end().end >= offset;
            let found = is_around
                .then(|| inspect(&template, &Options::default(), library, place, &|_| false));
            found.filter(|found| !found.sightings.is_empty())
        })
    };
    library.with_file(path, dialect, read).into_iter().flatten().collect()
}
