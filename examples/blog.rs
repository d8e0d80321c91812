//! A Handlebars theme as such themes are written, with its helpers and data in Rust.

use spacebars::{AsValue, Block, Template, Variables, helper};

struct Site {
    title: &'static str,
    url: &'static str,
}

struct Post {
    slug: &'static str,
    title: &'static str,
    excerpt: Option<&'static str>,
}

struct Pagination {
    page: u32,
    pages: u32,
}

#[derive(Template)]
#[template(path = "blog/index.hbs", helpers("@site" = site))]
struct Index<'a> {
    site: &'a Site,
    posts: &'a [Post],
    pagination: Pagination,
}

#[spacebars::helpers]
impl Index<'_> {
    fn site(&self) -> &Site {
        self.site
    }
}

#[derive(Template)]
#[template(path = "blog/mail/new_post.html.hbs")]
struct NewPost<'a> {
    post: &'a Post,
    accent: &'a str,
    unsubscribe: &'a str,
}

/// As `#each`, with `@number` and `@even`.
#[helper(global)]
fn foreach<T>(items: &[T], block: &mut Block<'_, T, Variables>) {
    for (number, item) in (1_u32..).zip(items) {
        let even = number.is_multiple_of(2);
        block.render_with(item, &[("number", number.as_value()), ("even", even.as_value())]);
    }
    if items.is_empty() {
        block.render_else();
    }
}

/// The first words of a post. In `{{#if excerpt}}` the name is the post's field.
#[helper(global)]
fn excerpt(#[context] post: &Post, words: usize) -> String {
    let all = post.excerpt.unwrap_or_default().split_whitespace();
    all.take(words).collect::<Vec<_>>().join(" ")
}

fn main() -> Result<(), spacebars::Error> {
    let site = Site { title: "Salt & Diesel", url: "https://example.com/" };
    let excerpt = Some("We left before dawn, with the tide under us and no wind at all.");
    let posts = [
        Post { slug: "north", title: "North of the circle", excerpt },
        Post { slug: "engine", title: "What the engine said", excerpt: None },
    ];
    let pagination = Pagination { page: 2, pages: 3 };
    println!("{}", Index { site: &site, posts: &posts, pagination }.render()?);
    let unsubscribe = "https://example.com/leave?reader=7&list=posts";
    println!("{}", NewPost { post: &posts[0], accent: "#034", unsubscribe }.render()?);
    Ok(())
}
