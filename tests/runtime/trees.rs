//! Derivations, trees and their annotations.

use crate::fixture::{Parser, SUMS, lalr, parsers};
use grammar::__private::{self as runtime, Input, Note, RecoveryResult};
use grammar::{Error, NodeKind, Tree};
use grammar_core::tables::AlternativeId;
use grammar_core::tables::productions::Attribute::{Inherited, Synthesized};
use grammar_core::tables::productions::{
    Edge, Group, Occurrence, Owner, Productions, RuleId, RuleNames,
};

fn reshape(parser: &mut Parser, change: impl FnOnce(&mut Productions)) {
    parser.change(|description| change(&mut description.productions));
}

fn whole(tree: &Tree<'_>) -> String {
    tree.leaves().map(|leaf| leaf.text()).collect()
}

#[test]
fn a_tree_is_lossless_and_the_same_on_every_kind() {
    let text = "\u{feff} f // c\n(1 2) ";
    let expected = r#"Call 4..16
  skip 0..3 "\u{feff}"
  skip 3..4 " "
  Id 4..5 "f"
  Type 5..5
  skip 5..6 " "
  skip 6..10 "// c"
  skip 10..11 "\n"
  Args 11..16
    Type 11..11
    "(" 11..12
    Num 12..13 "1"
    skip 13..14 " "
    Num 14..15 "2"
    ")" 15..16
  skip 16..17 " "
"#;
    for parser in parsers("Call -> Id Type Args\n Type ->\n Args -> Type ( _L )\n _L -> _L Num |") {
        let tree = parser.tree(text).unwrap();
        assert_eq!((&*tree.to_string(), &*whole(&tree)), (expected, text));
        assert_eq!((tree.root().parent(), tree.root().kind()), (None, NodeKind::Rule));
        for node in tree.nodes() {
            assert!(node.children().all(|child| child.parent() == Some(node)));
        }
        assert_eq!(tree.nodes().map(|node| node.children().count()).sum::<usize>(), 15);
    }
    assert_eq!(lalr("S ->").tree(" ").unwrap().to_string(), "S 0..0\n  skip 0..1 \" \"\n");
}

#[test]
fn a_derivation_has_boundaries_and_passes_over_markers() {
    let mut parser = lalr("S -> a M O b\n M ->\n O ->");
    reshape(&mut parser, |shapes| {
        shapes.alternative_of[1] = None;
        shapes.alternatives[0].children = 3;
    });
    let derivation = parser.derive(" a  b ").unwrap();
    let [a, empty, _] = derivation.children(derivation.root())[..] else { panic!() };
    assert_eq!(
        (derivation.alternative(a), derivation.alternative(empty)),
        (None, Some(AlternativeId(2)))
    );
    let gap = runtime::Boundary { last_end: 2, next_start: 4 };
    assert_eq!([derivation.after(a), derivation.before(empty), derivation.after(empty)], [gap; 3]);
    assert_eq!(derivation.span(derivation.root()).range(), 1..5);
}

#[test]
fn a_derivation_keeps_offsets_beyond_32_bits() {
    let parser = lalr("S -> a a a");
    let kind = parser.derive("a a a").map(|all| all.leaf(all.children(all.root())[0]));
    let kind = kind.unwrap().unwrap().token.kind;
    // An external lexer's spans may be anything, and in any order.
    let tokens = [0, usize::MAX - 1, 7].map(|start| runtime::Token { kind, start, end: start + 1 });
    let input = Input::External { tokens: &tokens, errors: &[] };
    let derivation: Result<_, Error> = runtime::derive(&parser.tables, 0, input);
    let derivation = derivation.unwrap();
    let leaves = derivation.children(derivation.root()).into_iter();
    assert!(leaves.map(|node| derivation.leaf(node).unwrap().token).eq(tokens));
}

#[test]
fn a_mended_stream_has_a_tree() {
    let (parser, text) = (lalr(SUMS), ") 1 + ");
    let recovery: RecoveryResult<()> = runtime::recover(&parser.tables, 0, parser.input(text));
    let input = Input::Repaired { tokens: &recovery.tokens.unwrap(), text: Some(text.into()) };
    let derivation: Result<_, Error> = runtime::derive(&parser.tables, 0, input);
    let derivation = derivation.unwrap();
    let last = |node| *derivation.children(node).last().unwrap();
    assert!(derivation.leaf(last(last(derivation.root()))).unwrap().inserted);
    assert_eq!(whole(&runtime::tree(&parser.tables, &derivation, text, vec![])), text);
}

#[test]
fn groups_restore_rules_that_were_written_out() {
    let mut parser = lalr("S -> a b c");
    reshape(&mut parser, |shapes| {
        shapes.rules.push(RuleNames { name: "G".into(), attributes: vec![] });
        let group = |parent, children: std::ops::Range<usize>, shown: bool| Group {
            parent,
            start: children.start,
            end: children.end,
            rule: shown.then_some(RuleId(1)),
        };
        shapes.alternatives[0].groups = vec![
            group(None, 0..2, true),
            group(Some(0), 1..2, false),
            group(Some(1), 1..2, true),
            group(Some(0), 2..2, true),
            group(None, 2..2, true),
            group(None, 3..3, true),
        ];
    });
    let expected = "S 0..4\n  G 0..2\n    \"a\" 0..1\n    G 1..2\n      \"b\" 1..2\n    G 2..2\n  G 2..2\n  \
                    skip 2..3 \" \"\n  \"c\" 3..4\n  G 4..4\n";
    assert_eq!(parser.tree("ab c").unwrap().to_string(), expected);
}

#[test]
fn a_deep_tree_is_built_printed_and_dropped_flat() {
    let text = format!("1{}", "+1".repeat(50_000));
    let tree = lalr(SUMS).tree(&text).unwrap();
    let printed = tree.to_string();
    assert!(printed.contains("(50001) Num 0..1") && printed.lines().all(|line| line.len() < 120));
}

/// `S` passes `k` down a hidden list to each item, and gathers their values.
fn annotated(text: &str) -> Tree<'_> {
    let mut parser = lalr("S -> _L\n _L -> _L I | I\n I -> Str");
    reshape(&mut parser, |shapes| {
        use Owner::{Child, This};
        for rule in &mut shapes.rules {
            rule.attributes = vec!["k".into()];
        }
        let edge = |from, to, attribute| Edge {
            from: Occurrence { owner: from, attribute },
            to: Occurrence { owner: to, attribute },
        };
        for shape in &mut shapes.alternatives {
            let children = (0..shape.children).map(Child);
            shape.edges = children
                .flat_map(|child| [edge(This, child, Inherited(0)), edge(child, This, Synthesized)])
                .collect();
        }
    });
    let derivation = parser.derive(text).unwrap();
    let (mut notes, mut pending) = (Vec::new(), vec![derivation.root()]);
    while let Some(node) = pending.pop() {
        pending.extend(derivation.children(node));
        let mut note = |owner, attribute, value: &str| {
            notes.push(Note {
                node,
                occurrence: Occurrence { owner, attribute },
                value: value.into(),
            })
        };
        if let Some(production) = derivation.alternative(node) {
            note(Owner::This, Synthesized, "v");
            note(Owner::This, Inherited(0), "7");
            if production == AlternativeId(0) {
                note(Owner::Child(0), Synthesized, "hidden");
            }
        }
    }
    runtime::tree(&parser.tables, &derivation, text, notes)
}

#[test]
fn edges_are_contracted_through_hidden_nodes() {
    let tree = annotated(r#""a""</b>&""#);
    let expected = r#"S 0..10 [#0 k = 7] [#1 = v <- #3 #5]
  I 0..3 [#2 k = 7 <- #0] [#3 = v]
    Str 0..3 "\"a\""
  I 3..10 [#4 k = 7 <- #0] [#5 = v]
    Str 3..10 "\"</b>&\""
"#;
    assert_eq!(tree.to_string(), expected);
    assert_eq!((tree.root().inherited("k"), tree.root().synthesized()), (Some("7"), Some("v")));
    let dot = tree.to_dot();
    assert!(dot.contains(r#"[label="Str\n\"\\\"&lt;/b&gt;&amp;\\\"\"", shape=box]"#), "{dot}");
    assert!(dot.contains("a0 -> a4 [style=dashed") && dot.contains("n0 -> n3;"));
}

#[test]
fn a_long_hidden_list_is_annotated_in_linear_time() {
    let text = "\"\"".repeat(6000);
    let tree = annotated(&text);
    assert_eq!((tree.root().children().count(), tree.dependencies().count()), (6000, 12_000));
}
