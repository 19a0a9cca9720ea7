//! Prints a tree's nodes, one a line, under the names of CPython's classes.

use crate::syntax::ast::*;
use crate::walk::{Visited, Walk};
use std::io::{self, Write};

/// Lines count from 1, and columns count the bytes of UTF-8 from 0. An f-string is one node, since
/// CPython 3.11 has no true places inside it.
pub fn places(module: &Block<'_>, text: &str, output: &mut impl Write) -> io::Result<()> {
    let bytes = text.as_bytes();
    let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes);
    let ends = breaks.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    let starts: Vec<usize> = [0].into_iter().chain(ends.map(|at| at + 1)).collect();
    for node in Walk::new(module, false) {
        let span = match node {
            Visited::Stmt(Node { span, .. })
            | Visited::Expr(Node { span, .. })
            | Visited::Pattern(Node { span, .. }) => *span,
            Visited::Elif { span, .. } => span,
            Visited::Field(_) | Visited::Text(_) => continue,
        };
        write!(output, "{}", class(node))?;
        for offset in [span.start, span.end] {
            let line = starts.partition_point(|&start| start <= offset);
            write!(output, " {line} {}", offset - starts[line - 1])?;
        }
        writeln!(output)?;
    }
    Ok(())
}

pub fn values(module: &Block<'_>, output: &mut impl Write) -> io::Result<()> {
    for node in Walk::new(module, true) {
        let value = match node {
            Visited::Expr(Node { kind: ExprKind::Name(name), .. }) => format!(" {name}"),
            Visited::Expr(Node { kind: ExprKind::Constant(value), .. })
            | Visited::Pattern(Node { kind: PatternKind::Singleton(value), .. }) => spelled(value),
            Visited::Text(text) => spelled(&Constant::Str(text.into())),
            Visited::Field(Field { format: Format { conversion: Some(letter), .. }, .. }) => {
                format!(" !{letter}")
            }
            _ => String::new(),
        };
        writeln!(output, "{}{value}", class(node))?;
    }
    Ok(())
}

/// A space, and the value much as Rust would write it.
fn spelled(value: &Constant<'_>) -> String {
    match value {
        Constant::None => " None".into(),
        Constant::True => " True".into(),
        Constant::False => " False".into(),
        Constant::Ellipsis => " ...".into(),
        Constant::Int(value) => format!(" {value}"),
        Constant::BigInt(value) => format!(" 0x{}", value.to_str_radix(16)),
        Constant::Float(value) => format!(" {value:?}"),
        Constant::Imaginary(value) => format!(" {value:?}j"),
        Constant::Str(text) => format!(" \"{}\"", text.escape_default()),
        Constant::Bytes(bytes) => format!(" b\"{}\"", bytes.escape_ascii()),
    }
}

fn class(node: Visited<'_>) -> &'static str {
    match node {
        Visited::Stmt(statement) => statement_class(&statement.kind),
        Visited::Elif { .. } => "If",
        Visited::Expr(expression) => expression_class(&expression.kind),
        Visited::Pattern(pattern) => pattern_class(&pattern.kind),
        Visited::Field(_) => "FormattedValue",
        Visited::Text(_) => "Constant",
    }
}

fn statement_class(kind: &StmtKind<'_>) -> &'static str {
    use StmtKind::*;
    match kind {
        Expr(_) => "Expr",
        Assign { .. } => "Assign",
        AugAssign(_) => "AugAssign",
        AnnAssign(_) => "AnnAssign",
        Return(_) => "Return",
        Raise { .. } => "Raise",
        Assert { .. } => "Assert",
        Delete(_) => "Delete",
        Global(_) => "Global",
        Nonlocal(_) => "Nonlocal",
        Import(_) => "Import",
        ImportFrom { .. } => "ImportFrom",
        Pass => "Pass",
        Break => "Break",
        Continue => "Continue",
        If { .. } => "If",
        While { .. } => "While",
        For(it) if it.is_async => "AsyncFor",
        For(_) => "For",
        With(it) if it.is_async => "AsyncWith",
        With(_) => "With",
        Try(it) if it.handlers.iter().any(|handler| handler.is_group) => "TryStar",
        Try(_) => "Try",
        Match { .. } => "Match",
        FunctionDef(it) if it.is_async => "AsyncFunctionDef",
        FunctionDef(_) => "FunctionDef",
        ClassDef(_) => "ClassDef",
    }
}

fn expression_class(kind: &ExprKind<'_>) -> &'static str {
    use ExprKind::*;
    match kind {
        Name(_) => "Name",
        Constant(_) => "Constant",
        JoinedStr(_) => "JoinedStr",
        Tuple(_) => "Tuple",
        List(_) => "List",
        Set(_) => "Set",
        Dict(_) => "Dict",
        GeneratorExp(_) => "GeneratorExp",
        ListComp(_) => "ListComp",
        SetComp(_) => "SetComp",
        DictComp(_) => "DictComp",
        Attribute(_) => "Attribute",
        Call(_) => "Call",
        Subscript(_) => "Subscript",
        Slice(_) => "Slice",
        Await(_) => "Await",
        UnaryOp(_) => "UnaryOp",
        BinOp(_) => "BinOp",
        Compare(_) => "Compare",
        And(_) | Or(_) => "BoolOp",
        IfExp(_) => "IfExp",
        Lambda(_) => "Lambda",
        NamedExpr(_) => "NamedExpr",
        Starred(_) => "Starred",
        Yield(_) => "Yield",
        YieldFrom(_) => "YieldFrom",
    }
}

fn pattern_class(kind: &PatternKind<'_>) -> &'static str {
    match kind {
        PatternKind::Value(_) => "MatchValue",
        PatternKind::Singleton(_) => "MatchSingleton",
        PatternKind::Sequence(_) => "MatchSequence",
        PatternKind::Mapping(_) => "MatchMapping",
        PatternKind::Class { .. } => "MatchClass",
        PatternKind::Star(_) => "MatchStar",
        PatternKind::As { .. } => "MatchAs",
        PatternKind::Or(_) => "MatchOr",
    }
}
