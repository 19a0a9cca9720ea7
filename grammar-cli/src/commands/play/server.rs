//! The HTTP side of `play`. Each connection has a thread, which passes its questions on to the one
//! thread that holds the grammar. No request names a file.

use super::guard::{self, MAX_BODY_BYTES, Refusal};
use grammar_tools::play::{BadQuestion, Question};
use oxhttp::model::header::{CONNECTION, CONTENT_TYPE};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use serde_json::Value;
use std::io::{self, Cursor, Read};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// How long a connection may stay silent.
const PATIENCE: Duration = Duration::from_secs(10);
const MAX_CONNECTIONS: usize = 64;
/// They keep the grammar out of caches, and out of other sites' frames and scripts.
const HEADERS: [(&str, &str); 4] = [
    ("cache-control", "no-store"),
    ("content-security-policy", "frame-ancestors 'none'"),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

pub struct Server {
    pub address: SocketAddr,
    pub asked: Receiver<Asked>,
}

/// A question, and where its answer goes.
pub struct Asked {
    pub question: Question,
    pub reply: Sender<Value>,
}

/// Listens on the loopback address. The port 0 stands for any that is free.
pub fn start(port: u16, page: String) -> io::Result<Server> {
    // The library does not tell which port it was given, so one is found for it.
    let address = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?;
    let (questions, asked) = channel();
    let site = Site { port: address.port(), page, questions };
    oxhttp::Server::new(move |request| site.respond(request))
        .bind(address)
        .with_global_timeout(PATIENCE)
        .with_max_concurrent_connections(MAX_CONNECTIONS)
        .spawn()?;
    Ok(Server { address, asked })
}

struct Site {
    port: u16,
    page: String,
    questions: Sender<Asked>,
}

impl Site {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let mut response = self.route(request).unwrap_or_else(|refusal| refuse(request, refusal));
        for (name, value) in HEADERS {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    fn route(&self, request: &mut Request<Body>) -> Result<Response<Body>, Refusal> {
        guard::check_sender(request, self.port)?;
        let body = guard::read_body(request.body_mut())?;
        let topic = request.uri().path().strip_prefix('/').unwrap_or_default();
        let question = match (request.method(), topic) {
            (&Method::GET, "") => return Ok(typed("text/html; charset=utf-8", self.page.clone())),
            (&Method::POST, _) => Question::read(topic, &body),
            _ => Err(BadQuestion::Topic),
        };
        let question = question.map_err(|error| match error {
            BadQuestion::Topic => Refusal::new(StatusCode::NOT_FOUND, error),
            _ => Refusal::new(StatusCode::BAD_REQUEST, error),
        })?;
        let (reply, answer) = channel();
        _ = self.questions.send(Asked { question, reply });
        let stopped = |_| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the server is stopping");
        Ok(typed("application/json", answer.recv().map_err(stopped)?.to_string()))
    }
}

fn typed(content_type: &'static str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
    response
}

/// Left to itself, the library reads all of a body before it responds, however large that is. So the
/// body is taken from it, and it is told to close the connection.
fn refuse(request: &mut Request<Body>, Refusal { status, reason }: Refusal) -> Response<Body> {
    let unread = std::mem::take(request.body_mut());
    let body = if unread.len() == Some(0) {
        Body::from(reason)
    } else {
        request.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
        Body::from_read(Lingering { reason: Cursor::new(reason), unread })
    };
    let mut response = typed("text/plain; charset=utf-8", body);
    *response.status_mut() = status;
    response
}

/// A reason that, once it has been sent, discards some of the request's body. To close a connection
/// with input unread resets it, and the sender might never see the reason.
struct Lingering {
    reason: Cursor<String>,
    unread: Body,
}

impl Read for Lingering {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reason.read(buffer)
    }
}

impl Drop for Lingering {
    fn drop(&mut self) {
        _ = io::copy(&mut self.unread.by_ref().take(8 * MAX_BODY_BYTES), &mut io::sink());
    }
}
