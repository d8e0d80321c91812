//! The body of a response that is sent while its values come.

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;
use std::{io, mem};

use spacebars_shared::media::Media;
use tokio::time::{Sleep, sleep};

use crate::buffer::Buffer;
use crate::regions::stream::{Pace, PageStream};
use crate::template::KeptPage;
use crate::{ProvidedValues, dev_tools, failed_text};

/// How long a response waits for its [`Later`](crate::Later) values. Those that have not come by
/// then are rejected. It is a minute, unless another one is [provided](crate::Template::provide).
///
/// ```
/// use std::time::Duration;
///
/// let limit = spacebars::StreamLimit(Duration::from_secs(5));
/// let routes: axum::Router = axum::Router::new().layer(spacebars::for_axum::provide(limit));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamLimit(pub Duration);

const USUAL_LIMIT: Duration = Duration::from_secs(60);

pub(super) struct StreamedBody {
    stream: Box<PageStream>,
    page: KeptPage,
    media: Media,
    /// Those that were provided to the handler.
    values: ProvidedValues,
    limit: Duration,
    /// Absent without a runtime, as in some tests.
    timer: Option<Pin<Box<Sleep>>>,
    /// When the values that have come are rendered, though they are few.
    pause: Option<Pin<Box<Sleep>>>,
    phase: Phase,
}

#[derive(PartialEq)]
enum Phase {
    Sending,
    Failing,
    Ended,
}

impl StreamedBody {
    /// `own` has what the page provides too.
    pub fn new(
        stream: Box<PageStream>,
        page: KeptPage,
        media: Media,
        own: &ProvidedValues,
    ) -> Self {
        let limit = own.get::<StreamLimit>().map_or(USUAL_LIMIT, |limit| limit.0);
        let timer = tokio::runtime::Handle::try_current().ok().map(|_| Box::pin(sleep(limit)));
        let values = ProvidedValues::current();
        Self { stream, page, media, values, limit, timer, pause: None, phase: Phase::Sending }
    }

    /// The next piece. An error has the server break the connection, and says nothing of its cause.
    pub fn poll(&mut self, context: &mut Context<'_>) -> Poll<Option<io::Result<String>>> {
        match mem::replace(&mut self.phase, Phase::Ended) {
            Phase::Sending => {}
            Phase::Failing => return Poll::Ready(Some(Err(io::Error::other("the page failed")))),
            Phase::Ended => return Poll::Ready(None),
        }
        let mut has_passed = |timer: &mut Pin<Box<Sleep>>| timer.as_mut().poll(context).is_ready();
        if self.timer.as_mut().is_some_and(&mut has_passed) {
            self.stream.expire(self.limit);
        }
        let is_due = self.timer.is_none() || self.pause.take_if(has_passed).is_some();
        let pace = if is_due { Pace::AtOnce } else { Pace::InBatches };
        let write = |buffer: &mut Buffer<'_>| {
            failed_text::watching(buffer, |buffer| buffer.with_cursor(&self.page));
        };
        match self.values.during(|| self.stream.poll(context, &write, pace)) {
            Poll::Ready(None) => Poll::Ready(self.ending().map(Ok)),
            Poll::Ready(Some(Err(error))) => {
                error.log();
                // A server sends what it has gathered only when the body has nothing for it.
                self.phase = Phase::Failing;
                context.waker().wake_by_ref();
                Poll::Pending
            }
            next => {
                self.phase = Phase::Sending;
                if let Some(pause) = self.stream.pause().filter(|_| !is_due && self.pause.is_none())
                {
                    self.pause = Some(Box::pin(sleep(pause)));
                    // The next poll starts it.
                    context.waker().wake_by_ref();
                }
                next.map(|text| text?.ok().map(Ok))
            }
        }
    }

    /// What the tools of a debug build add to a page.
    fn ending(&self) -> Option<String> {
        let tools = dev_tools::installed().filter(|_| self.media == Media::Html)?;
        let mut text = String::new();
        self.values.during(|| tools.finish_response(&mut text));
        Some(text).filter(|text| !text.is_empty())
    }
}
