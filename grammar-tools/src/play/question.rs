//! What the page asks: a topic, and a JSON object in which any key may be left out.
//!
//! | Topic | Keys | The answer has |
//! |---|---|---|
//! | `disk` | `revision` | `revision`, and `files` and `problem` as they now are |
//! | `grammar` | `texts`, `kind` | `diagnostics`, and `report` if there is a parser |
//! | `classes` | the same | `classes` |
//! | `parse` | the same, `start`, `input` | `parse`, the input's `errors`, and more `diagnostics` |

use crate::Kind;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// One request of the page.
#[derive(Debug)]
pub struct Question(pub(super) Asks);

#[derive(Debug)]
pub(super) enum Asks {
    /// Whether the files have changed since the revision that the page has.
    Disk {
        known: Option<u64>,
    },
    About {
        draft: Draft,
        topic: Topic,
    },
}

/// A grammar as it stands in the page.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Draft {
    /// By the name of their file. One that is not here is as on the disk.
    pub texts: BTreeMap<String, String>,
    pub kind: Option<Kind>,
}

#[derive(Debug)]
pub(super) enum Topic {
    Grammar,
    Classes,
    Parse { start: Option<String>, input: String },
}

/// A request that the page would not make.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BadQuestion {
    /// There is no such topic.
    #[error("there is nothing here")]
    Topic,
    /// The body is not a JSON object.
    #[error("the request is not a JSON object: {0}")]
    Json(#[from] serde_json::Error),
    /// This key has a value that it cannot have.
    #[error("the request's `{0}` is not valid")]
    Key(&'static str),
}

impl Question {
    /// Reads the body of a request.
    pub fn read(topic: &str, body: &[u8]) -> Result<Self, BadQuestion> {
        let object = serde_json::from_slice::<Map<String, Value>>(body);
        let (topic, mut object) = match topic {
            "disk" => {
                let known = object?.get("revision").and_then(Value::as_u64);
                return Ok(Self(Asks::Disk { known }));
            }
            "grammar" => (Topic::Grammar, object?),
            "classes" => (Topic::Classes, object?),
            "parse" => {
                let mut object = object?;
                let input = text(&mut object, "input")?.unwrap_or_default();
                (Topic::Parse { start: text(&mut object, "start")?, input }, object)
            }
            _ => return Err(BadQuestion::Topic),
        };
        let named = |name: String| Kind::ALL.into_iter().find(|kind| kind.name() == name);
        let kind =
            text(&mut object, "kind")?.map(|name| named(name).ok_or(BadQuestion::Key("kind")));
        let texts = object.remove("texts").map(serde_json::from_value).transpose();
        let texts = texts.map_err(|_| BadQuestion::Key("texts"))?.unwrap_or_default();
        Ok(Self(Asks::About { draft: Draft { texts, kind: kind.transpose()? }, topic }))
    }

    /// Whether it can be answered with the parser of `current` at hand, and no other.
    pub(super) fn keeps(&self, current: &Draft) -> bool {
        match &self.0 {
            Asks::Disk { .. } => true,
            Asks::About { draft, .. } => draft == current,
        }
    }
}

/// The string under `key`, unless it is empty or left out.
fn text(object: &mut Map<String, Value>, key: &'static str) -> Result<Option<String>, BadQuestion> {
    match object.remove(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => Ok(Some(text).filter(|text| !text.is_empty())),
        Some(_) => Err(BadQuestion::Key(key)),
    }
}
