//! Has cargo notice a new file of messages.

fn main() {
    println!("cargo::rerun-if-changed=templates/locales");
}
