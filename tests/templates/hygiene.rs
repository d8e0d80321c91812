//! Generated code among a user's own items.

/// Items named like what generated code might declare or expect.
#[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
mod crowded {
    macro_rules! taken {
        ($($name:ident)*) => {$(struct $name;)*};
    }

    taken!(A B C L M N O P R T X LINE COLUMN REQUIRED OPTIONAL Plain Some None Option Sized);
    taken!(x r p0 context value);

    #[derive(spacebars::Template)]
    #[template(
        source = "{{#each words}}{{loud}}{{twice length}}{{#if gt length 1}}!{{/if}}{{startsWith 'a'}}{{/each}}"
    )]
    pub struct Page {
        pub words: [&'static str; 2],
    }

    #[spacebars::helpers]
    impl Page {
        fn loud(#[context] word: &str) -> String {
            word.to_uppercase()
        }

        fn twice(number: usize) -> usize {
            number * 2
        }

        fn starts_with(#[context] word: &str, start: char) -> bool {
            word.starts_with(start)
        }
    }
}

#[test]
fn a_users_items_do_not_disturb_generated_code() {
    assert_eq!(crowded::Page { words: ["ab", "c"] }.to_string(), "AB4!trueC2");
}
