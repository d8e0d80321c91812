//! Options that are wrong. The traits are still implemented, so each is one error.

use spacebars::{Template, template};

#[derive(Template)]
struct NoText;

#[derive(Template)]
#[template(paht = "types.html")]
struct Misspelt;

#[derive(Template)]
#[template(source = "", source = "")]
struct Twice;

#[derive(Template)]
#[template(source = "", path = "types.html")]
struct Both;

#[derive(Template)]
#[template(source = "", dialect = "jinja")]
struct Dialect;

#[derive(Template)]
#[template(source = "", check_html = false)]
struct Unchecked;

#[derive(Template)]
#[template(source = "", component)]
struct Component(u8);

#[derive(Template)]
#[template(source = "")]
union Union {
    n: u8,
}

fn main() {
    println!("{NoText} {:?}", Misspelt.render());
    let _ = template!();
    let _ = template!("", 1, 2);
    let _ = template!("", a = 1, a = 2);
}
