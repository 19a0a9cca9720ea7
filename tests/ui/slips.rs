#![deny(deprecated)]

use grammar::grammar;

grammar! {
    struct Lines;
    skip r"\s+";
    token Number = "[0-9]+";
    pub Line { Number "\n" }
}

grammar! {
    struct NoSemicolon;
    left "+"
    left "*";
    pub Expr { Expr "+" Expr, Expr "*" Expr, "1" }
}

grammar! {
    struct NoComma;
    token Number = r"[0-9]+";
    pub Expr {
        "(" Expr ")"
        Number
    }
}

fn main() {}
