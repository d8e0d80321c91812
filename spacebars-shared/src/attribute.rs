//! What a browser, or a library in it, does with an attribute's value.

use crate::any_case::{among, has_prefix};
use crate::libraries::{self, Libraries};

pub use crate::role::{Role, UrlRule};

/// What becomes of an attribute whose tags all give nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenEmpty {
    /// It stays, with an empty value.
    Kept,
    /// It is left out.
    Removed,
}

/// Stands for an XML element that means nothing to browsers. Its links are still checked, since a
/// feed's reader may follow them.
pub const PLAIN_XML: &str = "#xml";

const LINKS: &[&str] = &[
    "action",
    "cite",
    "classid",
    "codebase",
    "formaction",
    "href",
    "itemid",
    "longdesc",
    "manifest",
    "profile",
    "src",
    "usemap",
    "xlink:href",
    "xml:base",
];
const IMAGES: &[&str] = &["background", "icon", "lowsrc", "poster"];
const IMAGE_LISTS: &[&str] = &["imagesrcset", "srcset"];
const LISTS: &[&str] = &["archive", "itemtype", "ping"];
const ANIMATED: &[&str] = &["by", "from", "to", "values"];
const OTHERS: &[&str] = &["content", "data", "http-equiv", "srcdoc", "style", "type"];

/// Words that start with `on`. Any other such word may be the handler of an event that is new.
const NO_HANDLERS: &[&str] = &["on", "one", "ones", "ontime", "onto", "onus"];
/// Starts of words that are no event's handler, whatever letters follow. No event's name starts as
/// these do after the `on`.
#[rustfmt::skip]
const NO_HANDLER_STARTS: &[&str] = &[
    "onboard", "once", "onduty", "oneoff", "onetime", "oneway", "ongoing", "onion", "online",
    "only", "onprem", "onsale", "onsite", "onstage", "ontolog", "onward", "onyx",
];

const SPECIAL: [&[&str]; 6] = [LINKS, IMAGES, IMAGE_LISTS, LISTS, ANIMATED, OTHERS];

/// For each first letter, the lengths that a special name has, as bits. Maps ask for the role of
/// every name while rendering, and this answers for most of them.
const LENGTHS: [u32; 32] = {
    let mut lengths = [0; 32];
    let mut list = 0;
    while list < SPECIAL.len() {
        let mut names = SPECIAL[list];
        while let [name, rest @ ..] = names {
            lengths[name.as_bytes()[0] as usize % 32] |= 1 << name.len();
            names = rest;
        }
        list += 1;
    }
    lengths[b'o' as usize % 32] = u32::MAX;
    lengths
};

fn is_handler(name: &str) -> bool {
    has_prefix(name, "on")
        && name.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !among(name, NO_HANDLERS)
        && !NO_HANDLER_STARTS.iter().any(|start| has_prefix(name, start))
}

/// The role of the attribute `name` on `element`, in any letter case.
///
/// `content` on `meta` may be a refresh; a caller that sees the whole tag may know better.
#[inline]
pub fn role(element: &str, name: &str, libraries: Libraries) -> Role {
    if let Some(role) = libraries::role(name, libraries).filter(|_| element != PLAIN_XML) {
        return role;
    }
    let lengths = LENGTHS[usize::from(name.bytes().next().unwrap_or(0)) % 32];
    if lengths >> name.len().min(31) & 1 == 0 { Role::Text } else { special_role(element, name) }
}

/// Whether any element gives the attribute `name` another role than text.
pub fn may_have_a_role(name: &str) -> bool {
    libraries::role(name, Libraries::WithDatastar).is_some()
        || is_handler(name)
        || SPECIAL.iter().any(|names| among(name, names))
}

fn special_role(element: &str, name: &str) -> Role {
    let on = |elements: &[&str]| among(element, elements);
    let is = |names: &[&str]| among(name, names);
    let source = || is(&["src", "href", "xlink:href"]);
    Role::Url(match () {
        () if element == PLAIN_XML && source() => UrlRule::Image,
        () if element == PLAIN_XML => return Role::Text,
        () if is_handler(name) => return Role::Handler,
        () if is(&["style"]) => return Role::Style,
        () if is(&["srcdoc"]) => return Role::Document,
        () if on(&["script", "base", "?xml-stylesheet"]) && source() => UrlRule::Resource,
        () if on(&["img", "image", "feimage", "input", "link", "source"]) && source() => {
            UrlRule::Image
        }
        () if is(LINKS) || on(&["object"]) && is(&["data"]) => UrlRule::Link,
        () if is(IMAGES) => UrlRule::Image,
        () if is(IMAGE_LISTS) => UrlRule::ImageList,
        () if is(LISTS) => UrlRule::List,
        () if on(&["animate", "set"]) && is(ANIMATED) => UrlRule::Animated,
        () if on(&["meta"]) && is(&["content"]) => UrlRule::PossibleRefresh,
        () => return Role::Text,
    })
}

/// Attributes for which `false` says something else than leaving them out.
#[rustfmt::skip]
const TAKE_FALSE: &[&str] = &[
    "aria-checked", "aria-expanded", "aria-pressed", "aria-selected", "contenteditable",
    "draggable", "hx-boost", "hx-history", "hx-push-url", "hx-replace-url", "spellcheck",
];

/// Whether the attribute `name` holds one of several choices, of which `false` may be one.
pub fn is_choice(element: &str, name: &str) -> bool {
    match name.eq_ignore_ascii_case("value") {
        true => among(element, &["option", "select"]),
        false => {
            let name = name.strip_prefix("data-").unwrap_or(name);
            among(name.strip_suffix(":inherited").unwrap_or(name), TAKE_FALSE)
        }
    }
}

/// Whether no attribute whose name starts with `prefix` means anything to browsers.
pub fn is_harmless_prefix(prefix: &str) -> bool {
    let mut special = SPECIAL.into_iter().flatten().chain(&["on"]);
    !has_prefix(prefix, "on") && !special.any(|name| has_prefix(name, prefix))
}

/// Whether `c` may stand in an attribute's name.
#[inline]
pub fn is_name_char(c: char) -> bool {
    !c.is_control() && !matches!(c, ' ' | '"' | '\'' | '<' | '>' | '/' | '=')
}

/// A bit that equal names share in any letter case, so that most need not be searched for.
#[inline]
pub fn name_bit(name: &str) -> u64 {
    let letter = |byte: Option<u8>| usize::from(byte.unwrap_or(0) | 32);
    let ends = letter(name.bytes().next()) * 7 + letter(name.bytes().next_back()) * 3;
    1 << ((ends + name.len()) % 64)
}

/// Whether the text after `data:` names a raster image, which cannot hold script.
pub fn is_raster_image(media: &str) -> bool {
    let rasters = [
        "apng",
        "avif",
        "bmp",
        "gif",
        "ico",
        "jpeg",
        "jpg",
        "png",
        "vnd.microsoft.icon",
        "webp",
        "x-icon",
    ];
    has_prefix(media, "image/")
        && media[6..].split_once([';', ',']).is_some_and(|(kind, _)| among(kind, &rasters))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roles_depend_on_the_element() {
        let role = |element, name: &str| role(element, name, Libraries::WithoutDatastar);
        assert_eq!(role("a", "HREF"), Role::Url(UrlRule::Link));
        assert_eq!(role("SCRIPT", "src"), Role::Url(UrlRule::Resource));
        assert_eq!(role("img", "src"), Role::Url(UrlRule::Image));
        assert_eq!(role("object", "data"), Role::Url(UrlRule::Link));
        assert_eq!(role("div", "data"), Role::Text);
        assert_eq!(role("b", "OnClick"), Role::Handler);
        assert_eq!(role("b", "onwebkitanimationiterationandthensome"), Role::Handler);
        assert_eq!(role("b", "ononline"), Role::Handler);
        for name in ["online", "ONCE", "one", "onlyAdmins", "on-sale"] {
            assert_eq!(role("b", name), Role::Text, "{name}");
        }
        for name in SPECIAL.concat() {
            assert_eq!(role("set", &name.to_uppercase()), special_role("set", name), "{name}");
        }
    }

    #[test]
    fn a_prefix_is_harmless_when_no_special_name_starts_with_it() {
        for prefix in ["data-", "aria-", "x-"] {
            assert!(is_harmless_prefix(prefix), "{prefix}");
        }
        for prefix in ["", "o", "on", "once-", "hr", "data", "xlink:", "http-", "SRC"] {
            assert!(!is_harmless_prefix(prefix), "{prefix}");
        }
    }
}
