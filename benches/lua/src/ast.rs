//! The syntax tree. Numerals and strings are kept as written.

use grammar::Span;

#[derive(Debug, PartialEq)]
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

pub type Stmt<'a> = Box<Node<StmtKind<'a>>>;
pub type Expr<'a> = Box<Node<ExprKind<'a>>>;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub span: Span,
    pub body: Vec<Stmt<'a>>,
    /// A `return`, which can only come last.
    pub last: Option<Stmt<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum StmtKind<'a> {
    Empty,
    Call(Expr<'a>),
    Assign { targets: Vec<Expr<'a>>, values: Vec<Expr<'a>> },
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While { test: Expr<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, test: Expr<'a> },
    If { arms: Vec<(Expr<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    For { name: &'a str, from: Expr<'a>, to: Expr<'a>, step: Option<Expr<'a>>, body: Block<'a> },
    ForIn { names: Vec<&'a str>, values: Vec<Expr<'a>>, body: Block<'a> },
    Function { path: Vec<&'a str>, method: Option<&'a str>, function: Box<Function<'a>> },
    LocalFunction { name: &'a str, function: Box<Function<'a>> },
    Local { names: Vec<Variable<'a>>, values: Vec<Expr<'a>> },
    Return(Vec<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Variable<'a> {
    pub span: Span,
    pub name: &'a str,
    pub attribute: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub span: Span,
    pub parameters: Vec<&'a str>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'a> {
    Nil,
    Bool(bool),
    Varargs,
    Number(&'a str),
    String(&'a str),
    Variable(&'a str),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    /// Brackets matter: they keep only a call's first result.
    Bracketed(Expr<'a>),
    Member {
        table: Expr<'a>,
        name: &'a str,
    },
    Index {
        table: Expr<'a>,
        key: Expr<'a>,
    },
    Call {
        callee: Expr<'a>,
        method: Option<&'a str>,
        arguments: Vec<Expr<'a>>,
    },
    Unary(UnaryOperator, Expr<'a>),
    Binary(Expr<'a>, Operator, Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Positional(Expr<'a>),
    Keyed { key: Expr<'a>, value: Expr<'a> },
    Named { name: &'a str, value: Expr<'a> },
}

#[derive(Debug, PartialEq)]
pub enum UnaryOperator {
    Not,
    Negate,
    Length,
    Invert,
}

#[derive(Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
