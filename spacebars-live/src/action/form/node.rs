//! All the fields whose names start alike, and what is learnt when their type refuses them.

use std::any::type_name;
use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use serde_core::de::DeserializeSeed;

use super::alone::Standing;
use super::fault::{Fault, Seen};
use super::lessons::{Fact, Instead, Lessons, Offered, stand_ins};
use super::names::{Entry, by_item, by_key};
use super::offers::Field;
use crate::action::control::{Kind, bare};
use crate::action::problem::FieldProblem;
use crate::action::sent::{Medium, Sent};

/// More than a struct has. Further ones are the keys of a map in it, which needs only what is
/// ticked.
const MAX_ADDED_BOXES: usize = 128;

/// A value, a list, a struct or a map, as its type will say.
pub(super) struct Node<'n, 'a> {
    /// The start of their names, which is also the name of a message.
    pub path: Cow<'a, str>,
    pub entries: Vec<Entry<'a>>,
    /// The path of the map that has this as a value.
    map: Option<String>,
    pub is_root: bool,
    /// Whether it is in a tuple, at any depth. An item there has its type from its position, so
    /// those before it can be neither left out nor skipped.
    is_in_tuple: bool,
    /// The fields of its type, once that has turned out to be a struct.
    pub declared: Cell<Option<&'static [&'static str]>>,
    /// Whether its type has asked for any kind of value.
    pub takes_anything: Cell<bool>,
    /// Whether its keys have been read as the names of fields, though it has declared none.
    pub has_named_fields: Cell<bool>,
    pub sent: &'a Sent,
    pub lessons: &'n RefCell<Lessons<'a>>,
}

/// A struct's or a map's key, with what has been sent under it.
pub(super) type Member<'n, 'a> = (&'a str, Node<'n, 'a>);

impl<'n, 'a> Node<'n, 'a> {
    /// The form, with only the controls at these `places`.
    pub fn root(sent: &'a Sent, places: &[usize], lessons: &'n RefCell<Lessons<'a>>) -> Self {
        let controls = places.iter().map(|at| (*at, &sent.controls[*at]));
        let controls = controls.filter(|(_, control)| control.counts());
        let root = Self {
            path: "".into(),
            entries: controls
                .map(|(at, control)| Entry { control, at, rest: &control.name })
                .collect(),
            map: None,
            is_root: true,
            is_in_tuple: false,
            declared: Cell::default(),
            takes_anything: Cell::default(),
            has_named_fields: Cell::default(),
            sent,
            lessons,
        };
        if root.is_part_of_struct() {
            return root;
        }
        // The whole input is one field, whatever its name.
        let path = sent.controls.first().map_or("", |control| &control.name);
        root.child(path, root.entries.iter().map(|entry| Entry { rest: "", ..*entry }).collect())
    }

    fn child(&self, path: impl Into<Cow<'a, str>>, entries: Vec<Entry<'a>>) -> Self {
        Self {
            path: path.into(),
            entries,
            map: None,
            is_root: false,
            declared: Cell::default(),
            takes_anything: Cell::default(),
            has_named_fields: Cell::default(),
            ..*self
        }
    }

    fn kind(&self) -> Kind {
        self.entries.last().map_or(Kind::Unknown, |entry| entry.control.kind)
    }

    /// What it holds as a plain value, or else its stand-in.
    pub fn field(&self) -> Field<'a> {
        let kind = self.kind();
        if let Some(Instead::StandIn(at)) = self.instead() {
            let values = stand_ins(kind).get(at).copied().into_iter().collect();
            return Field { values, kind, instant: None, is_list: false, assumes_utc: true };
        }
        Field {
            values: self.entries.iter().filter_map(|entry| entry.value()).collect(),
            kind,
            instant: self.entries.last().and_then(|entry| entry.control.instant.as_deref()),
            is_list: self.entries.iter().any(|entry| entry.rest == "[]"),
            assumes_utc: self.sent.medium == Medium::Live,
        }
    }

    fn instead(&self) -> Option<Instead> {
        self.lessons.borrow().wrong.get(&*self.path).copied()
    }

    pub fn has_stand_in(&self) -> bool {
        matches!(self.instead(), Some(Instead::StandIn(_)))
    }

    pub fn is_nested(&self) -> bool {
        !self.entries.iter().all(|entry| entry.is_leaf())
    }

    fn is_unticked(&self) -> bool {
        !self.entries.is_empty()
            && self.entries.iter().all(|entry| entry.is_leaf() && entry.value().is_none())
    }

    fn is_left_out(&self) -> bool {
        matches!(self.instead(), Some(Instead::Nothing | Instead::NoStandIn))
    }

    fn is_part_of_struct(&self) -> bool {
        !self.lessons.borrow().knows("", Fact::IsOneValue)
    }

    pub fn knows(&self, fact: Fact) -> bool {
        self.lessons.borrow().knows(&self.path, fact)
    }

    pub fn learn(&self, path: &str, fact: Fact) -> bool {
        self.lessons.borrow_mut().learn(path, fact)
    }

    /// Leaves files out from now on, if this has one. Only a field alone gives its file's name as
    /// text.
    pub fn refuse_files(&self) -> Result<(), Fault> {
        let is_news =
            self.entries.iter().any(|entry| entry.is_leaf() && entry.control.file.is_some())
                && self.is_part_of_struct()
                && self.learn(bare(&self.path), Fact::IgnoresFiles);
        if is_news { Err(Fault::Again) } else { Ok(()) }
    }

    /// Fails unless this is a plain value.
    pub fn leaf(&self) -> Result<Field<'a>, Fault> {
        self.refuse_files()?;
        match &self.map {
            _ if self.is_root => Err(Fault::WANTS_ONE_VALUE),
            _ if !self.is_nested() || self.has_stand_in() => Ok(self.field()),
            Some(map) if self.learn(map, Fact::HasWholeKeys) => Err(Fault::Again),
            _ => Err(Fault::Wrong(FieldProblem::NotSingle)),
        }
    }

    fn all_items(&self) -> impl Iterator<Item = Self> {
        by_item(&self.entries).into_iter().map(|entries| self.child(entries[0].path(), entries))
    }

    /// What its type is to get as a list.
    pub fn items(&self) -> Vec<Self> {
        self.all_items().filter(|item| !item.is_left_out()).collect()
    }

    /// What its type is to get as a tuple. A wrong item keeps its position, with a stand-in.
    pub fn tuple_items(&self) -> Result<Vec<Self>, Fault> {
        let in_position = |item: Self| {
            if item.instead() == Some(Instead::Nothing) && self.is_nested() {
                self.lessons.borrow_mut().wrong.insert(item.path.to_string(), Instead::StandIn(0));
            }
            if item.is_left_out() {
                return Err(self.give_up());
            }
            Ok(Self { is_in_tuple: true, ..item })
        };
        self.all_items().map(in_position).collect()
    }

    /// What its type is to get as a struct or a map.
    pub fn members(&self) -> Result<Vec<Member<'n, 'a>>, Fault> {
        let has_own_value = |entry: &Entry<'_>| {
            entry.is_leaf() && entry.value().is_some_and(|text| !text.is_empty())
        };
        if !self.is_root && !self.has_stand_in() && self.entries.iter().any(has_own_value) {
            return Err(Fault::Wrong(FieldProblem::NotValid));
        }
        let mut members = self.all_members();
        members.retain(|(_, node)| !node.is_left_out());
        Ok(members)
    }

    /// Those that have been sent, wrong or not, and then those that its type cannot do without.
    pub fn all_members(&self) -> Vec<Member<'n, 'a>> {
        let lessons = self.lessons.borrow();
        let declared = self.declared.get();
        let is_wanted = |entry: &Entry<'_>| {
            let is_ignored = entry.control.file.is_some()
                && lessons.knows(bare(&entry.control.name), Fact::IgnoresFiles);
            (self.is_root || !entry.is_leaf()) && !is_ignored
        };
        let inside: Vec<_> = self.entries.iter().copied().filter(is_wanted).collect();
        let has_whole_keys = self.knows(Fact::HasWholeKeys);
        let is_whole = |key: &str| declared.map_or(has_whole_keys, |fields| fields.contains(&key));
        let map = declared.is_none().then(|| self.path.to_string());
        let mut members: Vec<Member<'n, 'a>> = Vec::new();
        for (key, entries) in by_key(&inside, is_whole) {
            let node = Self { map: map.clone(), ..self.child(entries[0].path(), entries) };
            // A map has only what is ticked. A struct's field must not fall back to its default.
            let is_field = || map.is_none() || node.knows(Fact::IsAdded);
            if !node.is_unticked() || is_field() && !node.knows(Fact::IgnoresUnticked) {
                members.push((key, node));
            }
        }
        for name in lessons.required(&self.path) {
            let path = match inside.first() {
                _ if self.is_root => name.to_owned(),
                Some(sibling) if sibling.rest.starts_with('[') => format!("{}[{name}]", self.path),
                _ => format!("{}.{name}", self.path),
            };
            if members.iter().all(|(key, _)| *key != name) {
                members.push((name, self.child(path, Vec::new())));
            }
        }
        members
    }

    pub fn read<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value, Fault> {
        let has_controls = !self.entries.is_empty();
        let standing = self.lessons.borrow_mut().rows.enter(type_name::<S>(), has_controls);
        let ended =
            |fault| if let Some(Fault::Again) = fault { Fault::Again } else { Fault::Finished };
        let result = match standing {
            Standing::AroundTheRow => Err(ended(seed.deserialize(self).err())),
            Standing::TheRow => Err(ended(self.read_and_learn(seed).err())),
            Standing::Inside => self.read_and_learn(seed),
            Standing::Astray => Err(Fault::Finished),
        };
        self.lessons.borrow_mut().rows.leave();
        result
    }

    /// Reads it as an item of a list or an entry of a map, which the `later` ones follow.
    pub fn read_as_row<'l, S: DeserializeSeed<'a>>(
        &'l self,
        later: impl DoubleEndedIterator<Item = &'l Self>,
        seed: S,
    ) -> Result<S::Value, Fault> {
        let result = self.read(seed);
        let mut lessons = self.lessons.borrow_mut();
        if matches!(result, Err(Fault::Again)) && !lessons.wrong.is_empty() && !self.is_in_tuple {
            let places = |node: &Self| node.entries.iter().map(|entry| entry.at).collect();
            lessons.rows.add(type_name::<S>(), places(self), later.map(places));
        }
        result
    }

    /// Whether it is under a key that its owner has not declared.
    pub fn is_in_map(&self) -> bool {
        self.map.is_some()
    }

    /// Reads it, and learns from a failure that nothing inside it has dealt with.
    fn read_and_learn<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value, Fault> {
        let offered_before = self.lessons.borrow().offered.len();
        let value =
            seed.deserialize(self).map_err(|fault| self.learn_from(fault, offered_before))?;
        if self.adds_a_box() { Err(Fault::Again) } else { Ok(value) }
    }

    /// Under `flatten` and in a tagged enum, unticked boxes are added one at a time. They all look
    /// the same, so only then does a refusal say which it is about.
    fn adds_a_box(&self) -> bool {
        if self.declared.get().is_some() || !(self.is_root || self.is_nested()) {
            return false;
        }
        let groups = by_key(&self.entries, |_| false).into_iter();
        let members = groups.map(|(_, entries)| self.child(entries[0].path(), entries));
        let mut boxes = members.filter(Self::is_unticked).take(MAX_ADDED_BOXES);
        if self.has_named_fields.get() {
            return boxes.any(|node| self.learn(&node.path, Fact::IsAdded));
        }
        // If there is no other key, the first box shows how keys are read. A map then loses it
        // again.
        let is_alone = self.entries.iter().all(|entry| entry.value().is_none());
        boxes.next().is_some_and(|node| {
            is_alone
                && (self.learn(&node.path, Fact::IsAdded)
                    || self.learn(&node.path, Fact::IgnoresUnticked))
        })
    }

    /// The fields inside it are those that were offered `from` this one on.
    fn learn_from(&self, fault: Fault, from: usize) -> Fault {
        let is_plain = !self.is_root && !self.is_nested();
        let culprit = match (&fault, fault.seen()) {
            (Fault::Again | Fault::Finished, _) => return fault,
            _ if is_plain => self
                .lessons
                .borrow()
                .offered
                .get(from)
                .filter(|_| self.takes_anything.get())
                .cloned(),
            (_, seen) => seen.and_then(|seen| self.lessons.borrow().blame(from, seen)),
        };
        let is_buffered = !is_plain && self.declared.get().is_none() && self.has_named_fields.get();
        let last_changed = || self.lessons.borrow().last_changed(from);
        match fault {
            _ if let Some(culprit) = culprit => self.offer_again(&culprit, &fault),
            Fault::OtherType(Seen::Map)
                if self.is_root
                    && !self.has_named_fields.get()
                    && self.learn("", Fact::IsOneValue) =>
            {
                Fault::Again
            }
            Fault::Missing(name) if self.stands_in_for_alias(name) => Fault::Again,
            Fault::Missing(name) if self.lessons.borrow_mut().require(&self.path, name) => {
                Fault::Again
            }
            Fault::Missing(name) if self.stands_in_for(name) => Fault::Again,
            Fault::Missing(name)
                if is_buffered
                    && self.lessons.borrow_mut().require_inside(&self.path, from, name) =>
            {
                Fault::Again
            }
            Fault::Twice(name) if let Some(member) = self.member(name) => {
                member.refuse(fault.problem())
            }
            Fault::Wrong(_) if is_buffered && self.lessons.borrow_mut().mark(from) => Fault::Again,
            Fault::Wrong(_) if is_buffered && let Some(last) = last_changed() => {
                self.offer_again(&last, &fault)
            }
            // Without one of its fields, a check of the whole means nothing.
            _ if (!is_plain || matches!(fault, Fault::Missing(_))) && self.has_messages() => {
                self.give_up()
            }
            _ if self.is_root => {
                self.lessons.borrow_mut().problems.insert("", fault.problem());
                Fault::Finished
            }
            _ => self.refuse(fault.problem()),
        }
    }

    /// Has `offered`, which is this field or one inside it, read in its next way.
    pub fn offer_again(&self, offered: &Offered<'a>, fault: &Fault) -> Fault {
        let next = self.lessons.borrow_mut().try_next(offered, fault);
        match next {
            Ok(()) => Fault::Again,
            Err(problem) if offered.path == self.path => self.refuse(problem),
            Err(_)
                if offered.field.values.is_empty()
                    && self.learn(&offered.path, Fact::IgnoresUnticked) =>
            {
                Fault::Again
            }
            Err(problem) => {
                self.lessons.borrow_mut().refuse(&offered.path, offered.field.kind, problem)
            }
        }
    }

    pub fn refuse(&self, problem: FieldProblem) -> Fault {
        // An `Option` is `None` for spaces alone, if its type has no use for them.
        let is_spaces = problem == FieldProblem::Required
            && self.field().text().is_some_and(|text| !text.is_empty());
        if self.is_unticked() && self.learn(&self.path, Fact::IgnoresUnticked)
            || is_spaces && self.learn(&self.path, Fact::IgnoresSpaces)
        {
            return Fault::Again;
        }
        self.lessons.borrow_mut().refuse(&self.path, self.kind(), problem)
    }

    fn member(&self, name: &str) -> Option<Self> {
        self.all_members().into_iter().find(|(key, _)| *key == name).map(|(_, node)| node)
    }

    /// serde stops at the first field that is missing. This gives the wrong field `name` a
    /// stand-in, but only if that could bring a further mistake to light.
    fn stands_in_for(&self, name: &str) -> bool {
        let Some(member) =
            self.member(name).filter(|node| node.instead() == Some(Instead::Nothing))
        else {
            return false;
        };
        let may_hide_more = self.is_in_tuple
            || self.declared.get().is_none_or(|fields| {
                let members = self.all_members();
                let mut later = fields.iter().skip_while(|field| **field != name);
                later.any(|field| members.iter().all(|(key, _)| key != field))
            });
        if may_hide_more {
            self.lessons.borrow_mut().wrong.insert(member.path.into(), Instead::StandIn(0));
        }
        may_hide_more
    }

    /// The field `name` may have been sent under an alias, and be wrong. Only a stand-in can tell.
    fn stands_in_for_alias(&self, name: &str) -> bool {
        let members = self.all_members();
        let wrong = members.iter().find(|(_, node)| node.instead() == Some(Instead::Nothing));
        let Some((_, wrong)) = wrong.filter(|_| members.iter().all(|(key, _)| *key != name)) else {
            return false;
        };
        self.lessons.borrow_mut().wrong.insert(wrong.path.to_string(), Instead::StandIn(0));
        true
    }

    fn has_messages(&self) -> bool {
        self.lessons.borrow().problems.names().any(|name| {
            let rest = name.strip_prefix(&*self.path);
            self.is_root || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
        })
    }

    /// Leaves it out, so that what follows can be read. A value would then have its rows in the
    /// wrong places.
    fn give_up(&self) -> Fault {
        let mut lessons = self.lessons.borrow_mut();
        if self.is_root || lessons.needs_value {
            return Fault::Finished;
        }
        match lessons.wrong.insert(self.path.to_string(), Instead::NoStandIn) {
            Some(Instead::NoStandIn) => Fault::Finished,
            _ => Fault::Again,
        }
    }
}
