//! The lowered form to Rust: the body of one function that writes to a sink.
//!
//! Three layers, each with its own state: `statements` writes branches, `values` writes the
//! expressions in them, and `declarations` and `type_errors` gather the items that those rely on.
//!
//! Local names start with two underscores, since even a hygienic variable cannot shadow a constant
//! or a unit struct of the user's.

#[cfg(feature = "reload")]
mod accessors;
mod declarations;
mod positions;
mod recursion;
mod statements;
mod subject;
mod tokens;
mod type_errors;
mod values;

use std::cell::RefCell;
use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_files::Library;
use spacebars_syntax::ir::{Media, OfferedSlot, Program};

use self::positions::{ErrorReader, Positions};
use self::statements::Statements;
pub(crate) use self::subject::{CompiledFor, Fields, Parameters, Records};
pub(crate) use self::type_errors::{CheckForm, verbatim};
use self::values::Values;
use crate::compile;
use crate::options::Options;

#[derive(Default)]
pub(crate) struct Generated {
    /// What must be in scope of the body.
    pub items: TokenStream,
    pub body: TokenStream,
    pub fixed_length: usize,
    /// About how many tags it has.
    pub tags: usize,
    pub media: Media,
    /// The named templates whose own helpers it could call.
    pub templates: BTreeSet<String>,
    pub locals: Vec<Local>,
    /// The slots of a component, each with its position.
    pub slots: Vec<(OfferedSlot, String)>,
    /// The names of its fragments.
    pub fragments: BTreeSet<String>,
}

/// A variable in scope that `template!` must capture.
pub(crate) struct Local {
    pub name: String,
    /// It is wanted only if all of these blocks are helpers that leave the context as it is.
    pub blocks: Vec<String>,
    /// The origin of an error at its first use.
    pub origin: Ident,
}

impl Generated {
    /// The value of the template's `About`.
    pub fn about(&self) -> TokenStream {
        let length = self.fixed_length;
        let media = tokens::variant(self.media);
        quote!(__sb::About::new(#length, __sb::Media::#media))
    }
}

pub(crate) fn generate(
    program: &Program,
    subject: &CompiledFor,
    options: &Options,
    library: &Library,
) -> Generated {
    let audience =
        if compile::reports_are_wanted() { ErrorReader::Command } else { ErrorReader::Person };
    let page = subject.view.is_some().then_some(&*subject.owner);
    let positions = Positions { library, program, audience, page, origins: &RefCell::default() };
    let values = Values::new(subject, positions);
    let (values, body, fixed_length) = body(values, options);
    let Values { type_checks, mut declarations, .. } = values;
    let texts: BTreeSet<String> =
        program.warnings.iter().map(|warning| compile::worded(library, warning)).collect();
    let warnings: TokenStream = texts
        .into_iter()
        .map(|text| declarations.warnings.warn(&quote!(()), text, subject.span))
        .collect();
    let tags = type_checks.count();
    let type_checks = type_checks.items();
    let items = declarations.items(options);
    let variables = declarations.variables(options);
    let origins = positions.items();
    let context = &subject.context;
    Generated {
        items: quote!(#origins #type_checks #items),
        body: quote! {
            let __root = __sb::some(#context).__peel();
            #warnings
            #variables
            #body
        },
        fixed_length,
        tags,
        media: program.media,
        templates: declarations.templates(),
        locals: declarations.locals,
        fragments: program.regions.iter().flatten().map(|name| name.text.clone()).collect(),
        slots: program
            .slots
            .iter()
            .map(|slot| (slot.clone(), positions.text(slot.name.span)))
            .collect(),
    }
}

/// The statements that render the template, and the length of their fixed text.
#[cfg_attr(not(feature = "reload"), allow(unused_variables))]
fn body<'a>(mut values: Values<'a>, options: &Options) -> (Values<'a>, TokenStream, usize) {
    let program = values.positions.program;
    let mut body: TokenStream =
        program.builtin_blocks.iter().map(|name| values.require_no_helper(name)).collect();
    for (name, error) in &program.missing_partials {
        body.extend(values.require_no_component(name, error));
    }
    #[cfg(feature = "reload")]
    {
        body.extend(accessors::prelude());
        if accessors::is_interpreted(values.positions.library) {
            body.extend(accessors::body(&mut values, options));
            return (values, body, 0);
        }
    }
    if program.is_guarded {
        let names = program.regions.iter().map(|name| name.as_ref().map_or("", |name| &name.text));
        body.extend(quote! {
            let __selected = &__sb::Selected::take(__cursor.buffer().status, &[#(#names),*]);
        });
    }
    let mut statements = Statements::new(values);
    body.extend(statements.template(&program.body));
    (statements.values, body, statements.fixed_length)
}
