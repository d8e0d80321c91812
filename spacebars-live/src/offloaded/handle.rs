//! The value that a view holds in place of the HTML.

use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, Once};

use spacebars_core::buffer::{Buffer, Cursor};
use spacebars_core::error::ErrorInternals;
#[cfg(feature = "fluent")]
use spacebars_core::fluent;
use spacebars_core::regions::take_unready;
use spacebars_core::template::{About, Compiled, Content, render_apart, write};
use spacebars_core::{Error, Template, escape};
use spacebars_shared::media::Media;

use super::content::OffloadedContent;
use super::ledger;
use crate::action::Bindings;
use crate::action::owner::Subject;
use crate::lock::lock;

const HAS_ACTIONS: &str = "an `Offloaded` is rendered only once, so it can hold no binding and no \
    `Child`; put those into the template that includes it";
const FORGOTTEN: &str = "this `Offloaded` has been sent to its page and forgotten, so only that \
    page can show it, with `{{> name}}` between elements; keep what else needs it in another field";
const FOREIGN: &str = "this `Offloaded` belongs to another page; share the data, and let each \
    page make its own `Offloaded` of that";

/// HTML that is rendered once, sent to the page, and then forgotten by the server.
///
/// Show it with `{{> name}}`. The browser keeps it for as long as the view keeps this value, so
/// it can be hidden, moved or shown twice. Only a page of `Live` forgets anything.
///
/// ```
/// use spacebars::live::{Keyed, Offloaded, Rows};
/// use spacebars::template;
///
/// #[derive(Keyed)]
/// struct Line { id: u32, body: Offloaded }
///
/// let mut lines = Rows::new(500);
/// let text = "Fish & chips";
/// lines.append([Line { id: 1, body: Offloaded::new(&template!("<i>{{text}}</i>"))? }]);
/// let page = template!("{{#each lines}}<p>{{> body}}</p>{{/each}}");
/// assert_eq!(page.render()?, "<p><i>Fish &amp; chips</i></p>");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub struct Offloaded(Arc<Mutex<OffloadedContent>>);

impl Offloaded {
    /// Renders `template`.
    ///
    /// # Errors
    ///
    /// As [`Template::render`], or the template has a binding or a `Child`.
    pub fn new(template: &impl Template) -> Result<Self, Error> {
        let mut html = String::new();
        // As that of a page which has no actions, this render fails at a binding.
        let render = || {
            Bindings::new(0).gather(Subject::of(&()), |status| {
                write(template, &mut Buffer::new(&mut html, status));
                status.result()?;
                take_unready(status)
            })
        };
        #[cfg(feature = "fluent")]
        let (rendered, has_messages) = fluent::noting_messages(render);
        #[cfg(not(feature = "fluent"))]
        let rendered = { render }();
        if !rendered
            .is_ok_and(|(unready, bindings)| unready.is_empty() && bindings.children.is_empty())
        {
            render_apart(template)?;
            return Err(Error::data(HAS_ACTIONS));
        }
        if !template.__about().is_markup() {
            html = escape(&html).to_string();
        }
        static MADE: AtomicU64 = AtomicU64::new(0);
        Ok(Self::of(OffloadedContent {
            origin: MADE.fetch_add(1, Relaxed),
            html: Some(html.into()),
            reference: None,
            is_needed: false,
            #[cfg(feature = "fluent")]
            language: has_messages.then(|| super::language::RenderedIn::of(template)),
        }))
    }

    fn of(content: OffloadedContent) -> Self {
        // What a render makes does not outlast it, so the page cannot be left to keep that.
        let is_needed = ledger::is_session_rendering();
        Self(Arc::new(Mutex::new(OffloadedContent { is_needed, ..content })))
    }

    fn origin(&self) -> u64 {
        lock(&self.0).origin
    }

    /// The value that a render records: the HTML, or a session's reference to it.
    fn record(&self, buffer: &mut Buffer<'_>) {
        let mut content = lock(&self.0);
        #[cfg(feature = "fluent")]
        if let Some(language) = &content.language {
            // Only the server can take the isolation marks out.
            if !fluent::may_have_marks(buffer) {
                drop(content);
                return self.write(buffer);
            }
            language.require_as_page().unwrap_or_else(|error| buffer.status.fail(error));
        }
        if let (None, false, Some(html)) = (content.reference, content.is_needed, &content.html) {
            content.reference = ledger::enter(&self.0, html);
        }
        match (content.reference, &content.html) {
            (Some(reference), _) if ledger::has_given(reference) => {
                buffer.push(&reference.to_string());
            }
            (None, Some(html)) => buffer.push(html),
            _ => buffer.status.fail(Error::data(FOREIGN)),
        }
    }

    fn write(&self, buffer: &mut Buffer<'_>) {
        let mut content = lock(&self.0);
        let Some(html) = content.html.clone() else {
            return buffer.status.fail(Error::data(FORGOTTEN));
        };
        if !content.is_needed && ledger::is_session_rendering() {
            content.is_needed = true;
            static WARNING: Once = Once::new();
            WARNING.call_once(|| {
                #[cfg(feature = "axum")]
                log::warn!(
                    target: "spacebars",
                    "the server keeps an `Offloaded` that is used as text; show it with \
                     `{{{{> name}}}}`, between elements"
                );
            });
        }
        #[cfg(feature = "fluent")]
        if let Some(language) = &content.language {
            language.require_as_page().unwrap_or_else(|error| buffer.status.fail(error));
            return buffer.push(&fluent::fit_marks(&html, buffer));
        }
        buffer.push(&html);
    }
}

impl Template for Offloaded {}

impl Compiled for Offloaded {
    fn __about(&self) -> &'static About {
        static ABOUT: About = About::new(0, Media::Html);
        &ABOUT
    }

    fn __write(&self, cursor: &mut Cursor<'_, '_>, _: Content<'_>) {
        cursor.with(|buffer| self.write(buffer));
    }

    fn __record(&self, cursor: &mut Cursor<'_, '_>, _: Content<'_>) {
        cursor.with(|buffer| buffer.as_one_value(|buffer| self.record(buffer)));
    }
}

/// Until a page has shown it, each clone can go to a page of its own, as through a channel.
impl Clone for Offloaded {
    fn clone(&self) -> Self {
        match &*lock(&self.0) {
            content @ OffloadedContent { html: Some(_), reference: None, .. } => {
                Self::of(content.clone())
            }
            _ => Self(self.0.clone()),
        }
    }
}

/// One is equal to its clones, and to no other, since the HTML may be gone.
impl PartialEq for Offloaded {
    fn eq(&self, other: &Self) -> bool {
        self.origin() == other.origin()
    }
}

/// Shows the HTML, or `None` once that is forgotten.
impl fmt::Debug for Offloaded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Offloaded").field(&lock(&self.0).html).finish()
    }
}
