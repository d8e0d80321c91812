//! Renders a shop's front page: `cargo run --example shop`

use spacebars::Template;

struct Product {
    slug: &'static str,
    name: &'static str,
    price: f64,
    stock: u32,
    tags: Vec<&'static str>,
    maker: Option<Maker>,
}

impl Product {
    fn sold_out(&self) -> bool {
        self.stock == 0
    }
}

struct Maker {
    name: &'static str,
    url: &'static str,
}

#[derive(Template)]
#[template(path = "shop/front.html")]
struct Front<'a> {
    page_title: &'a str,
    query: Option<&'a str>,
    products: Vec<Product>,
}

fn main() -> Result<(), spacebars::Error> {
    let products = vec![
        Product {
            slug: "oilskin",
            name: "Oilskin <heavy>",
            price: 149.5,
            stock: 3,
            tags: vec!["rain & wind", "yellow"],
            maker: Some(Maker { name: "Nordvær", url: "https://example.com/nordvaer" }),
        },
        Product {
            slug: "compass",
            name: "Hand compass",
            price: 32.0,
            stock: 0,
            tags: vec![],
            maker: Some(Maker { name: "A forged link", url: "javascript:alert(1)" }),
        },
        Product {
            slug: "twine",
            name: "Tarred twine",
            price: 4.25,
            stock: 80,
            tags: vec!["rigging"],
            maker: None,
        },
    ];
    let front = Front { page_title: "The Chandlery", query: Some("\"sea\" gear"), products };
    front.write_to(&mut std::io::stdout())
}
