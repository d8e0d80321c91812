//! Makes the [`Plan`] of a template, in one walk.

use std::collections::{BTreeSet, HashMap};

use spacebars_shared::builtins::Builtin;

use super::fingerprint::{Fingerprint, Opening, Scopes};
use super::plan::{Accessor, Kind, Plan, Purpose, Scope, Use};
use crate::ir::{self, Call, Condition, Expr, Name, Node, Program, Standing, Var};
use crate::{Root, Span};

/// The variables of scopes are numbered from here, past any template's own.
const FIRST_VARIABLE: usize = 500_000_000;

/// What one of the template's variables is in an accessor.
#[derive(Clone, Copy)]
enum Replacement {
    /// This variable of this scope.
    Variable(Var, usize),
    /// A parameter, since it holds a literal.
    Parameter,
}

struct Walk<'a> {
    plan: Plan,
    fingerprints: Scopes<'a>,
    /// The open scopes, outermost first.
    open: Vec<usize>,
    replacements: HashMap<Var, Replacement>,
    /// The scope of each template that includes itself, by its id.
    functions: HashMap<usize, usize>,
    variables: usize,
}

/// What rewriting the expressions of one accessor finds.
#[derive(Default)]
struct Rewritten {
    parameters: Vec<Var>,
    needs: BTreeSet<usize>,
    contexts: BTreeSet<usize>,
}

impl Plan {
    /// The plan for `program`, whose data has these `fields`.
    pub fn of(
        program: &Program,
        root: Root,
        fields: &[&str],
        template_at: &dyn Fn(Span) -> Option<String>,
    ) -> Self {
        let mut walk = Walk {
            plan: Self { scopes: vec![Scope::default()] },
            fingerprints: Scopes::new(template_at),
            open: vec![0],
            replacements: HashMap::new(),
            functions: HashMap::new(),
            variables: FIRST_VARIABLE,
        };
        walk.nodes(&program.body);
        // An edit is likely to use these.
        walk.value(&Expr::Root, None);
        for field in fields {
            let name = Name { text: (*field).to_owned(), exact: false, span: program.end };
            let value = match root {
                Root::Value => Expr::Step(Box::new(Expr::Root), name, Standing::AfterDot),
                Root::Locals => Expr::Local(name),
            };
            walk.value(&value, None);
        }
        walk.plan
    }
}

fn tag(purpose: Purpose, span: Span) -> Option<Use> {
    Some(Use { purpose, tag: Name { text: String::new(), exact: false, span } })
}

impl Walk<'_> {
    fn fresh(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables)
    }

    fn replace(&self, var: &mut Var, needs: &mut BTreeSet<usize>) {
        if let Some(&Replacement::Variable(own, scope)) = self.replacements.get(var) {
            needs.insert(scope);
            *var = own;
        }
    }

    /// Whether the interpreter has `value` without any accessor.
    fn is_literal(&self, value: &Expr) -> bool {
        value.is_literal()
            || value.is_fixed_message()
            || matches!(value, Expr::Var(var)
                if matches!(self.replacements.get(var), Some(Replacement::Parameter)))
    }

    /// Replaces the template's variables with those of scopes, and literals with parameters.
    fn rewrite(&mut self, value: &mut Expr, found: &mut Rewritten) {
        if self.is_literal(value) {
            let parameter = self.fresh();
            found.parameters.push(parameter);
            *value = Expr::Var(parameter);
            return;
        }
        let count = if value.is_lookup_of_name() { 1 } else { usize::MAX };
        value.parts_mut().into_iter().take(count).for_each(|part| self.rewrite(part, found));
        match value {
            Expr::Call(call)
            | Expr::CallOr(call, _)
            | Expr::DataOr(_, call)
            | Expr::Binding(call, _) => self.rewrite_context(&mut call.context, found),
            Expr::Either(keeps, _) | Expr::Gate(_, keeps, _) => {
                self.replace(&mut keeps.block, &mut found.needs)
            }
            Expr::Var(var) | Expr::Indent(var, _) => self.replace(var, &mut found.needs),
            _ => {}
        }
    }

    /// A context keeps its literals, since they are part of its key.
    fn rewrite_context(&mut self, context: &mut Expr, found: &mut Rewritten) {
        fn fill(value: &mut Expr, literals: &HashMap<Var, Expr>) {
            match value {
                Expr::Var(var) if let Some(literal) = literals.get(var) => *value = literal.clone(),
                _ => value.parts_mut().into_iter().for_each(|part| fill(part, literals)),
            }
        }
        let literals = self.fingerprints.of(context).literals;
        let mut own = Rewritten::default();
        self.rewrite(context, &mut own);
        fill(context, &own.parameters.into_iter().zip(literals).collect());
        found.contexts.extend(own.needs);
    }

    /// Finds or adds the accessor for `fingerprint`. A value goes as far out as it can.
    fn add(
        &mut self,
        fingerprint: Fingerprint,
        kind: Kind,
        mut values: Vec<Expr>,
    ) -> &mut Accessor {
        let mut found = Rewritten::default();
        values.iter_mut().for_each(|value| self.rewrite(value, &mut found));
        let is_read = |scope: &usize| found.needs.contains(scope) || found.contexts.contains(scope);
        let can_move = matches!(kind, Kind::Value | Kind::AnyArguments(_));
        let scope = self.open.iter().rfind(|scope| !can_move || is_read(scope)).map_or(0, |at| *at);
        let accessors = &mut self.plan.scopes[scope].accessors;
        let is_alike = |known: &Accessor| {
            let known = &known.fingerprint;
            known.exact == fingerprint.exact && known.mentions == fingerprint.mentions
        };
        let at = accessors.iter().position(is_alike).unwrap_or_else(|| {
            let Rewritten { parameters, mut needs, .. } = found;
            if matches!(kind, Kind::AnyArguments(_)) {
                needs.clear();
            }
            let uses = Vec::new();
            accessors.push(Accessor {
                fingerprint,
                kind,
                uses,
                values,
                parameters,
                needs,
                inner: None,
            });
            accessors.len() - 1
        });
        &mut accessors[at]
    }

    /// Plans for `value` as it is `used`, and for each of its parts as a plain value.
    fn value(&mut self, value: &Expr, used: Option<Use>) {
        // The interpreter has the message as it is now, and needs only its arguments.
        if let Expr::Message(call) = value {
            for (name, argument) in &call.arguments {
                self.value(argument, tag(Purpose::Print, name.span));
            }
            return;
        }
        self.parts(value);
        if let Expr::Indent(outer, _) = value {
            self.value(&Expr::Var(*outer), None);
        }
        if self.is_literal(value)
            || matches!(value, Expr::Nothing | Expr::Unlisted(..) | Expr::Indent(..))
        {
            return;
        }
        let uses =
            &mut self.add(self.fingerprints.of(value), Kind::Value, vec![value.clone()]).uses;
        uses.extend(used.filter(|used| uses.iter().all(|known| known.purpose != used.purpose)));
        if let Expr::Call(call) = value
            && !call.parts().is_empty()
            && !call.parts().iter().any(|part| matches!(part, Expr::Binding(..)))
            && Builtin::named(&call.name.text).is_none()
        {
            self.any_arguments(call);
        }
    }

    fn parts(&mut self, value: &Expr) {
        if let Expr::Message(_) = value {
            return self.value(value, None);
        }
        // The data of these may be missing from the types.
        if !matches!(value, Expr::DataOr(..) | Expr::Global(..) | Expr::Binding(..)) {
            value.parts().into_iter().for_each(|part| self.value(part, None));
        }
    }

    fn any_arguments(&mut self, call: &Call) {
        let mut general = call.clone();
        let mut arguments = Vec::new();
        for argument in general.parts_mut() {
            arguments.push(self.fresh());
            *argument = Expr::Var(Var(self.variables));
        }
        let parts = call.parts();
        // The compiled arguments only give their types.
        let literals = parts.iter().flat_map(|part| self.fingerprints.of(part).literals).collect();
        let values = [Expr::Call(Box::new(general))].into_iter().chain(parts.into_iter().cloned());
        let fingerprint = Fingerprint { literals, ..self.fingerprints.of_any_arguments(call) };
        self.add(fingerprint, Kind::AnyArguments(arguments), values.collect());
    }

    /// Plans for `block`, and runs `inside` in its scope.
    fn block(&mut self, block: Opening<'_>, kind: Kind, inside: impl FnOnce(&mut Self)) {
        let variables = block.variables();
        let next = self.plan.scopes.len();
        let accessor = self.add(self.fingerprints.of_block(block), kind, block.values());
        let scope = *accessor.inner.get_or_insert(next);
        if scope == next {
            let variables = variables.iter().map(|_| self.fresh()).collect();
            self.plan.scopes.push(Scope { variables, accessors: Vec::new() });
        }
        self.fingerprints.enter(block, true);
        self.open.push(scope);
        let replacements = self.plan.scopes[scope].variables.iter();
        let replacements = replacements.map(|own| Replacement::Variable(*own, scope));
        self.replacements.extend(variables.iter().copied().zip(replacements));
        let readable = match block {
            // A parameter that nothing reads may have another type at each level.
            Opening::Define(_) => Vec::new(),
            // The interpreter knows the other variables of these two.
            Opening::Each(each) => vec![each.turn.item, each.turn.key],
            Opening::Block(block) => vec![block.turn.item, block.variables],
            _ => variables,
        };
        readable.into_iter().for_each(|var| self.value(&Expr::Var(var), None));
        inside(self);
        self.open.pop();
        self.fingerprints.leave();
    }

    /// Runs `inside` with a variable that needs no scope, since it is only another name.
    fn alias(
        &mut self,
        block: Opening<'_>,
        replacement: Replacement,
        inside: impl FnOnce(&mut Self),
    ) {
        self.fingerprints.enter(block, false);
        self.replacements.extend(block.variables().into_iter().map(|var| (var, replacement)));
        inside(self);
        self.fingerprints.leave();
    }

    fn binding(&mut self, var: Var, value: &Expr, inside: &mut dyn FnMut(&mut Self)) {
        let block = Opening::Binding(var, value);
        match value {
            Expr::Var(other) if let Some(&same) = self.replacements.get(other) => {
                self.alias(block, same, inside)
            }
            _ if value.is_literal() => self.alias(block, Replacement::Parameter, inside),
            _ => {
                self.parts(value);
                self.block(block, Kind::Binding(block.names_a_path()), inside);
            }
        }
    }

    fn bindings(&mut self, bindings: &[(Var, Expr)], body: &[Node]) {
        match bindings.split_first() {
            Some(((var, value), rest)) => {
                self.binding(*var, value, &mut |walk| walk.bindings(rest, body))
            }
            None => self.nodes(body),
        }
    }

    fn nodes(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Print(print) => {
                self.value(&print.value, tag(print.purpose(), print.span));
            }
            Node::Embed(value, name) => {
                self.value(value, Some(Use { purpose: Purpose::Template, tag: name.clone() }))
            }
            Node::Spread { value, span, .. } => self.value(value, tag(Purpose::Attributes, *span)),
            Node::Indented(_, value, _) => self.value(value, None),
            Node::UnknownTemplate(value, span) => self.value(value, tag(Purpose::Inspect, *span)),
            Node::If(condition, ..) => {
                let (value, purpose, span) = condition.question();
                self.value(value, tag(purpose, span));
            }
            Node::Let(bindings, body) => return self.bindings(bindings, body),
            Node::Capture(var, text, body) => {
                self.nodes(text);
                return self.alias(Opening::Captured(*var), Replacement::Parameter, |walk| {
                    walk.nodes(body)
                });
            }
            Node::Each(each) => {
                self.value(&each.sequence, None);
                self.block(Opening::Each(each), Kind::Each(each.span), |walk| {
                    walk.nodes(&each.body)
                });
                return self.nodes(&each.otherwise);
            }
            Node::Match(block) => {
                let subject = self.fresh();
                return self
                    .binding(subject, &block.subject, &mut |walk| walk.arms(subject, block));
            }
            Node::Block(block) => return self.helper_block(block),
            Node::Define(function) => {
                return self.block(Opening::Define(function), Kind::Define, |walk| {
                    walk.functions.insert(function.id, walk.open.last().map_or(0, |scope| *scope));
                    walk.nodes(&function.body);
                });
            }
            Node::Recur { id, arguments, .. } => {
                let call = Opening::Recur(*id, arguments);
                let kind = Kind::Recur(self.functions[id]);
                self.add(self.fingerprints.of_block(call), kind, call.values());
            }
            _ => {}
        }
        node.branches().into_iter().for_each(|nodes| self.nodes(nodes));
    }

    fn arms(&mut self, subject: Var, block: &ir::Match) {
        for (patterns, body) in &block.arms {
            for pattern in patterns {
                let kind = Kind::Variant(pattern.clone());
                self.block(Opening::Variant(subject, pattern), kind, |walk| walk.nodes(body));
            }
        }
        match &block.otherwise {
            Some(otherwise) => self.nodes(otherwise),
            None => {
                let all = block.arms.iter().flat_map(|(patterns, _)| patterns).cloned().collect();
                let end = Opening::AllVariants(subject, block);
                self.add(
                    self.fingerprints.of_block(end),
                    Kind::AllVariants(all, block.span),
                    end.values(),
                );
            }
        }
    }

    fn helper_block(&mut self, block: &ir::Block) {
        let name = block.name.clone();
        let value = Expr::Nothing;
        let mut inside = block.inside;
        inside.iter_mut().for_each(|outer| self.replace(outer, &mut BTreeSet::new()));
        let start = ir::Block { name, value, inside, body: Vec::new(), otherwise: None, ..*block };
        self.parts(&block.value);
        self.block(Opening::Block(block), Kind::Block(Box::new(start)), |walk| {
            walk.nodes(&block.body)
        });
        self.nodes(block.otherwise.as_deref().unwrap_or_default());
    }
}

impl ir::Print {
    /// What is wanted of the value.
    pub fn purpose(&self) -> Purpose {
        match self.escape {
            ir::Escape::ScriptCode(_) => Purpose::Code,
            escape if escape.is_json() => Purpose::Json,
            _ => Purpose::Print,
        }
    }
}

impl Condition {
    /// The value that is asked about, what is wanted of it, and where that stands.
    pub fn question(&self) -> (&Expr, Purpose, Span) {
        match self {
            Self::Truthy(value, span) => (value, Purpose::Truth, *span),
            Self::TruthyOrZero(value, span) => (value, Purpose::TruthOrZero, *span),
            Self::Is(value, _, span)
            | Self::CompletesReference(value, span)
            | Self::Precedes(value, _, span)
            | Self::NamesTemplate(value, _, span) => (value, Purpose::Inspect, *span),
        }
    }
}
