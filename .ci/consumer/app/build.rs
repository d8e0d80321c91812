//! Writes a template, as a bundler might.

use std::path::Path;
use std::{env, fs};

fn main() {
    let folder = env::var("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&folder).join("built.html"), "<i>{{n}}</i>{{> note}}")
        .expect("the folder is ours");
}
