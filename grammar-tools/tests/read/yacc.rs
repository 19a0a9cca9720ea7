use crate::{located, rules, survives_damage};
use grammar_core::grammar::{Associativity, Role};
use grammar_core::{LrKind, ProductionId};
use grammar_tools::read::{GrammarFile, MAX_PRODUCTIONS, yacc};

const REAL: &str = r####"%{
#include <map>
#define OPEN {
// don't stop at %} in a comment
const char *s = "%}";
%}
%require "3.8"
%code requires { namespace a { struct b; } }
%union value { int i; }
%define api.value.type {std::variant<int>}
%define lr.type canonical-lr
%name-prefix="x" %pure_parser
%token END 0 "end of file"
%token <std::map<int, std::vector<a->b>>> NUM 0x101 _("number"), id.x-y
%left "+" '\055'
%token PLUS "+"
%precedence NEG
%type <int> exp
%destructor { free($$); } <*> <> NUM
%expect 2
%expect-rr 1 %glr-parser
%%
list[result]: %empty | list exp[e] '\n' { printf("}\"%d", '}', 1'000); /* } */ // }
#define CLOSE }
#if A
  auto s = R"x(})")x";
#endif
}
exp : NUM
    | exp[l] PLUS <int>{ $$ = 1; } { two(); } exp[r]
    | '-' exp { neg(); } %prec NEG
    | exp '\x2d' exp %dprec 1 %merge <pick> ;
    | "number" id.x-y '\'' = { old(); }
%token LATE;
exp /* again */ : LATE error "+"
%%
int main() { '
"####;

fn read(text: &str) -> GrammarFile {
    yacc(text).unwrap()
}

fn errors(text: &str) -> Vec<String> {
    located(text, &yacc(text).unwrap_err())
}

#[test]
fn a_file_as_real_projects_have_them() {
    let file = read(REAL);
    let expected = [
        "list -> ε",
        r"list -> list exp '\n'",
        "exp -> NUM",
        "$@1 -> ε",
        "$@2 -> ε",
        "exp -> exp PLUS $@1 $@2 exp",
        r"exp -> '\055' exp",
        r"exp -> exp '\055' exp",
        r"exp -> NUM id.x-y '\''",
        "exp -> LATE error PLUS",
    ];
    assert_eq!(rules(&file), expected);
    assert_eq!(file.warnings, []);
    assert_eq!(file.kind, Some(LrKind::Lr1));
    assert_eq!(file.expect.map(|e| (e.shift_reduce, e.reduce_reduce)), Some((2, 1)));
    let grammar = &file.grammar;
    assert_eq!(grammar[grammar.productions()[3].lhs].role, Role::Marker);
    assert_eq!(grammar[grammar.error().unwrap()].name, "error");
    let code = |index: usize| file.code[index].map(|loc| &REAL[loc.range()]);
    assert_eq!([code(4), code(5), code(6)], [Some("{ two(); }"), None, Some("{ neg(); }")]);
    let precedence = |index| grammar[ProductionId(index)].precedence.map(|p| p.associativity);
    assert_eq!(precedence(5), Some(Associativity::Left));
    assert_eq!(precedence(6), Some(Associativity::Unspecified));
    assert!(file.spellings.contains(&vec!["PLUS".into(), "\"+\"".into()]));
}

#[test]
fn damaged_files_get_errors_in_range() {
    survives_damage(REAL, yacc);
}

#[test]
fn useless_rules_are_dropped() {
    let text = "%nterm none %% s: 'a' | b {} c | none; b: b 'b'; c: 'c'; d: {} 'd';";
    let file = read(text);
    assert_eq!(rules(&file), ["s -> 'a'"]);
    assert_eq!(file.grammar.nonterminals().len(), 1);
    let expected = [
        "none: `none` derives no sentence, so the rules that use it are dropped",
        "b: `b` derives no sentence, so the rules that use it are dropped",
        "c: `c` is never reached, so its rules are dropped",
        "d: `d` is never reached, so its rules are dropped",
    ];
    assert_eq!(located(text, &file.warnings), expected);
}

#[test]
fn an_unknown_directive_is_a_warning() {
    let text = "%frobnicate a \"b\" {c} *\n%token A %% s: A %novel;";
    let expected = [
        "%frobnicate: unknown directive `%frobnicate` is passed over",
        "%novel: unknown directive `%novel` is passed over",
    ];
    assert_eq!(located(text, &read(text).warnings), expected);
}

#[test]
fn the_start_symbol_is_the_first_left_side_unless_declared() {
    for (text, start) in [("%% s: {} t; t: 'a';", "s"), ("%start t %% s: 'a'; t: s;", "t")] {
        let grammar = read(text).grammar;
        assert_eq!(grammar[grammar.starts()[0]].name, start);
    }
}

#[test]
fn precedence_may_come_late_or_be_switched_off() {
    let has = |text: &str| read(text).grammar.productions()[0].precedence.is_some();
    assert!(has("%% e: e '+' e | 'n'; %left '+';"));
    assert!(!has("%no-default-prec %left '+' %% e: e '+' e | 'n';"));
    assert!(!has("%left '+' %% e: e '+' e '!' | 'n';"));
}

#[test]
fn a_token_numbered_0_may_end_a_rule() {
    let file = read("%token END 0 \"end\" %% s: 'a' \"end\";");
    assert_eq!(file.grammar[file.end_marker.unwrap()].name, "\"end\"");
}

#[test]
fn typographic_quotes_and_no_break_spaces_are_plain() {
    assert_eq!(rules(&read("%%\u{a0}s:\u{a0}‘+’ “if” '+';")), ["s -> '+' \"if\" '+'"]);
}

#[test]
fn mistakes_are_named_at_their_place() {
    let cases = [
        ("%% s: t;", "t: `t` is not declared as a token, and has no rules"),
        ("%token s %% s: 'a';", "s: `s` is a token, and cannot have rules"),
        ("%% s: s;", "s: the start symbol `s` derives no sentence"),
        ("%start t %% s: 'a';", "t: the start symbol `t` has no rules"),
        ("%% s: 'a' { (", "{: this block of code is never closed"),
        ("%% s: 'ab';", "'ab': 'ab' is not one character"),
        ("%% s: %empty 'a';", "%empty: `%empty` in an alternative that is not empty"),
        ("%left A %right A %% s: A;", "A: `A` is given a precedence twice"),
        ("s: 'a';", "s: expected a declaration or `%%`, found `s`"),
        ("%% s: 'a'*;", "*: expected a symbol, an action, `|` or `;`, found `*`"),
        ("%%", ": expected a rule, found the end of the grammar"),
    ];
    for (text, error) in cases {
        assert_eq!(errors(text), [error]);
    }
}

#[test]
fn size_is_limited_and_the_nesting_of_code_is_not() {
    let many = format!("%% s: {};", "| 'a' ".repeat(MAX_PRODUCTIONS));
    assert_eq!(errors(&many), ["'a': the grammar is past the limit of 20000 rules"]);
    let deep = format!("%% s: {}{}", "{".repeat(100_000), "}".repeat(100_000));
    assert_eq!(rules(&read(&deep)), ["s -> ε"]);
}
