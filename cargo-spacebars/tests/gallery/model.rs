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

#[spacebars::helper]
pub fn visits(days: u32) -> spacebars::Later<u32> {
    spacebars::Later::ready(days)
}

/// What the pages do not import.
pub mod kit {
    #[derive(spacebars::Template)]
    #[template(component, source = "<b>{{label}}</b>")]
    pub struct Badge<'a> {
        label: &'a str,
    }

    #[spacebars::helper]
    pub fn whisper(text: &str) -> String {
        text.to_lowercase()
    }

    pub trait Named {
        fn initials(&self) -> &str;

        fn greeting(&self, word: &str) -> String {
            format!("{word} {}", self.initials())
        }
    }

    impl Named for super::User {
        fn initials(&self) -> &str {
            &self.first_name[..1]
        }
    }
}
