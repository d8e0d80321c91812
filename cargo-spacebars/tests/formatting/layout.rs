//! What a formatted template looks like.

use crate::assert_formats;

#[test]
fn elements_and_blocks_are_indented() {
    let cases = [
        (
            "list.html",
            "\n<ul>  \n{{#each a}}\n\t<li>{{b}}</li>\n\n\n   {{else}}\n<li>None</li>\n{{/each}}\
             \n </ul>\n\n",
            Some(
                "<ul>\n  {{#each a}}\n    <li>{{b}}</li>\n\n  {{else}}\
                 \n    <li>None</li>\n  {{/each}}\n</ul>\n",
            ),
        ),
        (
            "rows.html",
            "<ul>\n{{#*fragment \"rows\"}}\n<li>a</li>\n{{/fragment}}\n</ul>\n",
            Some("<ul>\n  {{#*fragment \"rows\"}}\n    <li>a</li>\n  {{/fragment}}\n</ul>\n"),
        ),
        (
            "tracked.html",
            "<ul>\n{{#*tracked a  b=c }}\n<li>{{b}}</li>\n{{/tracked}}\n</ul>\n",
            Some("<ul>\n  {{#*tracked a b=c}}\n    <li>{{b}}</li>\n  {{/tracked}}\n</ul>\n"),
        ),
        (
            "match.html",
            "{{#match a}}\n{{when Some b}}\n{{b}}\n{{else}}none\n{{/match}}\n",
            Some("{{#match a}}\n  {{when Some b}}\n    {{b}}\n  {{else}}none\n{{/match}}\n"),
        ),
        (
            "meteor.html",
            "<template name=\"a\"><b>x</b>\n<i>y</i></template><template name=\"b\">z</template>\n",
            Some(
                "<template name=\"a\">\n  <b>x</b>\n  <i>y</i>\n</template>\n\
                 <template name=\"b\">z</template>\n",
            ),
        ),
        (
            "spread.html",
            "<div><h1>A</h1>{{#if a}}<p>B</p>\n<p>C</p>{{/if}}</div>",
            Some("<div>\n  <h1>A</h1>\n  {{#if a}}\n    <p>B</p>\n    <p>C</p>\n  {{/if}}\n</div>"),
        ),
        (
            "open.hbs",
            "<ul>\n<li>a\n<li>b\n</ul>\n<div>\n{{#if a}}\n<div>\n{{/if}}\nc\n{{#if a}}\n</div>\n\
             {{/if}}\n</div>\n",
            Some(
                "<ul>\n  <li>a\n  <li>b\n</ul>\n<div>\n  {{#if a}}\n    <div>\n  {{/if}}\
                 \n  c\n  {{#if a}}\n    </div>\n  {{/if}}\n</div>\n",
            ),
        ),
        ("short.html", "<ul><li><b>{{first}}{{last}}</b> x</li></ul>\n", None),
    ];
    assert_formats("fmt_indented", "", &cases);
}

#[test]
fn the_spaces_in_tags_are_tidied() {
    let cases = [
        (
            "tags.html",
            "{{ a  ( b  'c  d' )  e = [f g] }}{{{~ x ~}}}{{>p}}{{# each  l as | i j | }}\
             {{ else  if z }}{{/ each }}",
            "{{a (b 'c  d') e=[f g]}}{{{~x~}}}{{> p}}{{#each l as |i j|}}{{else if z}}{{/each}}",
        ),
        (
            "start.html",
            "<a  href = \"{{ u }}  x\"\n  {{ more }} ><br /></a >{{!  note  }}",
            "<a href=\"{{u}}  x\" {{more}}><br /></a>{{!  note  }}",
        ),
        (
            "block.hbs",
            "<b>{{#>frame  a=1 }}{{#*inline  \"t\" }}{{/inline}}{{/frame}}{{^ x }}{{/x}}</b>",
            "<b>{{#> frame a=1}}{{#*inline \"t\"}}{{/inline}}{{/frame}}{{^x}}{{/x}}</b>",
        ),
        (
            "fragment.html",
            "{{#* fragment  \"a\" }}{{#let b = c}}{{#if @pending  \"b\"}}x{{/if}}{{/let}}{{/fragment}}",
            "{{#*fragment \"a\"}}{{#let b=c}}{{#if @pending \"b\"}}x{{/if}}{{/let}}{{/fragment}}",
        ),
        (
            "slots.html",
            "{{#a}}{{#* fill  \"b\"  c = 1 as | x |}}{{#*slot \"d\"  x }}{{/slot}}{{/fill}}{{/a}}",
            "{{#a}}{{#*fill \"b\" c=1 as |x|}}{{#*slot \"d\" x}}{{/slot}}{{/fill}}{{/a}}",
        ),
        ("a.html", "{{> Template.contentBlock }}", "{{> Template.contentBlock}}"),
        ("frame.hbs", "<b>{{> @partial-block }}</b>", "<b>{{> @partial-block}}</b>"),
        ("component.html", "{{> button  \"Save\" wide = true}}", "{{> button \"Save\" wide=true}}"),
        ("title.html", "<title> {{ a }}  b\n</title>", "<title> {{a}}  b\n</title>"),
        (
            "when.html",
            "{{#match a}}{{when  A::B|A::C }}{{when A::D  to=x}}{{/match}}",
            "{{#match a}}{{when A::B | A::C}}{{when A::D to=x}}{{/match}}",
        ),
    ];
    let cases = cases.map(|(name, text, tidy)| (name, text, Some(tidy)));
    assert_formats("fmt_tidied", "struct Data { x: bool }", &cases);
}

#[test]
fn long_tags_are_wrapped() {
    let long = "x".repeat(90);
    let link = format!("<a href=\"/\" title=\"{long}\">Home</a>");
    let wrapped_link = format!("<a\n  href=\"/\"\n  title=\"{long}\"\n>Home</a>");
    let call = format!("{{{{#card id=(a b=1) title=\"{long}\" as |c|}}}}\n<p>x</p>\n{{{{/card}}}}");
    let wrapped_call = format!(
        "{{{{#card\n  id=(a b=1)\n  title=\"{long}\"\n  as |c|\n}}}}\n  <p>x</p>\n{{{{/card}}}}"
    );
    let cases = [
        ("card.html", "{{> Template.contentBlock}}", None),
        ("link.html", &*link, Some(&*wrapped_link)),
        ("call.html", &*call, Some(&*wrapped_call)),
        (
            "branches.hbs",
            "<input a {{#if b}}\nc\n{{else}}\nd\n{{/if}}>",
            Some("<input\n  a\n  {{#if b}}\n    c\n  {{else}}\n    d\n  {{/if}}\n>"),
        ),
    ];
    assert_formats("fmt_wrapped", "", &cases);
}

#[test]
fn white_space_is_not_added_where_it_could_show() {
    let long = "x".repeat(100);
    let texts = [
        ("inline.html", format!("<b>{long}</b><i>{{{{first}}}}{{{{last}}}}</i>")),
        ("may_be_empty.html", format!("<p class=\"{long}\">{{{{a}}}}</p>")),
        ("open_cell.hbs", "<table>\n  <tr>\n    <td></tr>\n</table>".to_owned()),
        ("no_content.html", format!("{{{{#frame title=\"{long}\"}}}}{{{{/frame}}}}")),
        ("returns.hbs", "<div>\r<p>a</p><p>b</p>\r</div>".to_owned()),
        ("moved.html", "a<table>b<tr><td>c</td></tr></table>\n".to_owned()),
        ("hidden.html", "a<div hidden>b</div>c<dialog>d</dialog>e\n".to_owned()),
        // On lines of their own, the tags would take the line break between the words with them.
        ("standalone.hbs", format!("a{{{{#if b}}}}<hr id=\"{long}\">{{{{/if}}}}\nc")),
        ("joined.hbs", "<b>\n  {{#each a}}\n{{b}}{{/each}}</b>".to_owned()),
    ];
    let cases = texts.each_ref().map(|(name, text)| (*name, text.as_str(), None));
    assert_formats("fmt_joined", "", &cases);
}

#[test]
fn a_partial_is_indented_only_if_that_cannot_show() {
    let cases = [
        ("word.hbs", "<b>a</b>", None),
        ("spaced.hbs", "\u{a0}<hr>", None),
        ("twice.hbs", "<b>\n  {{> word}}\n{{> spaced}}\n  </b>", None),
        ("code.hbs", "<pre>a\nb</pre>\n", None),
        ("outer.hbs", "<div>{{> code}}</div>\n", None),
        (
            "page.hbs",
            "<div>\n{{> word}}\n{{> word}}\n<hr>\n{{> outer}}\n<hr>\n {{> unknown}}\n</div>\n",
            Some(
                "<div>\n  {{> word}}\n{{> word}}\n  <hr>\n{{> outer}}\n  <hr>\n {{> unknown}}\n\
                 </div>\n",
            ),
        ),
    ];
    assert_formats("fmt_partials", "", &cases);
}

#[test]
fn the_manual_shows_a_true_example() {
    let blocks = include_str!("../../../docs/editors.md").split("```html\n").skip(1);
    let blocks: Vec<_> = blocks.filter_map(|block| block.split("```").next()).collect();
    let cases = [("a.html", blocks[0], Some(blocks[1])), ("b.html", blocks[2], None)];
    assert_formats("fmt_manual", "", &cases);
}
