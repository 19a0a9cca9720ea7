//! Recovery from one-token mistakes in real programs.

use crate::fixture::parsers;
use crate::random::Random;
use grammar_core::TokenKind;
use grammar_core::tables::lexer::TableLexer;
use std::path::Path;

pub const LOX: &str = "
    right =
    left or
    left and
    left == !=
    left < <= > >=
    left + -
    left * /
    right !
    left ( .
    right ) else
    Program -> _Decls
    _Decls -> _Decls Decl |
    Decl -> class Id _Super { _Methods } | fun Function | Var | Stmt
    _Super -> < Id |
    _Methods -> _Methods Function |
    Function -> Id ( _Params ) Block
    _Params -> _Names |
    _Names -> _Names , Id | Id
    Var -> var Id ; | var Id = E ;
    Block -> { _Decls }
    Stmt -> E ; | print E ; | return _Opt ; | Block | while ( E ) Stmt
    Stmt -> if ( E ) Stmt | if ( E ) Stmt else Stmt | for ( _Init _Opt ; _Opt ) Stmt
    _Init -> Var | E ; | ;
    _Opt -> E |
    E -> E = E | E or E | E and E | E == E | E != E | E < E | E <= E | E > E | E >= E
    E -> E + E | E - E | E * E | E / E | ! E | - E | E ( _Args ) | E . Id
    E -> Id | Num | Str | true | false | nil | this | super . Id | ( E )
    _Args -> _Values |
    _Values -> _Values , E | E";

fn programs(directory: &Path, found: &mut Vec<String>) {
    let mut paths: Vec<_> =
        directory.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            programs(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "lox") {
            found.push(std::fs::read_to_string(path).unwrap());
        }
    }
}

#[test]
#[ignore = "needs the corpus that GRAMMAR_CORPUS names"]
fn one_mistake_gives_one_error() {
    let [_, parser, top_down] = parsers(LOX);
    let (mut texts, mut random) = (Vec::new(), Random(1));
    programs(&Path::new(&std::env::var("GRAMMAR_CORPUS").unwrap()).join("lox"), &mut texts);
    let mut programs = Vec::new();
    for text in texts.iter().filter(|text| parser.derive(text).is_ok()) {
        let mut lexer = TableLexer::new(&parser.lexer, text);
        let tokens = std::iter::repeat_with(|| lexer.next_token())
            .take_while(|token| token.kind != TokenKind::END);
        programs.push(tokens.map(|token| &text[token.start..token.end]).collect::<Vec<_>>());
    }
    programs.retain(|words| !words.is_empty());
    let vocabulary = parser.grammar.terminals()[1..].iter().map(|terminal| match &*terminal.name {
        "Num" => "1",
        "Str" => "\"s\"",
        name => name,
    });
    let vocabulary: Vec<_> = vocabulary.collect();

    let (mut broken, mut repaired, mut single) = (0, 0, 0);
    for _ in 0..10_000 {
        let mut words = programs[random.below(programs.len())].clone();
        let (at, word) = (random.below(words.len()), vocabulary[random.below(vocabulary.len())]);
        match random.below(3) {
            0 => _ = words.remove(at),
            1 => words.insert(at, word),
            _ => words[at] = word,
        }
        let text = words.join(" ");
        let (errors, tokens) = parser.recover(&text);
        assert_eq!(top_down.recover(&text).1, tokens);
        if !errors.is_empty() {
            broken += 1;
            repaired +=
                usize::from(errors.iter().all(|error| !error.repair().unwrap().skipped_ahead()));
            single += usize::from(errors.len() == 1);
        }
    }
    println!(
        "of {broken} broken programs, {repaired} repaired without skipping, {single} with one error"
    );
    assert!(100 * repaired >= 99 * broken && 100 * single >= 95 * broken);
}
