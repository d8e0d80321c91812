//! Everything that generated code names. Its users may have shadowed anything else.

pub use spacebars_core::__private::*;
#[cfg(feature = "registry")]
pub use spacebars_interpreter::registry::generated as registry;
#[cfg(feature = "reload")]
pub use spacebars_interpreter::reload;
pub use spacebars_live::action::{Lend, Method, NoAction, Trigger, Unbound, binder};
#[cfg(feature = "live")]
pub use spacebars_live::{TrackedBlock, tracked::Inputs};
pub use spacebars_macros::origin;

/// What generated code imports: the traits whose methods it calls, and short names for what nearly
/// every tag spells.
pub mod prelude {
    pub use core::marker::Sized as __Sized;
    pub use core::option::Option::{None as __None, Some as __Some};
    pub use core::primitive::{u32 as __u32, usize as __usize};

    pub use spacebars_core::__private::Dialect::{
        Handlebars as __Handlebars, Spacebars as __Spacebars,
    };
    pub use spacebars_core::__private::{
        At as __At, Escape as __Escape, Holds as __Holds, Site as __Site, TypeCheck as __TypeCheck,
        Val as __Val, Yes as __Yes,
    };
    pub use spacebars_core::adapter::{__or, __value};
    pub use spacebars_core::dispatch::*;
    pub use spacebars_core::helper::resolve::__unless_wrong;
    pub use spacebars_core::helper::resolve::absent::{__Found, __Helper};
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    pub use spacebars_core::web::keep::__kept;
    #[cfg(feature = "registry")]
    pub use spacebars_interpreter::registry::generated::{__from_data, __is_number};
    #[cfg(feature = "reload")]
    pub use spacebars_interpreter::reload::dispatch::*;
    pub use spacebars_live::action::dispatch::*;
    pub use spacebars_live::action::shape::{
        __finishes, __is_send, __reads_input, __takes_only_input,
    };
    #[cfg(feature = "live")]
    pub use spacebars_live::tab::dispatch::__as_tab;
    #[cfg(feature = "live")]
    pub use spacebars_live::tracked::dispatch::__track;

    pub use crate::__private as __sb;
}
