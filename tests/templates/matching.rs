//! `#match` on what is no enum of the user's.

use serde_json::json;

#[test]
fn an_option_has_a_branch_for_each_side() {
    let votes = [Some(0), Some(7), None];
    assert_eq!(
        html!(
            "{{#each votes}}{{#match this}}{{when Some n}}{{n}}{{when None}}-{{/match}}{{/each}}"
        ),
        "07-"
    );
    assert_eq!(
        html!("{{#each votes}}{{#match this}}{{when None}}-{{else}}+{{/match}}{{/each}}"),
        "++-"
    );
    assert_eq!(
        html!(
            "{{#each votes}}{{#match this}}{{when 0 | None}}-{{when Some n}}{{n}}{{/match}}{{/each}}"
        ),
        "-7-"
    );
}

#[test]
fn the_content_of_an_option_keeps_its_type() {
    struct User {
        name: &'static str,
    }
    let user = Some(User { name: "<Ada>" });
    assert_eq!(
        html!(r#"<a title="{{#match user}}{{when Some u}}{{u.name}}{{else}}-{{/match}}"></a>"#),
        r#"<a title="&lt;Ada&gt;"></a>"#
    );
}

#[test]
fn a_result_gives_its_value_or_its_error() {
    let parsed = ["1", "x"].map(str::parse::<u8>);
    assert_eq!(
        html!(
            "{{#each p in parsed}}{{#match p}}{{when Ok n}}{{n}};{{when Err e}}{{e}}{{/match}}{{/each}}"
        ),
        "1;invalid digit found in string"
    );

    #[derive(spacebars::Template)]
    #[template(
        source = "{{#match total}}{{when Ok sum}}{{sum}}{{when Err why}}({{why}}){{/match}}"
    )]
    struct Cart {
        is_full: bool,
    }
    impl Cart {
        fn total(&self) -> Result<u32, &'static str> {
            if self.is_full { Ok(3) } else { Err("empty") }
        }
    }
    assert_eq!([true, false].map(|is_full| Cart { is_full }.to_string()), ["3", "(empty)"]);
}

#[test]
#[deny(unreachable_patterns)]
fn a_missing_result_takes_the_else() {
    let all = [Some(Ok(1)), Some(Err('e')), None];
    assert_eq!(
        html!(
            "{{#each r in all}}{{#match r}}{{when Ok n}}{{n}}{{when Err e}}{{e}}{{else}}-{{/match}}{{/each}}"
        ),
        "1e-"
    );
}

#[test]
fn literals_are_compared_in_order() {
    let (words, flags) = (["a", "b", "c", ""].map(String::from), [true, false]);
    assert_eq!(
        html!(
            r#"{{#each words}}{{#match this}}{{when "a" | "b"}}1{{when "b" | ""}}2{{else}}3{{/match}}{{/each}}"#
        ),
        "1132"
    );
    assert_eq!(
        html!("{{#each flags}}{{#match this}}{{when true}}y{{when false}}n{{/match}}{{/each}}"),
        "yn"
    );
    let data = json!({"all": [-1, 2.5, "x", null, true]});
    assert_eq!(
        html!(
            r#"{{#each all}}{{#match this}}{{when -1}}m{{when 2.5}}h{{when "x"}}x{{when None}}0{{else}}?{{/match}}{{/each}}"#,
            data
        ),
        "mhx0?"
    );
}

#[test]
fn a_users_eq_does_not_change_a_match() {
    #[spacebars::helper]
    fn eq(_: u8, _: u8) -> bool {
        true
    }
    let n = 2_u8;
    assert_eq!(html!("{{#match n}}{{when 1}}one{{else}}more{{/match}} {{eq n 1}}"), "more true");
}
