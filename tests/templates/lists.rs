//! Lists in brackets, and choices between lists.

use serde_json::json;

#[derive(PartialEq)]
enum Role {
    Admin,
    Owner,
    Guest,
}

struct Ship {
    name: &'static str,
}

#[test]
fn a_list_holds_any_values() {
    let (a, b, none, n) = (String::from("x"), "y", None::<&str>, 2);
    assert_eq!(html!(r#"{{#each ["z", a, b, none]}}{{to_uppercase}},{{/each}}"#), "Z,X,Y,,");
    assert_eq!(
        html!(r#"{{join [a, n, (add n 1), true] "-"}} {{json [[a, b], [b, a]]}} {{len [a,]}}"#)
            .replace("&quot;", ""),
        "x-2-3-true [[x,y],[y,x]] 1"
    );
    let (first, second) = (Ship { name: "Tern" }, Box::new(Ship { name: "Skua" }));
    assert_eq!(html!("{{#each [first, second]}}{{name}}{{/each}}"), "TernSkua");
    let allows = |role: Role| {
        html!(
            "{{#if contains [Role::Admin, Role::Owner] role}}a{{/if}}{{#if contains [Role::Guest] role}}g{{/if}}"
        )
    };
    assert_eq!([Role::Admin, Role::Owner, Role::Guest].map(allows), ["a", "a", "g"]);
}

#[test]
fn brackets_still_spell_keys() {
    let data = json!({"a": {"k": 1}, "b": 2, "a, b": "key", "City, State zip": "free", "l": [7]});
    assert_eq!(hbs!(r#"{{concat [say "hi"] [a[b]}}"#, json!({"say \"hi\"": 1, "a[b": 2})), "12");
    assert_eq!(html!("{{#each [a, b, 3]}}{{k}}|{{/each}}", data), "1|||");
    assert_eq!(
        hbs!("{{[a, b]}} {{concat this.[a, b] [City, State zip] [b] [l].[0]}}", data),
        "key keyfree27"
    );
}

#[test]
fn a_default_may_be_a_list() {
    let page = |tags: Option<Vec<String>>, sizes: Option<Vec<u8>>| {
        html!(
            r#"{{#each default tags []}}{{trim}}{{else}}none{{/each}} {{#each default tags ["a"]}}{{trim}}{{/each}} {{join (default sizes [1, 2])}} {{json (default sizes [])}}"#
        )
    };
    assert_eq!(page(None, None), "none a 1, 2 []");
    assert_eq!(page(Some(vec![" t".into()]), Some(vec![5])), "t t 5 [5]");
    let ships = None::<Vec<Ship>>;
    assert_eq!(html!("{{#each default ships []}}{{name}}{{else}}none{{/each}}"), "none");
    assert_eq!(
        html!(
            r#"{{#each default a ["x"]}}{{this}}{{/each}}{{#each or b []}}{{k}}{{/each}}"#,
            json!({"b": [{"k": 1}]})
        ),
        "x1"
    );
}

#[test]
fn lists_of_literals_can_be_nested() {
    assert_eq!(
        html!(r#"{{#each [["/", "Home"], ["/a"]]}}{{this.[0]}}:{{this.[1]}};{{/each}}"#),
        "/:Home;/a:;"
    );
    assert_eq!(
        html!(r#"{{#each [["a", 1], [], [true]]}}{{#each this}}{{this}}{{/each}};{{/each}}"#),
        "a1;;true;"
    );
    assert_eq!(html!("{{json [[[1], [2, 3]], []]}} {{json [1, [2]]}}"), "[[[1],[2,3]],[]] [1,[2]]");
}
