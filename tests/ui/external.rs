use grammar::grammar;

enum Tok {
    Plus,
    Minus,
    Int(i64),
}

use Tok::Minus;

grammar! {
    struct Misspelt;
    type Token = Tok;
    token "+" = Tok::Pluss;
    token "-" = Minos;
    token "--" = Minus;
    token Int -> i64 = Tok::Itn(n) => n;
    pub S { "+" "-" "--" Int }
}

fn main() {}
