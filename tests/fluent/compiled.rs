//! `t` in templates that are compiled, with the messages in `templates/locales`.

use spacebars::{Language, SafeString, Template, template, translations};

fn shown(page: impl Template, language: &str) -> String {
    page.provide(Language::new(language)).render().unwrap()
}

#[test]
fn a_language_falls_back_to_its_shorter_tags_and_then_to_the_source() {
    let page = || template!(r#"{{t "@lang"}} {{t "@dir"}} {{t "harbour"}} {{t "test-term"}}"#);
    assert_eq!(page().render().unwrap(), "en ltr Harbour Tide's own Harbour");
    for tag in ["nb", "nb-NO", "NB_no", "nb-Latn-NO-u-ca-gregory", "nb_NO.UTF-8"] {
        assert_eq!(shown(page(), tag), "nb ltr Havn Tide's own Harbour", "{tag}");
    }
    for tag in ["he", "", "*", "nbx", "\"><", "ø"] {
        assert_eq!(shown(page(), tag), page().render().unwrap(), "{tag}");
    }
    assert!(shown(page(), "ar-EG").starts_with("ar rtl Harbour"));
}

#[test]
fn one_passage_serves_each_language_in_turn() {
    let page = template!(r#"<h1>{{t "harbour"}}</h1><p>{{t "test-markup"}}{{t "search"}}</p>"#);
    for (language, first, last) in
        [("nb", "Havn", "Søk"), ("en", "Harbour", "Search"), ("nb", "Havn", "Søk")]
    {
        let middle = r#"<b>"Tom" & 'Jerry'</b>"#;
        let as_data = template!("<h1>{{first}}</h1><p>{{middle}}{{last}}</p>");
        assert_eq!(shown(&page, language), as_data.render().unwrap());
    }
}

#[test]
fn an_inner_template_may_have_its_own_language() {
    let inner = template!(r#"{{t "harbour"}}"#).provide(Language::new("en"));
    let page = template!(r#"{{t "harbour"}} {{inner}} {{t "harbour"}}"#);
    assert_eq!(shown(page, "nb"), "Havn Harbour Havn");
}

#[test]
fn numbers_of_any_type_choose_plural_forms() {
    let ships = [1, 2];
    let one = Some(1_u8);
    let decimal = rust_decimal::Decimal::new(10, 1);
    let page = template!(
        r#"{{t "ships" count=ships.length port="A"}}|{{t "ships" port="A" count=one}}|{{t "ships" count=1.5 port="A"}}|{{t "ships" count=decimal port="A"}}"#
    );
    assert_eq!(shown(page, "en"), "2 ships in A|One ship in A|1.5 ships in A|1.0 ships in A");
    let places = [1, 2, 3, 11, 21, 112];
    let page = template!(r#"{{#each places}}{{t "test-place" place=this}} {{/each}}"#);
    assert_eq!(shown(page, "nb"), "first 2nd 3rd 11th 21st 112th ");
    let weights = [2.0, 0.125, 9.999, -1.5];
    let page = template!(r#"{{#each weights}}{{t "test-weight" tons=this}} {{/each}}"#);
    assert_eq!(shown(page, "en"), "2.0 t 0.13 t 10.0 t -1.5 t ");
}

#[test]
fn a_translator_adds_no_markup_and_no_script() {
    let page = template!(
        r#"<a href="{{t "test-link"}}" title="{{t "test-markup"}}">{{t "test-markup"}}</a>"#
    );
    let text = r#"<b>"Tom" & 'Jerry'</b>"#;
    let link = "javascript:alert(1)";
    let as_data = template!(r#"<a href="{{link}}" title="{{text}}">{{text}}</a>"#);
    assert_eq!(shown(page, "en"), shown(as_data, "en"));
    let page =
        template!(r#"<script>f({{t "test-markup"}}, "{{t "test-hello" name=text}}")</script>"#);
    let as_data = template!(r#"<script>f({{text}}, "Hello, {{text}}!")</script>"#);
    assert_eq!(shown(page, "en"), shown(as_data, "en"));
}

#[test]
fn an_argument_may_be_markup() {
    let link = template!(r#"<a href="/terms">{{t "terms-name"}}</a>"#);
    let safe = SafeString::new("<i>x</i>");
    let page = template!(
        r#"{{t "terms" link=link}}|{{#let all=(t "ships" count=safe port="<")}}{{all}}{{/let}}|<p title="{{t "terms" link=safe}}"></p>"#
    );
    assert_eq!(
        shown(page, "nb"),
        "Jeg godtar <a href=\"/terms\">vilkårene</a>|<i>x</i> skip i &lt;|\
         <p title=\"Jeg godtar &lt;i&gt;x&lt;/i&gt;\"></p>"
    );
}

#[test]
fn markup_stays_markup_in_an_inner_document() {
    let link = SafeString::new("<b>");
    let page = template!(r#"<iframe srcdoc="{{t "test-hello" name=link}}"></iframe>"#);
    assert_eq!(shown(page, "en"), r#"<iframe srcdoc="Hello, &lt;b&gt;!"></iframe>"#);
}

#[test]
fn an_argument_is_checked_for_the_elements_around_it() {
    let x = "a";
    let child = template!(r#"<textarea><b title="{{x}}"></textarea>"#);
    let direct = template!(r#"<svg>{{t "terms" link=child}}</svg>"#);
    let chosen = template!(r#"<svg>{{if true (t "terms" link=child)}}</svg>"#);
    for error in [direct.render(), chosen.render()] {
        assert_eq!(error.unwrap_err().kind(), spacebars::ErrorKind::Markup);
    }
}

#[test]
fn only_prose_gets_isolation_marks() {
    let name = "שרה";
    let hello = || template!(r#"{{t "test-hello" name=name}}"#);
    assert_eq!(shown(hello(), "en"), "Hello, \u{2068}שרה\u{2069}!");
    let latin = template!(r#"{{t "test-hello" name="Åse"}}"#);
    assert_eq!(shown(&latin, "en"), "Hello, Åse!");
    assert_eq!(shown(&latin, "ar"), "مرحبا \u{2068}Åse\u{2069}!");
    let escaping = "A\u{2069}\u{202e}\u{2067}";
    let page = template!(r#"{{t "test-hello" name=escaping}}"#);
    assert_eq!(shown(page, "en"), format!("Hello, \u{2068}\u{2068}{escaping}\u{2069}\u{2069}!"));
    let link = template!("<b>{{name}}</b>");
    let page = template!(r#"{{t "test-hello" name=link}}"#);
    assert_eq!(shown(page, "en"), "Hello, \u{2068}<b>שרה</b>\u{2069}!");
    let inner = hello();
    let page = template!(
        r#"<a href="?q={{t "test-hello" name=name}}&r={{inner}}" style="content: '{{t "test-hello" name=name}}'"></a>
        <input value="{{t "test-hello" name=name}}"><input value="{{inner}}">
        <textarea>{{t "test-hello" name=name}}</textarea>
        <select><option>{{t "test-hello" name=name}}</option></select>
        <select><option>{{inner}}</option><option>{{t "terms" link=inner}}</option></select>
        {{#let all=(t "terms" link=inner)}}<input value={{all}}>{{/let}}
        <script>{{{inner}}}</script><urlset><loc>{{t "test-hello" name=name}}{{inner}}</loc></urlset><svg><title>{{t "test-hello" name=name}}</title></svg>
        <script>f({{t "test-hello" name=name}}, "{{inner}}")</script>
        {{#if eq (t "test-hello" name="A") "مرحبا A!"}}equal{{/if}}"#
    );
    let feed = template!(r#"<?xml version="1.0"?><a>{{inner}}</a>"#);
    let html = shown(feed, "ar") + &shown(page, "ar");
    assert!(!html.contains(['\u{2068}', '\u{2069}']) && !html.contains("%E2%81"), "{html}");
    assert!(!html.contains("206") && html.ends_with("equal"), "{html}");
}

#[spacebars::helper]
fn shout(text: &str) -> String {
    text.to_uppercase()
}

#[derive(Template)]
#[template(component, source = "<b>{{label}}</b>{{hint}}")]
struct Badge<'a> {
    label: &'a str,
    hint: String,
}

#[test]
fn a_message_is_a_value() {
    let is_new = true;
    let page = template!(
        r#"{{shout (t "harbour")}} {{shout (t "test-hello" name=(t "search.placeholder"))}} {{if is_new (t "search") (t "terms" link=1)}} {{> badge label=(t "terms" link="&") hint=(t "search")}}"#
    );
    assert_eq!(shown(page, "nb"), "HAVN HELLO, NAVN PÅ ET SKIP! Søk <b>Jeg godtar &amp;</b>Søk");
}

#[test]
fn handlebars_has_it_too() {
    let name = "<'>";
    let page = template!(r#"{{t 'test-hello' name=name}}"#, dialect = "handlebars");
    assert_eq!(shown(page, "en"), "Hello, &lt;&#x27;&gt;!");
    let mail =
        template!(r#"{{t "test-hello" name=name}}"#, dialect = "handlebars", escape = "none");
    assert_eq!(shown(mail, "ar"), "مرحبا <'>!");
}

#[test]
fn a_listed_helper_replaces_it() {
    assert_eq!(shown(template!(r#"{{t "any"}}"#, helpers("t" = shout)), "nb"), "ANY");
}

#[test]
fn a_header_is_negotiated() {
    for (header, expected) in [
        ("nb-NO", Some("nb")),
        ("da, en;q=0.5, nb;q=0.8", Some("nb")),
        ("ar ; Q=0.1,en-GB;q=0.1", Some("ar")),
        ("nb-NO, nb;q=0, ar;q=0.2", Some("ar")),
        ("fr, fr-FR;q=0.9", Some("fr-FR")),
        ("fr, fr-CA;q=0.9", Some("fr-CA")),
        ("fr-BE, nb;q=0.9", Some("fr-FR")),
        ("nb;q=NaN, ar;q=2, *, ;;,", None),
        ("", None),
    ] {
        let found = translations!().negotiate(header);
        assert_eq!(found.as_ref().map(Language::as_str), expected, "{header}");
    }
}

#[cfg(feature = "dates")]
#[test]
fn friendly_times_are_translated() {
    use std::time::{Duration, SystemTime};

    let past = SystemTime::now() - Duration::from_secs(3 * 3600);
    let soon = SystemTime::now() + Duration::from_secs(3600);
    let page = template!(r#"{{formatdate past "friendly"}}|{{formatdate soon "friendly"}}"#);
    let page = page.provide(translations!());
    assert_eq!(shown(&page, "nb"), "for 3 t. siden|in an hour");
    assert_eq!(shown(&page, "en"), "3 hours ago|in an hour");
}
