//! Lets a child or a task call a method of a view.

use std::future::poll_fn;
use std::sync::{Arc, Weak};
use std::task::{Poll, Waker};
use std::{error, fmt};

use super::mailbox::{Background, Mailbox, MethodCall, Origin, TabRequest};
use crate::action::Outcome;
use crate::turn;

/// How many values may wait for one view.
const CAPACITY: usize = 10_000;

/// Calls one method of one view. A parent gives it to a [`Child`](super::Child), which can then
/// tell it things.
///
/// [`Tab::sender`](super::Tab::sender) makes one. The default calls nothing.
///
/// From one of the page's own methods, the call comes right after that, and the event has succeeded
/// only if both have. From anywhere else, values wait in order and take turns with the page's
/// events. At most 10,000 can wait.
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::{Tab, Visitor};
///
/// #[derive(Template, Default)]
/// #[template(source = "<p>{{news}}</p>")]
/// struct Radio {
///     tab: Tab<Self>,
///     news: String,
/// }
///
/// impl Radio {
///     fn hear(&mut self, news: String) {
///         self.news = news;
///     }
/// }
///
/// let radio = Radio::default();
/// let sender = radio.tab.sender(Radio::hear);
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut visitor = Visitor::new(radio);
/// sender.send("Gale".to_owned());
/// visitor.settle().await?;
/// assert_eq!(visitor.view().news, "Gale");
/// # Ok::<(), spacebars::Error>(()) }).unwrap();
/// ```
pub struct Sender<T>(pub(super) Option<(Weak<Mailbox>, MakeCall<T>)>);

type MakeCall<T> = Arc<dyn Fn(T) -> MethodCall + Send + Sync>;

/// A value that a [`Sender`] could not pass on.
///
/// ```
/// use spacebars::live::{NotTaken, Sender};
///
/// let nobody = Sender::default();
/// assert!(matches!(nobody.try_send(7), Err(NotTaken::Closed(7))));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NotTaken<T> {
    /// Too many values are waiting.
    Full(T),
    /// The view has ended.
    Closed(T),
}

impl<T> Sender<T> {
    /// Has the method called with `value`, unless the view has ended. This suits actions and a few
    /// values.
    ///
    /// If too many are waiting, the value is dropped, and that is logged as an error.
    /// A task that can be faster than the method needs [`Sender::send_async`] or
    /// [`Sender::try_send`].
    pub fn send(&self, value: T) {
        if let Err(NotTaken::Full(_)) = self.try_send(value)
            && let Some(mailbox) = self.0.as_ref().and_then(|(mailbox, _)| mailbox.upgrade())
        {
            let cause =
                "`Sender::send` dropped values, since too many were waiting; use `send_async`";
            let mut mail = mailbox.open();
            // Only an event that has itself sent too many fails. Otherwise this is told in its
            // turn.
            if turn::is_of(mail.page) && mail.requests.len() == CAPACITY {
                mail.ask(TabRequest::Fail(cause.into()));
            } else if mail.background.len() == CAPACITY {
                let call: MethodCall = Box::new(|_| Outcome::Failed(cause.into()).at_once());
                mail.background.push_back(Background { call, origin: Origin::Sender });
            }
        }
    }

    /// Passes `value` on without waiting, and says whether it was taken.
    ///
    /// # Errors
    ///
    /// Too many values are waiting, or the view has ended.
    pub fn try_send(&self, value: T) -> Result<(), NotTaken<T>> {
        self.offer(value, None)
    }

    /// Passes `value` on, and waits until there is room for it.
    ///
    /// # Errors
    ///
    /// The view has ended. In one of the page's own methods nothing can make room, so there it
    /// fails as [`Sender::try_send`] does.
    pub async fn send_async(&self, value: T) -> Result<(), NotTaken<T>> {
        let mut waiting = Some(value);
        poll_fn(|context| {
            let Some(value) = waiting.take() else { return Poll::Ready(Ok(())) };
            match self.offer(value, Some(context.waker())) {
                Err(NotTaken::Full(value)) if !self.is_own_turn() => waiting = Some(value),
                result => return Poll::Ready(result),
            }
            Poll::Pending
        })
        .await
    }

    fn is_own_turn(&self) -> bool {
        let mailbox = self.0.as_ref().and_then(|(mailbox, _)| mailbox.upgrade());
        mailbox.is_some_and(|mailbox| turn::is_of(mailbox.open().page))
    }

    /// If there is no room, `waker` is woken once there is.
    fn offer(&self, value: T, waker: Option<&Waker>) -> Result<(), NotTaken<T>> {
        let open = self.0.as_ref().and_then(|(mailbox, call)| Some((mailbox.upgrade()?, call)));
        let Some((mailbox, call)) = open else { return Err(NotTaken::Closed(value)) };
        let mut mail = mailbox.open();
        let is_own_turn = turn::is_of(mail.page);
        let waiting = if is_own_turn { mail.requests.len() } else { mail.background.len() };
        if waiting >= CAPACITY {
            mail.blocked.extend(waker.cloned());
            return Err(NotTaken::Full(value));
        } else if is_own_turn {
            mail.ask(TabRequest::MethodCall(call(value)));
        } else {
            mail.background.push_back(Background { call: call(value), origin: Origin::Sender });
        }
        mail.wake();
        Ok(())
    }
}

impl<T> Clone for Sender<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Sender<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> fmt::Debug for Sender<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").finish_non_exhaustive()
    }
}

impl<T> fmt::Debug for NotTaken<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self, Self::Full(_)) { "Full(..)" } else { "Closed(..)" })
    }
}

impl<T> fmt::Display for NotTaken<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full(_) => "too many values are waiting for the view",
            Self::Closed(_) => "the view has ended",
        })
    }
}

impl<T> error::Error for NotTaken<T> {}
