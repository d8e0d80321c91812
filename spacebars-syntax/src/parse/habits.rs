//! What to write in place of an expression of Rust or of another template language.

/// By what they start with. The first that fits counts.
#[rustfmt::skip]
const OPERATORS: [(&[&str], &str); 11] = [
    (&["==", "!=", ">", "< ", "<="], "there are no operators: write `eq a b`, `ne a b`, `lt a b` or `gt a b`"),
    (&["&&", "||"], "there are no operators: write `and a b` or `or a b`"),
    (&["&"], "an argument is borrowed where it needs to be: leave the `&` out"),
    (&["!("], "there are no macros: `concat` joins texts, and a helper can do more"),
    (&["!"], "there are no operators: write `not a`, or use `{{#unless}}`"),
    (&["()"], "a method is called without parentheses, as in `{{items.len}}`"),
    (&[","], "arguments are separated by spaces"),
    (&["??"], "write `default value fallback`"),
    (&["? "], "there are no operators: write `if condition a b`"),
    (&["?"], "a `Result` or an `Option` is looked through: leave the `?` out"),
    (&["+", "-", "*", "/", "%"], "there are no operators: write `add a b`, `sub a b`, `mul a b`, `div a b` or `mod a b`"),
];

fn is_of_path(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '@')
}

/// The help for a tag that reads well as far as `before`, and then has `rest`.
pub(super) fn help(before: &str, rest: &str) -> Option<String> {
    let value = &before[before.trim_end_matches(is_of_path).len()..];
    if before.split_whitespace().take(3).skip(1).any(|word| word == "let") {
        return Some("an `Option` is its content: write `{{#if value}}{{value}}{{/if}}`, or `{{#match value}}{{when Some x}}…{{else}}…{{/match}}`".to_owned());
    }
    if let Some((index, _)) = rest.strip_prefix('[').and_then(|inside| inside.split_once(']')) {
        return Some(match index.trim_matches(['"', '\'']) {
            key if key != index || key.parse::<u64>().is_ok() => {
                format!("put a dot before it: `{value}.[{key}]`")
            }
            key => format!("write `(lookup {value} {key})`, or `{value}.[0]` for a fixed place"),
        });
    }
    if let Some(filter) = rest.strip_prefix('|').filter(|after| !after.starts_with('|')) {
        let name = filter.trim_start().split(|c| !is_of_path(c)).next().unwrap_or_default();
        return Some(match name {
            "safe" => format!(
                "there are no filters: write `{{{{{{{value}}}}}}}` for markup that you trust"
            ),
            "e" | "escape" => {
                "there are no filters, and every value is escaped: leave it out".to_owned()
            }
            "length" | "len" => format!("there are no filters: write `{value}.length`"),
            _ => format!(
                "there are no filters: put the helper first, as in `{{{{{name} {value}}}}}`"
            ),
        });
    }
    let (_, help) =
        OPERATORS.iter().find(|(starts, _)| starts.iter().any(|start| rest.starts_with(start)))?;
    Some((*help).to_owned())
}
