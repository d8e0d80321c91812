//! XML as a format of its own. `properties/` has a parser judge many more documents.

use spacebars::{SafeString, Template, template};

/// The document after its declaration.
fn rest(document: &dyn Template) -> String {
    document.render().unwrap().split_once("?>").unwrap().1.to_owned()
}

#[test]
fn names_instructions_and_doctypes_are_xmls_own() {
    let (text, sheet) = ("a", "b?>");
    let document = template!(
        r#"
        <?xml version="1.0"?><?app open {{sheet}}?><!doctype Товар [<!ENTITY own "a>b"> <!-- ] -->]><Товар _id=7 new><_n>{{text}}&own;&nbsp;& ]]></_n></Товар>"#
    );
    assert!(document.render().unwrap().starts_with("<?xml"));
    assert_eq!(
        rest(&document),
        r#"<?app open b?&gt;?><!DOCTYPE Товар [<!ENTITY own "a>b"> <!-- ] -->]><Товар _id="7" new=""><_n>a&own;&#160;&amp; ]]&gt;</_n></Товар>"#
    );
}

#[test]
fn code_is_known_by_its_namespace_and_case() {
    let text = "a&b";
    let document = template!(
        r#"<?xml version="1.0"?><r xmlns:w="urn:w" xmlns:s="http://www.w3.org/2000/svg" OnDate="{{text}}"><w:style>{{text}}</w:style><script>{{text}}</script><s:Style>{{text}}</s:Style><s:script>f({{text}})</s:script><x:script xmlns:x={{text}}>f({{text}})</x:script></r>"#
    );
    let code = r#""a\u0026b""#;
    let page = rest(&document);
    assert_eq!((page.matches("a&amp;b").count(), page.matches(code).count()), (5, 2), "{page}");
    let error = template!("<p>{{document}}</p>").render().unwrap_err().to_string();
    assert!(error.contains("cannot be printed inside another template"), "{error}");
}

#[test]
fn cdata_takes_a_value_unchanged_unless_it_is_html() {
    let (text, markup) = ("<a>]]>", SafeString::new("<b>]]></b>"));
    let document = template!(
        r#"<?xml version="1.0"?><item><title><![CDATA[{{text}}]]></title><description><![CDATA[{{text}}{{markup}}]]></description></item>"#
    );
    assert_eq!(
        rest(&document),
        "<item><title><![CDATA[<a>]]]]><![CDATA[>]]></title><description><![CDATA[&lt;a&gt;]]&gt;<b>]]]]><![CDATA[></b>]]></description></item>"
    );
}

#[test]
fn a_map_must_give_names_of_xml() {
    let attributes = [("a b", "")];
    assert!(template!(r#"<?xml version="1.0"?><r {{attributes}}/>"#).render().is_err());
    let attributes = [("1st", "")];
    assert!(template!(r#"<?xml version="1.0"?><r {{attributes}}/>"#).render().is_err());
    let attributes = [("onDuty", "a\nb")];
    assert_eq!(
        rest(&template!(r#"<?xml version="1.0"?><r {{attributes}}/>"#)),
        r#"<r onDuty="a&#10;b"></r>"#
    );
}

#[test]
fn a_text_is_respelled_alike_at_any_length_and_of_any_type() {
    let cases = [
        ("\0", "\u{fffd}", "\u{fffd}"),
        ("\u{ffff}", "\u{fffd}", "\u{fffd}"),
        ("\r", "&#13;", "&#13;"),
        ("\n，&", "&#10;，&amp;", "\n，&amp;"),
    ];
    for (part, in_attribute, in_text) in cases {
        for length in 0..70 {
            let lead = "a".repeat(length);
            let texts = [format!("{lead}{part}")];
            let shown = format_args!("{lead}{part}");
            let document = template!(
                r#"<?xml version="1.0"?><r>{{#each text in texts}}<e a="{{text}}">{{text}}</e><e a="{{shown}}">{{shown}}</e>{{/each}}</r>"#
            );
            let element = format!(r#"<e a="{lead}{in_attribute}">{lead}{in_text}</e>"#);
            assert_eq!(rest(&document), format!("<r>{element}{element}</r>"));
        }
    }
}

#[test]
fn a_map_is_respelled_where_it_replaces_an_attribute() {
    for (value, written) in [("\0", "\u{fffd}"), ("ééééééé\n", "ééééééé&#10;"), ("", "")]
    {
        let map = [("x", value), ("z", "\t")];
        let document = template!(r#"<?xml version="1.0"?><a x="1" y="ééé" {{map}}/>"#);
        assert_eq!(rest(&document), format!(r#"<a x="{written}" y="ééé" z="&#9;"></a>"#));
    }
}
