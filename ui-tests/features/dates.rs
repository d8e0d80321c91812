//! Wrong uses of `formatdate`.

use spacebars::template;

fn main() {
    let _ = template!("{{formatdate '2026-01-01' 'YYYY-MM-DD'}}");
    let _ = template!("{{formatdate 20260101 'yyyy'}}");
}
