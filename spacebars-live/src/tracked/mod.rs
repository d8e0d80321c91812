//! `{{#*tracked rows}}`: a part of a page that is not rendered again while its data is unchanged.
//!
//! The template's checks see to it that the block reads only the values that it names. `inputs`
//! makes one number of those, which is quick since each `value` has a stamp. The view's `recorder`
//! then keeps the block's last render for as long as that number stays.

pub mod dispatch;
pub(crate) mod inputs;
mod lend;
mod value;

pub use self::inputs::Inputs;
pub use self::value::Tracked;
