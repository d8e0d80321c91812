//! Wrappers that exempt a string from one kind of escaping.

use std::fmt;

/// What a string is trusted as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    Markup,
    Url,
    Script,
    Style,
    /// Valid JSON, from the `json` helper.
    Json,
}

macro_rules! trusted {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(String);

        impl $name {
            /// Vouches for `text`. Never pass what a user could have written.
            #[must_use]
            pub fn new(text: impl Into<String>) -> Self {
                Self(text.into())
            }

            /// The text.
            #[must_use]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl From<$name> for String {
            fn from(trusted: $name) -> Self {
                trusted.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.0)
            }
        }
    };
}

trusted! {
    /// Balanced HTML, written as it is wherever an element could stand. Elsewhere it is text.
    ///
    /// ```
    /// let note = spacebars::SafeString::new("<em>Late</em>");
    /// assert_eq!(spacebars::template!("<p>{{note}}</p>").render()?, "<p><em>Late</em></p>");
    /// # Ok::<(), spacebars::Error>(())
    /// ```
    SafeString
}
trusted! {
    /// A URL that may have any scheme and origin. It is still HTML-escaped.
    ///
    /// ```
    /// let url = spacebars::TrustedUrl::new("javascript:print()");
    /// let page = spacebars::template!(r#"<a href="{{url}}">Print</a>"#);
    /// assert_eq!(page.render()?, r#"<a href="javascript:print()">Print</a>"#);
    /// # Ok::<(), spacebars::Error>(())
    /// ```
    TrustedUrl
}
trusted! {
    /// JavaScript, written as code where a script or event handler takes a value.
    ///
    /// ```
    /// let code = spacebars::TrustedScript::new("start()");
    /// let page = spacebars::template!("<script>{{code}}</script>");
    /// assert_eq!(page.render()?, "<script>start()</script>");
    /// # Ok::<(), spacebars::Error>(())
    /// ```
    TrustedScript
}
trusted! {
    /// CSS, written as it is in a `style` element or attribute, outside strings.
    ///
    /// ```
    /// let rules = spacebars::TrustedStyle::new("p { color: navy }");
    /// let page = spacebars::template!("<style>{{rules}}</style>");
    /// assert_eq!(page.render()?, "<style>p { color: navy }</style>");
    /// # Ok::<(), spacebars::Error>(())
    /// ```
    TrustedStyle
}

/// What the `json` helper gives.
pub struct JsonText(pub String);
