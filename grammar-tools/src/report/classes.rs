//! The summary of `classify`, for `page/classes.js`.

use crate::Loaded;
use crate::classify::Classification;
use serde_json::{Value, json};

pub fn describe(loaded: &Loaded) -> Value {
    let written = loaded.analysis.as_ref().and_then(|analysis| analysis.written.as_ref());
    let classification = Classification::new(written.unwrap_or(&loaded.file.grammar));
    let chomsky_type = classification.chomsky_type();
    let verdicts = classification.verdicts.iter().map(|verdict| {
        json!({
            "class": verdict.class.name(),
            "member": verdict.member,
            "reason": verdict.reason,
            "settled": verdict.settled,
        })
    });
    json!({
        "type": chomsky_type.number(),
        "name": chomsky_type.name(),
        "why": classification.why_not_narrower(),
        "verdicts": verdicts.collect::<Value>(),
    })
}
