//! However a text is made, loading it takes no more memory than the manual says.

#![cfg(feature = "registry")]

#[path = "support/counting.rs"]
mod counting;

use counting::measure;
use spacebars::Registry;

/// The limit of 256 MB rests on estimates, so the manual allows a quarter more.
const CAP: isize = 320 << 20;

/// The page of `source`, or its error, if that stays under the cap.
fn rendered(name: &str, source: &str) -> String {
    let mut page = String::new();
    let usage = measure(|| {
        let mut registry = Registry::new();
        let result = registry.add(name, source).and_then(|()| registry.render(name, &()));
        page = result.unwrap_or_else(|error| error.to_string());
    });
    assert!(usage.peak < CAP, "{} MB for {source:.60}", usage.peak >> 20);
    page
}

fn assert_refused(name: &str, source: &str) {
    let page = rendered(name, source);
    assert!(page.contains("limit"), "{source:.60} gives {page:.200}");
}

#[test]
fn dense_tags_are_refused_while_they_are_parsed() {
    assert_refused("a.hbs", &"{{a}}".repeat(3_000_000));
    assert_refused("a.hbs", &format!("{{{{len [{}]}}}}", "a,".repeat(7_000_000)));
}

#[test]
fn tags_and_html_count_for_what_is_made_of_them() {
    assert_eq!(rendered("a.html", &"{{a}}.".repeat(100_000)).len(), 100_000);
    assert_refused("a.html", &"<a b={{a}}></a>".repeat(100_000));
    assert_refused("a.hbs", &"{{#a}}{{/a}}".repeat(100_000));
    assert_refused("a.hbs", &format!("<a{}></a>", " b".repeat(1_000_000)));
}

#[test]
fn what_a_short_text_multiplies_is_counted() {
    let mut doubled =
        format!("{{{{#*inline 'p0'}}}}{{{{len [{}]}}}}{{{{/inline}}}}", "a,".repeat(4000));
    for n in 0..13 {
        doubled +=
            &format!("{{{{#*inline 'p{}'}}}}{{{{> p{n}}}}}{{{{> p{n}}}}}{{{{/inline}}}}", n + 1);
    }
    assert_refused("a.hbs", &(doubled + "{{> p13}}"));

    let keywords: String = (0..3000).map(|n| format!(" k{n}=1")).collect();
    assert_refused(
        "a.html",
        &format!("{{{{#with{keywords}}}}}{}{{{{/with}}}}", "{{json this}}".repeat(3000)),
    );

    let values: String = (0..3000).map(|n| format!(" v{n}=a")).collect();
    let questions = "{{@pending}}".repeat(3000);
    assert_refused("a.html", &format!("{{{{#let{values}}}}}{questions}{{{{/let}}}}"));

    let (lines, indent) = ("x\n".repeat(50_000), " ".repeat(50_000));
    assert_refused(
        "a.hbs",
        &format!("{{{{#*inline 'p'}}}}{lines}{{{{/inline}}}}\n{indent}{{{{> p}}}}\n"),
    );
}

#[test]
fn many_inline_partials_fit() {
    let one = |n| {
        format!("{{{{#*inline 'p{n}'}}}}x{{{{#if a}}}}{{{{> p{n}}}}}{{{{/if}}}}{{{{/inline}}}}")
    };
    let plain = |n| format!("{{{{#*inline 'p{n}'}}}}x{{{{/inline}}}}{{{{> p{n}}}}}");
    assert_eq!(rendered("a.hbs", &(0..10_000).map(plain).collect::<String>()).len(), 10_000);
    let recursive: String = (0..100).map(|n| format!("{}{{{{> p{n}}}}}", one(n))).collect();
    assert_eq!(rendered("a.hbs", &recursive), "x".repeat(100));
}

#[test]
fn a_text_without_a_name_has_the_limit_of_a_file() {
    let error = Registry::new().render_source(&"x".repeat((16 << 20) + 1), &()).unwrap_err();
    assert!(error.to_string().contains("limit of 16 MB"), "{error}");
}

#[test]
fn partials_that_data_chooses_in_turn_stay_prepared() {
    let rounds = |count: usize| {
        let mut registry = Registry::new();
        registry.add("page.hbs", "{{> (concat this)}}").unwrap();
        (0..count).for_each(|n| registry.add(format!("p{n}.hbs"), "<b>{{this}}</b>").unwrap());
        let round = || {
            (0..count).for_each(|n| drop(registry.render("page.hbs", &format!("p{n}")).unwrap()))
        };
        [measure(round), measure(round)].map(|usage| usage.allocations / count)
    };
    let ([first_of_few, _], [first, second]) = (rounds(60), rounds(600));
    assert!(first < 2 * first_of_few && second < first / 10, "{first_of_few}, {first}, {second}");
}
