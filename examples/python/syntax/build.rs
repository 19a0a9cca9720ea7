//! What the grammar's actions build nodes with.

use super::ast::*;
use super::literal;
use grammar::Span;

pub fn node<Kind>(span: Span, kind: Kind) -> Node<Kind> {
    Node { span, kind }
}

pub fn pushed<T>(mut items: Vec<T>, last: T) -> Vec<T> {
    items.push(last);
    items
}

impl<'a> Block<'a> {
    pub fn with(mut self, last: Stmt<'a>) -> Self {
        self.end = last.span.end;
        self.statements.push(last);
        self
    }
}

/// The span of a clause, without the line break after its `body`.
pub fn clause(span: Span, body: &Block<'_>) -> Span {
    Span { end: body.end, ..span }
}

/// A statement that has blocks, and so ends where the last of them does.
pub fn compound(span: Span, kind: StmtKind<'_>) -> Stmt<'_> {
    let end = match &kind {
        StmtKind::If { branches, otherwise } => {
            branches.last().map(|last| last.span.end.max(otherwise.end))
        }
        StmtKind::While { branch, otherwise } => Some(branch.span.end.max(otherwise.end)),
        StmtKind::For(it) => Some(it.body.end.max(it.otherwise.end)),
        StmtKind::With(it) => Some(it.body.end),
        StmtKind::Try(it) => {
            let handled = it.handlers.last().map_or(0, |last| last.span.end);
            Some(handled.max(it.otherwise.end).max(it.finally.end))
        }
        StmtKind::Match { cases, .. } => cases.last().map(|last| last.span.end),
        StmtKind::FunctionDef(it) => Some(it.body.end),
        StmtKind::ClassDef(it) => Some(it.body.end),
        _ => None,
    };
    node(Span { end: end.unwrap_or(span.end), ..span }, kind)
}

pub fn constant(span: Span, value: Constant<'_>) -> Expr<'_> {
    node(span, ExprKind::Constant(value))
}

/// What stands for a literal that is faulty or missing, so that the parse can go on.
pub fn placeholder<'a>() -> Expr<'a> {
    constant(Span::default(), Constant::None)
}

pub fn unary(span: Span, operator: UnaryOperator, operand: Expr<'_>) -> Expr<'_> {
    node(span, ExprKind::UnaryOp(Box::new(UnaryOp { operator, operand })))
}

pub fn binary<'a>(span: Span, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
    node(span, ExprKind::BinOp(Box::new(BinOp { left: Chained(left), operator, right })))
}

pub fn call<'a>(span: Span, function: Expr<'a>, arguments: Vec<Argument<'a>>) -> Expr<'a> {
    node(span, ExprKind::Call(Box::new(Call { function: Chained(function), arguments })))
}

pub fn keyword<'a>(span: Span, name: Option<Identifier<'a>>, value: Expr<'a>) -> Argument<'a> {
    Argument::Keyword(Box::new(Keyword { span, name, value }))
}

/// `a[*b]` means `a[*b,]`.
pub fn subscript<'a>(span: Span, value: Expr<'a>, mut index: Expr<'a>) -> Expr<'a> {
    if let ExprKind::Starred(_) = index.kind {
        index = node(index.span, ExprKind::Tuple(vec![index]));
    }
    node(span, ExprKind::Subscript(Box::new(Subscript { value: Chained(value), index })))
}

/// The name that a pattern binds.
pub fn captured(name: Identifier<'_>) -> Option<Identifier<'_>> {
    (name.name != "_").then_some(name)
}

/// `{value=}` shows its own text, and with no format means `{value=!r}`.
pub fn field<'a>(
    span: Span,
    value: Expr<'a>,
    shown: Option<&'a str>,
    mut format: Format<'a>,
) -> Piece<'a> {
    if shown.is_some() && format.spec.is_none() {
        format.conversion.get_or_insert('r');
    }
    Piece::Field(Box::new(Field { span, value, shown, format }))
}

/// The pieces of an f-string, with neighbouring texts joined.
pub fn joined(pieces: Vec<Piece<'_>>) -> Vec<Piece<'_>> {
    let mut all = Vec::with_capacity(pieces.len());
    for piece in pieces {
        if let Piece::Field(field) = &piece
            && let Some(shown) = field.shown
        {
            literal::append(&mut all, Piece::Text(shown.into()));
        }
        literal::append(&mut all, piece);
    }
    all
}
