//! Makes one pattern of a message, with the terms and messages that it refers to in their places.
//!
//! A term sees only its own arguments, which are literals. So its selectors are settled here.

use std::collections::BTreeMap;

use fluent_syntax::ast::{self, Expression, InlineExpression, PatternElement};
use fluent_syntax::unicode::unescape_unicode_to_string;
use spacebars_shared::fluent::{Locale, NumberFormat, Pattern, Selection, VariantKey};

use super::flaw::{Flaw, Spot, suggestion};
use super::indent;
use super::resource::{Definition, Resource};
use super::variants::counts;
use crate::{nearest, with_room};

/// How deep placeables and references may nest.
const DEPTH: usize = 32;
/// How large one message may be once it is expanded, in bytes.
const MESSAGE_SIZE: usize = 1 << 20;
/// The same for all of them together.
pub(super) const CATALOGUE_SIZE: usize = 128 << 20;
/// What a placeable or a variant counts for against those.
const PART_SIZE: usize = 64;
/// How many variables a message may have in all its languages. Each is found by a search.
const MOST_VARIABLES: usize = 100;
/// The most digits that `NUMBER` shows after the point.
const MOST_DIGITS: u8 = 20;
/// How many it shows at most unless it is told, as in JavaScript.
const USUAL_DIGITS: u8 = 3;

type Result<T> = std::result::Result<T, Box<Flaw>>;

/// The definitions of one language, by their keys.
pub(super) type Definitions<'s> = BTreeMap<String, Definition<'s>>;

/// What `$name` means.
#[derive(Clone, Copy)]
enum Variables<'a> {
    /// An argument of the template's `t`.
    OfMessage,
    /// One of these literals, which a term was given at this spot.
    OfTerm(&'a [(&'a str, String)], Spot),
}

#[derive(Clone, Copy)]
struct Within<'a> {
    resource: Resource<'a>,
    variables: Variables<'a>,
}

pub(super) struct Expander<'a, 's> {
    pub locale: &'a Locale,
    /// Those of the language, and then of its shorter tags.
    pub definitions: &'a [&'a Definitions<'s>],
    /// The message's variables, each where it is first used. All languages add to one list.
    pub variables: &'a mut Vec<(String, Spot)>,
    /// The keys that have been referred to.
    pub referred: Vec<&'a str>,
    /// The definitions that are being expanded, outermost first.
    pub open: Vec<&'a Definition<'s>>,
    pub depth: usize,
    pub size: usize,
}

fn text(text: impl Into<String>) -> Pattern {
    Pattern::Text(text.into().into())
}

/// Adds `part` to `parts`, with neighbouring texts as one.
fn append(parts: &mut Vec<Pattern>, part: Pattern) {
    match (parts.last_mut(), part) {
        (Some(Pattern::Text(last)), Pattern::Text(more)) => last.to_mut().push_str(&more),
        (_, Pattern::Parts(inner)) => inner.iter().for_each(|part| append(parts, part.clone())),
        (_, part) => parts.push(part),
    }
}

impl<'a, 's> Expander<'a, 's> {
    pub fn message(&mut self, definition: &'a Definition<'s>) -> Result<Pattern> {
        self.definition(definition, Variables::OfMessage)
    }

    fn definition(&mut self, own: &'a Definition<'s>, variables: Variables<'_>) -> Result<Pattern> {
        let Some(pattern) = &own.pattern else { return Ok(Pattern::Missing) };
        self.open.push(own);
        let name = &own.resource.text[own.spot.start..own.spot.end];
        let pattern = self.pattern(pattern, name, Within { resource: own.resource, variables });
        self.open.pop();
        pattern
    }

    fn count(&mut self, bytes: usize) -> Result<()> {
        self.size += bytes;
        let Definition { key, spot, .. } = self.open[0];
        let message = if self.size > MESSAGE_SIZE {
            format!("`{key}` expands past the limit of {} MB", MESSAGE_SIZE >> 20)
        } else if self.depth > DEPTH {
            format!("`{key}` nests deeper than the limit of {DEPTH}")
        } else {
            return Ok(());
        };
        Err(Flaw::new(*spot, message).help("use fewer references inside each other"))
    }

    /// The `pattern` of the definition or the variant that has this `name`.
    fn pattern(
        &mut self,
        pattern: &ast::Pattern<&str>,
        name: &str,
        within: Within<'_>,
    ) -> Result<Pattern> {
        let mut parts = Vec::new();
        let indents = indent::kept(pattern, name, within.resource);
        for (element, indent) in pattern.elements.iter().zip(indents) {
            if let Some(spaces @ 1..) = indent {
                self.count(spaces)?;
                append(&mut parts, text(" ".repeat(spaces)));
            }
            let part = match element {
                PatternElement::TextElement { value } => {
                    self.count(value.len())?;
                    text(if indent.is_some() { value.trim_start_matches(' ') } else { value })
                }
                PatternElement::Placeable { expression } => self.placeable(expression, within)?,
            };
            append(&mut parts, part);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Pattern::Parts(parts.into()) })
    }

    fn placeable(&mut self, placeable: &Expression<&str>, within: Within<'_>) -> Result<Pattern> {
        match placeable {
            Expression::Inline(inline) => self.inline(inline, within),
            Expression::Select { selector, variants } => {
                self.nested(|this| this.select(selector, variants, within))
            }
        }
    }

    fn nested(&mut self, expand: impl FnOnce(&mut Self) -> Result<Pattern>) -> Result<Pattern> {
        self.depth += 1;
        self.count(PART_SIZE)?;
        let pattern = with_room(|| expand(self));
        self.depth -= 1;
        pattern
    }

    fn inline(&mut self, inline: &InlineExpression<&str>, within: Within<'_>) -> Result<Pattern> {
        let pattern = self.nested(|this| match inline {
            InlineExpression::StringLiteral { value } => string(value, within.resource),
            InlineExpression::NumberLiteral { value } => Ok(text(*value)),
            InlineExpression::VariableReference { id } => this.variable(id.name, within),
            InlineExpression::Placeable { expression } => this.placeable(expression, within),
            InlineExpression::FunctionReference { id, arguments } => {
                this.function(id.name, arguments, within)
            }
            InlineExpression::MessageReference { id, attribute } => {
                let key = key_of("", id, attribute.as_ref());
                this.reference(&key, within.resource.spot(id.name), within.variables)
            }
            InlineExpression::TermReference { id, attribute, arguments } => {
                let spot = within.resource.spot(id.name);
                let given = this.term_arguments(arguments.as_ref(), spot, within)?;
                let key = key_of("-", id, attribute.as_ref());
                this.reference(&key, spot, Variables::OfTerm(&given, spot))
            }
        })?;
        if let Pattern::Text(text) = &pattern {
            self.count(text.len())?;
        }
        Ok(pattern)
    }

    fn variable(&mut self, name: &str, within: Within<'_>) -> Result<Pattern> {
        if let Variables::OfTerm(given, call) = within.variables {
            let value = given.iter().find(|(own, _)| *own == name).map(|(_, value)| text(value));
            return value.ok_or_else(|| {
                Flaw::new(call, format!("this term prints `${name}`, which it is not given"))
                    .help(format!("pass it, as in `-term({name}: \"value\")`"))
            });
        }
        let known = self.variables.iter().position(|(own, _)| own == name);
        if known.is_none() && self.variables.len() == MOST_VARIABLES {
            let message =
                format!("a message has more than the limit of {MOST_VARIABLES} variables");
            return Err(
                Flaw::new(within.resource.spot(name), message).help("split it into several")
            );
        }
        Ok(Pattern::Argument(known.unwrap_or_else(|| {
            self.variables.push((name.to_owned(), within.resource.spot(name)));
            self.variables.len() - 1
        })))
    }

    fn reference(&mut self, key: &str, spot: Spot, variables: Variables<'_>) -> Result<Pattern> {
        let mut found = self.definitions.iter().filter_map(|all| all.get(key));
        let Some(definition) = found.find(|definition| definition.pattern.is_some()) else {
            if self.definitions.iter().any(|all| all.contains_key(key)) {
                let flaw = Flaw::new(spot, format!("`{key}` has only attributes"));
                return Err(flaw.help(format!("name one of them, as in `{key}.label`")));
            }
            let all = self.definitions.iter().flat_map(|all| all.values());
            let known = all.filter(|own| own.pattern.is_some()).map(|own| own.key.as_str());
            let message = format!("the language `{}` has no `{key}`", self.locale.tag);
            let help = "add it; a message can refer only to those of its own language";
            return Err(Flaw::new(spot, message).help(suggestion(key, known, help)));
        };
        if let Some(first) = self.open.iter().position(|open| open.key == key) {
            let circle: Vec<&str> = self.open[first..].iter().map(|open| &*open.key).collect();
            let message = format!("`{key}` refers to itself: {} -> {key}", circle.join(" -> "));
            return Err(Flaw::new(spot, message).help("write the text out in one of them"));
        }
        self.referred.push(&definition.key);
        self.definition(definition, variables)
    }

    fn term_arguments<'t>(
        &mut self,
        arguments: Option<&ast::CallArguments<&'t str>>,
        spot: Spot,
        within: Within<'_>,
    ) -> Result<Vec<(&'t str, String)>> {
        let Some(ast::CallArguments { positional, named }) = arguments else {
            return Ok(Vec::new());
        };
        if !positional.is_empty() {
            return Err(Flaw::new(spot, "a term takes only named arguments")
                .help("write `-term(case: \"genitive\")`"));
        }
        named.iter().map(|own| Ok((own.name.name, self.literal(own, within)?))).collect()
    }

    fn literal(&mut self, named: &ast::NamedArgument<&str>, within: Within<'_>) -> Result<String> {
        match self.inline(&named.value, within)? {
            Pattern::Text(value) => Ok(value.into_owned()),
            _ => Err(Flaw::new(
                within.resource.spot(named.name.name),
                "a named argument must be a string or a number",
            )),
        }
    }

    fn function(
        &mut self,
        name: &str,
        arguments: &ast::CallArguments<&str>,
        within: Within<'_>,
    ) -> Result<Pattern> {
        let (operand, format) = self.number_call(name, arguments, within)?;
        match self.inline(operand, within)? {
            Pattern::Text(value) => Ok(text(format.apply(&value))),
            Pattern::Argument(slot) => Ok(Pattern::Number(slot, format)),
            _ => Err(not_an_operand(within.resource.spot(name))),
        }
    }

    /// The operand and the options of a call, which must be of `NUMBER`.
    fn number_call<'c, 't>(
        &mut self,
        name: &str,
        arguments: &'c ast::CallArguments<&'t str>,
        within: Within<'_>,
    ) -> Result<(&'c InlineExpression<&'t str>, NumberFormat)> {
        const ADVICE: &str = "format the value with a helper, and pass its text as an argument";
        let spot = within.resource.spot(name);
        if name != "NUMBER" {
            let message = format!("there is no function `{name}`; the only one is `NUMBER`");
            return Err(Flaw::new(spot, message).help(suggestion(name, ["NUMBER"], ADVICE)));
        }
        let [operand] = &arguments.positional[..] else { return Err(not_an_operand(spot)) };
        let mut format = NumberFormat::PLAIN;
        for option in &arguments.named {
            let name = option.name.name;
            let value = self.literal(option, within)?;
            let refuse = |message| Flaw::new(within.resource.spot(name), message);
            let digits = || {
                let digits = value.parse().ok().filter(|digits| *digits <= MOST_DIGITS);
                digits.ok_or_else(|| refuse(format!("`{name}` must be from 0 to {MOST_DIGITS}")))
            };
            match (name, value.as_str()) {
                ("type", "cardinal" | "ordinal") => format.is_ordinal = value == "ordinal",
                ("type", _) => return Err(refuse("`type` is \"cardinal\" or \"ordinal\"".into())),
                ("minimumFractionDigits", _) => format.least_digits = digits()?,
                ("maximumFractionDigits", _) => format.most_digits = Some(digits()?),
                _ => {
                    let known = ["type", "minimumFractionDigits", "maximumFractionDigits"];
                    let flaw = refuse(format!("`NUMBER` has no option `{name}` here"));
                    return Err(flaw.help(suggestion(name, known, ADVICE)));
                }
            }
        }
        format.most_digits.get_or_insert(format.least_digits.max(USUAL_DIGITS));
        if format.most_digits.is_some_and(|most| most < format.least_digits) {
            return Err(Flaw::new(spot, "`maximumFractionDigits` is less than the minimum"));
        }
        Ok((operand, format))
    }

    fn select(
        &mut self,
        selector: &InlineExpression<&str>,
        variants: &[ast::Variant<&str>],
        within: Within<'_>,
    ) -> Result<Pattern> {
        let (operand, format) = match selector {
            InlineExpression::FunctionReference { id, arguments } => {
                self.number_call(id.name, arguments, within)?
            }
            other => (other, NumberFormat::PLAIN),
        };
        let operand = match (operand, within.variables) {
            // A term that is not given its selector takes the default.
            (InlineExpression::VariableReference { id }, Variables::OfTerm(given, call)) => {
                let near = nearest(id.name, given.iter().map(|(name, _)| *name));
                match (self.variable(id.name, within), near) {
                    (Err(_), Some(near)) => {
                        let flaw = Flaw::new(call, format!("this term does not use `{near}`"));
                        return Err(flaw.help(format!("did you mean `{}`?", id.name)));
                    }
                    (value, _) => value.unwrap_or(text("")),
                }
            }
            _ => self.inline(operand, within)?,
        };
        let keys = self.keys(variants, format, within.resource)?;
        let default = variants.iter().position(|variant| variant.default).unwrap_or_default();
        let selection = |patterns: Vec<Pattern>| {
            let variants: Vec<_> = keys.into_iter().zip(patterns).collect();
            Selection { format, variants: variants.into(), default }
        };
        match operand {
            Pattern::Argument(slot) => {
                let patterns =
                    variants.iter().map(|own| self.pattern(&own.value, written(&own.key), within));
                Ok(Pattern::Select(slot, selection(patterns.collect::<Result<_>>()?)))
            }
            // Only the chosen variant is expanded, since another may print what is not given.
            Pattern::Text(value) => {
                let places = selection((0..variants.len()).map(Pattern::Argument).collect());
                let chosen = match places.for_text(&value, self.locale) {
                    Pattern::Argument(place) => *place,
                    _ => default,
                };
                self.pattern(&variants[chosen].value, written(&variants[chosen].key), within)
            }
            _ => Err(not_an_operand(within.resource.spot(written(&variants[0].key)))),
        }
    }

    fn keys(
        &mut self,
        variants: &[ast::Variant<&str>],
        format: NumberFormat,
        resource: Resource<'_>,
    ) -> Result<Vec<VariantKey>> {
        let mut seen = BTreeMap::new();
        let mut keys = Vec::new();
        for variant in variants {
            let name = written(&variant.key);
            let spot = resource.spot(name);
            self.count(PART_SIZE + name.len())?;
            // `[1.1]` and `[1.10]` are one number.
            let number = name
                .parse::<f64>()
                .ok()
                .filter(|_| matches!(variant.key, ast::VariantKey::NumberLiteral { .. }));
            if let Some(first) = seen.insert(number.map(f64::to_bits).ok_or(name), spot) {
                let flaw = Flaw::new(spot, format!("the variant `[{name}]` is there twice"));
                return Err(flaw.after(first).help("remove one of them"));
            }
            if counts(name) && !self.locale.has_plural_rules(format.is_ordinal) {
                let kind = if format.is_ordinal { "ordinal" } else { "plural" };
                let message = format!("the {kind} forms of `{}` are not known", self.locale.tag);
                return Err(Flaw::new(spot, message).help("use exact numbers, such as `[1]`"));
            }
            keys.push(match number {
                Some(number) => VariantKey::Number(number.to_bits()),
                None => VariantKey::Word(name.to_owned().into()),
            });
        }
        Ok(keys)
    }
}

fn written<'s>(key: &ast::VariantKey<&'s str>) -> &'s str {
    match key {
        ast::VariantKey::Identifier { name } => name,
        ast::VariantKey::NumberLiteral { value } => value,
    }
}

fn key_of(
    sign: &str,
    id: &ast::Identifier<&str>,
    attribute: Option<&ast::Identifier<&str>>,
) -> String {
    match attribute {
        Some(attribute) => format!("{sign}{}.{}", id.name, attribute.name),
        None => format!("{sign}{}", id.name),
    }
}

fn not_an_operand(spot: Spot) -> Box<Flaw> {
    Flaw::new(spot, "`NUMBER` and a selector take one variable or one literal")
        .help("write `NUMBER($count)`")
}

fn string(written: &str, resource: Resource<'_>) -> Result<Pattern> {
    let value = unescape_unicode_to_string(written);
    // The parser gives this character for an escape that means none.
    let is_meant = written.contains('\u{fffd}') || written.to_lowercase().contains("fffd");
    if value.contains('\0') || value.contains('\u{fffd}') && !is_meant {
        return Err(Flaw::new(resource.spot(written), "an escape here stands for no character")
            .help(r#"the escapes are `\\`, `\"`, `\u00A0` and `\U01F602`"#));
    }
    Ok(text(value))
}
