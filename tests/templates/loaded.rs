//! Sends the cases on JSON through a registry too.

use std::cell::RefCell;
use std::sync::LazyLock;

use spacebars::Registry;
use spacebars::registry::Options;

static WITH_FILES: LazyLock<Registry> = LazyLock::new(|| {
    let mut registry = Registry::new();
    // Some files are wrong on purpose. A case that needs one of those fails for the lack of it.
    registry.add_folder(concat!(env!("CARGO_MANIFEST_DIR"), "/templates")).ok();
    registry
});

thread_local!(static REGISTRY: RefCell<Registry> = RefCell::new(WITH_FILES.clone()));

/// While this lives, the registry of the running test has more helpers.
pub struct Helpers;

impl Helpers {
    pub fn added(add: impl FnOnce(&mut Registry)) -> Self {
        REGISTRY.with_borrow_mut(add);
        Self
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        REGISTRY.set(WITH_FILES.clone());
    }
}

pub struct Data<'a, T: ?Sized>(pub &'a T);

pub trait NotJson {
    fn compare(&self, _source: &str, _dialect: &str, _compiled: &str) {}
}

impl<T: ?Sized> NotJson for Data<'_, T> {}

impl Data<'_, serde_json::Value> {
    #[track_caller]
    pub fn compare(&self, source: &str, dialect: &str, compiled: &str) {
        let mut options = Options::default();
        options.handlebars = dialect == "handlebars";
        let loaded = REGISTRY
            .with_borrow(Registry::clone)
            .set_options(options)
            .render_source(source, self.0);
        assert_eq!(loaded.unwrap(), compiled, "through a registry");
    }
}

#[test]
#[should_panic(expected = "through a registry")]
fn a_difference_is_noticed() {
    Data(&serde_json::json!({"a": 1})).compare("{{a}}", "", "2");
}
