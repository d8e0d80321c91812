//! Which word of a tag an editor asks about, and what can be seen from there.

use super::block::BUILTIN_BLOCKS;
use super::offers::slots_of;
use super::state::{Lowerer, TagSite};
use crate::ast::{
    Anchor, Argument, Body, Case, Invocation, Literal, Path, Piece, TRACKED, Tag, TagKind,
};
use crate::inspection::{CallForm, CallPart, CallSite, FoundPartial, Sighting, WordRole};
use crate::ir::{Expr, LaterState, Name, Reading, Standing};
use crate::names::{Behind, Context, LOOP_NAMES, Scope, loop_value, slot_of};
use crate::words::touches;
use crate::{Dialect, Span, Template, limits};

/// The word at the place, before its surroundings are added.
struct Word {
    name: Name,
    role: WordRole,
    value: Option<Expr>,
}

impl Word {
    fn new(name: &Name, role: WordRole) -> Self {
        Self { name: name.clone(), role, value: None }
    }
}

/// `context` as one expression, without losing the names that were added to it.
fn visible(context: &Context) -> Expr {
    match context {
        Context::Object(fields, Behind::Context(base)) => {
            let fields = fields.iter().map(|(name, var)| (name.clone(), Expr::Var(*var)));
            Expr::Otherwise(Box::new([Expr::Object(fields.collect()), visible(base)]))
        }
        Context::Either { keeps, kept, replaced, .. } => {
            Expr::Either(*keeps, Box::new([visible(kept), visible(replaced)]))
        }
        other => other.value(),
    }
}

fn partial(body: &Body) -> FoundPartial {
    let start = match body.nodes.first() {
        Some(Piece::Text(text)) => text.span(0, 0),
        Some(Piece::Tag(tag)) => Span { end: tag.span.start, ..tag.span },
        None => body.end,
    };
    let slots = slots_of(body).into_values().map(|slot| slot.name).collect();
    FoundPartial { start, end: body.end, slots }
}

impl Template {
    /// The names of its slots, each where it first stands.
    pub fn slots(&self) -> Vec<Name> {
        partial(&self.body).slots
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn sighting(
        &mut self,
        tag: &Tag,
        site: TagSite<'_>,
        place: Span,
    ) -> Option<Sighting> {
        let scope = site.scope;
        let (word, call) = self.word_in_tag(tag, site, place)?;
        let context = self.names.context(scope, 0, Reading::Names, place).ok()?;
        let variables: Vec<_> = scope.variables.iter().flatten().collect();
        let of_lets = variables.iter().filter(|(name, _)| self.names.is_set_by_let(name, scope));
        let let_names = of_lets.map(|(name, _)| name.clone()).collect();
        let loop_names = LOOP_NAMES.into_iter().filter_map(|text| {
            let name = Name { text: text.to_owned(), exact: false, span: place };
            let mut budget = limits::READINGS;
            Some((text, loop_value(&scope.loops, 0, &name, &mut budget)?))
        });
        Some(Sighting {
            word: word.name,
            tag: tag.span,
            role: word.role,
            call,
            value: word.value,
            context: visible(&context),
            variables: variables
                .iter()
                .map(|(name, value)| (name.clone(), visible(value)))
                .collect(),
            let_names,
            loop_names: loop_names.chain([("root", scope.root.value())]).collect(),
            inlines: scope.visible_inlines().into_keys().collect(),
        })
    }

    fn word_in_tag(
        &mut self,
        tag: &Tag,
        site: TagSite<'_>,
        place: Span,
    ) -> Option<(Word, CallSite)> {
        let scope = site.scope;
        if let TagKind::Slot(slot) = &tag.kind {
            let value = slot.values.iter().find(|value| touches(value.span(), place))?;
            return self.word_in_argument(value, CallSite::NONE, scope, place);
        }
        let call = tag.call()?;
        let form = match tag.kind {
            TagKind::Inclusion(_) => CallForm::Inclusion,
            TagKind::Block(_) | TagKind::Match(_) => CallForm::Block,
            _ => CallForm::Printed,
        };
        let mut call_site = self.call_site(call, form, scope);
        let is_built_in = form == CallForm::Block
            && (BUILTIN_BLOCKS.contains(&call.name()) || matches!(tag.kind, TagKind::Match(_)))
            && !self.names.is_listed_helper(call.name());
        let is_fill = form == CallForm::Inclusion
            && self.names.fill_named(&call.head, scope).is_ok_and(|fill| fill.is_some());
        if is_fill {
            call_site.value = self.names.argument(&call.head, scope).ok();
        }
        let may_include = form == CallForm::Inclusion && !is_fill
            || form == CallForm::Block && site.dialect == Dialect::Spacebars && !is_built_in;
        if let Some(path) = call.path().filter(|_| may_include) {
            let found = self.find(path, site).ok()?;
            call_site.template = found.map(|found| partial(&found.body));
        }
        let takes_data = is_built_in || call_site.template.is_some();
        call_site.value = call_site.value.filter(|_| !takes_data);
        if let Some(word) = self.word_around_call(tag, scope, place) {
            return Some((word, call_site));
        }
        for fill in tag.fills() {
            let keywords = fill.keywords.iter().map(|(key, _)| key.clone()).collect();
            for (key, value) in &fill.keywords {
                if touches(key.span, place) {
                    let word = Word::new(key, WordRole::FillKeyword(fill.name.text.clone()));
                    return Some((word, CallSite { keywords, ..call_site }));
                } else if touches(value.span(), place) {
                    return self.word_in_argument(value, CallSite::NONE, scope, place);
                }
            }
        }
        let is_template_name = call.name().contains('/') || call.name().starts_with("Template.");
        if touches(call.head.span(), place) && (takes_data || may_include && is_template_name) {
            let path = call.path()?;
            let name = Name { text: path.written.clone(), exact: false, span: path.span };
            let word = Word::new(&name, WordRole::First);
            return Some((word, CallSite { part: CallPart::Head, ..call_site }));
        }
        let is_named_loop = tag.is_named_loop();
        let data = &call.positional[if is_named_loop { 2 } else { 0 }..];
        let extends = site.dialect == Dialect::Handlebars && form == CallForm::Inclusion;
        match data.split_first() {
            _ if call.name() == TRACKED => self.word_in_call(call, call_site, scope, place),
            Some((head, rest)) if takes_data && !(extends && rest.is_empty()) => {
                let keywords = call.keywords.clone();
                let data = Invocation { head: head.clone(), positional: rest.to_vec(), keywords };
                let call_site = self.call_site(&data, CallForm::Data, scope);
                self.word_in_call(&data, call_site, scope, place)
            }
            _ if takes_data && is_named_loop && data.is_empty() => None,
            _ => self.word_in_call(call, call_site, scope, place),
        }
    }

    /// The word at `place`, if it is in a part of `tag` that is no argument.
    fn word_around_call(&mut self, tag: &Tag, scope: &Scope, place: Span) -> Option<Word> {
        let is_there = |name: &&Name| touches(name.span, place);
        let of_fills = tag.fills().iter().flat_map(|fill| &fill.parameters);
        if let Some(name) = tag.parameters().into_iter().chain(of_fills).find(is_there) {
            return Some(Word::new(name, WordRole::Declared));
        }
        if let Some(name) = tag.fills().iter().map(|fill| &fill.name).find(is_there) {
            return Some(Word::new(name, WordRole::Fill));
        }
        let call = tag.call()?;
        for pattern in tag.cases().filter_map(Case::variant) {
            let field = pattern.fields.iter().map(|(_, name)| name).find(is_there);
            if field.is_none() && !touches(pattern.span, place) {
                continue;
            }
            let subject = self.value_argument(&call.positional, &call.keywords, scope).ok()?;
            let path = Name { text: pattern.variant.join("::"), exact: false, span: pattern.span };
            return Some(match field {
                Some(name) => {
                    Word::new(name, WordRole::VariantField(subject, pattern.variant.clone()))
                }
                None => Word::new(&path, WordRole::Variant(subject)),
            });
        }
        None
    }

    fn call_site(&mut self, call: &Invocation, form: CallForm, scope: &Scope) -> CallSite {
        let value = match form {
            CallForm::Printed => self.names.call(call, scope),
            CallForm::Data => self.value_argument(
                &[std::slice::from_ref(&call.head), &call.positional].concat(),
                &call.keywords,
                scope,
            ),
            _ => self.names.helper_or_data(call, scope),
        };
        CallSite {
            form,
            name: call.name().to_owned(),
            value: value.ok(),
            template: None,
            part: CallPart::Other,
            positional: call.positional.len(),
            keywords: call.keywords.iter().map(|(key, _)| key.clone()).collect(),
        }
    }

    fn word_in_call(
        &mut self,
        call: &Invocation,
        call_site: CallSite,
        scope: &Scope,
        place: Span,
    ) -> Option<(Word, CallSite)> {
        if let Some((key, _)) = call.keywords.iter().find(|(key, _)| touches(key.span, place)) {
            return Some((Word::new(key, WordRole::Keyword), call_site));
        }
        let positional = call.positional.iter().enumerate();
        let (part, argument) = [(CallPart::Head, &call.head)]
            .into_iter()
            .chain(positional.map(|(at, argument)| (CallPart::Positional(at), argument)))
            .chain(call.keywords.iter().map(|(_, value)| (CallPart::Other, value)))
            .find(|(_, argument)| touches(argument.span(), place))?;
        self.word_in_argument(argument, CallSite { part, ..call_site }, scope, place)
    }

    fn word_in_argument(
        &mut self,
        argument: &Argument,
        call_site: CallSite,
        scope: &Scope,
        place: Span,
    ) -> Option<(Word, CallSite)> {
        match argument {
            Argument::Call(call, _) => {
                let call_site = self.call_site(call, CallForm::Nested, scope);
                self.word_in_call(call, call_site, scope, place)
            }
            Argument::List(items, _) => {
                let item = items.iter().find(|item| touches(item.span(), place))?;
                let call_site = CallSite { part: CallPart::Other, ..call_site };
                self.word_in_argument(item, call_site, scope, place)
            }
            Argument::Literal(Literal::Text(text), span) => {
                let name = Name { text: text.clone(), exact: true, span: *span };
                let asked = call_site.name.strip_prefix('@');
                let word = match LaterState::ALL.iter().any(|(state, _)| Some(*state) == asked) {
                    true => {
                        let value = scope.variable(text).map(|own| visible(own));
                        Word { name, role: WordRole::LetName, value }
                    }
                    false => Word::new(&name, WordRole::Text),
                };
                Some((word, call_site))
            }
            Argument::Literal(..) => None,
            Argument::Path(path) => self.word_in_path(path, call_site, scope, place),
        }
    }

    fn word_in_path(
        &mut self,
        path: &Path,
        mut call_site: CallSite,
        scope: &Scope,
        place: Span,
    ) -> Option<(Word, CallSite)> {
        let mut value_of = |count: usize| {
            self.names.path(path, &path.steps[..count], Standing::AsData, scope).ok()
        };
        let Some(at) = path.steps.iter().position(|name| touches(name.span, place)) else {
            let name = Name { text: path.written.clone(), exact: false, span: path.span };
            let word = Word { name, role: WordRole::Context, value: value_of(0) };
            return path.steps.is_empty().then_some((word, call_site));
        };
        let role = match (at, path.anchor) {
            (0 | 1, _) if slot_of(path).is_some() => return None,
            (2, _) if slot_of(path).is_some() => WordRole::OwnSlot,
            (0, Anchor::None) => WordRole::First,
            (0, Anchor::Data(_)) => WordRole::AfterAt,
            _ => WordRole::Step(value_of(at)?),
        };
        let is_last = at + 1 == path.steps.len();
        if !is_last {
            call_site.part = CallPart::Other;
        }
        let value = match call_site.part {
            CallPart::Head => call_site.value.clone(),
            _ => value_of(at + 1),
        };
        Some((Word { name: path.steps[at].clone(), role, value }, call_site))
    }
}
