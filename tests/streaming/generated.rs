//! Generated pages of nested values, which come in any order. What a browser shows is compared,
//! after each value, with what plain Rust makes of the same tree.

use spacebars::{Later, Template};
use tokio::sync::oneshot::Sender;

use crate::random::Random;
use crate::{promised, served, so_far};

/// The kinds are in order, replaced, replaced with a second value, inside a `select` that is looked
/// at again, and a template of its own.
#[derive(Template)]
#[template(source = r#"<template name="part">({{name}}{{#match kind}}
{{when 0}}{{#let all=inner}}{{#each all}}{{> part}}{{/each}}{{/let}}
{{when 1}}{{#let all=inner}}{{#if @pending}}?{{else}}{{#each all}}{{> part}}{{/each}}{{/if}}{{/let}}
{{when 2}}{{#let all=inner n=extra}}{{#if @pending "all"}}?{{/if}}{{#if @pending "n"}}?{{/if}}{{n}}{{#each all}}{{> part}}{{/each}}{{/let}}
{{when 3}}<select value="x">{{#let n=extra}}<option>{{n}}</option>{{/let}}</select>
{{else}}{{#let all=inner}}{{#each all}}{{this}}{{/each}}{{/let}}{{/match}})</template>"#)]
struct Part {
    name: usize,
    kind: u8,
    inner: Later<Vec<Part>>,
    extra: Later<char>,
}

type Delivery = Box<dyn FnOnce()>;

fn on_delivery<T: 'static>(sender: Sender<T>, value: T) -> Delivery {
    Box::new(|| drop(sender.send(value)))
}

/// A part, and its text once all has come.
fn part(random: &mut Random, depth: usize, deliveries: &mut Vec<Delivery>) -> (Part, String) {
    let count = if depth == 0 { 0 } else { random.below(4) };
    let (parts, below): (Vec<_>, String) =
        (0..count).map(|_| part(random, depth - 1, deliveries)).unzip();
    let ((send_inner, inner), (send_extra, extra)) = (promised(), promised());
    deliveries.extend([on_delivery(send_inner, parts), on_delivery(send_extra, 'x')]);
    let name = deliveries.len();
    let kind = random.below(5) as u8;
    let text = match kind {
        2 => format!("x{below}"),
        3 => "<select value=\"x\"><option selected>x</option></select>".to_owned(),
        _ => below,
    };
    (Part { name, kind, inner, extra }, format!("({name}{text})"))
}

/// Does to `page` what the script does.
fn shown(mut page: String) -> String {
    while let Some((before, rest)) = page.split_once("<template data-sb-later=\"") {
        let (number, rest) = rest.split_once("\">").unwrap();
        let (content, after) = rest.split_once("</template><!---->").unwrap();
        let (start, rest) = before.split_once(&format!("<!--sb-later {number}-->")).unwrap();
        let (_, end) = rest.split_once(&format!("<!--/sb-later {number}-->")).unwrap();
        page = [start, content, end, after].concat();
    }
    while let Some((before, rest)) = page.split_once("<script") {
        page = [before, rest.split_once("</script>").unwrap().1].concat();
    }
    page.replace('\n', "").replace("<body>", "")
}

#[test]
fn every_order_of_values_gives_the_same_page() {
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let mut replacements = 0;
    for seed in 0..400 * number("ROUNDS", 1) {
        let random = &mut Random(seed + (number("SEED", 0) << 32));
        let mut deliveries = Vec::new();
        let (page, expected) = part(random, 4, &mut deliveries);
        let is_in_order = seed % 3 == 0;
        let destination = if is_in_order { "empty" } else { "document" };
        let body = &mut served(page, &[("sec-fetch-dest", destination)]).into_body();
        let mut sent = so_far(body);
        while !sent.ends_with('$') {
            assert!(!deliveries.is_empty(), "seed {seed} is stuck at {sent}");
            for _ in 0..deliveries.len().min(1 + random.below(3)) {
                deliveries.swap_remove(random.below(deliveries.len()))();
            }
            let so_far_shown = shown(sent.clone());
            assert!(!is_in_order || expected.starts_with(&so_far_shown), "seed {seed}: {sent}");
            sent += &so_far(body);
        }
        replacements += sent.matches("<template").count();
        assert_eq!(shown(sent), expected + "$", "seed {seed}");
    }
    assert!(replacements > 100);
}
