//! The templates of a circle, gathered into one function. `recursion` explains how.

use std::sync::Arc;

use crate::ast::Body;
use crate::html_parser::{HtmlState, Surroundings};
use crate::ir::Var;
use crate::names::Scope;

pub(super) struct Group {
    /// Absent if it is for all circles.
    pub cycle: Option<usize>,
    /// Where it starts. Members can use the content and the inline partials that are visible there.
    pub scope: Scope,
    pub members: Vec<Member>,
    /// The parameters of all members, after the one that picks a member.
    pub parameters: Vec<Var>,
}

#[derive(Clone)]
pub(super) struct Member {
    pub body: Arc<Body>,
    pub shape: String,
    /// Where its parameters start among the group's.
    pub offset: usize,
    pub scope: Scope,
    pub place: HtmlState,
    pub surroundings: Surroundings,
}
