//! The attributes that htmx, Alpine, Vue and Datastar read, and what they take them for.

use crate::any_case::{among, strip_prefix};
use crate::role::{Host, Role, UrlRule};

/// Which libraries a page may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Libraries {
    /// The libraries whose attributes have names that nothing else uses.
    #[default]
    WithoutDatastar,
    /// Every library, with Datastar, whose `data-text` and its kin are otherwise ordinary.
    WithDatastar,
}

impl Libraries {
    /// For the setting `datastar`.
    #[must_use]
    pub const fn new(uses_datastar: bool) -> Self {
        if uses_datastar { Self::WithDatastar } else { Self::WithoutDatastar }
    }
}

const STATEMENTS: Role = Role::Script(Host::Attribute);
const EXPRESSION: Role = Role::Expression(Host::Attribute);

/// The role of the attribute `name`, if it belongs to a library.
#[inline]
pub(crate) fn role(name: &str, libraries: Libraries) -> Option<Role> {
    match name.as_bytes() {
        [b'@' | b'#', _, ..] => Some(STATEMENTS),
        [b':' | b'.', _, ..] => Some(EXPRESSION),
        [b'x' | b'X', b'-', ..] => of_alpine(&name[2..]),
        [b'v' | b'V', b'-', ..] => Some(of_vue(&name[2..])),
        [_, _, _, _, b'-', ..] if let Some(rest) = strip_prefix(name, "data-") => {
            of_htmx(rest).or_else(|| of_datastar(rest, libraries))
        }
        [_, _, b'-', ..] | [_, _, _, b'-', ..] => of_htmx(name),
        _ => None,
    }
}

/// A directive without its argument and its modifiers, and those.
fn split(name: &str) -> (&str, &str) {
    name.split_at(name.find([':', '.', '_']).unwrap_or(name.len()))
}

fn of_alpine(name: &str) -> Option<Role> {
    let (directive, rest) = split(name);
    let is = |names: &[&str]| among(directive, names);
    Some(match () {
        () if is(&["for", "html", "if", "show", "text"]) => EXPRESSION,
        () if is(&["bind"]) && !rest.is_empty() => EXPRESSION,
        () if is(&["bind", "data", "effect", "id", "init", "model", "modelable", "on"]) => {
            STATEMENTS
        }
        // The attributes of the official plugins.
        () if is(&["trap"]) => EXPRESSION,
        () if is(&["anchor", "intersect", "resize"]) => STATEMENTS,
        () if is(&["sort"]) && !among(rest, &[":group"]) => STATEMENTS,
        () if strip_prefix(rest, ":dynamic").is_some() => STATEMENTS,
        () => return None,
    })
}

/// Vue evaluates every directive, an application's own too.
fn of_vue(name: &str) -> Role {
    let (directive, rest) = split(name);
    let needs_code = among(directive, &["effect", "model", "on", "scope", "slot"])
        || among(directive, &["bind"]) && rest.is_empty();
    if needs_code { STATEMENTS } else { EXPRESSION }
}

fn of_htmx(name: &str) -> Option<Role> {
    const REQUEST: Role = Role::Url(UrlRule::Request);
    let Some(name) = strip_prefix(name, "hx-") else {
        return among(name, &["sse-connect", "ws-connect"]).then_some(REQUEST);
    };
    let (attribute, rest) = split(name);
    let is = |names: &[&str]| among(attribute, names);
    Some(match () {
        () if is(&["get", "post", "put", "patch", "delete", "query", "action"]) => REQUEST,
        () if is(&["push-url", "replace-url"]) || strip_prefix(rest, ":connect").is_some() => {
            REQUEST
        }
        () if is(&["on", "live", "vars"]) || strip_prefix(name, "on-").is_some() => STATEMENTS,
        () if is(&["vals", "headers", "request", "config"]) => Role::Json,
        () if is(&["trigger"]) => Role::Trigger,
        () if is(&["confirm"]) => Role::Url(UrlRule::Confirm),
        () => return None,
    })
}

/// Datastar's attributes that take a key, as in `data-on:click`. Before Datastar 1.0 that was
/// `data-on-click`.
const WITH_KEY: &[&str] =
    &["animate", "attr", "class", "computed", "match-media", "on", "signals", "style"];
#[rustfmt::skip]
const WITHOUT_KEY: &[&str] = &[
    "custom-validity", "effect", "init", "json-signals", "persist", "query-string", "replace-url",
    "show", "text", "view-transition",
];

/// `name` is what follows `data-`.
fn of_datastar(name: &str, libraries: Libraries) -> Option<Role> {
    let name = strip_prefix(name, "star-").unwrap_or(name);
    let follows = |plugin: &&str, marks: &[&str]| {
        strip_prefix(name, plugin)
            .is_some_and(|rest| marks.iter().any(|mark| rest.starts_with(mark)))
    };
    let is_ours = match libraries {
        // With a colon, it is no ordinary attribute.
        Libraries::WithoutDatastar => {
            name.contains(':') && WITH_KEY.iter().any(|own| follows(own, &[":"]))
        }
        Libraries::WithDatastar => {
            WITH_KEY.iter().any(|own| follows(own, &["-"]))
                || among(split(name).0, WITH_KEY)
                || among(split(name).0, WITHOUT_KEY)
        }
    };
    let needs_code =
        || ["on", "init", "effect"].iter().any(|own| strip_prefix(name, own).is_some());
    is_ours.then(|| match needs_code() || among(name, WITH_KEY) {
        true => Role::Script(Host::Datastar),
        false => Role::Expression(Host::Datastar),
    })
}

/// The start of an htmx attribute's `value` that makes the rest JavaScript, if it has one.
pub fn script_prefix(value: &str) -> Option<&'static str> {
    ["js:", "javascript:"].into_iter().find(|prefix| value.starts_with(prefix))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_library_has_its_spellings() {
        let role = |name| role(name, Libraries::WithoutDatastar);
        for name in [
            "@click.prevent",
            "x-on:click",
            "X-DATA",
            "x-mask:dynamic",
            "v-on:click",
            "hx-on::load",
            "data-hx-on-click",
        ] {
            assert_eq!(role(name), Some(STATEMENTS), "{name}");
        }
        for name in [":class", "x-bind:class", "x-show.important", "v-if", "v-tooltip"] {
            assert_eq!(role(name), Some(EXPRESSION), "{name}");
        }
        for name in
            ["hx-get", "data-hx-post", "hx-ws:connect", "sse-connect", "hx-push-url:inherited"]
        {
            assert_eq!(role(name), Some(Role::Url(UrlRule::Request)), "{name}");
        }
        for name in [
            "x-ref",
            "x-mask",
            "x-transition:enter",
            "x-sort:group",
            "hx-target",
            "hx-swap",
            "data-id",
            "é-a",
        ] {
            assert_eq!(role(name), None, "{name}");
        }
    }

    #[test]
    fn datastars_ordinary_names_are_its_own_only_on_request() {
        for name in
            ["data-text", "data-show", "data-signals__ifmissing", "data-on-click", "data-star-text"]
        {
            assert_eq!(role(name, Libraries::WithoutDatastar), None, "{name}");
            assert!(role(name, Libraries::WithDatastar).is_some(), "{name}");
        }
        assert!(role("data-on:click__once", Libraries::WithoutDatastar).is_some());
        for name in ["data-bind", "data-ref", "data-online", "data-text-color"] {
            assert_eq!(role(name, Libraries::WithDatastar), None, "{name}");
        }
    }
}
