//! Everything that generated code names. Its users may have shadowed anything else.

pub use spacebars_core::__private::*;
#[cfg(feature = "registry")]
pub use spacebars_interpreter::registry::generated as registry;
#[cfg(feature = "reload")]
pub use spacebars_interpreter::reload;
pub use spacebars_live::action::{Lend, Method, NoAction, Trigger, Unbound, binder, unknown};

/// What generated code imports.
pub mod prelude {
    pub use spacebars_core::adapter::__value;
    pub use spacebars_core::dispatch::*;
    pub use spacebars_core::helper::resolve::__unless_wrong;
    pub use spacebars_core::helper::resolve::absent::{__Found, __Helper};
    #[cfg(feature = "registry")]
    pub use spacebars_interpreter::registry::generated::__from_data;
    #[cfg(feature = "reload")]
    pub use spacebars_interpreter::reload::dispatch::*;
    pub use spacebars_live::action::dispatch::*;
    pub use spacebars_live::action::shape::{
        __finishes, __is_send, __reads_input, __takes_only_input,
    };
    #[cfg(feature = "live")]
    pub use spacebars_live::tab::dispatch::__as_tab;

    pub use crate::__private as __sb;
}
