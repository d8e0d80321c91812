//! What the other files of a project mean for formatting one of them.
//!
//! A partial is text if any template includes it in a `pre`, an attribute or a plain-text mail. So
//! is a block's content, if the layout or the component puts it there.

mod graph;
mod inclusions;
mod names;
mod options;
mod rust;
mod rust_names;
mod scans;
mod sources;
mod spelling;
mod walk;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use spacebars_files::dialect_of;
use spacebars_syntax::outline::TagRole;
use spacebars_syntax::{Balance, Dialect};

use self::graph::{Graph, Node};
use self::inclusions::{Inclusions, TextReason, has_markup};
use self::names::{Known, Names};
pub use self::rust::RustCache;
use self::rust::RustSource;
use self::rust_names::RustNames;
pub use self::scans::ScanCache;
use self::sources::SourceSet;
use self::spelling::key;
use self::walk::project_files;
pub use self::walk::{Unreadable, files_under, root_of};
use super::document::{Kind, ScannedText};
use super::kept::{self, Kept};
use super::spacing::{Included, Spacing, Surroundings};

pub struct Project {
    sources: SourceSet,
    /// How many of the first sources were given. Only those can be formatted.
    given: usize,
    known: Known,
    /// What is rendered where white space counts.
    texts: HashMap<Node, TextReason>,
    stripped: HashSet<Node>,
    unbalanced: HashSet<Node>,
    /// What has lines that must not be indented, or includes something that has.
    unindentable: HashSet<Node>,
    /// How the templates of each name start and end.
    summaries: HashMap<String, Included>,
}

/// How one file is to be read.
#[derive(Clone, Copy)]
pub struct Reading {
    number: usize,
    pub dialect: Dialect,
    pub balance: Balance,
    /// Whether all of it stays as it is.
    pub is_text: bool,
}

impl Project {
    /// Reads the templates under `root`, which has `rust` if it is a package. The files in `given`
    /// have that text, and need not be on disk. `dialect` overrides what extensions say.
    pub fn read(
        root: &Path,
        rust: Option<&RustSource>,
        given: &[(&Path, &str)],
        dialect: Option<Dialect>,
        scans: &mut ScanCache,
    ) -> Result<Self, Unreadable> {
        let mut sources = SourceSet::default();
        for (path, text) in given {
            sources.add_file(path, (*text).to_owned(), root);
        }
        let files = project_files(root)?;
        for path in files.iter().filter(|path| dialect_of(path).is_some()) {
            sources.file(path, root)?;
        }
        if let Some(dialect) = dialect {
            sources.all.iter_mut().for_each(|source| source.dialect = dialect);
        }
        if let Some(rust) = rust {
            sources.apply_options(rust, root, &files)?;
        }
        let rust = rust.map(|rust| RustNames::of(rust, root));
        Ok(Self::of(sources, given.len(), rust, scans))
    }

    fn of(
        sources: SourceSet,
        given: usize,
        rust: Option<RustNames>,
        scans: &mut ScanCache,
    ) -> Self {
        let mut project = Self {
            sources,
            given,
            known: Known { rust, ..Known::default() },
            texts: HashMap::new(),
            stripped: HashSet::new(),
            unbalanced: HashSet::new(),
            unindentable: HashSet::new(),
            summaries: HashMap::new(),
        };
        let all = &mut project.sources.all;
        let texts: Vec<_> = all.iter_mut().map(|source| std::mem::take(&mut source.text)).collect();
        let read = |(text, source): (_, &sources::Source)| scans.take(source, text);
        let documents: Vec<_> = texts.iter().map(String::as_str).zip(&*all).map(read).collect();

        project.learn_names(&documents);
        let mut inclusions = Inclusions::default();
        for (number, document) in documents.iter().map(Option::as_ref).enumerate() {
            inclusions.add(&project.names(number, document), &texts[number], document);
        }
        let graph = project.spread(inclusions, &documents);
        project.sum_up(&graph, &documents);
        scans.keep(&project.sources.all, documents);
        project
    }

    fn learn_names(&mut self, documents: &[Option<ScannedText>]) {
        for (number, document) in documents.iter().enumerate() {
            let defined = self.names(number, document.as_ref()).defined();
            if document.as_ref().is_some_and(ScannedText::is_handlebars) {
                self.known.inline.extend(defined.clone());
            }
            // A template inside a file is not summed up.
            self.summaries.extend(defined.iter().map(|name| (name.clone(), Included::default())));
            self.known.all.extend(defined);
        }
        for source in &mut self.sources.all {
            let file_name = source.path.as_deref().and_then(Path::file_prefix);
            let name = file_name.map(|name| key(&name.to_string_lossy()));
            source.names.extend(name.filter(|name| self.known.inline.contains(name)));
            self.known.all.extend(source.names.clone());
        }
    }

    fn names(&self, number: usize, document: Option<&ScannedText>) -> Names<'_> {
        Names::new(number, &self.sources.all[number], document, &self.known)
    }

    /// Passes what is known of each source on to what it includes, or to what includes it.
    fn spread(&mut self, inclusions: Inclusions, documents: &[Option<ScannedText>]) -> Graph {
        let Inclusions { mut graph, mut texts, through_data, open_ended, with_markup } = inclusions;
        for name in self.sources.dynamic.iter().map(|name| key(name)) {
            graph.add(&Node::Template(String::new()), &Node::Template(name.clone()));
            graph.add(&Node::Content(name), &Node::Content(String::new()));
        }
        let open_ended = graph.with_outer(open_ended).into_iter();
        texts.extend(open_ended.map(|node| (node, TextReason::OpenEnded)));
        let with_markup = graph.with_outer(with_markup);

        let those = |test: fn(&sources::Source) -> bool| {
            let found = self.sources.all.iter().enumerate().filter(|(_, source)| test(source));
            graph.with_inner(found.map(|(number, _)| Node::Source(number)).collect())
        };
        self.stripped = those(|source| source.is_stripped);
        self.unbalanced = those(|source| source.is_unbalanced);

        // Options do not pass through data, so these links come after them.
        through_data.iter().for_each(|(outer, inner)| graph.add(outer, inner));
        for (field, structs) in self.known.rust.iter().flat_map(|rust| &rust.held) {
            for number in structs.iter().flat_map(|it| self.sources.by_struct.get(it)).flatten() {
                graph.add(&Node::Field(field.clone()), &Node::Source(*number));
            }
        }
        // With no list, data may choose any template.
        if self.sources.dynamic.is_empty() {
            let any = Node::Template(String::new());
            (0..documents.len()).for_each(|number| graph.add(&any, &Node::Source(number)));
        }
        self.texts = graph.spread(texts);

        // Nothing need say that a Handlebars file is plain text, so it takes a sign of HTML.
        for (number, document) in documents.iter().enumerate() {
            let Some(document) = document.as_ref().filter(|it| it.is_handlebars()) else {
                continue;
            };
            let has_words = document.pieces.iter().any(|piece| matches!(piece.kind, Kind::Words));
            if !with_markup.contains(&Node::Source(number)) || has_words && !has_markup(document) {
                self.texts.entry(Node::Source(number)).or_insert(TextReason::NoMarkup);
            }
        }

        graph
    }

    /// What the layout of the given files depends on: the templates that they include. Handlebars
    /// indents a partial's lines, so there all that is rendered inside those counts too.
    fn included_by_given(&self, graph: &Graph, documents: &[Option<ScannedText>]) -> HashSet<Node> {
        let mut templates = HashSet::new();
        let mut indented = Vec::new();
        for (number, document) in documents[..self.given].iter().enumerate() {
            let Some(document) = document else { continue };
            let names = self.names(number, Some(document));
            names.each_piece(document, |at, regions| {
                let tag = document.tag(at).filter(|tag| tag.role == TagRole::Inclusion);
                for node in tag.iter().flat_map(|it| names.rendered_by(document.text, it, regions))
                {
                    if document.is_handlebars() {
                        indented.push(node);
                    } else if matches!(node, Node::Template(_)) {
                        templates.insert(node);
                    }
                }
            });
        }
        templates.extend(graph.with_inner(indented));
        templates
    }

    /// Whether the source, or a part of it, is one of `nodes`.
    fn has_any(&self, number: usize, document: &ScannedText, nodes: &HashSet<Node>) -> bool {
        let names = self.names(number, Some(document));
        let own = names.source.names.iter().cloned().map(Node::Template);
        let parts = (0..document.pieces.len()).filter_map(|at| names.opened_by(document, at));
        own.chain([Node::Source(number)]).chain(parts).any(|node| nodes.contains(&node))
    }

    /// Finds what each source is to the given files that include it.
    fn sum_up(&mut self, graph: &Graph, documents: &[Option<ScannedText>]) {
        let included = self.included_by_given(graph, documents);
        let mut unindentable = Vec::new();
        let mut summaries = self.summaries.clone();
        for (number, document) in documents.iter().enumerate() {
            let mut summary = Included::default();
            if let Some(document) = document {
                if !self.has_any(number, document, &included) {
                    continue;
                }
                let spacing =
                    Spacing::of(document, self.around(number, document, |_| Included::default()));
                summary = spacing.summary();
                unindentable.extend(self.kept_lines(number, &spacing));
            } else {
                unindentable.push(Node::Source(number));
            }
            for name in &self.sources.all[number].names {
                let all = summaries.entry(name.clone()).or_insert(summary);
                all.starts_at_edge &= summary.starts_at_edge;
                all.ends_in_space &= summary.ends_in_space;
            }
        }
        self.summaries = summaries;
        self.unindentable = graph.with_outer(unindentable);
    }

    /// The parts of a source whose own lines must not be indented.
    fn kept_lines(&self, number: usize, spacing: &Spacing) -> HashSet<Node> {
        let document = spacing.document;
        let names = self.names(number, Some(document));
        let is_text = self.texts.contains_key(&Node::Source(number));
        let last = document.pieces.len() - 1;
        let mut found = HashSet::new();
        names.each_piece(document, |at, regions| {
            let includes_unknown =
                document.tags[document.pieces[at].tags.clone()].iter().any(|tag| {
                    tag.role == TagRole::Inclusion
                        && !tag.shows_content()
                        && !names.is_known(&tag.name)
                });
            let has_text_lines = is_text && at < last && document.starts_line(at);
            if includes_unknown
                || has_text_lines
                || kept::has_kept_lines(document, &spacing.around.kept, at)
            {
                found.extend(regions.iter().cloned());
            }
        });
        found
    }

    fn around(
        &self,
        number: usize,
        document: &ScannedText,
        included: impl Fn(&Node) -> Included,
    ) -> Surroundings {
        let names = self.names(number, Some(document));
        let kept = Kept::of(document, |at| {
            names.opened_by(document, at).is_some_and(|content| self.texts.contains_key(&content))
                || names.may_read_content(document, at)
        });
        let mut is_stripped = false;
        let mut all = Vec::new();
        names.each_piece(document, |at, regions| {
            is_stripped |= regions.last().is_some_and(|region| self.stripped.contains(region));
            let tag = document.tag(at).filter(|tag| tag.role == TagRole::Inclusion);
            let rendered = tag.map(|tag| names.rendered_by(document.text, tag, regions));
            let each = rendered.iter().flatten().map(&included);
            all.push(
                each.reduce(|one, other| if one.can_be_indented { other } else { one })
                    .unwrap_or_default(),
            );
        });
        Surroundings { kept, included: all, is_stripped }
    }

    /// How the file at `path` is to be read, unless it was not given.
    pub fn reading(&self, path: &Path) -> Option<Reading> {
        let number = *self.sources.by_path.get(path).filter(|number| **number < self.given)?;
        let node = Node::Source(number);
        let is_unbalanced = self.unbalanced.contains(&node);
        Some(Reading {
            number,
            dialect: self.sources.all[number].dialect,
            balance: if is_unbalanced { Balance::Unchecked } else { Balance::Checked },
            is_text: self.texts.contains_key(&node),
        })
    }

    /// Why the file at `path` is text, if it is.
    pub fn why_text(&self, path: &Path) -> Option<String> {
        let own = self.reading(path)?.number;
        let shown = |number: usize| match &self.sources.all[number].path {
            Some(path) => path.file_name().unwrap_or_default().to_string_lossy(),
            None => "a template in Rust source".into(),
        };
        Some(match *self.texts.get(&Node::Source(own))? {
            TextReason::Plain(number) if number == own => {
                "it is plain text or XML, or turns formatting off".to_owned()
            }
            TextReason::Plain(number) | TextReason::PlacedBy(number) => {
                format!("{} may render it where white space counts", shown(number))
            }
            TextReason::Broken(number) => {
                format!("{} may render it, and cannot be followed", shown(number))
            }
            TextReason::OpenEnded => "a `pre` or the like spans several files".to_owned(),
            TextReason::NoMarkup => "it shows no sign of HTML".to_owned(),
        })
    }

    /// What the other files mean for `document`, which is a text of the file of `reading`.
    pub fn surroundings(&self, reading: Reading, document: &ScannedText) -> Surroundings {
        self.around(reading.number, document, |node| {
            let can_be_indented = !self.unindentable.contains(node);
            match node {
                Node::Template(name) => {
                    (self.summaries.get(name)).map_or_else(Included::default, |summary| Included {
                        can_be_indented,
                        ..*summary
                    })
                }
                _ => Included { can_be_indented, ..Included::default() },
            }
        })
    }

    /// Takes every file as one with `check_balance = false`.
    pub fn allow_unbalanced(&mut self) {
        self.unbalanced.extend((0..self.sources.all.len()).map(Node::Source));
    }
}
