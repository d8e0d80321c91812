//! A component with state of its own.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use spacebars_core::buffer::Cursor;
use spacebars_core::error::ErrorInternals;
use spacebars_core::template::{About, Compiled, Content, display, render_apart};
use spacebars_core::value::key::{self, Keyed};
use spacebars_core::{Error, ProvidedValues, Template, untracked};

use crate::action::owner::{Holder, Loan, Met, Owner, Subject};
use crate::action::{Bindings, hasher};
use crate::offloaded::ledger::aside;

const BUSY: &str = "a `Child` belongs to one page, but another is running one of its actions";

/// A derived template with its own fields and actions, inside a view.
///
/// Keep it anywhere in the view, such as in a field or in the rows of a list, and include it as
/// `{{> field}}`. Its bindings call its own methods. It tells its parent things through a
/// [`Sender`](super::Sender), and may have a [`Tab`](super::Tab) of its own.
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::{Child, Visitor};
///
/// #[derive(Template, Default)]
/// #[template(source = r#"<button {{on "click" ring}}>Ring</button>"#)]
/// struct Bell {
///     strokes: u32,
/// }
///
/// impl Bell {
///     fn ring(&mut self) {
///         self.strokes += 1;
///     }
/// }
///
/// #[derive(Template, Default)]
/// #[template(source = "<main>{{> bell}}</main>")]
/// struct Deck {
///     bell: Child<Bell>,
/// }
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut visitor = Visitor::new(Deck::default());
/// visitor.find("Ring").click().await?;
/// assert_eq!(visitor.view().bell.get().strokes, 1);
/// # Ok::<(), spacebars::Error>(()) }).unwrap();
/// ```
pub struct Child<T>(Arc<ChildSlot<T>>);

struct ChildSlot<T> {
    /// Empty while one of its methods runs, since that may wait, and no lock is held over a wait.
    state: RwLock<Option<Box<T>>>,
    about: &'static About,
    /// Given when a live page first shows it.
    identity: OnceLock<u64>,
}

impl<T> ChildSlot<T> {
    fn read(&self) -> RwLockReadGuard<'_, Option<Box<T>>> {
        self.state.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Option<Box<T>>> {
        self.state.write().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The state, behind a guard of its slot.
struct Guard<G>(G);

impl<T, G: Deref<Target = Option<Box<T>>>> Deref for Guard<G> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect(BUSY)
    }
}

impl<T, G: DerefMut<Target = Option<Box<T>>>> DerefMut for Guard<G> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(BUSY)
    }
}

impl<T: Template + Send + Sync + 'static> Child<T> {
    /// Makes a child of `state`.
    pub fn new(state: T) -> Self {
        let about = state.__about();
        Self(Arc::new(ChildSlot {
            state: RwLock::new(Some(Box::new(state))),
            about,
            identity: OnceLock::new(),
        }))
    }

    /// Its state.
    ///
    /// # Panics
    ///
    /// If two pages share this child, and the other is running one of its actions.
    pub fn get(&self) -> impl Deref<Target = T> + '_ {
        Guard(self.0.read())
    }

    /// Its state, for the parent to change.
    pub fn get_mut(&mut self) -> impl DerefMut<Target = T> + '_ {
        Guard(self.0.write())
    }

    /// Tells the page of this child, and then runs `write` on its state.
    fn show(&self, cursor: &mut Cursor<'_, '_>, write: impl FnOnce(&T, &mut Cursor<'_, '_>)) {
        let status = cursor.buffer().status;
        untracked::note_read();
        let state = self.0.read();
        let Some(state) = state.as_deref() else { return status.fail(Error::data(BUSY)) };
        let Some(bindings) = Bindings::of(status) else { return write(state, cursor) };
        // A page and its socket may each make the view, and must come to the same ids. The text
        // sees to it that a row which has come in between does not get another row's id.
        let identity = *self.0.identity.get_or_init(|| {
            bindings.borrow_mut().children_so_far += 1;
            let mut identity = hasher();
            let number = bindings.borrow().children_so_far;
            (number, aside(|| render_apart(state).ok())).hash(&mut identity);
            identity.finish()
        });
        let values = state.__provided(ProvidedValues::current());
        let owner = Owner::Child(Arc::downgrade(&self.0) as _, values);
        let met = Met {
            owner,
            subject: Subject::within::<T>(state.__state()),
            identity,
            mailbox: state.__tab(),
        };
        bindings.borrow_mut().children.push(met);
        let outer = bindings.borrow().within_child;
        bindings.borrow_mut().within_child = key::hash((outer, identity));
        write(state, cursor);
        bindings.borrow_mut().within_child = outer;
    }
}

impl<T: Template + Send + Sync + 'static> Template for Child<T> {}

impl<T: Template + Send + Sync + 'static> Compiled for Child<T> {
    fn __about(&self) -> &'static About {
        self.0.about
    }

    fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.show(cursor, |state, cursor| state.__write(cursor, content));
    }

    fn __record(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.show(cursor, |state, cursor| state.__record(cursor, content));
    }
}

/// Puts the state back when it is dropped, also after a panic or a timeout.
struct LentState<T>(Arc<ChildSlot<T>>, Option<Box<T>>);

impl<T: Template + Send + Sync + 'static> Holder for ChildSlot<T> {
    fn lend(self: Arc<Self>) -> Option<Box<dyn Loan>> {
        let state = self.write().take()?;
        Some(Box::new(LentState(self, Some(state))))
    }
}

impl<T: Template + Send + Sync + 'static> Loan for LentState<T> {
    fn state(&mut self) -> Option<&mut dyn Any> {
        self.1.as_deref_mut()?.__state_mut()
    }
}

impl<T> Drop for LentState<T> {
    fn drop(&mut self) {
        *self.0.write() = self.1.take();
    }
}

impl<T: Template + Default + Send + Sync + 'static> Default for Child<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Keyed> Keyed for Child<T> {
    fn key(&self) -> impl Hash {
        self.0.read().as_ref().map(|state| key::hash(state.key()))
    }
}

impl<T: Template + Send + Sync + 'static> fmt::Display for Child<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

impl<T: fmt::Debug> fmt::Debug for Child<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_tuple("Child");
        self.0.read().iter().for_each(|state| _ = fields.field(state));
        fields.finish()
    }
}
