//! The handle that a view holds. `query` and `work` have more of its methods.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use spacebars_core::escaping::url::is_allowed_link;

use super::callback::{Callback, calls};
use super::mailbox::{Mailbox, TabRequest};
use super::sender::Sender;
use crate::action::invalid::Invalid;
use crate::cookie::Cookie;

/// The browser tab that shows the view `V`: its URL, its messages, and the work that is done for
/// it.
///
/// Give the view, or a [`Child`](super::Child), one field `tab: Tab<Self>`, and start it as
/// `Tab::default()`. Whatever it is asked takes effect when the method that asks has ended.
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::{Tab, Visitor};
///
/// #[derive(Template, Default)]
/// #[template(source = r#"<button {{on "click" pay}}>Pay</button>"#)]
/// struct Till {
///     tab: Tab<Self>,
/// }
///
/// impl Till {
///     fn pay(&self) {
///         self.tab.set_flash("Paid");
///         self.tab.redirect("/tickets");
///     }
/// }
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut visitor = Visitor::new(Till::default());
/// visitor.find("Pay").click().await?;
/// assert_eq!((visitor.url().as_str(), visitor.flash()), ("/tickets", Some("Paid")));
/// # Ok::<(), spacebars::Error>(()) }).unwrap();
/// ```
pub struct Tab<V> {
    pub(super) mailbox: Arc<Mailbox>,
    view: PhantomData<fn(&mut V)>,
}

impl<V> Tab<V> {
    /// Sends the visitor to another page.
    ///
    /// The URL is checked as one in a link is. If it could run script, the action fails instead.
    pub fn redirect(&self, url: impl fmt::Display) {
        self.send_on(url.to_string(), Vec::new());
    }

    /// *Needs the feature `cookies`.*
    /// As [`Tab::redirect`], and sets or removes `cookies` on the way. The page's script never
    /// sees them.
    ///
    /// If a browser would drop one of them, the action fails instead.
    #[cfg(feature = "cookies")]
    pub fn redirect_with_cookies(
        &self,
        url: impl fmt::Display,
        cookies: impl IntoIterator<Item = Cookie>,
    ) {
        self.send_on(url.to_string(), cookies.into_iter().collect());
    }

    fn send_on(&self, url: String, cookies: Vec<Cookie>) {
        self.mailbox.post(match is_allowed_link(&url) {
            true => TabRequest::Redirect(url, cookies),
            false => TabRequest::Fail(format!("a redirect to {url:?} could run script").into()),
        });
    }

    /// Sets the message that [`Tab::flash`] gives: on the next page if there is a redirect, and
    /// otherwise on this one. An empty message removes it.
    pub fn set_flash(&self, message: impl fmt::Display) {
        self.mailbox.post(TabRequest::Flash(message.to_string()));
    }

    /// The flash message, for `{{tab.flash}}`. It lasts until the page is left or its URL changes.
    #[must_use]
    pub fn flash(&self) -> Option<String> {
        self.mailbox.open().flash.clone()
    }

    /// What is wrong with the forms of this view's own actions, for `{{tab.invalid.title}}`.
    #[must_use]
    pub fn invalid(&self) -> Invalid {
        self.mailbox.open().messages.all()
    }

    /// *Needs the feature `serde`.*
    /// Dispatches a `CustomEvent` on the page's `document`, after the next patch.
    #[cfg(feature = "serde")]
    pub fn emit(&self, name: &str, detail: impl serde_core::Serialize) {
        self.mailbox.post(match serde_json::to_string(&detail) {
            Ok(detail) => TabRequest::Emit(name.to_owned(), detail),
            Err(cause) => {
                TabRequest::Fail(format!("the detail of `{name}` is no JSON: {cause}").into())
            }
        });
    }

    /// What the derive gives as a template's tab.
    pub(super) fn erased(&self) -> Arc<dyn Any + Send + Sync> {
        self.mailbox.clone()
    }
}

impl<V: 'static> Tab<V> {
    /// Something that calls `method` of this view, for a child or for any task.
    #[must_use]
    pub fn sender<T: Send + 'static, W>(
        &self,
        method: impl for<'a> Callback<'a, V, T, W>,
    ) -> Sender<T> {
        Sender(Some((Arc::downgrade(&self.mailbox), calls(method))))
    }
}

/// Gives the tab of `view`, if it has one, the messages of a form that was posted.
#[cfg(feature = "forms")]
pub(crate) fn show_messages(view: &dyn spacebars_core::Template, invalid: &Invalid) {
    if let Some(mailbox) = view.__tab().and_then(|tab| tab.downcast::<Mailbox>().ok()) {
        mailbox.open().messages.replace(0, &crate::action::Sent::default(), invalid);
    }
}

impl<V> Default for Tab<V> {
    fn default() -> Self {
        Self { mailbox: Arc::default(), view: PhantomData }
    }
}

impl<V> fmt::Debug for Tab<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tab").finish_non_exhaustive()
    }
}
