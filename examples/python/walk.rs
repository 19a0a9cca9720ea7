//! Finds the nodes that CPython's `ast` would have, with no recursion.

use crate::syntax::ast::*;
use grammar::Span;

#[derive(Clone, Copy)]
pub enum Visited<'t> {
    Stmt(&'t Stmt<'t>),
    /// The branches of an `if` from some `elif` on, which to CPython are an `if` of their own.
    Elif {
        span: Span,
        branches: &'t [Branch<'t>],
    },
    Expr(&'t Expr<'t>),
    Pattern(&'t Pattern<'t>),
    Field(&'t Field<'t>),
    /// Some text of an f-string.
    Text(&'t str),
}

/// An iterator over nodes, parents first.
pub struct Walk<'t> {
    pending: Vec<Visited<'t>>,
    enters_f_strings: bool,
}

impl<'t> Iterator for Walk<'t> {
    type Item = Visited<'t>;

    fn next(&mut self) -> Option<Visited<'t>> {
        let (node, older) = (self.pending.pop()?, self.pending.len());
        match node {
            Visited::Stmt(statement) => self.enter_statement(statement),
            Visited::Elif { span, branches } => self.branches(span, branches),
            Visited::Expr(expression) => self.enter_expression(&expression.kind),
            Visited::Pattern(pattern) => self.enter_pattern(&pattern.kind),
            Visited::Field(field) => {
                self.expressions([&field.value]);
                self.pieces(field.format.spec.as_deref().unwrap_or_default());
            }
            Visited::Text(_) => {}
        }
        self.pending[older..].reverse();
        Some(node)
    }
}

impl<'t> Walk<'t> {
    pub fn new(module: &'t Block<'t>, enters_f_strings: bool) -> Self {
        Self {
            pending: module.statements.iter().rev().map(Visited::Stmt).collect(),
            enters_f_strings,
        }
    }

    fn expressions(&mut self, all: impl IntoIterator<Item = &'t Expr<'t>>) {
        self.pending.extend(all.into_iter().map(Visited::Expr));
    }

    fn patterns(&mut self, all: impl IntoIterator<Item = &'t Pattern<'t>>) {
        self.pending.extend(all.into_iter().map(Visited::Pattern));
    }

    fn blocks(&mut self, all: impl IntoIterator<Item = &'t Block<'t>>) {
        self.pending.extend(all.into_iter().flat_map(|block| &block.statements).map(Visited::Stmt));
    }

    fn enter_statement(&mut self, statement: &'t Stmt<'t>) {
        use StmtKind::*;
        match &statement.kind {
            Expr(value) => self.expressions([value]),
            Assign { target, more, value } => {
                self.expressions([target].into_iter().chain(more).chain([value]))
            }
            AugAssign(it) => self.expressions([&it.target, &it.value]),
            AnnAssign(it) => {
                self.expressions([&it.target, &it.annotation].into_iter().chain(&it.value))
            }
            Return(value) => self.expressions(value),
            Raise { exception, cause } => {
                self.expressions(exception.iter().chain(cause.as_deref()))
            }
            Assert { test, message } => {
                self.expressions([test].into_iter().chain(message.as_deref()))
            }
            Delete(targets) => self.expressions(targets),
            Global(_) | Nonlocal(_) | Import(_) | ImportFrom { .. } | Pass | Break | Continue => {}
            If { branches, otherwise } => {
                self.branches(statement.span, branches);
                self.blocks([otherwise]);
            }
            While { branch, otherwise } => {
                self.expressions([&branch.test]);
                self.blocks([&branch.body, otherwise]);
            }
            For(it) => {
                self.expressions([&it.target, &it.iterable]);
                self.blocks([&it.body, &it.otherwise]);
            }
            With(it) => {
                for item in &it.items {
                    self.expressions([&item.context].into_iter().chain(&item.target));
                }
                self.blocks([&it.body]);
            }
            Try(it) => {
                self.blocks([&it.body]);
                for handler in &it.handlers {
                    self.expressions(&handler.class);
                    self.blocks([&handler.body]);
                }
                self.blocks([&it.otherwise, &it.finally]);
            }
            Match { subject, cases } => {
                self.expressions([subject]);
                for case in cases {
                    self.patterns([&case.pattern]);
                    self.expressions(&case.guard);
                    self.blocks([&case.body]);
                }
            }
            FunctionDef(it) => {
                self.expressions(&it.decorators);
                self.parameters(&it.parameters);
                self.expressions(&it.returns);
                self.blocks([&it.body]);
            }
            ClassDef(it) => {
                self.expressions(&it.decorators);
                self.arguments(&it.bases);
                self.blocks([&it.body]);
            }
        }
    }

    fn branches(&mut self, whole: Span, branches: &'t [Branch<'t>]) {
        let [first, branches @ ..] = branches else { return };
        self.expressions([&first.test]);
        self.blocks([&first.body]);
        if let Some(next) = branches.first() {
            self.pending
                .push(Visited::Elif { span: Span { start: next.span.start, ..whole }, branches });
        }
    }

    fn parameters(&mut self, parameters: &'t [Parameter<'t>]) {
        for parameter in parameters {
            let (variable, default) = match &parameter.kind {
                ParameterKind::Plain { variable, default } => (variable, default.as_deref()),
                ParameterKind::Star(Some(variable)) | ParameterKind::Keywords(variable) => {
                    (variable, None)
                }
                ParameterKind::Star(None) | ParameterKind::Slash => continue,
            };
            self.expressions(variable.annotation.as_deref().into_iter().chain(default));
        }
    }

    fn arguments(&mut self, arguments: &'t [Argument<'t>]) {
        self.expressions(arguments.iter().map(|argument| match argument {
            Argument::Positional(value) => value,
            Argument::Keyword(keyword) => &keyword.value,
        }));
    }

    fn enter_pattern(&mut self, kind: &'t PatternKind<'t>) {
        match kind {
            PatternKind::Value(value) => self.expressions([value]),
            PatternKind::Singleton(_) | PatternKind::Star(_) => {}
            PatternKind::Sequence(items) | PatternKind::Or(items) => self.patterns(items),
            PatternKind::Mapping(entries) => {
                for entry in entries {
                    if let EntryPattern::Pair { key, value } = entry {
                        self.expressions([key]);
                        self.patterns([value]);
                    }
                }
            }
            PatternKind::Class { class, arguments } => {
                self.expressions([class]);
                self.patterns(arguments.iter().map(|argument| &argument.pattern));
            }
            PatternKind::As { pattern, .. } => self.patterns(pattern.as_deref()),
        }
    }

    fn enter_expression(&mut self, kind: &'t ExprKind<'t>) {
        use ExprKind::*;
        match kind {
            JoinedStr(pieces) if self.enters_f_strings => self.pieces(pieces),
            Name(_) | Constant(_) | JoinedStr(_) => {}
            Tuple(items) | List(items) | Set(items) | And(items) | Or(items) => {
                self.expressions(items)
            }
            Dict(entries) => entries.iter().for_each(|entry| self.entry(entry)),
            GeneratorExp(it) | ListComp(it) | SetComp(it) => {
                self.expressions([&it.element]);
                self.loops(&it.loops);
            }
            DictComp(it) => {
                self.entry(&it.element);
                self.loops(&it.loops);
            }
            Attribute(it) => self.expressions([&it.value.0]),
            Call(it) => {
                self.expressions([&it.function.0]);
                self.arguments(&it.arguments);
            }
            Subscript(it) => self.expressions([&it.value.0, &it.index]),
            Slice(it) => self.expressions([&it.lower, &it.upper, &it.step].into_iter().flatten()),
            UnaryOp(it) => self.expressions([&it.operand]),
            Await(value) | Starred(value) | YieldFrom(value) => {
                self.expressions([&**value]);
            }
            Yield(value) => self.expressions(value.as_deref()),
            BinOp(it) => self.expressions([&it.left.0, &it.right]),
            Compare(it) => {
                self.expressions(
                    [&it.first].into_iter().chain(it.rest.iter().map(|(_, right)| right)),
                );
            }
            IfExp(it) => self.expressions([&it.then, &it.test, &it.otherwise]),
            Lambda(it) => {
                self.parameters(&it.parameters);
                self.expressions([&it.body]);
            }
            NamedExpr(it) => self.expressions([&it.target, &it.value]),
        }
    }

    fn entry(&mut self, entry: &'t Entry<'t>) {
        self.expressions(entry.key.iter().chain([&entry.value]));
    }

    fn loops(&mut self, loops: &'t [Loop<'t>]) {
        for each in loops {
            self.expressions([&each.target, &each.iterable].into_iter().chain(&each.conditions));
        }
    }

    fn pieces(&mut self, pieces: &'t [Piece<'t>]) {
        for piece in pieces {
            self.pending.push(match piece {
                Piece::Text(text) => Visited::Text(text),
                Piece::Field(field) => Visited::Field(field),
            });
        }
    }
}
