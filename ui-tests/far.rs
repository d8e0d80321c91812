// Lines and columns past 1000 are written another way.
#[derive(spacebars::Template)]
#[template(path = "far.html")]
struct Far;

fn main() {}
