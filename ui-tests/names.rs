//! Names that the data does not have.

use spacebars::{Template, template};

struct User {
    first_name: String,
}

#[derive(Template)]
#[template(path = "root_names.html")]
struct Shop {
    page_title: String,
    user: User,
}

#[derive(Template)]
#[template(path = "nested_names.html")]
struct Staff {
    users: Vec<User>,
}

#[derive(Template)]
#[template(source = "{{#each users}}{{team}}{{/each}}")]
struct Team {
    team: String,
    users: Vec<User>,
}

fn main() {
    let name = "Ada";
    let _ = template!("{{nmae}}");
}
