//! Meteor files, and files as people save them.

use spacebars::Template;

spacebars::check!("templates/tests/site");
#[expect(deprecated, reason = "it warns of what a derive would refuse")]
mod blaze {
    spacebars::check!("templates/tests/blaze.html");
}
spacebars::check!("templates/blog");

#[test]
fn heads_and_bodies_join_into_one_page() {
    #[derive(Template)]
    #[template(path = "tests/site")]
    struct Site {
        theme: &'static str,
    }
    let expected = "<!DOCTYPE html><html><head><meta charset=\"utf-8\"><title>Site</title></head>\
                    <body class=\"dark\" lang=\"en\">libdeep<p>main</p><template id=\"native\">x</template></body></html>";
    assert_eq!(Site { theme: "dark" }.to_string(), expected);
}

#[test]
fn one_template_of_a_file_or_folder() {
    assert_eq!(
        html!(path = "tests/site/main.html", name = "content"),
        "<p>main</p><template id=\"native\">x</template>"
    );
    assert_eq!(html!(path = "tests/site", name = "far"), "anywhere");
    assert_eq!(html!("<template name='only'>\n  {{name}}\n</template>", name = "data"), "data");
    assert_eq!(
        html!("<template id='row'>{{n}}</template>", n = 1),
        "<template id=\"row\">1</template>"
    );
}

#[test]
fn marks_line_endings_and_odd_paths() {
    let name = "Åse";
    assert_eq!(html!(path = "tests/saved/bom-crlf.html"), "<p>é\nÅse</p>\n");
    assert_eq!(html!(path = "tests/saved/utf16-le.html"), "<p>é😀\nÅse</p>");
    assert_eq!(html!(path = "tests/saved/utf16-be.html"), "<p>é😀\nÅse</p>");
    assert_eq!(html!(path = "tests/saved/Mail with spaces.HBS"), "é\r\nfalse Åse\r\n");
}
