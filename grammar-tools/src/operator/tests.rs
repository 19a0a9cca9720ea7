use super::*;
use grammar_core::grammar::{Associativity, Precedence};
use grammar_core::{Grammar, Symbol, TerminalId};

fn tokens(grammar: &Grammar, names: &str) -> Vec<TerminalId> {
    let token = |name| match grammar.symbol(name) {
        Some(Symbol::Terminal(terminal)) => terminal,
        _ => TerminalId::END,
    };
    names.split_whitespace().map(token).collect()
}

/// A grammar whose precedence lines are `lines`, loosest first.
fn declared(rules: &[(&str, &str)], lines: &[(Associativity, &str)]) -> Grammar {
    let mut grammar = Grammar::from_rules(rules);
    for (level, &(associativity, names)) in (1..).zip(lines) {
        for terminal in tokens(&grammar, names) {
            let precedence = Some(Precedence { level, associativity });
            grammar.terminal_mut(terminal).precedence = precedence;
            for id in grammar.production_ids() {
                if grammar[id].rhs.contains(&Symbol::Terminal(terminal)) {
                    grammar.set_precedence(id, precedence);
                }
            }
        }
    }
    grammar
}

fn sums_and_products() -> Grammar {
    let lines = [(Associativity::Left, "+"), (Associativity::Left, "*")];
    declared(&[("E", "E + E"), ("E", "E * E"), ("E", "id")], &lines)
}

fn layered() -> Grammar {
    let rules =
        [("E", "E + T"), ("E", "T"), ("T", "T * F"), ("T", "F"), ("F", "( E )"), ("F", "id")];
    Grammar::from_rules(&rules)
}

fn run(grammar: &Grammar, input: &str) -> Trace {
    let relations = Relations::new(grammar).unwrap();
    parse(grammar, &relations, grammar.starts()[0], &tokens(grammar, input))
}

fn outcome(grammar: &Grammar, input: &str) -> String {
    match run(grammar, input).result {
        Ok(rules) => rules.iter().map(|rule| (rule.0 + 1).to_string()).collect(),
        Err(rejection) => format!("{}: {}", rejection.position, rejection.describe(grammar)),
    }
}

#[test]
fn declared_precedence_gives_the_classical_table_and_functions() {
    let grammar = sums_and_products();
    assert_eq!(Relations::from_rules(&grammar).unwrap().conflicts().len(), 4);
    let relations = Relations::new(&grammar).unwrap();
    let order = tokens(&grammar, "id + * $");
    let sign = |a, b| relations.cell(a, b).first().map_or(".", |relation| relation.sign());
    let rows: Vec<String> =
        order.iter().map(|&a| order.iter().map(|&b| sign(a, b)).collect()).collect();
    assert_eq!(rows, [".>>>", "<><>", "<>>>", "<<<."]);
    assert_eq!(relations.conflicts(), []);

    let Functions { f, g } = Functions::new(&relations).unwrap();
    let in_order = |values: &[u32]| order.iter().map(|t| values[t.index()]).collect::<Vec<_>>();
    assert_eq!((in_order(&f), in_order(&g)), (vec![4, 2, 4, 0], vec![5, 1, 3, 0]));
}

#[test]
fn functions_agree_with_every_entry() {
    let grammar = layered();
    let relations = Relations::new(&grammar).unwrap();
    assert_eq!(relations.leading[1].iter().collect::<Vec<_>>(), tokens(&grammar, "* ( id"));
    assert_eq!(relations.trailing[0].iter().collect::<Vec<_>>(), tokens(&grammar, "+ * ) id"));
    let Functions { f, g } = Functions::new(&relations).unwrap();
    for (a, relation, b) in relations.entries() {
        assert_eq!(f[a.index()].cmp(&g[b.index()]) as i8 + 1, relation as i8);
    }
}

#[test]
fn a_cycle_rules_functions_out() {
    let rules = [("S", "A b"), ("S", "c b"), ("S", "c d"), ("S", "a d"), ("A", "a")];
    let grammar = Grammar::from_rules(&rules);
    let relations = Relations::new(&grammar).unwrap();
    assert_eq!(relations.conflicts(), []);
    let cycle = Functions::new(&relations).unwrap_err();
    assert_eq!(cycle.describe(&grammar), "f(a) > g(b) = f(c) = g(d) = f(a)");
}

#[test]
fn adjacent_nonterminals_are_named() {
    let grammar = Grammar::from_rules(&[("S", "a"), ("S", "b S S")]);
    let reason = check(&grammar).unwrap_err().describe(&grammar);
    assert_eq!(reason, "rule 2 (S -> b S S) has the nonterminals S and S side by side");
}

#[test]
fn the_trace_shows_handles_and_the_derivation_has_unit_rules() {
    let grammar = layered();
    assert_eq!(outcome(&grammar, "id + id * id"), "64264631");
    let trace = run(&grammar, "( id + id )");
    let handles = trace.replay(&grammar).filter(|row| row.2 > 0).map(|(_, stack, handle)| {
        stack[stack.len() - handle..].iter().map(|&symbol| grammar.name(symbol)).collect()
    });
    assert_eq!(handles.collect::<Vec<String>>(), ["id", "id", "F+F", "(E)"]);
}

#[test]
fn each_fault_is_reported() {
    let grammar = layered();
    assert_eq!(outcome(&grammar, "id id"), "1: no relation holds between id and id");
    assert_eq!(outcome(&grammar, "id + * id"), "4: no rule has the handle * F");
    assert_eq!(outcome(&grammar, "( id"), "2: no relation holds between ( and $");
    assert_eq!(outcome(&grammar, ""), "0: the input is not a whole E");
    let ambiguous = Grammar::from_rules(&[("E", "E + E"), ("E", "n")]);
    assert_eq!(outcome(&ambiguous, "n + n + n"), "3: several relations hold between + and +");
}

#[test]
fn nonterminals_are_told_apart() {
    let rules = [("S", "( A )"), ("S", "[ B ]"), ("A", "x y"), ("A", "x"), ("B", "y"), ("B", "x")];
    let grammar = Grammar::from_rules(&rules);
    assert_eq!(outcome(&grammar, "( x )"), "41");
    assert_eq!(outcome(&grammar, "[ x ]"), "62");
    assert_eq!(outcome(&grammar, "[ x y ]"), "4: no rule has the handle [ A ]");
}

#[test]
fn associativity_decides_ties() {
    let rules = [("E", "E < E"), ("E", "E ^ E"), ("E", "n")];
    let grammar = declared(&rules, &[(Associativity::NonAssoc, "<"), (Associativity::Right, "^")]);
    assert_eq!(outcome(&grammar, "n ^ n ^ n < n"), "3332231");
    assert_eq!(outcome(&grammar, "n < n < n"), "3: no relation holds between < and <");
}

#[test]
fn deep_input_needs_no_recursion() {
    let input = format!("{} id {}", "( ".repeat(20_000), ") ".repeat(20_000));
    assert_eq!(run(&layered(), &input).result.unwrap().len(), 3 * 20_001);
}
