//! Reads the marks in a shape's text. The core crate's `Shape` defines them.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// A slot between elements.
    Range,
    /// A slot in the open group.
    Value,
    /// A start tag's group begins, and whether a group for the element's text follows it.
    StartTag(bool),
    ElementText,
    EndOfGroup,
    /// A mark that goes to the client as a comment.
    Hint(&'a str),
}

pub(crate) fn pieces(shape: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut parts = shape.split('\0');
    let first = parts.next().map(Piece::Text);
    first.into_iter().chain(parts.flat_map(|part| {
        let (mark, text) = part.split_at_checked(1).unwrap_or_default();
        let mark = match mark {
            "r" => Piece::Range,
            "v" => Piece::Value,
            "a" | "b" => Piece::StartTag(mark == "b"),
            "t" => Piece::ElementText,
            "e" => Piece::EndOfGroup,
            "^" | "=" | "?" => Piece::Hint(mark),
            _ => Piece::Text("\0"),
        };
        [mark, Piece::Text(text)]
    }))
}
