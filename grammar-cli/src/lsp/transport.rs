//! Reads messages. `lsp-server`'s own reader ends at the first that is malformed, and trusts any
//! length, so this one takes its place.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// The most bytes of a message. The largest grammar fits, with every character escaped.
const MAX_MESSAGE: u64 = 64 << 20;
/// The most bytes of a header line that are held at once.
const MAX_LINE: u64 = 1 << 16;
const LENGTH: &str = "content-length:";

/// Something that is no message.
pub struct Malformed {
    /// That of the request that it was meant to be, or null.
    id: Value,
    code: ErrorCode,
    message: String,
}

impl Malformed {
    fn unreadable(message: impl ToString) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, message: message.to_string() }
    }

    /// `lsp-server` has no response for an id that is null.
    pub fn answer(self, out: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.message});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        out.flush()
    }
}

/// The next message. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let length = header(input)?;
    if length > MAX_MESSAGE {
        // The body is not skipped by a length that may be wrong. The search for a header passes it.
        let limit = MAX_MESSAGE >> 20;
        return Some(Err(Malformed::unreadable(format!("a message has at most {limit} MiB"))));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    (body.len() as u64 == length).then(|| message(&body))
}

/// Reads past the next header that has a length, and gives that. After a message of the wrong
/// length, the header does not begin a line.
fn header(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_LINE).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, digits)) = line.rsplit_once(LENGTH) {
            length = digits.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

fn message(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body).map_err(Malformed::unreadable)?;
    let id = value.get("id").cloned().unwrap_or_default();
    let is_response = value.get("result").or(value.get("error")).is_some();
    match serde_json::from_value(value) {
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => Err(Malformed {
            id: if is_response { Value::Null } else { id },
            code: ErrorCode::InvalidRequest,
            message: "this is no request, response or notification".into(),
        }),
    }
}
