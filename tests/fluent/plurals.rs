//! Every language's plural forms must be those that ICU4X has.

use icu_plurals::{PluralCategory, PluralRuleType, PluralRules};
use serde_json::json;

use crate::loaded::{registry, shown};

/// Every code of two letters, and the longer ones whose rules have needed a correction.
fn languages() -> Vec<String> {
    let pairs = ('a'..='z').flat_map(|a| ('a'..='z').map(move |b| format!("{a}{b}")));
    pairs.chain(["ars", "prg", "scn", "pt-PT"].map(String::from)).collect()
}

fn numbers(kind: PluralRuleType) -> Vec<String> {
    let large = [800, 899, 1000, 2000, 21_000, 100_000, 1_000_000, 1_000_001, 3_000_000];
    let mut all: Vec<String> = (0..230).chain(large).map(|whole| whole.to_string()).collect();
    if kind == PluralRuleType::Cardinal {
        all.push("100000000000000000000021".to_owned());
        for whole in [0, 1, 2, 3, 5, 10, 11, 21, 100, 101, 1_000_000] {
            let fractions = ["0", "1", "2", "5", "00", "01", "10", "11", "21", "25", "0011"];
            all.extend(fractions.map(|fraction| format!("{whole}.{fraction}")));
        }
    }
    all
}

#[test]
fn plural_forms_are_those_of_icu() {
    let variants = "[zero] Zero\n[one] One\n[two] Two\n[few] Few\n[many] Many\n*[other] Other";
    let page = r#"{{#each this}}{{t "form" n=this}} {{/each}}"#;
    let mut compared = 0;
    let mut faults = Vec::new();
    for (kind, selector) in [
        (PluralRuleType::Cardinal, "$n"),
        (PluralRuleType::Ordinal, r#"NUMBER($n, type: "ordinal")"#),
    ] {
        let file = format!("form = {{ {selector} ->\n{variants}\n}}");
        let numbers = numbers(kind);
        for language in languages() {
            let locale: icu_locale_core::Locale = language.parse().unwrap();
            let judge = PluralRules::try_new(locale.into(), kind.into()).unwrap();
            if judge.categories().eq([PluralCategory::Other]) {
                continue;
            }
            let mut ours = registry(page, &[(&language, &file)]).unwrap();
            ours.set_source_language(&language);
            // A few small languages have got their rules only lately, and are refused.
            if ours.check().iter().any(|error| error.to_string().contains("are not known")) {
                continue;
            }
            let forms = shown(&ours, &language, &json!(numbers));
            for (number, form) in numbers.iter().zip(forms.split(' ')) {
                let decimal: fixed_decimal::Decimal = number.parse().unwrap();
                let expected = format!("{:?}", judge.category_for(&decimal));
                if form != expected {
                    faults
                        .push(format!("{selector} {number} in {language}: {form}, not {expected}"));
                }
            }
            compared += 1;
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(compared > 120, "only {compared} sets of rules were compared");
}
