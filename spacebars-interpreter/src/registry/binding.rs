//! Says which values of a call go to which parameters of its helper.
//!
//! For a compiled call rustc does this, in the types of the core crate's `helper::bind`.

use spacebars_syntax::ir::{Call, Name};
use spacebars_syntax::signature::{ParameterRole as Role, keyword_of};
use spacebars_syntax::{Diagnostic, nearest};

/// Where these are among the values of a call. The keyword arguments come last.
pub(super) const ROOT: usize = 0;
pub(super) const CONTEXT: usize = 1;
pub(super) const FIRST_ARGUMENT: usize = 2;

/// A parameter's role, and its name as a keyword spells it. A pattern has none.
pub type Parameter = (Option<&'static str>, Role);

/// How the values of one call go to a helper's parameters.
pub(super) struct Binding {
    pub helper: String,
    pub keywords: Vec<String>,
    /// As in the call.
    pub literal_keywords: Vec<usize>,
    /// For each parameter, the places of its values.
    pub places: Vec<Vec<usize>>,
    /// For each argument, whether an `and` or an `or` gives it.
    pub logical: Vec<bool>,
}

/// The places of the values of `call` for each of `parameters`.
pub(super) fn places(call: &Call, parameters: &[Parameter]) -> Result<Vec<Vec<usize>>, Diagnostic> {
    let Name { text: helper, span, .. } = &call.name;
    let first_keyword = FIRST_ARGUMENT + call.positional.len();
    let mut positional = FIRST_ARGUMENT..first_keyword;
    let of_role = |(_, role): &Parameter| match role {
        Role::Required | Role::Optional => positional.next().into_iter().collect(),
        Role::Rest => positional.by_ref().collect(),
        Role::Context => vec![CONTEXT],
        Role::Attributes | Role::Keywords | Role::Variables | Role::Provided | Role::Block => {
            Vec::new()
        }
    };
    let mut places: Vec<Vec<usize>> = parameters.iter().map(of_role).collect();
    let single = || parameters.iter().filter(|(_, role)| role.takes_one());
    let names = || single().map(|(name, _)| name.unwrap_or("_"));
    let usage = || match names().collect::<Vec<_>>().join("`, `") {
        names if names.is_empty() => "call it without that argument".to_owned(),
        names => format!("its parameters are `{names}`"),
    };
    if !positional.is_empty() {
        let most = single().count();
        let given = call.positional.len();
        let message = format!("`{helper}` takes at most {most} arguments, but has {given} here");
        return Err(Diagnostic::new(*span, message).help(usage()));
    }
    for (index, (keyword, _)) in call.keywords.iter().enumerate() {
        let place = first_keyword + index;
        let word = keyword_of(&keyword.text);
        let is_named = |(name, role): &Parameter| role.takes_one() && *name == Some(&word);
        let collects = |(_, role): &Parameter| {
            *role == Role::Keywords || *role == Role::Attributes && call.may_be_attribute(index)
        };
        match (parameters.iter().position(is_named), parameters.iter().position(collects)) {
            (Some(at), _) if !places[at].is_empty() => {
                let message = format!("`{helper}` is given `{word}` twice");
                return Err(Diagnostic::new(keyword.span, message));
            }
            (Some(at), _) | (None, Some(at)) => places[at].push(place),
            (None, None) => {
                let message = format!("`{helper}` has no parameter `{}`", keyword.text);
                let near = nearest(&word, names());
                let help = near.map_or_else(usage, |near| format!("did you mean `{near}`?"));
                return Err(Diagnostic::new(keyword.span, message).help(help));
            }
        }
    }
    let is_missing = |at: &usize| parameters[*at].1 == Role::Required && places[*at].is_empty();
    if let Some(at) = (0..parameters.len()).find(is_missing) {
        let name = parameters[at].0.map_or((at + 1).to_string(), |name| format!("`{name}`"));
        let message = format!("`{helper}` needs its argument {name}");
        return Err(Diagnostic::new(*span, message).help(usage()));
    }
    Ok(places)
}
