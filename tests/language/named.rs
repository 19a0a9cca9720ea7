//! Named attributes, and the visits that they take.

use crate::harness::analyse;
use grammar::{ErrorKind, grammar};
use grammar_syntax::plan::Backend;
use std::rc::Rc;

#[test]
fn a_fraction_is_scaled_by_its_own_length() {
    let parsers = parsers!([(lr1, deferred) (ielr, deferred) (lalr, deferred) (slr, deferred) (glr, deferred)
        (ll1, deferred) (ll1, table, deferred)] + recover {
        pub Start -> f64 { whole:Bits[0] "." part:Bits[-part.length] => whole.value + part.value }
        Bits[scale: i32] -> { length: i32, value: f64 } {
            b:Bit[scale] => { length: 1, value: b },
            rest:Bits[scale + 1] b:Bit[scale] => { length: rest.length + 1, value: rest.value + b },
        }
        Bit[scale: i32] -> f64 { "0" => 0.0, "1" => 2f64.powi(scale) }
    })
    .on_every_kind();
    assert_eq!(parsers.value("1101.01"), "13.25");
    assert_eq!(parsers.fault("11.").kind, ErrorKind::UnexpectedEnd);
    let mended = parsers.recover("1.0.1");
    assert_eq!((mended.value.as_deref(), mended.errors.len()), (Some("1.25"), 1));
    // No visit is made by recursion.
    let long = format!("1.1{}", "0".repeat(200_000));
    assert_eq!((parsers.all[0].parse)(&long).value.unwrap(), "1.5");
}

#[test]
fn the_leftmost_thing_that_is_ready_goes_first() {
    let parsers = parsers!(deferred {
        pub Start -> u8 {
            x:X[self.saw("left"), self.saw(y.early)] { self.say("between") } y:X["right", x.early] => x.late + y.late,
        }
        X[name: &'static str, given: u8] -> { late: u8, early: u8, also: u8 } {
            { self.say(given) } "x" { self.say(name) }
                => { also: self.saw(3), early: self.saw(2), late: self.saw(given + 10) },
        }
    });
    assert_eq!(parsers.actions("xx"), r#""left" left 2 3 between 2 right 12 2 3 2 2 12"#);
}

#[test]
fn each_attribute_of_a_repetition_is_a_list_of_its_own() {
    let parsers = parsers!(deferred {
        token Word = r"[a-z]+";
        skip " ";
        pub Start -> (Vec<String>, Option<usize>, Vec<usize>) {
            row:Cell[*row.width.iter().max().unwrap_or(&0)]* %% "," last:(";" Cell[last.width.unwrap_or(0)])?
                others:("!" Cell[0] | "?" Twice[0])+ => (row.text, last.width, others.width),
        }
        Cell[wanted: usize] -> { width: usize, text: String } {
            word:Word => { width: word.len(), text: format!("{word:>wanted$}") },
            "(" Cell[wanted] ")",
        }
        Twice[wanted: usize] -> { text: String, width: usize } {
            cell:Cell[wanted] => { width: 2 * cell.width, ..cell },
        }
    });
    assert_eq!(
        parsers.value("a, (bcd), ef, ;gh !i ?jk"),
        r#"(["  a", "bcd", " ef"], Some(2), [1, 4])"#
    );
    assert_eq!(parsers.value("!i"), "([], None, [1])");
}

#[test]
fn what_the_kinds_inline_and_factor_keeps_its_order() {
    let parsers = parsers!(deferred {
        pub Start -> Vec<u8> {
            "a" xs:X[xs.early.len() as u8]+ % "," "." => xs.late,
            "a" x:X[x.early] "!" => vec![x.late],
            "b" i:Maybe[y.early] "x" "?" y:X[i.early] => vec![i.late, y.late],
            "c" xs:X[xs.early[0]]+ % "," ","? ";" => xs.late,
        }
        #[inline]
        Maybe[given: u8] -> { early: u8, late: u8 } {
            "x" "!" => { early: self.saw(5), late: self.saw(given) },
            => { early: self.saw(6), late: self.saw(0) },
        }
        X[given: u8] -> { early: u8, late: u8 } { "x" => { early: self.saw(1), late: self.saw(given + 10) } }
    });
    assert_eq!(parsers.actions("ax,x,x."), "1 1 1 13 13 13");
    assert_eq!(parsers.value("ax!"), "[11]");
    assert_eq!([parsers.actions("bx!x?x"), parsers.actions("bx?x")], ["5 1 15 1", "6 0 1 16"]);
    assert_eq!([parsers.value("cx,x,;"), parsers.value("cx;")], ["[11, 11]", "[11]"]);
}

#[test]
fn values_move_and_an_earlier_expression_may_borrow_them() {
    /// Neither `Clone` nor `Default`.
    #[derive(Debug)]
    struct Owned(String);

    let parsers = parsers!([(lr1, deferred) (ll1, deferred) (ielr, deferred, __no_walk)] {
        token Word -> Owned = s:r"[a-z]+" => Owned(s.into());
        pub Start -> (usize, Vec<Owned>) { all:Words[Owned("!".into())] => (all.letters, all.words) }
        Words[end: Owned] -> { letters: usize, words: Vec<Owned> } {
            "." => { letters: end.0.len(), words: vec![end] },
            word:Word "," mut rest:Words[end] => {
                letters: word.0.len() + rest.letters,
                words: { rest.words.push(word); rest.words },
            }
        }
    });
    assert_eq!(parsers.value("ab,c,."), r#"(4, [Owned("!"), Owned("c"), Owned("ab")])"#);
}

#[test]
fn a_rule_may_be_visited_in_different_orders() {
    let parsers = parsers!(deferred {
        pub Start -> (u8, u8) {
            "<" x:X[1, x.a] => (x.a, x.b),
            ">" x:X[x.b, 2] => (x.a, x.b),
        }
        X[i: u8, j: u8] -> { a: u8, b: u8 } { "." => { a: i + 10, b: j + 20 }, "x" X[i, j] }
    });
    assert_eq!([parsers.value("<xx."), parsers.value(">xx.")], ["(11, 31)", "(32, 22)"]);
    // On `ll1` a tail call is not nesting, here as with one value.
    assert_eq!(
        (parsers.all[1].parse)(&format!("<{}.", "x".repeat(30_000))).value.unwrap(),
        "(11, 31)"
    );
}

#[test]
fn work_that_no_attribute_needs_is_done_all_the_same() {
    struct Guard(Rc<std::cell::Cell<bool>>);
    impl Drop for Guard {
        fn drop(&mut self) {
            self.0.set(true);
        }
    }

    let parsers = parsers!(deferred + recover {
        skip " ";
        token Name = r"[a-z]";
        pub Start { block:Block[block.names.concat()] Block[String::new()] }
        Block[known: String] -> { names: Vec<&'input str>, unit: () } {
            "{" { let dropped: Rc<std::cell::Cell<bool>> = Rc::default(); let _guard: Guard = Guard(dropped.clone()); }
                names:Name* ";" Use[known.clone()]* { self.say(format!("{known}:{}", dropped.get())) } "}"
                => { names, unit: () },
            "[" error "]" => { names: vec!["z"], unit: self.say(span!().end) },
        }
        Use[known: String] { at @ name:Name => if !known.contains(name) { grammar::report!(at, "unknown") } }
    });
    assert_eq!(parsers.actions("{a b; b a} {;}"), "ab:false :false");
    assert_eq!(parsers.fault("{a b; b c} {;}").span, 8..9);
    let mended = parsers.recover("[; ;] {a; a}");
    assert_eq!((&*mended.actions, mended.errors.len()), ("5 :false", 2));
}

#[test]
fn one_visit_runs_in_one_pass() {
    let backend = |argument| {
        let grammar = format!(
            r#"pub S -> u8 {{ x:X[{argument}]* => x.b[0] }}
            X[i: u8] -> {{ a: u8, b: u8 }} {{ "x" => {{ a: 1, b: i }}, "(" X[i] ")" }}"#
        );
        analyse("deferred", &grammar).parser.unwrap().backend.unwrap()
    };
    assert!(matches!(backend("0"), Backend::Ascent(_)));
    assert!(matches!(backend("x.a[0]"), Backend::Deferred(_)));
}

#[test]
fn on_ll1_one_pass_can_still_borrow() {
    grammar! {
        #[parser(ll1, deferred)]
        struct Scopes;

        token Name = r"[a-z]";
        pub Start -> (usize, Vec<String>) {
            first:Item["."] { let text: String = first.text; } rest:Item[&text]* => (first.len + text.len(), rest.text),
        }
        Item[before: &str] -> { len: usize, text: String } {
            name:Name => { len: before.len(), text: format!("{before}{name}") },
        }
    }
    assert_eq!(Scopes.parse_start("abc").unwrap(), (3, vec![".ab".into(), ".ac".into()]));
}

#[test]
fn a_rule_with_parameters_and_a_macro_can_have_them() {
    macro_rules! counted {
        ($count:ident, $item:ident, $total:expr) => {
            grammar! {
                #[parser(deferred)]
                struct Counted;

                token N -> u8 = s:r"[0-9]" => s.parse()?;
                pub Start -> String { $item:All<N>[$item.$count] => format!("{:?} {}", $item.r#type, $total) }
                All<X>[of: usize] -> { $count: usize, r#type: Vec<(X, usize)> } {
                    xs:X* => { $count: xs.len(), r#type: xs.into_iter().map(|x| (x, of)).collect() },
                }
            }
        };
    }
    counted!(count, all, all.count);
    assert_eq!(Counted.parse_start("78").unwrap(), "[(7, 2), (8, 2)] 2");
}

#[test]
fn too_many_orders_are_an_error() {
    let list = |each: &dyn Fn(usize) -> String| (0..9).map(each).collect::<Vec<_>>().join(", ");
    let call = |literal, to: &dyn Fn(usize) -> usize| {
        let from = |at| (0..9).position(|it| to(it) == at).unwrap();
        let results = list(&|at| format!("s{at}: x.s{}", from(at)));
        format!(r#""{literal}" x:X[{}] => {{ {results} }}"#, list(&|at| format!("i{}", to(at))))
    };
    let grammar = format!(
        r#"pub S -> u8 {{ x:X[{}] => x.s8 }} X[{}] -> {{ {} }} {{ "." => {{ {} }}, {}, {} }}"#,
        list(&|at| if at == 0 { "0".into() } else { format!("x.s{}", at - 1) }),
        list(&|at| format!("i{at}: u8")),
        list(&|at| format!("s{at}: u8")),
        list(&|at| format!("s{at}: i{at}")),
        call("turn", &|at| (at + 1) % 9),
        call("swap", &|at| if at < 2 { 1 - at } else { at }),
    );
    let errors = analyse("deferred", &grammar).diagnostics;
    assert!(errors[0].message.contains("`X` is visited in so many orders"), "{errors:?}");
}

#[test]
fn annotate_shows_each_attribute_and_its_edges() {
    macro_rules! annotated {
        ($input:literal, $($kind:ident)*) => {[$({
            grammar! {
                #[parser($kind, deferred, annotate)]
                struct Host;

                pub Start -> i32 { all:Bit[all.size.len() as i32]+ "." last:Last[0] "x"? => all.size[0] + last.size }
                Bit[size: i32] -> { size: i32, weight: i32 } { "1" => { size: 1, weight: 10 * size } }
                #[inline]
                Last[given: i32] -> { size: i32 } { "x" "!" => { size: 7 }, => { size: given } }
            }
            let (_, tree) = Host.annotate_start($input).unwrap();
            let bit = tree.nodes().find(|node| node.name() == "Bit").unwrap();
            assert_eq!((bit.inherited("size"), bit.named("size")), (Some("2"), Some("1")));
            assert_eq!((bit.inherited("weight"), bit.synthesized()), (None, None));
            assert!(tree.to_dot().contains(".weight = 20"));
            tree.to_string()
        }),*]};
    }
    let expected = r#"Start 0..4 [#0 = 1 <- #2 #5 #8]
  Bit 0..1 [#1 size = 2 <- #2 #5] [#2 .size = 1] [#3 .weight = 20 <- #1]
    "1" 0..1
  Bit 1..2 [#4 size = 2 <- #2 #5] [#5 .size = 1] [#6 .weight = 20 <- #4]
    "1" 1..2
  "." 2..3
  Last 3..3 [#7 given = 0] [#8 .size = 0 <- #7]
  "x" 3..4
"#;
    assert_eq!(annotated!("11.x", lalr ll1), [expected; 2]);
}

#[test]
fn annotate_shows_them_after_one_pass_too() {
    grammar! {
        #[parser(deferred, annotate)]
        struct Host;

        pub Start -> u8 { x:X[1] => x.a }
        X[i: u8] -> { a: u8, b: u8 } { "x" => { a: i, b: 2 }, "!" X[i] }
    }
    let expected = r#"Start 0..2 [#0 = 1 <- #2]
  X 0..2 [#1 i = 1] [#2 .a = 1 <- #5] [#3 .b = 2 <- #6]
    "!" 0..1
    X 1..2 [#4 i = 1 <- #1] [#5 .a = 1 <- #4] [#6 .b = 2]
      "x" 1..2
"#;
    let (_, tree) = Host.annotate_start("!x").unwrap();
    assert_eq!(tree.to_string(), expected);
    assert_eq!(tree.root().field("x").map(|node| node.text()).collect::<Vec<_>>(), ["!x"]);
}
