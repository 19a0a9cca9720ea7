//! The tools as a program calls them: on texts in memory, with values and errors coming back.

use grammar_core::{LrKind, ProductionId};
use grammar_tools::convert::{ConvertError, TypeName, convert};
use grammar_tools::generate::Sentences;
use grammar_tools::load::{self, Notation, OpenError, View};
use grammar_tools::report::Report;
use grammar_tools::source::{Purpose, ReadError};
use grammar_tools::table::{Items, LrAction, LrTable};
use grammar_tools::transform::{Rewritings, transform};
use grammar_tools::{Kind, Loaded, Parser, Source, check};

const SUMS: &str = "E -> E + E | id";

fn load(text: &str, notation: Notation, kind: Option<Kind>) -> Loaded {
    let mut opened = load::open(Source::new("test", text), notation, None).unwrap();
    opened.remove(0).load(kind, View::PARSER).unwrap()
}

#[test]
fn a_file_that_gives_no_grammar_is_an_error_value() {
    let endless = Source::from_reader("test".into(), std::io::repeat(b'a'), Purpose::Grammar);
    assert!(matches!(endless, Err(ReadError::TooLarge { .. })));

    let plain = load::open(Source::new("test", "fn main() {}"), Notation::Rust, None);
    assert!(matches!(plain, Err(OpenError::NoGrammar { .. })));

    let mut opened = load::open(Source::new("test", "%% s: t;"), Notation::Yacc, None).unwrap();
    let error = opened.remove(0).load(None, View::PARSER).err().unwrap();
    assert_eq!(error.to_string(), "test: `t` is not declared as a token, and has no rules");
    assert_eq!(&error.text.text[error.diagnostics[0].loc.range()], "t");
}

#[test]
fn a_conflict_is_a_cell_with_several_actions() {
    let loaded = load(SUMS, Notation::Bnf, Some(Kind::Lr(LrKind::Lalr)));
    let (grammar, parser) = (&loaded.file.grammar, Parser::build(&loaded, loaded.kind).unwrap());
    let [conflict] = &check::conflicts(grammar, &parser, true)[..] else { panic!("not one") };
    assert!(conflict.example.as_ref().unwrap().ambiguous);

    let (Parser::Lr(automaton), check::Row::State(state)) = (&parser, conflict.row) else {
        panic!("not an LR parser")
    };
    let row = LrTable { grammar, automaton, items: Items::All }.actions(state);
    let cell = &row[&conflict.token][..];
    assert!(matches!(cell, [LrAction::Shift(_), LrAction::Reduce(ProductionId(0))]), "{cell:?}");
}

#[test]
fn a_report_keeps_the_title_of_a_conflict_whole_whatever_its_token() {
    let loaded = load("E -> E \": \" E | id", Notation::Bnf, None);
    let parser = Parser::build(&loaded, loaded.kind).unwrap();
    let report = Report::new(&loaded, &parser);
    assert_eq!(report.data()["conflicts"][0]["title"], "shift/reduce conflict on \": \"");
}

#[test]
fn a_converted_module_loads_as_the_same_parser() {
    let yacc = load("%token N %left '+' %% e: e '+' e | N;", Notation::Yacc, None);
    let name = TypeName::new("Sums").unwrap();
    let conversion = convert(&yacc, &name).unwrap();
    assert!(conversion.error.is_none() && conversion.warnings.is_empty());

    let summary = |loaded| check::summary(loaded, &Parser::build(loaded, yacc.kind).unwrap());
    let module = load(&conversion.module, Notation::Rust, None);
    assert_eq!(summary(&module), summary(&yacc));

    let operator = load(SUMS, Notation::Bnf, Some(Kind::Operator));
    assert!(matches!(convert(&operator, &name), Err(ConvertError::UnsupportedKind(_))));
}

#[test]
fn a_grammar_is_rewritten_and_covered() {
    let loaded = load("L -> L , x | x", Notation::Bnf, None);
    let rewritings = Rewritings { remove_left_recursion: true, ..Rewritings::default() };
    assert_eq!(transform(&loaded, rewritings).unwrap().text, "L -> x L'\nL' -> , x L' | ε\n");

    let mut sentences = Sentences::new(&loaded, 0, 0, Some(3)).unwrap();
    assert!(sentences.cover().unused.is_empty());
    assert_eq!(sentences.make().unwrap().text, "x , x");
}
