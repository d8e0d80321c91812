//! A match must cover every variant.

use spacebars::Template;

enum Status {
    New,
    Late(u8),
}

#[derive(Template)]
#[template(source = "\n{{#match status}}{{when Status::New}}new{{/match}}")]
struct Order {
    status: Status,
}

fn main() {}
