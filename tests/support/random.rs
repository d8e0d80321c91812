//! Seeded randomness, so that a failure can be repeated.

pub struct Random(pub u64);

/// Pieces that mean something in HTML, URLs, JavaScript or CSS.
const HOSTILE: &[&str] = &[
    "<",
    ">",
    "\"",
    "'",
    "`",
    "&",
    "=",
    "\\",
    "/",
    " ",
    "\n",
    "\t",
    ";",
    ":",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "#",
    "?",
    "%",
    "-",
    "--",
    "*",
    "/*",
    "*/",
    "//",
    "<!--",
    "-->",
    "]]>",
    "</script>",
    "</style>",
    "</textarea>",
    "</title>",
    "</noscript>",
    "<script>",
    "<img src=x onerror=pwned()>",
    "\" onload=\"pwned()",
    "';pwned();//",
    "\";pwned();//",
    "${pwned()}",
    "javascript:",
    "pwned()",
    "JaVa\tScRiPt:",
    "data:text/html,",
    "vbscript:",
    "&amp;",
    "&lt",
    "&#39;",
    "&colon;",
    "#58;",
    "url(",
    "\u{2028}",
    "\u{feff}",
    "é",
    "😀",
    "a",
    "1",
    "__proto__",
    "<!--sb)-->",
    "$&",
    "}*{color:red}",
    ";color:red;",
];

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    pub fn hostile(&mut self) -> String {
        (0..=self.below(6)).map(|_| HOSTILE[self.below(HOSTILE.len())]).collect()
    }
}
