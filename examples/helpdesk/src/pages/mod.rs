//! One module for each page: its handler, its view and the view's actions.

pub mod attachment;
pub mod list;
pub mod new;
pub mod report;
pub mod sign_in;
pub mod ticket;
