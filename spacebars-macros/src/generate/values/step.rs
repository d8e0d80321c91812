//! One name of a path. `probe::step` in the core crate explains the code.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use spacebars_syntax::ir::{Name, Standing};
use spacebars_syntax::nearest;

use super::state::{Keeping, Values};
use crate::generate::claims::{Message, verbatim};
use crate::generate::declarations::Reach;
use crate::generate::subject::Fields;
use crate::names;

/// Methods that traits give to nearly every type, sorted. In a template these are always fields.
#[rustfmt::skip]
const UNIVERSAL_METHODS: &[&str] = &[
    "as_mut", "as_ref", "borrow", "borrow_mut", "clone", "clone_from", "clone_into", "cmp", "deref",
    "deref_mut", "drop", "eq", "fmt", "ge", "gt", "hash", "into", "into_future", "into_iter", "into_response",
    "le", "lt", "ne", "partial_cmp", "render", "render_into", "serialize",
    "to_owned", "try_into", "type_id", "write_to",
];
/// These are methods too, but only on types that are not `Ord`.
const ORD_METHODS: &[&str] = &["clamp", "max", "min"];
/// The highest index that is also tried as a tuple's field.
const TUPLE_FIELDS: i128 = 31;

/// The value that a step starts from.
pub(super) enum Base {
    Root(TokenStream),
    Other(TokenStream),
}

/// Whether a method called `name` can be tried without meeting a trait's.
fn may_be_method(name: &str) -> bool {
    UNIVERSAL_METHODS.binary_search(&name).is_err() && !name.starts_with("__")
}

pub(super) fn may_take_arguments(name: &str) -> bool {
    names::is_identifier(name) && may_be_method(name) && !ORD_METHODS.contains(&name)
}

/// A name as Rust reads it.
struct Spelled {
    /// Without `r#`.
    word: String,
    index: Option<i128>,
    is_callable: bool,
}

impl Spelled {
    fn of(name: &Name) -> Self {
        let is_exact = name.exact && names::is_identifier(&name.text);
        let word = if is_exact { name.text.clone() } else { names::snake_case(&name.text) };
        let index = name.text.parse::<i128>().ok().filter(|index| index.to_string() == name.text);
        Self { is_callable: !is_exact && index.is_none() && may_be_method(&word), word, index }
    }

    /// The field, as text and as a token.
    fn field(&self) -> (String, TokenStream) {
        match self.index {
            Some(index @ 0..=TUPLE_FIELDS) => {
                (index.to_string(), Literal::i128_unsuffixed(index).into_token_stream())
            }
            _ => (
                names::identifier(&self.word),
                names::token(&self.word, Span::call_site()).into_token_stream(),
            ),
        }
    }

    fn hint(&self, name: &Name) -> TokenStream {
        match self.index {
            Some(index) => quote!(__sb::IsIndex(#index)),
            None if name.text == "length" => quote!(__sb::IsLength),
            None if !self.is_callable => quote!(__sb::IsField),
            None if ORD_METHODS.contains(&self.word.as_str()) => quote!(__sb::IsOrdMethod),
            None => quote!(()),
        }
    }
}

impl Values<'_> {
    /// The field `name` and its place, if the macro sees one.
    fn member(&self, name: &Name, spelled: &Spelled) -> Option<(String, TokenStream)> {
        let find = |wanted: &str| self.subject.members.iter().find(|(known, _)| known == wanted);
        let nearest_identifier = names::identifier(&spelled.word);
        find(&name.text).or_else(|| find(nearest_identifier.trim_start_matches("r#"))).cloned()
    }

    /// A named value of `template!`, or a variable in its scope.
    pub(super) fn local(&mut self, name: &Name) -> TokenStream {
        let spelled = Spelled::of(name);
        let place = self.member(name, &spelled).map_or_else(
            || {
                let is_constant = name.text.len() > 1
                    && names::is_identifier(&name.text)
                    && !name.text.contains(char::is_lowercase);
                let word = if is_constant { name.text.clone() } else { spelled.word.clone() };
                let at = self.declarations.local(word, self.places.identifier(name.span));
                format_ident!("__local_{}", self.subject.members.len() + at).into_token_stream()
            },
            |(_, place)| place,
        );
        quote!(__sb::some(&#place).__peel())
    }

    pub(super) fn step(
        &mut self,
        base: Base,
        name: &Name,
        standing: Standing,
        keeping: Keeping,
    ) -> TokenStream {
        let spelled = Spelled::of(name);
        let may_be_helper = standing == Standing::Alone && spelled.is_callable;
        let (base, has_no_field) = match (base, self.member(name, &spelled)) {
            (Base::Root(_), Some((field, place))) if may_be_helper => {
                let member = self.declarations.member(&field, &place);
                let settled = self.settle(&quote!(#member.__call()), name.span, keeping);
                let found = self.temporary(&field);
                return quote!(({
                    #found = #settled;
                    #found.value().__peel()
                }));
            }
            (Base::Root(_), Some((_, place))) => return quote!(__sb::some(&#place).__peel()),
            (Base::Root(base), None) => (base, self.subject.fields == Fields::AllKnown),
            (Base::Other(base), _) => (base, false),
        };
        let helper = match may_be_helper {
            true => {
                let helper = self.declarations.helper(&name.text, Reach::Bare);
                quote!(#helper.0)
            }
            false => quote!(()),
        };
        let (text, hint, (word, field)) = (&name.text, spelled.hint(name), spelled.field());
        let (receiver, found) = (self.temporary("receiver"), self.temporary(&spelled.word));
        let called = match spelled.is_callable {
            true => self.declarations.with_fallback(&quote!(#receiver.#field()), &word, 0),
            false => quote!(&mut #receiver),
        };
        let settled = self.settle(&quote!(__base.or(#called)), name.span, keeping);
        let read = if has_no_field {
            let message = self.no_such_member(&spelled.word);
            let checked = self.claims.check(&settled, name.span, message);
            quote! {
                #found = #checked;
                #found.value()
            }
        } else {
            let mut position = self.places.identifier(name.span);
            if standing == Standing::Alone && self.member(name, &spelled).is_some() {
                // rustc's error for a missing field can say nothing of ours but this name.
                position += "_did_you_mean_at_root";
            }
            let position = self.declarations.position(position);
            let (stand_in, holder) =
                (self.declarations.stand_in_with(&word), self.temporary("holder"));
            quote! {
                #found = #settled;
                #holder = __In { __position: #position, __data: #found.holder(#stand_in) };
                #found.finish(&#holder.#field)
            }
        };
        quote! {
            (if let __sb::Some((__receiver, __base)) = #base.step(#text, #helper, #hint).__open() {
                #receiver = __receiver;
                #read.__peel()
            } else {
                __sb::none()
            })
        }
    }

    /// The error for a name that is none of the struct's fields, and no method or helper either.
    fn no_such_member(&mut self, word: &str) -> Message {
        let fields: Vec<&str> =
            self.subject.members.iter().map(|(field, _)| field.as_str()).collect();
        let near = nearest(word, fields.iter().copied());
        let unknown = Message::new(format!(
            "`{}` has no field or method `{}`",
            self.subject.owner,
            verbatim(word)
        ));
        match (self.unknown_name.take(), near) {
            (given, Some(near)) => given.unwrap_or(unknown).and(&format!("did you mean `{near}`?")),
            (Some(given), None) => given,
            (None, None) => {
                let listed = match fields.len() {
                    1..=12 => unknown.note(format!("its fields are `{}`", fields.join("`, `"))),
                    _ => unknown,
                };
                listed.note(match word {
                    "self" => "the data context is called `this`, and can be left out",
                    _ => "a helper without arguments must be `global`, or be listed in `helpers(...)`",
                })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_universal_method_is_found() {
        assert!(!UNIVERSAL_METHODS.iter().any(|name| may_be_method(name)));
    }
}
