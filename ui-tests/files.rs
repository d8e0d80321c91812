//! Files that are missing, unreadable or unclear.

use spacebars::template;

spacebars::check!("templates/broken");
spacebars::check!("templates/borken");
spacebars::check!("templates/empty");

fn main() {
    let _ = template!(path = "typse.html");
    let _ = template!(path = "head.html");
    let _ = template!(path = "two.html");
}

#[derive(spacebars::Template)]
#[template(path = "two.html", name = "frist")]
struct Fragment;
