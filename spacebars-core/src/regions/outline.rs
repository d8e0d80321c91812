//! The elements `html`, `head` and `body`, which a browser makes once, also where a page leaves
//! their tags out. What is shown for the time being must be inside one of them.

/// Where a browser is in a document.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Outline {
    #[default]
    Unknown,
    InHead,
    InBody,
}

/// Whether `html` has a tag that starts so after its `<`, in any case.
fn has_tag(html: &str, name: &str) -> bool {
    html.split('<').skip(1).any(|tag| {
        tag.split_at_checked(name.len()).is_some_and(|(own, rest)| {
            own.eq_ignore_ascii_case(name) && rest.starts_with(['>', ' ', '\t', '\r', '\n'])
        })
    })
}

/// Whether `html` starts one of the three elements.
pub(super) fn is_in(html: &str) -> bool {
    ["html", "head", "body"].iter().any(|name| has_tag(html, name))
}

impl Outline {
    /// Follows the browser through `html`.
    pub fn read(&mut self, html: &str) {
        if *self == Self::InBody || has_tag(html, "body") {
            *self = Self::InBody;
        } else if has_tag(html, "/head") {
            *self = Self::Unknown;
        } else if has_tag(html, "head") {
            *self = Self::InHead;
        }
    }

    /// What to send so that the browser is inside an element. It ignores a second `<body>`.
    pub fn open_body(&mut self) -> &'static str {
        if *self != Self::Unknown {
            return "";
        }
        *self = Self::InBody;
        "<body>"
    }
}
