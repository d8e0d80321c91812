//! Whether an element is HTML, SVG or MathML, by the rules of the HTML standard.
//!
//! A template may be printed inside another one's `svg` or `math`, so each element is worked out
//! for all three starts.

use spacebars_shared::escape::Enclosure;

use super::elements;

/// The rules that an element's children are read by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rules {
    Html,
    Svg,
    Math,
    /// MathML's elements for text.
    MathText,
    /// An `annotation-xml` that does not surely hold HTML.
    Annotation,
    Xml,
}

impl Rules {
    /// The rules of the child `name` itself: `Html`, `Svg`, `Math` or `Xml`.
    fn of_child(self, name: &str) -> Self {
        match (self, name) {
            (Self::Xml, _) => Self::Xml,
            (Self::Html | Self::MathText | Self::Annotation, "svg") => Self::Svg,
            (Self::Html | Self::MathText, "math") | (Self::MathText, "mglyph" | "malignmark") => {
                Self::Math
            }
            (Self::Html | Self::MathText, _) => Self::Html,
            _ if elements::is_html_only(name) => Self::Html,
            (Self::Svg, _) => Self::Svg,
            (Self::Math | Self::Annotation, _) => Self::Math,
        }
    }

    fn inside(self, name: &str, encoding: &str) -> Self {
        let holds_html = ["text/html", "application/xhtml+xml"]
            .iter()
            .any(|html| html.eq_ignore_ascii_case(encoding));
        match (self, name) {
            (Self::Svg, "foreignobject" | "desc" | "title") => Self::Html,
            (Self::Math, "mi" | "mo" | "mn" | "ms" | "mtext") => Self::MathText,
            (Self::Math, "annotation-xml") if holds_html => Self::Html,
            (Self::Math, "annotation-xml") => Self::Annotation,
            _ => self,
        }
    }
}

/// The rules at one place of a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Namespace {
    in_html: Rules,
    in_svg: Rules,
    in_math: Rules,
    /// What the author most likely means, where an element such as `g` stands outside any `svg`.
    meant: Rules,
}

impl Namespace {
    pub const OUTERMOST: Self =
        Self { in_html: Rules::Html, in_svg: Rules::Svg, in_math: Rules::Math, meant: Rules::Html };
    pub const XML: Self =
        Self { in_html: Rules::Xml, in_svg: Rules::Xml, in_math: Rules::Xml, meant: Rules::Xml };

    fn map(self, rule: impl Fn(Rules) -> Rules) -> Self {
        let [in_html, in_svg, in_math, meant] =
            [self.in_html, self.in_svg, self.in_math, self.meant].map(rule);
        Self { in_html, in_svg, in_math, meant }
    }

    /// The namespace of the element `name`, which stands here.
    pub fn of_child(self, name: &str) -> Self {
        self.map(|rules| rules.of_child(name))
    }

    /// This element's namespace, if it is meant as SVG wherever it would be HTML.
    pub fn meant_as_svg(self) -> Self {
        if self.meant == Rules::Html { Self { meant: Rules::Svg, ..self } } else { self }
    }

    /// The namespace of the content of this element.
    pub fn inside(self, name: &str, encoding: &str) -> Self {
        self.map(|rules| rules.inside(name, encoding))
    }

    /// Whether the element is not plain HTML. It must then be safe both as HTML and as not.
    pub fn is_foreign(self) -> bool {
        (self.in_html, self.meant) != (Rules::Html, Rules::Html)
    }

    pub fn is_xml(self) -> bool {
        self == Self::XML
    }

    /// What would make this element foreign, if the template were printed there.
    pub fn foreign_in(self) -> Enclosure {
        let when =
            |rules, enclosure| if rules == Rules::Html { Enclosure::NONE } else { enclosure };
        when(self.in_svg, Enclosure::SVG).with(when(self.in_math, Enclosure::MATH))
    }

    /// What encloses a template that is printed here.
    pub fn enclosure(self) -> Enclosure {
        match self.in_html {
            Rules::Html | Rules::MathText => Enclosure::NONE,
            Rules::Svg => Enclosure::SVG,
            Rules::Math | Rules::Annotation => Enclosure::MATH,
            Rules::Xml => Enclosure::SVG.with(Enclosure::MATH),
        }
    }
}
