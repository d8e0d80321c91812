//! No text makes parsing or lowering panic, and what is within the limits is accepted.

mod support;

use spacebars_syntax::{Dialect, decode, limits};
use support::compile;

/// Runs with as much stack as rustc gives a macro.
fn as_in_rustc(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(8 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn every_cut_of_a_varied_template_compiles_or_names_a_place() {
    let text = "<!DOCTYPE html><a é=\"{{#if (f 'é\\u00e9' \
                k=1)}}&amp;{{../x.[é]}}{{else}}b{{/if}}\" {{m}} href=/?{{q}}>é{{! c}}{{|</a>\n  \
                {{#each xs as |a b|~}}<script>'{{a}}'/é/</script>{{^}}{{> \
                self}}{{/each}}<!--é-->{{{{raw}}}}é{{{{/raw}}}}\\{{é}}{{#match s}}{{when A::B \
                c}}<style>a{b:url({{c}})}</style>{{/match}}{{#*inline 'p'}}é{{/inline}}{{#> \
                p}}{{/p}}";
    let cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    for dialect in [Dialect::Spacebars, Dialect::Handlebars] {
        assert_eq!(compile(&text.replace("{{|", ""), dialect), Ok(()));
        for pair in cuts.windows(2) {
            for cut in
                [&text[..pair[0]], &text[pair[0]..], &[&text[..pair[0]], &text[pair[1]..]].concat()]
            {
                assert!(
                    compile(cut, dialect).err().is_none_or(|error| error.starts_with("t:")),
                    "{cut}"
                );
            }
        }
    }
}

#[test]
fn the_deepest_nesting_is_accepted_and_far_deeper_is_refused() {
    as_in_rustc(|| {
        let nested = |depth: usize| "{{#each a}}<b>".repeat(depth) + &"</b>{{/each}}".repeat(depth);
        let calls =
            |depth: usize| format!("{{{{f {}x{}}}}}", "(f ".repeat(depth), ")".repeat(depth));
        assert_eq!(
            compile(
                &nested(limits::NESTING).replacen("</b>", &(calls(limits::EXPRESSION) + "</b>"), 1),
                Dialect::Spacebars
            ),
            Ok(())
        );
        let chain = "{{#if a}}".to_owned() + &"{{else if a}}".repeat(100_000);
        for text in [nested(100_000), calls(100_000), chain, "<b>".repeat(100_000)] {
            assert!(compile(&text, Dialect::Spacebars).unwrap_err().contains("limit"));
        }
    });
}

#[test]
fn four_megabytes_compile_and_the_size_limit_is_stated() {
    let row = "<tr class=\"é {{kind}}\"><td>{{name}} &amp; some fixed words that pad this row out \
               to the length of a real one</td></tr>";
    assert_eq!(compile(&row.repeat((4 << 20) / row.len() + 1), Dialect::Spacebars), Ok(()));
    assert!(
        decode("t", &vec![b'a'; limits::FILE_SIZE + 1])
            .unwrap_err()
            .contains("larger than the limit of 16 MB")
    );
}

#[test]
fn paths_through_many_sections_cannot_explode() {
    as_in_rustc(|| {
        let text = "{{#a}}".repeat(60) + "{{" + &"../".repeat(30) + "x}}" + &"{{/a}}".repeat(60);
        assert!(compile(&text, Dialect::Handlebars).unwrap_err().contains("limit"));
    });
}

#[test]
fn broken_encodings_name_their_place() {
    assert!(decode("t", b"a\n\xC3\xA9\xFF").unwrap_err().starts_with("t:2:2: the byte 0xFF"));
    assert!(
        decode("t", b"\xFF\xFEa\0\0\xD8")
            .unwrap_err()
            .starts_with("t:1:2: the UTF-16 text holds half")
    );
    assert!(decode("t", b"\xFF\xFEa\0b").unwrap_err().contains("cut short"));
    assert!(decode("t", b"\xFF\xFE\0\0").unwrap_err().contains("UTF-32"));
}
