//! Each kind of type in each use. The cells that are refused are in `ui-tests/refused_types.rs`.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Deref;
use std::sync::{Arc, LazyLock, RwLock};

use axum::extract::{Extension, State};
use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;
use smallvec::SmallVec;
use spacebars::{Template, helper};

struct Own<T>(T);

impl<T> Deref for Own<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// An error without `Display`.
struct Mute;

struct Sailor {
    name: &'static str,
}

impl Sailor {
    fn initial(&self) -> &str {
        &self.name[..1]
    }
}

#[helper]
fn shout(text: &str) -> String {
    text.to_uppercase()
}

#[helper]
fn twice(number: u32) -> u32 {
    number * 2
}

#[helper]
fn total(numbers: &[u32]) -> u32 {
    numbers.iter().sum()
}

#[helper]
fn hail(sailor: Option<&Sailor>) -> &'static str {
    sailor.map_or("nobody", |sailor| sailor.name)
}

/// Checks a template of one value as a string, and as the first state of a live view.
macro_rules! cell {
    ($type:ty, $value:expr, $source:literal, $expected:expr) => {{
        #[derive(Template)]
        #[template(source = $source)]
        struct Cell<'a> {
            v: &'a $type,
        }
        let cell = Cell { v: &$value };
        assert_eq!(cell.render().unwrap(), $expected, "{} in {}", stringify!($type), $source);
        #[cfg(feature = "live")]
        assert_eq!(crate::live::shown(&cell), $expected, "{} live", stringify!($type));
    }};
}

/// One row: a way to hold any `T`, with every kind of content in every use.
macro_rules! holders {
    ($($name:ident: $holder:ty = |$value:ident| $make:expr;)*) => {$(
        #[test]
        fn $name() {
            type Holder<T> = $holder;
            fn hold<T: Clone + 'static>($value: T) -> Holder<T> {
                $make
            }
            cell!(Holder<bool>, hold(false), "{{v}}{{#if v}}T{{else}}F{{/if}}<input checked={{v}}>{{eq v false}}{{not v}}", "F<input>truetrue");
            cell!(Holder<u32>, hold(0), "{{v}}{{#if v}}T{{else}}F{{/if}}<i id={{v}}></i>{{lt v 10}}{{twice v}}{{add v 1}}", r#"0F<i id="0"></i>true01"#);
            cell!(
                Holder<String>,
                hold("<a".to_owned()),
                r#"{{v}} {{#if v}}T{{/if}} {{eq v "<a"}} {{shout v}} {{v.length}} {{v.startsWith "<"}}<script>f({{v}})</script>"#,
                r#"&lt;a T true &lt;A 2 true<script>f("\u003ca")</script>"#
            );
            cell!(Holder<Option<u32>>, hold(None), "{{v}}{{#if v}}T{{else}}F{{/if}}<i id={{v}}></i>{{eq v null}}{{default v 7}}", "F<i></i>true7");
            cell!(Holder<Vec<u32>>, hold(vec![]), "{{#if v}}T{{else}}F{{/if}}{{#each v}}x{{else}}none{{/each}}", "Fnone");
            cell!(
                Holder<Vec<u32>>,
                hold(vec![4, 5]),
                "{{v}} {{#each v}}[{{this}}]{{/each}} {{total v}} {{len v}}{{v.length}}{{v.len}} {{lookup v 1}} {{contains v 5}}",
                "4,5 [4][5] 9 222 5 true"
            );
            cell!(Holder<Option<Sailor>>, hold(Some(Sailor { name: "Ines" })), "{{#with v}}{{name}}{{/with}} {{v.initial}}", "Ines I");
            cell!(Holder<Option<Sailor>>, hold(None), "{{#if v}}T{{else}}F{{/if}}[{{v.name}}]", "F[]");
            cell!(Holder<Sailor>, hold(Sailor { name: "Omar" }), "{{#if v}}T{{/if}} {{v.name}} {{v.initial}} {{hail v}}", "T Omar O Omar");
        }
    )*};
}

impl Clone for Sailor {
    fn clone(&self) -> Self {
        Self { name: self.name }
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

holders! {
    plain: T = |value| value;
    own_wrapper: Own<T> = |value| Own(value);
    extension: Extension<T> = |value| Extension(value);
    state: State<T> = |value| State(value);
    write_guard: std::sync::RwLockWriteGuard<'static, T> = |value| leak(RwLock::new(value)).write().unwrap();
    borrow: std::cell::RefMut<'static, T> = |value| leak(RefCell::new(value)).borrow_mut();
    tokio_guard: tokio::sync::MutexGuard<'static, T> = |value| leak(tokio::sync::Mutex::new(value)).try_lock().unwrap();
    lazy: LazyLock<T, Box<dyn FnOnce() -> T>> = |value| LazyLock::new(Box::new(move || value));
    result: Result<T, String> = |value| Ok(value);
    mute_result: Result<T, Mute> = |value| Ok(value);
}

#[test]
fn layers_upon_layers() {
    cell!(State<Arc<Option<u8>>>, State(Arc::new(None)), "{{#if v}}T{{else}}F{{/if}}{{v}}", "F");
    cell!(
        Own<Own<Vec<u8>>>,
        Own(Own(vec![1])),
        "{{#if v}}T{{/if}}{{#each v}}{{this}}{{/each}}",
        "T1"
    );
    cell!(
        Result<Own<bool>, String>,
        Ok(Own(false)),
        "{{#if v}}T{{else}}F{{/if}}<b id={{v}}></b>",
        "F<b></b>"
    );
    cell!(
        State<Arc<Sailor>>,
        State(Arc::new(Sailor { name: "Bo" })),
        "{{v.name}}{{v.initial}}{{hail v}}",
        "BoBBo"
    );
    cell!(Extension<Option<Sailor>>, Extension(None), "{{hail v}}", "nobody");
}

macro_rules! lists {
    ($($name:ident: $list:ty;)*) => {$(
        #[test]
        fn $name() {
            cell!($list, <$list>::default(), "{{#if v}}T{{else}}F{{/if}}{{len v}}{{v.length}}{{v.len}}", "F000");
            cell!(
                $list,
                <$list>::from_iter([7]),
                r#"{{#if v}}T{{/if}}{{v}}{{#each v}}{{this}}{{/each}}{{v.length}}{{join v "-"}}{{contains v 7}}"#,
                "T7717true"
            );
        }
    )*};
}

lists! {
    deque: VecDeque<u8>;
    small_vector: SmallVec<[u8; 2]>;
    ordered_set: BTreeSet<u8>;
    index_set: IndexSet<u8>;
    hashbrown_set: hashbrown::HashSet<u8>;
}

macro_rules! maps {
    ($($name:ident: $($map:ident)::+;)*) => {$(
        #[test]
        fn $name() {
            type Named = $($map)::+<String, u8>;
            type Numbered = $($map)::+<u32, u8>;
            cell!(Named, Named::default(), "{{#if v}}T{{else}}F{{/if}}{{len v}}{{v.len}}{{v.length}}", "F000");
            cell!(
                Named,
                Named::from_iter([("a".to_owned(), 1)]),
                r#"{{v.a}}[{{v.b}}]{{lookup v "a"}}{{lookup v (concat "a")}}{{#each v}}{{@key}}{{/each}}{{contains v "a"}}<i {{v}}></i>"#,
                r#"1[]11atrue<i a="1"></i>"#
            );
            cell!(Numbered, Numbered::from_iter([(7, 1)]), "{{v.[7]}}[{{v.[0]}}]{{lookup v 7}}[{{lookup v 0}}]{{v.length}}", "1[]1[]1");
        }
    )*};
}

maps! {
    ordered_map: BTreeMap;
    index_map: IndexMap;
    hashbrown_map: hashbrown::HashMap;
}

#[test]
fn other_crates_lists_are_indexed() {
    cell!(
        SmallVec<[u8; 2]>,
        SmallVec::from_slice(&[7]),
        "{{v.[0]}}[{{v.[1]}}]{{lookup v 0}}",
        "7[]7"
    );
    cell!(IndexSet<u8>, IndexSet::from([7]), "{{v.[0]}}[{{v.[1]}}]{{lookup v 0}}", "7[]7");
}

#[test]
fn numbers_of_other_types() {
    cell!(
        Decimal,
        Decimal::ZERO,
        "{{v}}{{#if v}}T{{else}}F{{/if}}{{#if v includeZero=true}}Z{{/if}}",
        "0FZ"
    );
    cell!(
        Decimal,
        Decimal::new(95, 1),
        r#"{{#if v}}T{{/if}}{{lt v 10}}{{lt v "10"}}{{eq v 9.5}}"#,
        "Ttruetruetrue"
    );
    cell!(std::num::Wrapping<u8>, std::num::Wrapping(0), "{{#if v}}T{{else}}F{{/if}}", "F");
    cell!(
        std::ops::RangeInclusive<u8>,
        1..=2,
        "{{#if v}}T{{/if}}{{len v}}{{contains v 2}}",
        "T2true"
    );
}
