//! A page as html5ever and oxc read it.

use html5ever::tendril::TendrilSink;
use markup5ever_rcdom::{Handle, NodeData, RcDom};
use oxc::allocator::Allocator;
use oxc::ast::AstKind;
use oxc::ast_visit::Visit;
use oxc::parser::{ParseOptions, Parser};
use oxc::span::SourceType;

#[derive(Default)]
pub struct Page {
    /// Elements, attribute names and the syntax trees of scripts, with no text.
    outline: String,
    /// How many URLs run script, and how many scripts name the attacker's function.
    running: usize,
}

impl Page {
    pub fn read(html: &str) -> Self {
        let mut page = Self::default();
        page.document(html, true);
        if html.contains("<noscript") {
            page.document(html, false);
        }
        page
    }

    pub fn difference_from(&self, harmless: &Self) -> Option<String> {
        if self.running > harmless.running {
            return Some("the value runs".to_owned());
        }
        (self.outline != harmless.outline)
            .then(|| format!("{} became {}", harmless.outline, self.outline))
    }

    fn document(&mut self, html: &str, runs_scripts: bool) {
        let mut options = html5ever::ParseOpts::default();
        options.tree_builder.scripting_enabled = runs_scripts;
        self.node(&html5ever::parse_document(RcDom::default(), options).one(html).document);
    }

    fn node(&mut self, node: &Handle) {
        match &node.data {
            NodeData::Text { .. } => return,
            NodeData::Element { name, attrs, .. } => {
                self.outline += &format!("<{}", name.local);
                let attrs = attrs.borrow();
                attrs.iter().for_each(|one| self.attribute(&one.name.local, &one.value));
                if &name.local == "script" {
                    let kind = attrs.iter().find(|one| &one.name.local == "type");
                    self.script(kind.map_or("", |kind| &kind.value), &text_of(node));
                }
            }
            NodeData::Comment { contents } if contents.starts_with("[if ") => {
                self.document(contents, true)
            }
            _ => self.outline += "<!",
        }
        node.children.borrow().iter().for_each(|child| self.node(child));
        self.outline += ">";
    }

    fn attribute(&mut self, name: &str, value: &str) {
        // Data may choose the names with these starts.
        let start = ["hx-", "x-", "data-"].into_iter().find(|start| name.starts_with(start));
        self.outline += &format!(" {}", start.unwrap_or(name));
        self.library(name.strip_prefix("data-").unwrap_or(name), value);
        match name {
            "href" | "src" | "action" | "data" => {
                let url = value.trim_start_matches(|c| c <= ' ').replace(['\t', '\n', '\r'], "");
                let scheme = url.split_once(':').map(|(scheme, _)| scheme.to_lowercase());
                self.running += usize::from(matches!(
                    scheme.as_deref(),
                    Some("javascript" | "vbscript" | "data")
                ));
            }
            "srcdoc" => self.document(value, true),
            "onclick" | "onerror" => self.script("", value),
            _ => {}
        }
    }

    /// Reads an attribute as htmx, Alpine, Vue or Datastar would.
    fn library(&mut self, name: &str, value: &str) {
        let scripted = value.strip_prefix("js:").or(value.strip_prefix("javascript:"));
        let starts = ["@", ":", "v-", "x-on", "hx-on", "on:"];
        match name {
            "hx-vals" | "hx-headers" => {
                let entries = scripted.unwrap_or(value);
                self.script(
                    "",
                    &if entries.starts_with('{') {
                        format!("({entries})")
                    } else {
                        format!("({{{entries}}})")
                    },
                );
            }
            "hx-get" | "hx-post" => {
                self.running += usize::from(scripted.is_some());
                // Only a query that the template starts is its author's.
                let query = value.strip_prefix("/a?").or(value.strip_prefix("/?"));
                self.outline += &"&".repeat(query.unwrap_or_default().matches(['&', '#']).count());
            }
            "hx-confirm" => self.running += usize::from(scripted.is_some()),
            "hx-trigger" => value
                .split('[')
                .skip(1)
                .for_each(|filter| self.script("", filter.split(']').next().unwrap())),
            _ if ["x-data", "x-init", "x-text"].contains(&name)
                || starts.iter().any(|start| name.starts_with(start)) =>
            {
                self.script("", value);
                self.script("", &format!("({value})"));
            }
            _ => {}
        }
    }

    fn script(&mut self, kind: &str, text: &str) {
        let tree = Tree::of(text, kind == "text/babel");
        self.running += usize::from(tree.names_attacker);
        match kind {
            "" | "module" | "text/babel" => self.outline += &tree.outline,
            "application/json" => {
                self.outline += &serde_json::from_str::<serde_json::Value>(text).is_ok().to_string()
            }
            // It may become code, in which a syntax error does no harm, or markup.
            "text/plain" if !text.starts_with('<') => {}
            _ => self.document(text, true),
        }
    }
}

fn text_of(element: &Handle) -> String {
    let text = |child: &Handle| match &child.data {
        NodeData::Text { contents } => contents.borrow().to_string(),
        _ => String::new(),
    };
    element.children.borrow().iter().map(text).collect()
}

/// A script's syntax tree, which is empty after a syntax error.
#[derive(Default)]
struct Tree {
    outline: String,
    names_attacker: bool,
}

impl Tree {
    fn of(code: &str, has_jsx: bool) -> Self {
        let (allocator, mut tree) = (Allocator::default(), Self::default());
        let options = ParseOptions { allow_return_outside_function: true, ..Default::default() };
        let language = SourceType::script().with_jsx(has_jsx);
        let parsed = Parser::new(&allocator, code, language).with_options(options).parse();
        if parsed.diagnostics.is_empty() {
            tree.visit_program(&parsed.program);
        }
        tree
    }
}

impl<'a> Visit<'a> for Tree {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        self.outline += &format!("({:?}", kind.ty());
        self.names_attacker |=
            matches!(kind, AstKind::CallExpression(call) if call.callee.is_specific_id("pwned"));
    }

    fn leave_node(&mut self, _: AstKind<'a>) {
        self.outline += ")";
    }
}
