//! Constants, methods of the standard types, order, arithmetic and the helpers for collections.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde_json::json;
use spacebars::Template;

#[derive(PartialEq, PartialOrd)]
enum Role {
    Guest,
    Admin,
}

const LIMIT: u8 = 3;
static GREETING: LazyLock<String> = LazyLock::new(|| "hei".to_owned());

#[test]
fn constants_statics_and_variants_are_values() {
    #[derive(Template)]
    #[template(
        source = "{{#if eq role Role::Admin}}{{Self::TITLE.length}}{{/if}} {{gt role Role::Guest}} {{crate::expressions::LIMIT}} {{self::GREETING}} {{u8::MAX}}"
    )]
    struct Page {
        role: Role,
    }
    impl Page {
        const TITLE: &str = "Port";
    }
    assert_eq!(Page { role: Role::Admin }.to_string(), "4 true 3 hei 255");
}

#[test]
fn in_handlebars_a_path_is_a_key_unless_rust_has_it() {
    let data = json!({"AWS::Region": "north", "a::b::C": 1, "og::title": "t"});
    assert_eq!(
        compiled!(
            "{{AWS::Region}} {{a::b::C}} {{og::title}} {{eq Role::Admin Role::Admin}} {{u8::MAX}}",
            data,
            dialect = "handlebars"
        ),
        "north 1 t true 255"
    );
    assert_eq!(hbs!("{{#if (eq role Role::Admin)}}yes{{/if}}", role = Role::Admin), "yes");
}

#[test]
fn methods_of_strings_slices_and_maps_take_arguments() {
    let (path, tags, sizes) = (
        String::from("/admin/x"),
        vec!["a".to_owned(), "b".to_owned()],
        HashMap::from([("s".to_owned(), 1)]),
    );
    assert_eq!(
        html!(
            r#"{{path.startsWith "/admin"}} {{path.contains "z"}} {{path.replace "/" "-"}} {{path.stripPrefix "/"}} {{path.splitn 2 "n"}}"#
        ),
        "true  -admin-x admin/x /admi,/x"
    );
    assert_eq!(
        html!(
            r#"{{tags.contains "a"}} {{tags.get 1}}[{{tags.get 9}}] {{tags.join "+"}} {{sizes.containsKey "s"}} {{sizes.get "s"}}"#
        ),
        "true b[] a+b true 1"
    );
}

#[test]
fn arithmetic_is_exact_where_it_can_be() {
    assert_eq!(
        html!(
            "{{add a 100}} {{sub 1 a}} {{mul a 0.5}} {{div a 8}} {{div 7 2}} {{mod -7 2}} [{{add none 1}}] {{add big 1}}",
            a = 200_u8,
            none = None::<u8>,
            big = u64::MAX - 1
        ),
        "300 -199 100 25 3.5 -1 [] 18446744073709551615"
    );
    assert_eq!(
        failure!("{{add big 1}}", big = u64::MAX),
        "<template!>:1:3: `add` of 18446744073709551615 and 1 overflows"
    );
    assert!(failure!("{{mul big big}}", big = f64::MAX).ends_with("overflows"));
    assert!(failure!("{{div min -1}}", min = i128::MIN + 1).ends_with("overflows"));
    assert!(failure!("{{div 1 0}}").ends_with("`div` cannot divide 1 by zero"));
    assert!(failure!("{{mod 1 0.0}}").ends_with("`mod` cannot divide 1 by zero"));
    assert!(
        failure!("{{add n 1}}", json!({"n": "1"}))
            .ends_with(r#"`add` needs numbers, but this is the string "1""#)
    );
}

#[test]
fn helpers_for_collections() {
    let data = json!({"list": [1, "b"], "map": {"k": 1}, "text": "é😀", "zero": 0});
    assert_eq!(html!("{{len list}}{{len map}}{{len text}}{{len missing}}", data), "2130");
    assert_eq!(html!(r#"{{join list}}|{{join list ""}}|{{join missing}}"#, data), "1, b|1b|");
    assert_eq!(
        html!(
            r#"{{contains list 1}}|{{contains list "1"}}|{{contains map "k"}}|{{contains text "é"}}"#,
            data
        ),
        "true||true|true"
    );
    assert_eq!(html!(r#"{{default zero 5}} {{default missing "none"}}"#, data), "0 none");
    assert_eq!(
        html!(
            "{{#each range 3}}{{this}}{{/each}} {{#each range 2 4}}{{this}}{{/each}}{{#each range 4 2}}x{{/each}}"
        ),
        "012 23"
    );
    assert!(failure!("{{len zero}}", data).contains("`len` needs a list"));
    assert!(failure!("{{#each range 1.5}}{{/each}}").contains("`range` needs whole numbers"));
    assert_eq!(html!("{{contains roles Role::Admin}}", roles = [Role::Admin]), "true");
}

#[test]
fn a_method_with_the_name_of_a_builtin_is_called_on_this() {
    #[derive(Template)]
    #[template(
        source = r#"{{this.add "a" "b"}} {{add 1 1}} {{#each words}}{{len this}}{{contains this "a"}}{{/each}}"#
    )]
    struct Page {
        words: [&'static str; 1],
    }
    impl Page {
        fn add(&self, a: &str, b: &str) -> String {
            format!("{a}&{b}")
        }
    }
    assert_eq!(Page { words: ["ab"] }.to_string(), "a&amp;b 2 2true");
}

#[test]
fn acronyms_may_be_plural() {
    struct Team {
        member_ids: [u8; 1],
    }
    #[derive(Template)]
    #[template(source = "{{team.memberIDs}}{{homeURLs}}")]
    struct Page {
        team: Team,
        home_urls: u8,
    }
    assert_eq!(Page { team: Team { member_ids: [1] }, home_urls: 2 }.to_string(), "12");
}

#[test]
fn ordered_types_are_ordered_by_value() {
    let evening: chrono::DateTime<chrono::Utc> = "2026-03-09T17:05:00Z".parse().unwrap();
    let address: std::net::Ipv4Addr = "10.0.0.9".parse().unwrap();
    assert_eq!(
        html!(
            r#"{{gt evening "2026-03-09T09:00:00Z"}} {{gt "2026-03-09T18:00:00+02:00" evening}} {{lt address "10.0.0.10"}}"#
        ),
        "true  true"
    );
    assert_eq!(html!("{{lt a b}} {{gt b 1}}", a = 9 * 10_u128.pow(30), b = u128::MAX), "true true");
    assert!(
        failure!(r#"{{lt address "soon"}}"#)
            .contains(r#"cannot compare the Rust value "10.0.0.9" with the string "soon""#)
    );
}

#[cfg(feature = "dates")]
#[test]
fn dates_of_every_library_print_and_compare() {
    use time::macros::{date, datetime, time};
    let utc: chrono::DateTime<chrono::Utc> = "2026-03-09T07:05:00Z".parse().unwrap();
    let east: chrono::DateTime<chrono::FixedOffset> = "2026-03-09T07:05:00+01:00".parse().unwrap();
    macro_rules! reads {
        ($($date:expr => $expected:literal),*) => {$(
            assert_eq!(html!(r#"{{formatdate d "yyyy-MM-dd HH:mm zzz"}}"#, d = $date), $expected);
        )*};
    }
    reads!(
        utc => "2026-03-09 07:05 +00:00",
        east => "2026-03-09 07:05 +01:00",
        utc.naive_utc() => "2026-03-09 07:05 +00:00",
        utc.date_naive() => "2026-03-09 00:00 +00:00",
        utc.time() => "1970-01-01 07:05 +00:00",
        datetime!(2026-03-09 7:05 -3:30) => "2026-03-09 07:05 -03:30",
        datetime!(2026-03-09 7:05 UTC).to_utc() => "2026-03-09 07:05 +00:00",
        datetime!(2026-03-09 17:05) => "2026-03-09 17:05 +00:00",
        date!(2026-03-09) => "2026-03-09 00:00 +00:00",
        time!(7:05) => "1970-01-01 07:05 +00:00",
        axum::Extension(std::time::UNIX_EPOCH) => "1970-01-01 00:00 +00:00"
    );
    let other = datetime!(2026-03-09 8:05 +1);
    assert_eq!(
        html!(
            r#"{{eq utc other}} {{lt east other}} {{lt other "2026-03-10"}} {{eq utc "2026-03-09T07:05Z"}}"#
        ),
        "true true true true"
    );
}

#[test]
fn to_context_keeps_wide_integers() {
    let data = (u128::MAX, i128::MIN, 7_u128, 0.1 + 0.2, HashMap::from([(u128::MAX, 1)]));
    assert_eq!(
        spacebars::to_context(&data).unwrap(),
        json!([u128::MAX.to_string(), i128::MIN.to_string(), 7, 0.1 + 0.2, {u128::MAX.to_string(): 1}])
    );
}

/// CI runs this with the feature `dates` and without it.
#[test]
fn dates_compare_alike_with_and_without_their_feature() {
    let noon: chrono::DateTime<chrono::Utc> = "2026-03-09T12:00:00Z".parse().unwrap();
    let stamp: jiff::Timestamp = "2026-03-09T13:00:00+01:00".parse().unwrap();
    assert_eq!(html!("{{eq noon stamp}} {{eq noon '2026-03-09T13:00:00+01:00'}}"), "true true");
    // No calendar reaches this far.
    let never = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 40);
    assert_eq!(
        html!("{{ne never null}} {{not (lt never null)}} {{eq never never}}"),
        "true true true"
    );
}
