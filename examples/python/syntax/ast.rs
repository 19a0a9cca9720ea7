//! The syntax tree. It has the names and nearly the shape of CPython's `ast`, and borrows the text
//! where it can. A node with children keeps them in one `Box`, or in a `Vec`.

use grammar::Span;
use num_bigint::BigUint;
use std::borrow::Cow;
use std::mem;

#[derive(Debug)]
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

pub type Stmt<'a> = Node<StmtKind<'a>>;
pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Pattern<'a> = Node<PatternKind<'a>>;

/// A name as it is written, not normalised.
#[derive(Debug)]
pub struct Identifier<'a> {
    pub span: Span,
    pub name: &'a str,
}

/// A module, or the body of a clause. A clause that is left out has an empty one.
#[derive(Debug, Default)]
pub struct Block<'a> {
    pub statements: Vec<Stmt<'a>>,
    /// Where its last statement ends, or the `;` after that.
    pub end: usize,
}

#[derive(Debug)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    /// In `a = b = c`, `b` is among the `more` targets.
    Assign {
        target: Expr<'a>,
        more: Box<[Expr<'a>]>,
        value: Expr<'a>,
    },
    AugAssign(Box<AugAssign<'a>>),
    AnnAssign(Box<AnnAssign<'a>>),
    Return(Option<Expr<'a>>),
    Raise {
        exception: Option<Expr<'a>>,
        cause: Option<Box<Expr<'a>>>,
    },
    Assert {
        test: Expr<'a>,
        message: Option<Box<Expr<'a>>>,
    },
    Delete(Vec<Expr<'a>>),
    Global(Vec<Identifier<'a>>),
    Nonlocal(Vec<Identifier<'a>>),
    Import(Vec<Alias<'a, DottedName<'a>>>),
    ImportFrom {
        level: usize,
        module: DottedName<'a>,
        names: Imported<'a>,
    },
    Pass,
    Break,
    Continue,
    If {
        branches: Vec<Branch<'a>>,
        otherwise: Block<'a>,
    },
    While {
        branch: Box<Branch<'a>>,
        otherwise: Block<'a>,
    },
    For(Box<For<'a>>),
    With(Box<With<'a>>),
    Try(Box<Try<'a>>),
    Match {
        subject: Expr<'a>,
        cases: Vec<Case<'a>>,
    },
    FunctionDef(Box<FunctionDef<'a>>),
    ClassDef(Box<ClassDef<'a>>),
}

#[derive(Debug)]
pub struct AugAssign<'a> {
    pub target: Expr<'a>,
    pub operator: Operator,
    pub value: Expr<'a>,
}

#[derive(Debug)]
pub struct AnnAssign<'a> {
    pub target: Expr<'a>,
    pub annotation: Expr<'a>,
    pub value: Option<Expr<'a>>,
}

pub type DottedName<'a> = Vec<Identifier<'a>>;

#[derive(Debug)]
pub struct Alias<'a, Name> {
    pub span: Span,
    pub name: Name,
    pub rename: Option<Identifier<'a>>,
}

#[derive(Debug)]
pub enum Imported<'a> {
    All,
    Names(Vec<Alias<'a, Identifier<'a>>>),
}

/// The clause of an `if`, an `elif` or a `while`.
#[derive(Debug)]
pub struct Branch<'a> {
    pub span: Span,
    pub test: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

#[derive(Debug)]
pub struct With<'a> {
    pub is_async: bool,
    pub items: Vec<WithItem<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct WithItem<'a> {
    pub span: Span,
    pub context: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: Vec<Handler<'a>>,
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

#[derive(Debug)]
pub struct Handler<'a> {
    pub span: Span,
    /// Whether it is an `except*`.
    pub is_group: bool,
    pub class: Option<Expr<'a>>,
    pub name: Option<Identifier<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct FunctionDef<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: Identifier<'a>,
    pub parameters: Vec<Parameter<'a>>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct ClassDef<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: Identifier<'a>,
    pub bases: Vec<Argument<'a>>,
    pub body: Block<'a>,
}

pub type Parameter<'a> = Node<ParameterKind<'a>>;

#[derive(Debug)]
pub enum ParameterKind<'a> {
    Plain { variable: Variable<'a>, default: Option<Box<Expr<'a>>> },
    Slash,
    Star(Option<Variable<'a>>),
    Keywords(Variable<'a>),
}

#[derive(Debug)]
pub struct Variable<'a> {
    pub name: Identifier<'a>,
    pub annotation: Option<Box<Expr<'a>>>,
}

#[derive(Debug)]
pub struct Case<'a> {
    pub span: Span,
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// A name that is `None` was written `_`.
#[derive(Debug)]
pub enum PatternKind<'a> {
    Value(Expr<'a>),
    Singleton(Constant<'a>),
    Sequence(Vec<Pattern<'a>>),
    Mapping(Vec<EntryPattern<'a>>),
    Class { class: Expr<'a>, arguments: Vec<ArgumentPattern<'a>> },
    Star(Option<Identifier<'a>>),
    As { pattern: Option<Box<Pattern<'a>>>, name: Option<Identifier<'a>> },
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
    Constant(Constant<'a>),
    JoinedStr(Vec<Piece<'a>>),
    Tuple(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
    Set(Vec<Expr<'a>>),
    Dict(Vec<Entry<'a>>),
    GeneratorExp(Box<Comprehension<'a, Expr<'a>>>),
    ListComp(Box<Comprehension<'a, Expr<'a>>>),
    SetComp(Box<Comprehension<'a, Expr<'a>>>),
    DictComp(Box<Comprehension<'a, Entry<'a>>>),
    Attribute(Box<Attribute<'a>>),
    Call(Box<Call<'a>>),
    Subscript(Box<Subscript<'a>>),
    Slice(Box<Slice<'a>>),
    Await(Box<Expr<'a>>),
    UnaryOp(Box<UnaryOp<'a>>),
    BinOp(Box<BinOp<'a>>),
    Compare(Box<Compare<'a>>),
    And(Vec<Expr<'a>>),
    Or(Vec<Expr<'a>>),
    IfExp(Box<IfExp<'a>>),
    Lambda(Box<Lambda<'a>>),
    NamedExpr(Box<NamedExpr<'a>>),
    Starred(Box<Expr<'a>>),
    Yield(Option<Box<Expr<'a>>>),
    YieldFrom(Box<Expr<'a>>),
}

#[derive(Debug)]
pub enum Constant<'a> {
    None,
    True,
    False,
    Ellipsis,
    Int(u64),
    BigInt(Box<BigUint>),
    Float(f64),
    Imaginary(f64),
    /// A surrogate, which no `str` can hold, is U+FFFD.
    Str(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
}

/// A part of an f-string. No text is empty, or next to another.
#[derive(Debug)]
pub enum Piece<'a> {
    Text(Cow<'a, str>),
    Field(Box<Field<'a>>),
}

#[derive(Debug)]
pub struct Field<'a> {
    pub span: Span,
    pub value: Expr<'a>,
    /// In `{value=}`, the text between the brace and the format. The piece before ends with it.
    pub shown: Option<&'a str>,
    pub format: Format<'a>,
}

#[derive(Debug)]
pub struct Format<'a> {
    /// The letter after `!`.
    pub conversion: Option<char>,
    pub spec: Option<Vec<Piece<'a>>>,
}

/// `key: value`, or `**value`.
#[derive(Debug)]
pub struct Entry<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

#[derive(Debug)]
pub struct Comprehension<'a, Element> {
    pub element: Element,
    pub loops: Vec<Loop<'a>>,
}

/// A `for` of a comprehension, with the `if`s after it.
#[derive(Debug)]
pub struct Loop<'a> {
    pub span: Span,
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub conditions: Vec<Expr<'a>>,
}

#[derive(Debug)]
pub struct Attribute<'a> {
    pub value: Chained<'a>,
    pub name: Identifier<'a>,
}

#[derive(Debug)]
pub struct Call<'a> {
    pub function: Chained<'a>,
    pub arguments: Vec<Argument<'a>>,
}

#[derive(Debug)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(Box<Keyword<'a>>),
}

/// `name=value`, or `**value`.
#[derive(Debug)]
pub struct Keyword<'a> {
    pub span: Span,
    pub name: Option<Identifier<'a>>,
    pub value: Expr<'a>,
}

#[derive(Debug)]
pub struct Subscript<'a> {
    pub value: Chained<'a>,
    pub index: Expr<'a>,
}

#[derive(Debug)]
pub struct Slice<'a> {
    pub lower: Option<Expr<'a>>,
    pub upper: Option<Expr<'a>>,
    pub step: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct UnaryOp<'a> {
    pub operator: UnaryOperator,
    pub operand: Expr<'a>,
}

#[derive(Debug)]
pub struct BinOp<'a> {
    pub left: Chained<'a>,
    pub operator: Operator,
    pub right: Expr<'a>,
}

#[derive(Debug)]
pub struct Compare<'a> {
    pub first: Expr<'a>,
    pub rest: Vec<(Comparator, Expr<'a>)>,
}

#[derive(Debug)]
pub struct IfExp<'a> {
    pub test: Expr<'a>,
    pub then: Expr<'a>,
    pub otherwise: Expr<'a>,
}

#[derive(Debug)]
pub struct Lambda<'a> {
    pub parameters: Vec<Parameter<'a>>,
    pub body: Expr<'a>,
}

#[derive(Debug)]
pub struct NamedExpr<'a> {
    pub target: Expr<'a>,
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

/// A left operand. The parser limits nesting, but `a + b + ..` and `a.b().c[0]..` are lists to it, and
/// may make a tree of any depth. So such a chain is dropped in a loop.
#[derive(Debug)]
pub struct Chained<'a>(pub Expr<'a>);

impl Drop for Chained<'_> {
    fn drop(&mut self) {
        loop {
            let Chained(inner) = match &mut self.0.kind {
                ExprKind::Attribute(attribute) => &mut attribute.value,
                ExprKind::Call(call) => &mut call.function,
                ExprKind::Subscript(subscript) => &mut subscript.value,
                ExprKind::BinOp(operation) => &mut operation.left,
                _ => return,
            };
            self.0.kind = mem::replace(&mut inner.kind, ExprKind::Name(""));
        }
    }
}
