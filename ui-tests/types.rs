//! Values that do not fit their place.

use spacebars::Template;

struct User {
    age: u8,
}

enum Status {
    New,
    Late(u8),
}

#[derive(Template)]
#[template(path = "types.html")]
struct Profile {
    user: User,
    status: Status,
}

#[derive(Template)]
#[template(source = "{{value}}")]
struct Unbounded<T> {
    value: T,
}

fn main() {}
