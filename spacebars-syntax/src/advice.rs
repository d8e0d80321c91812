//! What to write in place of a word that means something in another language.

use spacebars_shared::builtins::{BUILTINS, Builtin};

use crate::{nearest, snake_case};

/// How to format a number or pad a text, for which the language has nothing.
pub(crate) fn on_format(value: &str, specification: &str) -> String {
    // Python's formats end in the value's type.
    let specification = specification.trim_start_matches(',').trim_end_matches(['f', 'd', 's']);
    let parameter = match specification {
        _ if specification.contains('?') => "impl std::fmt::Debug",
        _ if specification.contains('.') => "f64",
        _ if specification.ends_with(['x', 'X', 'b', 'o']) => "u64",
        _ => "impl std::fmt::Display",
    };
    format!(
        "write `{{{{formatted {value}}}}}`, with a helper: `#[spacebars::helper] fn \
         formatted(value: {parameter}) -> String {{ format!(\"{{value:{specification}}}\") }}`"
    )
}

/// What the author most likely meant by `word`, if it starts or ends a block in another language.
pub fn on_keyword(word: &str) -> Option<&'static str> {
    Some(match word {
        "else" => "write `{{else}}`, with no `#` and no end of its own",
        "elseif" | "elsif" | "elif" => "write `{{else if condition}}`",
        "for" | "foreach" | "forEach" | "each" | "while" => {
            "a loop is written `{{#each item in items}}…{{/each}}`"
        }
        "unless" => "a block starts with a `#`: `{{#unless condition}}…{{/unless}}`",
        "with" => "a block starts with a `#`: `{{#with value}}…{{/with}}`",
        "let" | "set" | "const" | "var" | "assign" => "write `{{#let name=value}}…{{/let}}`",
        "match" | "switch" | "case" | "when" => {
            "write `{{#match value}}{{when Status::Late days}}…{{else}}…{{/match}}`, where a \
             `when` has no `#` and no end of its own"
        }
        "include" | "partial" | "render" | "import" => "a template is included as `{{> name}}`",
        "extends" => "put the page between `{{#layout}}` and `{{/layout}}`, by the layout's name",
        "slot" | "fill" | "block" => {
            "a layout's slot is `{{#*slot \"name\"}}`, and its caller fills it with `{{#*fill \
             \"name\"}}`"
        }
        "fragment" => "a fragment starts with `#*`: `{{#*fragment \"name\"}}…{{/fragment}}`",
        "tracked" => "a tracked block starts with `#*`: `{{#*tracked rows}}…{{/tracked}}`",
        "await" => "`{{#let name=value}}…{{/let}}` awaits a `Later`",
        "end" | "endif" | "endfor" | "endeach" | "endblock" | "endmatch" => {
            "a block ends with its own name, as in `{{/if}}` and `{{/each}}`"
        }
        _ => return None,
    })
}

/// What the author most likely meant by the unknown helper `name`, if the language has that.
pub fn on_unknown_helper(name: &str) -> Option<String> {
    let advice = match name {
        _ if let Some(advice) = on_keyword(name) => advice,
        "@i" | "@idx" | "@ix" | "@count" | "@counter" | "@num" | "@number" | "@position" => {
            "did you mean `@index`?"
        }
        "format" => "`concat` joins texts; for more, write a helper",
        "safe" | "raw" | "html" => "three braces print markup that you trust: `{{{value}}}`",
        "on" => {
            "a binding stands among attributes, with its event in quotes, and its action and the \
             arguments without quotes or parentheses: `<button {{on \"click\" remove id}}>`"
        }
        _ => {
            let near = nearest(name, BUILTINS.iter().map(|builtin| builtin.name));
            return Some(format!(
                "did you mean the built-in `{}`?",
                near.filter(|_| name.len() > 2)?
            ));
        }
    };
    Some(advice.to_owned())
}

/// What the author most likely meant by `name` at the start of a path, if the data lacks it.
pub fn on_unknown_name(name: &str) -> Option<String> {
    let advice = match name {
        "self" | "props" => "the data context is called `this`, and can be left out",
        "loop" | "forloop" | "index" => {
            "a loop sets `@index`, which counts from 0, and `@first` and `@last`"
        }
        "and" | "or" | "not" => "the helper comes first, as in `and a b` and `(not a)`",
        "True" | "False" => "write `true` or `false`",
        "None" | "nil" | "none" => "nothing is written `null`; to test for it, use `#if`",
        "children" | "yield" => "a block's content is included as `{{> Template.contentBlock}}`",
        // Handlebars reads `price:.2` as a path.
        _ if let Some(value) = name.strip_suffix(':') => return Some(on_format(value, ".2")),
        _ if name.starts_with(char::is_uppercase) => {
            "a variant or a constant is written with its path, as in `Role::Admin`"
        }
        _ => on_keyword(name).filter(|_| name.starts_with("end") && name != "end")?,
    };
    Some(advice.to_owned())
}

/// How to write `left word right`, if `word` is an operator of another language.
pub(crate) fn on_operator_word(left: &str, word: &str, right: &str) -> Option<String> {
    Some(match word {
        "and" | "or" | "eq" | "ne" | "lt" | "lte" | "gt" | "gte" | "mod" | "contains" => {
            format!("a helper's name comes first: `{word} {left} {right}`")
        }
        "in" => format!("write `contains {right} {left}`"),
        "not" => format!("a helper's name comes first, as in `not (contains list {left})`"),
        "is" => format!("test the value itself, as in `{{{{#if {left}}}}}`, or compare with `eq`"),
        "if" => format!("write `if {right} {left} otherwise`"),
        "of" => format!("a loop is written `{{{{#each {left} in {right}}}}}`"),
        "as" => format!("numbers need no cast; to name a value, write `{{{{#let name={left}}}}}`"),
        _ => return None,
    })
}

/// How to use a component in place of the element `name`, if that looks like one of JSX's.
pub(crate) fn on_component_element(name: &str) -> Option<String> {
    let is_capitalised = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let helper = snake_case(name.rsplit('.').next()?);
    (is_capitalised && !name.contains(['-', ':']) && Builtin::named(&helper).is_none()).then(|| {
        format!(
            "a component or a template is included as `{{{{> {helper} name=value}}}}`, or put \
             around content as `{{{{#{helper} name=value}}}}…{{{{/{helper}}}}}`"
        )
    })
}

/// The fields of strftime, then of Moment, each with ours.
#[rustfmt::skip]
const DATE_FIELDS: [(&str, &str); 36] = [
    ("%Y", "yyyy"), ("%y", "yy"), ("%m", "MM"), ("%-m", "M"), ("%B", "MMMM"), ("%b", "MMM"),
    ("%h", "MMM"), ("%d", "dd"), ("%-d", "d"), ("%e", "d"), ("%A", "dddd"), ("%a", "ddd"),
    ("%H", "HH"), ("%-H", "H"), ("%k", "H"), ("%I", "hh"), ("%-I", "h"), ("%l", "h"), ("%M", "mm"),
    ("%S", "ss"), ("%p", "tt"), ("%z", "zzz"), ("%:z", "zzz"), ("%.3f", ".fff"), ("%%", "'%'"),
    ("%F", "yyyy-MM-dd"), ("%D", "MM/dd/yy"), ("%T", "HH:mm:ss"), ("%R", "HH:mm"),
    ("YYYY", "yyyy"), ("YY", "yy"), ("Y", "yyyy"), ("Do", "d"), ("DD", "dd"), ("D", "d"),
    ("A", "tt"),
];

/// Our spelling of `pattern`, if it is one of strftime or of Moment.
pub(crate) fn date_pattern(pattern: &str) -> Option<String> {
    let is_strftime = pattern.contains('%');
    let fields = DATE_FIELDS.iter().filter(|(theirs, _)| theirs.contains('%') == is_strftime);
    let mut ours = String::new();
    let mut rest = pattern;
    while let Some(first) = rest.chars().next() {
        let letters = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
        let (length, piece) = match fields.clone().find(|(theirs, _)| rest.starts_with(theirs)) {
            Some((theirs, field)) => (theirs.len(), (*field).to_owned()),
            None if first == '%' => return None,
            None if is_strftime && letters > 0 => (letters, format!("'{}'", &rest[..letters])),
            None => (first.len_utf8(), first.to_string()),
        };
        ours += &piece;
        rest = &rest[length..];
    }
    let is_right = spacebars_shared::date_pattern::parts(&ours).all(|part| part.is_ok());
    is_right.then_some(ours)
}

#[cfg(test)]
mod tests {
    #[test]
    fn date_patterns_are_respelled() {
        let ours = super::date_pattern;
        assert_eq!(ours("%-d %B %Y at %H:%M").unwrap(), "d MMMM yyyy 'at' HH:mm");
        assert_eq!(ours("DD.MM.YYYY h:mm A").unwrap(), "dd.MM.yyyy h:mm tt");
        assert_eq!((ours("%j"), ours("yyyy QQ")), (None, None));
    }
}
