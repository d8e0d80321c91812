//! Which providers there are, and which of them computes a meaning.

use std::cell::Cell;

use spacebars_syntax::fingerprint::{BUILTINS, Meaning, Mention, Reach};

use super::request::{Provide, Reply, Request};
use crate::buffer::Buffer;
use crate::helper::resolve::{Facts, Helper, Home};

/// What the providers of one scope compute.
pub struct Offers {
    pub scope: usize,
    pub entries: &'static [Entry],
}

pub struct Entry {
    pub key: u64,
    pub mentions: &'static [Mention<&'static str>],
    /// The scopes whose variables it reads.
    pub needs: &'static [usize],
    pub inner: Inner,
}

/// The scope that an entry opens.
#[derive(Clone, Copy)]
pub enum Inner {
    None,
    /// It can also be opened vacuously, to reach what does not read its variables.
    Open(&'static Offers),
    Closed(&'static Offers),
    /// The scope of a template that includes itself.
    Again(usize),
}

/// What rustc found for a name.
pub struct Known {
    name: &'static str,
    template: Option<&'static str>,
    reach: Reach,
    facts: Option<Facts>,
}

impl Known {
    pub fn of<H: Helper>(
        name: &'static str,
        template: Option<&'static str>,
        reach: Reach,
        _: H,
    ) -> Self {
        Self { name, template, reach, facts: H::FACTS }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Helpers<'a>(pub &'a [Known]);

/// What a name means, beyond its key: the helper, its template, and the context that it reads.
type Bearing<'a> = (&'a str, Option<&'a str>, Option<u64>);

impl Helpers<'_> {
    /// The helper that `mention` finds, as far as the compiled template has looked for it.
    pub fn find(self, mention: &Mention<impl AsRef<str>>) -> Option<Facts> {
        let reach = mention.reach.max(Reach::Bare);
        let row = |template| {
            self.0.iter().find(|row| {
                (row.name, row.template, row.reach) == (mention.name.as_ref(), template, reach)
            })
        };
        let facts =
            row(mention.template.as_ref().map(AsRef::as_ref)).or_else(|| row(None))?.facts?;
        let is_found = match mention.reach {
            Reach::Called => true,
            Reach::Bare => facts.is_bare,
            Reach::Own => facts.is_bare && facts.home != Home::Free,
        };
        is_found.then_some(facts)
    }

    fn bearings(self, mentions: &[Mention<impl AsRef<str>>]) -> Vec<Bearing<'_>> {
        let mut bearings = Vec::new();
        for mention in mentions {
            let (name, is_call) = (mention.name.as_ref(), mention.reach == Reach::Called);
            match self.find(mention) {
                Some(facts) => {
                    let template =
                        mention.template.as_ref().filter(|_| facts.home == Home::Template);
                    bearings.push((
                        name,
                        template.map(AsRef::as_ref),
                        (is_call && facts.reads_context).then_some(mention.context),
                    ));
                }
                // It is a method of the context, or the data after all.
                None if is_call && !BUILTINS.contains(&name) => {
                    bearings.push(("", None, Some(mention.context)))
                }
                None => {}
            }
        }
        bearings
    }
}

/// An open scope, with those around it.
#[derive(Clone, Copy)]
pub(super) struct Frame<'f> {
    pub offers: &'static Offers,
    pub provide: Provide<'f>,
    /// The scopes around its providers that were opened vacuously.
    pub vacuous: &'f [usize],
    pub outer: Option<&'f Frame<'f>>,
}

/// The way to a provider: entries to open vacuously, and then its own.
pub(super) struct Route<'f> {
    from: &'f Frame<'f>,
    path: Vec<usize>,
    pub inner: Inner,
    pub vacuous: Vec<usize>,
}

impl<'f> Frame<'f> {
    pub fn all(&'f self) -> impl Iterator<Item = &'f Frame<'f>> {
        std::iter::successors(Some(self), |frame| frame.outer)
    }

    /// The way to the provider of `meaning`: in an open scope if it can be, and then the innermost.
    pub fn route(&'f self, meaning: &Meaning, helpers: Helpers<'_>) -> Option<Route<'f>> {
        let wanted = helpers.bearings(&meaning.mentions);
        let reads_context = wanted.iter().any(|(.., context)| context.is_some());
        let fits = |entry: &Entry, vacuous: &[usize]| {
            entry.key == meaning.key
                && (vacuous.is_empty()
                    || !reads_context && !entry.needs.iter().any(|scope| vacuous.contains(scope)))
                && helpers.bearings(entry.mentions) == wanted
        };
        let mut ahead: std::collections::VecDeque<_> = self
            .all()
            .map(|from| {
                (
                    from.offers,
                    Route {
                        from,
                        path: Vec::new(),
                        inner: Inner::None,
                        vacuous: from.vacuous.to_vec(),
                    },
                )
            })
            .collect();
        while let Some((offers, mut route)) = ahead.pop_front() {
            if let Some(at) = offers.entries.iter().position(|entry| fits(entry, &route.vacuous)) {
                route.path.push(at);
                return Some(Route { inner: offers.entries[at].inner, ..route });
            }
            for (at, entry) in offers.entries.iter().enumerate() {
                if let Inner::Open(inner) = entry.inner {
                    let (path, vacuous) = (
                        [&route.path[..], &[at]].concat(),
                        [&route.vacuous[..], &[inner.scope]].concat(),
                    );
                    ahead.push_back((inner, Route { path, vacuous, ..route }));
                }
            }
        }
        None
    }
}

impl Route<'_> {
    pub fn ask(&self, request: &Request<'_>, buffer: &mut Buffer<'_>) {
        follow(self.from.provide, &self.path, request, buffer);
    }
}

fn follow(provide: Provide<'_>, path: &[usize], request: &Request<'_>, buffer: &mut Buffer<'_>) {
    match path {
        [] => {}
        [own] => provide(*own, request, buffer),
        [first, rest @ ..] => {
            let reply = Reply::Vacuous(&|buffer, provide| follow(provide, rest, request, buffer));
            provide(
                *first,
                &Request { literals: &[], reply, is_refused: &Cell::default(), ..*request },
                buffer,
            );
        }
    }
}
