use gallery::*;

#[derive(spacebars::Template)]
#[template(path = "MISTAKE.html")]
struct Page {
    title: String,
    count: u32,
    user: User,
    users: Vec<User>,
    shipping: CustomerShippingAddress,
    status: Status,
    owner: spacebars::Later<User>,
}

#[allow(dead_code)]
impl Page {
    fn advance(&mut self) {}

    fn version() {}

    fn total_price(&self) -> u32 {
        self.count
    }

    fn label_of(&self, user: &User) -> String {
        format!("{}: {}", self.title, user.city)
    }
}

fn main() {}
