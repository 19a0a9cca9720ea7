//! The syntax tree. It has the shape of CPython's `ast`, and borrows the text where it can.

use grammar::Span;
use std::borrow::Cow;

#[derive(Debug)]
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

pub type Boxed<Kind> = Box<Node<Kind>>;
pub type Stmt<'a> = Boxed<StmtKind<'a>>;
pub type Expr<'a> = Boxed<ExprKind<'a>>;
pub type Pattern<'a> = Boxed<PatternKind<'a>>;
pub type Suite<'a> = Vec<Stmt<'a>>;

#[derive(Debug)]
pub struct Identifier<'a> {
    pub span: Span,
    pub name: &'a str,
}

#[derive(Debug)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    Assign {
        targets: Vec<Expr<'a>>,
        value: Expr<'a>,
    },
    AugAssign {
        target: Expr<'a>,
        operator: Operator,
        value: Expr<'a>,
    },
    AnnAssign {
        target: Expr<'a>,
        annotation: Expr<'a>,
        value: Option<Expr<'a>>,
    },
    Return(Option<Expr<'a>>),
    Raise {
        exception: Option<Expr<'a>>,
        cause: Option<Expr<'a>>,
    },
    Assert {
        test: Expr<'a>,
        message: Option<Expr<'a>>,
    },
    Delete(Vec<Expr<'a>>),
    Global(Vec<Identifier<'a>>),
    Nonlocal(Vec<Identifier<'a>>),
    Import(Vec<Boxed<Alias<'a, Vec<Identifier<'a>>>>>),
    ImportFrom {
        level: u32,
        module: Vec<Identifier<'a>>,
        names: Imported<'a>,
    },
    Pass,
    Break,
    Continue,
    If {
        test: Expr<'a>,
        body: Suite<'a>,
        otherwise: Suite<'a>,
    },
    While {
        test: Expr<'a>,
        body: Suite<'a>,
        otherwise: Suite<'a>,
    },
    For {
        is_async: bool,
        target: Expr<'a>,
        iterable: Expr<'a>,
        body: Suite<'a>,
        otherwise: Suite<'a>,
    },
    With {
        is_async: bool,
        items: Vec<Boxed<WithItem<'a>>>,
        body: Suite<'a>,
    },
    Try(Box<Try<'a>>),
    Match {
        subject: Expr<'a>,
        cases: Vec<Boxed<Case<'a>>>,
    },
    FunctionDef(Box<Function<'a>>),
    ClassDef(Box<Class<'a>>),
}

#[derive(Debug)]
pub struct Alias<'a, Name> {
    pub name: Name,
    pub rename: Option<Identifier<'a>>,
}

#[derive(Debug)]
pub enum Imported<'a> {
    All,
    Names(Vec<Boxed<Alias<'a, Identifier<'a>>>>),
}

#[derive(Debug)]
pub struct WithItem<'a> {
    pub context: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Try<'a> {
    pub body: Suite<'a>,
    pub handlers: Vec<Boxed<Handler<'a>>>,
    pub otherwise: Suite<'a>,
    pub finally: Suite<'a>,
}

#[derive(Debug)]
pub struct Handler<'a> {
    /// Whether it is an `except*`.
    pub is_group: bool,
    pub class: Option<Expr<'a>>,
    pub name: Option<Identifier<'a>>,
    pub body: Suite<'a>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: Identifier<'a>,
    pub parameters: Vec<Boxed<Parameter<'a>>>,
    pub returns: Option<Expr<'a>>,
    pub body: Suite<'a>,
}

#[derive(Debug)]
pub struct Class<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: Identifier<'a>,
    pub bases: Vec<Argument<'a>>,
    pub body: Suite<'a>,
}

#[derive(Debug)]
pub enum Parameter<'a> {
    Plain { variable: Variable<'a>, default: Option<Expr<'a>> },
    Slash,
    Star(Option<Variable<'a>>),
    Keywords(Variable<'a>),
}

#[derive(Debug)]
pub struct Variable<'a> {
    pub name: Identifier<'a>,
    pub annotation: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Suite<'a>,
}

/// A name that is `None` was written `_`.
#[derive(Debug)]
pub enum PatternKind<'a> {
    Value(Expr<'a>),
    Singleton(Singleton),
    Sequence(Vec<Pattern<'a>>),
    Mapping(Vec<EntryPattern<'a>>),
    Class { class: Expr<'a>, arguments: Vec<ArgumentPattern<'a>> },
    Star(Option<Identifier<'a>>),
    As { pattern: Option<Pattern<'a>>, name: Option<Identifier<'a>> },
    Or(Vec<Pattern<'a>>),
}

#[derive(Debug)]
pub enum EntryPattern<'a> {
    Pair { key: Expr<'a>, value: Pattern<'a> },
    Rest(Identifier<'a>),
}

#[derive(Debug)]
pub struct ArgumentPattern<'a> {
    pub keyword: Option<Identifier<'a>>,
    pub pattern: Pattern<'a>,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Name(&'a str),
    Number(Number<'a>),
    Text(Text<'a>),
    Singleton(Singleton),
    Ellipsis,
    Tuple(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
    Set(Vec<Expr<'a>>),
    Dict(Vec<Entry<'a>>),
    GeneratorExp { element: Expr<'a>, loops: Vec<Boxed<Loop<'a>>> },
    ListComp { element: Expr<'a>, loops: Vec<Boxed<Loop<'a>>> },
    SetComp { element: Expr<'a>, loops: Vec<Boxed<Loop<'a>>> },
    DictComp { key: Expr<'a>, value: Expr<'a>, loops: Vec<Boxed<Loop<'a>>> },
    Attribute { value: Expr<'a>, name: Identifier<'a> },
    Call { function: Expr<'a>, arguments: Vec<Argument<'a>> },
    Subscript { value: Expr<'a>, index: Expr<'a> },
    Slice { lower: Option<Expr<'a>>, upper: Option<Expr<'a>>, step: Option<Expr<'a>> },
    Await(Expr<'a>),
    UnaryOp { operator: UnaryOperator, operand: Expr<'a> },
    BinOp { left: Expr<'a>, operator: Operator, right: Expr<'a> },
    Compare { first: Expr<'a>, rest: Vec<(Comparator, Expr<'a>)> },
    And(Vec<Expr<'a>>),
    Or(Vec<Expr<'a>>),
    IfExp { test: Expr<'a>, then: Expr<'a>, otherwise: Expr<'a> },
    Lambda { parameters: Vec<Boxed<Parameter<'a>>>, body: Expr<'a> },
    NamedExpr { target: Expr<'a>, value: Expr<'a> },
    Starred(Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldFrom(Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub enum Number<'a> {
    Int(u64),
    /// An integer beyond 64 bits, as written.
    Big(&'a str),
    Float(f64),
    Imaginary(f64),
}

/// Adjacent string literals, joined.
#[derive(Debug, PartialEq)]
pub enum Text<'a> {
    Str(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    Formatted(Vec<Piece<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Piece<'a> {
    Str(Cow<'a, str>),
    /// An f-string as written. Its fields are not parsed.
    Template(&'a str),
}

#[derive(Debug)]
pub enum Singleton {
    None,
    True,
    False,
}

/// `key: value`, or `**value`.
#[derive(Debug)]
pub struct Entry<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

/// A `for` of a comprehension, with the `if`s after it.
#[derive(Debug)]
pub struct Loop<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub conditions: Vec<Expr<'a>>,
}

#[derive(Debug)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(Boxed<Keyword<'a>>),
}

/// `name=value`, or `**value`.
#[derive(Debug)]
pub struct Keyword<'a> {
    pub name: Option<Identifier<'a>>,
    pub value: Expr<'a>,
}

#[derive(Debug)]
pub enum UnaryOperator {
    Not,
    Plus,
    Minus,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    MatrixMultiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
    ShiftLeft,
    ShiftRight,
    BitOr,
    BitXor,
    BitAnd,
}

#[derive(Debug)]
pub enum Comparator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    Is,
    IsNot,
}
