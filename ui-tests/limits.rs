//! The limits, each passed by a little.

spacebars::check!("templates/limits");

fn main() {
    let _ = spacebars::template!(path = "explosion.html", name = "t0");
}
