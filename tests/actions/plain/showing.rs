//! A form that is shown again as the visitor left it.

use spacebars::forms::{Entered, Invalid};
use spacebars::{SafeString, template};

use super::{URLENCODED, get, post, send};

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
