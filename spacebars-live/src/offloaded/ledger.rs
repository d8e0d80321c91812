//! What a session has handed over to its page.
//!
//! Its renders hold a reference in place of each piece of HTML. The reply that first has one also
//! has the effect `["keep", NUMBER, [REFERENCE, HTML], …]`, in which `[REFERENCE]` alone says that
//! a piece is no longer used. The page answers with the newest number that it has. Only then is the
//! HTML forgotten, so a socket that drops loses none.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, Weak};

use super::content::{OffloadedContent, Reference};
use crate::json::Array;
use crate::lock::lock;
use crate::view::wire::value_html;

thread_local! {
    /// That of the session which is rendering on this thread.
    static CURRENT: RefCell<Option<Ledger>> = const { RefCell::new(None) };
}

#[derive(Default)]
pub(crate) struct Ledger {
    /// The newest that has been given.
    last: Option<Reference>,
    /// The oldest first.
    pieces: Vec<(Reference, Weak<Mutex<OffloadedContent>>)>,
    /// What the page has not been told: new HTML, and the end of old.
    news: Vec<(Reference, Option<Arc<str>>)>,
}

/// Gives the thread back the ledger that it had, also after a panic.
struct Turn<'a> {
    ledger: &'a mut Option<Ledger>,
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        *self.ledger = CURRENT.replace(self.ledger.take());
    }
}

/// Runs `work` with `ledger` as the thread's.
fn with_current<R>(ledger: &mut Option<Ledger>, work: impl FnOnce() -> R) -> R {
    *ledger = CURRENT.replace(ledger.take());
    let _turn = Turn { ledger };
    work()
}

/// Runs a render whose text is not for the page, so that it makes the server keep no HTML.
pub(crate) fn aside<R>(render: impl FnOnce() -> R) -> R {
    with_current(&mut None, render)
}

pub(super) fn is_session_rendering() -> bool {
    CURRENT.with_borrow(Option::is_some)
}

/// Whether the session that is rendering has given `reference`.
pub(super) fn has_given(reference: Reference) -> bool {
    let last = CURRENT.with_borrow(|ledger| ledger.as_ref()?.last);
    last.is_some_and(|last| last.session == reference.session)
}

/// Has the session that is rendering send `html`. Nothing if there is none.
pub(super) fn enter(content: &Arc<Mutex<OffloadedContent>>, html: &Arc<str>) -> Option<Reference> {
    CURRENT.with_borrow_mut(|ledger| {
        let ledger = ledger.as_mut()?;
        let random = || Reference { session: RandomState::new().hash_one(()) as u32, number: 0 };
        let last = ledger.last.get_or_insert_with(random);
        last.number += 1;
        ledger.pieces.push((*last, Arc::downgrade(content)));
        ledger.news.push((*last, Some(html.clone())));
        Some(*last)
    })
}

impl Ledger {
    /// Runs a render of the session.
    pub fn during<R>(&mut self, render: impl FnOnce() -> R) -> R {
        let dropped = self.pieces.extract_if(.., |(_, content)| content.strong_count() == 0);
        self.news.extend(dropped.map(|(reference, _)| (reference, None)));
        let mut ledger = Some(std::mem::take(self));
        let result = with_current(&mut ledger, render);
        *self = ledger.unwrap_or_default();
        result
    }

    /// The HTML that is still to be sent, by its reference.
    pub fn unsent(&self) -> HashMap<String, Arc<str>> {
        let piece = |(reference, html): &(Reference, Option<Arc<str>>)| {
            Some((reference.to_string(), html.clone()?))
        };
        self.news.iter().filter_map(piece).collect()
    }

    /// The JSON of the effect that brings the page up to date, unless it is.
    pub fn take_news(&mut self) -> Option<String> {
        let last = self.last.filter(|_| !self.news.is_empty())?;
        let mut effect = Array::new();
        effect.push("keep");
        effect.push(last.number);
        for (reference, html) in std::mem::take(&mut self.news) {
            match html {
                Some(html) => effect.push((reference.to_string(), &*value_html(&html))),
                None => effect.push([reference.to_string()]),
            }
        }
        Some(effect.finish())
    }

    /// Sends again whatever may have been lost with a socket.
    pub fn repeat(&mut self) {
        for (reference, content) in &self.pieces {
            let html = content.upgrade().and_then(|content| lock(&content).html.clone());
            self.news.extend(html.map(|html| (*reference, Some(html))));
        }
    }

    /// Forgets the HTML up to `number`, which the page has.
    pub fn forget(&mut self, number: u64) {
        let kept = self.pieces.iter().take_while(|(reference, _)| reference.number <= number);
        for content in kept.filter_map(|(_, content)| content.upgrade()) {
            let mut content = lock(&content);
            if !content.is_needed {
                content.html = None;
            }
        }
    }
}
