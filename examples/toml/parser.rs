//! The grammar of TOML 1.0.
//!
//! `1.5` is two keys before an `=` and a float after it, and `[[` opens one header or two arrays.
//! Such tokens are `#[contextual]`: the lexer looks for each only where it could come next.

use crate::builder::{Builder, Slot};
use crate::datetime::Datetime;
use crate::document::{Depth, Document, TableId, Text, Value};
use crate::scalar::{float, integer, multiline, unescape, unquote};
use grammar::{fail, grammar};

pub fn parse(text: &str) -> Result<Document<'_>, grammar::Error> {
    let mut builder = Builder::new();
    builder.parse_lines(text)?;
    Ok(builder.finish())
}

grammar! {
    #[parser(ielr)]
    impl<'input> Builder<'input>;

    pub Lines { Line? (Break Line?)* }

    Line {
        Pair[self.section()],
        "[" slot:Header "]" => self.begin_table(slot)?,
        "[[" slot:Header "]]" => self.begin_element(slot)?,
    }

    Header -> Slot<'input> {
        key:Key => Slot { table: TableId::ROOT, key },
        outer:Header "." key:Key => Slot { table: self.enter_by_header(outer)?, key },
    }

    // A pair inherits the table that it goes into.
    Pair[table: TableId] {
        key @ slot:DottedKey[table] "=" value:Value[self.depth(slot.table)] => {
            // `?` would blame the whole pair, and a value may run over many lines.
            if let Err(duplicate) = self.define(slot, value) {
                fail!(key, duplicate);
            }
        }
    }

    DottedKey[table: TableId] -> Slot<'input> {
        key:Key => Slot { table, key },
        outer:DottedKey[table] "." key:Key => Slot { table: self.enter_by_dot(outer)?, key },
    }

    #[label("key")]
    Key -> Text<'input> {
        bare:Bare => bare.into(),
        Basic,
        Literal,
    }

    // A value inherits the depth of the table or array that it is in.
    #[label("value")]
    Value[depth: Depth] -> Value<'input> {
        text:(Basic | Literal | MultilineBasic | MultilineLiteral) => Value::String(text),
        number:Integer => Value::Integer(number),
        number:Float => Value::Float(number),
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        datetime:Datetime => Value::Datetime(datetime),

        "[" { let inside: Depth = depth.deeper()?; }
            Break* elements:Element[inside]* %% Comma "]" => Value::Array(elements),

        "{" { let table: TableId = self.inline_table(depth)?; } Pair[table]* % "," "}" => {
            Value::Table(table)
        }
    }

    // An array may run over several lines, and an inline table may not.
    Element[depth: Depth] -> Value<'input> { value:Value[depth] Break* => value }
    Comma { "," Break* }

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";

    #[label("line break")]
    token Break = r"\r?\n";

    #[contextual]
    token "[[";
    #[contextual]
    token "]]";
    #[contextual]
    token "true";
    #[contextual]
    token "false";

    #[contextual]
    #[label("bare key")]
    token Bare = r"[A-Za-z0-9_-]+";

    pattern Hex = r"[0-9A-Fa-f]";
    pattern Escape = r#"\\([btnfr"\\]|u(?&Hex){4}|U(?&Hex){8})"#;
    pattern BasicChar = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|(?&Escape)"#;
    pattern LiteralChar = r"[^'\x00-\x08\x0A-\x1F\x7F]";

    // If a multi-line string is faulty, its first two quotes must not pass for an empty string.
    #[not_before("\"")]
    #[label("string")]
    token Basic -> Text<'input> = s:r#""(?&BasicChar)*""# => unescape(unquote(s))?;

    #[not_before("'")]
    #[label("string")]
    token Literal -> Text<'input> = s:r"'(?&LiteralChar)*'" => unquote(s).into();

    // One or two quotes may stand anywhere inside, even just before the closing three.
    #[label("multi-line string")]
    token MultilineBasic -> Text<'input> =
        s:r#""""("{0,2}((?&BasicChar)|(\\[ \t]*)?\r?\n))*"{3,5}"# => unescape(multiline(s))?;

    #[label("multi-line string")]
    token MultilineLiteral -> Text<'input> =
        s:r"'''('{0,2}((?&LiteralChar)|\r?\n))*'{3,5}" => multiline(s);

    pattern Digits = r"[0-9](_?[0-9])*";
    pattern Decimal = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern Prefixed = r"0x(?&Hex)(_?(?&Hex))*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    pattern Fraction = r"\.(?&Digits)";
    pattern Exponent = r"[eE][+-]?(?&Digits)";

    #[contextual]
    #[label("integer")]
    token Integer -> i64 = s:r"(?&Decimal)|(?&Prefixed)" => integer(s)?;

    #[contextual]
    #[label("float")]
    token Float -> f64 =
        s:r"(?&Decimal)((?&Fraction)|(?&Fraction)?(?&Exponent))|[+-]?(inf|nan)" => float(s)?;

    pattern Date = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    pattern Time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    pattern Offset = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";

    #[contextual]
    #[label("date or time")]
    token Datetime -> Datetime =
        s:r"(?&Date)([Tt ](?&Time)(?&Offset)?)?|(?&Time)" => Datetime::read(s)?;
}
