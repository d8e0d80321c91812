//! Local traits that put a template's position and our own words into rustc's type errors.

use spacebars_syntax::{FileId, Span};

use super::{Generator, literal};
use crate::names;

/// How many ways into a file an error lists, and how many links of each.
const CHAINS: usize = 4;

/// What is claimed. Claims with the same words in the same file share one trait.
pub(super) struct Claim {
    first: Span,
    is_repeated: bool,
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
        let name = self.library.sources.name(span.file);
        let mut key = format!("{name}:{message}");
        notes.iter().for_each(|note| key.push_str(note));
        let number = self.state.claims.number(&key, || Claim {
            first: span,
            is_repeated: false,
            form,
            message: message.to_owned(),
            notes: notes.iter().map(|note| (*note).to_owned()).collect(),
        });
        let claim = &mut self.state.claims.items[number];
        claim.is_repeated |= claim.first.start != span.start;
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
        let (place, position) = if claim.is_repeated {
            (ANYWHERE, verbatim(sources.name(claim.first.file)) + ":{__L}:{__C}")
        } else {
            (ONE_PLACE, verbatim(&sources.position(claim.first)))
        };
        let message = literal(&format!("{position}: {}", claim.message));
        let chain = |(at, chain): (usize, &[Span])| {
            let sites: Vec<String> =
                chain.iter().take(CHAINS).map(|site| sources.position(*site)).collect();
            verbatim(&format!(
                "{}included from {}",
                if at > 0 { "or " } else { "" },
                sites.join(", from ")
            ))
        };
        let chains = self.chains(claim.first.file).into_iter().enumerate().map(chain);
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
            Form::Plain => settled_items(&name, number, place, claim.message.contains("{B}")),
            Form::Conversion => {
                inferred_items(&name, number, place, ["P,M", "P,M", "__sb::Passed<P,M>", "()"])
            }
            Form::Call => inferred_items(
                &name,
                number,
                place,
                ["const __R:usize,const __O:usize,O", "__R,__O,O", "O", "__sb::Arity<__R,__O>"],
            ),
        };
        format!(
            "#[diagnostic::on_unimplemented(message={message},label=\"in this template\"{notes})]{items}"
        )
    }
}

/// How a claim's items take its line and column.
struct Place {
    declared: &'static str,
    named: &'static str,
    parameters: &'static str,
    tag: &'static str,
}

// In angle brackets rustc prefers a type to a constant, so these have names that no user's type has.
const ANYWHERE: Place = Place {
    declared: "const __L:usize,const __C:usize,",
    named: "__L,__C,",
    parameters: "_:__sb::Count<__L>,_:__sb::Count<__C>",
    tag: "__sb::At<__L,__C>",
};

/// A claim that is made once has its position in its message, which is much less to check.
const ONE_PLACE: Place =
    Place { declared: "", named: "", parameters: "_:__sb::AnyCount,_:__sb::AnyCount", tag: "()" };

/// The trait `name` and its function, for a claim that a probe has settled.
fn settled_items(name: &str, number: usize, place: Place, names_two: bool) -> String {
    let Place { declared, named, parameters, .. } = place;
    let [other, unit, passed] =
        if names_two { [",B:?__sb::Sized", ",()", ",X::Other"] } else { [""; 3] };
    format!(
        "trait {name}<{declared}A:?__sb::Sized{other}>{{}}\
         #[diagnostic::do_not_recommend]\
         impl<{declared}>{name}<{named}(){unit}>for __sb::Yes{{}}\
         fn __check{number}<{declared}O,X:__sb::Claim<O>>({parameters},__x:X)->O \
         where X::Verdict:{name}<{named}X::Subject{passed}>{{__x.out()}}"
    )
}

/// The same for a claim that is settled by inference.
fn inferred_items(name: &str, number: usize, place: Place, generics: [&str; 4]) -> String {
    let (Place { declared, named, parameters, tag }, [more, names, out, other]) = (place, generics);
    let declared = format!("{declared}A:?__sb::Sized,{more}");
    let (holds, claimed) =
        (format!("__sb::Holds<{out},{tag}>"), format!("{name}<{named}A,{names}>"));
    format!(
        "trait {name}<{declared}>:{holds}{{}}\
         #[diagnostic::do_not_recommend]\
         impl<{declared},X:{holds}>{claimed}for X{{}}\
         fn __check{number}<{declared},X:__sb::Names<A=A,B={other}>+{claimed}>({parameters},__x:X)->{out}{{__x.out()}}"
    )
}
