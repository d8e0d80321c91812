//! What a template can do with a value, and what the model says that it gives.
//!
//! In these tags `$` is the value, `same` is equal to it, `other` is not, and `list` holds only `same`.

use crate::case::{Case, Expected, Field, Surroundings, joined};
use crate::random::Random;
use crate::values::{Equality, Model, Sample};

type Parts = Vec<(String, String)>;

fn add(parts: &mut Parts, tag: &str, output: impl ToString) {
    parts.push((tag.to_owned(), output.to_string()));
}

fn test(parts: &mut Parts, condition: &str, holds: bool) {
    add(
        parts,
        &"{{#if C}}Y{{else}}N{{/if}}".replace('C', condition),
        if holds { "Y" } else { "N" },
    );
}

/// Expressions that choose the value, and those that choose the string `x` instead.
fn choices(model: &Model) -> [(&'static str, bool); 6] {
    [
        ("(default $ \"x\")", !model.is_nothing),
        ("(or $ \"x\")", model.is_true),
        ("(or 0 false $ \"x\")", model.is_true),
        ("(and 1 $)", true),
        ("(if true $ 1)", true),
        ("(if false $ \"x\")", false),
    ]
}

fn printed(parts: &mut Parts, model: &Model, text: &str, surroundings: Surroundings) {
    add(parts, "{{$}}", text);
    add(parts, "<a title=\"t{{$}}\"></a>", format!("<a title=\"t{text}\"></a>"));
    add(parts, "{{concat \"t\" $}}", format!("t{text}"));
    add(parts, "{{> row given=$}}", text);
    add(parts, "{{#wrap}}{{$}}{{/wrap}}", text);
    if !surroundings.handlebars {
        add(parts, "{{#card}}{{$}}{{/card}}", format!("({text})"));
        add(parts, "{{#let bound=(if true $ 1)}}{{bound}}{{/let}}", text);
    }
    for (choice, is_chosen) in choices(model) {
        add(
            parts,
            &format!("{{{{{}}}}}", &choice[1..choice.len() - 1]),
            if is_chosen { text } else { "x" },
        );
    }
}

fn in_scripts(parts: &mut Parts, model: &Model, json: &str) {
    for (value, is_chosen) in choices(model).into_iter().chain([("$", true)]) {
        let (tag, json) = (value.trim_matches(['(', ')']), if is_chosen { json } else { "\"x\"" });
        add(
            parts,
            &format!("<script>f({{{{{tag}}}}})</script>"),
            format!("<script>f({json})</script>"),
        );
    }
    add(parts, "{{{json $}}}", json);
}

fn as_collection(parts: &mut Parts, model: &Model, items: &[String]) {
    let all = if items.is_empty() { "none".to_owned() } else { items.concat() };
    add(parts, "{{#each $}}{{this}}{{else}}none{{/each}}", &all);
    add(parts, "{{#each (and 1 $)}}{{this}}{{else}}none{{/each}}", &all);
    add(parts, "{{len $}}", items.len());
    let key = if model.is_map { "\"a\"" } else { "0" };
    if !model.is_set {
        add(parts, &format!("{{{{lookup $ {key}}}}}"), items.first().map_or("", String::as_str));
    }
    test(
        parts,
        if model.is_map { "(contains $ \"a\")" } else { "(contains $ 1)" },
        !items.is_empty(),
    );
    test(parts, "$.length", !items.is_empty());
    if model.is_map {
        test(parts, "$.isEmpty", items.is_empty() && !model.is_nothing);
    } else {
        add(parts, "{{join $ \"-\"}}", items.join("-"));
    }
}

fn as_arguments(parts: &mut Parts, model: &Model, surroundings: Surroundings) {
    if let Some(text) = &model.string {
        add(parts, "{{text $}}", format!("({text})"));
        test(parts, &format!("(eq $ {text:?})"), true);
    }
    if let Some(number) = model.whole {
        add(parts, "{{whole $}}", format!("({number})"));
        add(parts, "{{whole (default $ 0)}}", format!("({number})"));
        test(parts, &format!("(eq $ {number})"), true);
        test(parts, &format!("(gt {} $)", number + 1), true);
        if (0..100).contains(&number) {
            add(
                parts,
                "{{add $ 1}} {{sub $ 1}} {{mul $ 2}}",
                format!("{} {} {}", number + 1, number - 1, number * 2),
            );
            add(
                parts,
                "{{div $ 1}} {{mod $ 2}} {{len (range $)}}",
                format!("{number} {} {number}", number % 2),
            );
        }
        if surroundings.live && surroundings.derive {
            add(
                parts,
                "<b {{on \"keyup\" act $ debounce=9 key=\"a\"}}></b>",
                if surroundings.handlebars { "<b ></b>" } else { "<b></b>" },
            );
        }
    }
    if let Some(number) = model.huge {
        add(parts, "{{huge $}}", format!("({number})"));
        test(parts, &format!("(eq $ {number:#x})"), true);
    }
    if let Some(number) = model.single {
        add(parts, "{{single $}}", format!("({number})"));
    }
    if let Some(number) = model.equals {
        test(parts, &format!("(eq $ {number})"), true);
        test(parts, &format!("(eq {} $)", number + 1), false);
    }
}

fn compared(parts: &mut Parts) {
    test(parts, "(eq $ same)", true);
    test(parts, "(ne $ other)", true);
    test(parts, "(contains list $)", true);
    test(parts, "(contains list other)", false);
}

/// One case with uses that must work, and one with a use that must be refused if there is such a use.
pub fn cases(sample: &Sample, surroundings: Surroundings, random: &mut Random) -> Vec<Case> {
    let (Sample { of, values: [value, other], model, .. }, mut parts) = (sample, Parts::new());
    let mut refusals = Vec::new();
    test(&mut parts, "$", model.is_true);
    test(&mut parts, "(not $)", !model.is_true);
    test(&mut parts, "(and 1 (or 0 $))", model.is_true);
    test(&mut parts, "(default $ 0)", model.is_true);
    test(&mut parts, "(eq $ null)", model.is_nothing);
    // Handlebars enters a zero.
    let is_entered = model.is_true || surroundings.handlebars && model.whole == Some(0);
    add(&mut parts, "{{#with $}}Y{{else}}N{{/with}}", if is_entered { "Y" } else { "N" });
    match &model.text {
        Some(text) => printed(&mut parts, model, text, surroundings),
        None => refusals.push(("{{$}}", "cannot be printed")),
    }
    match &model.json {
        Some(json) => in_scripts(&mut parts, model, json),
        None => refusals.push(("<script>f({{$}})</script>", "cannot be written as JSON")),
    }
    match &model.items {
        Some(items) => as_collection(&mut parts, model, items),
        None if of.contains("json") => {}
        None => refusals.push(("{{#each $}}{{/each}}", "cannot loop over")),
    }
    as_arguments(&mut parts, model, surroundings);
    // A sample of the uses keeps the build short.
    parts.retain(|_| random.below(2) == 0);
    match model.equality {
        Equality::Refused => refusals.push(("{{eq $ other}}", "cannot be compared")),
        Equality::ByText => refusals.push(("{{eq $ other}}", "only by their printed text")),
        Equality::ByValue => compared(&mut parts),
    }

    let is_nested = random.below(2) == 0;
    let field =
        |name, of: &str, value: &str| Field { name, of: of.to_owned(), value: value.to_owned() };
    let fields = vec![
        match is_nested {
            true => field("outer", &format!("Outer<{of}>"), &format!("Outer {{ inner: {value} }}")),
            false => field("value", of, value),
        },
        field("same", of, value),
        field("other", of, other),
        field("list", &format!("Vec<{of}>"), &format!("vec![{value}]")),
        field("card", "Card", "Card"),
    ];
    let case = |template: &str, expected| Case {
        about: format!("{of} = {value} (T = {:?})", sample.parameter),
        surroundings,
        items: format!("struct Outer<V> {{ inner: V }} {}", sample.items),
        parameter: sample.parameter.clone(),
        fields: fields.clone(),
        template: template.replace('$', if is_nested { "outer.inner" } else { "value" }),
        expected,
    };

    let mut cases = vec![case(&joined(&parts), Expected::Parts(parts))];
    if !refusals.is_empty() {
        let (template, reason) = refusals[random.below(refusals.len())];
        cases.push(case(template, Expected::Refused(reason)));
    }
    cases
}

/// Each kind of date at an hour of one day, given in UTC.
const DATES: [(&str, Spell); 7] = [
    ("String", |hour| format!("\"2026-03-09T{}:00:00+01:00\".into()", hour + 1)),
    ("jiff::civil::DateTime", |hour| format!("\"2026-03-09T{hour}:00:00\".parse().unwrap()")),
    ("jiff::Timestamp", |hour| format!("\"2026-03-09T{hour}:00:00Z\".parse().unwrap()")),
    ("chrono::NaiveDateTime", |hour| format!("\"2026-03-09T{hour}:00:00\".parse().unwrap()")),
    ("chrono::DateTime<chrono::Utc>", |hour| {
        format!("\"2026-03-09T{hour}:00:00Z\".parse().unwrap()")
    }),
    ("chrono::DateTime<chrono::FixedOffset>", |hour| {
        format!("\"2026-03-09T{}:00:00+02:00\".parse().unwrap()", hour + 2)
    }),
    ("std::time::SystemTime", |hour| {
        format!(
            "chrono::DateTime::parse_from_rfc3339(\"2026-03-09T{hour}:00:00Z\").unwrap().into()"
        )
    }),
];

/// Each kind of date against another.
pub fn of_dates(surroundings: Surroundings, random: &mut Random) -> Vec<Case> {
    let case = |at: usize| {
        let kinds = [DATES[at], DATES[(at + 1 + random.below(DATES.len() - 1)) % DATES.len()]];
        let (hours, mut parts) = ([(); 2].map(|()| 12 + random.below(2)), Parts::new());
        test(&mut parts, "(eq a b)", hours[0] == hours[1]);
        test(&mut parts, "(lt a b)", hours[0] < hours[1]);
        test(&mut parts, "(gte a b)", hours[0] >= hours[1]);
        test(&mut parts, "(lte b a)", hours[0] >= hours[1]);
        add(&mut parts, "{{formatdate (default a \"2000-01-01\") \"d MMM\"}}", "9 Mar");
        let field = |name, at: usize| Field {
            name,
            of: kinds[at].0.to_owned(),
            value: kinds[at].1(hours[at]),
        };
        Case {
            about: format!("{} and {} at {hours:?}", kinds[0].0, kinds[1].0),
            surroundings,
            items: String::new(),
            parameter: None,
            fields: vec![field("a", 0), field("b", 1)],
            template: joined(&parts),
            expected: Expected::Parts(parts),
        }
    };
    (0..DATES.len()).map(case).collect()
}

/// Spells the date with this number in Rust.
type Spell = fn(usize) -> String;
