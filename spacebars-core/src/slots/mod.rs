//! The way between a component's slots and its caller's fills.
//!
//! The derive describes each slot in types. A caller gives the component the arguments of its
//! fills, as one list for each slot, and one closure that renders whichever of them is asked
//! for. That is also its content. All of it is on the stack, so rustc can inline it.

pub mod caller;
pub mod component;
