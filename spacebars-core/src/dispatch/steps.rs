//! What one name of a path reads: a helper, an entry, a method or a field. `adapter::step` has the
//! order of these tables.

use std::fmt::Display;
use std::ops::Deref;

use super::Ref;
use crate::adapter::*;
use crate::cases;
use crate::status::Status;
use crate::value::traits::{Length, Lookup};
use crate::value::{Computed, NamedArguments, Value};

/// The receiver to try a method on, and what the step is without one.
type Attempt<Receiver, Rest> = Option<(Receiver, Rest)>;
/// The step's value is known, so no method is tried.
type Answered<U> = Attempt<Blank, Produced<U>>;

#[inline]
fn answered<U>(value: Option<U>) -> Answered<U> {
    Some((Blank, Produced(value)))
}

#[inline]
fn field<'a, T: ?Sized>(owner: &'a T, name: &'static str) -> FieldOf<'a, T, ()> {
    FieldOf { owner, name, name_kind: () }
}

cases! {
    /// A name alone that is a field of the template's own struct.
    fn __member() by itself {
        helper [T: ?Sized, H: Bare<'a, T>, F: ?Sized] Member<'a, T, H, F>
            => H::Receiver, |member| member.1.receiver(member.0.subject());
        field [T: ?Sized, H, F: ?Sized] Member<'a, T, H, F>
            => Known<'a, F>, |member| Known(member.2);
    }
}

cases! {
    /// The first attempt for an ordinary name after a dot. These are the last cases of
    /// `__receiver`, in half the calls.
    fn __receiver_for(name: &'static str) {
        entry [T: Lookup + ?Sized] Ref<'a, T>
            => Answered<LookedUp<'a, T::Item>>, |&map| answered(Some(LookedUp(map?.lookup(name))));
        method_of_target [T: MethodsOfTarget] Ref<'a, T>
            => Attempt<&'a T::Target, FieldOf<'a, T, ()>>,
            |&value| Some((&**value?, field(value?, name)));
        method_of_copy [T: Copy] Ref<'a, T>
            => Attempt<T, FieldOf<'a, T, ()>>, |&value| Some((*value?, field(value?, name)));
        method [T: ?Sized] Ref<'a, T>
            => Attempt<&'a T, FieldOf<'a, T, ()>>, |&value| Some((value?, field(value?, name)));
    }
}

cases! {
    /// Any other attempt.
    fn __receiver() {
        helper [T: ?Sized, H: Bare<'a, T>, O: ?Sized, I] PathStep<'a, T, H, O, I>
            => Attempt<H::Receiver, ()>, |step| Some((step.helper.receiver(step.value), ()));
        chosen_length ['c, T: Length + ?Sized, H, O: ?Sized]
            PathStep<'a, Chosen<'c, T>, H, O, IsLength>
            => Answered<Value<'a>>, |step| answered(Some(step.value?.length()));
        length_or_index [T: ?Sized, H, O: ?Sized, I: Answers<'a, T>] PathStep<'a, T, H, O, I>
            => Answered<I::Answer>, |step| answered(step.name_kind.answer(step.value));
        /// No one type is both a size and the item of a [`Counted`] map, so here the name is never
        /// a key.
        size [T: Counted, H, O: ?Sized, I: OfSize] PathStep<'a, T, H, O, I>
            => Answered<I::Answer>, |step| answered(Some(I::of(step.value?.count())));
        entry_for_field [T: Lookup + ?Sized, H, O: ?Sized, I] PathStep<'a, T, H, O, I>
            => Answered<LookedUp<'a, T::Item>>,
            |step| answered(Some(LookedUp(step.value?.lookup(step.name))));
        field [T: ?Sized, H, O: ?Sized, I: FieldsOnly<T>] PathStep<'a, T, H, O, I>
            => Attempt<Blank, FieldOf<'a, O, I>>, |step| Some((Blank, step.field()?));
        /// An ordinary name starts here.
        helper_for_ordinary_name [T: ?Sized, H: Bare<'a, T>] PathStep<'a, T, H, T, ()>
            => Attempt<H::Receiver, ()>, |step| Some((step.helper.receiver(step.value), ()));
        entry [T: Lookup + ?Sized, H] PathStep<'a, T, H, T, ()>
            => Answered<LookedUp<'a, T::Item>>,
            |step| answered(Some(LookedUp(step.value?.lookup(step.name))));
        method_of_target [T: MethodsOfTarget, H, O: ?Sized, I: Copy] PathStep<'a, T, H, O, I>
            => Attempt<&'a T::Target, FieldOf<'a, O, I>>,
            |step| Some((&**step.value?, step.field()?));
        /// A copy also finds the methods that take `self`.
        method_of_copy [T: Copy, H, O: ?Sized, I: Copy] PathStep<'a, T, H, O, I>
            => Attempt<T, FieldOf<'a, O, I>>, |step| Some((*step.value?, step.field()?));
        method [T: ?Sized, H, O: ?Sized, I: Copy] PathStep<'a, T, H, O, I>
            => Attempt<&'a T, FieldOf<'a, O, I>>, |step| Some((step.value?, step.field()?));
    }
}

cases! {
    /// Where a step goes on that found no method of the value's own.
    fn __if_no_method() by itself {
        collection [T: ?Sized, I: Searches<'a, T>] FieldOf<'a, T, I>
            => Certain<Produced<I::Answer>>,
            |field| Certain(Produced(field.name_kind.search(field.owner, field.name)));
        container [T: Container, I: Copy] FieldOf<'a, T, I>
            => Probe<InContainer<FieldOf<'a, T, I>>>, |&field| probe(InContainer(field));
        pointer [T: Deref + ?Sized, I: Copy] FieldOf<'a, T, I>
            => Probe<FieldOf<'a, T, I>>, |&field| probe(field);
        own [T: ?Sized, I: Copy] FieldOf<'a, T, I>
            => Certain<FieldOf<'a, T, I>>, |&own| Certain(own);
    }
}

type OfResult<'a, T, E, I> = InContainer<FieldOf<'a, Result<T, E>, I>>;

/// The step on the `U` that `inner` finds in what a handle holds.
fn in_handle<'a, H: Handle, U: ?Sized, I: Copy>(
    field: FieldOf<'a, H, I>,
    inner: fn(Option<&H::Content>) -> Option<&U>,
    status: &'a Status,
) -> Again<'a, U, U, I> {
    field.within(Through(Some(field.owner), inner).content(status).subject())
}

cases! {
    /// Repeats the step on what a pointer leads to, or a container holds.
    ///
    /// rustc cannot be asked whether a pointer has a field of the name. A map answers to every
    /// name, and a list or a string to many common ones, so those are read only through a guard or
    /// a type that is made from its target alone.
    fn __deref_once<'a>(status: &'a Status, position: &str) {
        #[allow(drop_bounds, reason = "guards are told by it")]
        guard_of_wrapper [T: Deref<Target = W> + Drop, W: Wrapper + 'a, I: Copy] FieldOf<'a, T, I>
            => Again<'a, W::Inner, W::Inner, I>, |field| field.within(W::inside(field.owner));
        #[allow(drop_bounds, reason = "guards are told by it")]
        guard [T: Deref + Drop, I: Copy] FieldOf<'a, T, I>
            => Again<'a, T::Target, T, I>, |field| field.through(Some(&**field.owner));
        in_brackets [T: ?Sized, I: IsExact] FieldOf<'a, T, I>
            => Certain<FieldOf<'a, T, I>>, |&field| Certain(field);
        optional [T: Deref<Target = Option<U>> + ?Sized, U: 'a, I: Copy] FieldOf<'a, T, I>
            => Again<'a, U, U, I>, |field| field.within(Option::as_ref(field.owner));
        made_of_map [T: Deref<Target = U> + From<U>, U: Lookup + 'a, I: Copy] FieldOf<'a, T, I>
            => Again<'a, U, T, I>, |field| field.through(Some(&**field.owner));
        map [T: Deref<Target: Lookup> + ?Sized, I: Copy] FieldOf<'a, T, I>
            => Certain<FieldOf<'a, T, I>>, |&field| Certain(field);
        size [T: Deref<Target: Length> + ?Sized, I: AsksSize] FieldOf<'a, T, I>
            => Again<'a, T::Target, T, I>, |field| field.through(Some(&**field.owner));
        sequence [T: Deref<Target: Length> + ?Sized, I: Copy] FieldOf<'a, T, I>
            => Certain<FieldOf<'a, T, I>>, |&field| Certain(field);
        shared [T: Deref<Target = W> + ?Sized, W: Wrapper + 'a, I: Copy] FieldOf<'a, T, I>
            => Again<'a, W::Inner, T, I>, |field| field.through(W::inside(field.owner));
        target [T: Deref + ?Sized, I: Copy] FieldOf<'a, T, I>
            => Again<'a, T::Target, T, I>, |field| field.through(Some(&**field.owner));
    } and {
        optional_result [W: Wrapper, E: Display, I: Copy] OfResult<'a, W, E, I>
            => Again<'a, W::Inner, W::Inner, I>,
            |it| it.0.within(inside(ok_or_tell(Some(it.0.owner), status.at(position))));
        result [T, E: Display, I: Copy] OfResult<'a, T, E, I> => Again<'a, T, T, I>,
            |it| it.0.within(ok_or_tell(Some(it.0.owner), status.at(position)));
        optional_mute_result [W: Wrapper, E, I: Copy] OfResult<'a, W, E, I>
            => Again<'a, W::Inner, W::Inner, I>,
            |it| it.0.within(inside(ok_or_fail(Some(it.0.owner), status.at(position))));
        mute_result [T, E, I: Copy] OfResult<'a, T, E, I> => Again<'a, T, T, I>,
            |it| it.0.within(ok_or_fail(Some(it.0.owner), status.at(position)));
        chosen ['c: 'a, T: ?Sized, I: Copy] InContainer<FieldOf<'a, Chosen<'c, T>, I>>
            => Again<'a, T, T, I>, |it| it.0.within(it.0.owner.object);
        handle_of_two_layers [
            H: Handle<Content = A>, A: Wrapper<Inner = B> + 'static, B: Wrapper + ?Sized + 'static,
            I: Copy
        ] InContainer<FieldOf<'a, H, I>> => Again<'a, B::Inner, B::Inner, I>,
            |it| in_handle(it.0, |content| inside(inside(content)), status);
        handle_of_one_layer [H: Handle<Content = A>, A: Wrapper + 'a, I: Copy]
            InContainer<FieldOf<'a, H, I>>
            => Again<'a, A::Inner, A::Inner, I>, |it| in_handle(it.0, inside, status);
        handle [H: Handle, I: Copy] InContainer<FieldOf<'a, H, I>>
            => Again<'a, H::Content, H::Content, I>,
            |it| in_handle(it.0, |content| content, status);
    }
}

cases! {
    /// The value, unless it is a map of Rust's, where `values` and its kin would be read as keys.
    fn __unless_map() {
        map [T: Counted] Ref<'a, T> => Unfit<T>, |_| unfit();
        map_behind [T: Deref<Target: Counted> + ?Sized] Ref<'a, T> => Unfit<T::Target>, |_| unfit();
        other [T: ?Sized] Ref<'a, T> => Fit<Val<'a, T>>, |&value| Fit(maybe(value));
    }
}

cases! {
    /// The value, unless a built-in made it of several types, so that it has no names.
    fn __unless_computed() {
        computed ['c] Ref<'a, Computed<'c>> => Unfit<()>, |_| unfit();
        two_types ['c] Ref<'a, Chosen<'c, EitherOfTwoTypes>> => Unfit<()>, |_| unfit();
        other [T: ?Sized] Ref<'a, T> => Fit<Val<'a, T>>, |&value| Fit(maybe(value));
    }
}

cases! {
    /// The context of a name that no inclusion passes, beside the root and the helper of that name.
    fn __unless_unpassed() {
        helper [T: ?Sized, R: ?Sized, H: Bare<'a, T>] (Val<'a, T>, Val<'a, R>, H)
            => Fit<Val<'a, T>>, |&(context, ..)| Fit(context);
        json [T: ?Sized, R: Lookup + ?Sized, H] (Val<'a, T>, Val<'a, R>, H)
            => Fit<Val<'a, T>>, |&(context, ..)| Fit(context);
        unpassed [R, H] (Val<'a, NamedArguments>, R, H) => Unfit<()>, |_| unfit();
        /// A block around the name has set another context.
        other [T: ?Sized, R, H] (Val<'a, T>, R, H)
            => Fit<Val<'a, T>>, |&(context, ..)| Fit(context);
    }
}
