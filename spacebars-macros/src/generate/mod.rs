//! The lowered form to Rust: the body of one function that writes to a sink.
//!
//! The body is built as text and lexed once. Macros run unoptimised in a debug build while rustc's
//! lexer is always optimised, so this is the quick way to many tokens. Every name that the body
//! declares for values starts with two underscores:
//!
//! | Name | What it is |
//! |---|---|
//! | `__this`, `__root` | The template, and its outermost context |
//! | `__out`, `__status` | The sink, and the render's status |
//! | `__v1`, `__t1` | A variable of the lowered form, and a temporary of one statement |
//! | `__h1`, `__f1` | A resolved helper, and a file with its struct of names |
//! | `__g1`, `__y1` | A name that may be a helper's, and a keyword |
//! | `__n1` | A large line or column |

mod attribute;
mod block;
mod builtin;
mod call;
mod claim;
mod constants;
mod expression;
mod fallback;
mod layout;
mod numbered;
mod path;
mod prologue;
mod statement;
mod step;

use std::collections::HashMap;

use proc_macro2::TokenStream;
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Media, Program, Var};

use self::claim::Claim;
use self::numbered::Numbered;
use self::prologue::FileNames;
use crate::library::Library;
use crate::names;
use crate::options::Options;

/// What the template is rendered from.
pub(crate) struct Subject {
    /// The struct's name.
    pub owner: String,
    /// A reference to the outermost context.
    pub context: &'static str,
    /// The names on it that are known here, each with the place that holds its value.
    pub members: Vec<(String, String)>,
    pub has_no_other_fields: bool,
    /// Whether the body is generic over `__Sink`, and tells it of structure.
    pub records: bool,
}

#[derive(Default)]
pub(crate) struct Generated {
    /// What must be in scope of the body.
    pub items: TokenStream,
    pub body: TokenStream,
    pub fixed_length: usize,
    pub media: Media,
    /// The variables in scope that `template!` must capture, after its named values. Each comes
    /// with an identifier that says where it is first used.
    pub locals: Vec<(String, String)>,
}

pub(crate) fn generate(
    program: &Program,
    subject: &Subject,
    options: &Options,
    library: &mut Library,
) -> syn::Result<Generated> {
    let mut generator = Generator {
        program,
        subject,
        options,
        library,
        crate_name: names::crate_name(),
        records: subject.records,
        state: State::default(),
    };
    let statements = generator.branch(&program.body, "0");
    let code = generator.writing(&(generator.prologue() + &statements));
    let helpers = generator.resolved_helpers();
    let lexed = |code: String| {
        let fault = |cause| format!("the template cannot be written as Rust: {cause}");
        // proc_macro2 would first check the text with a lexer of its own.
        code.parse::<proc_macro::TokenStream>()
            .map(TokenStream::from)
            .map_err(|cause| syn::Error::new(proc_macro2::Span::call_site(), fault(cause)))
    };
    let (items, mut body) = (lexed(generator.claim_items())?, lexed(generator.constants())?);
    body.extend([helpers, lexed(code)?]);
    Ok(Generated {
        items,
        body,
        media: program.media,
        fixed_length: generator.state.fixed_length,
        locals: generator.state.locals,
    })
}

struct Generator<'a> {
    program: &'a Program,
    subject: &'a Subject,
    options: &'a Options,
    library: &'a mut Library,
    crate_name: String,
    /// Whether structure is recorded here, rather than all of this as one value.
    records: bool,
    state: State,
}

/// What is gathered along the way.
#[derive(Default)]
struct State {
    counter: usize,
    /// The temporaries of the statement that is being written.
    temporaries: Vec<String>,
    /// Whether each variable is used.
    used: Vec<bool>,
    /// The parameters of each recursive template.
    functions: HashMap<usize, Vec<Var>>,
    loops: usize,
    /// Whether values are going into an attribute that must hear of each.
    notes_values: bool,
    /// What to say if the next name that is looked up on the root is not there.
    root_message: Option<(String, Vec<String>)>,
    fixed_length: usize,
    locals: Vec<(String, String)>,
    files: Numbered<FileNames>,
    /// The fallback methods without arguments, and a trait for each of the others.
    plain_methods: Numbered<String>,
    method_traits: Numbered<String>,
    helpers: Numbered<String>,
    names: Numbered<String>,
    keywords: Numbered<u64>,
    counts: Numbered<usize>,
    claims: Numbered<Claim>,
}

impl Generator<'_> {
    fn fresh(&mut self, prefix: &str) -> String {
        self.state.counter += 1;
        format!("__{prefix}{}", self.state.counter)
    }

    /// A variable that lives as long as the statement, so that values can borrow from it.
    ///
    /// Ask for it after generating what it is made from, so that it is dropped first.
    fn temporary(&mut self) -> String {
        let name = self.fresh("t");
        self.state.temporaries.push(name.clone());
        name
    }

    /// The declarations of the temporaries that `write` asks for, and its code.
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> (String, String) {
        let outer = std::mem::take(&mut self.state.temporaries);
        let code = write(self);
        let names = std::mem::replace(&mut self.state.temporaries, outer);
        let declarations = if names.is_empty() {
            String::new()
        } else {
            format!("let(mut {},);", names.join(",mut "))
        };
        (declarations, code)
    }

    /// A block that declares the temporaries of the code that `write` gives.
    fn statement(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (declarations, code) = self.scoped(write);
        format!("{{{declarations}{code}}}")
    }

    /// The same for code without a `let`, which needs no block unless it has temporaries.
    fn expression(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (declarations, code) = self.scoped(write);
        if declarations.is_empty() { code } else { format!("{{{declarations}{code}}}") }
    }

    /// `statements` between the start and the end of a sink on `__buffer`.
    fn writing(&self, statements: &str) -> String {
        let sink = if self.subject.records { "__Sink" } else { "__sb::Text" };
        format!(
            "let mut __out=__sb::Out::<{sink}>::new(__buffer);let __status=__out.status();{statements}__out.finish();"
        )
    }

    fn variable(&mut self, var: Var) -> String {
        let used = &mut self.state.used;
        if used.len() <= var.0 {
            used.resize(var.0 + 1, false);
        }
        used[var.0] = true;
        format!("__v{}", var.0)
    }

    fn is_used(&self, var: Var) -> bool {
        self.state.used.get(var.0) == Some(&true)
    }

    /// `span` for errors while rendering.
    fn position(&self, span: Span) -> String {
        literal(&self.library.sources.position(span))
    }

    fn site(&self, span: Span) -> String {
        format!("__sb::Site(__status,{})", self.position(span))
    }
}

/// `text` as a Rust string literal. One without escapes is quicker to write, and for rustc to read.
fn literal(text: &str) -> String {
    let (mut rest, mut has_quote) = (text.as_bytes(), false);
    while let [byte, more @ ..] = rest {
        match byte {
            b'"' => has_quote = true,
            b'\t' | b'\n' => {}
            // rustc refuses a bare carriage return, and marks of direction, which start with 0xE2.
            ..b' ' | b'#' | b'\\' | 0xE2 => return format!("{text:?}"),
            _ => {}
        }
        rest = more;
    }
    // clippy would count needless hashes against the user.
    if has_quote { format!("r#\"{text}\"#") } else { format!("\"{text}\"") }
}
