//! What the server sends, and the headers that keep a browser from making more of it.

use crate::cli::exit::Failure;
use oxhttp::model::header::{self, HeaderName};
use oxhttp::model::{Body, HeaderValue, Response, StatusCode};

pub type Reply = Response<Body>;

/// Nothing in a file may run or load anything, even if it is opened as a page.
const INERT: &str = "default-src 'none'; sandbox; frame-ancestors 'none'";
const PAGE: &str = "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// Why a request is not carried out.
#[derive(Debug)]
pub enum Refusal {
    Plain(StatusCode, String),
    /// It is to be made again at this address.
    Elsewhere(String),
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl ToString) -> Self {
        Self::Plain(status, cause.to_string())
    }

    pub fn unknown() -> Self {
        Self::new(StatusCode::NOT_FOUND, "there is no such result in this folder")
    }

    pub fn unusable(cause: impl ToString) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, cause)
    }

    pub fn into_response(self) -> Reply {
        let (status, mut reply) = match self {
            Self::Plain(status, cause) => (status, content("text/plain; charset=utf-8", cause)),
            Self::Elsewhere(address) => {
                (StatusCode::SEE_OTHER, with(content("text/plain", ""), header::LOCATION, &address))
            }
        };
        *reply.status_mut() = status;
        reply
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, failure)
    }
}

pub fn content(kind: &str, body: impl Into<Body>) -> Reply {
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_SECURITY_POLICY, INERT),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
        // The address holds the token.
        (header::REFERRER_POLICY, "same-origin"),
    ];
    headers.into_iter().fold(Response::new(body.into()), |reply, (name, value)| with(reply, name, value))
}

/// `scripts` is where the page's own scripts come from, in the words of a content security policy.
pub fn page(body: impl Into<Body>, scripts: &str) -> Reply {
    let policy = format!("{PAGE}; script-src {scripts}");
    with(content("text/html; charset=utf-8", body), header::CONTENT_SECURITY_POLICY, &policy)
}

pub fn json(value: &serde_json::Value) -> Reply {
    content("application/json", value.to_string())
}

/// The browser names the file after its address.
pub fn download(body: Vec<u8>) -> Reply {
    with(content("application/octet-stream", body), header::CONTENT_DISPOSITION, "attachment")
}

fn with(mut reply: Reply, name: HeaderName, value: &str) -> Reply {
    if let Ok(value) = HeaderValue::from_str(value) {
        reply.headers_mut().insert(name, value);
    }
    reply
}
