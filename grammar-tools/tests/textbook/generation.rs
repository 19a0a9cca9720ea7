use crate::support::{Run, run};
use crate::{is_reduced, named, random::seeds, read};
use grammar_core::lr::Automaton;
use grammar_core::{Grammar, LrKind, ProductionId, Symbol};
use grammar_tools::read::yacc;
use grammar_tools::textbook::{Gap, Generator, NoSentence, Sentence};
use std::collections::BTreeSet;

fn generator(grammar: &Grammar, seed: u64, max_tokens: usize) -> Result<Generator<'_>, NoSentence> {
    Generator::new(grammar, grammar.starts()[0], seed, max_tokens)
}

fn trust(sentence: &Sentence) -> Option<Vec<ProductionId>> {
    Some(sentence.derivation.clone())
}

fn assert_derived(grammar: &Grammar, sentence: &Sentence) {
    let mut form = vec![Symbol::Nonterminal(grammar.starts()[0])];
    for &production in &sentence.derivation {
        let at = form.iter().position(|symbol| matches!(symbol, Symbol::Nonterminal(_))).unwrap();
        assert_eq!(form[at], Symbol::Nonterminal(grammar[production].lhs));
        form.splice(at..=at, grammar[production].rhs.iter().copied());
    }
    assert!(form.into_iter().eq(sentence.tokens.iter().copied().map(Symbol::Terminal)));
}

#[test]
fn sentences_are_derived_within_the_bound_and_covers_are_whole() {
    for mut random in seeds(400) {
        let mut grammar = random.grammar();
        grammar.set_starts([grammar.starts()[0]]);
        let Ok(mut generator) = generator(&grammar, 1, 15) else { continue };
        for sentence in (0..5).map(|_| generator.sentence()) {
            assert!(sentence.tokens.len() <= 15);
            assert_derived(&grammar, &sentence);
        }
        let cover = generator.cover(&mut trust);
        cover.sentences.iter().for_each(|sentence| assert_derived(&grammar, sentence));
        let used: BTreeSet<_> = cover.sentences.iter().flat_map(|made| &made.derivation).collect();
        assert_eq!(used.len() + cover.gaps.len(), grammar.productions().len());
        assert!(cover.gaps.iter().all(|gap| gap.1 <= Gap::Unreachable));
        assert_eq!(cover.gaps.is_empty(), is_reduced(&grammar));
    }
}

#[test]
fn the_seed_decides_and_sizes_spread_over_the_bound() {
    let grammar = named("expr-left");
    let batch = |seed| {
        let mut generator = generator(&grammar, seed, 41).unwrap();
        (0..200).map(|_| generator.sentence().tokens).collect::<Vec<_>>()
    };
    assert_eq!(batch(1), batch(1));
    assert_ne!(batch(1), batch(2));
    assert!(batch(1).iter().map(Vec::len).collect::<BTreeSet<_>>().len() > 15);
}

#[test]
fn only_what_the_parser_accepts_is_given_and_never_error() {
    let text = "%nonassoc '<'\n%left '+'\n%left 'x'\n%%\n\
                e: e '<' e | e '+' e | 'n' | '(' error ')' | 'n' 'x' | m 'x' 'x' ;\nm: 'n' %prec '+' ;";
    let grammar = yacc(text).unwrap().grammar;
    let machine = Automaton::build(&grammar, LrKind::Lalr).unwrap().machine(&grammar);
    let mut judge = |sentence: &Sentence| match run(&machine, 0, &sentence.tokens) {
        Run::Accepted(reduced) => Some(reduced),
        _ => None,
    };
    let mut generator = generator(&grammar, 3, 30).unwrap();
    assert!((0..50).any(|_| judge(&generator.sentence()).is_none()));
    for _ in 0..50 {
        let tokens = generator.accepted(&mut judge).unwrap().tokens;
        let count = |name| tokens.iter().filter(|&&token| grammar[token].name == name).count();
        assert!(count("'<'") <= 1 && count("error") == 0);
    }
    let gaps = generator.cover(&mut judge).gaps.into_iter().map(|gap| (gap.0.0 + 1, gap.1));
    assert_eq!(
        gaps.collect::<Vec<_>>(),
        [(4, Gap::Unproductive), (6, Gap::NotParsed), (7, Gap::NotParsed)]
    );
    assert_eq!(generator.accepted(&mut |_| None), None);
}

#[test]
fn grammars_with_no_small_sentence_are_refused() {
    let cause = |text: &str| generator(&read(text).grammar, 0, 2).err();
    assert_eq!(cause("S -> S a"), Some(NoSentence::Empty));
    assert_eq!(cause("S -> a b c"), Some(NoSentence::TooLong(3)));
    let doubling: String = (0..100).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    assert_eq!(cause(&format!("{doubling}A100 -> ε")), Some(NoSentence::TooDeep));

    let grammar = read(&format!("S -> s | A0 S\n{doubling}A100 -> ε | a")).grammar;
    let mut generator = generator(&grammar, 0, 9).unwrap();
    assert!((0..20).all(|_| generator.sentence().tokens.len() == 1));
    assert!(generator.cover(&mut trust).gaps.iter().all(|gap| gap.1 == Gap::TooDeep));
}
