//! The `@` variables around a tag, for a helper that asks for them.
//!
//! Few helpers do, so a template keeps track only if one of its helpers has such a parameter, which
//! rustc knows as a constant. Its loops and blocks then note copies of their variables for the
//! thread.

use std::cell::{Cell, RefCell};

use crate::value::{AsValue, Kind, Printable, Value, ValueInternals};

/// A variable's value, apart from the render that it came from.
#[derive(Clone, Debug)]
enum Owned {
    Simple(Value<'static>),
    Text(String),
    #[cfg(feature = "serde")]
    Json(serde_json::Value),
}

impl Owned {
    fn of(value: Value<'_>) -> Self {
        Self::Simple(Value(match value.plain() {
            Kind::Nothing | Kind::Opaque(_) => Kind::Nothing,
            Kind::Bool(value) => Kind::Bool(value),
            Kind::Signed(number) => Kind::Signed(number),
            Kind::Unsigned(number) => Kind::Unsigned(number),
            Kind::Float(number) => Kind::Float(number),
            Kind::Single(number) => Kind::Single(number),
            #[cfg(feature = "serde")]
            Kind::List(_) | Kind::Object(_) | Kind::Json(_) => {
                return Self::Json(value.to_json().unwrap_or_default());
            }
            _ => return Self::Text(value.to_string()),
        }))
    }
}

thread_local! {
    static IS_TRACKED: Cell<bool> = const { Cell::new(false) };
    /// The innermost last.
    static SET: RefCell<Vec<(String, Owned)>> = const { RefCell::new(Vec::new()) };
}

/// The `@` variables of the loops and blocks around a tag.
///
/// A helper reads them through a parameter `#[variables] variables: Variables`. As the `Sets` of a
/// [`Block`](crate::Block), this type says that the helper sets some: see
/// [`Block::render_with`](crate::Block::render_with).
///
/// ```
/// #[spacebars::helper]
/// fn row(#[variables] variables: spacebars::Variables) -> String {
///     format!("row-{}", variables.get("index"))
/// }
///
/// let page = spacebars::template!(
///     "{{#each ships}}{{row}} {{/each}}",
///     helpers(row),
///     ships = ["Tern", "Auk"]
/// );
/// assert_eq!(page.render()?, "row-0 row-1 ");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Variables(Vec<(String, Owned)>);

impl Variables {
    /// The innermost `@name`, such as `"index"`, or nothing.
    #[must_use]
    pub fn get(&self, name: &str) -> Value<'_> {
        match self.0.iter().rfind(|(own, _)| own == name).map(|(_, value)| value) {
            None => Value::default(),
            Some(Owned::Simple(value)) => *value,
            Some(Owned::Text(text)) => text.as_value(),
            #[cfg(feature = "serde")]
            Some(Owned::Json(json)) => json.as_value(),
        }
    }
}

pub fn current_variables() -> Variables {
    Variables(SET.with_borrow(Vec::clone))
}

/// Keeps track of variables until it is dropped, with what was the case before.
pub struct Tracking(bool);

#[inline]
pub fn track_variables(is_wanted: bool) -> Option<Tracking> {
    is_wanted.then(|| Tracking(IS_TRACKED.replace(true)))
}

impl Drop for Tracking {
    fn drop(&mut self) {
        IS_TRACKED.set(self.0);
    }
}

/// Takes its variables away again when it is dropped, with how many there were before.
pub struct Noted(usize);

#[inline]
pub fn is_tracked() -> bool {
    IS_TRACKED.get()
}

#[inline]
pub fn note_variables(variables: &[(&str, Value<'_>)]) -> Option<Noted> {
    is_tracked().then(|| {
        // Copying may run the user's `Display`, so it comes before the borrow.
        let copies: Vec<_> =
            variables.iter().map(|(name, value)| ((*name).to_owned(), Owned::of(*value))).collect();
        let noted = Noted(SET.with_borrow(Vec::len));
        SET.with_borrow_mut(|set| set.extend(copies));
        noted
    })
}

#[inline]
pub fn note_turn(index: usize, key: Value<'_>, is_last: bool) -> Option<Noted> {
    if !is_tracked() {
        return None;
    }
    let is_first = index == 0;
    note_variables(&[
        ("index", index.as_value()),
        ("key", key),
        ("first", is_first.as_value()),
        ("last", is_last.as_value()),
    ])
}

/// Notes the variables of a turn in a loop of generated code. It costs nothing unless the constant
/// `is_wanted` holds.
#[inline(always)]
pub fn note_key(
    is_wanted: bool,
    index: usize,
    key: impl Printable,
    is_last: bool,
) -> Option<Noted> {
    if is_wanted { note_turn(index, key.value(), is_last) } else { None }
}

impl Drop for Noted {
    fn drop(&mut self) {
        SET.with_borrow_mut(|set| set.truncate(self.0));
    }
}
