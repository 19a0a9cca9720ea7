//! What the reports say: their causes, remedies, places and words.

use crate::support::{grammar, inherit_precedence, tokens};
use grammar_core::conflict::{Cause, Dialect, Explanation, Level, Options, Place, Remedy, Sort};
use grammar_core::conflict::{explain_ll, explain_lr};
use grammar_core::grammar::{Associativity, Precedence};
use grammar_core::lr::Automaton;
use grammar_core::{
    Diagnostic, Grammar, Item, LrKind, NonterminalId, Sets, Symbol, TerminalId, ll,
};

struct Case {
    grammar: Grammar,
    explanation: Explanation,
}

fn lr_with(kind: LrKind, text: &str, options: Options) -> Case {
    let grammar = grammar(text);
    let explanation = explain_lr(&grammar, &Automaton::build(&grammar, kind).unwrap(), &options);
    Case { grammar, explanation }
}

fn lr(text: &str) -> Case {
    lr_with(LrKind::Ielr, text, Options::default())
}

fn ll_with(text: &str, hints: &dyn ll::Hints, options: Options) -> Case {
    let grammar = grammar(text);
    let sets = Sets::new(&grammar);
    let conflicts = match options.strict {
        true => ll::Table::new(&grammar, &sets).conflicts().to_vec(),
        false => ll::plan(&grammar, &sets, hints).conflicts().to_vec(),
    };
    Case { explanation: explain_ll(&grammar, &conflicts, &options), grammar }
}

fn ll(text: &str) -> Case {
    ll_with(text, &(), Options::default())
}

fn strict(text: &str) -> Case {
    ll_with(text, &(), Options { strict: true, ..Options::default() })
}

impl Case {
    /// The one report.
    fn report(&self) -> &grammar_core::conflict::Report {
        assert_eq!(
            self.explanation.reports.len(),
            1,
            "{:#?}",
            self.explanation.diagnostics(&self.grammar)
        );
        &self.explanation.reports[0]
    }

    fn diagnostic(&self) -> Diagnostic {
        self.explanation.diagnostic(&self.grammar, self.report())
    }

    fn sentences(&self) -> [String; 2] {
        let example = self.report().example.as_ref().unwrap();
        example.witnesses.each_ref().map(|witness| witness.text(&self.grammar))
    }

    /// The numbers of the productions that the error points at, its own first.
    fn places(&self) -> Vec<u32> {
        let Diagnostic { loc, related, .. } = self.diagnostic();
        [loc].into_iter().chain(related.iter().map(|other| other.0)).map(|loc| loc.start).collect()
    }

    fn text(&self) -> String {
        let Diagnostic { message, related, notes, help, .. } = self.diagnostic();
        let related = related.into_iter().map(|other| other.1).collect();
        [vec![message], related, notes, help].concat().join("\n")
    }

    fn token(&self, name: &str) -> TerminalId {
        tokens(&self.grammar, name)[0]
    }

    fn rule(&self, name: &str) -> NonterminalId {
        self.grammar.nonterminal_ids().find(|&rule| self.grammar[rule].name == name).unwrap()
    }
}

#[test]
fn an_ambiguous_operator_reads_in_full() {
    let expected = r#"shift/reduce conflict on "+": no precedence says how the operators group, so the grammar is ambiguous
shift/reduce conflict on "+": this alternative is involved too
this input has two parse trees:
    Num "+" Num • "+" Num
at •, the parser can shift "+" as part of `Expr -> Expr • "+" Expr`:
    Expr "+" Expr • "+" Expr
             └─ Expr ──────┘
    └─ Expr ───────────────┘
or it can reduce by `Expr -> Expr "+" Expr`:
    Expr "+" Expr • "+" Expr
    └─ Expr ──────┘
    └─ Expr ───────────────┘
the same cause gives a conflict on "*"
declare `left "+";` then `left "*";`; one line is one level, and later lines bind tighter"#;
    assert_eq!(lr(r#"Expr -> Expr "+" Expr | Expr "*" Expr | Num"#).text(), expected);
}

#[test]
fn one_operator_without_precedence_is_one_report() {
    let text = "S -> E | [ E ] ; E -> E + E | E % E | E * E | - E | n ; left + - ; left *";
    for mut case in [lr(text), lr_with(LrKind::Lr1, text, Options::default()), ll(text)] {
        assert_eq!(case.sentences(), ["n % n • % n"; 2]);
        assert_eq!(case.places(), [4]);
        let tokens = tokens(&case.grammar, "%");
        let line = Precedence { level: 2, associativity: Associativity::Left };
        case.grammar.terminal_mut(tokens[0]).precedence = Some(line);
        let [Remedy::Precedence { inline: None, levels }] = &case.report().remedies()[..] else {
            panic!()
        };
        let [Level { place, tokens: added, .. }] = &levels[..] else { panic!() };
        assert_eq!((*place, added), (Place::With(case.token("*")), &tokens));
        inherit_precedence(&mut case.grammar);
        assert_eq!(Automaton::build(&case.grammar, LrKind::Ielr).unwrap().conflicts(), []);
    }
}

#[test]
fn one_operator_among_fourteen_hundred_states_is_one_report() {
    let statements: Vec<_> = (0..300).map(|i| format!("k{i} E to E end")).collect();
    let grammar =
        grammar(&format!("S -> {} ; E -> E + E | E % E | n ; left +", statements.join(" | ")));
    let automaton = Automaton::build(&grammar, LrKind::Ielr).unwrap();
    assert!(automaton.states().len() > 1400);
    let case = Case { explanation: explain_lr(&grammar, &automaton, &Options::default()), grammar };
    assert_eq!(case.sentences(), ["k0 n % n • % n to n end"; 2]);
}

#[test]
fn precedence_is_led_to_what_it_cannot_reach() {
    let help = |text| lr(text).diagnostic().help.concat();
    for explain in [lr, ll] {
        let named = explain("E -> E Op E | n ; Op -> + | - ; left +");
        let [Remedy::Precedence { inline, levels }] = &named.report().remedies()[..] else {
            panic!()
        };
        assert_eq!(
            (*inline, &levels[0].tokens[..]),
            (Some(named.rule("Op")), &[named.token("-")][..])
        );
        assert!(named.text().contains("`#[inline]` on `Op`"));
    }
    let applied = help("E -> E + E | F E | n ; F -> f g ; left +");
    assert!(applied.contains("put `#[prec(APPLICATION)]` on `E -> F E`"), "{applied}");
    assert!(help("E -> E + E | n ; precedence +").contains("in place of `precedence`"));
}

#[test]
fn a_dangling_else_offers_greedy() {
    let (plain, optional) = ("S -> i S | i S e S | a", "S -> i S (eS)? | a ; (eS)? -> | e S");
    for case in [lr(plain), ll(plain), lr(optional), ll(optional), strict(optional)] {
        assert_eq!(case.sentences(), ["i i a • e a"; 2]);
        assert_eq!(case.report().remedies(), [Remedy::Greedy(tokens(&case.grammar, "e"))]);
        assert!(case.text().contains("`greedy e;`"));
    }
}

#[test]
fn greedy_is_not_offered_where_it_would_lose_a_rule() {
    let case = lr("S -> A x | a x ; A -> a");
    assert!(case.report().ambiguous() && case.report().remedies().is_empty());
    assert!(case.text().contains("`expect(shift_reduce = 1)`"));
}

#[test]
fn equal_alternatives_are_one_error_at_both() {
    for case in [lr, ll, strict].map(|explain| explain("S -> a | a")) {
        assert_eq!((case.report().cause, case.places()), (Cause::Duplicate, vec![2, 1]));
        assert!(case.report().ambiguous());
    }
}

#[test]
fn options_of_one_alternative_are_not_called_duplicates() {
    let mut grammar = grammar("S -> a | a");
    grammar.set_loc(grammar_core::ProductionId(1), grammar.productions()[0].loc);
    let automaton = Automaton::build(&grammar, LrKind::Ielr).unwrap();
    let case = Case { explanation: explain_lr(&grammar, &automaton, &Options::default()), grammar };
    assert!(case.report().ambiguous() && case.text().contains("what each option"));
}

#[test]
fn two_rules_for_one_phrase_are_ambiguous() {
    let text = "S -> A ! | B ! ; A -> Id * Id ; B -> Id T ; T -> * Id";
    assert_eq!(lr(text).sentences(), ["Id * Id • !"; 2]);
    assert_eq!(ll(text).sentences(), ["• Id * Id !"; 2]);
    assert!(lr(text).report().ambiguous() && ll(text).report().ambiguous());
}

#[test]
fn an_early_choice_offers_inline_and_is_not_called_ambiguous() {
    for case in [lr, ll].map(|explain| explain("S -> O a b | a c ; O -> x |")) {
        assert_eq!(case.report().remedies(), [Remedy::Inline(vec![case.rule("O")])]);
        assert!(!case.text().contains("ambiguous") && case.text().contains("`#[inline]` on `O`"));
    }
    let both = lr("S -> A a b | B a c ; A -> x ; B -> x");
    assert_eq!(both.sentences(), ["x • a b", "x • a c"]);
    assert_eq!(both.report().remedies(), [Remedy::Inline(vec![both.rule("A"), both.rule("B")])]);
}

#[test]
fn inline_is_not_offered_where_it_moves_the_conflict() {
    let case = lr("S -> P a b | a c ; P -> O | y P ; O -> x |");
    assert_eq!(case.report().remedies(), []);
}

#[test]
fn a_weak_construction_takes_the_blame() {
    let merged = "S -> P . | Q . ; P -> p X | p Y ! ; Q -> q Y | q X ! ; X -> z ; Y -> z";
    assert!(lr(merged).explanation.reports.is_empty());
    for (kind, text, cure, sentences) in [
        (LrKind::Lalr, merged, LrKind::Ielr, ["p z • .", "q z • ."]),
        (
            LrKind::Slr,
            "S -> L = R | R ; L -> * R | x ; R -> L",
            LrKind::Lalr,
            ["x • = x", "* x • = x"],
        ),
        (LrKind::Lr0, "E -> E + T | T ; T -> T * x | x", LrKind::Slr, ["x • * x", "x •"]),
    ] {
        let case = lr_with(kind, text, Options::default());
        assert_eq!(case.report().cause, Cause::Construction(kind));
        assert_eq!(case.report().remedies(), [Remedy::Kind(cure)]);
        assert_eq!(case.sentences(), sentences);
        assert!(
            case.diagnostic().message.contains(kind.name()) && case.text().contains(cure.name())
        );
    }
}

#[test]
fn a_marker_is_blamed_at_its_action() {
    let text = "S -> a {act} b a | a b b ; {act} ->";
    for case in [lr(text), ll(text), lr("S -> {act} a b | {other} a c ; {act} -> ; {other} ->")] {
        assert_eq!((case.places()[0], &case.report().remedies()[..]), (3, &[Remedy::Deferred][..]));
        assert!(
            case.diagnostic().message.contains("`{act}`") && case.text().contains("`deferred`")
        );
    }
}

#[test]
fn a_marker_is_not_blamed_for_a_conflict_of_the_bare_grammar() {
    let text = "S -> {act} A | B ; A -> a ; B -> a ; {act} ->";
    assert!(!ll(text).text().contains("deferred"));
    assert!(!lr("S -> a {act} | a ; {act} ->").text().contains("deferred"));
    let vouched = ll_with(text, &(), Options { bare_is_clean: true, ..Options::default() });
    assert_eq!(vouched.report().remedies(), [Remedy::Deferred]);
}

#[test]
fn different_arguments_offer_deferred() {
    struct AllDiffer;
    impl ll::Hints for AllDiffer {
        fn same_call(&self, _: Item, _: Item) -> bool {
            false
        }
    }
    let case = ll_with("S -> A x | A y ; A -> a", &AllDiffer, Options::default());
    assert_eq!(case.report().cause, Cause::Arguments(case.rule("A")));
    assert_eq!(case.report().remedies(), [Remedy::Deferred]);
}

#[test]
fn strict_is_blamed_for_recursion_and_prefixes() {
    let recursive = strict("E -> E + n | E - n | n");
    assert_eq!(recursive.report().cause, Cause::LeftRecursion(recursive.rule("E")));
    let shared = strict("S -> a b | a c | a d");
    assert_eq!(shared.report().cause, Cause::SharedPrefix);
    for case in [recursive, shared] {
        assert_eq!(case.report().sort, Sort::FirstFirst);
        assert_eq!(case.report().remedies(), [Remedy::Rewrite, Remedy::Kind(LrKind::Ielr)]);
        assert!(case.text().contains("drop `strict`") && case.places().len() == 3);
    }
}

#[test]
fn a_loop_that_cannot_tell_when_to_stop_offers_an_lr_kind() {
    let case = ll("S -> L , z ; L -> L , x | x");
    assert_eq!(case.sentences(), ["x • , x , z", "x • , z"]);
    assert_eq!(case.report().remedies(), [Remedy::Kind(LrKind::Ielr)]);
    assert!(case.diagnostic().message.starts_with("FIRST/FOLLOW conflict on `,`"));
}

#[test]
fn a_helper_is_never_shown_as_a_rule() {
    for case in [lr, ll].map(|explain| explain("S -> a* a* b ; a* -> | a* a")) {
        let text = case.text();
        assert!(
            text.contains("`a*`") && !text.contains("a* ->") && !text.contains("─ a*"),
            "{text}"
        );
        let tree = case.report().example.as_ref().unwrap().witnesses[0]
            .tree
            .without_helpers(&case.grammar);
        let children = tree.children(0).map(|child| tree.nodes[child].symbol);
        assert!(children.eq(tokens(&case.grammar, "a b").into_iter().map(Symbol::Terminal)));
    }
}

#[test]
fn remedies_are_spelled_in_the_dialect() {
    let help = |dialect, text| {
        lr_with(LrKind::Lalr, text, Options { dialect, ..Options::default() })
            .diagnostic()
            .help
            .concat()
    };
    assert!(help(Dialect::Yacc, "E -> E '+' E | n").contains("`%left '+'`"));
    assert!(help(Dialect::Yacc, "S -> i S | i S e S | a").contains("`%right i e`"));
    let shared = help(Dialect::Yacc, "S -> i S | i S e S | a i");
    assert!(shared.contains("`%prec LOWEST`") && shared.contains("`%expect 1`"), "{shared}");
    assert!(help(Dialect::Textbook, "E -> E + E | n").contains("a rule of its own"));
}

#[test]
fn without_examples_nothing_is_called_ambiguous() {
    let case =
        lr_with(LrKind::Ielr, "E -> E + E | n", Options { examples: false, ..Options::default() });
    assert!(case.report().example.is_none());
    assert!(!case.text().contains("ambiguous") && case.text().contains("`left +;`"));
}

#[test]
fn many_causes_give_a_few_reports_and_a_count() {
    let alternatives: Vec<_> = (0..9).map(|i| format!("t{i} | t{i}")).collect();
    let case = lr(&format!("S -> {}", alternatives.join(" | ")));
    let diagnostics = case.explanation.diagnostics(&case.grammar);
    assert_eq!((case.explanation.reports.len(), diagnostics.len()), (9, 6));
    assert!(diagnostics[5].message.starts_with("4 more conflicts, with 4 causes"));
}

#[test]
fn long_chains_are_cut_and_wide_drawings_become_outlines() {
    let chain = lr("S -> A x | B x ; A -> C ; C -> D ; D -> F ; F -> G ; G -> a ; B -> a");
    let drawing =
        |case: &Case| case.report().example.as_ref().unwrap().witnesses[0].drawing(&case.grammar);
    assert_eq!(drawing(&chain), "a •   x\n└ G ┘\n└ … ┘\n└ A ┘\n└─ S ─┘");
    let long = "word ".repeat(25);
    let wide = lr(&format!("S -> A {long} | B {long} ; A -> a ; B -> a"));
    assert_eq!(drawing(&wide), format!("S -> A {}\n  A -> a •", long.trim()));
}

#[test]
fn yacc_is_told_what_a_remedy_loses() {
    let options = Options { dialect: Dialect::Yacc, ..Options::default() };
    let help = lr_with(LrKind::Lalr, "S -> i S | i S e S | [ S e ] | a", options).diagnostic().help;
    assert!(help[1].ends_with("`%right i e`; the parser then rejects `[ i a e ]`"), "{help:?}");
    assert!(help[2].ends_with("`%expect 1`; the parser then rejects `[ i a e ]`"), "{help:?}");
}

#[test]
fn a_textbook_is_told_the_order_of_its_levels() {
    let options = Options { dialect: Dialect::Textbook, ..Options::default() };
    let case = lr_with(LrKind::Ielr, "E -> E * E | E + E | E - E | n", options);
    assert!(case.text().ends_with("loosest `+ -`, then `*`"), "{}", case.text());
}

#[test]
fn a_textbook_is_not_promised_ll1_rules_for_a_dangling_else() {
    let options = Options { dialect: Dialect::Textbook, strict: true, ..Options::default() };
    assert_eq!(ll_with("S -> i S X | a ; X -> e S |", &(), options).report().remedies(), []);
}

#[test]
fn a_missing_precedence_is_offered_for_all_that_it_causes() {
    let case = lr("E -> E + E | E * E | P | n ; P -> f E ; left *  ; left f");
    let remedies: Vec<_> = case.explanation.reports.iter().map(|it| it.remedies()).collect();
    assert!(
        remedies.iter().all(|each| matches!(each[..], [Remedy::Precedence { .. }])),
        "{remedies:?}"
    );
}
