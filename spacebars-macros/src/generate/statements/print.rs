//! A tag that writes a value, with the fixed text around it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use spacebars_syntax::Dialect;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Call, Escape, Expr, Print, UrlRule, Var, WhenEmpty, XmlContext};

use super::state::{SharedClosure, Statements};
use crate::generate::tokens;
use crate::generate::values::Use;

/// What the text around a value makes of it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Around {
    Nothing,
    /// The value is all of an attribute's. A URL must have [`Escape::Text`].
    Attribute(WhenEmpty, Option<UrlRule>),
    /// The value is text in an XML document, and is escaped as HTML.
    Xml(XmlContext),
}

/// The variables for the literals of a shared tag are numbered from here, past any template's own.
const FIRST_LITERAL: usize = 1_000_000_000;

/// How many tags outside loops have their writing inlined. A small template gains from that, and a
/// large one only builds more slowly.
const INLINED_SINGLE_TAGS: usize = 4;

/// The call, its context and its arguments, if `value` calls a helper with only literal strings.
fn literal_call(value: &Expr) -> Option<(&Call, Option<Var>, Vec<&str>)> {
    let Expr::Call(call) = value else { return None };
    let context = match call.context {
        Expr::Root => None,
        Expr::Var(var) => Some(var),
        _ => return None,
    };
    let texts = call.positional.iter().map(|argument| match argument {
        Expr::Text(text) => Some(text.as_str()),
        _ => None,
    });
    let texts: Vec<&str> = texts.collect::<Option<_>>()?;
    // These built-ins look at their literals while compiling.
    let reads_literals = matches!(call.name.text.as_str(), "lookup" | "formatdate");
    (call.keywords.is_empty() && !reads_literals).then_some((call, context, texts))
}

impl Statements<'_> {
    pub(super) fn print(
        &mut self,
        print: &Print,
        before: &str,
        after: &str,
        around: Around,
    ) -> TokenStream {
        self.fixed_length += before.len() + after.len();
        #[cfg(feature = "fluent")]
        if let (Expr::Message(call), Escape::Markup, Around::Nothing) =
            (&print.value, print.escape, around)
        {
            return self.message(print, call, [before, after]);
        }
        let Some((call, context, texts)) =
            literal_call(&print.value).filter(|_| !self.notes_values)
        else {
            return self.write(print, &before.to_token_stream(), &after.to_token_stream(), around);
        };
        let closure = self.shared_print(print, call, context, around);
        let [tag, name] = [print.span, call.name.span].map(|span| self.values.position(span));
        quote!(__out.shared(&#closure, [#before, #after, #tag, #name, #(#texts),*]);)
    }

    /// The closure for every tag that differs from this one only in its literals.
    ///
    /// A translated page has many, such as `{{t "key"}}`. Written out, they took more than half of
    /// its build time.
    fn shared_print(
        &mut self,
        print: &Print,
        call: &Call,
        context: Option<Var>,
        around: Around,
    ) -> Ident {
        let count = call.positional.len();
        let template = self.values.positions.library.template_at(call.name.span);
        let shape = format!(
            "{:?}",
            (&call.name.text, template, count, print.escape, print.dialect, around)
        );
        let is_alike = |shared: &&SharedClosure| shared.context == context && shared.shape == shape;
        if let Some(shared) = self.shared.iter().find(is_alike) {
            return shared.name.clone();
        }
        let vars = (FIRST_LITERAL..FIRST_LITERAL + count).map(Var);
        vars.clone().for_each(|var| self.values.describe(var, "literal"));
        let literals: Vec<Ident> = vars.clone().map(|var| self.values.name_of(var)).collect();
        self.values.literals.extend(vars.clone());
        let general = Call { positional: vars.map(Expr::Var).collect(), ..call.clone() };
        let general = Print { value: Expr::Call(Box::new(general)), ..*print };
        self.values.shared_positions =
            vec![(print.span, quote!(__tag_position)), (call.name.span, quote!(__name_position))];
        // Any number of tags run it, as if it were in a loop.
        self.loops += 1;
        let written = self.write(&general, &quote!(__before), &quote!(__after), around);
        self.loops -= 1;
        self.values.shared_positions.clear();
        let name = self.values.fresh(&format!("print_{}", call.name.text));
        let body = self.resuming(&written);
        let length = count + 4;
        let declaration = quote! {
            let #name = |
                __cursor: &mut __sb::Cursor<'_, '_>,
                __literals: [&'static __sb::str; #length]
            | {
                let [__before, __after, __tag_position, __name_position, #(#literals),*] =
                    __literals;
                #(let #literals = __sb::some(#literals);)*
                #body
            };
        };
        self.shared.push(SharedClosure { context, shape, name: name.clone(), declaration });
        name
    }

    fn write(
        &mut self,
        print: &Print,
        before: &TokenStream,
        after: &TokenStream,
        around: Around,
    ) -> TokenStream {
        let purpose = if print.escape.is_json() { Use::Serialise } else { Use::Print };
        let argument = self.values.argument(&print.value, purpose, print.span);
        let may_be_removed = matches!(around, Around::Attribute(WhenEmpty::Removed, _));
        let write = if may_be_removed || self.notes_values {
            let mut write =
                self.write_argument(&quote!(__argument), print, [before, after], around);
            if may_be_removed {
                write = quote!(if __argument.is_present() { #write });
            }
            quote!(let __argument = #argument; #write)
        } else {
            self.write_argument(&argument, print, [before, after], around)
        };
        let temporaries = self.values.temporaries();
        quote!({ #temporaries #write })
    }

    /// How the value of `print` is escaped. Only rustc knows whether a name alone is a helper's.
    fn escape(&mut self, print: &Print) -> TokenStream {
        let [own, for_helper] = [print.escape, print.escape.for_helper()];
        match print
            .value
            .bare_name()
            .filter(|_| print.dialect == Dialect::Handlebars && own != for_helper)
        {
            Some(name) => {
                let helper = self.values.helper_variable(name, Reach::Bare);
                let [own, for_helper] = [own, for_helper].map(tokens::escape);
                quote!(if #helper.is_bare() { #for_helper } else { #own })
            }
            None => tokens::escape(own),
        }
    }

    fn write_argument(
        &mut self,
        argument: &TokenStream,
        print: &Print,
        [before, after]: [&TokenStream; 2],
        around: Around,
    ) -> TokenStream {
        let mut escape = self.escape(print);
        let dialect = tokens::dialect(print.dialect);
        let position = self.values.position(print.span);
        let (note, before) = match self.notes_values && print.escape != Escape::Raw {
            true => (Some(quote!(__out.note(#before, #argument);)), &quote!("")),
            false => (None, before),
        };
        let write = match around {
            _ if print.escape.is_json() => {
                let value = self.values.script_value(argument, print.purpose(), print.span);
                quote!(__out.json(#before, #value, #after, #escape, #dialect, #position);)
            }
            Around::Attribute(_, Some(rule)) => {
                let value = self.values.printable(argument, print.span);
                let rule = tokens::variant(rule);
                quote!(
                    __out.url(#before, #value, #after, __sb::UrlRule::#rule, #dialect, #position);
                )
            }
            _ => {
                let value = self.values.printable(argument, print.span);
                self.single_tags += usize::from(self.loops == 0);
                let is_apart = self.loops == 0 && self.single_tags > INLINED_SINGLE_TAGS;
                if let Around::Xml(place) = around {
                    let place = tokens::variant(place);
                    escape = quote!((#escape, __sb::XmlContext::#place));
                }
                let print = match print.value.call().map(|call| call.name.text.as_str()) {
                    _ if matches!(around, Around::Xml(_)) && is_apart => quote!(print_xml_apart),
                    _ if matches!(around, Around::Xml(_)) => quote!(print_xml),
                    _ if is_apart => quote!(print_apart),
                    Some("concat" | "join") => quote!(print_pieces),
                    _ if matches!(print.escape, Escape::Markup | Escape::Text) => {
                        quote!(print_html)
                    }
                    _ => quote!(print),
                };
                quote!(__out.#print(#before, #value, #after, #escape, #dialect, #position);)
            }
        };
        quote!(#note #write)
    }
}
