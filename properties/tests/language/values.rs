//! Paths and calls. One value has many spellings, and each must mean the same.

use serde_json::{Value, json};

use crate::model::{Piece, Scope, State, Type, is_true, piece, text};
use crate::random::Random;

type Model = Box<dyn Fn(&State) -> Value>;

/// Each way to a value of the type `wanted`, as the start of a longer path and on its own.
fn ways(scope: &Scope, wanted: Type) -> Vec<([String; 2], Model)> {
    let mut ways: Vec<([String; 2], Model)> = Vec::new();
    for (up, kind) in scope.contexts.iter().rev().enumerate() {
        let spellings = match up {
            0 => vec![["", "this"], ["this.", "this"], ["./", "."]],
            1 => vec![["../", ".."]; 2],
            2 => vec![["../../", "../.."]],
            _ => Vec::new(),
        };
        for [start, whole] in spellings {
            if *kind == wanted {
                let model = move |state: &State| state.context(up).clone();
                ways.push(([start.into(), whole.into()], Box::new(model)));
            } else if *kind == Type::Arguments {
                let name = if wanted == Type::Person { "who" } else { "note" };
                let model = move |state: &State| state.context(up)[name].clone();
                ways.push(([format!("{start}{name}."), format!("{start}{name}")], Box::new(model)));
            }
        }
    }
    for (name, _) in scope.variables.iter().filter(|(_, kind)| *kind == wanted) {
        let name = name.clone();
        let spellings = [format!("{name}."), name.clone()];
        ways.push((spellings, Box::new(move |state| state.variable(&name).clone())));
    }
    if wanted == Type::Person {
        let spellings = ["@root.".into(), "@root".into()];
        ways.push((spellings, Box::new(|state| state.contexts[0].clone())));
    }
    ways
}

fn any<T>(random: &mut Random, mut all: Vec<T>) -> T {
    all.swap_remove(random.below(all.len()))
}

pub fn field(random: &mut Random, scope: &Scope, name: &'static str) -> Piece<Value> {
    let ([start, _], owner) = any(random, ways(scope, Type::Person));
    match random.below(8) {
        0 => piece(format!("{start}boss.{name}"), move |state| owner(state)["boss"][name].clone()),
        _ => piece(format!("{start}{name}"), move |state| owner(state)[name].clone()),
    }
}

pub fn person(random: &mut Random, scope: &Scope) -> Piece<Value> {
    if random.below(2) == 0 {
        return field(random, scope, "boss");
    }
    let ([_, whole], model) = any(random, ways(scope, Type::Person));
    piece(whole, model)
}

/// A string, or nothing.
pub fn string(random: &mut Random, scope: &Scope) -> Piece<Value> {
    let named = ways(scope, Type::Text);
    match random.below(10) {
        0..3 if !named.is_empty() => {
            let ([_, whole], model) = any(random, named);
            piece(whole, model)
        }
        0 | 3 => field(random, scope, "nick"),
        4 => {
            let word = format!("l{}", random.below(9));
            piece(format!("\"{word}\""), move |_| json!(word))
        }
        5 => {
            let Piece { source, model } = string(random, scope);
            piece(format!("(loud {source})"), move |state| {
                json!(text(&model(state)).to_uppercase())
            })
        }
        6 => {
            let (first, second) = (field(random, scope, "nick"), string(random, scope));
            let helper = any(random, vec!["default", "or"]);
            piece(format!("({helper} {} {})", first.source, second.source), move |state| {
                Some((first.model)(state)).filter(is_true).unwrap_or_else(|| (second.model)(state))
            })
        }
        _ => field(random, scope, "name"),
    }
}

/// What a tag prints.
pub fn printed(random: &mut Random, scope: &Scope) -> Piece<Value> {
    match random.below(10) {
        0 if scope.is_in_loop => piece("@index", |state| json!(state.index)),
        1 => field(random, scope, "age"),
        2 => match field(random, scope, "motto") {
            Piece { source, .. } if source == "motto" => piece(source, |_| json!("helped")),
            data => data,
        },
        3 => {
            let Piece { source, model } = field(random, scope, "crew");
            piece(format!("len {source}"), move |state| {
                json!(model(state).as_array().map_or(0, Vec::len))
            })
        }
        _ => match string(random, scope) {
            Piece { source, model } if source.starts_with('(') => {
                Piece { source: source[1..source.len() - 1].to_owned(), model }
            }
            Piece { source, model } if source.starts_with('"') => {
                Piece { source: format!("concat {source}"), model }
            }
            path => path,
        },
    }
}

pub fn condition(random: &mut Random, scope: &Scope) -> Piece<Value> {
    match random.below(8) {
        0 if scope.is_in_loop => piece("@last", |state| json!(state.is_last)),
        1 => {
            let Piece { source, model } = field(random, scope, "age");
            piece(format!("(gt {source} 1)"), move |state| json!(model(state).as_i64() > Some(1)))
        }
        2 => {
            let (a, b) = (string(random, scope), string(random, scope));
            piece(format!("(eq {} {})", a.source, b.source), move |state| {
                json!((a.model)(state) == (b.model)(state))
            })
        }
        _ => {
            let name = any(random, vec!["busy", "nick", "crew", "tags", "boss", "age"]);
            field(random, scope, name)
        }
    }
}
