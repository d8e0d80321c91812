//! Bindings that do not fit their view.

use spacebars::Template;
use spacebars::live::Input;

#[derive(Debug)]
struct Unique;
#[derive(Clone)]
struct Plain;

macro_rules! views {
    ($($view:ident $source:literal)*) => {$(
        #[derive(Template)]
        #[template(source = $source)]
        struct $view {
            id: u32,
            name: String,
            unique: Unique,
            plain: Plain,
        }

        impl $view {
            fn remove(&mut self, _: u32) {}
            fn lend(&self, _: &Unique) {}
            fn take(&self, _: Plain) {}
            fn count(&self) -> u32 {
                self.id
            }
            fn bare(&mut self, _: Plain) {}
            fn make() {}
            async fn hold(&self) {
                let _held = std::rc::Rc::new(1);
                async {}.await;
            }
            async fn read(&self, _: Input<Plain>) {}
        }
    )*};
}

views! {
    Misspelt r#"<a {{on "click" remvoe id}}></a>"#
    WrongType r#"<a {{on "click" remove name}}></a>"#
    TooFew r#"<a {{on "click" remove}}></a>"#
    TooMany r#"<a {{on "click" remove id id}}></a>"#
    WrongResult r#"<a {{on "click" count}}></a>"#
    NoSerde r#"<form {{on "submit" read}}></form>"#
    NotKept r#"<a {{on "click" lend unique}}></a>"#
    NoIdentity r#"<a {{on "click" take plain}}></a>"#
    WrongOption r#"<a {{on "click" remove id delay=5}}></a>"#
    WrongKey r#"<a {{on "click" remove id key="Enter"}}></a>"#
    Quoted r#"<a {{on "click" "remove"}}></a>"#
    NoInput r#"<form {{on "submit" bare}}></form>"#
    NoSelf r#"<a {{on "click" make}}></a>"#
    NotSend r#"<a {{on "click" hold}}></a>"#
    BareEvent r#"<a {{on click remove id}}></a>"#
    Parentheses r#"<a {{on "click" (add 1)}}></a>"#
    WrongEvent r#"<a {{on "clik" remove id}}></a>"#
}

fn main() {
    let remove = 1;
    let _ = spacebars::template!(r#"<a {{on "click" remove}}></a>"#);
}
