//! What each element may hold. Names are in lower case.

use spacebars_shared::elements::{is_heading, is_void};

/// What stands between an element's start tag and its end tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// Nothing, and there is no end tag.
    Void,
    /// Text and other elements.
    Markup,
    /// Text with character references.
    Text,
    /// Text that is taken as it is.
    RawText,
    /// A script.
    Script,
    /// A style sheet.
    Style,
}

/// What the element holds.
pub fn model(name: &str) -> Model {
    match name {
        _ if is_void(name) => Model::Void,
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

/// The elements that HTML has, or once had.
const HTML: &str = "\
    a abbr acronym address applet area article aside audio b base basefont bdi bdo bgsound big \
     blink blockquote body br button canvas caption center cite code col colgroup command data \
     datalist dd del details dfn dialog dir div dl dt em embed fieldset figcaption figure font \
     footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input \
     ins isindex kbd keygen label legend li link listing main map mark marquee menu menuitem meta \
     meter nav nobr noembed noframes noscript object ol optgroup option output p param picture \
     plaintext pre progress q rb rp rt rtc ruby s samp script search section select \
     selectedcontent slot small source span strike strong style sub summary sup table tbody td \
     template textarea tfoot th thead time title tr track tt u ul var video wbr xmp";

/// Whether HTML has, or once had, an element of this name.
pub fn is_html(name: &str) -> bool {
    HTML.split(' ').any(|known| known == name)
}

/// Whether only SVG has an element of this name.
pub(crate) fn is_svg(name: &str) -> bool {
    SVG.binary_search(&name).is_ok()
}

/// Whether both SVG and HTML have an element of this name.
pub(crate) fn is_shared_with_svg(name: &str) -> bool {
    matches!(name, "a" | "font" | "script" | "style" | "title")
}

/// Whether browsers may read the element's content as text, up to its first end tag.
pub(crate) fn may_hold_text(name: &str) -> bool {
    MAY_HOLD_TEXT.contains(&name)
}

/// The elements whose content may be read as text, apart from `script` and `style`.
pub(crate) const MAY_HOLD_TEXT: [&str; 7] =
    ["iframe", "noembed", "noframes", "noscript", "textarea", "title", "xmp"];

/// Whether this element is HTML even inside SVG or MathML.
#[rustfmt::skip]
pub(crate) fn is_html_only(name: &str) -> bool {
    is_heading(name) || matches!(
        name,
        "b" | "big" | "blockquote" | "body" | "br" | "center" | "code" | "dd" | "div" | "dl" | "dt"
            | "em" | "embed" | "head" | "hr" | "i" | "img" | "li" | "listing" | "menu" | "meta"
            | "nobr" | "ol" | "p" | "pre" | "ruby" | "s" | "small" | "span" | "strike" | "strong"
            | "sub" | "sup" | "table" | "tt" | "u" | "ul" | "var"
    )
}

/// Whether the element starts a line of its own, so that no space beside it shows.
#[rustfmt::skip]
pub fn is_block(name: &str) -> bool {
    is_heading(name) || holds_no_words(name) && !is_boxed(name) || matches!(
        name,
        "address" | "article" | "aside" | "blockquote" | "body" | "br" | "caption" | "center"
            | "col" | "dd" | "details" | "dialog" | "div" | "dt" | "fieldset" | "figcaption"
            | "figure" | "footer" | "form" | "header" | "hgroup" | "hr" | "legend" | "li" | "main"
            | "nav" | "option" | "p" | "pre" | "search" | "section" | "summary" | "td" | "th"
            | "title"
    )
}

/// Whether the element flows with the text around it, but hides the spaces at its inner edges.
pub(crate) fn is_boxed(name: &str) -> bool {
    matches!(name, "audio" | "button" | "math" | "picture" | "select" | "svg" | "text" | "video")
}

/// Whether the element shows nothing.
pub fn is_hidden(name: &str) -> bool {
    matches!(name, "base" | "link" | "meta" | "noscript" | "script" | "style" | "template")
}

/// Whether the element is for other elements only, between which no space shows.
#[rustfmt::skip]
pub fn holds_no_words(name: &str) -> bool {
    matches!(
        name,
        "colgroup" | "defs" | "dl" | "g" | "head" | "html" | "menu" | "ol" | "optgroup" | "picture"
            | "select" | "svg" | "table" | "tbody" | "tfoot" | "thead" | "tr" | "ul"
    )
}

/// Whether HTML lets authors leave out the end tag.
#[rustfmt::skip]
pub fn has_optional_end(name: &str) -> bool {
    matches!(
        name,
        "body" | "caption" | "colgroup" | "dd" | "dt" | "head" | "html" | "li" | "optgroup"
            | "option" | "p" | "rb" | "rp" | "rt" | "rtc" | "tbody" | "td" | "tfoot" | "th"
            | "thead" | "tr"
    )
}

/// Whether the element's end tag changes how browsers read what follows it.
pub(crate) fn changes_escaping(name: &str) -> bool {
    let is_math = matches!(name, "annotation-xml" | "math" | "mi" | "mn" | "mo" | "ms" | "mtext");
    is_math || is_svg(name) || may_hold_text(name) || matches!(name, "script" | "style")
}

/// Whether browsers drop a line feed straight after the start tag, and show whitespace.
pub fn is_preformatted(name: &str) -> bool {
    matches!(name, "listing" | "pre" | "textarea")
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

/// Whether `c` can stand in an element's name.
pub fn is_name_char(c: char) -> bool {
    !is_space(c) && !matches!(c, '/' | '>' | '<' | '"' | '\'' | '=')
}

fn starts_with_name(text: &str, name: &str) -> bool {
    text.split_at_checked(name.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(name)
            && rest.starts_with(|c| is_space(c) || c == '/' || c == '>')
    })
}

/// Where `text` spells the end tag of `name`, or ends in something that more text could make one.
pub(crate) fn possible_end_tag(text: &str, name: &str) -> Option<usize> {
    let end_tag = format!("</{name}");
    text.match_indices('<').map(|(at, _)| at).find(|&at| {
        is_end_tag(&text[at..], name)
            || end_tag
                .get(..text.len() - at)
                .is_some_and(|start| start.eq_ignore_ascii_case(&text[at..]))
    })
}

pub(crate) fn is_start_tag(text: &str, name: &str) -> bool {
    text.strip_prefix('<').is_some_and(|rest| starts_with_name(rest, name))
}

/// Whether `text` starts with the end tag of `name`.
pub fn is_end_tag(text: &str, name: &str) -> bool {
    text.strip_prefix("</").is_some_and(|rest| starts_with_name(rest, name))
}

/// Whether `text` starts as `<!--[if mso]>` does, whose markup Outlook and old browsers read.
pub(crate) fn starts_conditional_comment(text: &str) -> bool {
    let inside = text.strip_prefix("<!--").and_then(|rest| rest.trim_start().strip_prefix('['));
    let Some((condition, rest)) = inside.and_then(|inside| inside.split_once([']', '>'])) else {
        return false;
    };
    let word = condition.trim_start().split(|c: char| !c.is_alphanumeric()).next();
    word.is_some_and(|word| word.eq_ignore_ascii_case("if")) && rest.trim_start().starts_with('>')
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_listed_svg_element_is_found() {
        assert!(super::SVG.iter().all(|name| super::is_svg(name)));
    }
}
