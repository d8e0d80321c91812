//! Local traits that put a template's position and our own words into rustc's type errors.

use spacebars_syntax::{FileId, Span};

use super::{Generator, literal};
use crate::names;

/// How many ways into a file an error lists, and how many links of each.
const CHAINS: usize = 4;

/// What is claimed. Claims with the same words in the same file share one trait.
pub(super) struct Claim {
    file: FileId,
    form: Form,
    message: String,
    notes: Vec<String>,
}

/// Which types a message can name.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// `{A}` and `{B}`
    Plain,
    /// `{A}`, the argument's type, and `{P}`, the parameter's type
    Conversion,
    /// `{A}`, the context, and `{__R}` and `{__O}`, the helper's parameter counts
    Call,
}

/// `text` as it must be written in a message, where braces name types.
pub(super) fn verbatim(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

impl Generator<'_> {
    /// The result of the claim `code`, or this error at `span`.
    pub(super) fn claim(
        &mut self,
        code: &str,
        span: Span,
        message: &str,
        notes: &[&str],
    ) -> String {
        self.claim_as(Form::Plain, code, span, message, notes)
    }

    pub(super) fn claim_as(
        &mut self,
        form: Form,
        code: &str,
        span: Span,
        message: &str,
        notes: &[&str],
    ) -> String {
        let key = format!("{:?}{message}{}", span.file, notes.concat());
        let number = self.state.claims.number(&key, || Claim {
            file: span.file,
            form,
            message: message.to_owned(),
            notes: notes.iter().map(|note| (*note).to_owned()).collect(),
        });
        format!("__check{number}({},{code})", self.at(span))
    }

    /// The distinct chains of inclusions that lead to `file`.
    pub(super) fn chains(&self, file: FileId) -> Vec<&[Span]> {
        let mut chains: Vec<&[Span]> = Vec::new();
        for (_, chain) in self.program.inclusions.iter().filter(|(included, _)| *included == file) {
            // What a file includes of itself needs no explaining.
            let chain = &chain[chain.iter().take_while(|site| site.file == file).count()..];
            if chains.len() < CHAINS && !chain.is_empty() && !chains.contains(&chain) {
                chains.push(chain);
            }
        }
        chains
    }

    pub(super) fn claim_items(&self) -> String {
        self.state
            .claims
            .items
            .iter()
            .enumerate()
            .map(|(number, claim)| self.claim_item(claim, number))
            .collect()
    }

    fn claim_item(&self, claim: &Claim, number: usize) -> String {
        let sources = &self.library.sources;
        let message = literal(&format!(
            "{}:{{__L}}:{{__C}}: {}",
            verbatim(sources.name(claim.file)),
            claim.message
        ));
        let chain = |(at, chain): (usize, &[Span])| {
            let sites: Vec<String> =
                chain.iter().take(CHAINS).map(|site| sources.position(*site)).collect();
            verbatim(&format!(
                "{}included from {}",
                if at > 0 { "or " } else { "" },
                sites.join(", from ")
            ))
        };
        let chains = self.chains(claim.file).into_iter().enumerate().map(chain);
        let notes: String = chains
            .chain(claim.notes.iter().cloned())
            .map(|note| format!(",note={}", literal(&note)))
            .collect();
        // rustc prints a name without its long path only if no other item has it.
        let name = names::identifier(&format!(
            "{}Check{number}",
            self.subject.owner.trim_end_matches('!')
        ));
        let items = match claim.form {
            Form::Plain => settled_items(&name, number, claim.message.contains("{B}")),
            Form::Conversion => {
                inferred_items(&name, number, ["P,M", "P,M", "__sb::Passed<P,M>", "()"])
            }
            Form::Call => inferred_items(
                &name,
                number,
                ["const __R:usize,const __O:usize,O", "__R,__O,O", "O", "__sb::Arity<__R,__O>"],
            ),
        };
        format!(
            "#[diagnostic::on_unimplemented(message={message},label=\"in this template\"{notes})]{items}"
        )
    }
}

// In angle brackets rustc prefers a type to a constant, so these have names that no user's type has.

/// The trait `name` and its function, for a claim that a probe has settled.
fn settled_items(name: &str, number: usize, names_two: bool) -> String {
    let [declared, unit, passed] =
        if names_two { [",B:?__sb::Sized", ",()", ",X::Other"] } else { [""; 3] };
    format!(
        "trait {name}<const __L:usize,const __C:usize,A:?__sb::Sized{declared}>{{}}\
         #[diagnostic::do_not_recommend]\
         impl<const __L:usize,const __C:usize>{name}<__L,__C,(){unit}>for __sb::Yes{{}}\
         fn __check{number}<const __L:usize,const __C:usize,O,X:__sb::Claim<O>>\
         (_:__sb::Count<__L>,_:__sb::Count<__C>,__x:X)->O where X::Verdict:{name}<__L,__C,X::Subject{passed}>{{__x.out()}}"
    )
}

/// The same for a claim that is settled by inference.
fn inferred_items(name: &str, number: usize, [declared, names, out, other]: [&str; 4]) -> String {
    let declared = format!("const __L:usize,const __C:usize,A:?__sb::Sized,{declared}");
    format!(
        "trait {name}<{declared}>:__sb::Holds<{out},__sb::At<__L,__C>>{{}}\
         #[diagnostic::do_not_recommend]\
         impl<{declared},X:__sb::Holds<{out},__sb::At<__L,__C>>>{name}<__L,__C,A,{names}>for X{{}}\
         fn __check{number}<{declared},X:__sb::Names<A=A,B={other}>+{name}<__L,__C,A,{names}>>(_:__sb::Count<__L>,_:__sb::Count<__C>,__x:X)->{out}{{__x.out()}}"
    )
}
