//! The data, and what a template can see of it at one place.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::random::Random;

/// A person, with `depth` levels of others. `motto` is also the name of a helper.
///
/// In a struct, `slow`, `mate` and `risky` are each a `Later`. An empty `risky` is rejected there.
pub fn data(random: &mut Random, depth: usize) -> Value {
    let mut word = || format!("w{}", random.below(1000));
    let (name, nick, motto, tags) = (word(), word(), word(), [word(), word()]);
    let has_others = depth > 0;
    let crew: Vec<Value> =
        (0..2 * usize::from(has_others)).map(|_| data(random, depth - 1)).collect();
    json!({
        "name": name,
        "nick": (random.below(2) == 0).then_some(nick),
        "motto": motto,
        "age": random.below(4),
        "busy": random.below(2) == 0,
        "tags": tags[..random.below(3)],
        "crew": crew,
        "boss": has_others.then(|| data(random, depth - 1)),
        "slow": format!("s{}", random.below(1000)),
        "mate": has_others.then(|| data(random, depth - 1)),
        "risky": if random.below(2) == 0 { "safe" } else { "" },
    })
}

/// What a value is, as far as the composer must know.
#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Person,
    Text,
    /// The named arguments `who`, a person, and `note`, a text.
    Arguments,
}

/// What is known while a tag is composed.
#[derive(Clone)]
pub struct Scope {
    pub is_handlebars: bool,
    /// Those that `this` and `..` can reach, outermost first.
    pub contexts: Vec<Type>,
    pub variables: Vec<(String, Type)>,
    pub is_in_loop: bool,
    /// How many more blocks may be opened.
    pub room: usize,
}

/// The values of those while the model renders.
#[derive(Clone)]
pub struct State {
    /// The first is the root.
    pub contexts: Vec<Value>,
    pub variables: Vec<(String, Value)>,
    pub index: usize,
    pub is_last: bool,
}

impl State {
    pub fn context(&self, up: usize) -> &Value {
        &self.contexts[self.contexts.len() - 1 - up]
    }

    pub fn variable(&self, name: &str) -> &Value {
        &self.variables.iter().rfind(|(own, _)| own == name).unwrap().1
    }
}

/// A part of a template, with what it must give.
pub struct Piece<T> {
    pub source: String,
    pub model: Rc<dyn Fn(&State) -> T>,
}

pub fn piece<T>(source: impl Into<String>, model: impl Fn(&State) -> T + 'static) -> Piece<T> {
    Piece { source: source.into(), model: Rc::new(model) }
}

pub fn is_true(value: &Value) -> bool {
    ![json!(null), json!(false), json!(0), json!(""), json!([])].contains(value)
}

pub fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
