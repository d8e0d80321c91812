// Lines and columns past 200 are written another way.
#[derive(spacebars::Template)]
#[template(path = "far.html")]
struct Far;

fn main() {}
