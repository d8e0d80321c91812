//! What to write in place of a tag that does not parse, since it follows another language.

use crate::advice;

/// How far the end of the tag is looked for.
const LONGEST: usize = 300;

/// Each operator with its helper. The first that fits counts.
#[rustfmt::skip]
const OPERATORS: [(&str, &str); 17] = [
    ("===", "eq"), ("!==", "ne"), ("==", "eq"), ("!=", "ne"), (">=", "gte"), ("<=", "lte"),
    (">", "gt"), ("<", "lt"), ("&&", "and"), ("||", "or"), ("??", "default"), ("+", "add"),
    ("-", "sub"), ("*", "mul"), ("/", "div"), ("%", "mod"), ("~", "concat"),
];

/// Other signs, each with the mistake and its fix. The first that fits counts.
#[rustfmt::skip]
const SIGNS: [(&str, &str, &str); 11] = [
    ("{", "a tag cannot stand inside another tag",
        "leave its braces out, as in `label=title`, and put a call in parentheses"),
    ("!(", "there are no macros", "`concat` joins texts, and a helper can do more"),
    ("!", "there is no operator `!`", "write `not a`, or use `{{#unless}}`"),
    ("->", "there is no operator `->`", "write a dot, as in `user.name`"),
    ("? ", "there is no operator `?`", "write `if condition a b`"),
    ("?", "there is no operator `?`", "a `Result` or an `Option` is looked through: leave it out"),
    ("&", "there is no operator `&`", "an argument is borrowed where it needs to be: leave it out"),
    ("*", "there is no operator `*`", "references and pointers are looked through: leave it out"),
    (",", "a comma cannot stand here", "arguments are separated by spaces"),
    (";", "a tag holds no statements", "leave the `;` out"),
    ("`", "there are no template strings", "`concat \"text \" value` joins texts"),
];

/// What is wrong, and the fix.
pub(super) type Habit = (String, String);

fn habit(message: impl Into<String>, help: impl Into<String>) -> Option<Habit> {
    Some((message.into(), help.into()))
}

fn is_of_path(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '@')
}

fn first_word(text: &str) -> &str {
    text.split(|c| !is_of_path(c)).next().unwrap_or_default()
}

fn last_word(text: &str) -> &str {
    text.rsplit(|c| !is_of_path(c)).next().unwrap_or_default()
}

/// `text` with a `'` for each byte of its strings, so that signs are found only outside them.
fn masked(text: &str) -> String {
    let mut quote = None;
    let mask = |c: char| {
        let was_inside = quote.is_some();
        quote = match quote {
            Some(open) => (c != open).then_some(open),
            None => matches!(c, '"' | '\'').then_some(c),
        };
        if was_inside || quote.is_some() { "'".repeat(c.len_utf8()) } else { c.to_string() }
    };
    text.chars().map(mask).collect()
}

/// A tag without its braces.
struct Faulty<'a> {
    text: &'a str,
    masked: &'a str,
    /// What the parser could read, and what it could not.
    before: &'a str,
    rest: &'a str,
}

/// The habit behind the tag that starts `text`, at whose byte `at` the parser stopped.
pub(super) fn find(text: &str, at: usize) -> Option<Habit> {
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let masked = masked(text);
    let start = text.len() - text.trim_start_matches(['{', '~', ' ']).len();
    let end = masked[..masked.find("}}")?].trim_end_matches(['~', ' ']).len();
    let tag = Faulty {
        text: text.get(start..end)?,
        masked: masked.get(start..end)?,
        before: text.get(start..at)?,
        rest: text.get(at..end)?,
    };
    // The braces that were found belong to a later tag.
    if tag.masked.contains("{{") && !tag.rest.starts_with('{') {
        return None;
    }
    let rules = [
        Faulty::whole_tag,
        Faulty::loop_names,
        Faulty::range,
        Faulty::filter,
        Faulty::call,
        Faulty::index,
        Faulty::colon,
        Faulty::operator,
    ];
    rules.iter().find_map(|rule| rule(&tag))
}

impl Faulty<'_> {
    fn whole_tag(&self) -> Option<Habit> {
        let text = self.masked;
        let words: Vec<&str> = text.split_whitespace().take(3).collect();
        if text.starts_with("//") || text.starts_with("/*") || text.ends_with('#') {
            habit("this is no comment here", "write `{{! like this }}`")
        } else if text.starts_with("- ") || text.ends_with(" -") {
            habit("`-` does not trim whitespace here", "write `~`, as in `{{~title~}}`")
        } else if text.starts_with(":else") || text.starts_with("else #") {
            habit(
                "an `else` takes no `:` and no `#`",
                "write `{{else}}` or `{{else if condition}}`",
            )
        } else if text.starts_with('>') && text.ends_with('/') {
            habit("an inclusion does not close itself", "leave the `/` out")
        } else if words.iter().skip(1).any(|word| *word == "let") {
            habit(
                "there is no `if let`",
                "an `Option` is its content: write `{{#if value}}{{value}}{{/if}}`, or `{{#match \
                 value}}{{when Some x}}…{{else}}…{{/match}}`",
            )
        } else if text.contains("=>") {
            habit(
                "there are no closures, and no arms with `=>`",
                "loop with `{{#each item in items}}`, and start a branch of `#match` with `{{when \
                 Status::Open}}`",
            )
        } else if self.before.is_empty()
            && text.starts_with(|c: char| c == '\'' || c.is_numeric())
            && !self.text.contains(|c| "+-*/%<>=|~".contains(c))
            && !text.contains("..")
        {
            habit("a tag starts with a name, and this is a value", "write it without braces")
        } else {
            None
        }
    }

    /// `#each (i, user) in users` and `#each users as user, i`
    fn loop_names(&self) -> Option<Habit> {
        let (word, head) = self.text.split_once(' ')?;
        if !["#each", "#for", "for"].contains(&word) {
            return None;
        }
        let is_svelte = !head.contains(" in ") && !head.contains(" of ");
        let (names, items) = match is_svelte {
            true => head.split_once(" as ").map(|(items, names)| (names, items))?,
            false => head.split_once(" in ").or(head.split_once(" of "))?,
        };
        let is_tuple = !is_svelte || names.starts_with(['(', '[']);
        let words = names.split(|c| !is_of_path(c)).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.collect();
        let items = ["()", ".enumerate", ".entries", ".items", ".iter", "&"]
            .iter()
            .fold(items.trim().to_owned(), |items, noise| items.replace(noise, ""));
        let items = if items.chars().all(is_of_path) { &items } else { "items" };
        match words[..] {
            _ if names.contains('{') => habit(
                "a loop cannot take its item apart",
                format!("write `{{{{#each {items}}}}}`, inside which the item's fields are names"),
            ),
            [first, second, ..] if names.contains(',') => {
                let (item, key) = if is_tuple { (second, first) } else { (first, second) };
                habit(
                    "a loop's names are written between bars, with the item first",
                    format!(
                        "write `{{{{#each {items} as |{item} {key}|}}}}` for an item and its \
                         index or key; read a tuple's parts as `{item}.[0]` and `{item}.[1]`"
                    ),
                )
            }
            _ => None,
        }
    }

    /// `1..n` and `0..=3`
    fn range(&self) -> Option<Habit> {
        let is_operand = |c: char| c.is_alphanumeric() || matches!(c, '_' | '=' | ')');
        let dots = self.masked.match_indices("..").map(|(at, _)| at).find(|&at| {
            let after = &self.masked[at + 2..];
            self.masked[..at].ends_with(is_operand) && !self.masked[..at].ends_with('=')
                || after.starts_with(|c: char| c.is_numeric() || c == '=')
        })?;
        if self.rest.starts_with('[') {
            return habit("there are no slices", "write a helper or a method that gives the part");
        }
        let after = self.text[dots..].trim_start_matches('.');
        let start = last_word(self.text[..dots].trim_end());
        let start = if matches!(start, "" | "in" | "each") { "0" } else { start };
        let end =
            Some(first_word(after.trim_start_matches(['=', ' ']))).filter(|end| !end.is_empty());
        let end = match (end.unwrap_or("end"), after.starts_with('=')) {
            (end, true) if let Ok(last) = end.parse::<u64>() => (u128::from(last) + 1).to_string(),
            (end, true) => format!("(add {end} 1)"),
            (end, false) => end.to_owned(),
        };
        habit(
            "there is no `..` for ranges",
            format!("write `range {start} {end}`, as in `{{{{#each i in range {start} {end}}}}}`"),
        )
    }

    /// `title | truncate(10)`
    fn filter(&self) -> Option<Habit> {
        let filter = self.rest.strip_prefix('|').filter(|after| !after.starts_with('|'))?.trim();
        let value = last_word(self.before.trim_end());
        let name = first_word(filter);
        let arguments = filter[name.len()..].split('|').next().unwrap_or_default().trim();
        let arguments = spaced(arguments.trim_start_matches([':', '(']).trim_end_matches(')'));
        let call = format!("{name} {value} {}", arguments.trim());
        let help = match name {
            "safe" | "raw" => format!("write `{{{{{{{value}}}}}}}` for markup that you trust"),
            "e" | "escape" => "every value is escaped: leave it out".to_owned(),
            "length" | "len" | "count" | "size" => format!("write `{value}.length`"),
            "upper" | "lower" => format!("call the method: `{value}.to_{name}case`"),
            "trim" => format!("call the method: `{value}.trim`"),
            _ => format!("put the helper first, as in `{{{{{}}}}}`", call.trim_end()),
        };
        habit("there are no filters", help)
    }

    /// `user.can("read")` and `items.len()`
    fn call(&self) -> Option<Habit> {
        let mut parentheses = self.masked.match_indices('(').map(|(at, _)| at);
        let open = parentheses.find(|&at| self.masked[..at].ends_with(is_of_path))?;
        if open > self.before.len() {
            return None;
        }
        let name = last_word(&self.text[..open]);
        let mut depth = 0;
        let length = self.masked[open..].find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        })?;
        match spaced(&self.text[open + 1..open + length]).trim() {
            "" => habit("a method is called without parentheses", format!("write `{name}`")),
            arguments => habit(
                "arguments follow a name with spaces, and no parentheses or commas",
                format!("write `{name} {arguments}`, in parentheses if it is an argument itself"),
            ),
        }
    }

    /// `users[0]`
    fn index(&self) -> Option<Habit> {
        let (index, _) = self.rest.strip_prefix('[')?.split_once(']')?;
        let value = last_word(self.before);
        let help = match index.trim_matches(['"', '\'']) {
            key if key != index || key.parse::<u64>().is_ok() => {
                format!("put a dot before it: `{value}.[{key}]`")
            }
            key => format!("write `(lookup {value} {key})`, or `{value}.[0]` for a fixed place"),
        };
        habit("brackets cannot follow a name directly", help)
    }

    /// `price:.2` and `label: "text"`
    fn colon(&self) -> Option<Habit> {
        let after = self.rest.strip_prefix(':')?.trim();
        let name = last_word(self.before.trim_end());
        if !after.starts_with(['"', '\''])
            && (after.len() < 2 || !after.starts_with(char::is_alphabetic))
        {
            let help = advice::on_format(name, after);
            return habit(format!("a tag takes no format such as `:{after}`"), help);
        }
        let help = match self.before.trim() == name {
            true => {
                "there are no objects; write an attribute as text, as in `style=\"top: {{y}}\"`"
            }
            false => "write `name=value`",
        };
        habit(format!("a `:` cannot give `{name}` a value"), help)
    }

    fn operator(&self) -> Option<Habit> {
        let left = last_word(self.before.trim_end());
        let has_left = !self.before.trim_end().ends_with(['#', '='])
            && !matches!(left, "if" | "unless" | "in")
            && !self.before.is_empty();
        let operator = OPERATORS.iter().find(|(sign, _)| self.rest.starts_with(sign));
        if let Some((sign, helper)) = operator.filter(|_| has_left && !self.rest.starts_with("->"))
        {
            let after = &self.rest[sign.len()..];
            if *sign == "-"
                && self.before.ends_with(is_of_path)
                && after.starts_with(char::is_alphabetic)
            {
                let help = "a name with a hyphen needs brackets in Spacebars, as in \
                            `[first-name]`; to subtract, write `sub a b`";
                return habit("there is no operator `-`", help);
            }
            let right = after.trim();
            let is_plain = |text: &str| {
                !text.is_empty() && masked(text).chars().all(|c| is_of_path(c) || c == '\'')
            };
            let operands = match is_plain(left) && is_plain(right) {
                true => format!("{left} {right}"),
                false => "a b".to_owned(),
            };
            let helper =
                if *sign == "+" && right.starts_with(['"', '\'']) { "concat" } else { helper };
            return habit(
                format!("there is no operator `{sign}`"),
                format!("write `{helper} {operands}`, in parentheses if it is an argument itself"),
            );
        }
        if self.rest.starts_with('-') && !self.rest.starts_with("->") {
            return habit("there is no operator `-`", "write `sub 0 value`");
        }
        if self.before.ends_with('#') {
            return None;
        }
        let (_, message, help) = SIGNS.iter().find(|(sign, ..)| self.rest.starts_with(sign))?;
        habit(*message, *help)
    }
}

/// `arguments` without the commas between them.
fn spaced(arguments: &str) -> String {
    let masked = masked(arguments);
    let is_kept = |&(at, _): &(usize, char)| !masked[at..].starts_with(", ");
    let spaced = |(at, c): (usize, char)| if masked[at..].starts_with(',') { ' ' } else { c };
    arguments.char_indices().filter(is_kept).map(spaced).collect()
}
