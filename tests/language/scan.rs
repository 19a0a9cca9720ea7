//! Tokens that code finds, and `end()`.

use grammar::ErrorKind;
use std::cell::Cell;

/// The delimiters of the heredocs whose bodies are still to come.
#[derive(Clone, Default)]
struct Heredocs(Vec<String>);

fn opener(state: &mut Heredocs, input: &str, at: usize) -> Option<usize> {
    let rest = input[at..].strip_prefix("<<")?;
    let word = rest.split(|c: char| !c.is_ascii_uppercase()).next().filter(|it| !it.is_empty())?;
    state.0.push(format!("{word}\n"));
    Some(2 + word.len())
}

fn body(state: &mut Heredocs, input: &str, at: usize) -> Option<usize> {
    let length = input[at..].find(state.0.first()?)?;
    Some(length + state.0.remove(0).len())
}

#[test]
fn functions_share_a_state_that_recovery_takes_back() {
    let parsers = parsers!(back_ends + recover {
        type LexerState = Heredocs;
        skip " ";
        token Word = r"[a-z]+";
        token Opener = scan(opener);
        #[missing(0)] token Body -> usize = s:scan(body) => s.len();
        pub Start -> Vec<Vec<usize>> { Command* }
        Command -> Vec<usize> { Word Opener* ";" "\n" bodies:Body* => bodies }
    });
    assert_eq!(parsers.value("cat <<A <<BB;\n x ?\nA\nBB\nls;\n"), "[[7, 3], []]");
    assert_eq!(parsers.fault("<<A;\n").kind, ErrorKind::InvalidToken);
    let fault = parsers.fault("cat <<A;\n?\nA\nls ls");
    assert_eq!((fault.span, fault.expected), (16..18, vec![r#"";""#, "Opener"]));
    let mended = parsers.recover("cat ? <<A;\n?\nA\nls <<B\nB\nc;\n");
    assert_eq!((mended.value.as_deref(), mended.errors.len()), (Some("[[4], [2], []]"), 2));
    for input in crate::context::texts(&["a", " ", "<<A", "A\n", ";", "\n", ";\n", "?"], 300, 12) {
        assert_eq!(parsers.parse(&input).value.is_ok(), parsers.recover(&input).errors.is_empty());
    }
}

fn automatic(_: &mut (), input: &str, at: usize) -> Option<usize> {
    (at == input.len() || input[at..].starts_with(['\n', '}'])).then_some(0)
}

#[test]
fn an_empty_token_is_asked_for_after_each_skip() {
    let parsers = parsers!(back_ends + recover {
        skip r" +";
        skip "\n";
        skip r"//.*";
        token Name = r"[a-z]+";
        token Automatic = scan(automatic);
        pub Start -> usize { all:Statement* => all.iter().sum() }
        Statement -> usize {
            Name ("+" Name)* (";" | Automatic) => self.saw(span!().range()).len().min(1),
            "{" Start "}",
        }
    });
    assert_eq!(parsers.value("a +\n b // c\n{ d; e }\n\nf"), "4");
    assert_eq!(parsers.actions("  a\n  b"), "2..3 6..7");
    assert_eq!(parsers.fault("a b").expected, [r#""+""#, r#"";""#, "Automatic"]);
    assert_eq!(parsers.recover("a b\n{ c").value.as_deref(), Some("3"));
}

fn length(_: &mut (), input: &str, at: usize) -> Option<usize> {
    Some(input[..at].chars().next_back()?.to_digit(10)? as usize)
}

fn always(_: &mut (), _: &str, _: usize) -> Option<usize> {
    Some(0)
}

#[test]
fn a_function_that_misbehaves_is_an_error() {
    let parsers = parsers!([(lr1) (ll1) (ielr, deferred)] + recover {
        token Digit = r"[0-9]";
        token Counted = scan(length);
        token Nothing = scan(always);
        pub Start -> usize { Digit text:Counted => text.len(), "!" Nothing* "!" => 0 }
    });
    assert_eq!((parsers.value("3aé"), parsers.value("0")), ("3".into(), "0".into()));
    for input in ["4abc", "2aé", "1"] {
        let fault = parsers.fault(input);
        assert_eq!((fault.kind, fault.span), (ErrorKind::InvalidToken, 1..1), "{}", fault.text);
        assert!(!parsers.recover(input).errors.is_empty());
    }
    assert_eq!(parsers.fault("!!").kind, ErrorKind::TooDeep);
    assert_eq!(parsers.recover("!!").errors[0].kind, ErrorKind::TooDeep);
}

fn quote(_: &mut (), input: &str, at: usize) -> Option<usize> {
    input[at..].starts_with('\'').then_some(1)
}

#[test]
fn scan_tokens_go_with_modes_and_indentation() {
    let parsers = parsers!([(lr1, __compiled_states = 500) (ll1) (ielr, deferred)] {
        skip " ";
        indent Newline Indent Dedent;
        #[push(Text)] token Open = scan(quote);
        mode Text {
            token Words = r"[^']+";
            #[pop] token Close = scan(quote);
        }
        token End = end();
        pub Start -> usize { Lines End }
        Lines -> usize { all:Line+ => all.iter().sum() }
        Line -> usize { Open Words Close Newline inner:(Indent Lines Dedent)? => 1 + 10 * inner.unwrap_or(0) }
    });
    assert_eq!(parsers.value("'a\n b'\n  ' c'\n  'd'\n'e'\n 'f'"), "32");
}

#[test]
fn the_end_is_a_token_once_where_it_could_come() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token Name = r"[a-z]+";
        token End = end();
        pub Start -> Vec<&'input str> { Statement* }
        Statement -> &'input str { name:Name (";" | End) => name, "!" End, "?" End End }
    });
    assert_eq!(parsers.value("a; b "), r#"["a", "b"]"#);
    assert_eq!(parsers.value("a; b;"), r#"["a", "b"]"#);
    assert_eq!(parsers.value("!"), r#"["!"]"#);
    assert_eq!(parsers.fault("?").kind, ErrorKind::UnexpectedEnd);
    assert_eq!(parsers.fault("a b").expected, [r#"";""#, "End"]);
    assert_eq!(parsers.recover("a b").value.as_deref(), Some(r#"["a", "b"]"#));
}

thread_local! {
    static BYTES_SCANNED: Cell<usize> = const { Cell::new(0) };
}

fn all_the_rest(_: &mut (), input: &str, at: usize) -> Option<usize> {
    BYTES_SCANNED.set(BYTES_SCANNED.get() + input.len() - at);
    Some(input.len() - at)
}

#[test]
fn recovery_stays_linear_though_each_trial_reads_to_the_end() {
    grammar::grammar! {
        #[parser(recover)]
        struct Raw;
        token Rest = scan(all_the_rest);
        pub Start { ("a" "b" | "<" Rest ">" ">" ">" ">")* }
    }
    for piece in ["abababb", "b<"] {
        let scanned = [4_000, 16_000].map(|count| {
            BYTES_SCANNED.set(0);
            assert!(Raw.recover_start(&piece.repeat(count)).value.is_some());
            BYTES_SCANNED.get()
        });
        assert!(scanned[1] < 5 * scanned[0], "{piece}: {scanned:?}");
    }
}
