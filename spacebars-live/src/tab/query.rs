//! A view's state in the query of its URL.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use super::callback::{Callback, calls};
use super::handle::Tab;
use super::mailbox::{History, NewQuery, OnQuery, TabRequest};
use crate::action::form::query::{field, flatten, members, owns, parsed};

impl<V: 'static> Tab<V> {
    /// *Needs the feature `serde`.*
    /// Calls `method` with the URL's query: before the first render, and whenever it changes. From
    /// now on, links to the same path, Back and Forward change the parameters of `Q` with no page
    /// load.
    ///
    /// The query is read as a form is. A parameter that is missing or wrong is that of
    /// `Q::default()`.
    pub fn on_query<Q, W>(&self, method: impl for<'a> Callback<'a, V, Q, W>)
    where
        Q: Serialize + DeserializeOwned + Default + Send + 'static,
    {
        let call = calls(method);
        let call = Box::new(move |query: &str| call(parsed(query)));
        self.mailbox.post(TabRequest::FollowQuery(OnQuery { call, owns: owns::<Q> }));
    }

    /// *Needs the feature `serde`.*
    /// Changes the parameters of `Q` in the URL, as a new entry of the browser's history. What
    /// equals the default is left out, and other parameters stay.
    pub fn push_query<Q: Serialize + Default>(&self, query: &Q) {
        self.set_query(History::Push, query);
    }

    /// *Needs the feature `serde`.*
    /// As [`Tab::push_query`], but in place of the history's current entry, as suits a search while
    /// typing.
    pub fn replace_query<Q: Serialize + Default>(&self, query: &Q) {
        self.set_query(History::Replace, query);
    }

    fn set_query<Q: Serialize + Default>(&self, history: History, query: &Q) {
        let Some(query) = members(query) else {
            let cause = "a query must serialise as a struct or a map";
            return self.mailbox.post(TabRequest::Fail(cause.into()));
        };
        let defaults = members(&Q::default()).unwrap_or_default();
        let mut pairs = Vec::new();
        for (name, value) in query.iter().filter(|(name, value)| defaults.get(*name) != Some(value))
        {
            flatten(name, value, &mut pairs);
        }
        let text = form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
        let has = Box::new(move |name: &str| {
            let has = |key| query.contains_key(key) || defaults.contains_key(key);
            has(name) || has(field(name))
        });
        self.mailbox.post(TabRequest::SetQuery(NewQuery { history, text, has }));
    }
}
