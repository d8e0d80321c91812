//! What each element may hold. Names are in lower case.

/// What stands between an element's start tag and its end tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Model {
    /// Nothing, and there is no end tag.
    Void,
    /// Text and other elements.
    Markup,
    /// Text with character references.
    Text,
    /// Text that is taken as it is.
    RawText,
    Script,
    Style,
}

pub(crate) fn model(name: &str) -> Model {
    match name {
        "area" | "base" | "br" | "col" | "command" | "embed" | "hr" | "img" | "input"
        | "keygen" | "link" | "meta" | "param" | "source" | "track" | "wbr" => Model::Void,
        "textarea" | "title" => Model::Text,
        "iframe" | "noembed" | "noframes" | "xmp" => Model::RawText,
        "script" => Model::Script,
        "style" => Model::Style,
        _ => Model::Markup,
    }
}

/// Sorted.
#[rustfmt::skip]
const SVG: &[&str] = &[
    "altglyph", "altglyphdef", "altglyphitem", "animate", "animatecolor", "animatemotion",
    "animatetransform", "circle", "clippath", "color-profile", "cursor", "defs", "desc", "ellipse",
    "feblend", "fecolormatrix", "fecomponenttransfer", "fecomposite", "feconvolvematrix",
    "fediffuselighting", "fedisplacementmap", "fedistantlight", "fedropshadow", "feflood",
    "fefunca", "fefuncb", "fefuncg", "fefuncr", "fegaussianblur", "feimage", "femerge",
    "femergenode", "femorphology", "feoffset", "fepointlight", "fespecularlighting", "fespotlight",
    "fetile", "feturbulence", "filter", "font-face", "font-face-format", "font-face-name",
    "font-face-src", "font-face-uri", "foreignobject", "g", "glyph", "glyphref", "hkern", "image",
    "line", "lineargradient", "marker", "mask", "metadata", "missing-glyph", "mpath", "path",
    "pattern", "polygon", "polyline", "radialgradient", "rect", "set", "stop", "svg", "switch",
    "symbol", "text", "textpath", "tref", "tspan", "use", "view", "vkern",
];

/// Whether only SVG has an element of this name.
pub(crate) fn is_svg(name: &str) -> bool {
    SVG.binary_search(&name).is_ok()
}

/// Whether both SVG and HTML have an element of this name.
pub(crate) fn is_shared_with_svg(name: &str) -> bool {
    matches!(name, "a" | "font" | "script" | "style" | "title")
}

/// Whether the children of this SVG or MathML element are HTML again.
pub(crate) fn holds_html(name: &str) -> bool {
    matches!(
        name,
        "foreignobject" | "desc" | "title" | "mi" | "mo" | "mn" | "ms" | "mtext" | "annotation-xml"
    )
}

/// Whether this element is HTML even inside SVG or MathML.
pub(crate) fn is_html_only(name: &str) -> bool {
    is_heading(name)
        || matches!(
            name,
            "b" | "big"
                | "blockquote"
                | "body"
                | "br"
                | "center"
                | "code"
                | "dd"
                | "div"
                | "dl"
                | "dt"
                | "em"
                | "embed"
                | "head"
                | "hr"
                | "i"
                | "img"
                | "li"
                | "listing"
                | "menu"
                | "meta"
                | "nobr"
                | "ol"
                | "p"
                | "pre"
                | "ruby"
                | "s"
                | "small"
                | "span"
                | "strike"
                | "strong"
                | "sub"
                | "sup"
                | "table"
                | "tt"
                | "u"
                | "ul"
                | "var"
        )
}

/// Whether the element flows with the text around it, so that a space beside it shows.
pub(crate) fn is_inline(name: &str) -> bool {
    name.contains('-')
        || matches!(
            name,
            "a" | "abbr"
                | "b"
                | "bdi"
                | "button"
                | "cite"
                | "code"
                | "data"
                | "del"
                | "dfn"
                | "em"
                | "i"
                | "img"
                | "input"
                | "ins"
                | "kbd"
                | "label"
                | "mark"
                | "output"
                | "q"
                | "s"
                | "samp"
                | "select"
                | "small"
                | "span"
                | "strong"
                | "sub"
                | "sup"
                | "svg"
                | "time"
                | "u"
                | "var"
        )
}

pub(crate) fn is_heading(name: &str) -> bool {
    matches!(name, "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
}

/// Whether HTML lets authors leave out the end tag, which templates may not.
pub(crate) fn has_optional_end(name: &str) -> bool {
    matches!(
        name,
        "dd" | "dt"
            | "li"
            | "optgroup"
            | "option"
            | "p"
            | "tbody"
            | "td"
            | "tfoot"
            | "th"
            | "thead"
            | "tr"
    )
}

/// Whether browsers drop a line feed straight after the start tag, and show whitespace.
pub(crate) fn is_preformatted(name: &str) -> bool {
    matches!(name, "listing" | "pre" | "textarea")
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

fn starts_with_name(text: &str, name: &str) -> bool {
    text.split_at_checked(name.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(name)
            && rest.starts_with(|c| is_space(c) || c == '/' || c == '>')
    })
}

pub(crate) fn is_start_tag(text: &str, name: &str) -> bool {
    text.strip_prefix('<').is_some_and(|rest| starts_with_name(rest, name))
}

pub(crate) fn is_end_tag(text: &str, name: &str) -> bool {
    text.strip_prefix("</").is_some_and(|rest| starts_with_name(rest, name))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_listed_svg_element_is_found() {
        assert!(super::SVG.iter().all(|name| super::is_svg(name)));
    }
}
