//! Types that cannot derive `Keyed`.

use spacebars::live::Keyed;

#[derive(Keyed)]
struct NoKey {
    name: String,
}

#[derive(Keyed)]
enum NoStruct {}

fn main() {}
