//! The grammar, which also turns each variable into the position of its parameter.

use crate::ast::{Call, Expr, Function, Program};
use crate::value::Value;
use grammar::grammar;
use std::collections::HashMap;
use std::mem::take;

#[derive(Default)]
pub struct Parser<'input> {
    /// Those of the function that is being read.
    parameters: HashMap<&'input str, usize>,
}

impl<'input> Parser<'input> {
    fn declare(&mut self, name: &'input str) -> Result<(), String> {
        match self.parameters.insert(name, self.parameters.len()) {
            Some(_) => Err(format!("`{name}` is already a parameter")),
            None => Ok(()),
        }
    }

    fn position(&self, name: &str) -> Result<usize, String> {
        self.parameters.get(name).copied().ok_or_else(|| format!("`{name}` is not a parameter"))
    }
}

grammar! {
    #[parser(lalr)]
    impl<'input> Parser<'input>;

    skip r"\s+";
    skip r";[^\r\n]*";

    #[label("number")]
    token Integer -> i64 = digits:r"[+-]?[0-9]+" => digits.parse()?;

    #[label("number")]
    token Real -> f64 = digits:r"[+-]?([0-9]+\.[0-9]*|\.[0-9]+)" => digits.parse()?;

    #[label("string")]
    token Text -> &'input str = quoted:r#""[^"]*""# => &quoted[1..quoted.len() - 1];

    #[label("name")]
    token Ident = r"[A-Za-z_*/<=>][A-Za-z0-9_*/<=>!?+-]*|[+-]";

    // A later definition replaces an earlier one.
    pub Program -> Program<'input> {
        functions:Define+ main:Call => Program { functions: functions.into_iter().collect(), main },
    }

    Define -> (&'input str, Function<'input>) {
        "(" "define" "(" name:Ident Parameter* ")" body:Expr+ ")" => {
            (name, Function { arity: take(&mut self.parameters).len(), body })
        }
    }

    Parameter { name:Ident => self.declare(name)? }

    #[label("expression")]
    Expr -> Expr<'input> {
        value:Literal => Expr::Literal(value),
        name:Ident => Expr::Parameter(self.position(name)?),
        call:Call => Expr::Call(call),
        "(" "display" value:Expr ")" => Expr::Display(Box::new(value)),
        "(" "newline" ")" => Expr::Newline,
        "(" "if" test:Expr then:Expr otherwise:Expr? ")" => {
            Expr::If(Box::new(test), Box::new(then), otherwise.map(Box::new))
        }
        "(" "and" operands:Expr* ")" => Expr::And(operands),
        "(" "or" operands:Expr* ")" => Expr::Or(operands),
    }

    Call -> Call<'input> { "(" at @ name:Ident arguments:Expr* ")" => Call { at, name, arguments } }

    Literal -> Value<'input> {
        number:Integer => Value::Integer(number),
        number:Real => Value::Real(number),
        text:Text => Value::String(text),
        "#t" => Value::Bool(true),
        "#f" => Value::Bool(false),
    }
}
