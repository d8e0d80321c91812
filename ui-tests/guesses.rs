//! What would give a wrong page if it were guessed at.

use std::collections::HashMap;
use std::fmt;

use spacebars::{Template, template};

#[derive(PartialEq)]
enum Access {
    None,
    Full,
}

impl Access {
    const FULL: Self = Self::Full;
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
    let _ = template!("{{#match all.[0]}}{{when None}}no{{else}}yes{{/match}}", all = [Access::None]);
    let _ = template!("{{#match nick}}{{when Some true}}paid{{else}}due{{/match}}");
    let _ = template!("{{#match nick}}{{when Some 0}}none{{else}}some{{/match}}");
    let _ = template!("{{#match access}}{{when Access::FULL}}a{{when NOEN}}b{{else}}c{{/match}}");
    let _ = template!(name = "a", "<template name=a>{{> b titel=1}}</template><template name=b>{{default title 2}}</template>");
    let _ = template!("{{eq done 100}}");
    let _ = template!("{{#let x=(default nick 'anon')}}{{x.to_uppercase}}{{/let}}");
    let _ = template!("{{#each map.values}}{{this}}{{/each}}");
    let _ = template!("{{#each [access, done]}}{{/each}}");
    let _ = template!("<p hx-vals='{{text}}'></p>");
    let _ = template!("<p @click='go{{text}}()'></p>");
    let _ = template!("<p :href='`/users/{{text}}`'></p>");
}

#[derive(spacebars::Template)]
#[template(source = r#"{{eq age "1"}} {{eq code 1}} {{eq code "1"}} {{ne age ""}}"#)]
struct WrongLiterals {
    age: u8,
    code: String,
}
