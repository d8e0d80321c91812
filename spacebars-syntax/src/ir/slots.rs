//! What the lowered form says of the slots of components.
//!
//! A component gets the arguments of its fills as one list for each slot. Its caller's block has
//! one body for the content and for all fills, which is told on each run which of them is wanted.

use super::name::Name;
use crate::Span;

/// What a template does with one of its slots.
#[derive(Clone, Debug)]
pub struct OfferedSlot {
    /// Its name, where it first stands.
    pub name: Name,
    /// Whether it must be filled.
    pub is_required: bool,
    /// Whether the template loops over its fills, so that there may be several.
    pub is_repeated: bool,
    /// Whether a `#*slot` names it.
    pub has_tag: bool,
    /// Whether it stands anywhere but between elements, where a component's fill cannot go.
    pub is_in_text: bool,
    /// Each tag that renders a fill, with the number of values that it hands to that.
    pub handed: Vec<(Span, usize)>,
}

/// How an [`Expr::Slot`](crate::ir::Expr::Slot) is computed from its operands.
#[derive(Clone, Debug)]
pub enum SlotValue {
    /// In a component: the list of this slot's fills, each with its arguments.
    Fills(Name),
    /// In a component: the template that renders a fill of this slot. The operands are its index,
    /// and the values that it is handed.
    Fill(Name),
    /// The component that is the first operand, with these fills. The other operands are their
    /// arguments.
    Filled(FilledComponent),
    /// The names of the slots that are filled, which is the context of the component's call.
    Names(Vec<String>),
    /// Whether the operand, a block's item, asks for a fill of this slot whose index is below this.
    Asks(Name, usize),
    /// Of the values that such an item hands to this slot's fill, the one with this index and name.
    Handed(Name, usize, Name),
}

/// What a component's block holds.
#[derive(Clone, Debug)]
pub struct FilledComponent {
    /// The name in the opening tag.
    pub name: String,
    /// The fills, with those of one slot together.
    pub fills: Vec<GivenFill>,
    /// Whether there is more than white space beside them.
    pub has_content: bool,
}

/// One `{{#*fill}}` in a component's block.
#[derive(Clone, Debug)]
pub struct GivenFill {
    /// The slot.
    pub slot: Name,
    /// The names of its arguments.
    pub keywords: Vec<Name>,
}

impl SlotValue {
    /// A text that is the same for those that compute the same.
    pub(crate) fn key(&self) -> String {
        match self {
            Self::Fills(slot) => format!("fills {}", slot.text),
            Self::Fill(slot) => format!("fill {}", slot.text),
            Self::Filled(FilledComponent { fills, has_content, .. }) => {
                let names = fills.iter().map(|fill| {
                    (&fill.slot.text, Vec::from_iter(fill.keywords.iter().map(|name| &name.text)))
                });
                format!("filled {has_content} {:?}", Vec::from_iter(names))
            }
            Self::Names(names) => format!("names {names:?}"),
            Self::Asks(slot, end) => format!("asks {end} {}", slot.text),
            Self::Handed(slot, index, _) => format!("handed {index} {}", slot.text),
        }
    }

    /// The name to blame for it.
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::Fills(name) | Self::Fill(name) | Self::Asks(name, _) | Self::Handed(.., name) => {
                Some(name.span)
            }
            Self::Filled(component) => component.fills.first().map(|fill| fill.slot.span),
            Self::Names(_) => None,
        }
    }
}
