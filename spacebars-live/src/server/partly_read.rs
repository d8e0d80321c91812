//! A body of which only as much is read as is needed.

use axum::body::{Body, BodyDataStream, Bytes, HttpBody};
use futures_util::{StreamExt, stream};

/// No more of a body is read once this many bytes have been.
const MOST_BYTES: usize = 4 << 20;

pub(super) struct PartlyRead {
    pub start: Vec<u8>,
    rest: Option<BodyDataStream>,
}

impl PartlyRead {
    pub fn new(body: Body) -> Self {
        Self { start: Vec::new(), rest: Some(body.into_data_stream()) }
    }

    pub fn is_whole(&self) -> bool {
        self.rest.is_none()
    }

    /// Also stops at the end, at a failure, and after [`MOST_BYTES`].
    pub async fn read_while(&mut self, wants_more: impl Fn(&[u8]) -> bool) {
        while let Some(rest) = &mut self.rest
            && self.start.len() < MOST_BYTES
            && wants_more(&self.start)
        {
            match rest.next().await {
                Some(Ok(piece)) => {
                    self.start.extend_from_slice(&piece);
                    self.rest.take_if(|rest| rest.is_end_stream());
                }
                Some(Err(error)) => {
                    // Whoever reads on gets the failure.
                    *rest = Body::from_stream(stream::iter([Err::<Bytes, _>(error)]))
                        .into_data_stream();
                    return;
                }
                None => self.rest = None,
            }
        }
    }

    pub fn into_body(self) -> Body {
        let start = Bytes::from(self.start);
        match self.rest {
            Some(rest) => Body::from_stream(stream::iter([Ok(start)]).chain(rest)),
            None => start.into(),
        }
    }
}
