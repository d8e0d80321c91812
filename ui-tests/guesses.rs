//! What would give a wrong page if it were guessed at.

use std::collections::HashMap;
use std::fmt;

use spacebars::{Template, template};

enum Access {
    None,
    Full,
}

struct Percent(u8);

impl fmt::Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", self.0)
    }
}

#[derive(Template)]
#[template(source = "{{#each flags}}{{#if this}}on{{/if}}{{/each}}")]
struct Flags<T> {
    flags: Vec<T>,
}

fn main() {
    let (access, done, nick, text) = (Access::None, Percent(100), Some(7), String::new());
    let map = HashMap::from([("a", 1)]);
    let _ = template!("{{#match access}}{{when None}}no{{else}}yes{{/match}}");
    let _ = template!("{{eq done 100}}");
    let _ = template!("{{#let x=(default nick 'anon')}}{{x.to_uppercase}}{{/let}}");
    let _ = template!("{{#each map.values}}{{this}}{{/each}}");
    let _ = template!("{{#each [access, done]}}{{/each}}");
    let _ = template!("<p hx-vals='{{text}}'></p>");
    let _ = template!("<p @click='go{{text}}()'></p>");
    let _ = template!("<p :href='`/users/{{text}}`'></p>");
}
