//! The standard grammars of compiler courses, with the counts that the definitions give.

use crate::support::grammar;
use grammar_core::LrKind;
use grammar_core::lr::Automaton;

/// States, shift/reduce conflicts and reduce/reduce conflicts.
pub type Counts = (usize, usize, usize);

/// Each grammar with its counts for `lr0`, `slr`, `lalr` and `lr1`.
pub const CASES: &[(&str, [Counts; 4])] = &[
    ("S -> A S B | ; A -> a ; B -> b", [(7, 2, 0), (7, 0, 0), (7, 0, 0), (11, 0, 0)]),
    (
        "program -> begin stmt_list end ; stmt_list -> stmt stmt_tail ;
         stmt_tail -> semi stmt_list | ; stmt -> var = expression ; var -> A | B | C ;
         expression -> var expr_tail ; expr_tail -> + var expr_tail | * var expr_tail |",
        [(23, 7, 0), (23, 0, 0), (23, 0, 0), (26, 0, 0)],
    ),
    (
        "E -> P ( E ) | v T ; P -> f | ; T -> + E |",
        [(11, 7, 0), (11, 0, 0), (11, 0, 0), (19, 0, 0)],
    ),
    ("S -> a S a | b S b | c", [(9, 0, 0), (9, 0, 0), (9, 0, 0), (23, 0, 0)]),
    ("S -> i S e S | i S | a", [(7, 1, 0), (7, 1, 0), (7, 1, 0), (12, 1, 0)]),
    (
        "D -> T L semi ; T -> int | double ; L -> L , id | id",
        [(10, 0, 0), (10, 0, 0), (10, 0, 0), (10, 0, 0)],
    ),
    ("E -> E + E | E * E | ( E ) | id", [(10, 4, 0), (10, 4, 0), (10, 4, 0), (18, 8, 0)]),
    (
        "E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id",
        [(12, 2, 0), (12, 0, 0), (12, 0, 0), (22, 0, 0)],
    ),
    (
        "Expr -> Term Elist ; Elist -> + Term Elist | ; Term -> Factor Tlist ;
         Tlist -> * Factor Tlist | ; Factor -> ( Expr ) | id",
        [(16, 4, 0), (16, 0, 0), (16, 0, 0), (30, 0, 0)],
    ),
    ("S -> L = R | R ; L -> * R | id ; R -> L", [(10, 1, 0), (10, 1, 0), (10, 0, 0), (14, 0, 0)]),
    (
        "S -> a A d | b B d | a B e | b A e ; A -> c ; B -> c",
        [(13, 0, 6), (13, 0, 2), (13, 0, 2), (14, 0, 0)],
    ),
    (
        "S -> A | B ; A -> a M b a ; B -> a b b ; M ->",
        [(10, 1, 0), (10, 1, 0), (10, 1, 0), (10, 1, 0)],
    ),
    (
        "S -> M | U ; M -> i M e M | a ; U -> i S | i M e U",
        [(11, 1, 0), (11, 0, 0), (11, 0, 0), (16, 0, 0)],
    ),
    ("S -> a | B b ; B -> C ; C ->", [(6, 1, 0), (6, 0, 0), (6, 0, 0), (6, 0, 0)]),
    ("S -> 0 S 0 | 1 S 1 | 0 | 1", [(8, 4, 0), (8, 4, 0), (8, 4, 0), (20, 4, 0)]),
    (
        "program -> LPAREN define LPAREN more_defines EOF ;
         more_defines -> define LPAREN more_defines | IDENT stmt_list RPAREN ;
         define -> DEFINE LPAREN IDENT param_list RPAREN stmt stmt_list RPAREN ;
         stmt_list -> stmt stmt_list | ; stmt -> literal | IDENT | LPAREN action RPAREN ;
         literal -> NUMLIT | STRLIT | logical_lit ; logical_lit -> TRUE | FALSE ;
         param_list -> IDENT param_list | ;
         action -> IDENT stmt_list | DISPLAY stmt | NEWLINE",
        [(40, 26, 0), (40, 0, 0), (40, 0, 0), (50, 0, 0)],
    ),
    (
        "Expr -> Term Elist ; Elist -> + Term Elist | ; Term -> Factor Tlist ;
         Tlist -> * Factor Tlist | ; Factor -> ( Expr ) | id",
        [(16, 4, 0), (16, 0, 0), (16, 0, 0), (30, 0, 0)],
    ),
    ("S -> a S | b B ; B ->", [(6, 0, 0), (6, 0, 0), (6, 0, 0), (6, 0, 0)]),
    ("S -> a A S | b ; A -> c A S |", [(9, 2, 0), (9, 0, 0), (9, 0, 0), (13, 0, 0)]),
    (
        "N -> S L ; S -> + | - ; L -> L B | B ; B -> 0 | 1",
        [(10, 2, 0), (10, 0, 0), (10, 0, 0), (10, 0, 0)],
    ),
    ("S -> a S B | b ; B -> a | b B a", [(10, 0, 0), (10, 0, 0), (10, 0, 0), (22, 0, 0)]),
    ("S -> A B c ; A -> b A | ; B -> c", [(8, 2, 0), (8, 0, 0), (8, 0, 0), (8, 0, 0)]),
    ("S -> C C ; C -> c C | d", [(7, 0, 0), (7, 0, 0), (7, 0, 0), (10, 0, 0)]),
];

pub fn counts(automaton: &Automaton) -> Counts {
    let counts = automaton.counts();
    (automaton.states().len(), counts.shift_reduce, counts.reduce_reduce)
}

#[test]
fn states_and_conflicts_are_as_defined() {
    for &(text, [lr0, slr, lalr, lr1]) in CASES {
        // Merging does harm in only one of these grammars, where no state can be saved.
        let ielr = if lalr.2 > lr1.2 { lr1 } else { lalr };
        let grammar = grammar(text);
        let built = LrKind::ALL.map(|kind| counts(&Automaton::build(&grammar, kind).unwrap()));
        assert_eq!(built, [lr0, slr, lalr, ielr, lr1], "{text}");
    }
}
