//! Random lexers through the macro, against the reference.
//!
//! Each is written out with a parser that admits different contextual tokens at even and odd places.

use crate::random::{Random, admits};
use crate::reference::Reference;
use grammar_core::lexer::{ModeId, Outcome, Pattern, Rule, Spec};
use grammar_core::{TerminalId, Token, TokenKind};
use std::fmt::Write;

const LEXERS: u64 = 60;
const TEXTS: usize = 40;

const PRELUDE: &str = r#"
#![allow(warnings)]
#[derive(Default)]
struct Log<const SEED: u64>(Vec<(u16, usize, usize)>);
fn extend(matched: &str, rest: &str) -> Option<usize> {
    (!rest.starts_with('b')).then_some(matched.len() % 3)
}
"#;

fn pattern(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Literal(text) => format!("{text:?}"),
        Pattern::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        Pattern::Caseless(text) => format!("{text:?}i"),
        Pattern::Regex(source) => format!("r\"{source}\""),
        Pattern::Nested(open, close) => format!("nested({open:?}, {close:?})"),
    }
}

fn declaration(rule: &Rule) -> String {
    let name = |mode: ModeId| ["Main", "Other"][mode.index()];
    let modes = [ModeId(0), ModeId(1)].into_iter().filter(|mode| rule.modes.contains(mode));
    let mut attributes = vec![format!("modes({})", modes.map(name).collect::<Vec<_>>().join(","))];
    attributes.extend(match (rule.pop, rule.push.map(name)) {
        (true, Some(mode)) => Some(format!("switch({mode})")),
        (false, Some(mode)) => Some(format!("push({mode})")),
        (pop, None) => pop.then(|| "pop".into()),
    });
    attributes.extend(rule.is_contextual.then(|| "contextual".into()));
    attributes.extend(rule.extend.map(|_| "extend(extend)".into()));
    for lookahead in &rule.lookaheads {
        let not = if lookahead.is_negated { "not_" } else { "" };
        attributes.push(format!("{not}before({})", pattern(&lookahead.pattern)));
    }
    let head = if rule.outcome == Outcome::Skip {
        "skip".into()
    } else {
        format!("token {} =", rule.name)
    };
    format!("#[{}] {head} {};\n", attributes.join("] #["), pattern(&rule.pattern))
}

/// The rules whose tokens could come after so many others.
fn admitted(spec: &Spec, count: usize) -> impl Iterator<Item = (&Rule, TokenKind)> {
    spec.rules.iter().filter_map(move |rule| {
        let Outcome::Token(terminal) = rule.outcome else { return None };
        (!rule.is_contextual || admits(count % 2, terminal.into()))
            .then_some((rule, terminal.into()))
    })
}

/// The tokens up to the first error.
fn expected(spec: &Spec, reference: &Reference, text: &str) -> Vec<(u16, usize, usize)> {
    let is_token = |piece: &&Token| piece.kind != TokenKind::SKIP;
    let could_come = |count, kind| admitted(spec, count).any(|(_, other)| other == kind);
    let pieces = reference
        .pieces(text, |before, kind| could_come(before.iter().filter(is_token).count(), kind));
    let tokens = pieces.iter().filter(is_token).enumerate();
    let taken = tokens.take_while(|&(count, token)| could_come(count, token.kind));
    taken.map(|(_, token)| (token.kind.0, token.start, token.end)).collect()
}

/// A block that declares a lexer and checks it, and how many tokens that takes.
fn check(seed: u64) -> (String, usize) {
    let (mut random, reads_bytes) = (Random(seed), seed % 3 == 2);
    let (mut spec, _) = random.lexer();
    for (index, rule) in spec.rules.iter_mut().enumerate() {
        if rule.outcome != Outcome::Skip {
            rule.outcome = Outcome::Token(TerminalId::new(index + 1));
        }
        // The function would be free to split a character.
        rule.extend.take_if(|_| reads_bytes);
    }
    let (options, view) = if reads_bytes { (", bytes", ".as_bytes()") } else { ("", "") };
    let mut code = format!(
        "{{ grammar::grammar! {{ #[allow(unused)] #[parser(ll1{options})] impl Log<{seed}>;\n"
    );
    code.extend(spec.rules.iter().map(declaration));
    code += "mode Other {} pub All { Token0 Odd => (), () } Odd { Token1 All => (), () }\n";
    for parity in 0..2 {
        write!(code, "Token{parity} {{ \"§\" => (),").unwrap();
        for (Rule { name, .. }, TokenKind(kind)) in admitted(&spec, parity) {
            write!(code, "at @ {name} => self.0.push(({kind}, at.start, at.end)),").unwrap();
        }
        code += "}\n";
    }
    code += "} let cases: &[(&str, &[(u16, usize, usize)])] = &[\n";
    let (reference, mut count) = (Reference::new(&spec), 0);
    for text in (0..TEXTS).map(|_| random.text()) {
        let tokens = expected(&spec, &reference, &text);
        count += tokens.len();
        writeln!(code, "({text:?}, &{tokens:?}),").unwrap();
    }
    write!(
        code,
        "]; for (text, tokens) in cases {{
            let mut log = Log::<{seed}>::default();
            _ = log.parse_all(text{view});
            assert_eq!(log.0, *tokens, \"seed {seed}: {{text:?}}\");
        }} }}"
    )
    .unwrap();
    (code, count)
}

#[test]
fn random_compiled_lexers_agree_with_the_reference() {
    let (blocks, counts): (String, Vec<_>) = (0..LEXERS).map(check).unzip();
    assert!(counts.iter().sum::<usize>() > 2_000, "{counts:?}");
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/random_lexers.rs");
    std::fs::write(path, format!("{PRELUDE} fn main() {{ {blocks} }}")).unwrap();
    trybuild::TestCases::new().pass(path);
}
