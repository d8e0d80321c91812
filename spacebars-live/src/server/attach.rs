//! Finds a socket its session.
//!
//! A browser that follows a link, or goes Back, opens a new socket at that URL. So the router, its
//! layers and the handler have let in every URL that a view is told of.

use spacebars_core::Template;
use tokio::time::timeout;

use super::directory::{self, Arrival, Listing};
use super::message::Hello;
use super::parked;
use super::reply::Reply;
use super::runtime::Permit;
use super::session::Session;
use super::socket::Link;
use super::terms::Terms;
use crate::tab::mounted::Mounted;

/// Why no view was made for a socket.
pub(super) enum Refusal {
    /// The page will try again.
    ForNow,
    /// The page is to be loaded again, to show why.
    ForGood,
}

/// A request for a socket that its handler has let in.
pub(super) struct Admitted {
    pub terms: Terms,
    pub permit: Permit,
    /// That of its new session. It is made this early so that `end_pages` cannot miss it.
    pub listing: Listing,
}

/// Gives `link` to the session that the browser had, or else to a new one. That has the view which
/// the page was rendered from, if it has been kept, or else the one that `load` gives.
pub(super) fn attach<V: Template + Send + 'static>(
    load: impl Future<Output = Result<V, Refusal>> + Send + 'static,
    mut admitted: Admitted,
    hello: Hello,
    link: Link,
) {
    let terms = &mut admitted.terms;
    let request = terms.claim::<V>();
    if let Some(session) = hello.ticket.and_then(|ticket| directory::find(ticket, &request)) {
        // If it has just ended, the browser tries again.
        session.send(Arrival { link, query: request.query, is_visit: hello.is_visit }).ok();
        return;
    } else if hello.is_visit {
        // Nothing that was typed or clicked on the page before may reach another view.
        link.replies.try_send(Reply::load()).ok();
        return;
    }
    let is_same_visitor = terms.visitor.agree_with(&hello.visitor);
    terms.visitor = terms.visitor.clone().without_additions(&hello.visitor);
    admitted.listing.amend(|claim| claim.visitor = terms.visitor.clone());
    tokio::spawn(async move {
        let terms = &admitted.terms;
        let view = match parked::take(hello.page, &request) {
            Some(view) => view,
            None => match timeout(terms.action_limit, load).await.ok()? {
                Ok(view) => Mounted::new(view, hello.page, terms.query.clone(), hello.flash),
                Err(Refusal::ForNow) => return None,
                Err(Refusal::ForGood) => return link.replies.send(Reply::load()).await.ok(),
            },
        };
        let session = Session::new(view, admitted.terms, admitted.listing, admitted.permit);
        // A task of its own, so that the room which loading took is given back.
        tokio::spawn(session.run(link, is_same_visitor));
        Some(())
    });
}
