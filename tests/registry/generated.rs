//! Generated templates that include each other, with fragments and `#let`s anywhere in them.

#[path = "../support/fragments.rs"]
mod fragments;
#[path = "../support/random.rs"]
#[allow(dead_code, reason = "nothing here is hostile")]
mod random;

use random::Random;
use serde_json::json;

use crate::with;

/// Each `%` stands for more content. An inclusion of `a` or `b` goes down the data, so it ends.
const FORMS: &[&str] = &[
    "{{name}}",
    "%%",
    "%%",
    "<p>%</p>",
    "<svg><g>%</g></svg>",
    "<select value={{name}}>%<option>2</option></select>",
    "{{#if below}}%{{else}}%{{/if}}",
    "{{#each below}}%{{else}}%{{/each}}",
    "{{#each below}}{{> a}}{{/each}}",
    "{{#each below}}{{> b}}%{{/each}}",
    "{{#let v=name}}{{v}}%{{/let}}",
    "{{#let v=name}}{{#if @resolved 'v'}}%{{/if}}{{#if @pending}}%{{/if}}{{/let}}",
    "{{#frame}}%{{/frame}}",
    "{{#frame}}{{#*fill 'top'}}%{{/fill}}%{{/frame}}",
];

const FRAME: &str =
    "{{#*slot 'top'}}{{/slot}}{{> Template.contentBlock}}{{> Template.contentBlock}}";

fn content(random: &mut Random, room: usize) -> String {
    if room == 0 {
        return FORMS[0].to_owned();
    }
    let form = match FORMS.get(random.below(FORMS.len() + 4)) {
        Some(form) => (*form).to_owned(),
        None => {
            let name = fragments::NAMES[random.below(fragments::NAMES.len())];
            fragments::opening(name) + &fragments::marked(name, "%") + "{{/fragment}}"
        }
    };
    let mut pieces = form.split('%');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |all, piece| all + &content(random, room - 1) + piece)
}

#[test]
fn each_fragment_is_that_part_of_the_page() {
    let leaf = json!({"name": 3, "below": []});
    let data = json!({"name": 1, "below": [{"name": 2, "below": [leaf]}, leaf]});
    let rounds = std::env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut shown = 0;
    for seed in 0..300 * rounds {
        let mut random = Random(seed);
        let [a, b] = [(); 2].map(|()| content(&mut random, 4));
        let registry = with(&[("a.html", &a), ("b.html", &b), ("frame.html", FRAME)]);
        // Some nestings of these elements are refused.
        let Ok(page) = registry.render("a.html", &data) else { continue };
        for names in [&['a'][..], &['b'], &['c', 'a']] {
            let expected = fragments::cut(&page, names);
            match registry.render_only("a.html", names.iter().copied(), &data) {
                Ok(part) => assert_eq!(part, expected, "{names:?} of {a}\nwith {b}"),
                Err(error) => {
                    let is_absent = |name: &char| fragments::cut(&page, &[*name]).is_empty();
                    assert!(error.to_string().contains("no fragment"), "{a}\nwith {b}: {error}");
                    assert!(names.iter().any(is_absent), "{a}\nwith {b}: {error}");
                    continue;
                }
            }
            shown += usize::from(!expected.is_empty());
        }
    }
    assert!(shown > 100, "only {shown} fragments were shown");
}
