#![allow(dead_code)]

pub struct User {
    pub first_name: String,
    pub city: String,
    password: String,
}

impl User {
    pub fn can(&self, action: &str) -> bool {
        action == "read"
    }

    pub async fn is_admin(&self) -> bool {
        false
    }

    fn salt(&self) -> u8 {
        7
    }
}

pub struct CustomerShippingAddress {
    pub postal_code: String,
}

#[derive(PartialEq)]
pub enum Status {
    Open,
    Shut,
}

#[spacebars::helper]
pub fn shout(text: &str) -> String {
    text.to_uppercase()
}

#[spacebars::helper]
pub fn pad(text: &str, width: usize) -> String {
    format!("{text:width$}")
}

#[spacebars::helper]
pub fn greet(user: User) -> String {
    user.first_name
}
