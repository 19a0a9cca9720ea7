//! What the tables of all kinds share.

use crate::output::{self, Out};
use grammar_core::{Grammar, TerminalId};
use std::io::{self, Write};

/// Past this many columns no screen shows a grid, so each row is listed instead.
pub const WIDEST_GRID: usize = 40;

/// The terminals as columns: the end of the input is the last.
pub fn tokens(grammar: &Grammar) -> Vec<TerminalId> {
    grammar.terminal_ids().skip(1).chain([TerminalId::END]).collect()
}

pub fn described_rules(grammar: &Grammar) -> Vec<String> {
    grammar.production_ids().map(|production| grammar.describe(production)).collect()
}

/// The rules, numbered from 1.
pub fn rules(out: &mut Out, grammar: &Grammar) -> io::Result<()> {
    let rows = described_rules(grammar).into_iter().zip(1..);
    let rows: Vec<_> = rows.map(|(rule, number)| vec![format!("  {number}"), rule]).collect();
    writeln!(out, "Rules")?;
    output::columns(out, &rows)
}

/// Prints a grid, or if that would be too wide, a line for each entry of a row with its columns.
pub fn grid(
    out: &mut Out,
    head: Vec<String>,
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    if head.len() <= WIDEST_GRID {
        return output::columns(out, &[head].into_iter().chain(rows).collect::<Vec<_>>());
    }
    for row in rows {
        let mut entries = std::collections::BTreeMap::<&str, Vec<&str>>::new();
        for (column, cell) in head.iter().zip(&row).skip(1).filter(|entry| !entry.1.is_empty()) {
            entries.entry(cell).or_default().push(column);
        }
        let line = |(cell, on): (&&str, &Vec<&str>)| {
            vec![format!("  {cell}"), format!("on {}", on.join(" "))]
        };
        let lines: Vec<_> = entries.iter().map(line).collect();
        output::columns(out, &[vec![row[0].clone()]])?;
        output::columns(out, &lines)?;
    }
    Ok(())
}
