//! Which requests are let in. Any web site can make a browser send one to the loopback address.

use oxhttp::model::header::{HOST, ORIGIN};
use oxhttp::model::{Body, Request, StatusCode};
use std::io::Read;

/// Room for the largest grammar file, written as JSON, and an input.
pub const MAX_BODY_BYTES: u64 = 10 << 20;

/// Why a request gets no answer.
pub struct Refusal {
    pub status: StatusCode,
    pub reason: String,
}

impl Refusal {
    pub fn new(status: StatusCode, reason: impl ToString) -> Self {
        Self { status, reason: reason.to_string() }
    }
}

/// Refuses a request from another site's page. Such a page gives itself away by its `Origin`, or by
/// its `Host` if it has pointed its own name at this machine.
pub fn check_sender(request: &Request<Body>, port: u16) -> Result<(), Refusal> {
    let is_ours = |authority: &str| {
        let (host, named_port) = authority.split_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
            && named_port == port.to_string()
    };
    let header =
        |name| request.headers().get_all(name).into_iter().map(|it| it.to_str().unwrap_or(""));
    let target = request.uri().authority().map_or("", |authority| authority.as_str());
    if !header(HOST).chain([target]).all(is_ours) {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "the request is for another host"));
    }
    if !header(ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_ours)) {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "the request is from another origin"));
    }
    Ok(())
}

/// Reads a body, but no more of it than the limit.
pub fn read_body(body: &mut Body) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    let declared = body.len().unwrap_or(0);
    if declared <= MAX_BODY_BYTES {
        let read = body.take(MAX_BODY_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| Refusal::new(StatusCode::BAD_REQUEST, error))?;
    }
    if declared.max(bytes.len() as u64) > MAX_BODY_BYTES {
        let limit = MAX_BODY_BYTES >> 20;
        let reason = format!("the grammar and the input are past the limit of {limit} MiB");
        return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason));
    }
    Ok(bytes)
}
