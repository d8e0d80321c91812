use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, OnceLock};

use spacebars::{Template, helper, template};

struct User;

impl User {
    async fn is_admin(&self) -> bool {
        false
    }
}

struct Label;

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("label")
    }
}

#[helper]
fn negate(flag: bool) -> bool {
    !flag
}

#[derive(Template)]
#[template(source = "{{#if value}}{{/if}}")]
struct Unbounded<T> {
    value: T,
}

fn futures(user: User, boxed: Pin<Box<dyn Future<Output = bool>>>) {
    let _ = template!("{{#if user.isAdmin}}{{/if}}");
    let _ = template!("{{#if boxed}}{{/if}} {{boxed}} <i id={{boxed}}></i> {{#each boxed}}{{/each}} {{eq boxed true}} {{negate boxed}} {{or 0 boxed}}");
    let _ = template!("{{#boxed}}{{/boxed}}", dialect = "handlebars");
}

fn cells(cell: Cell<bool>, shared: RefCell<bool>, atomic: AtomicBool, once: OnceLock<bool>) {
    let _ = template!("{{#if cell}}{{/if}} {{cell}} <i id={{cell}}></i> {{#each cell}}{{/each}} {{eq cell true}} {{negate cell}}");
    let _ = template!("{{#if shared}}{{/if}} {{not atomic}} {{if once 1}}");
}

fn locks(own: Mutex<bool>, mutex: tokio::sync::Mutex<bool>, lock: tokio::sync::RwLock<bool>) {
    let _ = template!("{{#if own}}{{/if}} {{#if mutex}}{{/if}} {{#with lock}}{{/with}}");
}

fn others(label: Label, closure: fn() -> bool) {
    let _ = template!("{{#if closure}}{{/if}} {{lt label 'a'}} {{add label 1}} {{len label}}");
}

fn main() {}
