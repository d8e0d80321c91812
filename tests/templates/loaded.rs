//! Sends the cases on JSON through a registry too.

use spacebars::registry::Options;
use spacebars::{ErrorKind, Registry};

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
        match Registry::new().set_options(options).render_source(source, self.0) {
            // The case has helpers or files of its own.
            Err(error)
                if error.kind() == ErrorKind::Template
                    && error.to_string().contains(" named `") => {}
            loaded => assert_eq!(loaded.unwrap(), compiled, "through a registry"),
        }
    }
}

#[test]
#[should_panic(expected = "through a registry")]
fn a_difference_is_noticed() {
    Data(&serde_json::json!({"a": 1})).compare("{{a}}", "", "2");
}
