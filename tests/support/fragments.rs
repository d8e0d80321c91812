//! Cuts fragments from a whole page, at the marks that each one starts and ends with.

pub const NAMES: [char; 3] = ['a', 'b', 'c'];

pub fn opening(name: char) -> String {
    format!("{{{{#*fragment \"{name}\"}}}}")
}

pub fn marked(name: char, content: &str) -> String {
    format!("«{name}{content}»")
}

/// The parts of `page` that are in a fragment with one of these `names`.
pub fn cut(page: &str, names: &[char]) -> String {
    let mut open = Vec::new();
    let mut kept = String::new();
    for (at, c) in page.char_indices() {
        if c == '«' {
            open.push(page[at + c.len_utf8()..].starts_with(names));
        }
        kept.extend(open.contains(&true).then_some(c));
        if c == '»' {
            open.pop();
        }
    }
    kept
}

#[test]
fn a_fragment_inside_another_is_cut_once() {
    let page = "1«a2«b3»4»5«b6»«c7»";
    assert_eq!(cut(page, &['b']), "«b3»«b6»");
    assert_eq!(cut(page, &['b', 'a']), "«a2«b3»4»«b6»");
}
