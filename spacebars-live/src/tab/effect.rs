//! What a view asks of the browser.

use super::mailbox::History;
use crate::cookie::Cookie;

/// What the browser is to do after a patch.
#[derive(Clone, Debug)]
pub(crate) enum Effect {
    Redirect(Redirection),
    /// Show this query in the URL.
    #[cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a server reads it"))]
    Query(History, String),
    /// Tell the view of changes to the query from now on.
    FollowQuery,
    /// Dispatch the event of this name, with this JSON.
    Emit(String, String),
}

/// Where a view sends its visitor, and what goes along.
#[derive(Clone, Debug)]
pub(crate) struct Redirection {
    pub url: String,
    pub flash: Option<String>,
    pub cookies: Vec<Cookie>,
}

impl Redirection {
    /// The one among `effects`, which have at most one.
    pub fn take_from(effects: &mut Vec<Effect>) -> Option<Self> {
        match effects.extract_if(.., |effect| matches!(effect, Effect::Redirect(_))).next()? {
            Effect::Redirect(redirect) => Some(redirect),
            _ => None,
        }
    }

    /// It replaces an `earlier` one that has not been sent, and takes that one's cookies along.
    pub(super) fn new(
        url: String,
        cookies: Vec<Cookie>,
        earlier: Option<Self>,
    ) -> Result<Self, String> {
        let mut all = earlier.map(|earlier| earlier.cookies).unwrap_or_default();
        all.extend(cookies);
        Cookie::check(&all)?;
        Ok(Self { url, flash: None, cookies: all })
    }
}
