//! The values that join a component's slots to its caller's fills. The core crate's `slots`
//! explains what their code does.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::Diagnostic;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Call, Expr, FilledComponent, GivenFill, Name, SlotValue};

use super::call::CallArguments;
use super::state::Values;
use crate::generate::type_errors::{Message, verbatim};
use crate::names::{nested_pairs, slot_key};

/// The operands of an [`Expr::Slot`], as far as they have been written.
pub(super) struct SlotOperands {
    /// The value of the first: an index, a component, or the item of a block.
    pub first: Option<TokenStream>,
    /// What evaluates the others.
    pub code: TokenStream,
    pub arguments: Vec<Ident>,
}

impl Values<'_> {
    /// A statement that fails to compile with `error` if `name` is a component's.
    pub fn require_no_component(&mut self, name: &Name, error: &Diagnostic) -> TokenStream {
        let helper = self.helper_variable(name, Reach::Called);
        let check = quote!(__sb::probe(#helper.0).__unless_component());
        let check = self.type_checks.check(&check, name.span, Message::of(error));
        quote!(#check;)
    }

    pub(super) fn slot_value(&mut self, kind: &SlotValue, operands: &SlotOperands) -> TokenStream {
        let first = &operands.first;
        match kind {
            SlotValue::Fills(slot) => {
                let key = slot_key(&slot.text);
                quote!(__sb::some(__fills.of::<#key>()))
            }
            SlotValue::Fill(slot) => self.fill(slot, operands),
            SlotValue::Filled(component) => self.filled(component, operands),
            SlotValue::Names(names) => {
                let keys = names.iter().map(|name| slot_key(name));
                let keys = nested_pairs(keys.map(|key| quote!(__sb::Key<#key>)));
                quote!(__sb::some(&__sb::FilledSlots::<#keys>(__sb::PhantomData)))
            }
            SlotValue::Asks(slot, end) => {
                let key = slot_key(&slot.text);
                quote!(__sb::flag(#first.asks(#key, #end)))
            }
            SlotValue::Handed(slot, index, name) => {
                let key = slot_key(&slot.text);
                let place = (0..*index).fold(quote!(__sb::First), |n, _| quote!(__sb::Next<#n>));
                let text =
                    format!("the slot `{}` hands its fill nothing for `{}`", slot.text, name.text);
                let message = Message::new(verbatim(&text)).note(
                    "a component declares what a slot hands on: `slots(name as |&Row, usize|)`",
                );
                let values = quote!((#first.handed::<#key>(), __sb::PhantomData::<#place>));
                let handed = quote!(__sb::probe(#values).__handed());
                let handed = self.type_checks.check(&handed, name.span, message);
                quote!(#handed.__peel())
            }
        }
    }

    /// The template that renders one fill of `slot`.
    fn fill(&mut self, slot: &Name, operands: &SlotOperands) -> TokenStream {
        let SlotOperands { first, code, arguments } = operands;
        let key = slot_key(&slot.text);
        let values: Vec<TokenStream> = (arguments.iter().enumerate())
            .map(|(at, argument)| {
                let label = format!("value {} of the slot `{}`", at + 1, slot.text);
                let converted = self.converted(&quote!(__sb::HANDED), argument, &label, slot.span);
                quote!(#converted.0.flatten())
            })
            .collect();
        let values = nested_pairs(values.into_iter());
        self.stored(&quote!({
            #code
            __fills.fill::<#key>(#first.subject(), #values)
        }))
    }

    /// An `Option` of the `component`, with the arguments of its fills.
    fn filled(&mut self, component: &FilledComponent, operands: &SlotOperands) -> TokenStream {
        let FilledComponent { name, fills, has_content } = component;
        let SlotOperands { first, code, arguments } = operands;
        let mut arguments = arguments.iter().cloned();
        let mut statements = TokenStream::new();
        for alike in fills.chunk_by(|a, b| a.slot.text == b.slot.text) {
            let slot = self.slot_of(name, alike);
            let start = statements
                .is_empty()
                .then(|| quote!(let mut __filled = __slot.component(#has_content);));
            let mut made = Vec::new();
            for fill in alike {
                let own = arguments.by_ref().take(fill.keywords.len()).collect();
                made.push(self.fill_arguments(fill, own));
            }
            let each: Vec<Ident> = made.iter().map(|_| self.fresh("fill")).collect();
            let list = self.temporary("fills");
            statements.extend(quote! {
                #slot
                #start
                let __helper = __slot.helper();
                #list = match (#(#made,)*) {
                    (#(__Some(#each),)*) => __Some([#(#each),*]),
                    _ => __None,
                };
                __slot.fill(&mut __filled, &#list);
            });
        }
        quote!(match #first.subject() {
            __Some(__component) => {
                #code
                #statements
                __Some(__filled)
            }
            __None => __None,
        })
    }

    /// Sets `__slot` to the slot of `__component` that these `fills` are for.
    fn slot_of(&mut self, component: &str, fills: &[GivenFill]) -> TokenStream {
        let Name { text, span, .. } = &fills[0].slot;
        let key = slot_key(text);
        let say = |text: String| Message::new(verbatim(&text));
        let unknown = say(format!("`{component}` has no slot `{text}`"))
            .note("its slots are `{A}`; a layout or a component declares one with `#*slot`");
        let found = quote!(__sb::probe((__component, __sb::Key::<#key>)).__slot_of());
        let found = self.type_checks.check(&found, *span, unknown);
        let in_text = say(format!("the slot `{text}` of `{component}` cannot be filled")).note(
            "it stands in an attribute, a title or the like, and a component's fill is markup; \
             make it a field of the component",
        );
        let mut checks =
            vec![self.type_checks.require(&quote!(__slot.takes_markup()), *span, in_text)];
        if let Some(second) = fills.get(1) {
            let twice = say(format!("the slot `{text}` is filled twice")).note(verbatim(&format!(
                "join the two, or let `{component}` loop over `Template.slots.{text}`"
            )));
            let check = quote!(__slot.is_repeated());
            checks.push(self.type_checks.require(&check, second.slot.span, twice));
        }
        quote! {
            let __slot = #found;
            #(let _ = #checks;)*
        }
    }

    /// An `Option` of what `__helper` makes of the evaluated `keywords` of `fill`.
    fn fill_arguments(&mut self, fill: &GivenFill, keywords: Vec<Ident>) -> TokenStream {
        let call = Call {
            name: Name { text: format!("#*fill {:?}", fill.slot.text), ..fill.slot.clone() },
            positional: Vec::new(),
            keywords: fill.keywords.iter().map(|name| (name.clone(), Expr::Nothing)).collect(),
            literal_keywords: Vec::new(),
            context: Expr::Nothing,
            slip: None,
        };
        let helper = Ident::new("__helper", proc_macro2::Span::call_site());
        let given = quote!((#helper, (#(#keywords,)*)));
        let arguments = CallArguments {
            callee: helper.clone(),
            helper: helper.clone(),
            code: TokenStream::new(),
            positional: Vec::new(),
            keywords,
        };
        let called = self.helper(&call, &arguments);
        quote!({
            let __context = __sb::null();
            let #helper = #given.__unless_wrong();
            #called.returned()
        })
    }
}
