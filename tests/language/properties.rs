//! Rich grammars on all kinds, fed with generated and mutated sentences.

use crate::harness::Parsers;
use crate::random::Random;
use grammar_core::{Grammar, NonterminalId, Symbol};

const SENTENCES: usize = 60;

/// The text of a terminal, as `expected()` spells it.
fn text(name: &str) -> &str {
    match name {
        "Num" => "7",
        "Id" => "x",
        literal => literal.trim_matches('"'),
    }
}

/// Adds a sentence of `rule`. When `fuel` has run out, each rule takes its first alternative.
fn generate<'g>(
    grammar: &'g Grammar,
    rule: NonterminalId,
    (random, fuel): (&mut Random, usize),
    sentence: &mut Vec<&'g str>,
) {
    let productions = &grammar[rule].productions;
    let choice = if fuel == 0 { 0 } else { random.below(productions.len()) };
    for &symbol in &grammar[productions[choice]].rhs {
        match symbol {
            Symbol::Terminal(token) => sentence.push(text(&grammar[token].name)),
            Symbol::Nonterminal(rule) => {
                generate(grammar, rule, (random, fuel.saturating_sub(1)), sentence);
            }
        }
    }
}

fn check(parsers: &Parsers) {
    let grammar = parsers.analysis(parsers.all[0].kind).written.unwrap();
    let names: Vec<&str> = grammar.terminals()[1..].iter().map(|token| &*token.name).collect();
    let (mut random, mut valid, mut invalid) = (Random(1), 0, 0);
    for round in 0..SENTENCES {
        let mut words = Vec::new();
        generate(&grammar, grammar.starts()[0], (&mut random, 3 + round % 5), &mut words);
        let input = words.join(" ");
        let parsed = parsers.parse(&input);
        if let Ok(value) = parsed.value {
            let recovered = parsers.recover(&input);
            assert_eq!((recovered.value, recovered.actions), (Some(value), parsed.actions));
            valid += 1;
        }

        let at = random.below(words.len() + 1);
        let cut = at..words.len().min(at + [0, 1, 1, words.len()][random.below(4)]);
        words.splice(cut, (random.below(3) > 0).then(|| text(names[random.below(names.len())])));
        let input = words.join(" ");
        let Err(fault) = parsers.parse(&input).value else { continue };
        assert_eq!(parsers.recover(&input).errors[0].span, fault.span, "{input:?}");
        let before = &input[..fault.span.start];
        let fits = |name: &&str| match (parsers.all[0].tree)(&format!("{before} {}", text(name))) {
            Ok(_) => true,
            Err(fault) => fault.span.is_empty(),
        };
        let mut expected: Vec<&str> = names.iter().copied().filter(fits).collect();
        expected.extend((parsers.all[0].tree)(before).is_ok().then_some("end of input"));
        expected.sort_unstable();
        assert_eq!(fault.expected, expected, "{input:?}");
        invalid += 1;
    }
    assert!(valid > SENTENCES / 2 && invalid > SENTENCES / 2, "{valid} valid, {invalid} not");
}

#[test]
fn operators_lists_and_options() {
    check(&parsers!([
        (lr1) (ielr) (lalr) (slr) (ll1) (ll1, table)
        (lr1, deferred) (slr, deferred) (ll1, deferred)
    ] + recover {
        skip " ";
        #[missing(0)] token Num -> u8 = s:r"[0-9]+" => self.saw(s.parse()?);
        token Id = r"[a-z]+";
        greedy "else";
        right "=";
        nonassoc "<";
        left "+" "-";
        left "*";
        right Neg;
        left "(";

        pub Start -> Vec<String> { Stmt+ }
        Stmt -> String {
            e:Expr ";" => self.saw(e),
            "let" name:Id at @ ty:(":" Id)? value:("=" Expr)? ";"
                => self.saw(format!("{name} {at:?} {ty:?} {value:?}")),
            "if" c:Parens<Expr> one:Stmt other:("else" Stmt)? => format!("{c} {one} {other:?}"),
            "{" body:Stmt* "}" => format!("{body:?} {:?}", span!()),
        }
        Parens<X> -> X { "(" X ")" }
        Expr -> String {
            n:Num => n.to_string(),
            id:Id => id.into(),
            a:Expr op:("+" | "-" | "*" | "<" | "=") b:Expr => self.saw(format!("({a}{op}{b})")),
            #[prec(Neg)] "-" e:Expr => self.saw(format!("(-{e} {:?})", span!())),
            #[prec("(")] f:Expr "(" args:Expr* %% "," ")" => format!("{f}({})", args.join(",")),
            Parens<Expr>,
        }
    }));
}

#[test]
fn inherited_attributes_and_action_symbols() {
    check(&parsers!([
        (lr1) (ielr) (lalr) (slr) (ll1) (ll1, table)
        (ielr, deferred) (lalr, deferred) (ll1, table, deferred)
    ] + recover {
        skip " ";
        #[missing(0)] token Num -> u32 = s:r"[0-9]+" => s.parse()?;
        token Id = r"[a-z]+";

        pub Start -> Vec<String> { Item[0, String::from("root")]+ }
        Item[depth: u32, path: String] -> String {
            "val" n:Num total:Sum[n + depth] ";" => self.saw(format!("{path}={total}")),
            "mod" name:Id { let inner: String = format!("{path}.{name}"); self.say(span!().end); }
            "{" items:Item[depth + 1, inner]* "}" { self.say(depth) } => items.join("|"),
            "var" ty:Id names:Names[ty] ";" => format!("{path}{names:?}"),
            "count" { let mut n: u32 = depth; } (Id { n += 1; self.say(n) })* % "," ";"
                => n.to_string(),
        }
        Sum[mut total: u32] -> u32 { => total, "+" n:Num { total += n } s:Sum[total] => s }
        Names[ty: &'input str] -> Vec<String> {
            id:Id => vec![format!("{id}:{ty}")],
            mut all:Names[ty] "," id:Id => { all.push(self.saw(format!("{id}:{ty}"))); all }
        }
    }));
}

#[test]
fn a_grammar_that_needs_no_lookahead() {
    check(&parsers!([(lr1) (lr0) (lr0, deferred) (ll1, strict) (ll1, strict, table)] + recover {
        skip " ";
        token Id = r"[a-z]+";
        pub Start -> String {
            id:Id => self.saw(id.into()),
            "(" a:Start "." b:Start ")" => self.saw(format!("{a}{b}{:?}", span!())),
            "[" Rest,
        }
        Rest -> String { "]" => String::new(), a:Start b:Rest => a + &b }
    }));
}
