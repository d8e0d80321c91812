//! Which named arguments a file passes, and which it says are optional.

use std::sync::Arc;

use crate::ast::{Argument, Body, Invocation, Piece, TagKind};
use crate::names::content_slot;
use crate::{File, Span};

/// A tag that has to do with a named argument.
pub enum ArgumentUse {
    /// This inclusion of the template of this name passes it.
    Passed(String, Span),
    /// A `#with` sets it.
    With,
    /// A layout passes it to its content.
    ToContent,
    /// This tag gives it a default, as `default name false` does.
    Optional(Span),
}

/// Notes the call of `head` with the arguments `rest`, if it gives `name` a default.
fn gather_default(head: &Argument, rest: &[Argument], name: &str, found: &mut Vec<ArgumentUse>) {
    if let (Argument::Path(helper), [Argument::Path(first), .., last]) = (head, rest)
        && first.steps.first().is_some_and(|step| step.text == name)
        && (helper.written == "default"
            || helper.written == "or" && matches!(last, Argument::Literal(..)))
    {
        found.push(ArgumentUse::Optional(first.span));
    }
}

fn gather_in_argument(argument: &Argument, name: &str, found: &mut Vec<ArgumentUse>) {
    match argument {
        Argument::Call(call, _) => gather_in_call(call, name, found),
        Argument::List(items, _) => {
            items.iter().for_each(|item| gather_in_argument(item, name, found))
        }
        Argument::Path(_) | Argument::Literal(..) => {}
    }
}

fn gather_in_call(call: &Invocation, name: &str, found: &mut Vec<ArgumentUse>) {
    gather_default(&call.head, &call.positional, name, found);
    let keywords = call.keywords.iter().map(|(_, value)| value);
    [&call.head]
        .into_iter()
        .chain(&call.positional)
        .chain(keywords)
        .for_each(|argument| gather_in_argument(argument, name, found));
}

impl File {
    /// Each tag that passes the argument `name`, or gives it a default.
    pub fn uses_of_argument(&self, name: &str) -> Vec<ArgumentUse> {
        let mut unsearched: Vec<Arc<Body>> = self.bodies();
        let mut found = Vec::new();
        while let Some(body) = unsearched.pop() {
            unsearched.extend(body.inlines.iter().map(|(_, inline)| inline.clone()));
            for node in &body.nodes {
                let Piece::Tag(tag) = node else { continue };
                unsearched.extend(tag.bodies().into_iter().cloned());
                let call = match &tag.kind {
                    TagKind::Value { call, .. } | TagKind::RawBlock { call, .. } => call,
                    TagKind::Inclusion(inclusion) => &inclusion.call,
                    TagKind::Block(block) => &block.call,
                    TagKind::Match(block) => &block.call,
                    TagKind::Slot(_) | TagKind::Fragment(_) | TagKind::Part(_) => continue,
                };
                gather_in_call(call, name, &mut found);
                // A block's own arguments are a call too, as in `#each tag in default tags []`.
                for (at, head) in call.positional.iter().enumerate().take(3) {
                    gather_default(head, &call.positional[at + 1..], name, &mut found);
                }
                if let Some(path) =
                    call.path().filter(|_| call.keywords.iter().any(|(key, _)| key.text == name))
                {
                    found.push(match path.template_name() {
                        "with" => ArgumentUse::With,
                        written if content_slot(written).is_some() => ArgumentUse::ToContent,
                        template => ArgumentUse::Passed(template.to_owned(), path.span),
                    });
                }
            }
        }
        found
    }
}
