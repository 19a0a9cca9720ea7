//! Standard output, and the layouts that several subcommands share.

use grammar_tools::wording::printable;
use serde_json::Value;
use std::io::{self, BufWriter, StdoutLock, Write};
use unicode_width::UnicodeWidthStr;

/// Written with `writeln!(out, ..)?`, never `println!`, which panics on a closed pipe.
pub type Out = BufWriter<StdoutLock<'static>>;

pub fn stdout() -> Out {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

/// For results that can be drawn with Graphviz too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum GraphFormat {
    Text,
    Json,
    Dot,
}

/// Prints an object with a key on each line, and each of its lists of objects with one on each.
pub fn json(out: &mut Out, object: &Value) -> io::Result<()> {
    keys(out, object)?;
    writeln!(out, "\n}}")
}

/// The same, with one more key, whose list may be too long to hold in memory.
pub fn json_with_list(
    out: &mut Out,
    object: &Value,
    key: &str,
    items: impl Iterator<Item = Value>,
) -> io::Result<()> {
    keys(out, object)?;
    write!(out, ",\n  {}: ", Value::from(key))?;
    list(out, items)?;
    writeln!(out, "\n}}")
}

fn keys(out: &mut Out, object: &Value) -> io::Result<()> {
    write!(out, "{{")?;
    for (index, (key, value)) in object.as_object().into_iter().flatten().enumerate() {
        write!(out, "{}\n  {}: ", if index > 0 { "," } else { "" }, Value::from(&**key))?;
        match value.as_array().filter(|items| items.iter().any(Value::is_object)) {
            Some(items) => list(out, items.iter())?,
            None => write!(out, "{value}")?,
        }
    }
    Ok(())
}

fn list(out: &mut Out, items: impl Iterator<Item = impl std::fmt::Display>) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n    {item}", if index > 0 { "," } else { "" })?;
    }
    write!(out, "\n  ]")
}

/// Prints rows with their cells lined up. A very long cell pushes the rest of its own row only.
pub fn columns(out: &mut Out, rows: &[Vec<String>]) -> io::Result<()> {
    const WIDEST: usize = 80;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().min(WIDEST).max(*width);
        }
    }
    for row in rows {
        let pad = |(cell, width): (&String, &usize)| {
            printable(cell) + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        };
        writeln!(out, "{}", row.iter().zip(&widths).map(pad).collect::<String>().trim_end())?;
    }
    Ok(())
}
