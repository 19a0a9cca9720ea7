use crate::cases::CASES;
use crate::{named, random::seeds, read};
use grammar_core::{Grammar, Sets, TerminalSet, ll};
use grammar_tools::textbook::{BinaryRelation, Steps};

fn spelled<'a>(grammar: &'a Grammar, sets: &[TerminalSet]) -> Vec<Vec<&'a str>> {
    let names = |set: &TerminalSet| {
        let mut names: Vec<&str> = set.iter().map(|terminal| &*grammar[terminal].name).collect();
        names.sort_unstable();
        names
    };
    sets.iter().map(names).collect()
}

fn written(sets: &str) -> Vec<Vec<&str>> {
    sets.split('|').map(|set| set.split_whitespace().collect()).collect()
}

#[test]
fn every_standard_grammar_has_its_sets_and_its_ll1_verdict() {
    for case in CASES {
        let (grammar, name) = (&read(case.rules).grammar, case.name);
        let sets = Sets::new(grammar);
        let table = ll::Table::new(grammar, &sets);
        let nullable = grammar.nonterminal_ids().filter(|rule| sets.nullable()[rule.index()]);
        let nullable: Vec<&str> = nullable.map(|rule| &*grammar[rule].name).collect();
        assert_eq!(nullable.join(" "), case.nullable, "{name}");
        assert_eq!(spelled(grammar, sets.first()), written(case.first), "{name}");
        assert_eq!(spelled(grammar, sets.follow()), written(case.follow), "{name}");
        assert_eq!(spelled(grammar, table.select()), written(case.select), "{name}");
        assert_eq!(table.conflicts().is_empty(), case.ll1, "{name}");
        assert_eq!(Steps::new(grammar).unwrap().select, table.select(), "{name}");
    }
}

#[test]
fn each_of_the_twelve_steps_is_as_worked_by_hand() {
    let grammar = &named("twelve-steps");
    let steps = Steps::new(grammar).unwrap();
    let name = |at: usize| grammar.name(steps.symbols[at]);
    let pairs = |relation: &BinaryRelation| {
        let mut pairs: Vec<_> =
            relation.pairs().map(|(x, y)| [name(x), name(y)].concat()).collect();
        pairs.sort();
        pairs.join(" ")
    };
    assert_eq!(steps.nullable_rules.iter().map(|rule| rule.0 + 1).collect::<Vec<_>>(), [3]);
    assert_eq!(steps.nullable, [false, true, false]);
    assert_eq!(pairs(&steps.begins_directly_with), "Ab Bc SA SB");
    assert_eq!(pairs(&steps.begins_with), "AA Ab BB Bc SA SB SS Sb Sc bb cc");
    assert_eq!(spelled(grammar, &steps.first), written("b c | b | c | c | b"));
    assert_eq!(spelled(grammar, &steps.first_of_rule), written("b c | b | | c"));
    assert_eq!(pairs(&steps.followed_directly_by), "AB Bc");
    assert_eq!(pairs(&steps.direct_end_of), "AA bA cB cS");
    assert_eq!(pairs(&steps.end_of), "AA BB SS bA bb cB cS cc");
    assert_eq!(pairs(&steps.followed_by), "AB Ac Bc bB bc cc");
    assert_eq!(steps.followed_by_end, grammar.starts());
    assert_eq!(spelled(grammar, &steps.follow), written("$ | c | c"));
    assert_eq!(spelled(grammar, &steps.select), written("b c | b | c | c"));
}

#[test]
fn the_closure_adds_what_paths_and_reflexivity_imply() {
    let relation = BinaryRelation::from_pairs(4, [(0, 1), (2, 3), (1, 0), (1, 2), (2, 2)]);
    let closure = relation.closure();
    let added: Vec<_> = closure.pairs().filter(|&(x, y)| !relation.contains(x, y)).collect();
    assert_eq!(added, [(0, 0), (0, 2), (0, 3), (1, 1), (1, 3), (3, 3)]);
}

#[test]
fn the_steps_agree_with_the_fast_sets_on_random_grammars() {
    for mut random in seeds(1500) {
        let grammar = &random.grammar();
        let (steps, sets) = (Steps::new(grammar).unwrap(), Sets::new(grammar));
        let shown = crate::support::show(grammar);
        assert_eq!(&steps.first[..sets.first().len()], sets.first(), "{shown}");
        assert_eq!(steps.follow, sets.follow(), "{shown}");
        assert_eq!(steps.select, ll::Table::new(grammar, &sets).select(), "{shown}");
    }
}

#[test]
fn too_many_symbols_are_refused() {
    let mut grammar = Grammar::from_rules(&[("S", "")]);
    (0..Steps::MAX_SYMBOLS).for_each(|_| _ = grammar.add_terminal("t", Default::default()));
    assert!(Steps::new(&grammar).is_none());
}
