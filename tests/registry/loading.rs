//! Adding, replacing, checking and rendering.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use spacebars::{ErrorKind, Registry};

use crate::{shown, with};

fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("registry").join(name);
    fs::remove_dir_all(&folder).ok();
    for (path, text) in files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    folder
}

#[test]
fn a_replacement_shows_in_its_callers_unless_it_breaks_them() {
    let mut registry =
        with(&[("page.hbs", "{{> top}}{{this}}</div>"), ("partials/top.hbs", "<div>")]);
    let before = registry.clone();
    registry.add("partials/top.hbs", "<div id=a>").unwrap();
    for (name, broken, start) in [
        ("partials/top.hbs", "\n{{#if a}}", "partials/top.hbs:2:1:"),
        ("partials/top.hbs", "<div><span>", "page.hbs:1:"),
        ("page.hbs", "<div>", "page.hbs:1:1:"),
        ("new.html", "<div>", "new.html:1:1:"),
    ] {
        let error = registry.add(name, broken).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Template && error.to_string().starts_with(start),
            "{error}"
        );
    }
    assert_eq!(registry.render("page.hbs", &1).unwrap(), "<div id=a>1</div>");
    assert_eq!(before.render("page.hbs", &1).unwrap(), "<div>1</div>");
    assert_eq!(registry.names().collect::<Vec<_>>(), ["page.hbs", "partials/top.hbs"]);
    assert!(
        registry.remove("page.hbs")
            && !registry.contains("page.hbs")
            && !registry.remove("page.hbs")
    );
    assert!(
        before.render("page", &1).unwrap_err().to_string().ends_with("did you mean `page.hbs`?")
    );
}

#[test]
fn reloading_follows_the_files_and_keeps_their_order() {
    let defaults = folder(
        "defaults",
        &[("mail/a.hbs", "a{{> b}}{{> c}}"), ("b.hbs", "b"), ("notes.txt", "{{")],
    );
    let theme = folder("theme", &[("b.hbs", "B")]);
    let mut registry = with(&[("c.hbs", "c")]);
    [&defaults, &theme].into_iter().for_each(|folder| registry.add_folder(folder).unwrap());
    assert_eq!(registry.render("mail/a.hbs", &()).unwrap(), "aBc");
    for (path, text) in [
        (defaults.join("b.hbs"), "hidden"),
        (theme.join("c.hbs"), "C"),
        (defaults.join("mail/a.hbs"), "{{"),
    ] {
        fs::write(path, text).unwrap();
    }
    assert!(registry.reload().unwrap_err().to_string().starts_with("mail/a.hbs:1:3:"));
    assert_eq!(registry.render("mail/a.hbs", &()).unwrap(), "aBC");
    registry.add_file("b.hbs", defaults.join("b.hbs")).unwrap();
    assert_eq!(registry.render("mail/a.hbs", &()).unwrap(), "ahiddenC");
    assert_eq!(registry.add_folder(theme.join("nowhere")).unwrap_err().kind(), ErrorKind::Io);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(defaults.join("b.hbs"), theme.join("link.hbs")).unwrap();
        assert!(
            Registry::new()
                .add_folder(&theme)
                .unwrap_err()
                .to_string()
                .contains("leads out of its folder")
        );
    }
}

#[test]
fn a_check_finds_every_problem_without_data() {
    let mut registry = with(&[
        ("one.hbs", "{{#if a}}{{> rwo}}{{/if}}\n{{shout a}}{{> row}}"),
        ("two.hbs", "<p>{{> row}}{{> end}}"),
        ("open.hbs", "<div>"),
        ("row.hbs", "{{eq a}}"),
        ("end.hbs", "</p>"),
        ("many.html", "<template name=a></template><template name=b>{{> c}}</template>"),
    ]);
    let problems = registry.check();
    let mut positions: Vec<_> =
        problems.iter().map(|problem| problem.position().unwrap()).collect();
    positions.sort();
    assert_eq!(
        positions,
        ["many.html:1:50", "one.hbs:1:14", "one.hbs:2:3", "open.hbs:1:1", "row.hbs:1:3"],
        "{problems:#?}"
    );
    assert!(problems.iter().any(|problem| problem.to_string().ends_with("did you mean `row`?")));
    ["one.hbs", "open.hbs", "many.html"]
        .into_iter()
        .for_each(|name| assert!(registry.remove(name)));
    registry.add("row.hbs", "{{eq a 1}}").unwrap();
    assert!(registry.check().is_empty());
}

#[test]
fn data_can_name_any_partial_and_it_is_escaped_for_its_place() {
    let registry = with(&[
        ("text.hbs", "{{@index}}{{word}}{{end}}{{@root.mark}}"),
        ("box.hbs", "[{{#each parts}}{{> (lookup this 'kind') end='.'}}{{/each}}]"),
        ("broken.hbs", "<div>"),
        ("page.hbs", "{{> box}}"),
    ]);
    let text = json!({"kind": "text", "word": "<"});
    let data = json!({"mark": "!", "parts": [text, {"kind": "box", "parts": [text, text]}]});
    let (expected, mut written) = ("[0&lt;.![0&lt;.!1&lt;.!]]", Vec::new());
    registry.write_to("page.hbs", &data, &mut written).unwrap();
    assert_eq!(String::from_utf8(written).unwrap(), expected);
    let error = registry.render("page.hbs", &json!({"parts": [{"kind": "broken"}]})).unwrap_err();
    assert_eq!(error.position(), Some("broken.hbs:1:1"));
    assert_eq!(registry.render("page.hbs", &data).unwrap(), expected);
    let link = json!({"kind": "text", "word": "javascript:go()"});
    assert_eq!(
        shown(&registry, "<a href=\"{{> (lookup this 'kind')}}\"></a>", &link),
        r#"<a href="about:invalid"></a>"#
    );
    let source = "{{#*inline 'own'}}own{{/inline}}{{#each this}}{{#> (concat this)}}other{{/undefined}}{{/each}}";
    assert_eq!(shown(&registry, source, &["own", "none"]), "ownother");
}

#[test]
fn a_source_a_part_and_a_page_can_be_rendered() {
    let registry = with(&[(
        "all.html",
        "<template name=a><b>{{this}}</b></template><template name=b></template>",
    )]);
    assert_eq!(registry.render_source("{{> a}}", &1).unwrap(), "<b>1</b>");
    let page = std::thread::spawn(move || registry.page("all.html#a", &2)).join().unwrap();
    assert_eq!(spacebars::template!("<p>{{page}}</p>").render().unwrap(), "<p><b>2</b></p>");
    assert_eq!(
        spacebars::template!("<svg>{{page}}</svg>").render().unwrap_err().kind(),
        ErrorKind::Markup
    );
    #[cfg(feature = "axum")]
    {
        use axum::response::IntoResponse;
        assert_eq!(page.into_response().headers()["content-type"], "text/html; charset=utf-8");
        assert_eq!(Registry::new().page("none.html", &()).into_response().status(), 500);
    }
}

#[test]
fn a_page_keeps_the_position_of_its_error() {
    let page = with(&[("sum.hbs", "\n{{add this 1}}")]).page("sum.hbs", &"one");
    let error = spacebars::template!("<p>{{page}}</p>").render().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Data, Some("sum.hbs:2:3")));
}

#[test]
fn a_page_does_not_hide_the_partial_of_its_name() {
    let registry = with(&[
        ("tag.hbs", "page {{> tag}}"),
        ("index.hbs", "{{> tag}}, {{> ./tag}}"),
        ("partials/tag.hbs", "partial"),
    ]);
    assert_eq!(registry.render("tag.hbs", &()).unwrap(), "page partial");
    assert_eq!(registry.render("index.hbs", &()).unwrap(), "partial, page partial");
}

#[test]
fn a_select_that_cannot_show_its_value_is_refused() {
    let mut registry = with(&[("end.hbs", "</select>"), ("note.hbs", "<!-- a -->")]);
    let mut options = spacebars::registry::Options::default();
    options.check_balance = false;
    registry.set_options(options);
    for (source, expected) in [
        ("{{a}}{{a}}<select value={{a}}>{{> end}}", "must end in the template where it starts"),
        ("<div><select value={{a}}></div>", "move its `</select>` here"),
        ("<!--[if mso]>{{> note}}<![endif]-->", "note.hbs:1:1: this comment would end"),
    ] {
        let error = shown(&registry, source, &json!({}));
        assert!(error.contains(expected) && error.contains(".hbs:1:"), "{error}");
    }
    assert_eq!(
        shown(&registry, "{{a}}{{a}}<select {{a}}>{{> end}}", &json!({})),
        "<select ></select>"
    );
}

#[test]
fn a_named_template_is_found_only_while_its_file_has_it() {
    let named = |name, text| format!("<template name={name}>{text}</template>");
    let mut registry = with(&[("page.html", "{{> sign}}"), ("a.html", &named("sign", "a"))]);
    assert!(registry.add("a.html", named("other", "{{#if}}")).is_err());
    assert_eq!(registry.render("page.html", &()).unwrap(), "a");
    registry.add("a.html", named("other", "a")).unwrap();
    registry.add("b.html", named("sign", "b")).unwrap();
    assert_eq!(registry.render("page.html", &()).unwrap(), "b");
    registry.remove("b.html");
    assert!(registry.check()[0].to_string().contains("no template named `sign`"));
}

#[test]
fn reloading_drops_what_is_gone_and_brings_back_what_that_hid() {
    let sign = "<template name=sign>s</template>";
    let lower = folder("lower", &[("b.hbs", "b"), ("old.html", sign)]);
    let upper = folder("upper", &[("a.hbs", "A"), ("b.hbs", "B"), ("c.txt", "C")]);
    let mut registry = with(&[("a.hbs", "a"), ("c.hbs", "c")]);
    [&lower, &upper].into_iter().for_each(|folder| registry.add_folder(folder).unwrap());
    registry.add_file("c.hbs", upper.join("c.txt")).unwrap();
    let page = |registry: &Registry| shown(registry, "{{> a}}{{> b}}{{> c}}", &());
    assert_eq!(page(&registry), "ABC");

    for name in ["a.hbs", "b.hbs", "c.txt"] {
        fs::remove_file(upper.join(name)).unwrap();
    }
    fs::rename(lower.join("old.html"), lower.join("new.html")).unwrap();
    registry.reload().unwrap();
    assert_eq!(page(&registry), "abc");
    assert_eq!(registry.render_source("{{> sign}}", &()).unwrap(), "s");
    assert!(!registry.contains("old.html"));

    fs::write(upper.join("a.hbs"), "A").unwrap();
    registry.reload().unwrap();
    assert_eq!(page(&registry), "Abc");
    fs::remove_dir_all(upper).unwrap();
    assert_eq!(registry.reload().unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(page(&registry), "abc");
}

#[test]
fn a_check_reports_a_step_out_of_the_outermost_context() {
    let mut registry = with(&[("row.html", "{{#each x in l}}[{{../n}}]{{/each}}")]);
    assert_eq!(registry.render("row.html", &json!({"l": [1], "n": 2})).unwrap(), "[]");
    let problems = registry.check();
    assert!(problems.len() == 1 && problems[0].to_string().contains("`..` leads out"));
    registry.add("page.html", "{{#with a}}{{> row}}{{../n}}{{/with}}").unwrap();
    assert!(registry.check().is_empty());
}

#[test]
fn errors_give_their_place_and_what_was_meant() {
    let file = folder("latin", &[("l.html", "")]).join("l.html");
    fs::write(&file, b"\ncaf\xE9").unwrap();
    let mut registry = with(&[("m.html", "<template name=hi></template>")]);
    let error = registry.add_file("l.html", file).unwrap_err();
    assert_eq!(error.position(), Some("l.html:2:4"));
    assert!(error.to_string().starts_with("l.html:2:4: the byte 0xE9"), "{error}");
    assert_eq!(registry.render_source("\u{feff}a", &()).unwrap(), "a");
    let error = registry.render("hi", &()).unwrap_err().to_string();
    assert!(error.ends_with("did you mean `m.html#hi`?"), "{error}");
    let error = shown(&registry, "{{#each l}}{{@idx}}{{/each}}", &json!({"l": [1]}));
    assert!(error.ends_with("did you mean `@index`?"), "{error}");
}
