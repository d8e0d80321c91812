use super::Person;

/// A vessel.
pub struct Ship {
    /* 🚢 */ pub id: u32,
    /// What is painted on the bow.
    pub name: String,
    pub captain: Option<Person>,
    pub status: Status,
    secret: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Pilot,
    Cook,
}

impl Role {
    pub const USUAL: Self = Self::Cook;

    pub fn title(self) -> &'static str {
        "Cook"
    }
}

pub enum Status {
    Due,
    /// By so many hours.
    Late(u32),
    Diverted { by: Person, port: String },
}

impl Ship {
    pub fn new() -> u8 {
        0
    }

    /// Whether it is behind time.
    pub fn is_late(&self) -> bool {
        self.secret > 0
    }

    pub fn crew(&self) -> impl Iterator<Item = &Person> {
        self.captain.iter()
    }

    pub fn carries(&self, goods: &str) -> bool {
        goods.is_empty()
    }

    pub fn sink(&mut self) {}

    pub async fn call(&self) -> u8 {
        0
    }
}
