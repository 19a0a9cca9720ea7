//! The grammar of Python 3.11.
//!
//! One token of lookahead decides all but two things, for which the parser is `glr`: whether `match`
//! is a keyword, and whether a bracket after `with` begins an expression.
//!
//! Targets are read as expressions, and arguments and parameters in any order. The actions then
//! refuse what Python does not allow, which gives better messages than a stricter grammar would.

use super::ast::*;
use super::build::*;
use super::check::{self, checked};
use super::literal::{self, Escapes};

pub struct Python<'input> {
    /// The text that is parsed, of which an f-string may show a part.
    text: &'input str,
}

pub type Error = grammar::Error<&'static str>;

/// The tree of a module, or its first error.
pub fn parse(text: &str) -> Result<Block<'_>, Error> {
    Python { text }.parse_module(text)
}

/// All the errors of a module, and the tree that it has once they are repaired.
pub fn recover(text: &str) -> grammar::Recovered<Block<'_>, &'static str> {
    Python { text }.recover_module(text)
}

/// The concrete syntax tree of a module, with its comments and spaces. No action checks it.
pub fn concrete_tree(text: &str) -> Result<grammar::Tree<'_>, Error> {
    Python { text }.tree_module(text)
}

grammar::grammar! {
    #[parser(glr, recover, tree, max_depth = 1000)]
    impl<'input> Python<'input>;

    type Error = &'static str;

    // Statements

    pub Module -> Block<'input> { Lines }

    Lines -> Block<'input> {
        => Block::default(),
        block:Lines last:Compound => block.with(last),
        Simples<Lines> Newline,
        Semicolon<Lines> Newline,
    }

    Block -> Block<'input> {
        ":" Newline Indent Lines Dedent,
        ":" (Simples<Nothing> | Semicolon<Nothing>) Newline,
    }

    // The block `Before` a line, with the simple statements of that line added.
    Simples<Before> -> Block<'input> {
        block:Before last:Simple => block.with(last),
        block:Semicolon<Before> last:Simple => block.with(last),
    }

    Semicolon<Before> -> Block<'input> {
        block:Simples<Before> ";" => Block { end: span!().end, ..block },
    }
    Nothing -> Block<'input> { => Block::default() }

    Simple -> Stmt<'input> {
        value:Value => node(span!(), StmtKind::Expr(value)),
        target:Assigned value:Value => {
            node(span!(), StmtKind::Assign { target, more: [].into(), value })
        }
        target:Assigned more:Assigned+ value:Value => {
            node(span!(), StmtKind::Assign { target, more: more.into(), value })
        }
        target:Expression operator:Augmented value:Value => {
            checked!(check::single(&target));
            node(span!(), StmtKind::AugAssign(Box::new(AugAssign { target, operator, value })))
        }
        target:Expression ":" annotation:Expression value:("=" Value)? => {
            checked!(check::single(&target));
            node(span!(), StmtKind::AnnAssign(Box::new(AnnAssign { target, annotation, value })))
        }
        "return" value:Expressions? => node(span!(), StmtKind::Return(value)),
        "raise" => node(span!(), StmtKind::Raise { exception: None, cause: None }),
        "raise" exception:Expression cause:("from" Boxed<Expression>)? => {
            node(span!(), StmtKind::Raise { exception: Some(exception), cause })
        }
        "assert" test:Expression message:("," Boxed<Expression>)? => {
            node(span!(), StmtKind::Assert { test, message })
        }
        "del" targets:Primary+ %% "," => {
            checked!(targets.iter().try_for_each(check::deleted));
            node(span!(), StmtKind::Delete(targets))
        }
        "global" names:Name+ % "," => node(span!(), StmtKind::Global(names)),
        "nonlocal" names:Name+ % "," => node(span!(), StmtKind::Nonlocal(names)),
        "import" names:Alias<DottedName>+ % "," => node(span!(), StmtKind::Import(names)),
        "from" level:Dots? module:DottedName "import" names:Imported => {
            node(span!(), StmtKind::ImportFrom { level: level.unwrap_or(0), module, names })
        }
        "from" level:Dots "import" names:Imported => {
            node(span!(), StmtKind::ImportFrom { level, module: Vec::new(), names })
        }
        "pass" => node(span!(), StmtKind::Pass),
        "break" => node(span!(), StmtKind::Break),
        "continue" => node(span!(), StmtKind::Continue),
    }

    Value -> Expr<'input> { Expressions, Yield<Expression> }
    Assigned -> Expr<'input> {
        target:Value "=" => {
            checked!(check::assigned(&target));
            target
        }
    }
    Assignable<X> -> Expr<'input> {
        target:X => {
            checked!(check::assigned(&target));
            target
        }
    }
    Targets -> Expr<'input> { Assignable<Tuple<Target>> }
    Target -> Expr<'input> { Primary, Starred<Primary> }

    DottedName -> DottedName<'input> { Name+ % "." }
    Dots -> usize { dots:Dot+ => dots.iter().sum() }
    Dot -> usize {
        "." => 1,
        "..." => 3,
    }

    Alias<X> -> Alias<'input, X> {
        name:X rename:("as" Name)? => Alias { span: span!(), name, rename },
    }

    Imported -> Imported<'input> {
        "*" => Imported::All,
        names:Alias<Name>+ % "," => Imported::Names(names),
        "(" names:Alias<Name>+ %% "," ")" => Imported::Names(names),
    }

    Compound -> Stmt<'input> {
        branches:Branches otherwise:Else => compound(span!(), StmtKind::If { branches, otherwise }),
        branch:Boxed<Branch<"while">> otherwise:Else => {
            compound(span!(), StmtKind::While { branch, otherwise })
        }
        is_async:Flag<"async"> "for" target:Targets "in" iterable:Expressions body:Block
            otherwise:Else => {
                let statement = For { is_async, target, iterable, body, otherwise };
                compound(span!(), StmtKind::For(Box::new(statement)))
            }
        is_async:Flag<"async"> "with" items:WithItems body:Block => {
            compound(span!(), StmtKind::With(Box::new(With { is_async, items, body })))
        }
        "try" body:Block handlers:Handler+ otherwise:Else finally:("finally" Block)? => {
            checked!(check::handlers(&handlers));
            let statement = Try { body, handlers, otherwise, finally: finally.unwrap_or_default() };
            compound(span!(), StmtKind::Try(Box::new(statement)))
        }
        "try" body:Block "finally" finally:Block => {
            let statement =
                Try { body, handlers: Vec::new(), otherwise: Block::default(), finally };
            compound(span!(), StmtKind::Try(Box::new(statement)))
        }
        "match" subject:(Named | Tupled<Element>) ":" Newline Indent cases:Case+ Dedent => {
            compound(span!(), StmtKind::Match { subject, cases })
        }

        // As in CPython, decorators stand outside the span of their definition.
        decorators:Decorator* start @ is_async:Def name:Name "("
            parameters:Parameters<Typed<Expression>, Typed<Starrable<Expression>>> ")"
            returns:("->" Expression)? body:Block => {
                let function =
                    FunctionDef { decorators, is_async, name, parameters, returns, body };
                compound(start, StmtKind::FunctionDef(Box::new(function)))
            }
        decorators:Decorator* start @ "class" name:Name bases:("(" Argument* %% "," ")")?
            body:Block => {
                let class = ClassDef { decorators, name, bases: bases.unwrap_or_default(), body };
                checked!(check::arguments(&class.bases));
                compound(start, StmtKind::ClassDef(Box::new(class)))
            }
    }

    Def -> bool { is_async:Flag<"async"> "def" => is_async }
    Decorator -> Expr<'input> { "@" Named Newline }
    Else -> Block<'input> {
        "else" Block,
        => Block::default(),
    }

    Branches -> Vec<Branch<'input>> {
        first:Branch<"if"> => vec![first],
        branches:Branches last:Branch<"elif"> => pushed(branches, last),
    }

    Branch<Keyword> -> Branch<'input> {
        Keyword test:Named body:Block => Branch { span: clause(span!(), &body), test, body },
    }

    // `with (a, b):` has two items, though it could be one that is a tuple.
    WithItems -> Vec<WithItem<'input>> {
        #[prefer] "(" items:WithItem+ %% "," ")" => items,
        WithItem+ % ",",
    }

    WithItem -> WithItem<'input> {
        context:Expression target:("as" Assignable<Target>)? => {
            WithItem { span: span!(), context, target }
        }
    }

    Handler -> Handler<'input> {
        "except" body:Block => {
            Handler { span: clause(span!(), &body), is_group: false, class: None, name: None, body }
        }
        "except" is_group:Flag<"*"> class:Expression name:("as" Name)? body:Block => {
            let span = clause(span!(), &body);
            Handler { span, is_group, class: Some(class), name, body }
        }
    }

    // `Rest` is the variable after `*`, whose annotation may be starred.
    Parameters<Plain, Rest> -> Vec<Parameter<'input>> {
        all:Parameter<Plain, Rest>* %% "," => {
            checked!(check::parameters(&all));
            all
        }
    }

    Parameter<Plain, Rest> -> Parameter<'input> {
        variable:Plain default:("=" Boxed<Expression>)? => {
            node(span!(), ParameterKind::Plain { variable, default })
        }
        "/" => node(span!(), ParameterKind::Slash),
        "*" variable:Rest? => node(span!(), ParameterKind::Star(variable)),
        "**" variable:Plain => node(span!(), ParameterKind::Keywords(variable)),
    }

    Typed<X> -> Variable<'input> {
        name:Name annotation:(":" Boxed<X>)? => Variable { name, annotation },
    }
    Untyped -> Variable<'input> { name:Name => Variable { name, annotation: None } }

    // Patterns

    Case -> Case<'input> {
        "case" pattern:Patterns guard:("if" Named)? body:Block => {
            Case { span: clause(span!(), &body), pattern, guard, body }
        }
    }

    Patterns -> Pattern<'input> {
        Pattern,
        items:Commas<ItemPattern> => node(span!(), PatternKind::Sequence(items)),
    }

    ItemPattern -> Pattern<'input> {
        Pattern,
        "*" name:Name => node(span!(), PatternKind::Star(captured(name))),
    }

    #[label("a pattern")]
    Pattern -> Pattern<'input> {
        OrPattern,
        pattern:OrPattern "as" name:Capture => {
            node(span!(), PatternKind::As { pattern: Some(Box::new(pattern)), name: Some(name) })
        }
    }

    OrPattern -> Pattern<'input> {
        ClosedPattern,
        choices:Chain<ClosedPattern, "|"> => node(span!(), PatternKind::Or(choices)),
    }

    ClosedPattern -> Pattern<'input> {
        "(" Pattern ")",
        kind:PatternKind => {
            checked!(check::pattern(&kind));
            node(span!(), kind)
        }
    }

    PatternKind -> PatternKind<'input> {
        name:Name => PatternKind::As { pattern: None, name: captured(name) },
        value:PatternValue => PatternKind::Value(value),
        value:Singleton => PatternKind::Singleton(value),
        "(" items:Commas<ItemPattern>? ")" => PatternKind::Sequence(items.unwrap_or_default()),
        "[" items:ItemPattern* %% "," "]" => PatternKind::Sequence(items),
        "{" entries:EntryPattern* %% "," "}" => PatternKind::Mapping(entries),
        class:Path "(" arguments:ArgumentPattern* %% "," ")" => {
            PatternKind::Class { class, arguments }
        }
    }

    EntryPattern -> EntryPattern<'input> {
        key:(PatternValue | Constant) ":" value:Pattern => EntryPattern::Pair { key, value },
        "**" name:Capture => EntryPattern::Rest(name),
    }

    ArgumentPattern -> ArgumentPattern<'input> {
        keyword:(Name "=")? pattern:Pattern => ArgumentPattern { keyword, pattern },
    }

    Capture -> Identifier<'input> {
        name:Name => {
            checked!(check::require(name.name != "_", name.span, "`_` cannot be bound"));
            name
        }
    }

    PatternValue -> Expr<'input> {
        Attribute<Path>,
        Strings,
        Signed<Real>,
        Signed<Imaginary>,
        real:Signed<Real> "+" imaginary:Imaginary => {
            binary(span!(), real, Operator::Add, imaginary)
        }
        real:Signed<Real> "-" imaginary:Imaginary => {
            binary(span!(), real, Operator::Subtract, imaginary)
        }
    }

    Signed<X> -> Expr<'input> {
        X,
        "-" operand:X => unary(span!(), UnaryOperator::Minus, operand),
    }
    Real -> Expr<'input> { Integer, Float }
    Path -> Expr<'input> { Reference, Attribute<Path> }

    // Expressions, from the loosest to the tightest

    Expressions -> Expr<'input> { Tuple<Starrable<Expression>> }
    Element -> Expr<'input> { Starrable<Named> }

    Yield<X> -> Expr<'input> {
        "yield" value:Boxed<Tuple<Starrable<X>>>? => node(span!(), ExprKind::Yield(value)),
        "yield" "from" value:Boxed<X> => node(span!(), ExprKind::YieldFrom(value)),
    }

    Named -> Expr<'input> {
        Expression,
        target:Reference ":=" value:Expression => {
            node(span!(), ExprKind::NamedExpr(Box::new(NamedExpr { target, value })))
        }
    }

    #[label("an expression")]
    Expression -> Expr<'input> {
        Conditional<Expression>,
        "lambda" parameters:Parameters<Untyped, Untyped> ":" body:Expression => {
            node(span!(), ExprKind::Lambda(Box::new(Lambda { parameters, body })))
        }
    }

    Conditional<Last> -> Expr<'input> {
        Or,
        then:Or "if" test:Or "else" otherwise:Last => {
            node(span!(), ExprKind::IfExp(Box::new(IfExp { test, then, otherwise })))
        }
    }

    Or -> Expr<'input> {
        And,
        operands:Chain<And, "or"> => node(span!(), ExprKind::Or(operands)),
    }
    And -> Expr<'input> {
        Not,
        operands:Chain<Not, "and"> => node(span!(), ExprKind::And(operands)),
    }
    Not -> Expr<'input> {
        Comparison,
        "not" operand:Not => unary(span!(), UnaryOperator::Not, operand),
    }

    Comparison -> Expr<'input> {
        Arithmetic,
        first:Arithmetic rest:(Comparator Arithmetic)+ => {
            node(span!(), ExprKind::Compare(Box::new(Compare { first, rest })))
        }
    }

    Comparator -> Comparator {
        "==" => Comparator::Equal,
        "!=" => Comparator::NotEqual,
        "<" => Comparator::Less,
        "<=" => Comparator::LessOrEqual,
        ">" => Comparator::Greater,
        ">=" => Comparator::GreaterOrEqual,
        "in" => Comparator::In,
        "not" "in" => Comparator::NotIn,
        "is" => Comparator::Is,
        "is" "not" => Comparator::IsNot,
    }

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "//" "%" "@";
    right Sign;
    right "**";

    #[label("an operand")]
    Arithmetic -> Expr<'input> {
        a:Arithmetic "|" b:Arithmetic => binary(span!(), a, Operator::BitOr, b),
        a:Arithmetic "^" b:Arithmetic => binary(span!(), a, Operator::BitXor, b),
        a:Arithmetic "&" b:Arithmetic => binary(span!(), a, Operator::BitAnd, b),
        a:Arithmetic "<<" b:Arithmetic => binary(span!(), a, Operator::ShiftLeft, b),
        a:Arithmetic ">>" b:Arithmetic => binary(span!(), a, Operator::ShiftRight, b),
        a:Arithmetic "+" b:Arithmetic => binary(span!(), a, Operator::Add, b),
        a:Arithmetic "-" b:Arithmetic => binary(span!(), a, Operator::Subtract, b),
        a:Arithmetic "*" b:Arithmetic => binary(span!(), a, Operator::Multiply, b),
        a:Arithmetic "/" b:Arithmetic => binary(span!(), a, Operator::Divide, b),
        a:Arithmetic "//" b:Arithmetic => binary(span!(), a, Operator::FloorDivide, b),
        a:Arithmetic "%" b:Arithmetic => binary(span!(), a, Operator::Modulo, b),
        a:Arithmetic "@" b:Arithmetic => binary(span!(), a, Operator::MatrixMultiply, b),
        a:Arithmetic "**" b:Arithmetic => binary(span!(), a, Operator::Power, b),
        #[prec(Sign)] "+" operand:Arithmetic => unary(span!(), UnaryOperator::Plus, operand),
        #[prec(Sign)] "-" operand:Arithmetic => unary(span!(), UnaryOperator::Minus, operand),
        #[prec(Sign)] "~" operand:Arithmetic => unary(span!(), UnaryOperator::Invert, operand),
        "await" value:Boxed<Primary> => node(span!(), ExprKind::Await(value)),
        Primary,
    }

    Primary -> Expr<'input> {
        Atom,
        Attribute<Primary>,
        function:Primary "(" arguments:Argument* %% "," ")" => {
            checked!(check::arguments(&arguments));
            call(span!(), function, arguments)
        }
        function:Primary only:Generator => {
            call(span!(), function, vec![Argument::Positional(only)])
        }
        value:Primary "[" index:Tuple<Index> "]" => subscript(span!(), value, index),
    }

    Argument -> Argument<'input> {
        value:(Named | Starred<Expression>) => Argument::Positional(value),
        name:Name "=" value:Expression => keyword(span!(), Some(name), value),
        "**" value:Expression => keyword(span!(), None, value),
    }

    Index -> Expr<'input> {
        Named,
        Starred<Expression>,
        lower:Expression? ":" upper:Expression? step:(":" Expression?)? => {
            node(span!(), ExprKind::Slice(Box::new(Slice { lower, upper, step: step.flatten() })))
        }
    }

    Atom -> Expr<'input> {
        Reference,
        Real,
        Imaginary,
        Strings,
        Constant,
        "..." => constant(span!(), Constant::Ellipsis),
        "(" Named ")",
        "(" Yield<Expression> ")",
        "(" items:Commas<Element>? ")" => node(span!(), ExprKind::Tuple(items.unwrap_or_default())),
        "[" items:Element* %% "," "]" => node(span!(), ExprKind::List(items)),
        "{" items:Element+ %% "," "}" => node(span!(), ExprKind::Set(items)),
        "{" entries:Entry* %% "," "}" => node(span!(), ExprKind::Dict(entries)),
        Generator,
        "[" inner:Comprehension<Named> "]" => node(span!(), ExprKind::ListComp(inner)),
        "{" inner:Comprehension<Named> "}" => node(span!(), ExprKind::SetComp(inner)),
        "{" inner:Comprehension<Pair> "}" => node(span!(), ExprKind::DictComp(inner)),
    }

    Generator -> Expr<'input> {
        "(" inner:Comprehension<Named> ")" => node(span!(), ExprKind::GeneratorExp(inner)),
    }

    Comprehension<X> -> Box<Comprehension<'input, X>> {
        element:X loops:Loop+ => Box::new(Comprehension { element, loops }),
    }

    Loop -> Loop<'input> {
        is_async:Flag<"async"> "for" target:Targets "in" iterable:Or conditions:("if" Or)* => {
            Loop { span: span!(), is_async, target, iterable, conditions }
        }
    }

    Entry -> Entry<'input> {
        Pair,
        "**" value:Arithmetic => Entry { key: None, value },
    }
    Pair -> Entry<'input> { key:Expression ":" value:Expression => Entry { key: Some(key), value } }

    Reference -> Expr<'input> { name:Name => node(name.span, ExprKind::Name(name.name)) }
    Constant -> Expr<'input> { value:Singleton => constant(span!(), value) }

    Singleton -> Constant<'input> {
        "None" => Constant::None,
        "True" => Constant::True,
        "False" => Constant::False,
    }

    Strings -> Expr<'input> {
        OneString,
        mut all:Strings last:OneString => {
            checked!(literal::concatenate(&mut all, last));
            all
        }
    }

    // Shapes that several rules share

    Attribute<X> -> Expr<'input> {
        value:X "." name:Name => {
            node(span!(), ExprKind::Attribute(Box::new(Attribute { value: Chained(value), name })))
        }
    }

    Starred<X> -> Expr<'input> { "*" value:Boxed<X> => node(span!(), ExprKind::Starred(value)) }
    Starrable<X> -> Expr<'input> { X, Starred<Arithmetic> }
    Tuple<X> -> Expr<'input> { X, Tupled<X> }
    Tupled<X> -> Expr<'input> { items:Commas<X> => node(span!(), ExprKind::Tuple(items)) }

    #[inline]
    Flag<X> -> bool {
        X => true,
        => false,
    }

    #[inline]
    Boxed<X> -> Box<X> { value:X => Box::new(value) }

    // A list with at least one comma.
    Commas<X> -> Vec<X> {
        (X ",")+,
        items:(X ",")+ last:X => pushed(items, last),
    }

    // Two or more.
    Chain<X, Separator> -> Vec<X> {
        first:X Separator second:X => vec![first, second],
        items:Chain<X, Separator> Separator last:X => pushed(items, last),
    }

    // Strings, and the fields of f-strings

    OneString -> Expr<'input> {
        String,
        EmptyApostrophes,
        EmptyQuotes,
        Prefix pieces:Quoted<Cooked> => node(span!(), ExprKind::JoinedStr(pieces)),
        RawPrefix pieces:Quoted<Raw> => node(span!(), ExprKind::JoinedStr(pieces)),
    }

    Quoted<Text> -> Vec<Piece<'input>> {
        Between<OpenApostrophe, Part<Text>, CloseApostrophe>,
        Between<OpenQuote, Part<Text>, CloseQuote>,
        Between<OpenApostrophes, (Part<Text> | Break), CloseApostrophes>,
        Between<OpenQuotes, (Part<Text> | Break), CloseQuotes>,
    }

    Between<Open, X, Close> -> Vec<Piece<'input>> {
        quote:Open pieces:X* Close => {
            checked!(check::quoting(self.text, quote, &pieces));
            joined(pieces)
        }
    }

    Part<Text> -> Piece<'input> {
        Text,
        brace:(LeftBraces | RightBraces) => Piece::Text(brace.get(1..).unwrap_or_default().into()),
        Field<(Text | Break | Field<(Text | Break)>)>,
    }

    Cooked -> Piece<'input> {
        text:(Characters | Quote | NamedEscape) => {
            Piece::Text(checked!(literal::decode(text, span!().end, Escapes::Unicode), text.into()))
        }
    }

    Raw -> Piece<'input> {
        text:(Characters | Quote) => {
            Piece::Text(checked!(literal::decode(text, span!().end, Escapes::Raw), text.into()))
        }
    }

    Field<Spec> -> Piece<'input> {
        open @ "{" value:Interpolated is_shown:Flag<"="> rest @ format:Format<Spec> => {
            let at = grammar::Span { start: open.end, end: rest.start };
            let code = self.text.get(at.range()).unwrap_or_default();
            checked!(check::field(code, at));
            field(span!(), value, is_shown.then_some(code), format)
        }
    }

    Format<Spec> -> Format<'input> {
        conversion:Conversion? spec:(SpecColon Spec*)? "}" => {
            Format { conversion, spec: spec.map(|(_, pieces)| joined(pieces)) }
        }
    }

    // What could stand in brackets, unless it has a `:` outside all others.
    Interpolated -> Expr<'input> {
        Colonless,
        Tupled<Starrable<Colonless>>,
        Yield<Colonless>,
        inner:Comprehension<Colonless> => node(span!(), ExprKind::GeneratorExp(inner)),
    }

    Colonless -> Expr<'input> { Conditional<Colonless> }

    // Tokens

    skip r"[ \t\x0C]+";
    skip r"#[^\r\n\x00]*";
    #[before(r"(?s).")]
    skip r"\\(\r\n?|\n)";

    // Braces need no mention here, since they push a mode.
    indent Newline Indent Dedent outside "(" ")" "[" "]";

    #[before(r#"['"]"#)]
    #[push(Opening)]
    #[label("an f-string")]
    token Prefix = r"[fF]";
    #[before(r#"['"]"#)]
    #[push(Opening)]
    #[label("an f-string")]
    token RawPrefix = r"[fF][rR]|[rR][fF]";

    #[missing(Identifier { span: grammar::Span::default(), name: "" })]
    token Name -> Identifier<'input> =
        name:r"[\p{XID_Start}_]\p{XID_Continue}*" => Identifier { span: span!(), name };

    soft "match" as Name;
    soft "case" as Name;

    #[missing(Operator::Add)]
    #[label("an augmented assignment")]
    token Augmented -> Operator = s:r"([-+*/%@&|^]|\*\*|//|<<|>>)=" => literal::augmented(s);

    pattern Digits = r"[0-9](_?[0-9])*";
    pattern Exponent = r"[eE][+-]?(?&Digits)";
    pattern Real = r"((?&Digits)\.(?&Digits)?|\.(?&Digits))(?&Exponent)?|(?&Digits)(?&Exponent)";

    // Some keywords may follow a number with no space between, but not these.
    #[not_before(r"as|from")]
    #[missing(placeholder())]
    #[label("a number")]
    token Integer -> Expr<'input> = s:r"(?&Digits)|0([xX](_?[0-9a-fA-F])*|[oO](_?[0-7])*|[bB](_?[01])*)" => {
        constant(span!(), checked!(literal::integer(s, span!()), Constant::None))
    };

    #[not_before(r"as|from")]
    #[missing(placeholder())]
    #[label("a number")]
    token Float -> Expr<'input> =
        s:r"(?&Real)" => constant(span!(), Constant::Float(literal::float(s)));

    #[not_before(r"as|from")]
    #[missing(placeholder())]
    #[label("an imaginary number")]
    token Imaginary -> Expr<'input> =
        s:r"((?&Real)|(?&Digits))[jJ]" => constant(span!(), Constant::Imaginary(literal::float(s)));

    pattern Letters = r"([uU]|[bB]?[rR]?|[rR][bB])";
    pattern Escape = r"\\(\r\n|[^\x00])";
    pattern Short = r#"'([^'\\\r\n\x00]|(?&Escape))+'|"([^"\\\r\n\x00]|(?&Escape))+""#;
    pattern Long =
        r#"'''('{0,2}([^'\\\x00]|(?&Escape)))*'''|"""("{0,2}([^"\\\x00]|(?&Escape)))*""""#;

    #[missing(placeholder())]
    #[label("a string")]
    token String -> Expr<'input> = s:r"(?&Letters)((?&Short)|(?&Long))" => {
        constant(span!(), checked!(literal::string(s, span!()), Constant::None))
    };

    // The first two quotes of a long string that is never closed must not pass for an empty one.
    #[not_before("'")]
    #[missing(placeholder())]
    #[label("a string")]
    token EmptyApostrophes -> Expr<'input> = s:r"(?&Letters)''" => {
        constant(span!(), checked!(literal::string(s, span!()), Constant::None))
    };
    #[not_before("\"")]
    #[missing(placeholder())]
    #[label("a string")]
    token EmptyQuotes -> Expr<'input> = s:r#"(?&Letters)"""# => {
        constant(span!(), checked!(literal::string(s, span!()), Constant::None))
    };

    // A field is read in the main mode, and its format spec as more of the f-string.
    #[modes(Main, Template)]
    #[push(Main)]
    token "{";
    #[modes(Main, Template)]
    #[pop]
    token "}";
    #[contextual]
    token ":";
    #[contextual]
    token ":=";
    #[contextual]
    #[switch(Template)]
    #[label("a format spec")]
    token SpecColon = r":";

    #[before(r"[:}]")]
    #[missing('s')]
    #[label("a conversion")]
    token Conversion -> char = s:r"![sra]" => char::from(s.as_bytes()[1]);

    mode Opening {
        #[switch(Template)]
        #[label("an opening quote")]
        token OpenApostrophe = "'";
        #[switch(Template)]
        #[label("an opening quote")]
        token OpenQuote = "\"";
        #[switch(Template)]
        #[label("an opening quote")]
        token OpenApostrophes = "'''";
        #[switch(Template)]
        #[label("an opening quote")]
        token OpenQuotes = "\"\"\"";
    }

    // The parser knows which quotes close the string, and whether it is raw or in a format spec.
    mode Template {
        #[contextual]
        #[pop]
        #[label("a closing quote")]
        token CloseApostrophe = "'";
        #[contextual]
        #[pop]
        #[label("a closing quote")]
        token CloseQuote = "\"";
        #[contextual]
        #[pop]
        #[label("a closing quote")]
        token CloseApostrophes = "'''";
        #[contextual]
        #[pop]
        #[label("a closing quote")]
        token CloseQuotes = "\"\"\"";
        #[contextual]
        #[label("text")]
        token LeftBraces = "{{";
        #[contextual]
        #[label("text")]
        token RightBraces = "}}";
        #[contextual]
        #[label("text")]
        token NamedEscape = r"\\N\{[A-Za-z0-9 -]*\}";

        #[label("text")]
        token Quote = r#"['"]"#;
        #[label("text")]
        token Characters = r#"([^{}\\'"\r\n\x00]|\\(\r\n|[^{}\x00])?)[^{}\\'"\r\n\x00]*"#;

        #[missing(Piece::Text("".into()))]
        #[label("a line break")]
        token Break -> Piece<'input> = r"\r\n?|\n" => Piece::Text("\n".into());
    }
}
