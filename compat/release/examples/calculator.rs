//! A calculator: an ambiguous grammar, settled by precedence, that computes as it parses.
//!
//! ```text
//! $ cargo run --example calculator -- "2 * (3 + 4)"
//! 14
//! ```
//!
//! Each argument is one expression. With none, each line of standard input is.

#[path = "common/lines.rs"]
mod lines;

use grammar::grammar;
use std::process::ExitCode;

grammar! {
    #[parser(lalr)]
    struct Calc;

    skip r"\s+";
    token Num -> f64 = s:r"[0-9]+(\.[0-9]+)?" => s.parse()?;

    left "+" "-";
    left "*" "/";
    right Neg;

    pub Expr -> f64 {
        a:Expr "+" b:Expr => a + b,
        a:Expr "-" b:Expr => a - b,
        a:Expr "*" b:Expr => a * b,
        a:Expr "/" b:Expr => a / b,
        #[prec(Neg)] "-" e:Expr => -e,
        "(" Expr ")",
        Num,
    }
}

fn main() -> ExitCode {
    lines::answer_each(|text| Calc.parse_expr(text))
}
