//! What an expression or a node is made of.

use crate::ir::{Call, Expr, Name, Node, SlotValue, Standing, Turn, Var};

macro_rules! parts {
    ($(#[$documentation:meta])* $name:ident, $iter:ident $(, $mutable:tt)?) => {
        impl Call {
            /// Its arguments, the positional ones first.
            pub fn $name(&$($mutable)? self) -> Vec<&$($mutable)? Expr> {
                let keywords = self.keywords.$iter().map(|(_, value)| value);
                self.positional.$iter().chain(keywords).collect()
            }
        }

        impl Expr {
            $(#[$documentation])*
            pub fn $name(&$($mutable)? self) -> Vec<&$($mutable)? Self> {
                match self {
                    Self::Step(inner, ..)
                    | Self::UnlessHelper(inner, _)
                    | Self::Gate(inner, ..)
                    | Self::Global(_, inner)
                    | Self::Given(inner, _)
                    | Self::Whole(inner)
                    | Self::Required(inner, _)
                    | Self::Optional(inner, ..)
| Self::Awaited(inner, _)
| Self::HasState(inner, _)
                    | Self::Constant(_, Some(inner)) => vec![inner],
                    Self::Call(call) | Self::Binding(call, _) => call.$name(),
                    Self::CallOr(call, data) | Self::DataOr(data, call) => {
                        call.$name().into_iter().chain([&$($mutable)? **data]).collect()
                    }
                    Self::Method(base, _, arguments) => {
                        [&$($mutable)? **base].into_iter().chain(arguments).collect()
                    }
                    Self::Items(items, _) | Self::Slot(_, items) => items.$iter().collect(),
                    Self::Choose(three, _) => three.$iter().collect(),
                    Self::Either(_, two) | Self::Otherwise(two) => two.$iter().collect(),
                    Self::Object(fields) => fields.$iter().map(|(_, value)| value).collect(),
                    Self::Message(call) => call.arguments.$iter().map(|(_, value)| value).collect(),
                    Self::Tracked(named) => named.$iter().map(|(value, _)| value).collect(),
                    _ => Vec::new(),
                }
            }
        }
    };
}

parts!(
    /// Its direct parts, without the context of a call.
    parts, iter
);
parts!(
    /// Its direct parts, to be changed.
    parts_mut, iter_mut, mut
);

impl Expr {
    /// Whether it is a string, a number or a boolean.
    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Bool(_) | Self::Integer(_) | Self::Float(_) | Self::Text(_))
    }

    /// Whether it is a message without arguments, and so one of a few fixed strings.
    pub fn is_fixed_message(&self) -> bool {
        matches!(self, Self::Message(call) if call.arguments.is_empty())
    }

    /// How many expressions it is made of.
    pub(crate) fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Self::size).sum::<usize>()
    }

    /// The call that it makes, if it can make one.
    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Call(call)
            | Self::CallOr(call, _)
            | Self::DataOr(_, call)
            | Self::Binding(call, _) => Some(call),
            _ => None,
        }
    }

    /// The name that it reads, if a helper without arguments would be called in place of that.
    pub fn bare_name(&self) -> Option<&Name> {
        match self {
            Self::Step(_, name, Standing::Alone) => (!name.exact).then_some(name),
            Self::Either(_, sides) => sides[0].bare_name(),
            _ => None,
        }
    }

    /// The value that a `#let` awaits here, or else this one.
    pub fn unawaited(&self) -> &Self {
        if let Self::Awaited(inner, _) = self { inner } else { self }
    }

    /// Whether it is a component with fills.
    pub fn is_filled(&self) -> bool {
        matches!(self, Self::Slot(kind, _) if matches!(**kind, SlotValue::Filled(..)))
    }

    /// Whether this is a `lookup` whose key is read while compiling, as a name is.
    pub fn is_lookup_of_name(&self) -> bool {
        matches!(self, Self::Call(call)
            if call.name.text == "lookup" && matches!(call.positional[..], [_, Self::Text(_)]))
    }
}

macro_rules! branches {
    ($(#[$documentation:meta])* $name:ident, $iter:ident $(, $mutable:tt)?) => {
        impl Node {
            $(#[$documentation])*
            pub fn $name(&$($mutable)? self) -> Vec<&$($mutable)? Vec<Self>> {
                match self {
                    Self::If(_, first, second)
                    | Self::Capture(_, first, second)
                    | Self::Element { start: first, text: second } => vec![first, second],
                    Self::Let(_, nodes)
                    | Self::Opaque(nodes)
                    | Self::Xml(_, nodes, _)
                    | Self::Merge { attributes: nodes, .. }
                    | Self::KeepNewline(nodes)
                    | Self::Indented(nodes, ..)
                    | Self::Control(nodes)
                    | Self::Enclosed(_, nodes)
                    | Self::Fragment(.., nodes)
                    | Self::Await(.., nodes)
                    | Self::Guarded(_, nodes) => vec![nodes],
                    Self::Each(each) => {
                        vec![&$($mutable)? each.body, &$($mutable)? each.otherwise]
                    }
                    Self::Match(block) => {
                        let arms = block.arms.$iter().map(|(_, nodes)| nodes);
                        arms.chain(block.otherwise.$iter()).collect()
                    }
                    Self::Block(block) => {
                        let body = [&$($mutable)? block.body].into_iter();
                        body.chain(block.otherwise.$iter()).collect()
                    }
                    Self::Define(function) => vec![&$($mutable)? function.body],
                    Self::Attribute(attribute) => {
                        vec![&$($mutable)? attribute.before, &$($mutable)? attribute.value]
                    }
                    _ => Vec::new(),
                }
            }
        }
    };
}

branches!(
    /// The lists of nodes that are directly inside it.
    branches, iter
);
branches!(
    /// The lists of nodes that are directly inside it, to be changed.
    branches_mut, iter_mut, mut
);

impl Turn {
    /// Its variables, in the order of its fields.
    pub fn all(self) -> [Var; 5] {
        [self.item, self.index, self.key, self.first, self.last]
    }
}
