//! Which parameters of a URL's query belong to a view, and which to its handler.

/// Whether a type that is given to `on_query` has a use for this name with this value.
pub(super) type Owns = fn(&str, &str) -> bool;

/// All such types of a page.
#[derive(Clone, Default)]
pub(crate) struct Owners(pub(super) Vec<Owns>);

impl Owners {
    pub(super) fn own(&self, name: &str, value: &str) -> bool {
        self.0.iter().any(|owns| owns(name, value))
    }

    /// Whether a view that was made for the query `from` can show `to` as well. It cannot if they
    /// differ in a parameter that only the handler reads.
    pub fn can_follow(&self, from: &str, to: &str) -> bool {
        let others = |query: &str| {
            let pairs = form_urlencoded::parse(query.as_bytes()).into_owned();
            let mut others: Vec<_> = pairs.filter(|(name, value)| !self.own(name, value)).collect();
            others.sort_by(|one, other| one.0.cmp(&other.0));
            others
        };
        from == to || !self.0.is_empty() && others(from) == others(to)
    }
}

/// `query` without the parameters that are `replaced`, and then the `new` ones. The rest keep their
/// spelling.
pub(super) fn merged(query: &str, new: &str, replaced: impl Fn(&str, &str) -> bool) -> String {
    let stays = |part: &&str| {
        form_urlencoded::parse(part.as_bytes()).any(|(name, value)| !replaced(&name, &value))
    };
    let parts = query.split('&').filter(stays).chain([new]).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join("&")
}
