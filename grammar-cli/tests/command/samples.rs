//! Grammars that several tests use, each as a file's name and text.

pub type Sample = (&'static str, &'static str);

pub const LAYERED: Sample = ("layered.bnf", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n");

pub const TWO_CS: Sample = ("two-cs.bnf", "S -> C C\nC -> c C | d\n");

pub const DANGLING_ELSE: Sample = ("else.bnf", "S -> i S e S | i S | a\n");

pub const POSTFIX: Sample = (
    "postfix.bnf",
    "Sum -> Product Terms
Terms -> + Product {+} Terms | ε
Product -> Atom Factors
Factors -> * Atom {*} Factors | ε
Atom -> a {a} | b {b} | c {c}
",
);

pub const OPERATORS: Sample = (
    "operators.y",
    "%token id\n%left '+'\n%left '*'\n%%\nE: E '+' E | E '*' E | '(' E ')' | id;\n",
);

/// Every kind but `operator`.
pub const KINDS: [&str; 6] = ["ll1", "lr0", "slr", "lalr", "ielr", "lr1"];
