//! Where a view sends its visitor, and what goes along.

use crate::cookie::Cookie;

#[derive(Clone, Debug)]
pub(crate) struct Redirection {
    pub url: String,
    pub flash: Option<String>,
    pub cookies: Vec<Cookie>,
}

impl Redirection {
    /// It replaces an `earlier` one that has not been sent, and takes that one's cookies along.
    pub(super) fn new(
        url: String,
        cookies: Vec<Cookie>,
        earlier: Option<Self>,
        may_set_cookies: bool,
    ) -> Result<Self, String> {
        let mut all = earlier.map(|earlier| earlier.cookies).unwrap_or_default();
        all.extend(cookies);
        if !all.is_empty() && !may_set_cookies {
            return Err("this page may set no cookies; call `live.allow_cookies()` in its handler"
                .to_owned());
        }
        Cookie::check(&all)?;
        Ok(Self { url, flash: None, cookies: all })
    }
}
