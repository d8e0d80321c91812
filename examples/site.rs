//! A page with a layout, components, translation and a tree of comments: `cargo run --example site -- nb`

use spacebars::{Template, Value};

#[derive(Clone, Copy)]
enum Language {
    English,
    Norwegian,
}

/// A component. Its helper, `avatar`, could as well be imported from another crate.
#[derive(Template)]
#[template(component, source = r#"<span class="avatar" title={{role}}>{{name}}</span>"#)]
struct Avatar<'a> {
    name: &'a str,
    role: Option<&'a str>,
}

enum State {
    Shown,
    Edited { minutes: u32 },
    Removed,
}

struct Comment {
    author: &'static str,
    text: &'static str,
    state: State,
    replies: Vec<Comment>,
}

#[derive(Template)]
#[template(path = "site/article.html", whitespace = "strip", helpers("_" = translate))]
struct Article {
    language: Language,
    title: &'static str,
    comments: Vec<Comment>,
}

#[spacebars::helpers]
impl Article {
    fn language_code(&self) -> &str {
        match self.language {
            Language::English => "en",
            Language::Norwegian => "nb",
        }
    }

    fn translate(
        &self,
        key: &str,
        #[keywords] values: Vec<(&str, Value<'_>)>,
    ) -> Result<String, String> {
        let translations = match key {
            "comments" => ["Comments", "Kommentarer"],
            "edited" => ["edited after $minutes minutes", "endret etter $minutes minutter"],
            "removed" => ["This comment was removed.", "Kommentaren er fjernet."],
            _ => return Err(format!("no translation for {key:?}")),
        };
        let fill = |text: String, (name, value): &(&str, Value<'_>)| {
            text.replace(&format!("${name}"), &value.to_string())
        };
        Ok(values.iter().fold(translations[self.language as usize].to_owned(), fill))
    }
}

fn main() -> Result<(), spacebars::Error> {
    let language = if std::env::args().nth(1).as_deref() == Some("nb") {
        Language::Norwegian
    } else {
        Language::English
    };
    let removed = Comment { author: "guest", text: "", state: State::Removed, replies: vec![] };
    let answer = Comment {
        author: "pilot",
        text: "Only < 2 hours after low water.",
        state: State::Edited { minutes: 4 },
        replies: vec![removed],
    };
    let question = Comment {
        author: "skipper",
        text: "Can a keel boat pass?",
        state: State::Shown,
        replies: vec![answer],
    };
    println!(
        "{}",
        Article { language, title: "Tides in the narrows", comments: vec![question] }.render()?
    );
    Ok(())
}
