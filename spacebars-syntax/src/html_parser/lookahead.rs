//! Escaping that depends on what follows a value, settled in one pass from the end.

use spacebars_shared::attribute::Role;

use crate::Dialect;
use crate::ir::{Escape, Host, Node, Provenance, UrlRule};

/// What may come next, through any branch.
#[derive(Clone, Copy, Default)]
struct Following {
    /// An operator that binds tighter than a minus sign or a decimal point, as `.toFixed` does.
    binds_tightly: bool,
    /// A keyword, with no space before it.
    is_keyword: bool,
    /// More of a `srcset` candidate: the rest of its URL, or its descriptor.
    continues_candidate: bool,
    is_value: bool,
    /// The `=` of a query parameter, before anything that would end its name.
    ends_name: bool,
    /// More of a URL, with no space before it.
    is_joined: bool,
    /// The end of the text, of a statement or of a block.
    ends_statement: bool,
    /// What cannot follow a JavaScript string: a call, an assignment or more of a name.
    needs_name: bool,
}

impl Following {
    fn or(self, other: Self) -> Self {
        Self {
            binds_tightly: self.binds_tightly || other.binds_tightly,
            is_keyword: self.is_keyword || other.is_keyword,
            continues_candidate: self.continues_candidate || other.continues_candidate,
            is_value: self.is_value || other.is_value,
            ends_name: self.ends_name || other.ends_name,
            is_joined: self.is_joined || other.is_joined,
            ends_statement: self.ends_statement || other.ends_statement,
            needs_name: self.needs_name || other.needs_name,
        }
    }

    /// What comes next before `text`, when `self` comes after it.
    fn before(self, text: &str) -> Self {
        let solid = text.trim_start();
        if solid.is_empty() {
            let continues_candidate = self.continues_candidate || self.is_value;
            return Self { is_keyword: false, is_joined: false, continues_candidate, ..self };
        }
        let is_name = |c: char| c.is_alphabetic() || c == '_' || c == '$';
        let first_word = text.split(|c| !is_name(c)).next();
        let is_keyword = matches!(first_word, Some("in" | "instanceof"));
        let assigns = solid.strip_prefix('=').is_some_and(|rest| !rest.starts_with(['=', '>']));
        Self {
            binds_tightly: ["[", "**", "?."].iter().any(|operator| solid.starts_with(operator))
                || solid
                    .strip_prefix('.')
                    .is_some_and(|rest| rest.trim_start().starts_with(is_name)),
            is_keyword,
            continues_candidate: !solid.starts_with(','),
            is_value: false,
            ends_name: text
                .find(['=', '&', '#'])
                .map_or(self.ends_name, |at| text[at..].starts_with('=')),
            is_joined: solid.len() == text.len(),
            ends_statement: solid.starts_with([';', '}']),
            needs_name: assigns
                || solid.starts_with('(')
                || text.starts_with(is_name) && !is_keyword,
        }
    }
}

/// Settles the values of one attribute of this `role`, or with [`Role::Text`] of one element's
/// text.
pub(super) fn settle(nodes: &mut [Node], role: Role) {
    backwards(nodes, Following { ends_statement: true, ..Following::default() }, role);
}

/// How code that the template itself spells is written, where data would get `escape`.
fn escape_of_code(escape: Escape, role: Role) -> Escape {
    // A browser's own scripts take it as a string, wherever a string can stand.
    let is_for_library = !matches!(role, Role::Text | Role::Handler);
    match escape {
        Escape::ScriptCode(Host::Element) => Escape::Raw,
        Escape::ScriptCode(_) | Escape::Trigger => Escape::Text,
        Escape::ScriptValue(_) | Escape::ScriptOperand(_) | Escape::ScriptBody(_)
            if is_for_library =>
        {
            Escape::Text
        }
        other => other,
    }
}

fn backwards(nodes: &mut [Node], after: Following, role: Role) -> Following {
    let url = if let Role::Url(rule) = role { Some(rule) } else { None };
    nodes.iter_mut().rfold(after, |next, node| {
        let branch = |nodes: &mut Vec<Node>| backwards(nodes, next, role);
        match node {
            Node::Text(text) => next.before(text),
            Node::Print(print) => {
                print.escape = match (escape_before(next, print.escape, url), print.provenance) {
                    (escape, Provenance::Code) => escape_of_code(escape, role),
                    (escape, Provenance::Helper) if print.dialect == Dialect::Handlebars => {
                        escape.for_helper()
                    }
                    (escape, _) => escape,
                };
                Following {
                    is_value: true,
                    is_joined: true,
                    ends_name: next.ends_name,
                    ..Following::default()
                }
            }
            Node::If(_, then, otherwise) => branch(then).or(branch(otherwise)),
            Node::Fragment(.., body)
            | Node::Let(_, body)
            | Node::Xml(_, body, _)
            | Node::Indented(body, ..) => branch(body),
            Node::Each(each) => branch(&mut each.body).or(branch(&mut each.otherwise)),
            Node::Match(block) => {
                let arms = block.arms.iter_mut().map(|(_, body)| body);
                arms.chain(&mut block.otherwise).map(branch).fold(next, Following::or)
            }
            Node::Block(block) => {
                let branches = [&mut block.body].into_iter().chain(&mut block.otherwise);
                branches.map(branch).fold(next, Following::or)
            }
            _ => next,
        }
    })
}

fn escape_before(next: Following, escape: Escape, url: Option<UrlRule>) -> Escape {
    match escape {
        Escape::ScriptStatement(host) if next.ends_statement => Escape::ScriptCode(host),
        Escape::ScriptStatement(Host::Htmx) => Escape::JsonValue(Host::Htmx),
        Escape::ScriptStatement(host) => escape_before(next, Escape::ScriptOperand(host), url),
        Escape::ScriptOperand(host) | Escape::ScriptBody(host) if next.needs_name => {
            Escape::ScriptCode(host)
        }
        Escape::ScriptOperand(host) if !next.binds_tightly && !next.is_keyword => {
            Escape::ScriptValue(host)
        }
        Escape::Text if url == Some(UrlRule::ImageList) && next.continues_candidate => {
            Escape::Candidate
        }
        Escape::ScriptBody(host) if next.binds_tightly || next.is_keyword => {
            Escape::ScriptOperand(host)
        }
        Escape::Text if url == Some(UrlRule::List) && next.is_joined => Escape::Candidate,
        Escape::QueryName if next.ends_name => Escape::Query,
        Escape::QueryName if matches!(url, Some(UrlRule::ImageList | UrlRule::List)) => {
            Escape::Candidate
        }
        Escape::QueryName => Escape::Text,
        Escape::UrlPart(rule) if next.ends_name => Escape::UrlName(rule),
        other => other,
    }
}
