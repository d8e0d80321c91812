//! Rust values, each with a plain model of what templates should see in it.

use crate::case::Surroundings;
use crate::random::Random;

/// How two values of one type are compared.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Equality {
    #[default]
    ByValue,
    /// Refused too, since nothing but their text could be compared.
    ByText,
    Refused,
}

#[derive(Clone, Default)]
pub struct Model {
    /// Absent if it cannot be printed.
    pub text: Option<String>,
    /// Absent if it cannot stand in a script.
    pub json: Option<String>,
    pub is_true: bool,
    pub is_nothing: bool,
    pub equality: Equality,
    /// What a parameter of each type gets, if it can take the value.
    pub string: Option<String>,
    pub whole: Option<i128>,
    pub huge: Option<u128>,
    pub single: Option<f32>,
    /// The number that it equals through an impl of its own.
    pub equals: Option<u16>,
    /// The text of each item of a list, or of each value of a map.
    pub items: Option<Vec<String>>,
    pub is_map: bool,
    pub is_set: bool,
}

#[derive(Clone, Default)]
pub struct Sample {
    pub items: String,
    pub parameter: Option<String>,
    pub of: String,
    /// The value that the model describes, and an unequal one, which prints alike where it can.
    pub values: [String; 2],
    pub model: Model,
}

fn sample(of: &str, values: [&str; 2], model: Model) -> Sample {
    Sample { of: of.to_owned(), values: values.map(str::to_owned), model, ..Sample::default() }
}

fn plain(text: &str, is_true: bool) -> Model {
    Model { text: Some(text.to_owned()), json: Some(text.to_owned()), is_true, ..Model::default() }
}

fn string(text: &str) -> Model {
    Model {
        json: Some(format!("{text:?}")),
        string: Some(text.to_owned()),
        ..plain(text, !text.is_empty())
    }
}

fn whole(number: i128) -> Model {
    Model {
        whole: Some(number),
        huge: number.try_into().ok(),
        ..plain(&number.to_string(), number != 0)
    }
}

fn list(items: &[u8]) -> Model {
    let items: Vec<String> = items.iter().map(u8::to_string).collect();
    let text = items.join(",");
    Model { json: Some(format!("[{text}]")), items: Some(items), ..plain(&text, !text.is_empty()) }
}

fn scalar(random: &mut Random) -> Sample {
    match random.below(13) {
        0 => sample("String", ["String::from(\"ab\")", "String::new()"], string("ab")),
        1 => sample("&'static str", ["\"\"", "\"z\""], string("")),
        2 => sample(
            "std::borrow::Cow<'static, str>",
            ["\"ab\".into()", "\"z\".into()"],
            string("ab"),
        ),
        3 => sample("char", ["'é'", "'z'"], string("é")),
        4 => sample("u8", ["0", "9"], whole(0)),
        5 => sample("i64", ["-7", "9"], whole(-7)),
        6 => sample("u64", ["u64::MAX", "u64::MAX - 1"], whole(u64::MAX.into())),
        7 => sample(
            "std::num::NonZeroU8",
            ["7.try_into().unwrap()", "9.try_into().unwrap()"],
            whole(7),
        ),
        8 => sample("f32", ["19.99", "9.0"], Model { single: Some(19.99), ..plain("19.99", true) }),
        9 => sample("bool", ["true", "false"], plain("true", true)),
        10 => sample("serde_json::Value", ["7.into()", "\"7\".into()"], whole(7)),
        11 => sample("serde_json::Value", ["\"ab\".into()", "9.into()"], string("ab")),
        _ => sample("usize", ["7", "9"], whole(7)),
    }
}

fn wide(random: &mut Random) -> Sample {
    match random.below(2) {
        0 => sample("i128", ["i128::MIN", "i128::MIN + 1"], whole(i128::MIN)),
        _ => {
            let model = Model { huge: Some(u128::MAX), ..plain(&u128::MAX.to_string(), true) };
            sample("u128", ["u128::MAX", "u128::MAX - 1"], model)
        }
    }
}

fn collection(random: &mut Random) -> Sample {
    let map = |items: &[u8], json: &str| Model {
        text: None,
        json: Some(json.to_owned()),
        is_map: true,
        ..list(items)
    };
    match random.below(7) {
        0 => sample("Vec<u8>", ["vec![]", "vec![1]"], list(&[])),
        1 => sample("Vec<Box<u8>>", ["vec![Box::new(1), Box::new(2)]", "vec![]"], list(&[1, 2])),
        2 => sample("[u8; 2]", ["[1, 2]", "[1, 3]"], list(&[1, 2])),
        3 => sample("VecDeque<u8>", ["[1, 2].into()", "[1].into()"], list(&[1, 2])),
        4 => {
            sample("BTreeSet<u8>", ["[].into()", "[1].into()"], Model { is_set: true, ..list(&[]) })
        }
        5 => sample(
            "HashMap<&'static str, u8>",
            ["[].into()", "[(\"a\", 1)].into()"],
            map(&[], "{}"),
        ),
        _ => sample(
            "BTreeMap<&'static str, u8>",
            ["[(\"a\", 1)].into()", "[].into()"],
            map(&[1], r#"{"a":1}"#),
        ),
    }
}

/// A number in a type with any of four traits. Its text hides the last digit.
fn newtype(random: &mut Random) -> Sample {
    let [shown, deref, equal, serialised] = [(); 4].map(|()| random.below(2) == 0);
    let impls = [
        (
            shown,
            "impl std::fmt::Display for Id { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, \"no{}\", self.0 / 10) } }",
        ),
        (
            deref,
            "impl std::ops::Deref for Id { type Target = u32; fn deref(&self) -> &u32 { &self.0 } }",
        ),
        (equal, "impl PartialEq for Id { fn eq(&self, other: &Id) -> bool { self.0 == other.0 } }"),
        (
            equal,
            "impl PartialEq<u16> for Id { fn eq(&self, other: &u16) -> bool { self.0 == u32::from(*other) } }",
        ),
        (
            serialised,
            "impl serde::Serialize for Id { fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> { serde::Serialize::serialize(&[self.0], out) } }",
        ),
    ];
    let first =
        |all: &[(bool, &str)]| all.iter().find(|(has, _)| *has).map(|(_, text)| (*text).to_owned());
    let model = Model {
        text: first(&[(shown, "no7"), (deref, "71")]),
        json: first(&[(serialised, "[71]"), (shown, "\"no7\""), (deref, "71")]),
        is_true: true,
        equality: match (equal || deref, shown) {
            (true, _) => Equality::ByValue,
            (false, true) => Equality::ByText,
            (false, false) => Equality::Refused,
        },
        whole: deref.then_some(71),
        equals: equal.then_some(71),
        ..Model::default()
    };
    let items: String = impls.iter().filter(|(has, _)| *has).map(|(_, code)| *code).collect();
    let names =
        [(shown, "Display "), (deref, "Deref "), (equal, "PartialEq "), (serialised, "Serialize ")];
    let traits: String = names.iter().filter(|(has, _)| *has).map(|(_, name)| *name).collect();
    Sample {
        items: format!("struct Id(u32); {items}"),
        ..sample(&format!("Id /* {traits}*/"), ["Id(71)", "Id(72)"], model)
    }
}

const WRAPPERS: [(&str, &str); 5] = [
    ("Option<_>", "Some(_)"),
    ("Box<_>", "Box::new(_)"),
    ("Rc<_>", "Rc::new(_)"),
    ("Arc<_>", "Arc::new(_)"),
    ("&'static _", "leak(_)"),
];

pub fn pick(random: &mut Random, surroundings: Surroundings) -> Sample {
    let mut sample = match random.below(10) {
        0 if surroundings.derive => {
            let scalar = scalar(random);
            Sample { parameter: Some(scalar.of), of: "T".to_owned(), ..scalar }
        }
        0..=2 => scalar(random),
        3 => wide(random),
        4 | 5 => collection(random),
        _ => newtype(random),
    };
    for _ in 0..random.below(4) {
        let (of, value) = WRAPPERS[random.below(WRAPPERS.len())];
        sample.of = of.replace('_', &sample.of);
        sample.values = sample.values.map(|inner| value.replace('_', &inner));
    }
    if sample.of.starts_with("Option") && random.below(3) == 0 {
        let Model { text, json, equality, items, is_map, is_set, .. } = sample.model;
        sample.values[0] = "None".to_owned();
        sample.model = Model {
            text: text.map(|_| String::new()),
            json: json.map(|_| "null".to_owned()),
            items: items.map(|_| Vec::new()),
            is_nothing: true,
            equality,
            is_map,
            is_set,
            ..Model::default()
        };
    }
    sample
}
