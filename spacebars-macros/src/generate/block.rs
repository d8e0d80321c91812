//! Control flow: conditions, loops, matches, blocks that Rust code runs, and recursion.

use spacebars_syntax::ir::{
    Accepts, Block, Condition, Each, Expr, Function, Match, Node, Pattern, Turn, Var,
};
use spacebars_syntax::{Dialect, Span};

use super::claim::verbatim;
use super::statement::escape;
use super::step::Settle;
use super::{Generator, literal};
use crate::names;

impl Generator<'_> {
    pub(super) fn if_block(
        &mut self,
        condition: &Condition,
        then: &[Node],
        otherwise: &[Node],
    ) -> String {
        let condition = self.expression(|this| {
            let (Condition::Truthy(value)
            | Condition::TruthyOrZero(value)
            | Condition::Is(value, _)
            | Condition::CompletesReference(value)) = condition;
            let chain = this.chain(value, Settle::Collect);
            let value = &chain.value;
            let test = match condition {
                Condition::Truthy(_) => format!("{value}.__truthy()"),
                Condition::TruthyOrZero(_) => {
                    format!("match {value}{{__c=>__c.__truthy()||__c.__arg().is_zero()}}")
                }
                Condition::CompletesReference(_) => {
                    format!("{value}.__arg().completes_reference()")
                }
                Condition::Is(_, text) => format!("{value}.__arg().is({})", literal(text)),
            };
            // What the chain holds, such as a lock's guard, must be dropped before the branch runs.
            chain.around(&test, || "false".to_owned())
        });
        self.branches(&condition, then, otherwise)
    }

    fn branches(&mut self, condition: &str, then: &[Node], otherwise: &[Node]) -> String {
        let (then, otherwise) = (self.branch(then, "0"), self.branch(otherwise, "0"));
        let otherwise =
            if otherwise.is_empty() { otherwise } else { format!("else{{{otherwise}}}") };
        format!("if({condition}){{{then}}}{otherwise}")
    }

    /// Declares those of a turn's variables that the body has used, from these expressions.
    fn turn(&mut self, turn: Turn, [index, key, first, last]: [&str; 4]) -> String {
        let all = [(turn.index, index), (turn.key, key), (turn.first, first), (turn.last, last)];
        all.into_iter().map(|(var, value)| self.bind_if_used(var, value)).collect()
    }

    fn bind_if_used(&self, var: Var, value: &str) -> String {
        if self.is_used(var) {
            format!("let __w{0}={value};let __v{0}=__some(&__w{0}).__peel();", var.0)
        } else {
            String::new()
        }
    }

    /// The code for the key of the item in `item`, or else of `fallback`.
    fn key(&mut self, item: Var, fallback: Option<Var>) -> String {
        if !self.records {
            return String::new();
        }
        let fallback =
            fallback.map_or("0".to_owned(), |var| format!("{}.__key(0)", self.variable(var)));
        format!("if __out.is_recording(){{__v{}.__key({fallback})}}else{{0}}", item.0)
    }

    pub(super) fn each(&mut self, each: &Each) -> String {
        let strict = if each.dialect == Dialect::Spacebars {
            format!("__Some({})", self.site(each.span))
        } else {
            "__sb::None".to_owned()
        };
        let chain = self.chain(&each.sequence, Settle::Stream);
        let sequence = format!("{}.__each({strict})", chain.value);
        let note = "`#each` takes a list, a map, JSON, an iterator, or anything that iterates by reference; `#with` takes one value";
        let sequence = self.claim(&sequence, each.span, "`#each` cannot loop over `{A}`", &[note]);
        // The outermost loop is enough to end a failed render promptly.
        let check = if self.state.loops == 0 { "if __status.failed(){break}" } else { "" };
        self.state.loops += 1;
        let key = self.key(each.turn.item, Some(each.turn.key));
        let body = self.branch(&each.body, &key);
        self.state.loops -= 1;
        let turn = self.turn(each.turn, ["__n", "__sb::key_of(__k,__n)", "__n==0", "__last"]);
        let (pattern, items) = if self.is_used(each.turn.last) {
            ("((__k,__x),__last)", "__sb::with_last(__s)")
        } else {
            ("(__k,__x)", "__s")
        };
        let item = each.turn.item.0;
        let is_counted = !turn.is_empty() || !each.otherwise.is_empty();
        let (start, count) = if is_counted { ("let mut __n=0usize;", "__n+=1;") } else { ("", "") };
        let mut code = format!(
            "{start}if {}{{for {pattern} in {items}{{{check}let __v{item}=__some(&__x).__peel();{turn}{count}{body}}}}}",
            chain.and(&format!("let __Some(__s)={sequence}"))
        );
        if self.records {
            code = format!("let __list=__out.open_list();{code}__out.close(__list);");
        }
        if !each.otherwise.is_empty() {
            code += &self.branches("__n==0", &each.otherwise, &[]);
        }
        code + ";"
    }

    /// `code` as a macro named after `span`, which rustc then gives as the origin of its errors.
    pub(super) fn placed(&self, code: &str, span: Span) -> String {
        let name = self.place_identifier(span);
        format!("{{macro_rules!{name}{{()=>{{{code}}}}}{name}!()}}")
    }

    /// One `match` picks the arm and its fields; a second runs it, so that it is outside the macro.
    pub(super) fn match_block(&mut self, block: &Match) -> String {
        let subject = self.value(&block.subject);
        let (mut declarations, mut patterns, mut arms) =
            (String::new(), String::new(), String::new());
        for (at, (alternatives, body)) in block.arms.iter().enumerate() {
            let vars =
                || alternatives.iter().flat_map(|pattern| &pattern.fields).map(|(_, var)| var.0);
            declarations.extend(vars().map(|var| format!("let mut __w{var}=__sb::none();")));
            let stored: String = vars().map(|var| format!("__w{var}=__some(__x{var});")).collect();
            let peeled: String =
                vars().map(|var| format!("let __v{var}=__w{var}.__peel();")).collect();
            let alternatives: Vec<String> = alternatives.iter().map(pattern).collect();
            patterns += &format!("{}=>{{{stored}{at}}}", alternatives.join("|"));
            arms += &format!("{at}=>{{{peeled}{}}}", self.branch(body, "0"));
        }
        let none = block.arms.len();
        if block.otherwise.is_some() {
            patterns += &format!("_=>{none}");
        }
        let picked = self.placed(&format!("match __x{{{patterns}}}"), block.span);
        let otherwise = self.branch(block.otherwise.as_deref().unwrap_or_default(), "0");
        format!(
            "{declarations}let __arm:usize=if let __Some(__x)={subject}.option(){picked}else{{{none}}};match __arm{{{arms}_=>{{{otherwise}}}}};"
        )
    }

    pub(super) fn block(&mut self, block: &Block) -> String {
        let (message, notes) = match block.accepts {
            Accepts::AnyData => Default::default(),
            _ if block.dialect == Dialect::Handlebars => {
                (format!("there is no block helper named `{}`", verbatim(&block.name)), Vec::new())
            }
            _ => self.no_such_template(&block.name, block.span, "template or block helper"),
        };
        let (value, probe) = match block.accepts {
            Accepts::NoData => (self.value_or_say(&block.value, &message, &notes), "__block"),
            Accepts::Bool => (self.value_or_say(&block.value, &message, &notes), "__block_or_bool"),
            Accepts::AnyData => (self.value(&block.value), "__section"),
        };
        let gives = "the name gives a `{A}`; a block needs a template, or a helper with a `&mut Block` parameter; data takes `#if`, `#with` or `#each`";
        let notes: Vec<&str> = notes.iter().map(String::as_str).chain([gives]).collect();
        let player = self.claim(&format!("{value}.{probe}()"), block.span, &message, &notes);
        let key = self.key(block.turn.item, None);
        let body = self.branch(&block.body, &key);
        let turn = self
            .turn(block.turn, ["__turn.index", "__turn.index", "__turn.first", "__turn.last"])
            + &self.bind_if_used(block.in_list, "__turn.in_list");
        let item = block.turn.item.0;
        let all = block.inside.map_or(format!("__k{item}"), |outer| {
            format!("__sb::both_keep(__k{item},__all{})", outer.0)
        });
        let main = format!(
            "|__buffer,__x,__turn|{{let __k{item}=__some(__x).__keeps();let __all{item}={all};let __v{item}=__some(__x).__peel();{turn}{}}}",
            self.writing(&body)
        );
        let inverse = block.otherwise.as_ref().map(|nodes| self.branch(nodes, "0"));
        let inverse = inverse.map_or("__sb::None".to_owned(), |code| {
            format!("__Some(&|__buffer:&mut __sb::Buffer<'_>|{{{}}})", self.writing(&code))
        });
        let escape =
            block.escape.map_or("__sb::None".to_owned(), |how| format!("__Some({})", escape(how)));
        let (handlebars, position) =
            (block.dialect == Dialect::Handlebars, self.position(block.span));
        let stage = format!(
            "__sb::Stage{{buffer:__buffer,inverse:{inverse},escape:{escape},handlebars:{handlebars},position:{position}}}"
        );
        format!("let __p={player};__out.lend(|__buffer|__sb::play(__p,{stage},{main}));")
    }

    fn used_parameters(&self, id: usize) -> Vec<(usize, Var)> {
        let all = self.state.functions.get(&id).into_iter().flatten().copied().enumerate();
        all.filter(|(_, var)| self.is_used(*var)).collect()
    }

    /// Evaluates the arguments for the parameters that are used, and lists their variables.
    fn arguments(&mut self, id: usize, arguments: &[&Expr]) -> (String, String) {
        let (mut code, mut list) = (String::new(), String::new());
        for (at, _) in self.used_parameters(id) {
            code += &format!("let __p{at}={};", self.value(arguments[at]));
            list += &format!("__p{at},");
        }
        (code, list)
    }

    pub(super) fn define(&mut self, function: &Function) -> String {
        let id = function.id;
        self.state.functions.insert(id, function.parameters.iter().map(|(var, _)| *var).collect());
        // An unused parameter is left out, since its type may differ from level to level. Passing
        // one on can use another, so this repeats until nothing more is used.
        let (body, used) = loop {
            let used = self.used_parameters(id);
            let body = self.branch(&function.body, "0");
            if self.used_parameters(id) == used {
                break (body, used);
            }
        };
        let (evaluated, list) = self
            .arguments(id, &function.parameters.iter().map(|(_, value)| value).collect::<Vec<_>>());
        let declared: Vec<String> = used.iter().map(|(at, _)| format!("p{at}:T{at}")).collect();
        let parameters: String = used.iter().map(|(_, var)| format!("__v{},", var.0)).collect();
        let (declared, position, body) =
            (declared.join(","), self.position(function.span), self.writing(&body));
        format!(
            "__sb::recursion!{{__start{id}({declared})}}{evaluated}__out.lend(|__buffer|__start{id}(__buffer,{position},{list}|__buffer,__again{id},{parameters}|{{{body}}}));"
        )
    }

    pub(super) fn recur(&mut self, id: usize, arguments: &[Expr], span: Span) -> String {
        let (evaluated, list) = self.arguments(id, &arguments.iter().collect::<Vec<_>>());
        let call =
            self.placed(&format!("__again{id}(__buffer,{},{list})", self.position(span)), span);
        format!("{evaluated}__out.lend(|__buffer|{call});")
    }
}

fn pattern(pattern: &Pattern<Var>) -> String {
    let keeps_spelling = |word: &str| matches!(word, "crate" | "self" | "super" | "Self");
    let path: Vec<String> = pattern
        .variant
        .iter()
        .map(|word| if keeps_spelling(word) { word.clone() } else { names::identifier(word) })
        .collect();
    let field = |(name, var): &(String, Var)| {
        let name = if name.parse::<usize>().is_ok() {
            name.clone()
        } else {
            names::identifier(&names::snake_case(name))
        };
        format!("{name}:__x{},", var.0)
    };
    format!("{}{{{}..}}", path.join("::"), pattern.fields.iter().map(field).collect::<String>())
}
