//! A page of 50 messages, beside askama with fluent-templates.

#[path = "../../src/timing.rs"]
mod timing;

use std::collections::HashMap;

use askama::Template as _;
use fluent_templates::{LanguageIdentifier, Loader};
use spacebars::{Language, ProvidedValues, Template as _};

include!(concat!(env!("OUT_DIR"), "/pages.rs"));

fluent_templates::static_loader! {
    static LOCALES = {
        locales: "./templates/locales",
        fallback_language: "en",
        customise: |bundle| bundle.set_use_isolating(false),
    };
}

impl Theirs<'_> {
    fn plain(&self, key: &str) -> String {
        LOCALES.lookup(self.language, key)
    }

    fn with_name(&self, key: &str) -> String {
        let arguments = HashMap::from([("name".into(), self.name.into())]);
        LOCALES.lookup_with_args(self.language, key, &arguments)
    }

    fn with_count(&self, key: &str) -> String {
        let arguments = HashMap::from([("count".into(), self.count.into())]);
        LOCALES.lookup_with_args(self.language, key, &arguments)
    }
}

fn main() {
    let name = std::hint::black_box("Kari Nordmann");
    let language = &"nb".parse().unwrap();
    let provided = ProvidedValues::new().with(Language::new("nb"));
    let ours = || provided.during(|| Ours { name, count: 3 }.render().unwrap());
    let theirs = || Theirs { name, count: 3, language }.render().unwrap();
    let labels = || provided.during(|| Labels.render().unwrap());
    let values = || Values { name }.render().unwrap();
    let text = labels();
    let fixed = || std::hint::black_box(&text).clone();
    assert_eq!(ours().trim_end(), theirs().trim_end());
    let names = [
        "spacebars",
        "askama with fluent-templates",
        "spacebars, 50 messages without arguments",
        "spacebars, 50 strings of the data",
        "A copy of that page's text",
    ];
    println!("| Page | µs |\n|---|--:|");
    for (name, seconds) in
        names.iter().zip(timing::interleaved(&[&ours, &theirs, &labels, &values, &fixed]))
    {
        println!("| {name} | {:.2} |", seconds * 1e6);
    }
}
