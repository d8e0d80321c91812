//! What a page is to its reader: html5ever's tree, with white space collapsed as CSS does it.
//!
//! This knows nothing of the formatter. Its lists follow the default styles in the HTML standard.

use html5ever::tendril::TendrilSink;
use markup5ever_rcdom::{Handle, NodeData, RcDom};

const BLOCKS: &str = "address article aside blockquote body br caption center col colgroup dd \
    details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr \
    html legend li listing main menu nav ol optgroup option p pre search section summary table \
    tbody td tfoot th thead tr ul xmp";
const HIDDEN: &str = "base datalist dialog head link meta script style template title";
/// These stand in a line as one box.
const BOXES: &str = "audio button iframe img input progress select svg textarea video";
const PREFORMATTED: &str = "iframe listing pre script style textarea title xmp";

#[derive(Default)]
struct Reader {
    seen: Vec<String>,
    /// Whether the line has anything on it.
    has_content: bool,
    /// Where the space is in `seen` that the line ends with, if it does.
    last_space: Option<usize>,
}

/// Each element with its attributes, each comment, each word, and each space that shows.
pub fn read(html: &str) -> Vec<String> {
    let mut options = html5ever::ParseOpts::default();
    options.tree_builder.scripting_enabled = false;
    let page = html5ever::parse_document(RcDom::default(), options).one(html);
    let mut reader = Reader::default();
    reader.children(&page.document, false);
    reader.seen.retain(|item| !item.is_empty());
    reader.seen
}

impl Reader {
    fn end_line(&mut self) {
        if let Some(space) = self.last_space.take() {
            self.seen[space].clear();
        }
        self.has_content = false;
    }

    fn add_content(&mut self, content: &str) {
        self.seen.push(content.to_owned());
        self.has_content = true;
        self.last_space = None;
    }

    fn text(&mut self, text: &str) {
        for (at, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if at > 0 && self.has_content && self.last_space.is_none() {
                self.last_space = Some(self.seen.len());
                self.seen.push(" ".to_owned());
            }
            if !word.is_empty() {
                self.add_content(word);
            }
        }
    }

    fn children(&mut self, node: &Handle, keeps_space: bool) {
        for child in node.children.borrow().iter() {
            match &child.data {
                NodeData::Text { contents } if keeps_space => self.add_content(&contents.borrow()),
                NodeData::Text { contents } => self.text(&contents.borrow()),
                NodeData::Comment { contents } => {
                    let words: Vec<_> = contents.split_ascii_whitespace().collect();
                    self.seen.push(format!("<!--{}-->", words.join(" ")));
                }
                _ => self.element(child, keeps_space),
            }
        }
    }

    fn element(&mut self, node: &Handle, keeps_space: bool) {
        let NodeData::Element { name, attrs, template_contents, .. } = &node.data else { return };
        let is_in = |list: &str| list.split(' ').any(|listed| *listed == *name.local);
        let attributes = attrs.borrow();
        let attributes: Vec<_> =
            attributes.iter().map(|it| (&*it.name.local, &*it.value)).collect();
        let has_style =
            |style| attributes.iter().any(|(key, it)| *key == "style" && it.contains(style));
        let is_hidden = is_in(HIDDEN) || attributes.iter().any(|(key, _)| *key == "hidden");
        let is_block = is_in(BLOCKS) && !is_hidden && !has_style("display: inline");
        let keeps_space = keeps_space || is_in(PREFORMATTED) || has_style("white-space: pre");

        let is_comment = |child: &Handle| matches!(child.data, NodeData::Comment { .. });
        let is_implied = matches!(&*name.local, "body" | "head");
        let is_empty = !is_implied && node.children.borrow().iter().all(is_comment);
        let start =
            format!("<{} {attributes:?}{}>", name.local, if is_empty { ":empty" } else { "" });
        self.seen.push(start);
        if is_hidden || is_in(BOXES) {
            let mut inside = Self::default();
            inside.children(template_contents.borrow().as_ref().unwrap_or(node), keeps_space);
            inside.end_line();
            self.seen.append(&mut inside.seen);
            if !is_hidden {
                self.add_content("");
            }
        } else {
            is_block.then(|| self.end_line());
            self.children(node, keeps_space);
            is_block.then(|| self.end_line());
        }
        self.seen.push(format!("</{}>", name.local));
    }
}

#[test]
fn the_reader_notices_only_what_shows() {
    let same = [
        ("<p>a b</p><p>c</p>", "<p>\n a\n b\n</p>\n<p>c</p>"),
        ("<p><b>a </b>b</p>", "<p><b>a </b> b</p>"),
    ];
    for (one, other) in same {
        assert_eq!(read(one), read(other));
    }
    let different = [
        ("<b>a</b><b>b</b>", "<b>a</b> <b>b</b>"),
        ("<p></p>", "<p> </p>"),
        ("<pre>a\nb</pre>", "<pre>a\n b</pre>"),
        ("a<p hidden></p>b", "a\n<p hidden></p>b"),
        ("<img><img>", "<img> <img>"),
        ("<a title='a\nb'></a>", "<a title='a\n b'></a>"),
    ];
    for (one, other) in different {
        assert_ne!(read(one), read(other));
    }
}
