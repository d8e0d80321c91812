//! A content security policy that has a new nonce for each request.

use std::sync::Arc;

use crate::Nonce;

const PLACEHOLDER: &str = "{nonce}";

/// The request's nonce, for an extractor. If there is none, the log says what to do.
pub(super) fn provided_nonce() -> Option<Nonce> {
    let nonce = crate::provided::<Nonce>().as_deref().cloned();
    if nonce.is_none() {
        log::error!(
            target: "spacebars",
            "a handler takes a `Nonce`, and none is provided; put it under `content_security_policy`"
        );
    }
    nonce
}

/// The text of a policy, with [`PLACEHOLDER`] where the nonce goes.
#[derive(Clone)]
pub(super) struct Policy(Arc<str>);

impl Policy {
    /// Panics on a text that could not work, so that the program stops when it starts.
    #[track_caller]
    pub fn new(text: &str) -> Self {
        let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            text.contains(&format!("'nonce-{PLACEHOLDER}'")),
            "the policy has no place for its nonce; write `script-src 'nonce-{PLACEHOLDER}'`"
        );
        assert!(
            text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic()),
            "a policy can hold only printable ASCII; percent-encode its URLs"
        );
        Self(text.into())
    }

    /// A new nonce, and the header's value for it. Nothing if the system gives no random numbers.
    pub fn with_new_nonce(&self) -> Option<(Nonce, String)> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)
            .inspect_err(|error| log::error!(target: "spacebars", "no nonce was made: {error}"))
            .ok()?;
        let nonce = Nonce::new(format!("{:032x}", u128::from_le_bytes(bytes)));
        let header = self.0.replace(PLACEHOLDER, nonce.as_str());
        Some((nonce, header))
    }
}
