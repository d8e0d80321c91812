//! Gives serde the keys and values of a struct or a map.

use std::cell::Cell;
use std::vec;

use serde_core::de::value::BorrowedStrDeserializer;
use serde_core::de::{self, DeserializeSeed};

use super::fault::Fault;
use super::key::Key;
use super::node::{Member, Node};
use super::unticked::Unticked;
use crate::action::problem::FieldProblem;

pub(super) struct Members<'n, 'a> {
    rest: vec::IntoIter<Member<'n, 'a>>,
    current: Option<Node<'n, 'a>>,
    has_named_fields: &'n Cell<bool>,
    /// The fields to give as unticked, after those that were sent.
    pub absent: Vec<&'static str>,
    /// The one of those that is being read. If the struct fails now, it has refused that.
    pub presumed: Option<&'static str>,
}

impl<'n, 'a> Members<'n, 'a> {
    pub fn new(members: Vec<Member<'n, 'a>>, has_named_fields: &'n Cell<bool>) -> Self {
        let rest = members.into_iter();
        Self { rest, current: None, has_named_fields, absent: Vec::new(), presumed: None }
    }
}

impl<'a> de::MapAccess<'a> for Members<'_, 'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some((key, node)) = self.rest.next() else {
            self.presumed = self.absent.pop();
            let key = |name| seed.deserialize(BorrowedStrDeserializer::new(name));
            return self.presumed.map(key).transpose();
        };
        let read =
            seed.deserialize(Key { text: key, is_name: self.has_named_fields }).map_err(|_| {
                match node.refuse_files() {
                    Ok(()) => node.refuse(FieldProblem::UnknownField),
                    Err(again) => again,
                }
            });
        self.current = Some(node);
        read.map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        if self.presumed.is_some() {
            return seed.deserialize(Unticked);
        }
        let node = self.current.take().ok_or(Fault::Wrong(FieldProblem::NotValid))?;
        // Under `flatten` the values are only gathered here, and judged when all have been.
        if !node.is_in_map() || self.has_named_fields.get() {
            return node.read(seed);
        }
        node.read_as_row(self.rest.as_slice().iter().map(|(_, later)| later), seed)
    }
}
