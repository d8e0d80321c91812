//! Facts about the elements of HTML, by their names in lower case.

/// Whether the element has no content and no end tag.
#[rustfmt::skip]
pub fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area" | "base" | "br" | "col" | "command" | "embed" | "hr" | "img" | "input" | "keygen"
            | "link" | "meta" | "param" | "source" | "track" | "wbr"
    )
}

/// Whether it is one of `h1` to `h6`.
pub fn is_heading(name: &str) -> bool {
    matches!(name, "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
}

/// Whether its start tag ends a `p` that is open.
#[rustfmt::skip]
pub fn closes_paragraph(name: &str) -> bool {
    is_heading(name) || matches!(
        name,
        "address" | "article" | "aside" | "blockquote" | "center" | "dd" | "details" | "dialog"
            | "dir" | "div" | "dl" | "dt" | "fieldset" | "figcaption" | "figure" | "footer"
            | "form" | "header" | "hgroup" | "hr" | "li" | "listing" | "main" | "menu" | "nav"
            | "ol" | "p" | "pre" | "search" | "section" | "summary" | "table" | "ul" | "xmp"
    )
}
