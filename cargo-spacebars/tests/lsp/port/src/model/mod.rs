mod ship;

use std::collections::BTreeMap;
use std::ops::Deref;

pub use self::ship::*;

pub type Fleet<T = Ship> = Vec<std::sync::Arc<T>>;
pub type Berths = BTreeMap<u8, Box<Ship>>;

pub struct Person {
    pub name: String,
    pub r#type: u8,
    #[allow(non_snake_case)]
    pub homePort: u8,
    #[cfg(any())]
    pub absent: u8,
}

pub struct Paged<T> {
    pub first: Option<T>,
}

impl Paged<Person> {
    pub fn of_people(&self) -> bool {
        true
    }
}

pub struct Hired(pub Person);

impl Deref for Hired {
    type Target = Person;

    fn deref(&self) -> &Person {
        &self.0
    }
}

pub trait Greets {
    fn greeting(&self) -> String {
        "Ahoy".into()
    }
}

impl Greets for Person {}

pub trait NotImported {
    fn hidden(&self) -> u8;
}

impl NotImported for Person {
    fn hidden(&self) -> u8 {
        0
    }
}

macro_rules! record {
    ($name:ident) => {
        pub struct $name {
            pub owner: Person,
            pub others: Vec<Ship>,
        }
    };
}

record!(Deed);

impl Deed {
    pub fn is_signed(&self) -> bool {
        true
    }
}

// A template looks for names on the content of these.
impl Greets for Option<Ship> {}
impl Greets for Box<Ship> {}
impl Greets for Vec<std::sync::Arc<Ship>> {}
impl Greets for String {}
