//! The arguments of `cargo check` that say how messages look.

use std::io;

use anstream::{AutoStream, ColorChoice};

#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Full,
    Short,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Colour {
    Plain,
    Styled,
}

/// What goes to standard output.
#[derive(Clone, Copy, PartialEq)]
pub enum Json {
    None,
    /// All but the diagnostics, which are printed for people.
    Artifacts,
    All,
}

#[derive(Clone, Copy)]
pub struct Format {
    pub json: Json,
    pub length: Length,
    /// Of the diagnostics.
    pub colour: Colour,
    /// Of cargo's own lines.
    pub on_terminal: Colour,
}

impl Colour {
    pub fn of(stream: &impl anstream::stream::RawStream) -> Self {
        if AutoStream::choice(stream) == ColorChoice::Never { Self::Plain } else { Self::Styled }
    }
}

/// Every value of the option `name`, and the other arguments.
pub fn split_option<'a>(arguments: &'a [String], name: &str) -> (Vec<&'a str>, Vec<&'a str>) {
    let mut values = Vec::new();
    let mut others = Vec::new();
    let mut words = arguments.iter().map(String::as_str);
    while let Some(word) = words.next() {
        match word.strip_prefix(name) {
            Some("") => values.push(words.next().unwrap_or_default()),
            Some(rest) if rest.starts_with('=') => values.push(&rest[1..]),
            _ => others.push(word),
        }
    }
    (values, others)
}

impl Format {
    /// The format that `arguments` ask for, and those of them that cargo gets as they are.
    pub fn of(arguments: &[String]) -> io::Result<(Self, Vec<&str>)> {
        let (formats, others) = split_option(arguments, "--message-format");
        let wanted = split_option(arguments, "--color").0.last().map(|when| (*when).to_owned());
        let on_terminal = match wanted.or_else(|| std::env::var("CARGO_TERM_COLOR").ok()).as_deref()
        {
            Some("always") => Colour::Styled,
            Some("never") => Colour::Plain,
            _ => Colour::of(&io::stderr()),
        };
        let mut json = Json::None;
        let mut length = Length::Full;
        let mut in_json = Colour::Plain;
        for word in formats.iter().flat_map(|list| list.split(',')) {
            match word {
                "human" | "json" => {}
                "short" | "json-diagnostic-short" => length = Length::Short,
                "json-diagnostic-rendered-ansi" => in_json = Colour::Styled,
                "json-render-diagnostics" => json = Json::Artifacts,
                _ => {
                    return Err(io::Error::other(format!(
                        "`{word}` is not a message format of cargo"
                    )));
                }
            }
            if word.starts_with("json") && json == Json::None {
                json = Json::All;
            }
        }
        let colour = if json == Json::All { in_json } else { on_terminal };
        Ok((Self { json, length, colour, on_terminal }, others))
    }

    /// The argument that makes cargo render other messages in this way, inside JSON.
    pub fn for_cargo(self) -> String {
        let short = if self.length == Length::Short { ",json-diagnostic-short" } else { "" };
        let styled =
            if self.colour == Colour::Styled { ",json-diagnostic-rendered-ansi" } else { "" };
        format!("--message-format=json{short}{styled}")
    }
}
