//! Uses a view as a browser would, for tests.

mod elements;
mod target;
mod typed;

use spacebars_core::status::{OnPending, Status};
use spacebars_core::template::render_with;
use std::fmt;
use std::future::poll_fn;

use spacebars_core::buffer::Buffer;
use spacebars_core::template::write;
use spacebars_core::{Error, ErrorKind, Template};

pub use self::target::Target;
use self::typed::Typed;
use crate::action::Outcome;
use crate::cookie::Cookie;
use crate::tab::mounted::{Effect, Mounted, Origin, Redirection};
use crate::tab::seats::Attendance;

const CALL_FAILED: &str = "a call on the view failed";

/// A view with no browser and no server. It can use what its page shows, and nothing else.
///
/// ```
/// use spacebars::{Template, live::Visitor};
///
/// #[derive(Template)]
/// #[template(source = r#"<button {{on "click" ring}}>Ring</button> {{bells}} bells"#)]
/// struct Watch {
///     bells: u32,
/// }
///
/// impl Watch {
///     fn ring(&mut self) {
///         self.bells += 1;
///     }
/// }
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut visitor = Visitor::new(Watch { bells: 7 });
/// visitor.find("Ring").click().await?;
/// assert!(visitor.html()?.contains("8 bells"));
/// # Ok::<(), spacebars::Error>(()) }).unwrap();
/// ```
pub struct Visitor<V> {
    mounted: Mounted<V>,
    path: String,
    /// Where it has been sent, with the flash message for that page.
    redirect: Option<(String, Option<String>)>,
    /// Those that redirects have set or removed, the oldest first.
    cookies: Vec<Cookie>,
    emitted: Vec<(String, String)>,
    typed: Typed,
    _attendance: Attendance,
}

// A test that catches a panic sees its view as that panic has left it, and nothing else of ours.
impl<V: std::panic::UnwindSafe> std::panic::UnwindSafe for Visitor<V> {}
impl<V: std::panic::RefUnwindSafe> std::panic::RefUnwindSafe for Visitor<V> {}

impl<V: Template + 'static> Visitor<V> {
    /// Mounts `view`, at the URL `/`. Its `Tab` is first heard when the visitor does something.
    pub fn new(view: V) -> Self {
        Self::at("/", view)
    }

    /// Mounts `view` at `url`, such as `/tickets?page=2`, and lets it start as a page does.
    ///
    /// # Errors
    ///
    /// The view's `on_query` fails, or the page does not render.
    pub async fn open(url: &str, view: V) -> Result<Self, Error> {
        let mut visitor = Self::at(url, view);
        visitor.catch_up().await?;
        Ok(visitor)
    }

    fn at(url: &str, view: V) -> Self {
        let url = url.split('#').next().unwrap_or_default();
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        let mut mounted = Mounted::new(view, 0, query.to_owned(), None);
        // A visitor reads the page as a string.
        mounted.bindings.ignores_memos = true;
        let _attendance = mounted.connect();
        let (redirect, cookies, emitted, typed) = Default::default();
        Self { mounted, path: path.to_owned(), redirect, cookies, emitted, typed, _attendance }
    }

    /// What the page shows now.
    ///
    /// # Errors
    ///
    /// As [`Template::render`].
    pub fn html(&self) -> Result<String, Error> {
        let mut status = Status::default();
        status.on_pending = OnPending::Patch;
        self.mounted.values.during(|| render_with(&self.mounted.view, &status))
    }

    /// The view's state.
    pub fn view(&self) -> &V {
        &self.mounted.view
    }

    /// The page's path and query, or where a redirect or a link has led.
    #[must_use]
    pub fn url(&self) -> String {
        match (&self.redirect, self.mounted.query.as_str()) {
            (Some((url, _)), _) => url.clone(),
            (None, "") => self.path.clone(),
            (None, query) => format!("{}?{query}", self.path),
        }
    }

    /// The flash message of the page at [`Visitor::url`].
    #[must_use]
    pub fn flash(&self) -> Option<&str> {
        self.redirect.as_ref().map_or(&self.mounted.flash, |(_, flash)| flash).as_deref()
    }

    /// Each cookie that a redirect has set, with its value, or has removed. The oldest is first.
    pub fn cookies(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.cookies.iter().map(|cookie| (cookie.name(), cookie.value()))
    }

    /// The value that redirects have left in the cookie `name`.
    #[must_use]
    pub fn cookie(&self, name: &str) -> Option<&str> {
        self.cookies.iter().rfind(|cookie| cookie.name() == name)?.value()
    }

    /// The name and the JSON of each event that the view has sent to the page's script.
    pub fn emitted(&self) -> impl Iterator<Item = (&str, &str)> {
        self.emitted.iter().map(|(name, detail)| (name.as_str(), detail.as_str()))
    }

    /// Looks for elements by their action, text, label, `aria-label`, `id` or `name`.
    pub fn find<'a>(&'a mut self, name: &'a str) -> Target<'a, V> {
        Target::new(self, name)
    }

    /// Waits until every job has given its result, and all calls that are due have been made.
    ///
    /// # Errors
    ///
    /// One of those calls fails, or the page does not render.
    pub async fn settle(&mut self) -> Result<(), Error> {
        // A task that follows a change needs a turn in order to report it.
        #[cfg(feature = "axum")]
        tokio::task::yield_now().await;
        self.run_backlog(None).await?;
        self.render().await?;
        while self.mounted.has_jobs() {
            self.next_call().await?;
        }
        Ok(())
    }

    /// Waits for the next call on the view, such as that of a timer or of a source that it follows.
    ///
    /// # Errors
    ///
    /// As [`Visitor::settle`].
    pub async fn next_call(&mut self) -> Result<(), Error> {
        self.render().await?;
        let mounted = &mut self.mounted;
        poll_fn(move |context| Mounted::poll_requests(mounted, context)).await;
        self.run_backlog(None).await?;
        self.render().await.map(drop)
    }

    /// Makes the background calls that are waiting now, from `origin` if that is given.
    async fn run_backlog(&mut self, origin: Option<Origin>) -> Result<(), Error> {
        for _ in 0..self.mounted.backlog() {
            let Some(outcome) = self.mounted.run_background(origin).await else { break };
            self.finish(outcome, CALL_FAILED)?;
        }
        Ok(())
    }

    /// Gives the page once it has taken what was sent to it. Jobs and timers wait until a test
    /// asks.
    async fn catch_up(&mut self) -> Result<String, Error> {
        self.run_backlog(Some(Origin::Sender)).await?;
        self.render().await
    }

    /// Does what the tabs have asked for, and gives the page with its bindings.
    async fn render(&mut self) -> Result<String, Error> {
        loop {
            let outcome = self.mounted.run_calls().await;
            self.finish(outcome, CALL_FAILED)?;
            let tabs = self.mounted.tab_count();
            let html = self.mounted.render(|view, status| {
                let mut html = String::new();
                write(view, &mut Buffer::new(&mut html, status));
                status.result().map(|()| html)
            })?;
            // A render finds new children, whose tabs may have asked for more.
            if tabs == self.mounted.tab_count() {
                return Ok(html);
            }
        }
    }

    /// Whether `url` is a place in this page, to which a browser goes with no load.
    fn is_fragment(&self, url: &str) -> bool {
        url.split_once('#').is_some_and(|(page, _)| page.is_empty() || page == self.url())
    }

    /// Does what a browser would with the effects, and says whether the `outcome` is a success.
    fn finish(&mut self, outcome: Outcome, failure: &'static str) -> Result<bool, Error> {
        for effect in std::mem::take(&mut self.mounted.effects) {
            match effect {
                Effect::Redirect(Redirection { url, flash, cookies })
                    if cookies.is_empty() && self.is_fragment(&url) =>
                {
                    flash.into_iter().for_each(|flash| self.mounted.show_flash(Some(flash)));
                }
                Effect::Redirect(Redirection { url, flash, cookies }) => {
                    self.redirect = Some((url, flash));
                    self.cookies.extend(cookies);
                }
                Effect::Emit(name, detail) => self.emitted.push((name, detail)),
                Effect::Query(..) | Effect::FollowQuery => {}
            }
        }
        match outcome {
            Outcome::Failed(cause) => Err(Error::new(ErrorKind::Helper, failure).caused_by(cause)),
            other => Ok(matches!(other, Outcome::Done)),
        }
    }
}

impl<V: fmt::Debug> fmt::Debug for Visitor<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Visitor").field("view", &self.mounted.view).finish()
    }
}
