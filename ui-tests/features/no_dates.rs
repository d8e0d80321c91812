//! `formatdate` without its feature.

fn main() {
    let _ = spacebars::template!("{{formatdate '2026-01-01' 'yyyy'}}");
}
