//! A form that is shown again as the visitor left it.

use axum::extract::{FromRequest, Request};
use spacebars::forms::{Entered, Invalid};
use spacebars::{SafeString, template};

use super::{MULTIPART, URLENCODED, get, multipart, post, send};

fn shown(entered: &Entered, invalid: &Invalid, html: &str) -> String {
    let html = SafeString::new(html);
    entered.render(invalid, &template!("{{html}}")).unwrap()
}

#[tokio::test]
async fn secrets_hidden_and_disabled_fields_keep_what_the_template_gives() {
    let entered = post::<()>("csrf=old&pass=x&code=1&file=a&name=%22%3E").await.1;
    let kept = r#"<input type=hidden name=csrf value=new><input type="PASSWORD" name=pass>
        <input name=code autocomplete="one-time-code"><input type=file name=file>
        <fieldset disabled><input type=checkbox name=box checked></fieldset>
        <template><input name=name></template>"#;
    let form = |last: &str| format!("<form method=post>{kept}{last}</form>");
    assert_eq!(
        shown(&entered, &Invalid::new("name", "no"), &form("<input value=a name='name' />")),
        form(r#"<input name='name' value="&quot;&gt;" aria-invalid="true" />"#)
    );
}

#[tokio::test]
async fn only_the_form_that_was_submitted_is_filled() {
    let forms = [
        ("", "<input name=q>"),
        ("method=post", "<input name=q>"),
        ("method=post action=/a/1", "<input name=q>"),
        ("method=post action=/a/11", "<input name=q>"),
        ("method=post action=?x=1", "<input name=q>"),
        ("method=post action=/b", "<input type=hidden name=id value=1><input name=q>"),
        ("method=post action=/b", "<input type=hidden name=id value=2><input name=q>"),
        ("method=post action=/c", "<input name=q><button formaction='/d'></button>"),
        ("hx-put=/h", "<input name=q>"),
        ("method=post action=/e id=far", ""),
    ];
    let page = forms.map(|(start, inside)| format!("<form {start}>{inside}</form>")).concat();
    let page = page + "<input form=far name=q>";
    let filled = |entered: Entered| {
        let html = shown(&entered, &Invalid::default(), &page);
        let inputs = html.split("name=q").skip(1).enumerate();
        inputs.filter(|(_, rest)| rest.starts_with(" value")).map(|(at, _)| at).collect::<Vec<_>>()
    };
    assert_eq!(filled(get::<()>("/?q=a").await.1), [0]);
    assert_eq!(filled(get::<()>("/").await.1), [0; 0]);
    for (url, body, expected) in [
        ("/", "q=a", 1),
        ("/a/1", "q=a", 2),
        ("/a/11", "q=a", 3),
        ("/?x=1", "q=a", 4),
        ("/b", "id=2&q=a", 6),
        ("/d", "q=a", 7),
        ("/h", "q=a", 8),
        ("/e", "q=a", 9),
    ] {
        assert_eq!(filled(send::<()>(url, URLENCODED, body).await.unwrap().1), [expected], "{url}");
    }
}

/// Which of these `forms` get the `qty` of a POST. Each is its attributes, and its hidden fields.
async fn filled(url: &str, body: &str, forms: &[(&str, &str)]) -> Vec<usize> {
    let form = |(start, hidden): &(&str, &str)| {
        let pairs = hidden.split('&').filter_map(|pair| pair.split_once('='));
        let input = |(name, value)| format!("<input type=hidden name={name} value={value}>");
        format!("<form {start}>{}<input name=qty></form>", pairs.map(input).collect::<String>())
    };
    let url = format!("http://shop.test{url}");
    let entered = send::<()>(&url, URLENCODED, format!("{body}&qty=7")).await.unwrap().1;
    let html = shown(&entered, &Invalid::default(), &forms.iter().map(form).collect::<String>());
    let forms = html.split("</form>").enumerate();
    forms.filter(|(_, form)| form.contains(r#"value="7""#)).map(|(at, _)| at).collect()
}

#[tokio::test]
async fn a_form_with_another_method_or_action_is_never_filled() {
    for (start, is_filled) in [
        ("method=post action=/items/3", true),
        ("method=post action=/proxied/items/3", true),
        ("method=post action=../items/3#top", true),
        ("method=post action=https://shop.test/items/3", true),
        ("data-hx-delete=/items/3", true),
        ("method=post action=/items/1", false),
        ("method=post action=/3", false),
        ("method=post action=13", false),
        ("method=post action=/items/3?copy", false),
        ("method=post action=//other.test/items/3", false),
        ("method=dialog action=/items/3", false),
        ("action=/items/3", false),
    ] {
        assert_eq!(filled("/items/3", "", &[(start, "")]).await == [0], is_filled, "{start}");
    }
    let more_names = [("method=post action=/b", "note=x"), ("method=post action=/a", "")];
    assert_eq!(filled("/a", "note=x", &more_names).await, [1]);
}

#[tokio::test]
async fn a_form_for_another_record_is_never_filled() {
    let cases: [(&str, &[&str], &[usize]); 11] = [
        ("id=3", &["id=1", "id=2"], &[]),
        ("id=3", &["id=1", ""], &[]),
        ("itemId=3", &["itemId=1"], &[]),
        ("item[id]=3", &["item[id]=1"], &[]),
        ("ship=c", &["ship=a", "ship=b"], &[]),
        ("list=1&ship=c", &["list=1&ship=a", "list=2&ship=c"], &[]),
        ("id=2&csrf=old", &["id=1&csrf=new", "id=2&csrf=newer"], &[1]),
        ("id=2&_t=old", &["id=1&_t=new", "id=2&_t=new"], &[1]),
        ("id=2&version=1", &["id=1&version=1", "id=2&version=2"], &[1]),
        ("", &["", ""], &[]),
        ("version=1&paid=1", &["version=2&paid=2"], &[0]),
    ];
    for (body, hidden, expected) in cases {
        let forms: Vec<_> = hidden.iter().map(|hidden| ("method=post", *hidden)).collect();
        assert_eq!(filled("/", body, &forms).await, expected, "{body} on {hidden:?}");
    }
}

#[tokio::test]
async fn a_read_only_field_shows_its_new_value() {
    let entered = post::<()>("n=1&n=2&note=old").await.1;
    let page = "<input readonly name=n value=9><textarea readonly name=note>new</textarea>";
    assert_eq!(
        shown(&entered, &Invalid::default(), &format!("{page}<input name=n>")),
        format!(r#"{page}<input name=n value="2">"#)
    );
}

#[tokio::test]
async fn each_value_finds_its_own_field() {
    let other = "</form><form method=post>";
    // In each page, `«a|b»` is `a` before it is filled, and `b` afterwards.
    for (body, page) in [
        ("a=btn&a=x", r#"<button name=a value=btn></button><input name=a«| value="x"»>"#),
        ("a=btn", r#"<button name=a value=btn></button><input name=a«| value="btn"»>"#),
        ("a[]=1&a[]=2", r#"<input name=a[] disabled><input name=a[]«| value="2"»>"#),
        ("a[]=2", r#"<input name=a[] disabled><input name=a[]«| value="2"»>"#),
        (
            "a=on",
            r#"<input type=radio name=a«| checked=""»>
            <input type=radio name=a value=x disabled« checked|»>"#,
        ),
        (
            "a=1&b=2",
            r#"<fieldset disabled><legend><input name=a«| value="1"»></legend>
            <legend><input name=b></legend></fieldset>"#,
        ),
        (
            "a=gone",
            r#"<select name=a>«|<option value="" selected disabled hidden></option>»
            <option« selected|»>x</option></select>"#,
        ),
        (
            "id=2&a=x",
            r#"<input readonly name=id value=1><input name=a>¶
            <input readonly name=id value=2><input name=a«| value="x"»>"#,
        ),
        ("t[2].a=x", r#"<input name=t[1].a>¶<input name=t[2].a«| value="x"»>"#),
        ("code=secret", "<input name=code>¶<input type=password name=code><input name=new>"),
    ] {
        let page = format!("<form method=post>{}</form>", page.replace('¶', other));
        let [before, after] = [0, 1].map(|side| {
            let pieces = page.split(['«', '»']);
            pieces.map(|piece| piece.split('|').nth(side).unwrap_or(piece)).collect::<String>()
        });
        assert_eq!(shown(&post::<()>(body).await.1, &Invalid::default(), &before), after);
    }
}

#[test]
fn a_template_can_list_the_messages() {
    let mut invalid = Invalid::new("address.city", "is far");
    invalid.insert("seats", "is required");
    let page = template!(
        "{{#each invalid}}{{@key}} {{this}}, {{/each}}{{invalid.[address.city]}}, {{invalid}}"
    );
    assert_eq!(
        spacebars::Template::render(&page).unwrap(),
        "address.city is far, seats is required, is far, address.city: is far; seats: is required"
    );
}

#[tokio::test]
async fn a_textarea_ends_in_any_case() {
    let entered = post::<()>("a=1&b=2").await.1;
    let page = "<TEXTAREA name=a><input name=b></TEXTAREA><input name=b>";
    let expected = r#"<TEXTAREA name=a>1</TEXTAREA><input name=b value="2">"#;
    assert_eq!(shown(&entered, &Invalid::default(), page), expected);
}

#[tokio::test]
async fn entered_is_an_extractor_and_undoes_the_escapes_of_names() {
    let body = multipart([("csrf", None, "7"), ("a%0D%0Ab%22%0A-%0D", None, "x")]);
    let request = Request::post("/").header("content-type", MULTIPART).body(body.into());
    let entered = Entered::from_request(request.unwrap(), &()).await.unwrap();
    assert_eq!(entered.iter().collect::<Vec<_>>(), [("csrf", "7"), ("a\nb\"\n-\r", "x")]);
}

#[tokio::test]
async fn a_post_of_nothing_unticks_and_a_link_or_a_first_visit_does_not() {
    let page = "<form method=post><input type=checkbox name=a checked></form>";
    let none = Invalid::default();
    assert_eq!(shown(&post::<()>("").await.1, &none, page), page.replace(" checked", ""));
    assert_eq!(shown(&get::<()>("/?a=off").await.1, &none, page), page);
    let page = page.replace("post", "get");
    assert_eq!(shown(&get::<()>("/").await.1, &none, &page), page);
}

#[tokio::test]
async fn a_refusal_has_the_status_422_unless_the_page_fails() {
    #[spacebars::helper]
    fn fails() -> Result<u8, &'static str> {
        Err("no")
    }
    let entered = post::<()>("a=1").await.1;
    let invalid = Invalid::new("a", "no");
    assert_eq!(entered.refuse(&invalid, template!("<input name=a>")).status(), 422);
    assert_eq!(entered.show(template!("<input name=a>")).status(), 200);
    assert_eq!(entered.refuse(&invalid, template!("{{(fails)}}")).status(), 500);
}
