//! The page that a view is first rendered as, before any socket.

use std::hash::{BuildHasher, RandomState};

use axum::body::Body;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, LOCATION};
use axum::response::{IntoResponse, Response};
use futures_util::{FutureExt, TryStreamExt, stream};
use spacebars_core::{Error, ErrorKind, Template};
use tokio::time::timeout;

use super::early::hold_forms;
use super::flash::{self, Flash};
use super::page::page;
use super::parked::park;
use super::session::too_long;
use super::terms::Terms;
use crate::action::Outcome;
use crate::tab::mounted::{Effect, Mounted};
use crate::view::snapshot::Snapshot;

/// A request for a page.
pub(super) struct FirstPage {
    /// The URL of the client script.
    pub script: String,
    pub flash: Flash,
}

/// What becomes of the view once its page is rendered.
#[derive(PartialEq)]
pub(super) enum Afterwards {
    Dropped,
    KeptForSocket,
}

impl FirstPage {
    pub async fn of<V: Template + Send + 'static>(
        self,
        view: V,
        terms: Terms,
        afterwards: Afterwards,
    ) -> Response {
        let id = RandomState::new().hash_one(());
        let mut view =
            Mounted::new(view, id, terms.query.clone(), self.flash.message().map(str::to_owned));
        // A view without a tab needs no timer, and so no runtime.
        if view.tab_count() > 0 {
            let outcome = timeout(terms.action_limit, view.run_calls(false)).await;
            if let Outcome::Failed(cause) = outcome.unwrap_or_else(|_| too_long(terms.action_limit))
            {
                let error =
                    Error::new(ErrorKind::Helper, "the view did not start").caused_by(cause);
                return page(Err(error), &self.script);
            }
        }
        if let Some(Effect::Redirect(url, message)) =
            view.effects.iter().rfind(|effect| matches!(effect, Effect::Redirect(..)))
        {
            let flash = message.as_ref().map(Flash::new);
            return (StatusCode::SEE_OTHER, flash, [(LOCATION, as_header(url))]).into_response();
        }
        let flash = view.flash.as_ref().map(|message| format!(" {}", flash::encoded(message)));
        let source = format!("socket:{id:x}{}", flash.unwrap_or_default());
        let snapshot = view.render(|view, status| Snapshot::default().next(view, status));
        if snapshot.is_ok() && afterwards == Afterwards::KeptForSocket {
            park(id, terms.claim::<V>(), view);
        }
        let html = snapshot.map(|snapshot| hold_forms(&snapshot.html(&source)));
        (self.flash, page(html, &self.script)).into_response()
    }

    /// The same for a caller that cannot wait. If the view must, the status and the headers go first.
    pub fn at_once<V: Template + Send + 'static>(self, view: V, terms: Terms) -> Response {
        let flash = self.flash.clone();
        let mut page = Box::pin(self.of(view, terms, Afterwards::Dropped));
        page.as_mut().now_or_never().unwrap_or_else(|| {
            let body = page.map(|page| Ok::<_, axum::Error>(page.into_body().into_data_stream()));
            let body = Body::from_stream(stream::once(body).try_flatten());
            (flash, [(CONTENT_TYPE, "text/html; charset=utf-8")], body).into_response()
        })
    }
}

/// `url`, without the bytes that a header cannot hold.
fn as_header(url: &str) -> String {
    let spelled = |byte: u8| match byte.is_ascii_graphic() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    url.bytes().map(spelled).collect()
}
