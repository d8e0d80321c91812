//! Places that take more than text, and blocks that are not built in.

use crate::attributes::{Attributes, BindingAttribute};
use std::fmt::Display;

use super::Ref;
use crate::adapter::class::{NameOrObject, Visible};
use crate::adapter::*;
use crate::cases;
use crate::helper::block::BlockHelper;
use crate::helper::block_dispatch::{
    AcceptsBool, AnyData, Component, Decided, Listed, OrValue, Scalar, Single, Undecided, Written,
};
use crate::print::spread::{Pair, Pairs, ShownPairs};
use crate::template::Template;
use crate::trusted::{JsonText, SafeString, TrustedScript};
use crate::value::stringify::Primitive;
use crate::value::traits::{Dynamic, Lookup, Truthy};
use crate::value::{AsValue, Computed, Nothing, Value};

cases! {
    /// A value in a script. Serialising the first four would make strings of them, and the next
    /// three are only quicker.
    fn __json() {
        code [C] Arg<'a, TrustedScript, C> => Fit<Arg<'a, TrustedScript, C>>, |&code| Fit(code);
        json [C] Arg<'a, JsonText, C> => Fit<Arg<'a, JsonText, C>>, |&json| Fit(json);
        either ['v, C] Arg<'a, Value<'v>, C> => Fit<Arg<'a, Value<'v>, C>>, |&value| Fit(value);
        computed ['c, C] Arg<'a, Computed<'c>, C>
            => Fit<Arg<'a, Computed<'c>, C>>, |&value| Fit(value);
        chosen ['c, T: ?Sized, C] Arg<'a, Chosen<'c, T>, C>
            => Fit<ChosenJson<'c>>, |chosen| Fit(ChosenJson::of(chosen.get()));
        primitive [T: Primitive + ?Sized, C] Arg<'a, T, C>
            => Fit<Arg<'a, T, C>>, |&value| Fit(value);
        #[cfg(feature = "serde")]
        document [C] Arg<'a, serde_json::Value, C>
            => Fit<crate::value::json::Document<'a>>,
            |value| Fit(crate::value::json::Document(value.get()));
        #[cfg(feature = "serde")]
        serialisable [T: serde_core::Serialize + ?Sized, C] Arg<'a, T, C>
            => Fit<crate::value::json::Serialized<'a, T>>,
            |value| Fit(crate::value::json::Serialized(value.get()));
        printable [T: ?Sized, C: Visible] Arg<'a, T, C> => Fit<Arg<'a, T, C>>, |&value| Fit(value);
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// A value in a script, unless it is markup, which is mostly meant as code there.
    fn __script_value() {
        markup [C] Arg<'a, SafeString, C> => Unfit<SafeString>, |_| unfit();
        other [S: Copy] S => Fit<S>, |&value| Fit(value);
    }
}

cases! {
    /// A value in a script, in a place where any string would be meant as code.
    fn __code() {
        text [T: IsText + ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
        markup [C] Arg<'a, SafeString, C> => Unfit<SafeString>, |_| unfit();
        other [S: Copy] S => Fit<S>, |&value| Fit(value);
    }
}

cases! {
    /// A value among attributes.
    fn __attributes() {
        binding [C] Arg<'a, BindingAttribute, C>
            => Fit<Ref<'a, BindingAttribute>>, |binding| Fit(binding.get());
        keywords ['k, C] Arg<'a, Attributes<'k>, C>
            => Fit<Ref<'a, Attributes<'k>>>, |keywords| Fit(keywords.get());
        name_or_object [T: ?Sized, C: NameOrObject] Arg<'a, T, C>
            => Fit<Arg<'a, T, C>>, |&value| Fit(value);
        pairs [T: ?Sized, C] Arg<'a, T, C> where [&'a T: IntoIterator<Item: Pair<Value: AsValue>>]
            => Fit<Pairs<'a, T>>, |pairs| Fit(Pairs(pairs.get()));
        shown_pairs [T: ?Sized, C] Arg<'a, T, C>
            where [&'a T: IntoIterator<Item: Pair<Value: Display>>]
            => Fit<ShownPairs<'a, T>>, |pairs| Fit(ShownPairs(pairs.get()));
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// A value that is included.
    fn __embedded() {
        template [T: ?Sized] Arg<'a, T, class::Nested>
            => Fit<Arg<'a, T, class::Nested>>, |&value| Fit(value);
        null [T: ?Sized] Arg<'a, T, class::Void>
            => Fit<Arg<'a, T, class::Void>>, |&value| Fit(value);
        either ['v, C] Arg<'a, Value<'v>, C> => Fit<Arg<'a, Value<'v>, C>>, |&value| Fit(value);
        chosen [T: ?Sized] Arg<'a, T, class::Mixed>
            => Fit<Arg<'a, T, class::Mixed>>, |&value| Fit(value);
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// What runs the block.
    fn __runner() {
        helper [T: ?Sized, S, F, A] (Val<'a, BlockHelper<T, S, F>>, A)
            => Fit<Ref<'a, BlockHelper<T, S, F>>>, |(helper, _)| Fit(helper.subject());
        component [T: Template + ?Sized, A] (Val<'a, T>, A)
            => Fit<Component<'a, T>>, |(value, _)| Fit(Component(value.subject()));
        condition [A: AcceptsBool] (Val<'a, bool>, A)
            => Fit<Single<()>>,
            |(value, _)| Fit(Single((value.subject() == Some(&true)).then_some(())));
        value [T: AsValue + ?Sized] (Val<'a, T>, OrValue)
            => Fit<Written<Arg<'a, T, class::Custom>>>,
            |(value, _)| Fit(Written(Arg::new(value.subject())));
        shown [T: Display + ?Sized] (Val<'a, T>, OrValue)
            => Fit<Written<Arg<'a, T, class::Shown>>>,
            |(value, _)| Fit(Written(Arg::new(value.subject())));
        json [T: Dynamic] (Val<'a, T>, AnyData)
            => Fit<Undecided<'a, T>>, |(value, _)| Fit(Undecided(value.subject()));
        future [T: IntoFuture, A] (Val<'a, T>, A) => Unfit<T>, |_| unfit();
        sealed [T: Unreadable + ?Sized, A] (Val<'a, T>, A) => Unfit<T>, |_| unfit();
        map [T: Lookup + ?Sized] (Val<'a, T>, AnyData)
            => Fit<Single<&'a T>>, |(value, _)| Fit(Single(value.subject()));
        list [T: ?Sized] (Val<'a, T>, AnyData) where [&'a T: IntoIterator]
            => Fit<Listed<&'a T>>, |(value, _)| Fit(Listed(value.subject()));
        scalar [T: AsValue + ?Sized] (Val<'a, T>, AnyData)
            => Fit<Single<Scalar<'a, T>>>, |(value, _)| Fit(Single(value.subject().map(Scalar)));
        decided [T: Truthy + ?Sized] (Val<'a, T>, AnyData)
            => Fit<Single<&'a T>>,
            |(value, _)| Fit(Single(value.subject().filter(|value| value.is_truthy())));
        object [T: ?Sized] (Val<'a, T>, AnyData)
            => Fit<Single<&'a T>>, |(value, _)| Fit(Single(value.subject()));
        other [T: ?Sized, A] (Val<'a, T>, A) => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// Whether the block's context leaves `this`, and whether it leaves bare names, to the one
    /// outside.
    fn __keeps() {
        none [] Ref<'a, ()> => (Kept, Kept), |_| (Kept, Kept);
        scalar [T: ?Sized] Ref<'a, Scalar<'_, T>> => (Replaced, Kept), |_| (Replaced, Kept);
        json [T: ?Sized] Ref<'a, Decided<'_, T>> => (KeptIf, KeptIf), |given| (
            KeptIf(given.is_some_and(|given| given.keeps_this)),
            KeptIf(given.is_some_and(|given| given.keeps_names)),
        );
        other [T: ?Sized] Ref<'a, T> => (Replaced, Replaced), |_| (Replaced, Replaced);
    }
}

cases! {
    /// The context outside, for the names that the block may have left to it.
    fn __gate() {
        json [T: Dynamic + ?Sized] (Val<'a, T>, KeptIf) => Val<'a, T>, |&(outside, _)| outside;
        /// A name may well be the inner JSON's. Requiring it of the Rust type would make that an
        /// error.
        around_json [T: ?Sized] (Val<'a, T>, KeptIf) => Val<'a, Nothing>, |_| none();
        settled [T: ?Sized, A: KeptOrReplaced<IfKept<T>: 'a>] (Val<'a, T>, A)
            => Val<'a, A::IfKept<T>>, |&(outside, _)| A::if_kept(outside);
    }
}
