//! A module of the generated programs: futures that take their time, and a way to wait for a page.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use spacebars::{Error, Template};

/// Ends once it has been pending so many `times`.
pub async fn after(mut times: u32) {
    std::future::poll_fn(|context| {
        let Some(left) = times.checked_sub(1) else { return Poll::Ready(()) };
        times = left;
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// What `render_async` gives.
pub fn waited(page: &dyn Template) -> Result<String, Error> {
    let woken = Arc::new(Woken(false.into()));
    let waker = Waker::from(woken.clone());
    let mut future = pin!(Template::render_async(&page));
    loop {
        if let Poll::Ready(page) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return page;
        }
        assert!(woken.0.swap(false, Ordering::Relaxed), "the page would wait for ever");
    }
}
