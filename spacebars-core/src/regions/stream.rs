//! A page that is sent while its values come: the regions that are open, and what can go out next.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fmt::Write;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use super::marks::{self, RegionMark};
use super::outline::{self, Outline};
use super::selection::Selection;
use super::state::{Offer, PAGE, RegionId, RegionState, WrittenRegion};
use crate::buffer::Buffer;
use crate::error::{Error, ErrorInternals};
use crate::status::Status;
use crate::unready::Unready;

/// A render takes time for each value that the page waits for. So that it stays linear, it waits
/// until one in this many has come, or else for a [`PageStream::pause`].
const BATCH: usize = 16;

/// Whether a few values among many are worth a render.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    AtOnce,
    InBatches,
}

/// Renders the page once more.
pub(crate) type WritePage<'a> = &'a dyn Fn(&mut Buffer<'_>);

enum Unsent {
    Text(String),
    Region(RegionId),
    /// `</body></html>`, which waits for the last replacement.
    Closing(String),
}

struct UnsentRegion {
    written: WrittenRegion,
    /// What it has to show, and has not sent yet.
    content: Option<VecDeque<Unsent>>,
    /// The number in its comments, while the page shows what it has sent for the time being.
    shown: Option<usize>,
}

#[derive(Default)]
pub(crate) struct PageStream {
    /// The attributes of the script that replaces what was pending. Without it, all goes in order.
    script: Option<String>,
    running: Unready,
    regions: HashMap<RegionId, UnsentRegion>,
    /// What is still to be sent, in the order of the page.
    queue: VecDeque<Unsent>,
    /// The regions that are shown, and have something new.
    renewed: Vec<RegionId>,
    /// How many regions have been shown for the time being, and how many of them still are.
    shown_so_far: usize,
    shown_now: usize,
    outline: Outline,
    /// The values that regions wait for, and those of them that have come since the last render.
    awaited: HashSet<usize>,
    ended: HashSet<usize>,
    /// Whether a render has given something that may not have been sent.
    has_news: bool,
    expired: Option<Duration>,
    failure: Option<Error>,
}

/// What the first render of a page has led to.
pub(crate) enum FirstRender {
    Whole(String),
    Streaming(Box<PageStream>),
}

impl PageStream {
    /// Goes on from the first render, which gave `text`.
    pub fn start(
        text: String,
        status: &Status,
        script: &dyn Fn() -> Option<String>,
    ) -> Result<FirstRender, Error> {
        let is_whole = |state: &RegionState| state.written.is_empty() && !state.page.is_withheld;
        if RegionState::if_any(status).is_none_or(|state| is_whole(&state)) {
            return Ok(FirstRender::Whole(text));
        }
        let mut stream =
            Self { script: script(), queue: [Unsent::Region(PAGE)].into(), ..Self::default() };
        stream.absorb(&text, RegionState::take(status)?);
        Ok(FirstRender::Streaming(Box::new(stream)))
    }

    /// Rejects all that is still pending, since `limit` has passed.
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    pub fn expire(&mut self, limit: Duration) {
        self.expired = Some(limit);
    }

    /// If some values have come that are too few for a batch: how long they should wait for more.
    /// That is many times as long as a render takes.
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    pub fn pause(&self) -> Option<Duration> {
        (!self.ended.is_empty() && self.failure.is_none())
            .then(|| Duration::from_micros(20 * self.awaited.len() as u64))
    }

    /// The next text that can be sent. After an error or the end there is nothing more.
    pub fn poll(
        &mut self,
        context: &Context<'_>,
        write: WritePage<'_>,
        pace: Pace,
    ) -> Poll<Option<Result<String, Error>>> {
        while self.failure.is_none() && !self.awaited.is_empty() {
            let ended = self.running.take_ended(context).into_iter();
            self.ended.extend(ended.filter(|value| self.awaited.contains(value)));
            let needed = if pace == Pace::AtOnce { 1 } else { self.awaited.len().div_ceil(BATCH) };
            if self.ended.len() < needed && self.expired.is_none() {
                break;
            }
            match self.render(write) {
                Ok((text, state)) => self.absorb(&text, state),
                Err(error) => self.failure = Some(error),
            }
        }
        let text = if std::mem::take(&mut self.has_news) { self.sendable() } else { String::new() };
        if !text.is_empty() {
            Poll::Ready(Some(Ok(text)))
        } else if let Some(error) = self.failure.take() {
            *self = Self::default();
            Poll::Ready(Some(Err(error)))
        } else if self.queue.is_empty() {
            Poll::Ready(None)
        } else {
            Poll::Pending
        }
    }

    /// Renders the regions whose values have come.
    fn render(&self, write: WritePage<'_>) -> Result<(String, RegionState), Error> {
        let status = Status::of_stream(self.script.is_some());
        let has_ended = |value: &usize| self.expired.is_some() || self.ended.contains(value);
        let all = self.regions.values().map(|region| &region.written);
        let due: Vec<_> = all.filter(|region| region.waits_for.iter().any(has_ended)).collect();
        let mut state = RegionState::of(&status);
        state.expired = self.expired;
        if due.iter().all(|region| region.id != PAGE) {
            state.due = due.iter().map(|region| region.id).collect();
            state.leading = due.iter().flat_map(|region| &region.outer).copied().collect();
            let numbers: Option<Vec<u32>> = due.iter().map(|region| region.number).collect();
            state.selection = numbers.map(Selection::of);
            state.offer = state.selection.clone().map(|selection| (0, Offer::Due(selection)));
        }
        drop(state);
        let mut text = String::new();
        write(&mut Buffer::new(&mut text, &status));
        status.result()?;
        let state = RegionState::take(&status)?;
        let found: HashSet<RegionId> = state.written.iter().map(|region| region.id).collect();
        match due.iter().find(|region| region.id != PAGE && !found.contains(&region.id)) {
            None => Ok((text, state)),
            Some(lost) => Err(Error::data(
                "the page no longer leads to this `Later`; the conditions and lists around its \
                 `#let` must give the same result each time",
            )
            .at(lost.position.as_deref().unwrap_or_default())),
        }
    }

    /// Takes the regions out of the `text` of a render.
    fn absorb(&mut self, text: &str, state: RegionState) {
        let RegionState { unready, due, page, written, .. } = state;
        self.running.add_all(unready);
        let mut written = written.into_iter();
        // The regions that have started and not ended. What is in a withheld one is dropped.
        let mut open = vec![(page, VecDeque::new())];
        for (stretch, mark) in marks::split(text) {
            let is_kept = open.len() > 1 || due.is_empty();
            if let Some((_, pieces)) = open.last_mut().filter(|_| is_kept && !stretch.is_empty()) {
                pieces.push_back(Unsent::Text(stretch.to_owned()));
            }
            if mark == Some(RegionMark::LetStart) {
                open.extend(written.next().map(|region| (region, VecDeque::new())));
            } else if let Some((region, mut pieces)) = open.pop() {
                match open.last_mut() {
                    Some((_, outer)) => outer.push_back(Unsent::Region(region.id)),
                    None if due.is_empty() => hold_back_closing(&mut pieces),
                    None => break,
                }
                if open.iter().all(|(outer, _)| !outer.is_withheld) {
                    self.renew(region, pieces);
                }
            }
        }
        let awaited = self.regions.values().flat_map(|region| &region.written.waits_for);
        self.awaited = awaited.copied().collect();
        self.ended.clear();
        self.has_news = true;
    }

    fn renew(&mut self, written: WrittenRegion, pieces: VecDeque<Unsent>) {
        let id = written.id;
        let shown = self.regions.get(&id).and_then(|known| known.shown);
        let has_outline =
            |piece: &Unsent| matches!(piece, Unsent::Text(own) if outline::is_in(own));
        let is_fit = written.waits_for.is_empty() || !pieces.iter().any(has_outline);
        let content = (is_fit && !written.is_withheld).then_some(pieces);
        self.renewed.extend(shown.map(|_| id));
        self.regions.insert(id, UnsentRegion { written, content, shown });
    }

    /// All that can be sent now.
    fn sendable(&mut self) -> String {
        let mut text = String::new();
        let mut queue = std::mem::take(&mut self.queue);
        self.send(&mut queue, &mut text);
        let is_in_html = match queue.front() {
            Some(Unsent::Region(id)) => {
                self.regions.get(id).is_some_and(|own| own.written.is_in_html)
            }
            _ => true,
        };
        if is_in_html {
            for id in std::mem::take(&mut self.renewed) {
                self.replace(id, &mut text);
            }
            self.send(&mut queue, &mut text);
        }
        self.queue = queue;
        text
    }

    /// Moves pieces from `queue` to `text`, until one has to wait.
    fn send(&mut self, queue: &mut VecDeque<Unsent>, text: &mut String) {
        while let Some(piece) = queue.pop_front() {
            match piece {
                Unsent::Text(own) => {
                    if self.script.is_some() {
                        self.outline.read(&own);
                    }
                    text.push_str(&own);
                }
                Unsent::Closing(own) if self.shown_now == 0 => {
                    // The first copy may load late. This one runs before the page's own scripts
                    // hear that the page is complete.
                    if let Some(script) = self.script.as_ref().filter(|_| self.shown_so_far > 0) {
                        write!(text, "<script{script}></script>").ok();
                    }
                    text.push_str(&own);
                }
                Unsent::Region(id) if let Some(pieces) = self.open(id, text) => {
                    pieces.into_iter().rev().for_each(|piece| queue.push_front(piece));
                }
                waiting => return queue.push_front(waiting),
            }
        }
    }

    /// Takes the content of a region, if it has any. What is only for the time being is put between
    /// the comments that `later.js` looks for.
    fn open(&mut self, id: RegionId, text: &mut String) -> Option<VecDeque<Unsent>> {
        let region = self.regions.get_mut(&id)?;
        let mut pieces = region.content.take()?;
        if region.written.waits_for.is_empty() {
            self.regions.remove(&id);
            return Some(pieces);
        }
        text.push_str(self.outline.open_body());
        if let Some(script) = self.script.as_ref().filter(|_| self.shown_so_far == 0) {
            write!(text, "<script{script} async></script>").ok();
        }
        self.shown_so_far += 1;
        self.shown_now += 1;
        let number = *region.shown.insert(self.shown_so_far);
        write!(text, "<!--sb-later {number}-->").ok();
        pieces.push_back(Unsent::Text(format!("<!--/sb-later {number}-->")));
        Some(pieces)
    }

    /// Sends the new content of a region that is shown, once all of that is there.
    fn replace(&mut self, id: RegionId, text: &mut String) {
        let Some(region) = self.regions.get(&id).filter(|region| region.content.is_some()) else {
            return;
        };
        let Some(number) = region.shown.filter(|_| self.is_complete(id)) else {
            return self.renewed.push(id);
        };
        self.shown_now -= 1;
        write!(text, "<template data-sb-later=\"{number}\">").ok();
        self.send(&mut [Unsent::Region(id)].into(), text);
        // The comment tells the script that the browser has read the whole element.
        text.push_str("</template><!---->");
    }

    fn is_complete(&self, id: RegionId) -> bool {
        let content = self.regions.get(&id).and_then(|region| region.content.as_ref());
        content.is_some_and(|pieces| {
            pieces
                .iter()
                .all(|piece| !matches!(piece, Unsent::Region(id) if !self.is_complete(*id)))
        })
    }
}

/// Makes a piece of the end tags that close the page. It is empty if there are none.
fn hold_back_closing(pieces: &mut VecDeque<Unsent>) {
    let mut closing = String::new();
    if let Some(Unsent::Text(last)) = pieces.back_mut() {
        let end = ["</html>", "</body>"].iter().fold(last.len(), |end, tag| {
            last[..end].trim_ascii_end().strip_suffix(tag).map_or(end, str::len)
        });
        closing = last.split_off(end);
    }
    pieces.push_back(Unsent::Closing(closing));
}

/// The future of [`Template::render_async`](crate::Template::render_async).
#[must_use = "a future does nothing until it is awaited"]
pub struct RenderAsync<'a, T> {
    pub(crate) template: &'a T,
    pub(crate) write: fn(&T, &mut Buffer<'_>),
    pub(crate) stream: Option<Box<PageStream>>,
    pub(crate) text: String,
}

impl<T> Future for RenderAsync<'_, T> {
    type Output = Result<String, Error>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { template, write, stream, text } = self.get_mut();
        let write = |buffer: &mut Buffer<'_>| write(template, buffer);
        let stream = match stream {
            Some(stream) => stream,
            None => {
                let status = Status::of_stream(false);
                let mut first = String::new();
                write(&mut Buffer::new(&mut first, &status));
                status.result()?;
                match PageStream::start(first, &status, &|| None)? {
                    FirstRender::Whole(text) => return Poll::Ready(Ok(text)),
                    FirstRender::Streaming(started) => stream.insert(started),
                }
            }
        };
        while let Some(more) = ready!(stream.poll(context, &write, Pace::InBatches)) {
            text.push_str(&more?);
        }
        Poll::Ready(Ok(std::mem::take(text)))
    }
}
