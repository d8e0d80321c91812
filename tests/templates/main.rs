//! Behaviour through the public API. One binary, so that it is linked once.

#![cfg(feature = "serde")]

/// Renders what `template!` makes of the arguments.
macro_rules! compiled {
    ($($arguments:tt)*) => { spacebars::template!($($arguments)*).render().unwrap() };
}

/// The same. On JSON alone, a registry must give the same.
macro_rules! html {
    ($source:literal, $name:ident = $($more:tt)*) => {
        compiled!($source, $name = $($more)*)
    };
    ($source:literal, helpers $($more:tt)*) => { compiled!($source, helpers $($more)*) };
    ($source:literal, dynamic $($more:tt)*) => { compiled!($source, dynamic $($more)*) };
    ($source:literal, $data:expr $(, dialect = $dialect:literal)?) => {
        match &$data {
            data => {
                let page = spacebars::template!($source, *data $(, dialect = $dialect)?).render().unwrap();
                #[cfg(feature = "registry")]
                {
                    #[allow(unused_imports, reason = "it serves only data that is not JSON")]
                    use crate::loaded::NotJson as _;
                    crate::loaded::Data(data).compare($source, concat!($($dialect)?), &page);
                }
                page
            }
        }
    };
    ($($arguments:tt)*) => { compiled!($($arguments)*) };
}

/// Gives that registry these helpers, until the test ends.
macro_rules! register {
    ($($helper:ty),+) => {
        #[cfg(feature = "registry")]
        let _helpers = crate::loaded::Helpers::added(|registry| {
            $(registry.helper::<$helper>();)+
        });
    };
}

/// As `html!`, in the Handlebars dialect.
macro_rules! hbs {
    ($($arguments:tt)*) => { html!($($arguments)*, dialect = "handlebars") };
}

/// The message of the error that rendering gives.
macro_rules! failure {
    ($($arguments:tt)*) => { format!("{:#}", spacebars::template!($($arguments)*).render().unwrap_err()) };
}

mod attributes;
mod block_helpers;
mod blocks;
mod builtins;
mod component_attributes;
mod component_slots;
#[cfg(feature = "dates")]
mod dates;
mod declared_types;
mod escaping;
mod expressions;
mod files;
mod fragments;
mod handlebars;
mod helpers;
mod honest_values;
mod hostile;
mod hygiene;
mod inclusions;
mod later;
mod libraries;
mod lists;
#[cfg(feature = "live")]
mod live;
#[cfg(feature = "registry")]
mod loaded;
mod markup;
mod matching;
mod partials;
mod porting_handlebars;
mod porting_meteor;
mod provided;
#[path = "../support/random.rs"]
mod random;
mod rust_types;
mod slots;
#[cfg(feature = "live")]
mod tracked;
mod type_table;
mod wrappers;
mod xml;
