//! Newcomers' mistakes, each under plain cargo and under `cargo spacebars`.
//!
//! `gallery/shown` holds both outputs of each. `TRYBUILD=overwrite` renews them.

mod project;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Output;

use cargo_metadata::Message;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use project::Project;

/// Each template, the line that is to blame, and a part of the fix.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    ("misspelt_field", "misspelt_field.html:1", "did you mean `title`"),
    ("misspelt_method", "misspelt_method.html:2", "did you mean `total_price`"),
    ("misspelt_nested_field", "misspelt_nested_field.html:2", "did you mean `first_name`"),
    ("misspelt_in_partial", "card.html:2", "did you mean `city`"),
    ("misspelt_with_long_names", "parts/customer_shipping_address_summary_card.html:1",
        "did you mean `postal_code`"),
    ("root_field_in_loop", "root_field_in_loop.html:2", "@root.title"),
    ("private_field", "private_field.html:2", "make it `pub`"),
    ("private_method", "private_method.html:2", "pub fn salt"),
    ("too_few_arguments", "too_few_arguments.html:2", "arguments after it"),
    ("misspelt_method_with_arguments", "misspelt_method_with_arguments.html:2",
        "did you mean `can`"),
    ("field_of_a_list", "field_of_a_list.html:2", "#each"),
    ("argument_of_wrong_type", "argument_of_wrong_type.html:2", "pass a value of that type"),
    ("too_many_arguments", "too_many_arguments.html:2", "1 required"),
    ("unknown_helper", "unknown_helper.html:2", "#[spacebars::helper]"),
    ("unknown_keyword", "unknown_keyword.html:2", "a keyword names"),
    ("each_over_no_list", "each_over_no_list.html:2", "`#with` takes one value"),
    ("unprintable_value", "unprintable_value.html:2", "give it `Display`"),
    ("future_in_condition", "future_in_condition.html:2", ".await"),
    ("misspelt_variant", "misspelt_variant.html:2", "did you mean `Open`"),
    ("missing_variant", "missing_variant.html:2", "{{when"),
    ("misspelt_constant", "misspelt_constant.html:2", "did you mean `Shut`"),
    ("missing_partial", "missing_partial.html:2", "did you mean `card`"),
    ("unclosed_element", "unclosed_element.html:3", "add `</div>`"),
    ("unclosed_block", "unclosed_block.html:2", "add `{{/if}}`"),
    ("operator", "operator.html:2", "gt"),
    ("method_that_changes", "method_that_changes.html:2", "fn advance(&self)"),
    ("method_without_self", "method_without_self.html:2", "fn version(&self)"),
    ("missing_argument", "missing_argument.html:2", "in its place"),
    ("argument_by_value", "argument_by_value.html:2", "take `&gallery::User`"),
    ("call_without_parentheses", "call_without_parentheses.html:2", "needs parentheses"),
    ("helper_as_argument", "helper_as_argument.html:2", "(shout …)"),
    ("variant_in_quotes", "variant_in_quotes.html:2", "Status::Open`"),
    ("variant_without_path", "variant_without_path.html:2", "`Status::Open`"),
    ("misspelt_helper", "misspelt_helper.html:2", "did you mean `shout`"),
    ("unwrap", "unwrap.html:2", "is its content"),
    ("unimported_component", "unimported_component.html:2", "use gallery::kit::badge;"),
    ("component_by_its_struct", "component_by_its_struct.html:2", "use gallery::kit::badge;"),
    ("component_as_element", "component_as_element.html:2", "{{> badge"),
    ("unimported_helper", "unimported_helper.html:2", "use gallery::kit::whisper;"),
    ("unimported_trait", "unimported_trait.html:2", "use gallery::kit::Named;"),
    ("unimported_trait_with_arguments", "unimported_trait_with_arguments.html:2",
        "use gallery::kit::Named;"),
    ("page_method_in_loop", "page_method_in_loop.html:2", "@root.totalPrice"),
    ("page_call_in_loop", "page_call_in_loop.html:2", "@root.labelOf"),
    ("name_without_its_item", "name_without_its_item.html:2", "`u.city`"),
    ("item_without_a_name", "item_without_a_name.html:2", "as |u|"),
    ("range", "range.html:2", "range 1 count"),
    ("tuple_in_loop", "tuple_in_loop.html:2", "users as |u i|"),
    ("as_without_bars", "as_without_bars.html:2", "#each u in users"),
    ("format", "format.html:2", "format!(\"{value:.2}\")"),
    ("svelte_block", "svelte_block.html:2", "{{#if count}}"),
    ("tag_in_string", "tag_in_string.html:2", "(concat \"Near \" title)"),
    ("strftime", "strftime.html:2", "yyyy-MM-dd"),
    ("operator_word", "operator_word.html:2", "and count title"),
    ("field_with_arguments", "field_with_arguments.html:2", "concat a b"),
    ("later_printed", "later_printed.html:2", "{{#let name=field}}"),
    ("later_in_condition", "later_in_condition.html:2", "{{#let name=field}}"),
    ("later_in_loop", "later_in_loop.html:2", "{{#let name=field}}"),
    ("later_with_a_step", "later_with_a_step.html:2", "{{#let name=field}}"),
    ("later_as_argument", "later_as_argument.html:2", "{{#let name=field}}"),
    ("later_of_a_helper", "later_of_a_helper.html:2", "in a field"),
    ("pending_outside_let", "pending_outside_let.html:2", "{{#let name=value}}"),
    ("pending_misspelt_name", "pending_misspelt_name.html:2", "did you mean `user`"),
    ("pending_without_quotes", "pending_without_quotes.html:2", "@pending \"user\""),
    ("fragment_without_star", "fragment_without_star.html:2", "{{#*fragment"),
];

fn errors(output: &Output) -> BTreeMap<String, Vec<Diagnostic>> {
    assert_eq!(output.status.code(), Some(101), "{}", String::from_utf8_lossy(&output.stderr));
    let mut errors: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for message in Message::parse_stream(output.stdout.as_slice()) {
        if let Message::CompilerMessage(found) = message.unwrap()
            && found.message.level == DiagnosticLevel::Error
        {
            errors.entry(found.target.name).or_default().push(found.message);
        }
    }
    errors
}

#[test]
fn each_mistake_is_one_error_on_its_line_with_a_fix() {
    let project = Project::new("gallery");
    let gallery = Path::new("tests/gallery");
    for file in walkdir::WalkDir::new(gallery.join("templates"))
        .into_iter()
        .flatten()
        .filter(|entry| entry.path().is_file())
    {
        project.write(file.path().strip_prefix(gallery).unwrap(), fs::read(file.path()).unwrap());
    }
    let manifest = fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", manifest + "[features]\ndefault = [\"spacebars/dates\"]\n");
    project.write("src/lib.rs", include_str!("gallery/model.rs"));
    for &(name, ..) in MISTAKES {
        project.write(
            format!("src/bin/{name}.rs"),
            include_str!("gallery/page.rs").replace("MISTAKE", name),
        );
    }
    let arguments = ["check", "--keep-going", "--message-format=json"];
    let plain = errors(&project.run("cargo", &arguments));
    let ours = errors(&project.spacebars(&arguments));
    let mut faults = Vec::new();
    for &(name, line, fix) in MISTAKES {
        let shown = |errors: &[Diagnostic]| {
            errors.iter().filter_map(|error| error.rendered.clone()).collect::<String>()
        };
        let plain_text = shown(&plain[name]);
        let our_text = shown(&ours[name]);
        let both = format!("$ cargo check\n{plain_text}$ cargo spacebars check\n{our_text}");
        // rustc may name a file of this machine's, to which it wrote a long type.
        let is_portable =
            |line: &&str| !line.contains(".long-type-") && !line.contains("`--verbose`");
        let both: String = both.split_inclusive('\n').filter(is_portable).collect();
        let snapshot = gallery.join(format!("shown/{name}.txt"));
        if std::env::var("TRYBUILD").is_ok_and(|mode| mode == "overwrite") {
            fs::write(&snapshot, &both).unwrap();
        }
        let error = &ours[name][0];
        let in_words = line.rsplit('/').next().unwrap().replace(".html:", "_html_");
        let span = error.spans.iter().find(|span| span.is_primary).unwrap();
        let checks = [
            (plain[name].len() == 1 && ours[name].len() == 1, "is not one error"),
            (
                plain_text.contains(line) || plain_text.replace("_line_", "_").contains(&in_words),
                "has no position under plain cargo",
            ),
            (
                format!("{}:{}", span.file_name, span.line_start) == format!("templates/{line}"),
                "is on another line",
            ),
            (
                error.children.iter().any(|child| {
                    child.level == DiagnosticLevel::Help && child.message.contains(fix)
                }),
                "lacks its fix",
            ),
            (
                !our_text.contains("__") && !our_text.contains("spacebars_"),
                "shows an internal name",
            ),
            (
                fs::read_to_string(&snapshot).is_ok_and(|recorded| recorded == both),
                "differs from its snapshot",
            ),
        ];
        faults.extend(
            checks
                .iter()
                .filter(|(holds, _)| !holds)
                .map(|(_, fault)| format!("{name} {fault}:\n{both}")),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
