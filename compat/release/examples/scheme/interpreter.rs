//! Runs a program by walking its tree. A tail call takes stack as any other does.

use crate::ast::{Call, Expr, Program};
use crate::builtins;
use crate::value::Value;
use grammar::Span;
use std::io::{self, Write};

/// A call is refused when this many expressions are under way.
const MAX_DEPTH: usize = 50_000;

/// Enough stack for that depth and the parser's nesting limit on top, in a debug build too.
pub const STACK_SIZE: usize = 256 << 20;

/// Why a program did not finish.
pub enum Stop {
    Fault(Span, String),
    Output(io::Error),
}

pub fn run(program: &Program, output: &mut dyn Write) -> Result<(), Stop> {
    Interpreter { program, output }.call(&program.main, &[], 0).map(drop)
}

struct Interpreter<'a, 'o> {
    program: &'a Program<'a>,
    output: &'o mut dyn Write,
}

type Outcome<'a> = Result<Value<'a>, Stop>;

impl<'a> Interpreter<'a, '_> {
    /// `frame` holds the arguments of the function that the expression is in.
    fn evaluate(&mut self, expr: &Expr<'a>, frame: &[Value<'a>], depth: usize) -> Outcome<'a> {
        let depth = depth + 1;
        match expr {
            Expr::Literal(value) => Ok(*value),
            Expr::Parameter(position) => Ok(frame[*position]),
            Expr::Call(call) => self.call(call, frame, depth),
            Expr::Display(value) => {
                let value = self.evaluate(value, frame, depth)?;
                self.display(value)
            }
            Expr::Newline => self.display(Value::String("\n")),
            Expr::If(test, then, otherwise) => {
                let holds = self.evaluate(test, frame, depth)?.is_true();
                let branch = if holds { Some(then) } else { otherwise.as_ref() };
                branch.map_or(Ok(Value::Unspecified), |branch| self.evaluate(branch, frame, depth))
            }
            Expr::And(operands) | Expr::Or(operands) => {
                let goes_on = matches!(expr, Expr::And(_));
                let mut value = Value::Bool(goes_on);
                for operand in operands {
                    value = self.evaluate(operand, frame, depth)?;
                    if value.is_true() != goes_on {
                        break;
                    }
                }
                Ok(value)
            }
        }
    }

    fn call(&mut self, call: &Call<'a>, frame: &[Value<'a>], depth: usize) -> Outcome<'a> {
        let fault = |message| Stop::Fault(call.at, message);
        if depth > MAX_DEPTH {
            return Err(fault("stack overflow: calls are nested too deeply".into()));
        }
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for argument in &call.arguments {
            arguments.push(self.evaluate(argument, frame, depth)?);
        }
        let Some(function) = self.program.functions.get(call.name) else {
            return builtins::call(call.name, &arguments).map_err(fault);
        };
        if arguments.len() != function.arity {
            return Err(fault(builtins::wrong_count(call.name, arguments.len())));
        }
        let mut value = Value::Unspecified;
        for expr in &function.body {
            value = self.evaluate(expr, &arguments, depth)?;
        }
        Ok(value)
    }

    fn display(&mut self, value: Value) -> Outcome<'a> {
        write!(self.output, "{value}").map(|()| Value::Unspecified).map_err(Stop::Output)
    }
}
