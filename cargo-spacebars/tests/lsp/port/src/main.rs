#![allow(dead_code)]

mod model;

use kit::table;
use model::{Greets as _, Role, Status};
use spacebars::live::{Invalid, Tab};
use spacebars::{Block, Template, helper};

#[derive(Template)]
#[template(path = "port.html")]
struct Port<'a> {
    tab: Tab<Self>,
    title: &'a str,
    flagship: model::Ship,
    model: kit::Ship,
    fleet: model::Fleet,
    berths: model::Berths,
    page: model::Paged<model::Ship>,
    pilot: Result<model::Hired, std::fmt::Error>,
    pair: (model::Person, Role),
    deed: model::Deed,
}

impl Port<'_> {
    fn admit(&mut self, _ship: u32) -> Result<(), Invalid> {
        Ok(())
    }
}

#[derive(Template)]
#[template(path = "quay.html")]
struct Quay {
    title: String,
    cranes: u8,
}

#[derive(Template)]
#[template(path = "mail.hbs")]
struct Mail {
    ship: model::Ship,
    ships: Vec<model::Ship>,
}

/// Cuts a text short.
#[helper]
fn shorten(text: &str, length: usize, mark: Option<&str>, #[provided] _z: Option<&u8>) -> String {
    text.chars().take(length).collect::<String>() + mark.unwrap_or_default()
}

#[helper(global)]
fn year() -> u32 {
    2026
}

#[helper]
fn pick<T>(items: &[T]) -> Option<&T> {
    items.first()
}

#[helper]
fn rows<T>(items: &[T], block: &mut Block<'_, T>) {
    items.iter().for_each(|item| block.render(item));
}

mod elsewhere {
    #[spacebars::helper]
    pub fn not_imported(number: u8) -> u8 {
        number
    }
}

#[derive(Template)]
#[template(path = "arrivals.html")]
struct Arrivals {
    next: spacebars::Later<kit::Ship>,
    due: spacebars::Later<Result<Vec<kit::Ship>, std::fmt::Error>>,
    last: Option<spacebars::Later<kit::Ship>>,
}

fn main() {}
