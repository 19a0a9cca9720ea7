//! Draws a tree as text: its leaves on one line, and under them a bracket for each rule.
//!
//! ```text
//! E + E • + E
//!     └─ E ─┘
//! └─ E ─────┘
//! ```

use super::spelling;
use crate::{Grammar, NonterminalId, Symbol};

/// Past this many columns a drawing would wrap, so an outline takes its place.
const WIDEST: usize = 100;

/// A step of a walk round a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SketchStep {
    Open(NonterminalId),
    Close,
    Leaf(Symbol),
    /// The point of decision.
    Point,
}

struct Bracket<'a> {
    label: &'a str,
    /// The first and the last leaf.
    span: (usize, usize),
    row: usize,
}

pub(super) fn draw(grammar: &Grammar, sketch: &[SketchStep]) -> String {
    let (leaves, brackets) = lay_out(grammar, sketch);
    let width = |text: &str| text.chars().count();
    // Each column includes the space after it.
    let mut columns: Vec<usize> = leaves.iter().map(|leaf| width(leaf) + 1).collect();
    for Bracket { label, span, .. } in &brackets {
        let room: usize = columns[span.0..=span.1].iter().sum();
        columns[span.1] += (width(label) + "[  ] ".len()).saturating_sub(room);
    }
    if columns.iter().sum::<usize>() > WIDEST {
        return outline(grammar, sketch);
    }
    let mut lines = vec![String::new()];
    for (leaf, &column) in leaves.iter().zip(&columns) {
        lines[0] += &format!("{leaf:column$}");
    }
    for &Bracket { label, span, row } in &brackets {
        lines.resize(lines.len().max(row + 1), String::new());
        let gap = columns[..span.0].iter().sum::<usize>() - width(&lines[row]);
        let spare = columns[span.0..=span.1].iter().sum::<usize>() - width(label) - "[  ] ".len();
        let (before, after) = ("─".repeat(spare.min(1)), "─".repeat(spare.saturating_sub(1)));
        lines[row] += &format!("{:gap$}└{before} {label} {after}┘", "");
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

/// The leaves, and the brackets with each after those that it encloses.
fn lay_out<'a>(grammar: &'a Grammar, sketch: &[SketchStep]) -> (Vec<String>, Vec<Bracket<'a>>) {
    let (mut leaves, mut brackets) = (Vec::<String>::new(), Vec::<Bracket>::new());
    let mut open = Vec::new();
    for (index, &step) in sketch.iter().enumerate() {
        match step {
            SketchStep::Leaf(symbol) => leaves.push(spelling::name(grammar, symbol)),
            SketchStep::Point => leaves.push("•".into()),
            SketchStep::Open(rule) => {
                open.push((rule, leaves.len(), brackets.len()));
                if let [SketchStep::Close, ..] | [SketchStep::Point, SketchStep::Close, ..] =
                    sketch[index + 1..]
                {
                    leaves.push("ε".into());
                }
            }
            SketchStep::Close => {
                let Some((rule, first, inner)) = open.pop() else { continue };
                let (label, span) = (&*grammar[rule].name, (first, leaves.len() - 1));
                match &mut brackets[inner..] {
                    // Of a long chain of unit rules, only the ends are of interest.
                    [.., lowest, middle, highest] if lowest.span == span => {
                        (middle.label, highest.label) = ("…", label);
                    }
                    inner => {
                        let row = 1 + inner.iter().map(|bracket| bracket.row).max().unwrap_or(0);
                        brackets.push(Bracket { label, span, row });
                    }
                }
            }
        }
    }
    (leaves, brackets)
}

/// A production a line, each indented under the one that uses it.
fn outline(grammar: &Grammar, sketch: &[SketchStep]) -> String {
    let (mut lines, mut open) = (Vec::<String>::new(), Vec::<usize>::new());
    for (index, &step) in sketch.iter().enumerate() {
        let word = match step {
            SketchStep::Leaf(symbol) => spelling::name(grammar, symbol),
            SketchStep::Point => "•".into(),
            SketchStep::Open(rule) => grammar[rule].name.clone(),
            SketchStep::Close => {
                let is_empty = matches!(sketch[..index], [.., SketchStep::Open(_)]);
                if let Some(line) = open.pop().filter(|_| is_empty) {
                    lines[line] += " ε";
                }
                continue;
            }
        };
        if let Some(&line) = open.last() {
            lines[line] += &format!(" {word}");
        }
        if let SketchStep::Open(_) = step {
            lines.push(format!("{:indent$}{word} ->", "", indent = 2 * open.len().min(WIDEST / 4)));
            open.push(lines.len() - 1);
        }
    }
    lines.join("\n")
}
