//! Values that helpers find by their type.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::{Context, Poll, Waker};

use spacebars::{Block, Error, ProvidedValues, Template, helper, provided, template};

struct Locale(&'static str);

struct Member {
    name: String,
    roles: Vec<&'static str>,
}

fn ines() -> Member {
    Member { name: "Ines".into(), roles: vec!["pilot", "cook"] }
}

#[helper]
fn say(key: &str, #[provided] locale: &Locale) -> String {
    format!("{}:{key}", locale.0)
}

#[helper(global)]
fn site_language(#[provided] locale: &Locale) -> &str {
    locale.0
}

#[helper(global)]
fn signed_in(#[provided] member: Option<&Member>) -> Option<&Member> {
    member
}

#[helper(global)]
fn member_name(#[provided] member: &Member) -> Cow<'_, str> {
    Cow::Borrowed(&member.name)
}

#[helper(global)]
fn member_roles(#[provided] member: &Member) -> impl Iterator<Item = &&'static str> {
    member.roles.iter()
}

#[helper]
fn name_or<'a>(#[provided] member: Option<&'a Member>, other: &'a str) -> &'a str {
    member.map_or(other, |member| &member.name)
}

#[derive(Template)]
#[template(component, source = "<i>{{say label}}{{> Template.contentBlock}}</i>")]
struct Chip<'a> {
    label: &'a str,
}

#[test]
fn a_value_reaches_partials_components_and_attributes() {
    let label = template!("{{say 'b'}}");
    let page = template!(
        "{{#*inline 'row'}}{{say 'a'}}{{/inline}}{{> row}}<p title='{{label}}'>{{> chip 'c'}}</p>"
    );
    let page = page.provide(Locale("nb"));
    assert_eq!(page.render().unwrap(), r#"nb:a<p title="nb:b"><i>nb:c</i></p>"#);
    assert_eq!(page.to_string(), page.render().unwrap());
}

#[test]
fn a_name_alone_calls_a_helper_whose_result_borrows_the_value() {
    let page = template!(
        "{{siteLanguage}} {{#if signedIn}}{{signedIn.name}} {{memberName}}\
         {{#each memberRoles}} {{this}}/{{siteLanguage}}{{/each}}{{else}}nobody{{/if}} \
         {{nameOr 'guest'}}",
        ()
    );
    let page = page.provide(Locale("nb"));
    assert_eq!(page.render().unwrap(), "nb nobody guest");
    assert_eq!(page.provide(ines()).render().unwrap(), "nb Ines Ines pilot/nb cook/nb Ines");
}

#[test]
fn a_missing_value_names_its_type_and_the_tag() {
    let pages: [&dyn Template; 3] = [
        &template!("<p>\n{{say 'a'}}</p>"),
        &template!("<p>\n{{siteLanguage}}</p>", ()),
        &template!("<p>\n{{#if siteLanguage}}{{/if}}</p>", ()),
    ];
    for page in pages {
        let error = page.provide(ines()).render().unwrap_err();
        assert!(error.to_string().contains("provided::Locale`"), "{error}");
        assert_eq!(error.line(), Some(2));
    }
    assert_eq!(compiled!("{{#if this}}{{say 'a'}}{{siteLanguage}}{{/if}}", false), "");
}

#[helper]
fn in_german(label: &str) -> impl Template {
    Chip { label }.provide(Locale("de"))
}

#[test]
fn an_inner_value_hides_an_outer_one() {
    let quote = template!("{{say 'q'}} {{memberName}}", ()).provide(Locale("fr"));
    let page = template!(
        "{{say 'a'}} {{quote}} {{#inGerman 'b'}} {{siteLanguage}}{{/inGerman}} {{say 'c'}}",
        helpers(site_language)
    );
    let page = page.provide(Locale("nb")).provide(Locale("en")).provide(ines());
    assert_eq!(page.render().unwrap(), "nb:a fr:q Ines <i>de:b de</i> nb:c");
}

#[derive(Template)]
#[template(source = "{{greeting}} {{#ifRole 'cook'}}{{letter 1}}{{else}}no{{/ifRole}}")]
struct Galley {
    word: &'static str,
}

#[spacebars::helpers]
impl Galley {
    fn greeting(&self, #[provided] member: &Member, #[provided] locale: &Locale) -> String {
        format!("{} {} ({})", self.word, member.name, locale.0)
    }

    fn letter(&self, _number: u8) -> Result<String, Error> {
        template!("{{say 'letter'}}").render()
    }
}

#[helper]
fn if_role(role: &str, #[provided] member: &Member, block: &mut Block<'_>) {
    if member.roles.contains(&role) { block.render(&()) } else { block.render_else() }
}

#[test]
fn methods_blocks_and_renders_inside_helpers_get_values() {
    let page = Galley { word: "Hei" }.provide(ines()).provide(Locale("nb"));
    assert_eq!(page.render().unwrap(), "Hei Ines (nb) nb:letter");
    assert_eq!(page.word, "Hei");
}

#[test]
fn a_field_may_be_called_provide() {
    #[derive(Template)]
    #[template(source = "{{#with this}}{{provide}}{{/with}}")]
    struct Offer {
        provide: u8,
    }
    assert_eq!(Offer { provide: 3 }.render().unwrap(), "3");
}

#[test]
fn no_value_outlasts_a_panic() {
    #[helper]
    fn sink(_depth: u8) -> u8 {
        std::panic::resume_unwind(Box::new(()))
    }
    let page = template!("{{sink 1}}").provide(Locale("nb"));
    assert!(catch_unwind(AssertUnwindSafe(|| page.render())).is_err());
    assert!(provided::<Locale>().is_none());
}

#[test]
fn futures_that_share_a_thread_keep_their_own_values() {
    let request = |language| {
        Box::pin(ProvidedValues::new().with(Locale(language)).around(async {
            let mut polls = [Poll::Pending, Poll::Ready(())].into_iter();
            std::future::poll_fn(|_| polls.next().unwrap()).await;
            compiled!("{{siteLanguage}}", ())
        }))
    };
    let mut requests = ["nb", "de"].map(request);
    let mut context = Context::from_waker(Waker::noop());
    let mut poll = || requests.each_mut().map(|request| request.as_mut().poll(&mut context));
    assert_eq!(poll(), [Poll::Pending, Poll::Pending]);
    assert!(provided::<Locale>().is_none());
    assert_eq!(poll(), ["nb", "de"].map(|text| Poll::Ready(text.to_owned())));
}

/// `Template::provide` is in scope here, and `Error::provide` too.
mod the_name_provide {
    use std::error::Error;
    use std::fmt;

    use spacebars::{Template, template};

    #[derive(Template)]
    #[template(source = "{{provide}} {{this.provide}}")]
    struct WithMethod;

    impl WithMethod {
        fn provide(&self) -> &str {
            "method"
        }
    }

    #[derive(Template)]
    #[template(source = "{{provide}} {{this.provide}}")]
    struct WithField<T: fmt::Display> {
        provide: T,
    }

    #[derive(Template)]
    #[template(source = "{{provide}}")]
    struct WithHelper;

    #[spacebars::helpers]
    impl WithHelper {
        fn provide(&self) -> &str {
            "helper"
        }
    }

    #[derive(Template)]
    #[template(source = "{{provide 2}}")]
    struct WithArgument;

    impl WithArgument {
        fn provide(&self, count: u8) -> u8 {
            count + 1
        }
    }

    #[derive(Clone, Copy)]
    struct Supplier;

    impl Supplier {
        fn provide(&self) -> &str {
            "rope"
        }
    }

    #[derive(Debug)]
    struct Shortage {
        provide: &'static str,
    }

    impl fmt::Display for Shortage {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("shortage")
        }
    }

    impl Error for Shortage {}

    #[test]
    fn means_what_the_template_itself_has() {
        assert_eq!(WithMethod.render().unwrap(), "method method");
        assert_eq!(WithField { provide: 1 }.render().unwrap(), "1 1");
        assert_eq!(WithHelper.render().unwrap(), "helper");
        assert_eq!(WithArgument.render().unwrap(), "3");
    }

    #[test]
    fn means_what_its_data_has() {
        let page = template!(
            "{{a.provide}} {{#with b}}{{provide}}{{/with}} {{c.provide}} {{d.provide}} {{provide}}",
            a = WithMethod,
            b = Box::new(WithField { provide: 1 }),
            c = Supplier,
            d = Shortage { provide: "tar" },
            provide = "named"
        );
        assert_eq!(page.render().unwrap(), "method 1 rope tar named");
    }
}
