//! Spells a template that makes rustc name a type which the index cannot see.
//!
//! It reaches the value from `@root`, and reads a field that does not exist. It depends only on the
//! way to the value, so its answer holds while the real template is edited.

use spacebars_syntax::accessors::Reach;
use spacebars_syntax::inspection::Source;
use spacebars_syntax::ir::{Expr, Name, Standing};

use super::evaluator::{Evaluator, Question};

/// The field that no type has.
pub const ASKED_FIELD: &str = "which_type_is_this";
/// How many expressions one question may be made of.
const PARTS: usize = 64;

/// The blocks around the tag that asks.
#[derive(Default)]
struct Blocks {
    opening: String,
    closing: String,
    parts: usize,
}

impl Blocks {
    /// Opens the block that `opening` spells for a new variable, and gives that.
    fn open(&mut self, opening: impl FnOnce(&str) -> String, closing: &str) -> String {
        let variable = format!("v{}", self.opening.len());
        self.opening += &opening(&variable);
        self.closing.insert_str(0, closing);
        variable
    }

    fn enter(&mut self, context: &str) {
        if context != "@root" || !self.opening.is_empty() {
            self.open(|_| format!("{{{{#with {context}}}}}"), "{{/with}}");
        }
    }

    fn name(&mut self, value: &str) -> String {
        self.open(|variable| format!("{{{{#let {variable}={value}}}}}"), "{{/let}}")
    }
}

fn step(name: &Name) -> String {
    if name.exact { format!("[{}]", name.text) } else { spacebars_syntax::snake_case(&name.text) }
}

impl Evaluator<'_> {
    /// The question for the type of `value`, if one can be spelled.
    pub fn question(&self, value: &Expr) -> Option<Question> {
        let mut blocks = Blocks::default();
        let path = self.path(value, &mut blocks)?;
        let Blocks { opening, closing, .. } = blocks;
        let text = format!("{opening}{{{{{path}.{ASKED_FIELD}}}}}{closing}");
        Some(Question { page: self.page?.item?, text })
    }

    fn path(&self, value: &Expr, blocks: &mut Blocks) -> Option<String> {
        blocks.parts = Some(blocks.parts + 1).filter(|parts| *parts < PARTS)?;
        Some(match value {
            Expr::Root => "@root".to_owned(),
            // A name that stands alone may be a helper's.
            Expr::Step(base, name, Standing::Alone) => {
                let base = self.path(base, blocks)?;
                blocks.enter(&base);
                blocks.name(&step(name))
            }
            Expr::Step(base, name, _) => format!("{}.{}", self.path(base, blocks)?, step(name)),
            Expr::Method(base, name, arguments) => {
                let method = format!("{}.{}", self.path(base, blocks)?, step(name));
                let arguments = self.arguments(arguments, &[], blocks)?;
                blocks.name(&format!("({method}{arguments})"))
            }
            Expr::Call(call) | Expr::CallOr(call, _) => {
                let is_helper = self.helper(&call.name.text, Reach::Called).is_some();
                let context = self.path(&call.context, blocks);
                let arguments = self.arguments(&call.positional, &call.keywords, blocks)?;
                blocks.enter(&context.or_else(|| is_helper.then(|| "@root".to_owned()))?);
                blocks.name(&format!("({}{arguments})", call.name.text))
            }
            Expr::Awaited(inner, _) => {
                let inner = self.path(inner, blocks)?;
                blocks.name(&inner)
            }
            Expr::Constant(name, _) => name.text.clone(),
            Expr::Var(var) => match self.inspection.sources.get(var)? {
                Source::Value(value) => self.path(value, blocks)?,
                Source::Item(sequence) => {
                    let sequence = self.path(sequence, blocks)?;
                    blocks.open(|item| format!("{{{{#each {item} in {sequence}}}}}"), "{{/each}}")
                }
                Source::Field { subject, variant, field } => {
                    let subject = self.path(subject, blocks)?;
                    let before = match field.parse::<usize>() {
                        Ok(at) => (0..at).map(|other| format!("skipped{other} ")).collect(),
                        Err(_) => format!("{field}="),
                    };
                    let variant = variant.join("::");
                    let opening = |own: &str| {
                        format!("{{{{#match {subject}}}}}{{{{when {variant} {before}{own}}}}}")
                    };
                    blocks.open(opening, "{{else}}{{/match}}")
                }
                _ => return None,
            },
            Expr::Either(keeps, sides) => {
                self.path(&sides[usize::from(!self.keeps(*keeps)?)], blocks)?
            }
            Expr::Gate(inner, ..)
            | Expr::Whole(inner)
            | Expr::Optional(inner, ..)
            | Expr::UnlessHelper(inner, _) => self.path(inner, blocks)?,
            _ => return None,
        })
    }

    fn arguments(
        &self,
        positional: &[Expr],
        keywords: &[(Name, Expr)],
        blocks: &mut Blocks,
    ) -> Option<String> {
        let named = keywords.iter().map(|(key, value)| (format!("{}=", key.text), value));
        let all = positional.iter().map(|value| (String::new(), value)).chain(named);
        let spelled = all.map(|(key, value)| {
            let value = match value {
                Expr::Nothing => "null".to_owned(),
                Expr::Bool(value) => value.to_string(),
                Expr::Integer(value) => value.to_string(),
                Expr::Float(value) => format!("{value:?}"),
                Expr::Text(text) => serde_json::Value::from(text.as_str()).to_string(),
                other => self.path(other, blocks)?,
            };
            Some(format!(" {key}{value}"))
        });
        spelled.collect()
    }
}
