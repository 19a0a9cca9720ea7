//! A document as JSON, with the type of each value that is no table or array.

use crate::datetime::Datetime;
use crate::document::{Document, TableId, Value};
use std::fmt::{self, Display, Formatter, Write};

pub struct Json<'a>(pub &'a Document<'a>);

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.table(f, TableId::ROOT)
    }
}

impl Json<'_> {
    fn table(&self, f: &mut Formatter<'_>, table: TableId) -> fmt::Result {
        list(f, ['{', '}'], self.0[table].entries(), |f, (key, value)| {
            write!(f, "\"{}\":", Escaped(key))?;
            self.value(f, value)
        })
    }

    fn value(&self, f: &mut Formatter<'_>, value: &Value<'_>) -> fmt::Result {
        match value {
            Value::String(text) => typed(f, "string", Escaped(text)),
            Value::Integer(number) => typed(f, "integer", number),
            Value::Float(number) if number.is_nan() => typed(f, "float", "nan"),
            Value::Float(number) => typed(f, "float", format_args!("{number:?}")),
            Value::Bool(truth) => typed(f, "bool", truth),
            Value::Datetime(datetime) => {
                let name = match datetime {
                    Datetime::Offset(..) => "datetime",
                    Datetime::Local(..) => "datetime-local",
                    Datetime::Date(_) => "date-local",
                    Datetime::Time(_) => "time-local",
                };
                typed(f, name, datetime)
            }
            Value::Array(values) => list(f, ['[', ']'], values, |f, value| self.value(f, value)),
            Value::Table(table) => self.table(f, *table),
            Value::Tables(tables) => list(f, ['[', ']'], tables, |f, &table| self.table(f, table)),
        }
    }
}

fn typed(f: &mut Formatter<'_>, name: &str, text: impl Display) -> fmt::Result {
    write!(f, r#"{{"type":"{name}","value":"{text}"}}"#)
}

fn list<T>(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    items: &[T],
    write_item: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            f.write_char(',')?;
        }
        write_item(f, item)?;
    }
    f.write_char(close)
}

/// The inside of a JSON string.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().fmt(f),
            ..' ' => write!(f, "\\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}
