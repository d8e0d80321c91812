//! Templates from a grammar. In its rules, `%name%` stands for one of that rule's forms.

use crate::random::Random;

#[derive(Debug)]
pub struct Case {
    pub main: String,
    /// A template of its own, which `main` may print.
    pub child: String,
    pub dialect: &'static str,
}

/// The first form of each rule is the one that ends it soonest.
#[rustfmt::skip]
const RULES: &[(&str, &[&str])] = &[
    ("markup", &[
        "%leaf%", "%leaf%", "%script%", "%script%", "%markup%%markup%", "<div%attribute%>%markup%</div>",
        "%foreign%", "%foreign%", "<noscript>%markup%</noscript>", "<noscript>%leaf%</noscript>",
        "<select>%raw%</select>", "{{#if z}}%markup%{{else}}%markup%{{/if}}", "%partial%",
        "{{#each n in all}}%markup%{{/each}}", "{{#again}}%markup%{{/again}}", "%raw%%leaf%",
        "<b%library%></b>", "<b%library%%attribute%></b>", "<!--[if mso]>%markup%<![endif]-->",
        "{{#anchor%keyword%%keyword%}}%markup%{{/anchor}}", "{{> picture%keyword%%keyword%%keyword%}}",
        "{{#*fragment \"part\"}}%markup%{{/fragment}}", "{{#*fragment \"part\"}}%leaf%%script%{{/fragment}}",
        "{{#let u=late}}%markup%{{/let}}", "{{#let u=late}}{{#if @pending}}%leaf%{{else}}%markup%{{/if}}{{/let}}",
    ]),
    ("foreign", &[
        "<svg>%inner%</svg>", "<math>%inner%</math>", "<svg>{{child}}</svg>", "<math>{{child}}</math>",
        "<svg><%point%>%inner%</%same%></svg>", "<math><%point%>%inner%</%same%></math>", "<g>%inner%</g>",
        "<svg><p></p>%inner%</svg>", "<math><annotation-xml encoding=\"text/html\">%raw%</annotation-xml></math>",
    ]),
    ("point", &["foreignObject", "desc", "title", "mi", "annotation-xml", "math", "svg"]),
    ("inner", &["%raw%", "%raw%", "%script%", "{{child}}", "%markup%", "<![CDATA[%soup%]]>%leaf%", "<script/>{{u}}"]),
    ("raw", &["<%text%>%soup%</%same%>", "<%text%>%leaf%</%same%>", "<style>%css%%css%</style>", "<title>{{#again}}{{u}}{{/again}}</title>"]),
    ("text", &["textarea", "textarea", "title", "xmp", "style", "iframe"]),
    ("leaf", &[
        "{{u}}", "<a href=\"%url%\">x</a>", "<a href=\"%url%\">x</a>", "<b%attribute%%attribute%>&{{u}} </b>", "<img%attribute%>",
        "<b title=\"</%closer%><img src onerror={{u}}>\"></b>", "<b title=\"<{{u}}><img src onerror={{u}}>\"></b>",
        "<!-- %soup% -->", "<iframe srcdoc=\"%inside%%inside%\"></iframe>",
    ]),
    ("closer", &["noscript", "noscript", "title", "textarea", "style"]),
    ("soup", &["{{u}}", "<a href=\"{{u}}\">", "<img alt='{{u}}'>", "<img alt={{u}}>", "a<b {{u}}", "%leaf%", "> <b id=\"", "%soup%%soup%", "<b onclick=\"f('{{u}}')\">"]),
    ("inside", &["{{u}}", "<p>", "<p title=it's>", "<img src onerror='1>{{u}}'>", "<a href='{{u}}'>", "<!-- > ", "<title><b id='</title>", "<script>1</script>", "<p title=it's><img src onerror='1>{{u}}'>"]),
    ("attribute", &[
        " id=\"{{u}}\"", " lang='{{u}}'", " dir={{u}}", " onclick=\"%handler%\"", " style=\"%css%\"", " src=\"%url%\"",
        " {{#if z}}hidden{{/if}}", " {{#if z}}a=b{{/if}}c=\"d e='\"", " data-x=\"{{#if z}}{{u}}{{/if}}\"", " online=\"{{u}}\"",
        " {{#if z}}data-{{/if}}href=\"%url%\"", " {{#if z}}on{{else}}data-{{/if}}click=\"%handler%\"",
    ]),
    ("library", &[
        " %runs%=\"%handler%\"", " %runs%=\"%expression%\"", " %runs%='%values%'", " hx-vals='%values%'", " hx-headers='%values%'",
        " hx-vals=\"js:%expression%\"", " hx-get=\"%url%\"", " data-hx-post=\"%url%\"", " hx-confirm=\"{{u}}\"",
        " hx-trigger=\"click[%handler%] {{u}}\"", " hx-{{u}}=\"%url%\"", " x-{{u}}=\"pwned()\"", " data-{{u}}=\"pwned()\"",
    ]),
    ("keyword", &[
        " class=u", " style=u", " style=(concat \"a:\" u)", " href=u", " src=(if z u \"/a\")", " srcset=u", " title=u", " hx-get=u", " hx-trigger=u",
        " hx-vals=all", " hx-confirm=u", " aria-expanded=z", " onclick=\"f('a')\"", " %runs%=(if z \"f()\" u)", " %runs%=(concat \"f\" u)", " HREF=(or u \"/\")",
    ]),
    ("runs", &["x-data", "@click", ":class", "x-on:click.once", "x-text", "v-if", "hx-on:click", "data-hx-on-click", "data-on:click"]),
    ("expression", &["{{u}}", "{name: '{{u}}'}", "{name: {{u}} }", "a === '{{u}}' ? 1 : {{u}}", "open = {{u}}", "{{#if z}}'{{u}}'{{else}}{{u}} + 1{{/if}}"]),
    ("values", &["{\"a\": \"{{u}}\"}", "{\"a\": {{u}} }", "\"a\": [\"{{u}}\", {{u}}]", "{{u}}"]),
    ("handler", &["f({{u}})", "f('{{u}}')", "f(&quot;{{u}}&quot;)", "a &amp;&{{u}}", "return{{u}}", "/'/.test({{u}})"]),
    ("css", &["a:{{u}};", "b:'{{u}}';", "c:url({{u}});", "/* <a href='*/d:{{u}};/*'> */", "{{u}};"]),
    ("url", &[
        "{{u}}", "&{{u}}", "&#{{u}}", "java{{u}}", "javascript&{{u}}", "{{u}}:x", "{{u}}{{u}}", "/a?b={{u}}", "{{#if z}}/{{/if}}%url%",
        "{{#peek}}https://a.test/{{u}}{{else}}{{u}}{{/peek}}", "{{#if z}}/?a={{else}}%url%{{/if}}{{u}}",
    ]),
    ("script", &[
        "<script>%code%%use%</script>", "<script>%code%%code%%use%</script>", "<script type=\"text/babel\">%jsx%%use%</script>",
        "<script type=\"text/template\">%soup%</script>", "<script type=\"text/plain\">%code%%use%</script>",
        "<script %type%>{{u}}</script>", "<script %type%>%use%</script>", "<script type=\"application/json\">[{{u}}, \"{{u}}\"]</script>",
    ]),
    ("type", &["{{#if z}}async{{/if}}type=\"text/template\"", "{{> (lookup . \"choice\")}}", "{{#if z}}type=\"module\"{{/if}}", "{{#if z}}ty{{/if}}pe=\"\" type=\"text/template\""]),
    ("use", &["f({{u}});", "f('{{u}}');", "var a = {{u}}; // '", "f(\"{{u}}\", {{u}});", "f({{u}}.length); /* \" */"]),
    ("code", &[
        "a = 1;", "var x\n%slash%", "let y, z\n%slash%", "a: for (;;) { break a\n%slash%}", "debugger\n%slash%", "a\n%slash%",
        "b = 1.5.in %slash%", "b = c.d / typeof %slash%", "b = c.return %slash%", "if (a) %slash%", "{} %slash%", "a++ %slash%",
        "f(`'${ {a: '`'}.a }`);", "/* ' */", "// \"\n", "for (i = 0; i<n; i++);", "a = '\\\n';", "f('<!--');", "\n",
        "{{#if z}}%code%{{/if}}", "{{#each n in all}}%code%{{/each}}", "b = {{#if z}}typeof{{else}}c{{/if}} %slash%",
    ]),
    ("slash", &["/'/.test(s);", "/'/.test(s);\n", "/ 2; c = '/';", "/ 2; c = \"/\";\n", "/[/\"]/g;"]),
    ("jsx", &[
        "a = <p>Don't</p>;\n", "a = <p>It's <b/></p>; ", "a = <p>{{u}}</p>;", "a = <p b=\"{{u}}\" c={ {{u}} } />;", "a = <p b=\"\\\" />;",
        "a = <>http://a.test/ {f('{{u}}')}</>;", "a = b < c;", "%code%", "%jsx%%jsx%",
    ]),
];

/// How deep rules may stand for rules before each takes its first form.
const DEPTH: usize = 5;

struct Composer<'r> {
    random: &'r mut Random,
    partials: Vec<String>,
}

impl Composer<'_> {
    fn rule(&mut self, name: &str, depth: usize) -> String {
        if name == "partial" {
            let body = self.rule("markup", depth + 1);
            self.partials.push(body);
            return format!("{{{{> part{}}}}}", self.partials.len() - 1);
        }
        let (_, forms) = RULES.iter().find(|(known, _)| *known == name).unwrap();
        let form = forms[if depth < DEPTH { self.random.below(forms.len()) } else { 0 }];
        // `%same%` repeats the form's first choice, for an end tag.
        let mut first = None;
        let mut expand = |(at, piece): (usize, &str)| match piece {
            _ if at.is_multiple_of(2) => piece.to_owned(),
            "same" => first.clone().unwrap(),
            _ => {
                let text = self.rule(piece, depth + 1);
                first.get_or_insert(text.clone());
                text
            }
        };
        form.split('%').enumerate().map(&mut expand).collect()
    }
}

/// `text`, in which some values are read from the `Later` that has the same text.
fn awaiting(random: &mut Random, text: &str) -> String {
    let forms = [
        "{{#let v=late}}{{v}}{{/let}}",
        "{{#let v=late}}{{#unless @pending}}{{v}}{{/unless}}{{/let}}",
    ];
    let mut pieces = text.split("{{u}}");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| all + forms.get(random.below(6)).unwrap_or(&"{{u}}") + piece)
}

pub fn case(random: &mut Random) -> Case {
    let dialect = ["spacebars", "handlebars", "handlebars"][random.below(3)];
    let mut composer = Composer { random, partials: Vec::new() };
    let body = composer.rule("markup", 0);
    let named =
        composer.partials.iter().enumerate().map(|(at, body)| (format!("part{at}"), body.as_str()));
    let choices = [("yes".to_owned(), "type=\"text/template\""), ("no".to_owned(), "async")];
    let main = match dialect {
        "spacebars" => named.fold(format!("<body>{body}</body>"), |main, (name, body)| {
            format!("{main}<template name=\"{name}\">{body}</template>")
        }),
        _ => named.chain(choices).fold(body, |main, (name, body)| {
            format!("{main}{{{{#*inline \"{name}\"}}}}{body}{{{{/inline}}}}")
        }),
    };
    let main = awaiting(composer.random, &main);
    // A child has no helpers, no partials and no `Later`.
    let is_plain = |child: &String| {
        !["#again", "#anchor", "#peek", "#each", "#let", "{{>"]
            .iter()
            .any(|tag| child.contains(tag))
    };
    let child = std::iter::repeat_with(|| composer.rule("raw", 1)).find(is_plain);
    Case { child: child.filter(|_| main.contains("{{child}}")).unwrap_or_default(), main, dialect }
}
