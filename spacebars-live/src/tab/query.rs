//! A view's state in the query of its URL.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use serde_json::Value;

use super::callback::{Callback, calls};
use super::handle::Tab;
use super::mailbox::{History, Request};
use crate::action::Sent;
use crate::action::form::{Read, read};
use crate::action::sent::bare;

impl<V: 'static> Tab<V> {
    /// Calls `method` with the URL's query: before the first render, and whenever it changes. From now
    /// on, links to the same path, Back and Forward change it with no page load.
    ///
    /// The query is read as a form is. A parameter that is missing or wrong is that of `Q::default()`.
    pub fn on_query<Q, W>(&self, method: impl for<'a> Callback<'a, V, Q, W>)
    where
        Q: Serialize + DeserializeOwned + Default + Send + 'static,
    {
        let call = calls(method);
        self.mailbox.post(Request::FollowQuery(Box::new(move |query| call(parsed(query)))));
    }

    /// Changes the URL's query, as a new entry of the browser's history. What equals the default is left out.
    pub fn push_query<Q: Serialize + Default>(&self, query: &Q) {
        self.set_query(History::Push, query);
    }

    /// The same in place of the current entry, as suits a search while typing.
    pub fn replace_query<Q: Serialize + Default>(&self, query: &Q) {
        self.set_query(History::Replace, query);
    }

    fn set_query<Q: Serialize + Default>(&self, history: History, query: &Q) {
        self.mailbox.post(match (serde_json::to_value(query), defaults::<Q>()) {
            (Ok(Value::Object(query)), defaults) => {
                let mut pairs = form_urlencoded::Serializer::new(String::new());
                for (name, value) in
                    query.iter().filter(|(name, value)| defaults.get(*name) != Some(value))
                {
                    flatten(name, value, &mut |name, text| _ = pairs.append_pair(name, text));
                }
                Request::SetQuery(history, pairs.finish())
            }
            _ => Request::Fail("a query must serialise as a struct or a map".into()),
        });
    }
}

fn defaults<Q: Serialize + Default>() -> serde_json::Map<String, Value> {
    match serde_json::to_value(Q::default()) {
        Ok(Value::Object(defaults)) => defaults,
        _ => serde_json::Map::new(),
    }
}

/// Visits the fields that a form would have for `value`.
fn flatten(name: &str, value: &Value, visit: &mut dyn FnMut(&str, &str)) {
    match value {
        Value::Null => visit(name, ""),
        Value::String(text) => visit(name, text),
        Value::Bool(_) | Value::Number(_) => visit(name, &value.to_string()),
        Value::Array(items) => items.iter().enumerate().for_each(|(at, item)| match item {
            Value::Array(_) | Value::Object(_) => flatten(&format!("{name}[{at}]"), item, visit),
            _ => flatten(name, item, visit),
        }),
        Value::Object(members) => {
            members
                .iter()
                .for_each(|(key, member)| flatten(&format!("{name}.{key}"), member, visit));
        }
    }
}

/// The field of `Q` that the parameter `name` belongs to.
fn field(name: &str) -> &str {
    name.split(['.', '[']).next().unwrap_or(name)
}

fn parsed<Q: Serialize + DeserializeOwned + Default>(query: &str) -> Q {
    let pairs = form_urlencoded::parse(query.as_bytes()).into_owned().take(Sent::MAX_FIELDS);
    let mut given: Vec<_> = pairs.map(|(name, value)| (name, Some(value))).collect();
    // The second round is without the parameters that the first has found wrong.
    for _ in 0..2 {
        let mut fields = given.clone();
        for (name, value) in defaults::<Q>() {
            if !value.is_null() && given.iter().all(|(own, _)| *own != name && field(own) != name) {
                flatten(&name, &value, &mut |name, text| {
                    fields.push((name.into(), Some(text.into())))
                });
            }
        }
        match read(&Sent { fields, ..Sent::default() }) {
            Read::Ready(Ok(query)) => return query,
            Read::Ready(Err(wrong)) => given.retain(|(name, _)| wrong.get(bare(name)).is_none()),
            Read::NeedsFiles(_) => break,
        }
    }
    Q::default()
}
