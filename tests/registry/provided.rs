//! Provided values in loaded templates.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use serde::Serialize;
use spacebars::{ProvidedValues, Registry, Template, helper, provided, template};

use crate::with;

struct Locale(&'static str);

#[helper]
fn language(#[provided] locale: &Locale) -> &str {
    locale.0
}

#[derive(Template)]
#[template(component, source = "<i>{{(language)}}:{{label}}</i>")]
struct Flag<'a> {
    label: &'a str,
}

fn registry(source: &str) -> Registry {
    let mut registry = with(&[("page.hbs", source), ("part.hbs", "{{name}}")]);
    registry.helper::<language>().helper::<flag>();
    registry.closure("spoken", |_| Ok(provided::<Locale>().map(|locale| locale.0)));
    registry
}

#[test]
fn helpers_components_and_closures_get_values() {
    let registry = registry("{{language}} {{flag 'a'}} {{spoken}}");
    let values = ProvidedValues::new().with(Locale("nb"));
    assert_eq!(values.during(|| registry.render("page.hbs", &())).unwrap(), "nb <i>nb:a</i> nb");
    let error = registry.render("page.hbs", &()).unwrap_err();
    assert!(error.to_string().contains("Locale"), "{error}");
    assert_eq!(error.position(), Some("page.hbs:1:3"));
}

#[test]
fn a_page_takes_the_values_of_the_place_where_it_is_written() {
    let registry = registry("{{flag 'a'}}");
    let made_in_german = ProvidedValues::new().with(Locale("de"));
    let page = made_in_german.during(|| registry.page("page.hbs", &()));
    assert_eq!(made_in_german.during(|| page.render()).unwrap(), "<i>de:a</i>");
    assert_eq!((&page).provide(Locale("nb")).render().unwrap(), "<i>nb:a</i>");
    let outer = template!("<p>{{page}}</p>").provide(Locale("fr"));
    assert_eq!(outer.render().unwrap(), "<p><i>fr:a</i></p>");
    assert!(page.render().is_err());
}

#[test]
fn a_page_that_is_rendered_again_has_the_same_data() {
    #[derive(Serialize)]
    struct Cargo {
        zebra: (u128, i128, f32, f64),
        apple: Vec<Vec<Option<bool>>>,
        name: &'static str,
        which: &'static str,
    }
    let cargo = Cargo {
        zebra: (u128::MAX, i128::MIN, 0.1, -2.5),
        apple: vec![vec![], vec![None, Some(true)]],
        name: "Tern",
        which: "part",
    };
    for source in ["{{#each this}}{{@key}}={{json this}} {{/each}}", "{{> (lookup . 'which')}}"] {
        let registry = registry(&format!("{source}{{{{language}}}}"));
        let values = ProvidedValues::new().with(Locale("nb"));
        let expected = values.during(|| registry.render("page.hbs", &cargo)).unwrap();
        let page = registry.page("page.hbs", &cargo).provide(Locale("nb"));
        assert_eq!(page.render().unwrap(), expected);
    }
}

#[test]
fn a_page_is_rendered_once_unless_its_values_change() {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let mut registry = registry("{{count}}{{#if this}}{{language}}{{/if}}");
    registry.closure("count", |_| Ok(CALLS.fetch_add(1, Relaxed)));
    assert_eq!(registry.page("page.hbs", &false).provide(Locale("nb")).render().unwrap(), "0");
    let values = ProvidedValues::new().with(Locale("nb"));
    assert_eq!(values.during(|| registry.page("page.hbs", &true).render()).unwrap(), "1nb");
}
