//! The standard grammars of compiler courses, with the sets that the definitions give.

pub struct Case {
    pub name: &'static str,
    pub rules: &'static str,
    pub nullable: &'static str,
    /// By nonterminal, in the order of the rules, with `|` between sets.
    pub first: &'static str,
    pub follow: &'static str,
    /// By production.
    pub select: &'static str,
    pub ll1: bool,
}

pub fn rules(name: &str) -> &'static str {
    CASES.iter().find(|case| case.name == name).unwrap().rules
}

pub const CASES: &[Case] = &[
    Case {
        name: "an-bn",
        rules: "S -> A S B | ε
                A -> a
                B -> b",
        nullable: "S",
        first: "a | a | b",
        follow: "$ b | a b | $ b",
        select: "a | $ b | a | b",
        ll1: true,
    },
    Case {
        name: "begin-end",
        rules: "<program> -> begin <stmt_list> end
                <stmt_list> -> <stmt> <stmt_tail>
                <stmt_tail> -> ; <stmt_list> | ε
                <stmt> -> <var> = <expression>
                <var> -> A | B | C
                <expression> -> <var> <expr_tail>
                <expr_tail> -> + <var> <expr_tail> | * <var> <expr_tail> | ε",
        nullable: "<stmt_tail> <expr_tail>",
        first: "begin | A B C | ; | A B C | A B C | A B C | * +",
        follow: "$ | end | end | ; end | * + ; = end | ; end | ; end",
        select: "begin | A B C | ; | end | A B C | A | B | C | A B C | + | * | ; end",
        ll1: true,
    },
    Case {
        name: "calls",
        rules: "E -> P ( E ) | v T
                P -> f | ε
                T -> + E | ε",
        nullable: "P T",
        first: "( f v | f | +",
        follow: "$ ) | ( | $ )",
        select: "( f | v | f | ( | + | $ )",
        ll1: true,
    },
    Case {
        name: "centred-palindromes",
        rules: "S -> a S a | b S b | c",
        nullable: "",
        first: "a b c",
        follow: "$ a b",
        select: "a | b | c",
        ll1: true,
    },
    Case {
        name: "dangling-else",
        rules: "S -> i S e S | i S | a",
        nullable: "",
        first: "a i",
        follow: "$ e",
        select: "i | i | a",
        ll1: false,
    },
    Case {
        name: "declaration",
        rules: "D -> T L ;
                T -> int | double
                L -> L , id | id",
        nullable: "",
        first: "double int | double int | id",
        follow: "$ | id | , ;",
        select: "double int | int | double | id | id",
        ll1: false,
    },
    Case {
        name: "expr-ambiguous",
        rules: "E -> E + E | E * E | ( E ) | id",
        nullable: "",
        first: "( id",
        follow: "$ ) * +",
        select: "( id | ( id | ( | id",
        ll1: false,
    },
    Case {
        name: "expr-left",
        rules: "E -> E + T | T
                T -> T * F | F
                F -> ( E ) | id",
        nullable: "",
        first: "( id | ( id | ( id",
        follow: "$ ) + | $ ) * + | $ ) * +",
        select: "( id | ( id | ( id | ( id | ( | id",
        ll1: false,
    },
    Case {
        name: "expr-ll1",
        rules: "Expr -> Term Elist
                Elist -> + Term Elist | ε
                Term -> Factor Tlist
                Tlist -> * Factor Tlist | ε
                Factor -> ( Expr ) | id",
        nullable: "Elist Tlist",
        first: "( id | + | ( id | * | ( id",
        follow: "$ ) | $ ) | $ ) + | $ ) + | $ ) * +",
        select: "( id | + | $ ) | ( id | * | $ ) + | ( | id",
        ll1: true,
    },
    Case {
        name: "lalr-not-slr",
        rules: "S -> L = R | R
                L -> * R | id
                R -> L",
        nullable: "",
        first: "* id | * id | * id",
        follow: "$ | $ = | $ =",
        select: "* id | * id | * | id | * id",
        ll1: false,
    },
    Case {
        name: "lr1-not-lalr",
        rules: "S -> a A d | b B d | a B e | b A e
                A -> c
                B -> c",
        nullable: "",
        first: "a b | c | c",
        follow: "$ | d e | d e",
        select: "a | b | a | b | c | c",
        ll1: false,
    },
    Case {
        name: "marker",
        rules: "S -> A | B
                A -> a M b a
                B -> a b b
                M -> ε",
        nullable: "M",
        first: "a | a | a |",
        follow: "$ | $ | $ | b",
        select: "a | a | a | a | b",
        ll1: false,
    },
    Case {
        name: "matched-else",
        rules: "S -> M | U
                M -> i M e M | a
                U -> i S | i M e U",
        nullable: "",
        first: "a i | a i | i",
        follow: "$ | $ e | $",
        select: "a i | i | i | a | i | i",
        ll1: false,
    },
    Case {
        name: "nullable",
        rules: "S -> a | B b
                B -> C
                C -> ε",
        nullable: "B C",
        first: "a b | |",
        follow: "$ | b | b",
        select: "a | b | b | b",
        ll1: true,
    },
    Case {
        name: "palindromes",
        rules: "S -> 0 S 0 | 1 S 1 | 0 | 1",
        nullable: "",
        first: "0 1",
        follow: "$ 0 1",
        select: "0 | 1 | 0 | 1",
        ll1: false,
    },
    Case {
        name: "pl460",
        rules: "<program> -> LPAREN <define> LPAREN <more_defines> EOF
                <more_defines> -> <define> LPAREN <more_defines> | IDENT <stmt_list> RPAREN
                <define> -> DEFINE LPAREN IDENT <param_list> RPAREN <stmt> <stmt_list> RPAREN
                <stmt_list> -> <stmt> <stmt_list> | ε
                <stmt> -> <literal> | IDENT | LPAREN <action> RPAREN
                <literal> -> NUMLIT | STRLIT | <logical_lit>
                <logical_lit> -> TRUE | FALSE
                <param_list> -> IDENT <param_list> | ε
                <action> -> IDENT <stmt_list> | DISPLAY <stmt> | NEWLINE",
        nullable: "<stmt_list> <param_list>",
        first: "LPAREN | DEFINE IDENT | DEFINE | FALSE IDENT LPAREN NUMLIT STRLIT TRUE | FALSE
                IDENT LPAREN NUMLIT STRLIT TRUE | FALSE NUMLIT STRLIT TRUE | FALSE TRUE | IDENT |
                DISPLAY IDENT NEWLINE",
        follow: "$ | EOF | LPAREN | RPAREN | FALSE IDENT LPAREN NUMLIT RPAREN STRLIT TRUE | FALSE
                 IDENT LPAREN NUMLIT RPAREN STRLIT TRUE | FALSE IDENT LPAREN NUMLIT RPAREN STRLIT
                 TRUE | RPAREN | RPAREN",
        select: "LPAREN | DEFINE | IDENT | DEFINE | FALSE IDENT LPAREN NUMLIT STRLIT TRUE |
                 RPAREN | FALSE NUMLIT STRLIT TRUE | IDENT | LPAREN | NUMLIT | STRLIT | FALSE
                 TRUE | TRUE | FALSE | IDENT | RPAREN | IDENT | DISPLAY | NEWLINE",
        ll1: true,
    },
    Case {
        name: "postfix",
        rules: "Expr -> Term Elist
                Elist -> + Term {+} Elist | ε
                Term -> Factor Tlist
                Tlist -> * Factor {*} Tlist | ε
                Factor -> ( Expr ) | id {id}",
        nullable: "Elist Tlist",
        first: "( id | + | ( id | * | ( id",
        follow: "$ ) | $ ) | $ ) + | $ ) + | $ ) * +",
        select: "( id | + | $ ) | ( id | * | $ ) + | ( | id",
        ll1: true,
    },
    Case {
        name: "print",
        rules: "S -> {print} a S | b B
                B -> {print}",
        nullable: "B",
        first: "a b |",
        follow: "$ | $",
        select: "a | b | $",
        ll1: true,
    },
    Case {
        name: "quasi-simple",
        rules: "S -> a A S | b
                A -> c A S | ε",
        nullable: "A",
        first: "a b | c",
        follow: "$ a b | a b",
        select: "a | b | c | a b",
        ll1: true,
    },
    Case {
        name: "signed-binary",
        rules: "N -> S L
                S -> + | -
                L -> L B | B
                B -> 0 | 1",
        nullable: "",
        first: "+ - | + - | 0 1 | 0 1",
        follow: "$ | 0 1 | $ 0 1 | $ 0 1",
        select: "+ - | + | - | 0 1 | 0 1 | 0 | 1",
        ll1: false,
    },
    Case {
        name: "simple",
        rules: "S -> a S B | b
                B -> a | b B a",
        nullable: "",
        first: "a b | a b",
        follow: "$ a b | $ a b",
        select: "a | b | a | b",
        ll1: true,
    },
    Case {
        name: "twelve-steps",
        rules: "S -> A B c
                A -> b A | ε
                B -> c",
        nullable: "A",
        first: "b c | b | c",
        follow: "$ | c | c",
        select: "b c | b | c | c",
        ll1: true,
    },
    Case {
        name: "two-cs",
        rules: "S -> C C
                C -> c C | d",
        nullable: "",
        first: "c d | c d",
        follow: "$ | $ c d",
        select: "c d | c | d",
        ll1: true,
    },
];
