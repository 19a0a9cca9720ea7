//! The grammar of JSON.

use crate::string::unescape;
use crate::value::Value;
use grammar::grammar;
use std::borrow::Cow;

grammar! {
    // Printing and dropping a value recurse, and the limit keeps that within any thread's stack.
    #[parser(lalr, max_depth = 2048)]
    pub struct Json;

    skip r"[ \t\r\n]+";

    #[label("number")]
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    #[label("string")]
    token Text -> Cow<'input, str> =
        quoted:r#""([^"\\\x00-\x1F]|\\.)*""# => unescape(&quoted[1..quoted.len() - 1])?;

    #[label("value")]
    pub Value -> Value<'input> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        number:Number => Value::Number(number),
        text:Text => Value::String(text),
        "[" elements:Value* % "," "]" => Value::Array(elements),
        "{" members:(Text ":" Value)* % "," "}" => Value::Object(members),
    }
}
