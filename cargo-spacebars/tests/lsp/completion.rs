//! What is offered, in the broken text that one has while typing.

use crate::editor::{Editor, covered, port};

const PAGE: &str = "templates/port.html";
const LATER: &str = "templates/arrivals.html";
const ROOT: &str = "berths deed flagship fleet model page pair pilot tab title year";
const SHIP: &str = "captain crew id is_late name status";
const PERSON: &str = "[homePort] greeting name type";
const TEXT: &str = "is_empty len length to_lowercase to_uppercase trim";

/// The blocks around a path, what closes them, the start of the path, and what can follow that.
const DATA: &[(&str, &str, &str, &str)] = &[
    ("", "", "", ROOT),
    ("", "", "flagship.", SHIP),
    ("", "", "model.", "hull"),
    ("", "", "title.", TEXT),
    ("", "", "flagship.name.", TEXT),
    ("", "", "flagship.captain.", "[homePort] greeting is_none is_some name type"),
    ("", "", "fleet.", "first is_empty last len length"),
    ("", "", "fleet.[0].", SHIP),
    ("", "", "page.", "first"),
    ("", "", "page.first.status.", ""),
    ("", "", "pilot.", "[0] [homePort] name type"),
    (
        "{{#match pilot}}{{when Ok one}}",
        "{{else}}{{/match}}",
        "one.",
        "[0] [homePort] greeting name type",
    ),
    ("", "", "pair.", "[0] [1]"),
    ("", "", "pair.[0].", PERSON),
    ("", "", "pair.[1].", "title"),
    ("", "", "tab.", "flash invalid"),
    ("", "", "tab.invalid.", ""),
    ("", "", "deed.", "is_signed"),
    ("", "", "deed.owner.", ""),
    ("", "", "nothing.", ""),
    ("", "", "Role::", "Role::Cook Role::Pilot Role::USUAL"),
    ("{{#each fleet}}", "{{/each}}", "", "captain crew id is_late name status year"),
    ("{{#each fleet}}", "{{/each}}", "this.", SHIP),
    ("{{#each fleet}}", "{{/each}}", "../model.", "hull"),
    ("{{#each fleet}}", "{{/each}}", "@root.model.", "hull"),
    ("{{#each fleet}}", "{{/each}}", "@", "first index key last root"),
    ("{{#each fleet}}{{else}}", "{{/each}}", "", ROOT),
    ("", "", "@", "root"),
    ("{{#each ship in berths}}", "{{/each}}", "ship.", SHIP),
    ("{{#each flagship.crew as |one|}}", "{{/each}}", "one.", PERSON),
    ("{{#with flagship.captain}}", "{{/with}}", "", "[homePort] greeting name type year"),
    (
        "{{#let a=flagship.captain}}",
        "{{/let}}",
        "a.",
        "[homePort] greeting is_none is_some name type",
    ),
    ("{{#with a=model b=1}}", "{{/with}}", "", "a b year"),
    ("{{#let a=model}}{{#let model=flagship}}", "{{/let}}{{/let}}", "model.", SHIP),
    ("{{#let a=(default page.first flagship)}}", "{{/let}}", "a.", SHIP),
    ("{{#let a=(lookup fleet 1)}}", "{{/let}}", "a.", SHIP),
    ("{{#let a=(pick fleet)}}", "{{/let}}", "a.name.", TEXT),
    ("{{#let a=\"text\"}}", "{{/let}}", "a.", TEXT),
    ("{{#rows fleet}}", "{{/rows}}", "", "captain crew id is_late name status year"),
    ("{{#rows fleet}}{{#table rows=@root.fleet}}", "{{/table}}{{/rows}}", "this.", SHIP),
    ("{{#eq 1 2}}", "{{/eq}}", "", ROOT),
    ("{{#layout}}{{#*fill \"foot\"}}", "{{/fill}}{{/layout}}", "", ROOT),
    (
        "{{#table rows=fleet}}{{#*fill \"column\" label=\"A\" as |row|}}",
        "{{/fill}}{{/table}}",
        "row.",
        SHIP,
    ),
    (
        "{{#match flagship.status}}{{when Status::Diverted by=who}}",
        "{{else}}{{/match}}",
        "who.",
        PERSON,
    ),
    ("{{#with page.first}}", "{{/with}}", "", "captain crew id is_late name status year"),
    ("{{#match page.first}}{{when Some one}}", "{{else}}{{/match}}", "one.", SHIP),
    ("{{#match page.first}}{{when Some one}}", "{{else}}{{/match}}", "one.name.", TEXT),
];

#[test]
fn data_is_offered_and_rustc_accepts_all_of_it() {
    let mut editor = Editor::new(port("data"));
    let mut all = editor.read(PAGE);
    let mut wrong = Vec::new();
    for (opening, closing, path, expected) in DATA {
        let offers = editor.offers(PAGE, &format!("<p>{opening}<b>{{{{#if (not {path}‸</p>"));
        if offers != *expected {
            wrong.push(format!("{opening}{path} gives {offers}"));
        }
        let start = if path.ends_with("::") { "" } else { path };
        for offer in offers.split_whitespace() {
            all += &format!("{opening}{{{{#if (not {start}{offer})}}}}{{{{/if}}}}{closing}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    editor.project.write(PAGE, all);
    let checked = editor.project.spacebars(&["check"]);
    assert!(checked.status.success(), "{}", String::from_utf8_lossy(&checked.stderr));
    editor.quit();
}

const TAGS: &[(&str, &str, &str)] = &[
    (PAGE, "{{#with model}}{{‸", "hull pick shorten year"),
    (PAGE, "{{#with model}}{{#*tracked hull ‸}}", "hull year"),
    (PAGE, "{{#*tracked model}}{{‸", "model pick shorten year"),
    (PAGE, "{{#*tracked ship=model}}{{ship.‸}}{{/tracked}}", "hull"),
    (PAGE, "{{#with model}}{{{hu‸}}}", "hull pick shorten year"),
    (PAGE, "{{#with model}}{{#if ‸}}", "hull pick shorten year"),
    (PAGE, "{{flagship.‸", "captain carries crew id is_late name status"),
    (PAGE, "<a href=\"/{{model.‸\">{{title}}</a>", "hull"),
    (PAGE, "{{#if a ==}}{{/if}}{{/each}}<b {{broken \n {{model.h‸ll}}", "hull"),
    (PAGE, "{{#each fleet as |}}{{‸", ""),
    (PAGE, "{{#with model}}{{shorten \"a\" ‸}}", "hull length= mark= year"),
    (PAGE, "{{shorten title mark=\"…\" ‸", "length="),
    (PAGE, "{{shorten title l‸=3}}", "length mark"),
    (PAGE, "{{#with model}}{{shorten mark=‸", "hull year"),
    (PAGE, "{{#table rows=fleet ‸}}{{/table}}", "striped="),
    (PAGE, "{{> ‸", "arrivals badge layout mail partials/line parts/row port quay table unused"),
    (PAGE, "{{> parts/‸}}", "arrivals badge layout mail partials/line parts/row port quay unused"),
    (PAGE, "{{#layout}}{{#*fill \"‸", "foot"),
    (PAGE, "{{#table rows=fleet}}{{#*fill \"‸\"}}{{/fill}}{{/table}}", "caption column"),
    (PAGE, "{{#table rows=fleet}}{{#*fill \"column\" label=\"A\" ‸", "class="),
    (PAGE, "{{#table rows=fleet}}{{#*fill \"column\" label=model.‸", "hull"),
    (PAGE, "{{#match flagship.status}}{{when ‸", "Status::Diverted Status::Due Status::Late"),
    (
        PAGE,
        "{{#match flagship.status}}{{when Status::Due | Status::L‸}}",
        "Status::Diverted Status::Due Status::Late",
    ),
    (PAGE, "{{#match flagship.status}}{{when Status::Diverted ‸", "by= port="),
    (PAGE, "{{#match flagship.captain}}{{when ‸", "None Some"),
    (PAGE, "<a {{on \"click\" ‸>", "admit"),
    (PAGE, "<a {{on \"click\" admit once=true ‸}}>", "confirm= debounce= from= key= throttle="),
    (PAGE, "{{#each ‸ in fleet}}", ""),
    (PAGE, "{{! model.‸ }}", ""),
    (PAGE, "<!-- {{model.‸ -->", ""),
    (PAGE, "{{title}} model.‸", ""),
    (PAGE, "{{#with model}}{{#*fragment \"a\"}}{{not ‸}}{{/fragment}}", "hull year"),
    (LATER, "{{next.‸", ""),
    (LATER, "{{#let a=next}}{{a.‸", "hull"),
    (LATER, "{{#let a=last}}{{a.‸", "hull is_none is_some"),
    (LATER, "{{#let a=due}}{{#if @pending}}{{else}}{{#each a}}{{this.‸", "hull"),
    (LATER, "{{#let a=due}}{{#if @‸", "pending rejected resolved root"),
    (LATER, "{{#let a=due}}{{#each b in a}}{{#let c=next}}{{#if @pending \"‸", "a c"),
    // A partial gets what all of its callers have, and every argument that one of them passes.
    ("templates/layout.html", "{{not ‸", "title year"),
    ("templates/parts/row.html", "{{this.‸", "captain carries crew id is_late name status"),
    ("templates/small.html", "<template name=\"badge\">{{not ‸", "ship text year"),
    ("templates/small.html", "<template name=\"badge\">{{ship.name.‸</template>", TEXT),
    ("templates/new.html", "{{#each one in all}}{{not ‸", "one year"),
    (
        "templates/mail.hbs",
        "{{#ship}}{{#is_late}}{{not ‸",
        "captain crew id is_late name status year",
    ),
    (
        "templates/mail.hbs",
        "{{#*inline \"own\"}}{{/inline}}{{#with ship}}{{> ‸",
        "arrivals badge layout line mail own parts/row port quay table unused",
    ),
    ("templates/partials/line.hbs", "{{not ‸", "captain crew id is_late name note status year"),
    ("kit/templates/table.html", "{{#each Template.slots.‸", "column"),
    ("kit/templates/table.html", "{{#each one in Template.slots.column}}{{one.‸", "class label"),
];

#[test]
fn each_part_of_a_tag_has_its_offers() {
    let mut editor = Editor::new(port("tags"));
    let mut wrong = Vec::new();
    for (file, text, expected) in TAGS {
        let offers = editor.offers(file, text);
        if offers != *expected {
            wrong.push(format!("{text} gives {offers}"));
        }
        editor.close(file);
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    editor.quit();
}

#[test]
fn built_in_names_are_offered_where_they_can_stand() {
    let mut editor = Editor::new(port("fixed"));
    let mut offers = |text: &str, label: &str| {
        let list = editor.ask("completion", PAGE, text);
        list["items"].as_array().unwrap().iter().any(|item| item["label"] == label)
    };
    assert!(offers("{{#‸", "each") && offers("{{#‸", "rows") && offers("{{#‸", "layout"));
    assert!(offers("{{#‸", "*tracked") && offers("{{#‸", "*fragment"));
    assert!(offers("{{#if (‸", "eq") && !offers("{{eq ‸", "eq") && !offers("{{#‸", "title"));
    assert!(offers("<a id={{title}} {{‸", "on") && !offers("<a>{{‸", "on"));
    assert!(!offers("<a title=\"{{‸", "on") && offers("<a {{on \"‸", "click"));
    editor.quit();
}

#[test]
fn an_offer_replaces_the_word_that_was_begun() {
    let mut editor = Editor::new(port("ranges"));
    for (text, begun) in [
        ("🚢\r\n🚢 {{flagship.na‸", "na"),
        ("\u{feff}{{> parts/r‸", "parts/r"),
        ("{{#layout}}{{#*fill \"fo‸\"}}", "fo"),
        ("{{#match flagship.status}}{{when Status::D‸", "Status::D"),
    ] {
        let list = editor.ask("completion", PAGE, text);
        assert_eq!(covered(text, &list["items"][0]["textEdit"]["range"]), begun);
    }
    editor.quit();
}

#[test]
fn the_index_follows_the_disk() {
    let mut editor = Editor::new(port("disk"));
    let mut after = |file: &str, text: &str, typed: &str, expected: &str| {
        editor.project.write(file, text);
        let has_it = |_| {
            let is_right = editor.offers(PAGE, typed) == expected;
            std::thread::sleep(std::time::Duration::from_millis(if is_right { 0 } else { 100 }));
            is_right
        };
        assert!((0..100).any(has_it), "{text}");
    };
    let kit = "kit/src/lib.rs";
    after(kit, "pub struct Ship { pub keel: u8 }", "{{model.‸", "keel");
    after(kit, "pub struct Ship { pub mast: ", "{{model.‸", "keel");
    after(kit, "mod inner; pub use inner::Boat as Ship;", "{{model.‸", "");
    after("kit/src/inner.rs", "pub struct Boat { pub oar: u8 }", "{{model.‸", "oar");
    after(
        kit,
        "pub use self::Ship; pub type A = A; #[path = \"lib.rs\"] mod again;",
        "{{model.‸",
        "",
    );
    let twice = "#[cfg(a)] pub struct Ship { pub a: u8 } #[cfg(b)] pub struct Ship { pub b: u8 }";
    after(kit, "pub struct Ship { pub keel: u8 }", "{{model.‸", "keel");
    after(kit, twice, "{{model.‸", "");

    // Each import has eight variants, whose ways would be 8 to the power of the hops.
    let variants = |path: &str| format!("#[cfg(any())] pub use {path};").repeat(8);
    let hidden = "mod all { pub mod Ship { pub struct Ship { pub sail: u8 } } } use all::*;";
    after(kit, &(variants("Ship::Ship") + hidden), "{{model.‸", "sail");
    let hop = |at| format!("mod m{at} {{ {} }}", variants(&format!("crate::m{}::Ship", at + 1)));
    let chain: String = (0..14).map(hop).collect();
    let ends = "pub use m0::Ship; mod m14 { pub struct Ship { pub helm: u8 } }";
    after(kit, &(chain + ends), "{{model.‸", "helm");
    after("templates/frame.html", "{{#*slot \"top\"}}{{/slot}}", "{{#frame}}{{#*fill \"‸", "top");
    editor.quit();
}
