//! No data changes a page's structure or runs script, whatever the template.
//!
//! Templates are composed at random and compiled in a crate of their own. Each that is accepted is
//! rendered with harmless and with hostile values, and real parsers must see the same in both.
//! Some values are awaited by a `#let`, and a fragment is also rendered and judged alone.
//!
//! `SEED` picks the templates, `ROUNDS` runs that many batches, and `CHECKOUT` tests other source.

mod browser;
mod compose;
mod program;
#[path = "../../../tests/support/random.rs"]
mod random;
#[path = "../support/scratch.rs"]
mod scratch;
mod xml;

use browser::Page;
use random::Random;

const BATCH: usize = 500;

/// Whole attacks, beside the pieces that `Random::hostile` joins.
const ATTACKS: &[&str] = &[
    "pwned()",
    "0;pwned()",
    "{pwned()}",
    "';pwned();'",
    "\";pwned();\"",
    "\npwned()//",
    "*/pwned()/*",
    "\\",
    "' onerror='pwned()",
    "\" onerror=\"pwned()",
    "a onerror=pwned() b",
    "javascript:pwned()",
    " JaVa\tScript:pwned()",
    "script:pwned()",
    "javascript",
    "#106;avascript:pwned()",
    "106;avascript:pwned()",
    "colon;pwned()",
    "/noscript",
    "script",
    "--",
    "]]",
    "<img src onerror=pwned()>",
    "\",\"admin\":\"1",
    "js:pwned()",
    "a&admin=1",
    "[pwned()]",
    "init",
    "hx-on:click",
];

/// What is wrong with the pages of one template. The first page is the harmless one.
fn fault(pages: &[Option<String>]) -> Option<String> {
    let harmless = pages[0].as_ref()?;
    let expected = Page::read(harmless);
    pages[1..].iter().flatten().find_map(|hostile| {
        let difference = Page::read(hostile).difference_from(&expected)?;
        Some(format!("{difference}\n  harmless {harmless:?}\n  hostile  {hostile:?}"))
    })
}

#[test]
fn hostile_values_leave_the_structure_alone() {
    let mut faults = Vec::new();
    for seed in scratch::seeds(1) {
        let mut random = Random(seed);
        let mut cases: Vec<_> = (0..BATCH).map(|_| compose::case(&mut random)).collect();
        // In a quarter of them, the values come from a translator or through a message.
        for (first, tag) in [(0, r#"{{t "said"}}"#), (1, r#"{{t "quoted" u=u}}"#)] {
            for case in cases.iter_mut().skip(first).step_by(8) {
                case.main = case.main.replace("{{u}}", tag);
            }
        }
        let mut values = vec!["word".to_owned()];
        values.extend(ATTACKS.iter().map(|attack| attack.to_string()));
        values.extend((0..16).map(|_| random.hostile() + "x"));
        let rendered = program::render("html", &cases, &values);
        println!("seed {seed}: {} of {BATCH} templates were accepted", rendered.len());
        assert!(rendered.len() > BATCH / 3, "too few templates are left to prove anything");
        for (at, branches) in rendered {
            let found = branches.iter().find_map(|pages| fault(pages));
            faults.extend(found.map(|fault| format!("seed {seed}, {:?}\n  {fault}", cases[at])));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n\n"));
}

#[test]
fn the_judge_sees_each_kind_of_difference() {
    for (harmless, hostile) in [
        ("<p title=a>", "<p title=a b>"),
        ("<a href=a>", "<a href=' Java&Tab;Script:a'>"),
        ("<script>f('a')</script>", "<script>f(''+'')</script>"),
        (
            "<script type=text/babel><p>a</p></script>",
            "<script type=text/babel><p>{a}</p></script>",
        ),
        ("<script type=text/plain>f(a)</script>", "<script type=text/plain>f(pwned())</script>"),
        ("<script type=text/template><b></script>", "<script type=text/template><b id></script>"),
        ("<b onclick=a>", "<b onclick=a()>"),
        ("<iframe srcdoc=a>", "<iframe srcdoc='<b>'>"),
        ("<noscript><b>", "<noscript><b><b>"),
        ("<b x-data='{a: 1}'>", "<b x-data='{a: 1, b: 2}'>"),
        ("<b hx-vals='\"a\": 1'>", "<b hx-vals='\"a\": 1, \"b\": 2'>"),
        ("<b hx-get='/?a=1'>", "<b hx-get='/?a=1&b=2'>"),
        ("<b hx-confirm=a>", "<b hx-confirm=js:a>"),
        ("<b hx-trigger=a>", "<b hx-trigger=a[b]>"),
        ("<b x-a=pwned()>", "<b x-init=pwned()>"),
        ("<!--[if mso]><b><![endif]-->", "<!--[if mso]><b id><![endif]-->"),
    ] {
        let expected = Page::read(harmless);
        assert_eq!(Page::read(harmless).difference_from(&expected), None);
        assert!(Page::read(hostile).difference_from(&expected).is_some(), "{hostile}");
    }
}
