//! A URL's query as a typed value, and the other way round.

use std::collections::BTreeSet;

use serde_core::de::{DeserializeOwned, Deserializer, Visitor};
use serde_core::{Serialize, forward_to_deserialize_any};
use serde_json::{Map, Value};

use super::fault::Fault;
use super::{Read, read};
use crate::action::control::{Control, Kind, bare};
use crate::action::invalid::Input;
use crate::action::sent::Sent;

/// How many parameters are tried one by one, if a type does not say which is wrong.
const MAX_TRIED: usize = 64;

/// The members of `value`, if it serialises as a struct or a map.
pub(crate) fn members(value: &impl Serialize) -> Option<Map<String, Value>> {
    match serde_json::to_value(value) {
        Ok(Value::Object(members)) => Some(members),
        _ => None,
    }
}

/// Adds the names and values that a form would have for `value`.
pub(crate) fn flatten(name: &str, value: &Value, pairs: &mut Vec<(String, String)>) {
    match value {
        Value::String(text) => pairs.push((name.to_owned(), text.clone())),
        Value::Bool(_) | Value::Number(_) => pairs.push((name.to_owned(), value.to_string())),
        Value::Array(items) if !items.is_empty() => {
            for (at, item) in items.iter().enumerate() {
                match item {
                    Value::Array(_) | Value::Object(_) => {
                        flatten(&format!("{name}[{at}]"), item, pairs)
                    }
                    _ => flatten(name, item, pairs),
                }
            }
        }
        Value::Object(members) => {
            members
                .iter()
                .for_each(|(key, member)| flatten(&format!("{name}.{key}"), member, pairs));
        }
        Value::Null | Value::Array(_) => pairs.push((name.to_owned(), String::new())),
    }
}

/// The field that the parameter `name` belongs to.
pub(crate) fn field(name: &str) -> &str {
    name.split(['.', '[']).next().unwrap_or(name)
}

/// `name` with dots for its brackets.
fn dotted(name: &str) -> String {
    bare(name).replace('[', ".").replace(']', "")
}

/// Whether `name` is `outer`, or a part of that. Both have dots.
fn is_within(name: &str, outer: &str) -> bool {
    name.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Adds what `default` has at `name`, where the query has nothing.
fn complete(name: &str, default: &Value, controls: &mut Vec<Control>) {
    let is_given = |control: &Control| is_within(&dotted(&control.name), name);
    match default {
        Value::Null => {}
        Value::Object(members) if controls.iter().all(|control| control.name != name) => {
            members
                .iter()
                .for_each(|(key, member)| complete(&format!("{name}.{key}"), member, controls));
        }
        // An empty parameter is an empty list.
        Value::Array(items) if items.is_empty() || controls.iter().any(is_given) => {
            let mut given = controls.iter_mut().filter(|control| is_given(control));
            if let (Some(only), None) = (given.next(), given.next())
                && only.value.as_deref() == Some("")
            {
                only.kind = Kind::Multiple;
                only.value = None;
            }
        }
        _ if controls.iter().any(is_given) => {}
        _ => {
            let mut pairs = Vec::new();
            flatten(name, default, &mut pairs);
            let control =
                |(name, value)| Control { kind: Kind::Default, ..Control::pair(name, value) };
            controls.extend(pairs.into_iter().map(control));
        }
    }
}

fn with_defaults<Q: Serialize + DeserializeOwned + Default>(given: &[Control]) -> Input<Q> {
    let mut controls = given.to_vec();
    for (name, default) in members(&Q::default()).unwrap_or_default() {
        complete(&name, &default, &mut controls);
    }
    loop {
        let wrong = match read(&Sent::of(controls.clone())) {
            Read::Ready(Err(wrong)) => wrong,
            Read::Ready(Ok(query)) => return Ok(query),
            Read::NeedsFiles(_) => return Ok(Q::default()),
        };
        // A default is in the way if the query has its field under an alias.
        let count = controls.len();
        controls.retain(|control| {
            let is_wrong = |(name, _)| is_within(&dotted(&control.name), name);
            control.kind != Kind::Default || !wrong.iter().any(is_wrong)
        });
        if controls.len() == count {
            return Err(wrong);
        }
    }
}

/// What `query` says. A parameter that is missing or wrong is that of `Q::default()`.
pub(crate) fn parsed<Q: Serialize + DeserializeOwned + Default>(query: &str) -> Q {
    let pairs = form_urlencoded::parse(query.as_bytes()).take(Sent::MAX_CONTROLS);
    let mut given: Vec<_> = pairs.map(|(name, value)| Control::pair(name, value)).collect();
    match with_defaults(&given) {
        Ok(query) => return query,
        Err(wrong) => given.retain(|control| wrong.get(bare(&control.name)).is_none()),
    }
    with_defaults(&given).unwrap_or_else(|_| one_by_one(&given))
}

/// The value with each field of `given` that can be added to those before it.
fn one_by_one<Q: Serialize + DeserializeOwned + Default>(given: &[Control]) -> Q {
    let mut query = Q::default();
    let mut kept = Vec::new();
    let mut tried = BTreeSet::new();
    let fields = given.iter().map(|control| field(&control.name));
    for name in fields.filter(|name| tried.insert(*name)).take(MAX_TRIED) {
        let count = kept.len();
        kept.extend(given.iter().filter(|control| field(&control.name) == name).cloned());
        match with_defaults(&kept) {
            Ok(more) => query = more,
            Err(_) => kept.truncate(count),
        }
    }
    query
}

/// Whether `Q` has a use for this parameter.
pub(crate) fn owns<Q: Serialize + DeserializeOwned + Default>(name: &str, value: &str) -> bool {
    let mut declared = None;
    Q::deserialize(Declared(&mut declared)).ok();
    if let Some(fields) = declared {
        return fields.contains(&name) || fields.contains(&field(name));
    }
    // A map, or a struct with `flatten`, lists no fields. It owns what makes a difference to it.
    let default = members(&Q::default());
    let is_ignored = || {
        let with = with_defaults::<Q>(&[Control::pair(name, value)]);
        with.is_ok_and(|query| members(&query) == default)
    };
    default.as_ref().is_some_and(|default| default.contains_key(field(name))) || !is_ignored()
}

/// Reads nothing, and only notes the fields that a struct asks for.
struct Declared<'a>(&'a mut Option<&'static [&'static str]>);

impl<'de> Deserializer<'de> for Declared<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Fault> {
        Err(Fault::Finished)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Fault> {
        *self.0 = Some(fields);
        Err(Fault::Finished)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
