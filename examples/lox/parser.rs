//! The whole front end: tokens, syntax, error messages and recovery.

use crate::ast::{Class, Expr, Function, Link, Literal, Name, Operator, Stmt, Variable};
use grammar::grammar;
use std::rc::Rc;

grammar! {
    /// Turns the text of a program into its statements.
    // `editor` is for the `highlight` example, which shares this grammar.
    #[parser(ielr, recover, editor)]
    pub struct Parser;

    skip r"[ \t\r\n]+";
    skip r"//[^\r\n]*";

    #[label("name")]
    token Ident = r"[A-Za-z_][A-Za-z0-9_]*";

    // `missing` is the value of a token that recovery puts in.
    #[label("number")]
    #[missing(0.0)]
    token Number -> f64 = digits:r"[0-9]+(\.[0-9]+)?" => digits.parse()?;

    #[label("string")]
    #[missing("")]
    token Text -> &'input str = quoted:r#""[^"]*""# => &quoted[1..quoted.len() - 1];

    right "=";
    left "or";
    left "and";
    left "==" "!=";
    left "<" "<=" ">" ">=";
    left "+" "-";
    left "*" "/";
    right Prefix;
    left "(" ".";

    greedy "else";

    pub Program -> Vec<Stmt> { Declaration* }

    #[label("statement")]
    Declaration -> Stmt {
        "class" name:Name superclass:("<" Name)? "{" methods:Function* "}" => {
            Stmt::Class(Box::new(Class {
                name,
                superclass: superclass.map(Variable::new),
                methods,
            }))
        }
        "fun" function:Function => Stmt::Function(function),
        Var,
        Statement,
    }

    Function -> Rc<Function> {
        name:Name "(" parameters:Name* % "," ")" body:Block => {
            Rc::new(Function { name, parameters, body })
        }
    }

    Var -> Stmt { "var" name:Name value:("=" Expr)? ";" => Stmt::Var(name, value) }

    Block -> Vec<Stmt> { "{" Declaration* "}" }

    #[label("statement")]
    Statement -> Stmt {
        Effect,
        body:Block => Stmt::Block(body),
        "print" value:Expr ";" => Stmt::Print(value),
        at @ "return" value:Expr? ";" => Stmt::Return(at, value),
        "if" "(" test:Expr ")" then:Statement otherwise:("else" Statement)? => {
            Stmt::If(test, Box::new(then), otherwise.map(Box::new))
        }
        "while" "(" test:Expr ")" body:Statement => Stmt::While(test, Box::new(body)),
        "for" "(" start:ForStart test:Expr? ";" step:Expr? ")" body:Statement => {
            Stmt::for_loop(start, test, step, body)
        }
    }

    ForStart -> Option<Stmt> {
        start:(Var | Effect) => Some(start),
        ";" => None,
    }

    Effect -> Stmt { value:Expr ";" => Stmt::Expr(value) }

    #[label("expression")]
    Expr -> Expr {
        target:Expr at @ "=" value:Expr => Expr::assignment(target, at, value),
        a:Expr "or" b:Expr => a.then(Link::Or(b)),
        a:Expr "and" b:Expr => a.then(Link::And(b)),
        a:Expr at @ op:Operator b:Expr => a.then(Link::Binary(op, at, b)),
        #[prec(Prefix)] "!" operand:Expr => Expr::Not(Box::new(operand)),
        #[prec(Prefix)] at @ "-" operand:Expr => Expr::Negate(at, Box::new(operand)),
        callee:Expr at @ "(" arguments:Argument* % "," ")" => {
            callee.then(Link::Call(at, arguments))
        }
        object:Expr "." property:Name => object.then(Link::Get(property)),
        "(" inner:Expr ")" => Expr::Group(Box::new(inner)),
        name:Name => Expr::Variable(Variable::new(name)),
        this:Keyword<"this"> => Expr::This(this),
        class:Keyword<"super"> "." method:Name => Expr::Super(Box::new(class), method),
        literal:Literal => Expr::Literal(literal),
    }

    // Inlined, so that each operator keeps its own precedence.
    #[inline]
    Operator -> Operator {
        "==" => Operator::Equal,
        "!=" => Operator::NotEqual,
        "<" => Operator::Less,
        "<=" => Operator::LessOrEqual,
        ">" => Operator::Greater,
        ">=" => Operator::GreaterOrEqual,
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
    }

    Literal -> Literal {
        "nil" => Literal::Nil,
        "true" => Literal::Bool(true),
        "false" => Literal::Bool(false),
        number:Number => Literal::Number(number),
        text:Text => Literal::String(text.into()),
    }

    Argument -> (grammar::Span, Expr) { at @ value:Expr => (at, value) }

    Name -> Name { at @ text:Ident => Name::new(text, at) }

    // `this` and `super` are looked up as variables are.
    Keyword<Word> -> Variable { at @ text:Word => Variable::new(Name::new(text, at)) }
}
