//! What a name means: a helper, a field, a method, an entry or a variable.

use std::fmt::{Debug, Display};
use std::ops::Deref;

use super::Ref;
use crate::adapter::*;
use crate::cases;
use crate::error::Source;
use crate::helper::bind::{Collects, Keyword, Slot};
use crate::helper::convert::{GenericIndex, GenericText, Undeclared};
use crate::helper::methods::{Contains, Get, Join, Members, Pattern, Searched, Textual};
use crate::helper::operands::Table;
use crate::helper::resolve::{
    Candidates, GlobalHelper, Helper, Key, NoConstant, NoHelper, OwnHelper, Renders, Resolved,
};
use crate::status::{Site, Status};
use crate::value::traits::{Length, Lookup};
use crate::value::{Computed, NamedArguments, Value};

cases! {
    /// The helper that a name means. `L` is its key within the named template, and `K` the plain one.
    fn __helper() {
        of_template [R: OwnHelper<L> + ?Sized, S, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<R::Helper<'a>, Replaced>, |&(root, ..)| Resolved(root.helper(), Replaced);
        own [R: OwnHelper<K> + ?Sized, S, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<R::Helper<'a>, Replaced>, |&(root, ..)| Resolved(root.helper(), Replaced);
        in_scope [R: ?Sized, S: Helper, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<S, Replaced>, |&(_, scoped, ..)| Resolved(scoped, Replaced);
        global [R: ?Sized, S, L, K: GlobalHelper<M>, M] Candidates<'a, R, S, L, K, (M,)>
            => Resolved<M, Replaced>, |_| Resolved(K::HELPER, Replaced);
        none [R: ?Sized, S, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<NoHelper, Kept>, |_| Resolved(NoHelper, Kept);
    }
}

cases! {
    /// The same, where only the template's own count.
    fn __own_helper() {
        of_template [R: OwnHelper<L> + ?Sized, S, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<R::Helper<'a>, Replaced>, |&(root, ..)| Resolved(root.helper(), Replaced);
        own [R: OwnHelper<K> + ?Sized, S, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<R::Helper<'a>, Replaced>, |&(root, ..)| Resolved(root.helper(), Replaced);
        none [R: ?Sized, S, L, K] Candidates<'a, R, S, L, K, ()>
            => Resolved<NoHelper, Kept>, |_| Resolved(NoHelper, Kept);
    }
}

cases! {
    /// A name alone that is a field of the template's own struct.
    fn __member() {
        helper [T: ?Sized, H: Bare<'a, T>, F: ?Sized] (Val<'a, T>, H, &'a F)
            => H::Receiver, |&(context, helper, _)| helper.receiver(context.subject());
        field [T: ?Sized, H, F: ?Sized] (Val<'a, T>, H, &'a F)
            => Known<'a, F>, |&(.., field)| Known(field);
    }
}

cases! {
    /// Any other step: the receiver to try a method on, and what the step is without one.
    fn __open() {
        helper [T: ?Sized, H: Bare<'a, T>, O: ?Sized, I] Step<'a, T, H, O, I>
            => Option<(H::Receiver, Helped)>, |step| Some((step.helper.receiver(step.value), Helped));
        chosen_length ['c, T: Length + ?Sized, H, O: ?Sized] Step<'a, Chosen<'c, T>, H, O, IsLength>
            => Option<(Blank, Found<Value<'a>>)>, |step| Some((Blank, Found(Some(step.value?.length()))));
        length_or_index [T: ?Sized, H, O: ?Sized, I: Answers<'a, T>] Step<'a, T, H, O, I>
            => Option<(Blank, Found<I::Answer>)>, |step| Some((Blank, Found(step.name_kind.answer(step.value))));
        /// No one type is both a size and such a map's item, so here the name is never a key.
        size [T: Counted, H, O: ?Sized, I: OfSize] Step<'a, T, H, O, I>
            => Option<(Blank, Found<I::Answer>)>, |step| Some((Blank, Found(Some(I::of(step.value?.count())))));
        entry_for_field [T: Lookup + ?Sized, H, O: ?Sized, I] Step<'a, T, H, O, I>
            => Option<(Blank, Found<Entry<'a, T::Item>>)>, |step| Some((Blank, Found(Some(Entry(step.value?.lookup(step.name))))));
        /// A plain step starts here.
        field [T: ?Sized, H, O: ?Sized, I: FieldsOnly<T>] Step<'a, T, H, O, I>
            => Option<(Blank, Fields<'a, O, I>)>, |step| Some((Blank, step.fields()?));
        entry [T: Lookup + ?Sized] Step<'a, T, (), T, ()>
            => Option<(Blank, Found<Entry<'a, T::Item>>)>, |step| Some((Blank, Found(Some(Entry(step.value?.lookup(step.name))))));
        method_of_target [T: Owner, H, O: ?Sized, I: Copy] Step<'a, T, H, O, I>
            => Option<(&'a T::Target, Fields<'a, O, I>)>, |step| Some((&**step.value?, step.fields()?));
        /// A copy also finds the methods that take `self`.
        method_of_copy [T: Copy, H, O: ?Sized, I: Copy] Step<'a, T, H, O, I>
            => Option<(T, Fields<'a, O, I>)>, |step| Some((*step.value?, step.fields()?));
        method [T: ?Sized, H, O: ?Sized, I: Copy] Step<'a, T, H, O, I>
            => Option<(&'a T, Fields<'a, O, I>)>, |step| Some((step.value?, step.fields()?));
    }
}

cases! {
    /// A step that found no method of the value's own.
    fn __further() {
        collection [T: ?Sized, I: Searches<'a, T>] Fields<'a, T, I>
            => Passing<Found<I::Answer>>, |fields| found(fields.name_kind.search(fields.owner, fields.name));
        result [T, E, I: Copy] Fields<'a, Result<T, E>, I> => Probe<Fields<'a, Result<T, E>, I>>, |&fields| probe(fields);
        chosen ['c: 'a, T: ?Sized, I: Copy] Fields<'a, Chosen<'c, T>, I>
            => Forward<Again<'a, T, T, I>>, |fields| Forward(fields.within(fields.owner.object));
        pointer [T: Deref + ?Sized, I: Copy] Fields<'a, T, I> => Probe<Fields<'a, T, I>>, |&fields| probe(fields);
        handle_of_two_layers [H: Handle<Content = A>, A: Wrapper<Inner = B> + 'static, B: Wrapper + ?Sized + 'static, I: Copy] Fields<'a, H, I>
            => Inside<'a, H, B::Inner, I>, |&fields| Inside(fields, |content| inside(inside(content)));
        handle_of_one_layer [H: Handle<Content = A>, A: Wrapper, I: Copy] Fields<'a, H, I>
            => Inside<'a, H, A::Inner, I>, |&fields| Inside(fields, inside);
        handle [H: Handle, I: Copy] Fields<'a, H, I> => Inside<'a, H, H::Content, I>, |&fields| Inside(fields, |content| content);
        field [T: ?Sized, I: Copy] Fields<'a, T, I> => OwnField<'a, T, I>, |fields| fields.own();
    }
}

cases! {
    /// The same step on what a `Result` holds or a pointer leads to.
    ///
    /// rustc cannot be asked whether a pointer has a field of the name. A map answers to every name,
    /// and a list or a string to many common ones, so those are read only through a guard or a type that
    /// is made from its target alone.
    fn __behind(site: Site<'_>) {
        optional_result [W: Wrapper, E: Display, I: Copy] Fields<'a, Result<W, E>, I>
            => Again<'a, W::Inner, W::Inner, I>, |fields| fields.within(inside(ok_or_tell(Some(fields.owner), site)));
        result [T, E: Display, I: Copy] Fields<'a, Result<T, E>, I>
            => Again<'a, T, T, I>, |fields| fields.within(ok_or_tell(Some(fields.owner), site));
        optional_mute_result [W: Wrapper, E, I: Copy] Fields<'a, Result<W, E>, I>
            => Again<'a, W::Inner, W::Inner, I>, |fields| fields.within(inside(ok_or_fail(Some(fields.owner), site)));
        mute_result [T, E, I: Copy] Fields<'a, Result<T, E>, I>
            => Again<'a, T, T, I>, |fields| fields.within(ok_or_fail(Some(fields.owner), site));
        #[allow(drop_bounds, reason = "guards are told by it")]
        guard_of_wrapper [T: Deref<Target = W> + Drop, W: Wrapper + 'a, I: Copy] Fields<'a, T, I>
            => Again<'a, W::Inner, W::Inner, I>, |fields| fields.within(W::inside(fields.owner));
        #[allow(drop_bounds, reason = "guards are told by it")]
        guard [T: Deref + Drop, I: Copy] Fields<'a, T, I> => Again<'a, T::Target, T, I>, |fields| fields.through(Some(&**fields.owner));
        in_brackets [T: ?Sized, I: IsExact] Fields<'a, T, I> => OwnField<'a, T, I>, |fields| fields.own();
        optional [T: Deref<Target = Option<U>> + ?Sized, U: 'a, I: Copy] Fields<'a, T, I>
            => Again<'a, U, U, I>, |fields| fields.within(Option::as_ref(fields.owner));
        made_of_map [T: Deref<Target = U> + From<U>, U: Lookup + 'a, I: Copy] Fields<'a, T, I>
            => Again<'a, U, T, I>, |fields| fields.through(Some(&**fields.owner));
        map [T: Deref<Target: Lookup> + ?Sized, I: Copy] Fields<'a, T, I> => OwnField<'a, T, I>, |fields| fields.own();
        size [T: Deref<Target: Length> + ?Sized, I: AsksSize] Fields<'a, T, I>
            => Again<'a, T::Target, T, I>, |fields| fields.through(Some(&**fields.owner));
        sequence [T: Deref<Target: Length> + ?Sized, I: Copy] Fields<'a, T, I> => OwnField<'a, T, I>, |fields| fields.own();
        shared [T: Deref<Target = W> + ?Sized, W: Wrapper + 'a, I: Copy] Fields<'a, T, I>
            => Again<'a, W::Inner, T, I>, |fields| fields.through(W::inside(fields.owner));
        target [T: Deref + ?Sized, I: Copy] Fields<'a, T, I> => Again<'a, T::Target, T, I>, |fields| fields.through(Some(&**fields.owner));
    }
}

cases! {
    /// The receiver for a name with arguments that is no helper.
    fn __receiver() {
        map [T: Lookup + ?Sized] Ref<'a, T> => Ref<'a, Blank>, |_| None;
        other [T: ?Sized] Ref<'a, T> => Ref<'a, T>, |&value| value;
    }
}

cases! {
    /// The same for the name of a built-in, which the standard types' own methods must not take.
    fn __rival() {
        builtin [T: Builtin + ?Sized] Ref<'a, T> => Ref<'a, Blank>, |_| None;
        sequence [T: Length + ?Sized] Ref<'a, T> => Ref<'a, Blank>, |_| None;
        map [T: Lookup + ?Sized] Ref<'a, T> => Ref<'a, Blank>, |_| None;
        other [T: ?Sized] Ref<'a, T> => Ref<'a, T>, |&value| value;
    }
}

cases! {
    /// The receiver of a method that is generic on the standard types, and how its argument is passed.
    fn __generic() {
        text [T: Textual + ?Sized, M] (Ref<'a, T>, M) => (Ref<'a, T>, Slot<(), GenericText>), |&(text, _)| (text, Slot::NEW);
        text_behind [T: Deref<Target: Textual> + ?Sized, M: Pattern] (Ref<'a, T>, M)
            => (Ref<'a, T>, Slot<(), GenericText>), |&(text, _)| (text, Slot::NEW);
        member [T: Members + ?Sized] (Ref<'a, T>, Contains)
            => (Option<Searched<'a, T>>, Slot<(), Undeclared>), |&(list, _)| (list.map(Searched), Slot::NEW);
        item [T: Contiguous + ?Sized] (Ref<'a, T>, Get) => (Ref<'a, T>, Slot<(), GenericIndex>), |&(list, _)| (list, Slot::NEW);
        separator [T: Contiguous + ?Sized] (Ref<'a, T>, Join) => (Ref<'a, T>, Slot<(), GenericText>), |&(list, _)| (list, Slot::NEW);
        key [T: Table<str> + ?Sized, M] (Ref<'a, T>, M) => (Ref<'a, T>, Slot<(), GenericText>), |&(map, _)| (map, Slot::NEW);
        other [T: ?Sized, M] (Ref<'a, T>, M) => (Ref<'a, T>, Slot<(), Undeclared>), |&(value, _)| (value, Slot::NEW);
    }
}

cases! {
    /// The parameter that a keyword names.
    fn __slot() {
        named [H: Keyword<NAME>, const NAME: u64] (H, Key<NAME>) => Fit<Slot<H::Index, H::Kind>>, |_| Fit(Slot::NEW);
        collected [H: Collects, K] (H, K) => Fit<Slot<H::Index, H::Kind>>, |_| Fit(Slot::NEW);
        unknown [H, K] (H, K) => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// What a call returned.
    fn __settle(status: &Status, position: &str) by reference {
        no_method [O: ?Sized, I: Copy, R, K] Outcome<&mut R, Fields<'a, O, I>, K> => Probe<Fields<'a, O, I>>, |outcome| probe(outcome.base);
        fallible_iterator [I: Iterator, E: Into<Source>, B, K: Keep<I>] Outcome<Result<I, E>, B, K>
            => Found<K::Kept>, |outcome| Found(outcome.ok(status, position, E::into).map(K::keep));
        fallible [T, E: Into<Source>, B, K] Outcome<Result<T, E>, B, K>
            => Found<T>, |outcome| Found(outcome.ok(status, position, E::into));
        fallible_with_text [T, E: Display, B, K] Outcome<Result<T, E>, B, K>
            => Found<T>, |outcome| Found(outcome.ok(status, position, |error| error.to_string().into()));
        fallible_with_debug [T, E: Debug, B, K] Outcome<Result<T, E>, B, K>
            => Found<T>, |outcome| Found(outcome.ok(status, position, |error| format!("{error:?}").into()));
        optional_iterator [I: Iterator, B, K: Keep<I>] Outcome<Option<I>, B, K>
            => Found<K::Kept>, |outcome| Found(outcome.result.take().flatten().map(K::keep));
        iterator [I: Iterator, B, K: Keep<I>] Outcome<I, B, K>
            => Found<K::Kept>, |outcome| Found(outcome.result.take().map(K::keep));
        value [T, B, K] Outcome<T, B, K> => Found<T>, |outcome| Found(outcome.result.take());
    }
}

cases! {
    /// What the method `key` returned. That of `Keyed` gives something that can only be hashed, and
    /// must not hide a field of its name.
    fn __unless_identity() by reference {
        usable [R: Clone, B: Copy, K] Outcome<R, B, K> => Probe<Outcome<R, B, K>>, |own| outcome(own.result.take(), own.base);
        #[cfg(feature = "recording")]
        identity [R: std::hash::Hash, O: crate::value::key::Keyed + ?Sized, I: Copy, K] Outcome<R, Fields<'a, O, I>, K>
            => Probe<Outcome<&'a mut (), Fields<'a, O, I>, K>>, |own| outcome(None, own.base);
        other [R, B: Copy, K] Outcome<R, B, K> => Probe<Outcome<R, B, K>>, |own| outcome(own.result.take(), own.base);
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
        helper [T: ?Sized, R: ?Sized, H: Bare<'a, T>] (Val<'a, T>, Val<'a, R>, H) => Fit<Val<'a, T>>, |&(context, ..)| Fit(context);
        json [T: ?Sized, R: Lookup + ?Sized, H] (Val<'a, T>, Val<'a, R>, H) => Fit<Val<'a, T>>, |&(context, ..)| Fit(context);
        unpassed [R, H] (Val<'a, NamedArguments>, R, H) => Unfit<()>, |_| unfit();
        /// A block around the name has set another context.
        other [T: ?Sized, R, H] (Val<'a, T>, R, H) => Fit<Val<'a, T>>, |&(context, ..)| Fit(context);
    }
}

cases! {
    /// Whether a template has one of the name `K` in it.
    fn __renders() {
        renders [T: Renders<K> + ?Sized, K] (Ref<'a, T>, K) => Fit<()>, |_| Fit(());
        other [S] S => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// Whether a Rust path in a Handlebars template names an item, rather than a key of the data.
    fn __constant() {
        absent [] Ref<'a, NoConstant> => Resolved<Val<'a, NoConstant>, Kept>, |&absent| Resolved(maybe(absent), Kept);
        item [T: ?Sized] Ref<'a, T> => Resolved<Val<'a, T>, Replaced>, |&item| Resolved(maybe(item), Replaced);
    }
}

cases! {
    /// How `template!` holds a variable. A copy lets the template outlive it.
    fn __captured() {
        copy [T: Copy] &'a T => T, |&&value| value;
        reference [T: ?Sized] &'a T => &'a T, |&value| value;
    }
}
