//! Makes up small sites with untidy white space.

use crate::random::Random;

/// How many partials a site has. Each may include those with a higher number.
const PARTIALS: usize = 4;

pub struct Composer {
    random: Random,
    is_handlebars: bool,
    /// What the names of this site's files start with.
    site: String,
    /// The first partial that may be included.
    next_partial: usize,
    is_layout: bool,
    /// How many gaps in ten have a line break.
    line_breaks: usize,
}

/// The files of one site, each with its name. The first is the page.
pub fn site(seed: u64, site: &str, is_handlebars: bool) -> Vec<(String, String)> {
    let mut composer = Composer {
        random: Random(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)),
        is_handlebars,
        site: site.to_owned(),
        next_partial: 0,
        is_layout: false,
        line_breaks: 0,
    };
    let partials = (0..PARTIALS).map(|number| (format!("part{number}"), number + 1));
    let files = [("page".to_owned(), 0), ("frame".to_owned(), 1)].into_iter().chain(partials);
    let file = |(name, next_partial): (String, usize)| {
        composer.next_partial = next_partial;
        composer.is_layout = name == "frame";
        composer.line_breaks = [1, 5, 8, 10][composer.random.below(4)];
        let mut text = composer.content(if name == "page" { 3 } else { 2 });
        if composer.one_in(8) {
            text = text.replace('\n', "\r\n");
        }
        (format!("{site}{name}.{}", if is_handlebars { "hbs" } else { "html" }), text)
    };
    files.map(file).collect()
}

impl Composer {
    fn one_in(&mut self, count: usize) -> bool {
        self.random.below(count) == 0
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.below(choices.len())]
    }

    fn gap(&mut self) -> &'static str {
        if self.random.below(10) >= self.line_breaks {
            return self.pick(&["", "", "", " "]);
        }
        match self.one_in(40) {
            true => self.pick(&["\n\u{a0}", "\u{a0}\n", "\n\u{c} "]),
            false => self.pick(&["\n", "\n", "\n", "\n  ", "\n\t", " \n     ", "\n\n", "\n \n\n "]),
        }
    }

    fn tag(&mut self, inside: &str) -> String {
        let before = if self.one_in(14) { "~" } else { "" };
        let after = if self.one_in(14) { "~" } else { "" };
        let inside = inside.replace(' ', self.pick(&[" ", " ", " ", " ", "   ", "\n   "]));
        ["{{", before, &inside, self.pick(&["", "", " "]), after, "}}"].concat()
    }

    fn condition(&mut self) -> &'static str {
        self.pick(&["@root.a", "@root.b", "@root.c", "( not @root.a )"])
    }

    fn value(&mut self) -> String {
        let value =
            self.pick(&["@root.word", " @root.word", "@root.maybe", "concat 'x(y' @root.word"]);
        if self.one_in(8) {
            r#"{{ concat  "a  = ( b"  "}} c" }}"#.to_owned()
        } else {
            self.tag(value)
        }
    }

    fn content(&mut self, depth: usize) -> String {
        let mut text = self.gap().to_owned();
        for _ in 0..self.random.below(4) + usize::from(depth > 1) {
            text += &if depth == 0 { self.leaf() } else { self.item(depth - 1) };
            text += self.gap();
        }
        text
    }

    fn inclusion(&mut self) -> String {
        if self.is_layout && self.one_in(2) {
            let content =
                if self.is_handlebars { "@partial-block" } else { "Template.contentBlock" };
            return self.tag(&format!("> {content}"));
        }
        let number = self.next_partial + self.random.below(2);
        match number < PARTIALS {
            true => self.tag(&format!("> {}part{number}", self.site)),
            false => self.value(),
        }
    }

    fn leaf(&mut self) -> String {
        match self.random.below(14) {
            0..=2 => self.pick(&["one", "two  words", "&amp;", "Bodø,"]).to_owned(),
            3 => "a long line of words ".repeat(4) + "ends",
            4..=6 => self.value(),
            7..=9 => self.inclusion(),
            10 => {
                self.pick(&["{{! note }}", "{{!-- two\n  lines --}}", "<!-- note -->"]).to_owned()
            }
            11 => format!("<{}{}>", self.pick(&["img", "input", "hr", "br"]), self.attributes()),
            12 if self.is_handlebars => self.pick(&["\\{{ x }}", "a < b", "<p>x</p>"]).to_owned(),
            12 => self.pick(&["{{| x }}", "<p>x</p>"]).to_owned(),
            _ if self.one_in(3) => self.text_element(),
            _ => "<div>x</div>".to_owned(),
        }
    }

    fn text_element(&mut self) -> String {
        let value = self.value();
        match self.random.below(7) {
            0 => format!("<textarea>\n a\n{value}\n  </textarea>"),
            1 => "<script>\n  let a = `\n <p>`;\n</script>".to_owned(),
            2 => "<style> p {\n}</style>".to_owned(),
            3 => format!("<!--[if mso]>\n<table><tr><td>{value}\n<![endif]-->"),
            4 => "{{{{raw}}}}\n  {{ x }}\n{{{{/raw}}}}".to_owned(),
            5 => format!("<svg>{}<text>a\n b</text><path d=\"M0 0\"/></svg>", self.gap()),
            _ => format!("{{{{! fmt: off }}}}{}{{{{! fmt: on }}}}", self.content(0)),
        }
    }

    fn attributes(&mut self) -> String {
        let mut text = String::new();
        for name in ["class", "title", "lang", "data-x"].into_iter().take(self.random.below(7) % 5)
        {
            text += self.pick(&[" ", " ", "  ", "\n", "\n    "]);
            text += &match self.random.below(24) {
                0 => format!("{name}=\"two\n  lines\""),
                1..=3 => format!("{name} = '{}'", "a > b ".repeat(8)),
                4..=6 => format!("{name}={{{{ @root.word }}}}"),
                7..=9 => format!("{name}=\"a  {} b\"", self.value()),
                10..=12 => {
                    let [before, after] = [self.pick(&["", "\n"]), self.pick(&[" ", "\n", "\n  "])];
                    format!(
                        "{{{{#if {}}}}}{before}{name}=\"x\"{after}{{{{/if}}}}",
                        self.condition()
                    )
                }
                13 => name.to_owned(),
                14 => format!("{name}=plain"),
                _ => format!("{name}=\"x\""),
            };
        }
        if self.one_in(12) {
            text += self.pick(&[
                " hidden",
                " {{#if @root.b}}hidden{{/if}}",
                " style=\"display: inline\"",
                " style=\"white-space: pre\"",
            ]);
        }
        text + self.pick(&["", "", "", " ", "\n"])
    }

    fn element(&mut self, name: &str, content: &str) -> String {
        format!("<{name}{}>{content}</{name}{}>", self.attributes(), self.pick(&["", "", "", " "]))
    }

    /// Some `name` elements, which Handlebars may leave open.
    fn rows(&mut self, name: &str, depth: usize) -> String {
        let mut text = self.gap().to_owned();
        for _ in 0..self.random.below(3) {
            let content = if name == "option" { self.value() } else { self.content(depth) };
            let row = match self.is_handlebars && self.one_in(4) {
                true => format!("<{name}>{content}"),
                false => format!("<{name}>{content}</{name}>"),
            };
            text += &match self.one_in(3) {
                true => format!(
                    "{{{{#each @root.list}}}}{}{row}{}{{{{/each}}}}",
                    self.gap(),
                    self.gap()
                ),
                false => row,
            };
            text += self.gap();
        }
        text
    }

    fn block(&mut self, depth: usize) -> String {
        let name = self.pick(&["if", "if", "unless", "each", "with"]);
        let argument = if name == "each" { "@root.list as | item |" } else { self.condition() };
        let mut text = self.tag(&format!("#{name} {argument}")) + &self.content(depth);
        if name == "if" && self.one_in(3) {
            let condition = self.condition();
            text += &(self.tag(&format!("else if {condition}")) + &self.content(depth));
        }
        if self.one_in(3) {
            text += &(self.tag("else") + &self.content(depth));
        }
        text + &self.tag(&format!("/{name}"))
    }

    fn item(&mut self, depth: usize) -> String {
        match self.random.below(24) {
            0..=4 => {
                let content = self.content(depth);
                let name = self.pick(&["div", "div", "section", "blockquote", "dialog"]);
                self.element(name, &content)
            }
            5..=6 => {
                let content = self.content(depth);
                let name = self.pick(&["span", "label", "my-box"]);
                self.element(name, &content)
            }
            7..=12 => self.block(depth),
            13 => format!("<ul>{}</ul>", self.rows("li", depth)),
            14 if self.one_in(2) => format!("<select>{}</select>", self.rows("option", depth)),
            14 => format!(
                "<table>{}<tr>{}</tr></table>",
                self.pick(&["", "\n"]),
                self.rows("td", depth)
            ),
            15 if self.one_in(3) => format!("<pre>{}</pre>", self.content(depth.min(1))),
            16 if self.next_partial == 0 => {
                let sign = if self.is_handlebars { "#> " } else { "#" };
                let opener = self.tag(&format!("{sign}{}frame", self.site));
                opener + &self.content(depth) + &self.tag(&format!("/{}frame", self.site))
            }
            17 if self.is_handlebars => {
                let [start, end] = ["<span>", "</span>"].map(|tag| {
                    format!("{{{{#if @root.c}}}}{}{tag}{}{{{{/if}}}}", self.gap(), self.gap())
                });
                start + &self.content(depth) + &end
            }
            17 => {
                let arms = ["{{when  \"Ada\"|\"x\"}}", "{{else}}"]
                    .map(|tag| tag.to_owned() + &self.content(depth));
                format!(
                    "{{{{#match @root.maybe}}}}{}{}{{{{/match}}}}",
                    self.pick(&["", "\n"]),
                    arms.concat()
                )
            }
            18 => self.tag("#*fragment \"part\"") + &self.content(depth) + &self.tag("/fragment"),
            _ => self.leaf(),
        }
    }
}
