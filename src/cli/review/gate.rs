//! Lets in only the browser that was given the address. Any program on this machine can reach the port, and
//! so can any web page through that browser.

use super::reply::Refusal;
use oxhttp::model::{Body, HeaderValue, Method, Request, StatusCode, header};
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering};

/// Room for decisions on some 30,000 lines.
const LARGEST_BODY: u64 = 4 << 20;

pub struct Gate {
    port: u16,
    /// Starts every path. A cookie would also go to every other server on this machine.
    token: String,
    /// Leads to the token once. Other users can read the arguments that a browser is started with.
    ticket: String,
    is_ticket_used: AtomicBool,
}

/// A request that was let in.
pub struct Visit {
    /// What the site's own paths start with: the token between two slashes.
    pub base: String,
    /// The rest of the path, still escaped.
    pub path: String,
    /// Only a POST has one.
    pub body: Option<Vec<u8>>,
}

impl Gate {
    pub fn new(port: u16) -> io::Result<Self> {
        Ok(Self { port, token: secret()?, ticket: secret()?, is_ticket_used: AtomicBool::new(false) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    pub fn address_for_one_visit(&self) -> String {
        format!("http://127.0.0.1:{}/{}", self.port, self.ticket)
    }

    pub fn admit(&self, request: &mut Request<Body>) -> Result<Visit, Refusal> {
        let size = request.body().len();
        if size.is_none_or(|size| size > LARGEST_BODY) {
            // The server would otherwise read it to its end.
            *request.body_mut() = Body::empty();
            request.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
            let cause = format!("a request must state its size, and that may be {} MB at most", LARGEST_BODY >> 20);
            return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, cause));
        }
        self.check_source(request)?;
        let (base, path) = (format!("/{}/", self.token), self.path_after_token(request.uri().path())?);
        let body = match *request.method() {
            Method::GET => None,
            Method::POST => {
                let mut body = Vec::new();
                request
                    .body_mut()
                    .read_to_end(&mut body)
                    .map_err(|error| Refusal::new(StatusCode::BAD_REQUEST, error))?;
                Some(body)
            }
            _ => return Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "only GET and POST are served")),
        };
        Ok(Visit { base, path, body })
    }

    /// A foreign name that resolves to this machine shows in `Host`, and a foreign page in `Origin`.
    fn check_source(&self, request: &Request<Body>) -> Result<(), Refusal> {
        /// Browsers leave this port out.
        const USUAL_PORT: u16 = 80;
        let text = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let host = text(header::HOST).unwrap_or_default();
        let name = host.strip_suffix(&format!(":{}", self.port)).or((self.port == USUAL_PORT).then_some(host));
        if !matches!(name, Some("127.0.0.1" | "localhost")) {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "the request names another host than this machine"));
        }
        match text(header::ORIGIN) {
            Some(origin) if origin.strip_prefix("http://") == Some(host) => Ok(()),
            None if request.method() == Method::GET => Ok(()),
            _ => Err(Refusal::new(StatusCode::FORBIDDEN, "the request does not come from the review page")),
        }
    }

    fn path_after_token(&self, path: &str) -> Result<String, Refusal> {
        let path = path.strip_prefix('/').unwrap_or(path);
        let (first, rest) = path.split_once('/').map_or((path, None), |(first, rest)| (first, Some(rest)));
        let is_token = is_secret(first, &self.token);
        match rest {
            Some(rest) if is_token => Ok(rest.to_owned()),
            None if is_token
                || is_secret(first, &self.ticket) && !self.is_ticket_used.swap(true, Ordering::Relaxed) =>
            {
                Err(Refusal::Elsewhere(format!("/{}/", self.token)))
            }
            _ => Err(Refusal::new(StatusCode::FORBIDDEN, "open the address that `orthosolid review` printed")),
        }
    }
}

fn secret() -> io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes)
        .map_err(|error| io::Error::other(format!("there is no source of randomness: {error}")))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

/// Takes as long wherever the two differ.
fn is_secret(given: &str, secret: &str) -> bool {
    given.len() == secret.len()
        && given.bytes().zip(secret.bytes()).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ticket_leads_to_the_token_once() {
        let gate = Gate::new(1).unwrap();
        let visit = || gate.path_after_token(&format!("/{}", gate.ticket));
        assert!(matches!(visit(), Err(Refusal::Elsewhere(path)) if gate.address().ends_with(&path)));
        assert!(matches!(visit(), Err(Refusal::Plain(StatusCode::FORBIDDEN, _))));
        assert!(gate.path_after_token(&format!("/{}/a", gate.ticket)).is_err());
    }
}
