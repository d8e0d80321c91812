//! Follows the fixed text of `hx-trigger`, which has JavaScript in brackets: `keyup[key == 'a']`.

use super::refusal::Refusal;
use super::script::{Flavour, Script};
use crate::ir::{Escape, Host};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Trigger {
    /// The open filter, with the number of brackets that are open inside it.
    filter: Option<(Script, usize)>,
}

impl Trigger {
    pub fn read(&mut self, text: &str) {
        for c in text.chars() {
            let Some((script, depth)) = &mut self.filter else {
                self.filter =
                    (c == '[').then(|| (Script::new(Host::Filter, Flavour::JavaScript), 0));
                continue;
            };
            match c {
                ']' if script.is_in_code() && *depth == 0 => {
                    self.filter = None;
                    continue;
                }
                ']' if script.is_in_code() => *depth -= 1,
                '[' if script.is_in_code() => *depth += 1,
                _ => {}
            }
            script.read(c.encode_utf8(&mut [0; 4]));
        }
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        self.filter.as_mut().map_or(Ok(Escape::Trigger), |(script, _)| script.value())
    }

    pub fn needs_space(&self) -> bool {
        self.filter.as_ref().is_some_and(|(script, _)| script.needs_space())
    }

    /// Where we are after either of two branches, if both ended inside as many brackets.
    pub fn join(&self, other: &Self) -> Option<Self> {
        let ((mine, depth), (theirs, other_depth)) =
            self.filter.as_ref().zip(other.filter.as_ref())?;
        Some(Self { filter: Some((mine.join(theirs).filter(|_| depth == other_depth)?, *depth)) })
    }
}
