//! One name of a path. `adapter::step` in the core crate explains the code.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Name, Recipient, Standing};
use spacebars_syntax::{may_be_method, nearest};

use super::state::{Keeping, Values};
use crate::generate::positions::ErrorReader;
use crate::generate::subject::Fields;
use crate::generate::type_errors::{Message, verbatim};
use crate::names;

/// Names that are methods only on types that are not `Ord`.
const ORD_METHODS: &[&str] = &["clamp", "max", "min"];
/// Names that are methods only on types that are not an `Iterator`, with which they take
/// `self`.
#[rustfmt::skip]
const ITERATOR_METHODS: &[&str] = &[
    "all", "any", "chain", "cloned", "collect", "copied", "count", "cycle", "enumerate", "filter",
    "find", "flatten", "fold", "fuse", "last", "map", "next", "nth", "partition", "position",
    "product", "reduce", "rev", "scan", "skip", "sum", "take", "zip",
];
/// Names that are methods only on types that are not an `Error`, or where that trait is not in
/// scope.
const ERROR_METHODS: &[&str] = &["cause", "description", "source"];
/// Those of a map's methods that would give something to show. Its other names are keys.
#[rustfmt::skip]
const MAP_METHODS: &[&str] = &[
    "first_key_value", "into_keys", "into_values", "iter", "keys", "last_key_value", "values",
];

/// rustc elides the user's type if it and the position print longer than 92 characters.
const LONGEST_POSITION: usize = 58;
/// The highest index that is also tried as a tuple's field.
const TUPLE_FIELDS: i128 = 31;

/// The value that a step starts from.
pub(super) enum Base {
    Root(TokenStream),
    Other(TokenStream),
}

pub(super) fn may_take_arguments(name: &str) -> bool {
    names::is_identifier(name) && may_be_method(name) && !ORD_METHODS.contains(&name)
}

/// The error for a name that its `#*tracked` block does not list, though it lists one `near` it.
fn untracked(name: &str, near: Option<&str>) -> Message {
    let advice = match near {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("add `{name}` to the block's tag, or move this out of the block"),
    };
    Message::new(verbatim(&format!("its `#*tracked` block does not name `{name}`")))
        .suggest(verbatim(&advice))
}

/// A name as Rust reads it.
pub(super) struct Spelled {
    /// Without `r#`.
    pub word: String,
    index: Option<i128>,
    is_callable: bool,
}

impl Spelled {
    pub fn of(name: &Name) -> Self {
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
}

impl Values<'_> {
    fn name_kind(&mut self, name: &Name, spelled: &Spelled) -> Option<TokenStream> {
        Some(match (spelled.index, spelled.word.as_str()) {
            (Some(index), _) => quote!(__sb::IsIndex(#index)),
            _ if name.text == "length" && name.exact => quote!(__sb::IsExactLength),
            _ if name.text == "length" => quote!(__sb::IsLength),
            _ if !spelled.is_callable => quote!(__sb::IsField),
            (_, "len") if name.text == "len" => quote!(__sb::IsLen),
            (_, "is_empty") => {
                let written = &name.text;
                quote!(__sb::IsEmptiness(#written))
            }
            (_, word)
                if let Some(at) = names::TEMPLATE_METHODS.iter().position(|own| *own == word) =>
            {
                quote!(__sb::IsTemplateMethod::<#at>)
            }
            (_, "key") => quote!(__sb::IsKey),
            (_, word) if ORD_METHODS.contains(&word) => quote!(__sb::IsOrdMethod),
            (_, word) if ITERATOR_METHODS.contains(&word) => quote!(__sb::IsIteratorMethod),
            (_, word) if ERROR_METHODS.contains(&word) => {
                // The witness may borrow a temporary, so it must not leave the fallback's block.
                let name_kind = quote!(__sb::ErrorWitness::name_kind((&__sb::AnError).source()));
                self.declarations.with_fallback(&name_kind, "source", 0)
            }
            _ => return None,
        })
    }

    /// The field `name` and its place, if the macro sees one.
    pub(super) fn member(&self, name: &Name, spelled: &Spelled) -> Option<(String, TokenStream)> {
        let find = |wanted: &str| self.subject.members.iter().find(|(known, _)| known == wanted);
        let nearest_identifier = names::identifier(&spelled.word);
        find(&name.text).or_else(|| find(nearest_identifier.trim_start_matches("r#"))).cloned()
    }

    pub(super) fn has_member(&self, name: &Name) -> bool {
        self.member(name, &Spelled::of(name)).is_some()
    }

    /// Whether the root is known to have no field `name`.
    pub(super) fn root_lacks(&self, name: &Name) -> bool {
        self.subject.fields == Fields::AllKnown && !self.has_member(name)
    }

    /// `base`, which has only `arguments`. On Rust data, `name` must then be a helper's or an
    /// optional argument's.
    pub(super) fn unlisted(
        &mut self,
        base: TokenStream,
        name: &Name,
        standing: Standing,
        arguments: &[String],
        recipient: Recipient,
    ) -> TokenStream {
        let text = &name.text;
        let near = nearest(text, arguments.iter().map(String::as_str));
        let is_tracked = matches!(recipient, Recipient::Tracked);
        let near = near.filter(|near| near.len().max(text.len()) > 2);
        if self.callers.is_optional(name, recipient)
            && near.is_none_or(|near| self.callers.may_read(name.span, near))
        {
            return base;
        }
        let advice = match near {
            _ if text == "currentUser" => {
                "give the template's struct a field `current_user`".to_owned()
            }
            Some(near) => format!("did you mean the argument `{near}`?"),
            None if self.has_member(name) => format!(
                "named arguments hide the page's data, so pass `{text}={text}`, or write \
                 `@root.{text}`"
            ),
            None => format!("named arguments hide all other names, so pass `{text}=…` too"),
        };
        let message = Message::new(verbatim(&format!("nothing passes `{text}`")));
        let message = message.suggest(verbatim(&advice)).note(verbatim(&format!(
            "if it is an optional argument that nobody passes yet, give it a default in this \
                 template: `default {text} null`"
        )));
        // On JSON a name may be missing, but not because a tracked block forgot it.
        let (root, message) = match is_tracked {
            true => (quote!(__sb::some(&true)), untracked(text, near)),
            false => (quote!(__root), message),
        };
        let helper = match standing {
            Standing::AfterDot => quote!(()),
            _ => {
                let helper = self.helper_variable(name, Reach::Bare);
                quote!(#helper.0)
            }
        };
        self.type_checks.check(
            &quote!(__sb::probe((#base, #root, #helper)).__unless_unpassed()),
            name.span,
            message,
        )
    }

    /// `base`, which a built-in gives, unless that has no `name`.
    pub(super) fn unless_computed(&mut self, base: &TokenStream, name: &Name) -> TokenStream {
        if name.text == "length" || Spelled::of(name).word == "to_string" {
            return base.clone();
        }
        let message = Message::new(verbatim(&format!(
            "there is no `{}` on a value that is calculated, or chosen among several types",
            name.text
        )))
        .note(
            "read the name before choosing, as in `if c a.name b.name`, or pass the value to a \
             helper",
        );
        self.type_checks.check(&quote!(#base.__unless_computed()), name.span, message)
    }

    /// `base`, unless it is a map and `name` looks like a call of one of its methods.
    fn unless_map_method(&mut self, base: TokenStream, name: &Name, word: &str) -> TokenStream {
        if name.exact || !MAP_METHODS.contains(&word) {
            return base;
        }
        let key = verbatim(&name.text);
        let message = Message::new(format!(
            "on a map, `{key}` would read the key \"{key}\", and not call the method"
        ))
        .note(format!(
            "`#each` on the map gives its values and `@key`; to mean the key, write `[{key}]`"
        ));
        self.type_checks.check(&quote!(#base.__unless_map()), name.span, message)
    }

    /// The value of `name` on `base`, not yet peeled. `name_kind` is given if the name alone does
    /// not say it.
    pub(super) fn step(
        &mut self,
        base: Base,
        name: &Name,
        standing: Standing,
        keeping: Keeping,
        name_kind: Option<TokenStream>,
    ) -> TokenStream {
        let spelled = Spelled::of(name);
        let reach = match (standing, &base) {
            _ if !spelled.is_callable => None,
            (Standing::Alone, _) => Some(Reach::Bare),
            (Standing::AsData, Base::Root(_)) if self.root_lacks(name) => Some(Reach::Bare),
            (Standing::AsData, Base::Root(_)) if self.has_member(name) => None,
            (Standing::AsData, _) => Some(Reach::Own),
            (Standing::AfterDot, _) => None,
        };
        let helper = reach.map(|reach| self.helper_variable(name, reach));
        let (base, has_no_field) = match (base, self.member(name, &spelled)) {
            (Base::Root(_), Some((field, place))) if let Some(helper) = helper.clone() => {
                let member = self.declarations.member(&field, &place, helper);
                let settled = self.settle(&quote!(#member.__call()), name.span, keeping);
                let found = self.temporary(&field);
                return quote!(({
                    #found = #settled;
                    #found.value()
                }));
            }
            (Base::Root(_), Some((_, place))) => return quote!(__sb::some(&#place)),
            (Base::Root(base), None) => (base, self.subject.fields == Fields::AllKnown),
            (Base::Other(base), _) => (base, false),
        };
        let is_key = self.in_builtin == Some(name.span);
        let base = if is_key { base } else { self.unless_map_method(base, name, &spelled.word) };
        let text = &name.text;
        let helper = helper.map(|helper| quote!(#helper.0));
        let attempt = match (helper, name_kind.or_else(|| self.name_kind(name, &spelled))) {
            (None, None) => quote!(#base.__receiver_for(#text)),
            (Some(helper), None) => quote!(#base.step(#text, #helper).__receiver()),
            (helper, Some(kind)) => {
                let helper = helper.unwrap_or(quote!(()));
                quote!(#base.special_step(#text, #helper, #kind).__receiver())
            }
        };
        let root_hint = (standing != Standing::AfterDot && self.has_member(name)).then(|| {
            let owner = &self.subject.owner;
            format!(
                "`{owner}` has such a field; to read it here, write `@root.{text}` or `../{text}`"
            )
        });
        let origin = self.positions.origin(name.span, root_hint.clone());
        let (word, field) = spelled.field();
        let fallback = spelled.is_callable.then(|| self.declarations.fallback(&word, 0));
        // A method may borrow from its receiver, which must therefore outlive the step.
        let [own, behind] = ["receiver", "target"].map(|role| {
            if !spelled.is_callable {
                return (None, quote!(__sb::NoMethod.__or(__rest)));
            }
            let receiver = self.mutable_temporary(role);
            let mut called = quote!(#origin!(#receiver.#field()).__or(__rest));
            // `Error` has an unstable method of this name, which rustc passes over with a warning.
            if word == "provide" {
                called = quote!((match () { #[allow(unstable_name_collisions)] () => #called }));
            }
            (Some(quote!(#fallback #receiver = __receiver;)), called)
        });
        let (prepare_own, own) = own;
        let (prepare_behind, behind) = behind;
        let settled = self.settle(&behind, name.span, keeping);
        let settled = quote!({ #prepare_behind #settled });
        let found = self.temporary(&spelled.word);
        let read = if has_no_field {
            let message = self.no_such_member(name, &spelled.word);
            let checked = self.type_checks.check(&settled, name.span, message);
            quote! {
                #found = #checked;
                #found.value()
            }
        } else {
            let position = self.position_of_field(name, &spelled, root_hint.as_deref());
            let stand_in = self.declarations.stand_in_with(&word);
            let holder = self.declarations.holder(position, &quote!(#found.holder(#stand_in)));
            quote! {
                #found = #settled;
                (&#found, &#origin!(#holder.#field)).__value()
            }
        };
        let position = self.position(name.span);
        quote!((
            if let __Some((__receiver, __rest)) = #attempt
                && let __Some((__receiver, __rest)) = {
                    #prepare_own
                    #own.__if_no_method().__deref_once(__status, #position).__receiver()
                }
            {
                #read
            } else {
                __Val::MISSING
            }
        ))
    }

    /// All that rustc's error for a missing field can say of ours: one name.
    fn position_of_field(&self, name: &Name, spelled: &Spelled, root_hint: Option<&str>) -> String {
        if self.positions.audience == ErrorReader::Command {
            return spacebars_syntax::report::HOLDER.to_owned();
        }
        let position = self.positions.identifier(name.span);
        let brief = position.replace("_line_", "_").replace("_col_", "_");
        let written =
            if spelled.word == name.text { String::new() } else { format!("{}_at_", name.text) };
        let name_kind = root_hint.map_or("", |_| "_did_you_mean_at_root");
        let wordings =
            [position, brief.clone()].map(|position| format!("{written}{position}{name_kind}"));
        wordings.into_iter().find(|wording| wording.len() <= LONGEST_POSITION).unwrap_or(brief)
    }
}
