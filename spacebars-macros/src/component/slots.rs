//! Describes a component's slots in types. The core crate's `slots` explains them.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use spacebars_files::Library;
use spacebars_syntax::ir::OfferedSlot;
use spacebars_syntax::{Diagnostic, nearest};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, GenericParam, Generics, Type};

use crate::compile;
use crate::generate::verbatim;
use crate::helper::{self, with_elided_lifetimes};
use crate::names::{self, nested_pairs, slot_key};
use crate::options::{DeclaredSlot, Options};

/// The parameters of `generics` as an impl has them, each with a comma after it.
pub(super) fn parameters_of(generics: &Generics) -> TokenStream {
    let without_default = |parameter: &GenericParam| match parameter {
        GenericParam::Lifetime(own) => quote!(#own,),
        GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => quote!(#ident: #bounds,),
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty,),
    };
    generics.params.iter().map(without_default).collect()
}

/// Fails where the option `slots(...)` and the template's `slots` disagree.
pub(crate) fn require_declared(
    slots: &[OfferedSlot],
    options: &Options,
    library: &Library,
) -> syn::Result<()> {
    for DeclaredSlot { name, span, .. } in &options.slots {
        let names = || slots.iter().map(|slot| slot.name.text.as_str());
        let help = match nearest(name, names()) {
            _ if names().any(|own| own == name) => continue,
            _ if options.component.is_none() => "add `component` to the options".to_owned(),
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("write `{{{{#*slot {name:?}}}}}{{{{/slot}}}}` in it"),
        };
        return Err(Error::new(*span, format!("this has no slot `{name}` to fill\nhelp: {help}")));
    }
    for slot in slots {
        let name = &slot.name.text;
        let declared = options.slot(name).map_or(0, |declared| declared.values.len());
        if let Some((span, count)) = slot.handed.iter().find(|(_, count)| *count != declared) {
            let values = if *count == 1 { "value" } else { "values" };
            let message = format!(
                "this hands {count} {values} to a fill, but the slot `{name}` declares {declared}"
            );
            let help = format!(
                "give their types among the options, as in `slots({name} as |&Row, usize|)`"
            );
            let error = Diagnostic::new(*span, message).help(help);
            return Err(compile::report(library, options.span(), &error));
        }
    }
    Ok(())
}

/// What makes a call of the component's helper fail to compile unless its required slots are
/// filled. A block with fills gives their names as the call's context.
#[derive(Default)]
pub(super) struct Requirements {
    /// For each such slot, a trait that words the error.
    pub traits: TokenStream,
    pub generics: TokenStream,
    /// The helper's last parameter.
    pub context: TokenStream,
}

pub(super) fn requirements(
    input: &DeriveInput,
    slots: &[(OfferedSlot, String)],
    spacebars: &TokenStream,
) -> Requirements {
    let DeriveInput { vis, ident, .. } = input;
    let component = names::snake_case(&ident.unraw().to_string());
    let mut all = Requirements::default();
    let mut bounds = Vec::new();
    for (at, (slot, _)) in slots.iter().enumerate().filter(|(_, (slot, _))| slot.is_required) {
        let name = &slot.name.text;
        let key = slot_key(name);
        let [message, note] = [
            format!("`{component}` needs a fill for its slot `{name}`"),
            format!(
                "write `{{{{#*fill {name:?}}}}}…{{{{/fill}}}}` in the block `{{{{#{component}}}}}`"
            ),
        ]
        .map(|text| verbatim(&text));
        let bound = format_ident!("__{ident}Fill{at}");
        let place = format_ident!("__Place{at}");
        all.traits.extend(quote! {
            #[doc(hidden)]
            #[diagnostic::on_unimplemented(message = #message, label = "in this template", note = #note)]
            #vis trait #bound<Place> {}
            #[diagnostic::do_not_recommend]
            impl<T: #spacebars::__private::IsFilled<#key, Place>, Place> #bound<Place> for T {}
        });
        all.generics.extend(quote!(#place,));
        bounds.push(quote!(#bound<#place>));
    }
    if !bounds.is_empty() {
        all.generics.extend(quote!(__Filled: ?::core::marker::Sized #(+ #bounds)*));
        all.context = quote!(#[context] _: &__Filled);
    }
    all
}

/// The types of one slot.
struct SlotParts {
    /// The struct of a fill's arguments, and the helper that makes it.
    items: TokenStream,
    arguments_key: TokenStream,
    arguments: TokenStream,
    values: TokenStream,
}

fn parts(
    input: &DeriveInput,
    at: usize,
    declared: Option<&DeclaredSlot>,
    spacebars: &TokenStream,
) -> SlotParts {
    let lasting =
        |declared: &Type| with_elided_lifetimes(declared.to_token_stream(), &quote!('__f));
    let optional = |declared: &Type| {
        let inner = lasting(helper::argument_of(declared, "Option").unwrap_or(declared));
        quote!(__sb::Option<#inner>)
    };
    let values = nested_pairs(declared.iter().flat_map(|own| &own.values).map(optional));
    let Some(declared) = declared.filter(|own| !own.arguments.is_empty()) else {
        let none = quote!(__sb::NoDeclaredArguments);
        return SlotParts { items: quote!(), arguments_key: none.clone(), arguments: none, values };
    };
    let fields: Vec<_> = declared.arguments.iter().map(|field| &field.ident).collect();
    let types: Vec<_> = declared.arguments.iter().map(|field| lasting(&field.ty)).collect();
    let markers = declared.arguments.iter().map(|field| &field.attrs);
    let parameters: Vec<_> = (0..fields.len()).map(|at| format_ident!("A{at}")).collect();
    let holder = format_ident!("__Fill{at}");
    let function = format_ident!("__fill{at}");
    let key = names::helper_key(&function.to_string());
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let arguments = quote!(#holder<#(#types),*>);
    let lifetime = arguments.to_string().contains("'__f").then(|| quote!('__f));
    let function = quote! {
        impl #impl_generics #name #type_generics #where_clause {
            #[inline]
            #[allow(clippy::too_many_arguments)]
            fn #function<#lifetime>(#(#(#markers)* #fields: #types),*) -> #arguments { #holder { #(#fields),* } }
        }
    };
    let function = helper::expand_impl(quote!(crate = #spacebars), function);
    let items = quote! {
        pub struct #holder<#(#parameters),*> { #(#fields: #parameters),* }
        #function
    };
    SlotParts { items, arguments_key: quote!(__sb::Key<#key>), arguments, values }
}

/// Moves the `body` of a component with `slots` into a method that takes their fills. Gives the
/// items for that, and the body that calls it with no fills.
pub(crate) fn with_slots(
    input: &DeriveInput,
    (slots, options): (&[(OfferedSlot, String)], &Options),
    body: TokenStream,
    inline: Option<&TokenStream>,
) -> (TokenStream, TokenStream) {
    if slots.is_empty() {
        return (quote!(), body);
    }
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let subject = quote!(#name #type_generics #where_clause);
    let own = parameters_of(&input.generics);
    let verdict = |holds| if holds { quote!(__sb::Yes) } else { quote!(__sb::No) };
    let mut items = TokenStream::new();
    let mut lists = Vec::new();
    let mut handed = Vec::new();
    let mut required = Vec::new();
    for (at, (slot, position)) in slots.iter().enumerate() {
        let key = slot_key(&slot.name.text);
        let SlotParts { items: own_items, arguments_key, arguments, values } =
            parts(input, at, options.slot(&slot.name.text), &options.spacebars());
        let way: TokenStream = (0..at).map(|_| quote!(.1)).chain([quote!(.0)]).collect();
        let takes_markup = verdict(!slot.is_in_text);
        let is_repeated = verdict(slot.is_repeated);
        items.extend(quote! {
            #own_items
            impl #impl_generics __sb::OffersSlot<#key> for #subject {
                type ArgumentsKey = #arguments_key;
                type TakesMarkup = #takes_markup;
                type IsRepeated = #is_repeated;
            }
            impl<'__f, #own> __sb::HasSlot<'__f, #key> for #subject {
                type Arguments = #arguments;
                type Values = #values;
                #[inline]
                fn list(__all: &__sb::Lists<'__f, Self>) -> &'__f [#arguments] { __all #way }
                #[inline]
                fn set_list(__all: &mut __sb::Lists<'__f, Self>, __own: &'__f [#arguments]) { __all #way = __own; }
                #[inline]
                fn values<'__h>(__all: &'__h __sb::Handed<'__f, Self>) -> &'__h #values { &__all #way }
                #[inline]
                fn set_values(__all: &mut __sb::Handed<'__f, Self>, __own: #values) { __all #way = __own; }
            }
        });
        lists.push(quote!(&'__f [#arguments]));
        handed.push(values);
        let message = format!("the slot `{}` of `{name}` needs a fill", slot.name.text);
        required.extend(
            slot.is_required
                .then(|| quote!(__fills.require::<#key>(__cursor, #message, #position);)),
        );
    }
    let [lists, handed] = [lists, handed].map(|all| nested_pairs(all.into_iter()));
    let names: Vec<_> = slots.iter().map(|(slot, _)| names::identifier(&slot.name.text)).collect();
    let names: Vec<_> = std::collections::BTreeSet::from_iter(names)
        .iter()
        .map(|name| names::token(name, Span::call_site()))
        .collect();
    let items = quote! {
        #items
        impl<'__f, #own> __sb::SlotTypes<'__f> for #subject {
            type Lists = #lists;
            type Handed = #handed;
        }
        // The module keeps these names from hiding any of the user's.
        mod __slots { #(#[allow(non_camel_case_types)] pub struct #names {})* }
        impl #impl_generics __sb::Slotted for #subject {
            #[allow(unused_parens)]
            type Names = (#(__slots::#names),*);
            #inline
            fn write_filled<__Sink: __sb::Sink>(
                &self,
                __cursor: &mut __sb::Cursor<'_, '_>,
                __content: __sb::Content<'_>,
                __fills: __sb::Fills<'_, '_, Self>,
            ) {
                let __this = self;
                #(#required)*
                #body
            }
        }
    };
    let sink = if cfg!(feature = "live") { quote!(__Sink) } else { quote!(__sb::TextSink) };
    let unfilled = quote! {
        let __none = ::core::default::Default::default();
        __sb::Slotted::write_filled::<#sink>(__this, __cursor, __content, __sb::Fills::none(&__none));
    };
    (items, unfilled)
}
