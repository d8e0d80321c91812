//! The page that a view is first rendered as, before any socket.

use std::hash::{BuildHasher, RandomState};

use axum::Extension;
use axum::body::Body;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, LOCATION};
use axum::response::{IntoResponse, Response};
use futures_util::{FutureExt, TryStreamExt, stream};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use spacebars_core::web::FromTemplate;
use spacebars_core::{Error, ErrorKind, ProvidedValues, Template, escape, nonce};
use tokio::time::timeout;

use super::early::hold_forms;
use super::flash::{self, Flash};
use super::hub::HUB;
use super::message::Invitation;
use super::page::page;
use super::recipient::Recipient;
use super::runtime::Limited;
use super::session::too_long;
use super::terms::Terms;
use crate::action::{Outcome, hasher};
use crate::tab::mounted::{Mounted, Redirection};
use crate::view::snapshot::Snapshot;

/// How many values from senders the first render waits for. A task may already be sending many.
const EARLY_CALLS: usize = 32;

/// A request for a page.
pub(super) struct FirstPage {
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
        let page = self.answer(view, &terms, afterwards).await;
        page.unwrap_or_else(|redirect| redirect.response(&terms.recipient))
    }

    async fn answer<V: Template + Send + 'static>(
        self,
        view: V,
        terms: &Terms,
        afterwards: Afterwards,
    ) -> Result<Response, Redirection> {
        let id = RandomState::new().hash_one(());
        let mut view =
            Mounted::new(view, id, terms.query.clone(), self.flash.message().map(str::to_owned));
        let values = view.values.clone();
        let page = |html| values.during(|| page(html, &terms.recipient.script));
        // A view without a tab needs no timer, and so no runtime.
        if view.tab_count() > 0 {
            let outcome = timeout(terms.action_limit, start(&mut view)).await;
            if let Outcome::Failed(cause) = outcome.unwrap_or_else(|_| too_long(terms.action_limit))
            {
                let error =
                    Error::new(ErrorKind::Helper, "the view did not start").caused_by(cause);
                return Ok(page(Err(error)));
            }
        }
        if let Some(redirect) = Redirection::take_from(&mut view.effects) {
            return Err(Redirection { url: as_header(&redirect.url), ..redirect });
        }
        let snapshot = view.render(|view, status| Snapshot::default().next(view, status));
        let html = snapshot.map(|snapshot| {
            let invitation = Invitation {
                page: id,
                flash: view.flash.as_deref(),
                render: snapshot.digest(hasher(), &Default::default()),
                marks: terms.visitor.marks(),
            };
            hold_forms(&snapshot.html(&invitation.to_string()))
        });
        if html.is_ok()
            && afterwards == Afterwards::KeptForSocket
            && let Some(permit) = HUB.runtime().permit(Limited::Parked)
        {
            HUB.parked.park(terms.claim::<V>(), view, id, permit);
        }
        Ok((self.flash, Extension(terms.visitor.clone()), page(html)).into_response())
    }

    /// The page, for a caller that cannot wait. If the view must, the headers go first.
    pub fn at_once<V: Template + Send + 'static>(self, view: V, terms: Terms) -> Response {
        let flash = self.flash.clone();
        let mut recipient = terms.recipient.clone();
        let visitor = Extension(terms.visitor.clone());
        let values = view.__provided(ProvidedValues::current());
        let mut page =
            Box::pin(async move { self.answer(view, &terms, Afterwards::Dropped).await });
        if let Some(page) = page.as_mut().now_or_never() {
            return page.unwrap_or_else(|redirect| redirect.response(&recipient));
        }
        // The view may yet redirect with cookies.
        let mark = recipient.mark();
        let body = page.map(move |page| {
            let body = match page {
                Ok(page) => page.into_body(),
                Err(redirect) => values.during(|| redirect.page(&recipient)).into(),
            };
            Ok::<_, axum::Error>(body.into_data_stream())
        });
        let body = Body::from_stream(stream::once(body).try_flatten());
        let headers = [(CONTENT_TYPE, "text/html; charset=utf-8")];
        (mark, flash, visitor, Extension(FromTemplate), headers, body).into_response()
    }
}

/// Does what the view has asked for, and gives it what has been sent to it so far.
async fn start<V: Template + 'static>(view: &mut Mounted<V>) -> Outcome {
    let mut outcome = view.run_calls().await;
    for _ in 0..view.backlog().min(EARLY_CALLS) {
        if !matches!(outcome, Outcome::Failed(_)) {
            outcome = view.run_background(None).await.unwrap_or(outcome);
        }
    }
    outcome
}

/// The answers for a view that has sent its visitor on before its first render.
impl Redirection {
    fn response(self, recipient: &Recipient) -> Response {
        let headers = (recipient.headers(&self.cookies), self.flash.map(Flash::new));
        (StatusCode::SEE_OTHER, headers, [(LOCATION, self.url)]).into_response()
    }

    /// A page that redirects, for when the status has gone. main.js sets the cookies.
    fn page(self, recipient: &Recipient) -> String {
        let cookie = self.flash.map(|message| flash::line(Some(&message))).unwrap_or_default();
        let [url, script, cookie] =
            [&self.url, &recipient.script, &cookie].map(|text| escape(text).to_string());
        let nonce = nonce::attribute();
        let start =
            format!("<!DOCTYPE html><script src=\"{script}\" data-cookie=\"{cookie}\"{nonce}");
        #[cfg(feature = "cookies")]
        if let Some(sealed) = super::sealed::Sealed::of(&self.cookies, recipient) {
            return format!(
                "{start} data-address=\"{}\" data-sealed=\"{}\" data-url=\"{url}\" defer></script>\
                 <body><noscript>This page needs JavaScript.</noscript>",
                escape(&sealed.address),
                escape(&sealed.text),
            );
        }
        format!(
            "{start}></script>\
             <meta http-equiv=\"refresh\" content=\"0; url={url}\"><a href=\"{url}\">{url}</a>"
        )
    }
}

/// `url`, without the bytes that a header cannot hold.
fn as_header(url: &str) -> String {
    const UNFIT: &AsciiSet = &CONTROLS.add(b' ');
    utf8_percent_encode(url, UNFIT).to_string()
}
