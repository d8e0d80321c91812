//! Finds a socket its session.
//!
//! A browser that follows a link, or goes Back, opens a new socket at that URL. So the router, its
//! layers and the handler have let in every URL that a view is told of.

use spacebars_core::{Nonce, ProvidedValues, Template};
use tokio::sync::mpsc::UnboundedSender;
use tokio::time::timeout;

use super::directory::{Arrival, Listing};
use super::hub::HUB;
use super::message::{Hello, PageState};
use super::reply::{Recognition, Reply};
use super::runtime::Permit;
use super::session::Session;
use super::socket::Link;
use super::terms::Terms;
use crate::tab::mounted::Mounted;

/// Why no view was made for a socket.
pub(super) enum NoView {
    /// The page will try again.
    ForNow,
    /// The page is to be loaded again, to show why.
    ForGood,
}

/// A request for a socket that its handler has let in.
pub(super) struct Admitted {
    pub terms: Terms,
    pub permit: Permit,
    /// The place of its new session. It is made this early so that `end_pages` cannot miss it.
    pub listing: Listing,
    /// What its layers have provided.
    pub values: ProvidedValues,
}

/// Gives `link` to the session that the browser had, or else to a new one. That has the view which
/// the page was rendered from, if it has been kept, or else the one that `load` gives.
pub(super) fn attach<V: Template + Send + 'static>(
    load: impl Future<Output = Result<V, NoView>> + Send + 'static,
    admitted: Admitted,
    hello: Hello,
    link: Link,
) {
    let request = admitted.terms.claim::<V>();
    let session = hello.ticket.and_then(|ticket| HUB.sessions.find(ticket, &request));
    // The page stays under the policy that it came with, whichever nonce this request was given.
    let nonce = hello.nonce.filter(|_| admitted.values.get::<Nonce>().is_some());
    let values = nonce.into_iter().fold(admitted.values.clone(), ProvidedValues::with);
    let load = values.clone().around(Box::pin(load));
    if hello.is_visit {
        tokio::spawn(visit(load, admitted, session, link, hello.shown));
        return;
    } else if let Some(session) = session {
        // If it has just ended, the browser tries again.
        let Terms { query, recipient, .. } = admitted.terms;
        let Hello { stays, shown, .. } = hello;
        session.send(Arrival { link, query, is_chosen: stays, recipient, shown }).ok();
        return;
    }
    let lasting = request.visitor.clone().without_additions(&hello.visitor);
    let visitor =
        Recognition { marks: lasting.marks(), is_same: request.visitor.agree_with(&hello.visitor) };
    // The first socket stands for the page's own request. A later view may be made for any cookie
    // of its own.
    if hello.ticket.is_none() {
        admitted.listing.amend(|claim| claim.visitor = lasting);
    }
    tokio::spawn(async move {
        let terms = &admitted.terms;
        let view = match HUB.parked.take(hello.page, &request) {
            Some(view) => view,
            None => match timeout(terms.action_limit, load).await.ok()? {
                Ok(view) => values
                    .during(|| Mounted::new(view, hello.page, terms.query.clone(), hello.flash)),
                Err(NoView::ForNow) => return None,
                Err(NoView::ForGood) => return link.replies.send(Reply::load()).await.ok(),
            },
        };
        let session = Session::new(view, admitted.terms, admitted.listing, admitted.permit);
        // A task of its own, so that the room which loading took is given back.
        tokio::spawn(session.run(link, visitor, hello.shown));
        Some(())
    });
}

/// Tells `session` of the URL that the visitor has chosen. If `load` refuses that, or there is no
/// such session, the browser loads it, so that nothing from the page before reaches another view.
async fn visit<V>(
    load: impl Future<Output = Result<V, NoView>>,
    admitted: Admitted,
    session: Option<UnboundedSender<Arrival>>,
    link: Link,
    shown: PageState,
) {
    let Terms { query, action_limit, recipient, .. } = admitted.terms;
    // A strong handle would keep the session from being ended.
    let session = session.map(|session| session.downgrade());
    let is_let_in =
        session.is_some() && timeout(action_limit, load).await.is_ok_and(|view| view.is_ok());
    match session.and_then(|session| session.upgrade()).filter(|_| is_let_in) {
        Some(session) => {
            drop(session.send(Arrival { link, query, is_chosen: true, recipient, shown }))
        }
        None => drop(link.replies.send(Reply::load()).await),
    }
}
