//! Which helper a name means: the template's own, one in scope, a global one, or none.

use std::borrow::Borrow;
use std::marker::PhantomData;

use crate::adapter::{Kept, KeptOrReplaced, Replaced};
use crate::value::Nothing;

/// The hash of a helper's or a parameter's name.
#[derive(Clone, Copy)]
pub struct Key<const NAME: u64>;

/// Describes a helper. Its inherent method `call` takes an `Option` of the arguments as nested
/// pairs.
pub trait Helper: Copy {
    /// The parameters as nested pairs of the types in `bind`.
    type Parameters;
    /// The required ones, as `missing` lists them.
    type Needs;
    /// An [`Arity`], for error messages.
    type Arity;
    /// Absent for [`NoHelper`].
    const FACTS: Option<Facts> = None;
}

/// The helper that a derive declares for a component.
pub trait MakesComponent {}

/// What the interpreter must know of a helper, to tell where a name finds it.
#[derive(Clone, Copy)]
pub struct Facts {
    pub home: Home,
    /// Whether its name alone calls it.
    pub is_bare: bool,
    pub reads_context: bool,
    pub reads_variables: bool,
}

/// What a helper is declared for.
#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    Free,
    Struct,
    Template,
}

pub struct Arity<const REQUIRED: usize, const OPTIONAL: usize>;

/// A helper in a template's `#[helpers]` block, under the key `K`.
pub trait OwnHelper<K> {
    type Helper<'a>: Helper
    where
        Self: 'a;

    fn helper(&self) -> Self::Helper<'_>;
}

/// The key of a helper marked `global`. `M` is its description, found by inference.
pub trait GlobalHelper<M> {
    const HELPER: M;
}

/// Fails to compile if a crate has two global helpers of one name.
pub fn only_one_global_helper_may_have_this_name<K: GlobalHelper<M>, M>() {}

/// Stands in for a helper that does not exist, and takes any arguments.
#[derive(Clone, Copy)]
pub struct NoHelper;

/// Stands in for a Rust constant that does not exist.
pub struct NoConstant;

/// What a lookup in scope falls back to. `#[helper]` declares an enum like this beside the
/// function.
pub mod absent {
    /// A macro, so that importing this name hides no variable.
    pub use std::stringify as __KeepsContext;

    pub use self::__Found::__Helper;

    /// Imported under a helper's name, so that importing that name cannot fail.
    pub fn function() {}

    #[derive(Clone, Copy)]
    pub enum __Found {
        __Helper,
    }
}

/// The helper that a name means, and whether there is one.
#[derive(Clone, Copy)]
pub struct Resolved<H, A>(pub H, pub A);

/// Gives a helper back, unless something is wrong with its call's arguments.
///
/// The type of a wrong argument is an error. So is that of a tuple which holds it, and of a method
/// call on that. rustc then says nothing more of the call, and one mistake is one error.
#[allow(non_camel_case_types, reason = "it is imported beside the user's own names")]
pub trait __unless_wrong {
    type Helper;

    fn __unless_wrong(self) -> Self::Helper;
}

impl<H, Arguments> __unless_wrong for (H, Arguments) {
    type Helper = H;

    #[inline]
    fn __unless_wrong(self) -> H {
        self.0
    }
}

/// A derived template that looks up helpers for a template of the name `K`.
pub trait Renders<K> {}

impl<H: Helper, A> Resolved<H, A> {
    pub fn facts(&self) -> Option<Facts> {
        H::FACTS
    }

    #[inline(always)]
    pub fn is_bare(&self) -> bool {
        const { matches!(H::FACTS, Some(Facts { is_bare: true, .. })) }
    }

    #[inline(always)]
    pub fn reads_variables(&self) -> bool {
        const { matches!(H::FACTS, Some(Facts { reads_variables: true, .. })) }
    }
}

/// Picks between what a helper gave and what stands in if there is no helper.
pub trait Pick: KeptOrReplaced {
    type Picked<Called, Other>;

    fn pick<Called, Other>(called: Called, other: Other) -> Self::Picked<Called, Other>;
}

impl Pick for Kept {
    type Picked<Called, Other> = Other;

    #[inline]
    fn pick<Called, Other>(_: Called, other: Other) -> Other {
        other
    }
}

impl Pick for Replaced {
    type Picked<Called, Other> = Called;

    #[inline]
    fn pick<Called, Other>(called: Called, _: Other) -> Called {
        called
    }
}

impl<H, A: Pick> Resolved<H, A> {
    #[inline]
    pub fn or<Called, Other>(self, called: Called, other: Other) -> A::Picked<Called, Other> {
        A::pick(called, other)
    }
}

/// Where a helper may be: on the template `Root`, under the key `L` of a named template or under
/// the plain key `K`; or under `K` as the global `M`.
pub struct Candidates<'a, Root: ?Sized, L, K, M>(pub &'a Root, pub L, pub K, pub PhantomData<M>);

impl<Root: ?Sized, L: Copy, K: Copy, M> Clone for Candidates<'_, Root, L, K, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Root: ?Sized, L: Copy, K: Copy, M> Copy for Candidates<'_, Root, L, K, M> {}

/// The data context, as the `P` that a helper of one template reads. `Way` keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "a helper of this template reads a `{P}`, but where its name stands the data context \
        is a `{Self}`",
    label = "in this template",
    note = "pass the value as an argument, or include the template with it as the context: `{{{{> \
        row value}}}}`"
)]
pub trait ContextFor<P: ?Sized, Way> {
    fn read(&self) -> Option<&P>;
}

#[diagnostic::do_not_recommend]
impl<C: Borrow<P> + ?Sized, P: ?Sized> ContextFor<P, ()> for C {
    #[inline]
    fn read(&self) -> Option<&P> {
        Some(self.borrow())
    }
}

// The context of a reading that a block has ruled out.
#[diagnostic::do_not_recommend]
impl<P: ?Sized> ContextFor<P, Nothing> for Nothing {
    #[inline]
    fn read(&self) -> Option<&P> {
        None
    }
}
