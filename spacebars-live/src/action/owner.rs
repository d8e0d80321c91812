//! Whose method an action is: the view's, or that of one of its children.

use std::any::{Any, TypeId, type_name};
use std::sync::{Arc, Weak};

use spacebars_core::{ProvidedValues, Template};

/// What holds a child's state.
pub(crate) trait Holder: Send + Sync {
    /// Takes the state out until the loan is dropped. Nothing if it is out already.
    fn lend(self: Arc<Self>) -> Option<Box<dyn Loan>>;
}

/// A child's state, for as long as one of its methods runs.
pub(crate) trait Loan: Send {
    fn state(&mut self) -> Option<&mut dyn Any>;
}

#[derive(Clone)]
pub(crate) enum Owner {
    View,
    /// With the values that are provided where it stands.
    Child(Weak<dyn Holder>, ProvidedValues),
}

/// An owner's state, unless that is the view.
pub(crate) struct Borrowed(Option<Box<dyn Loan>>);

impl Owner {
    /// Nothing if the child is gone.
    pub fn borrow(&self) -> Option<Borrowed> {
        match self {
            Self::View => Some(Borrowed(None)),
            Self::Child(holder, _) => Some(Borrowed(Some(holder.upgrade()?.lend()?))),
        }
    }

    /// The values that its methods see, given those of the view.
    pub fn values(&self, of_view: &ProvidedValues) -> ProvidedValues {
        match self {
            Self::View => of_view.clone(),
            Self::Child(_, values) => values.clone(),
        }
    }

    pub fn is_gone(&self) -> bool {
        matches!(self, Self::Child(holder, _) if holder.strong_count() == 0)
    }

    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Child(one, _), Self::Child(other, _)) => one.ptr_eq(other),
            _ => matches!((self, other), (Self::View, Self::View)),
        }
    }
}

impl Borrowed {
    /// Nothing if the state is behind a pointer that others share.
    pub fn or<'a>(
        &'a mut self,
        view: &'a mut (impl Template + 'static),
    ) -> Option<&'a mut dyn Any> {
        match &mut self.0 {
            Some(loan) => loan.state(),
            None => view.__state_mut(),
        }
    }
}

/// A template that is being rendered, as its bindings know it.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub kind: TypeId,
    pub name: &'static str,
    pub address: usize,
}

impl Subject {
    pub fn of<T: 'static>(template: &T) -> Self {
        Self::within::<T>(template)
    }

    /// The `state` of a `T`, which may be a pointer to that.
    pub fn within<T>(state: &dyn Any) -> Self {
        let address = std::ptr::from_ref(state).addr();
        Self { kind: state.type_id(), name: type_name::<T>(), address }
    }
}

/// A child that a render has met.
#[derive(Clone)]
pub(crate) struct Met {
    pub owner: Owner,
    pub subject: Subject,
    /// Part of the id of each of its bindings.
    pub identity: u64,
    /// The mailbox of its `Tab`, if it has one.
    pub mailbox: Option<Arc<dyn Any + Send + Sync>>,
}
